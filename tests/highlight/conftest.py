import pytest

from tests.highlight.environments import KELP, Environment, write


@pytest.fixture
def environment(tmp_path):
    return Environment(tmp_path).with_lexls()


@pytest.fixture
def kelp(tmp_path):
    return write(tmp_path / "my prøject", {"kelp.lexls": KELP})
