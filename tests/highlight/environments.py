"""Throwaway Python environments, and the examples in the docs."""

import os
import re
import subprocess
import sysconfig
import venv
from pathlib import Path

import pygments

from tests.support import ROOT

KELP = """%name kelp
%files *.kelp
%%
[ \\n]+  -> skip
"let"    -> keyword
[a-z]+   -> variable
[0-9]+   -> number
"""


class Environment:
    def __init__(self, folder):
        venv.create(folder / "environment", symlinks=os.name != "nt")
        prefixes = dict.fromkeys(["base", "platbase"], str(folder / "environment"))
        self.site = Path(sysconfig.get_path("purelib", "venv", prefixes))
        self.python = Path(sysconfig.get_path("scripts", "venv", prefixes)) / "python"
        self.folder = folder / "elsewhere"
        self.folder.mkdir()

    def with_lexls(self):
        """It sees every package that the tests do, but installs into a folder of its own."""
        packages = sysconfig.get_path("purelib")
        (self.site / "tests.pth").write_text(f"import site; site.addsitedir({packages!a})\n")
        return self

    def without_lexls(self):
        (self.site / "tests.pth").unlink(missing_ok=True)
        assert "No module named 'lexls'" in self.run("-c", "import lexls", status=1).stderr
        return self

    def with_pygments(self):
        package = Path(pygments.__file__).parent
        for source in (package, *package.parent.glob("[Pp]ygments-*.dist-info")):
            (self.site / source.name).symlink_to(source)
        return self

    def start(self, *arguments, cwd=None):
        variables = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
        return subprocess.Popen(
            [self.python, *map(str, arguments)],
            cwd=cwd or self.folder,
            env={**variables, "PYTHONUTF8": "1", "NO_COLOR": "1"},
            encoding="utf-8",
            **dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE),
        )

    def run(self, *arguments, stdin="", status=0, cwd=None):
        process = self.start(*arguments, cwd=cwd)
        stdout, stderr = process.communicate(stdin, timeout=240)
        assert process.returncode == status, stdout + stderr
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)

    def lexls(self, *arguments, **options):
        return self._without_traceback("-m", "lexls", *arguments, **options)

    def pygmentize(self, *arguments, **options):
        return self._without_traceback("-m", "pygments", *arguments, **options)

    def token_of(self, text, *arguments):
        """The type of the first token, as `pygmentize` with these arguments gives it."""
        output = self.pygmentize("-f", "raw", *arguments, stdin=text).stdout
        return output.partition("\t")[0].removeprefix("Token.")

    def token_of_file(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return self.token_of("", name)

    def contents(self):
        return sorted(path.relative_to(self.site).as_posix() for path in self.site.rglob("*"))

    def _without_traceback(self, *arguments, **options):
        result = self.run(*arguments, **options)
        assert "Traceback" not in result.stderr
        return result


def write(folder, files):
    """Gives the path of the first."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / next(iter(files))


def example(page, language, holding):
    """The one code block on a page of the docs that holds some text."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    blocks = re.findall(rf"^```{language}\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    (block,) = (block for block in blocks if holding in block)
    return block
