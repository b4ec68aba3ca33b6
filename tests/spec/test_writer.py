from random import Random

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.spec.native.writer import write_spec
from tests import generators


def test_a_random_spec_written_out_scans_as_before():
    for seed in range(60):
        random = Random(seed)
        source = generators.full_spec(random)
        written = write_spec(read_spec(Sources().from_text(source), Sources()))
        before, after = lexls.compile(source), lexls.compile(written)
        for text in (generators.text(random) for _ in range(4)):
            assert [t[:-1] for t in after.scan(text)] == [t[:-1] for t in before.scan(text)], (
                written
            )
