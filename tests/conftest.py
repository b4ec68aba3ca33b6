import importlib.util
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import lexls.scanner

pytest.register_assert_rewrite("tests.support", "tests.highlight.environments")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_cache():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LEXLS_CACHE_DIR"] = folder
        yield


@pytest.fixture(scope="session")
def plain_kernel():
    path = Path(lexls.scanner.__file__).with_name("kernel.py")
    spec = importlib.util.spec_from_file_location("plain_kernel", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.Kernel


@pytest.fixture(params=["built", "plain"])
def kernel(request, monkeypatch, plain_kernel):
    """Runs a test with the kernel as it was built, and again with its source as plain Python."""
    if request.param == "plain":
        monkeypatch.setattr("lexls.scanner.scanner.Kernel", plain_kernel)
    return request.param


@pytest.fixture
def tiny_blocks(monkeypatch):
    """Makes short texts cross as many windows, segments and chunks as long ones do."""
    monkeypatch.setattr("lexls.scanner.scanner._LOOKAHEAD", 1)
    monkeypatch.setattr("lexls.scanner.scan._SEGMENT_LENGTH", 7)
    monkeypatch.setattr("lexls.scanner.store.SEGMENT_LENGTH", 8)
    monkeypatch.setattr("lexls.scanner.relexer.SEGMENT_LENGTH", 8)
    monkeypatch.setattr("lexls.scanner.rope.CHUNK_LENGTH", 6)
