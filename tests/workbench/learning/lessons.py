"""Small lexers, and a way to learn from texts without starting the command."""

import lexls
from lexls.compiler.sources import Sources
from lexls.export.starter import importing_spec
from lexls.workbench.learning import learn, read_samples

WORDS = """
[a-z_]+     return IDENT;
[0-9]+      return NUMBER;
[ \\t\\n]+  ;
"""
SIGNS = "[-+*/=;,(){}<>]  return yytext[0];\n"
STRINGS = '\\"[^"\\n]*\\"  return STRING;\n'
STRAY = '.  yyerror("stray character");\n'


def flex(*rules, header=""):
    return f"%option noyywrap\n{header}\n%%\n{''.join(rules)}"


PLAIN = flex(WORDS, SIGNS, STRINGS, STRAY)


class Learnt:
    """Texts are files of one folder, so of more than three none is vouched for."""

    def __init__(self, folder, lexer, *texts, name="lexer.l"):
        (folder / name).write_text(lexer, encoding="utf-8")
        (samples := folder / "samples").mkdir()
        for number, text in enumerate(texts):
            (samples / f"{number}.kp").write_text(text, encoding="utf-8")
        path = folder / "kelp.lexls"
        found, _ = read_samples([str(samples)], ["*.kp"], None)
        self.lesson = learn(str(path), importing_spec("kelp", ["*.kp"], name), found, Sources())
        path.write_text(self.lesson.spec_text, encoding="utf-8")
        self.lexer = lexls.load(path)
        self.reasons = [amendment.reason for amendment in self.lesson.amendments]

    def having(self, role, text):
        """The runs of text that have a role, or one of its sub-roles."""
        runs, end = [], None
        for token in self.lexer.scan(text):
            if token.role.partition(".")[0] == role:
                runs += [runs.pop() + token.text if token.start == end else token.text]
                end = token.end
        return [run.strip() for run in runs]

    def errors(self, text):
        return [text[each.start : each.end] for each in self.lexer.scan(text).diagnostics]
