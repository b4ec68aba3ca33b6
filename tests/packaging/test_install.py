"""The package as a user gets it: built by pip's tools, and run from another folder."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from lexls import registry
from tests.support import ROOT, require_tool

PROBE = """
import lexls, pygments.lexers
print(lexls.__file__)
print(lexls.load("mylang").native)
print(next(pygments.lexers.get_lexer_by_name("mylang").get_tokens("let")))
"""


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the sources alone."""
    folder, git = tmp_path_factory.mktemp("repository"), require_tool("git")
    ignored = shutil.ignore_patterns("*.so", "__pycache__")
    for name in ("lexls", "grammars"):
        shutil.copytree(ROOT / name, folder / name, ignore=ignored)
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Sources"]):
        run(git, *arguments, cwd=folder)
    return folder


def build_and_probe(source, folder, **env):
    env = {**os.environ, "LEXLS_NO_COMPILE": "", "CFLAGS": "-O0", **env}
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
    run(sys.executable, "-m", "pip", "wheel", *options, "-w", folder, source, env=env)
    [wheel] = folder.glob("*.whl")
    run(sys.executable, "-m", "pip", "install", *options, "--target", folder / "site", wheel)
    env["PYTHONPATH"] = str(folder / "site")
    where, native, token = run(sys.executable, "-c", PROBE, cwd=folder, env=env).splitlines()
    assert where.startswith(str(folder))
    assert token == "(Token.Keyword, 'let')"
    names = zipfile.ZipFile(wheel).namelist()
    assert {f"lexls/grammars/{name}.lexls" for name in registry.bundled()} <= set(names)
    sources = (path for path in (ROOT / "lexls").rglob("*.*") if path.suffix not in (".so", ".pyc"))
    assert {path.relative_to(ROOT).as_posix() for path in sources} <= set(names)
    return native == "True"


def test_an_sdist_builds_a_wheel_with_the_c_runtime(repository, tmp_path):
    require_tool("gcc")
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "-o", tmp_path, repository)
    [sdist] = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        assert not [name for name in archive.getnames() if name.endswith((".o", ".so"))]
    assert build_and_probe(sdist, tmp_path)


def test_a_git_url_installs_with_no_c_compiler(repository, tmp_path):
    assert not build_and_probe(f"git+{repository.as_uri()}", tmp_path, CC="no-such-compiler")
