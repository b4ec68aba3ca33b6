"""The figures in docs/grammars.md: `python -m tests.grammars.agreement [FOLDER...]`."""

import shutil
import sys
from functools import partial
from pathlib import Path
from random import Random

import click

from lexls.compiler.cache import tables_for
from lexls.registry import bundled_path
from tests.grammars.judges import (
    by_acorn,
    by_bash,
    by_clang,
    by_html_parser,
    by_json,
    by_lua,
    by_markdown_it,
    by_pygments,
    by_tokenize,
)
from tests.grammars.judges.verdict import read
from tests.grammars.samples import example_text, mutations

_JUDGES_OF_FILES = {
    **{name: ("Pygments", partial(by_pygments.judge, name)) for name in ("lua", "rust", "sql")},
    "javascript": ("acorn", partial(by_acorn.judge, "node")),
    "shell": ("bash -n", lambda files: by_bash.judge("bash", {f: read(f) for f in files})),
    "html": ("html.parser", by_html_parser.judge),
    "markdown": ("markdown-it-py", by_markdown_it.judge),
}
_LINUX_HEADERS = Path("/usr/include/linux")


def _files(name, folders):
    """Of files with one content, only the last."""
    globs = tables_for(bundled_path(name)).files
    paths = sorted(path for top in folders for glob in globs for path in top.rglob(glob))
    files = (path for path in paths if path.is_file())
    by_content = {path.read_bytes(): path for path in files}
    return [path for data, path in by_content.items() if b"\0" not in data]


def _verdicts(name, folders):
    """Each check's title, with its verdict, or with None if what it needs is missing."""
    if name == "python":
        for minor in (11, 12, 13):
            python = by_tokenize.interpreter(minor)
            title = f"tokenize {python.version if python else f'3.{minor}'}"
            yield title, python and by_tokenize.judge(python, python.library_files())
    elif name == "json":
        yield "the json module", by_json.judge(100_000)
    elif name == "c":
        clang, headers = shutil.which("clang"), sorted(_LINUX_HEADERS.rglob("*.h"))
        yield "clang", by_clang.judge(clang, headers) if clang and headers else None
    else:
        title, judge = _JUDGES_OF_FILES[name]
        files = _files(name, folders)
        yield title, judge(files) if files else None
    if name == "shell":
        texts = mutations(example_text("shell", "tour"), 3_000, Random(52))
        yield "bash -n, on mutations", by_bash.judge("bash", dict(enumerate(texts)))
    if name == "lua":
        texts = mutations(example_text("lua", "tour").partition("\n")[2], 20_000, Random(54))
        lua = shutil.which("lua5.4")
        yield "lua5.4", lua and by_lua.judge(lua, list(texts))


_NAMES = ["python", "json", "c", *_JUDGES_OF_FILES]


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(_NAMES), help="Check just this grammar.")
def main(folders, only):
    """Compare each grammar with its judge. FOLDERS hold files of the other languages."""
    agreed = True
    for name in only or _NAMES:
        for title, verdict in _verdicts(name, folders):
            print(
                f"{name} against {title}: {verdict or 'not run: no judge, or no files'}", flush=True
            )
            agreed &= not (verdict and verdict.unexplained)
    sys.exit(0 if agreed else 1)


if __name__ == "__main__":
    main()
