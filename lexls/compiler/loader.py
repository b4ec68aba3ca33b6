"""Reads a spec in any dialect, with all that it imports."""

from lexls import effort, limits
from lexls.compiler.sources import Sources
from lexls.dialects.detection import detect
from lexls.dialects.readers import READERS
from lexls.dialects.readings import with_readings
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.registry import SUFFIX
from lexls.spec.checks import check
from lexls.spec.model import Hints, Spec
from lexls.spec.names import resolve_names
from lexls.spec.native.addresses import with_short_addresses
from lexls.spec.native.parser import parse

_WORK_PER_CHARACTER = 150  # of reading host code, which the meter does not count


def read_spec(source: Source, sources: Sources) -> Spec:
    return Loader(sources).read(source)


def dialect_of(source: Source) -> str | None:
    """None for the native syntax."""
    return None if source.path.lower().endswith(SUFFIX) else detect(source)


class Loader:
    """Reads each imported file once for each set of hints, however many specs import it."""

    def __init__(self, sources: Sources) -> None:
        self.work = 0  # of all reads, in the units of `effort`
        self._sources = sources
        self._open: list[Source] = []
        self._loaded: dict[tuple[Source, str], Spec] = {}

    def read(self, source: Source) -> Spec:
        self._open.clear()  # a read that failed leaves files open
        with effort.metered(source.at(0)):
            try:
                return with_short_addresses(self.load(source, Hints()))
            finally:
                self.work += effort.spent()

    def load(self, source: Source, hints: Hints) -> Spec:
        dialect = dialect_of(source)
        key = (source, repr(hints) if dialect else "")
        if key not in self._loaded:
            self._open.append(source)
            self._loaded[key] = self._read(dialect, source, hints)
            self._open.pop()
        return self._loaded[key]

    def _read(self, dialect: str | None, source: Source, hints: Hints) -> Spec:
        if dialect is None:
            return parse(source, self._import)
        self.work += _WORK_PER_CHARACTER * len(source.text)
        spec = resolve_names(READERS[dialect].read(source, hints, self._sources))
        # Helpers may use what only the importer declares, so then the importer does the checking.
        if problems := check(spec, types=not hints.helpers):
            raise SpecError(problems)
        return with_readings(spec)

    def _import(self, name: str, where: Location, hints: Hints) -> Spec:
        source = self._sources.beside(name, where)
        if source in self._open:
            cycle = [*self._open[self._open.index(source) :], source]
            message = "imports go round in a circle: " + " -> ".join(s.path for s in cycle)
            hint = "a grammar embeds itself by %embed STATE self" if len(cycle) == 2 else None
            raise spec_error(where, message, hint)
        if len(self._open) > limits.IMPORT_DEPTH:
            raise spec_error(where, f"imports may go at most {limits.IMPORT_DEPTH} deep")
        return self.load(source, hints)
