import pickle
from typing import ClassVar

import pytest
from pygments.lexer import RegexLexer, using
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import (
    STANDARD_TYPES,
    Comment,
    Error,
    Keyword,
    Name,
    Number,
    String,
    Whitespace,
    string_to_tokentype,
)
from pygments.util import OptionError

import lexls
from lexls import registry
from lexls.highlight import bundled, lexer_class
from lexls.roles import ROLES, Styles
from tests.highlight.environments import KELP, example, write
from tests.support import EXAMPLES, run_lexls


def test_mylang_works_by_name_and_by_file_name(environment):
    assert environment.token_of("let x", "-l", "mylang") == "Keyword"
    assert environment.token_of_file("a.my", "/* a /* b */ */") == "Comment"


@pytest.mark.parametrize("name", registry.bundled())
def test_each_bundled_grammar_has_a_lexer_that_agrees_with_the_api(name):
    is_ours = name in ("mylang", "lexls")  # any other name may be Pygments' own, or a user's
    lexer = get_lexer_by_name(name if is_ours else f"lexls-{name}")
    assert type(lexer) in vars(bundled).values()
    assert bool(lexer.filenames) == is_ours
    files = [path for path in (EXAMPLES / name).iterdir() if path.is_file()]
    assert files
    for path in files:
        text = path.read_bytes().decode()
        assert list(lexer.get_tokens_unprocessed(text)) == [
            (token.start, string_to_tokentype(Styles().of(token.role).pygments), token.text)
            for token in lexls.load(name).scan(text)
            if token.text
        ]


def test_pygments_keeps_its_own_files():
    assert get_lexer_for_filename("a.json").name == "JSON"
    assert get_lexer_for_filename("a.c").name == "C"


def test_every_role_is_a_type_that_styles_know():
    assert {string_to_tokentype(style.pygments) for style in ROLES.values()} <= set(STANDARD_TYPES)


def test_looking_up_another_language_loads_no_engine(environment, kelp):
    environment.lexls("install", kelp)
    script = """if True:
        import sys, pygments.lexers
        pygments.lexers.get_lexer_for_filename("a.py")
        print(*sys.modules)"""
    loaded = environment.run("-c", script).stdout.split()
    assert {"lexls.highlight.bundled", "lexls.highlight.installed"} <= set(loaded)
    heavy = ("pygls", "lsprotocol", "click", "rich", "regex", "lexls.compiler", "lexls.scanner")
    heavy += ("lexls.machine", "lexls.native")
    assert [name for name in loaded if name.startswith(heavy)] == []


def test_a_class_has_the_specs_names_and_takes_the_longest_match(tmp_path):
    header = "%name Kelp\n%aliases KP kelp\n%files *.kelp **/Kelpfile conf/*.ini\n"
    cls = lexer_class(write(tmp_path, {"a.lexls": header + KELP.partition("*.kelp")[2]}))
    assert (cls.name, cls.aliases, cls.filenames) == (
        "Kelp",
        ["kelp", "kp"],
        ["*.kelp", "Kelpfile"],
    )
    assert list(cls(ensurenl=False).get_tokens("letter")) == [(Name, "letter")]


def test_pygments_options_and_filters_apply(kelp):
    lexer = lexer_class(kelp)(stripall=True, ensurenl=False)
    lexer.add_filter("keywordcase", case="upper")
    assert list(lexer.get_tokens(b"  let\r\n")) == [(Keyword, "LET")]
    assert list(lexer.get_tokens("let", unfiltered=True)) == [(Keyword, "let")]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_continued_comment_is_the_same_with_any_line_end(tmp_path, line_end):
    spec = write(tmp_path, {"a.lexls": '%%\n"#" (\\\\ \\n | .)* -> comment\n[^] -> text'})
    text = f"# a\\{line_end}b"
    assert [(token.role, token.text) for token in lexls.load(spec).scan(text)] == [
        ("comment", text)
    ]
    assert next(lexer_class(spec)().get_tokens(text)) == (Comment, "# a\\\nb")


def test_the_line_break_that_pygments_adds_is_no_error(tmp_path):
    cls = lexer_class(write(tmp_path, {"digits.lexls": "%%\n[0-9]+ -> number"}))
    assert list(cls().get_tokens("12")) == [(Number, "12"), (Whitespace, "\n")]
    assert list(cls().get_tokens("1\n@")) == [(Number, "1"), (Error, "\n@"), (Whitespace, "\n")]
    assert list(cls().get_tokens("")) == [(Whitespace, "\n")]
    assert list(cls(ensurenl=False, stripnl=False).get_tokens("\n")) == [(Error, "\n")]


class Shouting(bundled.MylangLexer):
    def get_tokens_unprocessed(self, text):
        for start, kind, lexeme in super().get_tokens_unprocessed(text):
            yield start, Keyword if lexeme.isupper() else kind, lexeme


def test_a_subclass_can_override_get_tokens_unprocessed():
    lexer = Shouting()
    assert list(lexer.get_tokens("ab CD"))[::2] == [(Name, "ab"), (Keyword, "CD")]
    lexer.add_filter("keywordcase", case="lower")
    assert list(lexer.get_tokens("CD")) == [(Keyword, "cd"), (Whitespace, "\n")]


