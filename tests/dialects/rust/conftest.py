import pytest


@pytest.fixture
def logos(imported):
    """Makes a file of one enum that skips blanks. Its variants start on line 4."""

    def make(variants, *overrides, code="", options=""):
        head = f'#[derive(Logos)]\n#[logos(skip "[ \\n]+")] {options}\nenum Token {{'
        return imported("lexer.rs", f"{head}\n{variants}\n}}\n{code}\n", *overrides)

    return make
