import pytest

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.workbench.lint import lint


class Imported:
    """A lexer file on disk, with a spec that imports it if there are overrides."""

    def __init__(self, folder, name, text, *overrides):
        self.path = folder / name
        self.path.write_bytes(text.encode() if isinstance(text, str) else text)
        if overrides:
            self.path = folder / "importer.lexls"
            self.path.write_text("\n".join([f'%import "{name}"', *overrides]))
        self.lexer = lexls.load(self.path)

    @property
    def spec(self):
        sources = Sources()
        return read_spec(sources.main(str(self.path)), sources)

    @property
    def remarks(self):
        """What lint says of the reading of the file, as opposed to its rules."""
        spec = self.spec
        names = {each.name for each in (*spec.remarks, *spec.guesses)}
        found = (each for each in lint(spec) if each.name in names)
        return [(each.name, each.problem.location.line, each.problem.hint) for each in found]

    def names(self, text):
        return [token.name for token in self.lexer.scan(text) if token.name]

    def runs(self, text):
        """Each stretch of text with one role, apart from whitespace."""
        runs = []
        for token in self.lexer.scan(text):
            if runs and runs[-1][1] == token.role:
                runs[-1] = (runs[-1][0] + token.text, token.role)
            elif token.text:
                runs.append((token.text, token.role))
        return [run for run in runs if run[1] != "whitespace"]

    def messages(self, text):
        return [f"{d.severity}: {d.message}" for d in self.lexer.scan(text).diagnostics]


@pytest.fixture
def imported(tmp_path):
    return lambda *arguments: Imported(tmp_path, *arguments)


@pytest.fixture
def flex(imported):
    """Makes a flex file of some rules, which start on line 3, and one for blanks."""

    def make(rules, *overrides, header="", code=""):
        text = f"{header}\n%%\n{rules}\n[ \\n] ;\n%%\n{code}\n"
        return imported("lexer.l", text, *overrides)

    return make
