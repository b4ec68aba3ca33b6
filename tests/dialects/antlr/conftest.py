import re

import pytest


@pytest.fixture
def antlr(imported):
    """Makes a lexer grammar of some rules, which start on line 2, and one for blanks."""

    def make(rules, *overrides):
        default, *modes = re.split(r"(?=\bmode \w+;)", rules)
        text = f"lexer grammar G;\n{default} BLANK : [ \\n] -> skip ;\n{''.join(modes)}"
        return imported("G.g4", text, *overrides)

    return make
