import pytest

from tests.export.treesitter.parsers import LoadedParser


@pytest.fixture(scope="session")
def parser(tmp_path_factory):
    return LoadedParser(tmp_path_factory.mktemp("parser"))
