from itertools import count

import pytest

pytest.register_assert_rewrite("tests.server.client")

from tests.server.client import Client  # noqa: E402

_names = count()


@pytest.fixture
def start():
    """Starts servers, and checks at the end that none of them logged a fault."""
    clients = []

    def start(*arguments, **options):
        clients.append(Client(*arguments, **options))
        return clients[-1]

    yield start
    for client in clients:
        client.stop()


@pytest.fixture(scope="module")
def mylang():
    """One server for the tests that only open documents in it."""
    client = Client("--spec", "mylang").initialize()
    yield client
    client.stop()


@pytest.fixture
def uri():
    return f"file:///project/{next(_names)}.my"


@pytest.fixture
def project(tmp_path):
    """Writes files into a folder whose name has a space and an accent."""
    root = tmp_path / "my projét"
    root.mkdir()

    def write(name, text):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
        return root / name

    write.root = root
    return write
