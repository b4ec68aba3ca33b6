"""Whatever the slip, a fix can be applied, and changes the text."""

from itertools import pairwise
from random import Random

from lexls.errors import Source, SpecError
from lexls.export.starter import starter_spec
from lexls.spec.native.parser import parse
from tests.grammars.samples import mutations


def test_the_edits_of_a_fix_are_in_the_text_and_apart():
    fixes = 0
    spec = starter_spec("kelp", ["*.kelp"]).replace(r"[\p{L}_] \w*", "[a-z]+")
    for text in mutations(spec, 400, Random(1)):
        try:
            problems = [remark.problem for remark in parse(Source("a", text), None).remarks]
        except SpecError as error:
            problems = error.problems
        for fix in (fix for problem in problems for fix in problem.fixes):
            bounds = sorted((place.start, place.end) for place, _ in fix.edits)
            offsets = [0, *(offset for pair in bounds for offset in pair), len(text)]
            assert all(a <= b for a, b in pairwise(offsets)), (text, fix)
            assert any(place.text != new for place, new in fix.edits), (text, fix)
            fixes += 1
    assert fixes > 100
