"""The scanner's source keeps changing, so joining must work for code that it does not have yet."""

import pytest

from lexls.export import modules
from lexls.export.amalgamation import amalgamate
from tests.highlight.environments import write


@pytest.fixture
def join(tmp_path, monkeypatch):
    def run(**sources):
        write(tmp_path, {f"{name}.py": text for name, text in sources.items()})
        return amalgamate("lexls.front", []).text

    monkeypatch.setattr(modules, "_PACKAGE", tmp_path)
    modules.read_module.cache_clear()
    yield run
    modules.read_module.cache_clear()


def result_of(text):
    names = {}
    exec(text, names)
    return names["run"]()


def test_names_that_would_clash_are_kept_apart(join):
    text = join(
        front="""
from lexls import one, two
from lexls.two import size as other_size
__all__ = ["run"]
def run(LIMIT=100):
    return "é", one.size(), other_size(), f"{one.LIMIT + two.LIMIT:,}", LIMIT, max(1, 2), two.max
""",
        one="LIMIT = 1\ndef size():\n    return LIMIT",
        two="""
LIMIT, max = 2000, "own"
def size(extra=LIMIT):
    LIMIT = 5
    return extra + LIMIT
""",
    )
    assert result_of(text) == ("é", 1, 2005, "2,001", 100, 2, "own")


def test_only_what_is_needed_is_kept_with_its_comments(join):
    text = join(
        front='from lexls.box import Box\n__all__ = ["run"]\ndef run():\n    return Box().first',
        box="""
import json, math as maths
from lexls import sizes
# a copy
WIDTH, HEIGHT = sizes.WIDTH, sizes.HEIGHT
class Box:
    # why it is first
    @property
    def first(self):
        return self.second() + maths.floor(0.5)

    # why it is spare
    @staticmethod
    def spare():
        return json.dumps(HEIGHT)

    def second(self):
        return WIDTH
""",
        sizes="WIDTH = 3  # in cells\nHEIGHT = 4",
    )
    assert result_of(text) == 3
    assert "# why it is first" in text
    assert "WIDTH = 3  # in cells" in text
    assert [word for word in ("spare", "json", "HEIGHT", "lexls") if word in text] == []


@pytest.mark.parametrize(
    "need", ["import regex\ndef run(): regex", "def run():\n    import lexls.api"]
)
def test_a_dependency_is_refused(join, need):
    with pytest.raises(ValueError, match="cannot stand alone"):
        join(front=f'__all__ = ["run"]\n{need}')
