"""The figures in docs/grammars.md: `python -m tests.grammars.agreement [FOLDER...]`."""

import shutil
import sys
from pathlib import Path
from random import Random

import click

from tests.grammars.judges import by_clang, by_json, by_lua, by_pygments, by_tokenize
from tests.grammars.samples import example_text, mutations

_SUFFIXES = {"lua": "lua", "rust": "rs", "sql": "sql"}
_LINUX_HEADERS = Path("/usr/include/linux")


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
        files = sorted(file for top in folders for file in top.rglob(f"*.{_SUFFIXES[name]}"))
        yield "Pygments", by_pygments.judge(name, files) if files else None
    if name == "lua":
        texts = mutations(example_text("lua", "tour").partition("\n")[2], 20_000, Random(54))
        lua = shutil.which("lua5.4")
        yield "lua5.4", lua and by_lua.judge(lua, list(texts))


_NAMES = ["python", "json", "c", *_SUFFIXES]


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(_NAMES), help="Check just this grammar.")
def main(folders, only):
    """Compare each grammar with its judge. FOLDERS hold Lua, Rust and SQL files."""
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
