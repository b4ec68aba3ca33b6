import os
import tempfile
from functools import cache, partial

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("tests.support", "tests.highlight.environments")

from tests.machine.builds import RUNTIMES, scanner_class  # noqa: E402 (after the rewriting)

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
def runtimes(tmp_path_factory):
    return cache(partial(scanner_class, folder=tmp_path_factory.mktemp("runtimes")))


@pytest.fixture(params=RUNTIMES)
def runtime(request, monkeypatch, runtimes):
    """Runs a test on each runtime."""
    scanner = runtimes(request.param)
    for module in ("scanner.scan", "scanner.relexer", "highlight.runs"):
        monkeypatch.setattr(f"lexls.{module}.Scanner", scanner)
    return scanner


@pytest.fixture
def tiny_blocks(monkeypatch):
    """Makes short texts cross as many pieces, segments and chunks as long ones do."""
    monkeypatch.setattr("lexls.scanner.relexer._LOOKAHEAD", 1)
    monkeypatch.setattr("lexls.scanner.splicing.SEGMENT_LENGTH", 8)
    monkeypatch.setattr("lexls.scanner.relexer.SEGMENT_LENGTH", 8)
    monkeypatch.setattr("lexls.scanner.rope.CHUNK_LENGTH", 6)
