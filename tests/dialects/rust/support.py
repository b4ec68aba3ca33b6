from tests.support import ROOT

FIXTURES = ROOT / "tests" / "dialects" / "fixtures" / "rust"


def named(lexer, text):
    return [(token.name, token.text) for token in lexer.lexer.scan(text) if token.name]


def guesses(lexer):
    return [guess.name for guess in lexer.spec.guesses if guess.name != "guessed-role"]