def test_an_override_does_not_make_the_last_line_break_an_error(tmp_path):
    class Digits(lexer_class(write(tmp_path, {"digits.lexls": "%%\n[0-9]+ -> number"}))):
        def get_tokens_unprocessed(self, text):
            return super().get_tokens_unprocessed(text)

    assert list(Digits().get_tokens("12")) == [(Number, "12"), (Whitespace, "\n")]


@pytest.mark.parametrize("cls", [bundled.MylangLexer, bundled.LexlsCLexer, Shouting])
def test_a_class_in_a_module_is_pickled_by_name(cls):
    assert type(pickle.loads(pickle.dumps(cls()))) is cls


def test_every_kind_of_lexer_can_be_pickled_for_another_process(environment, kelp):
    environment.lexls("install", kelp)
    dump = """if True:
        import pathlib, pickle, sys
        from pygments.lexers import get_lexer_by_name as named
        from lexls.highlight import lexer_class
        lexers = [named("mylang"), named("kelp"), named("lexls-custom", spec=sys.argv[1])]
        lexers.append(lexer_class(sys.argv[1])())
        for lexer in lexers:
            lexer.add_filter("keywordcase", case="upper")
            list(lexer.get_tokens("let"))
        pathlib.Path("lexers").write_bytes(pickle.dumps(lexers))"""
    load = """if True:
        import pathlib, pickle
        for lexer in pickle.loads(pathlib.Path("lexers").read_bytes()):
            print(type(lexer).__name__, *next(lexer.get_tokens("let")))"""
    environment.run("-c", dump, kelp)
    names = ["MylangLexer", "lexls_KelpLexer", "CustomLexer", "KelpLexer"]
    found = environment.run("-c", load).stdout.splitlines()
    assert found == [f"{name} Token.Keyword LET" for name in names]


@pytest.mark.usefixtures("runtime")
@pytest.mark.parametrize(
    ("state", "kinds"),
    [
        ("root", [Name, Error, Name, Error, Name]),
        ("S", [String, String, Name, Error, Name]),
        (("root", "C", "S"), [String, String, Comment, Comment, Name]),
        (["INITIAL", "J"], [Number, String, Name, Error, Name]),
    ],
)
def test_another_lexer_can_use_one_from_a_state(tmp_path, state, kinds):
    rules = ["1 -> variable", "<S> 1 -> string", "<C> 1 -> comment", '<C> ";" -> comment, pop']
    spec = "\n".join(['%xstate S C\n%embed J "json"\n%%', *rules, '<S,J> ";" -> string, pop'])
    inner = lexer_class(write(tmp_path, {"a.lexls": spec}))

    class Outer(RegexLexer):
        tokens: ClassVar = {"root": [("<", Keyword), (".+", using(inner, state=state))]}

    found = list(Outer().get_tokens_unprocessed("<1;1;1"))
    assert found == list(zip(range(6), [Keyword, *kinds], "<1;1;1", strict=True))
    with pytest.raises(KeyError, match="NOPE"):
        list(inner().get_tokens_unprocessed("1", stack=("root", "NOPE")))


def test_the_documented_class_example_runs(environment):
    run_lexls("init", "--name", "kelp", cwd=environment.folder)
    script = example("documentation-tools.md", "python", "lexer_class")
    assert '<span class="kd">let</span>' in environment.run("-c", script).stdout


def test_custom_needs_no_installation(environment, kelp):
    assert (
        environment.token_of("12", "-l", "lexls-custom", "-P", f"spec={kelp}") == "Literal.Number"
    )
    assert environment.token_of("nil", "-l", "lexls-custom", "-O", "spec=mylang") == "Name.Constant"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-O", "spec"], "needs the option spec"),
        (["-O", "spec=gone.lexls"], "gone.lexls: error: cannot read the spec"),
        (["-O", "spec=bad.lexls"], "bad.lexls:2:6: error:"),
    ],
)
def test_custom_says_what_is_wrong(environment, options, message):
    write(environment.folder, {"bad.lexls": "%%\na -> kyword"})
    result = environment.pygmentize("-l", "lexls-custom", *options, status=1)
    assert message in result.stderr
    assert "bug" not in result.stderr


def test_custom_with_no_spec_can_be_made_but_not_used(environment):
    assert "`spec`" in environment.pygmentize("-H", "lexer", "lexls-custom").stdout
    assert "-O spec=PATH" in environment.pygmentize("-l", "lexls-custom", status=1).stderr


def test_custom_follows_a_spec_and_its_imports_in_a_running_program(tmp_path):
    spec = write(tmp_path, {"a.lexls": '%import "b.lexls"'})

    def type_with(rule):
        write(tmp_path, {"b.lexls": f"%%\n{rule}"})
        return next(get_lexer_by_name("lexls-custom", spec=spec).get_tokens("x"))[0]

    assert type_with("x -> keyword") is Keyword
    assert type_with("x ->  number") is Number
    with pytest.raises(OptionError, match=r"b\.lexls:2"):
        type_with("x -> (")
