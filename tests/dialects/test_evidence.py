"""Where code or examples tell what an action does, neither a name nor a guess does."""

from random import Random

import pytest

from lexls.automata.charset import CharSet
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.cuts import Cut
from lexls.errors import Location, Source
from lexls.spec.model import Spec, State


def named(lexer, text):
    scan = lexer.lexer.scan(text)
    assert not scan.diagnostics
    return [(token.name, token.text) for token in scan if token.name]


def test_a_java_loop_gives_back_from_the_last_line_break(imported):
    lexer = imported(
        "lexer.flex",
        r"""%%
%xstate BREAK
%{
  void back() {
    for (int i = yylength() - 1; i >= 0; i--)
      if (yycharat(i) == '\n' && (i == 0 || yycharat(i - 1) != '\\')) {
        yypushback(yylength() - i);
        break;
      }
  }
%}
%%
[a-z]+               { return WORD; }
\n (\n | \\\n | " ")* { back(); yybegin(BREAK); return SPACE; }
" " | \\\n           { }
<BREAK> \n           { yybegin(YYINITIAL); return END; }
""",
    )
    assert named(lexer, "a\n \n \\\n b") == [
        ("WORD", "a"),
        ("SPACE", "\n "),
        ("END", "\n"),
        ("WORD", "b"),
    ]
    assert [(guess.name, guess.severity) for guess in lexer.spec.guesses] == [
        ("unknown-length", "note")
    ]


@pytest.mark.parametrize(
    "search",
    [
        """let n = ref 0 in
           while !n < String.length s && not (!n + 1 < String.length s && String.sub s !n 2 = "##")
           do incr n done; !n""",
        """let n = ref (String.length s) in
           for i = String.length s - 1 downto 0 do if s.[i] = '#' then n := i done; !n""",
        "try String.index s '#' with Not_found -> String.length s",
        "match String.index_opt s '#' with Some n -> n | None -> String.length s",
    ],
)
def test_an_ocaml_helper_cuts_where_a_comment_starts(imported, search):
    lexer = imported(
        "lexer.mll",
        f"""{{ let cut b = let s = Lexing.lexeme b in let n = ({search}) in
                b.lex_curr_pos <- b.lex_start_pos + n; String.sub s 0 n }}
        rule token = parse
          | ['+' '#']+ {{ match cut lexbuf with "" -> remark lexbuf | o -> OP o }}
        and remark = parse "##" [^ '\\n']* {{ COMMENT }}""",
    )
    assert named(lexer, "++###+ a") == [("OP", "++"), ("COMMENT", "###+ a")]


def test_loops_over_input_that_are_too_intricate_do_not_fail_the_file(flex):
    tests = " ".join(
        f"if (c == '{letter}') n = n * 3 % 59 + {ord(letter) % 7};" for letter in "bcdefghijk"
    )
    action = f"{{ int c, n = 1; while ((c = input()) > 0 && n != 70) {{ {tests} }} }}"
    lexer = flex("\n".join(f"{digit} {action}" for digit in "123") + "\nz return Z;")
    assert lexer.names("z") == ["Z"]
    assert any("too intricate" in guess.message for guess in lexer.spec.guesses)


def test_an_amount_that_no_cut_explains_stays_a_guess(flex):
    lexer = flex("[a-z]+ { int n = 1; while (2 * n < yyleng) n++; yyless(n); return T_1; }")
    assert [(g.name, g.severity) for g in lexer.spec.guesses] == [("unknown-length", "warning")]


def test_the_patterns_of_a_cut_divide_a_text_where_it_says():
    here = Location(Source("", ""), 0, 0)
    languages, random = Languages(Spec("", (), {"INITIAL": State(False, here)})), Random(3)
    a, b = CharSet.of("a"), CharSet.of("b")
    windows = [((), (a,)), ((a,), ()), ((), (a, a)), ((), (a, b)), ((a, b), ()), ((~b,), (a,))]
    cuts = [Cut(*window, last) for window in [*windows, ((~b,), (a, a))] for last in (False, True)]
    for cut in [*cuts, Cut((~b,), (a,), False, True), Cut((~b,), (a,), True, True)]:
        heads, tails = languages.of(cut.heads), languages.of(cut.tails)
        for _ in range(150):
            text = "".join(random.choices("abc", k=random.randint(2, 6)))
            found = [i for i in range(1, len(text)) if text[:i] in heads and text[i:] in tails]
            place = cut.place_in(text)
            assert found == ([place] if place not in (None, 0, len(text)) else []), (cut, text)


@pytest.mark.parametrize(
    ("action", "names"),
    [
        ('yytext[yyleng - 1] = 0; return strcmp(yytext, "on") ? B : A;', ["A", "B"]),
        (
            'char *s = strdup(yytext); s[yyleng - 1] = 0; return strcmp(s, "on") ? B : A;',
            ["A", "B"],
        ),
        ('char *s = strdup(yytext); s[1] = 0; return strcmp(yytext, "on:") ? B : A;', ["A", "B"]),
        ('yytext[size()] = 0; if (strcmp(yytext, "on")) yyerror("no"); return A;', ["A", "A"]),
    ],
)
def test_a_nul_ends_the_text_that_it_is_written_into(flex, action, names):
    lexer = flex(f"[a-z]+: {{ {action} }}")
    assert (lexer.names("on: no:"), lexer.messages("on: no:")) == (names, [])


def test_an_order_between_two_stored_texts_is_no_equality(flex):
    rules = """a[0-9] { first = value(yytext); }
b[0-9]|a[0-9]x { if (first < value(yytext)) yyerror("too large"); }
[0-9] { if (first <= value(yytext)) yyerror("too large"); }"""
    assert not any(rule.captures_used() or rule.guard for rule in flex(rules).spec.rules)
    assert not flex(rules.replace("a[0-9] ", "1 ")).messages("1 2")


@pytest.mark.parametrize(
    ("code", "messages"),
    [
        ("void note_error(char *s) { last = strdup(s); }", []),
        ("void note_error(char *s) { errors++; }", ["error: note error"]),
        ("void note_error(char *s) { tell(s); }", ["error: note error"]),
    ],
)
def test_a_helper_that_is_named_for_errors_is_judged_by_its_code(flex, code, messages):
    assert flex("a { note_error(yytext); return A; }", code=code).messages("a") == messages


def test_a_helper_for_warnings_gives_no_error(flex):
    code = 'void warn_at(char *text) { fprintf(stderr, "%s", text); }'
    lexer = flex('a warn_at("unknown letter");', code=code)
    assert lexer.messages("a") == ["warning: unknown letter"]


@pytest.mark.parametrize(("base", "name"), [("yylval", "num"), ("yylval", "NUM"), ("out", "NUM")])
def test_a_member_does_not_hide_the_token_of_its_name(flex, base, name):
    lexer = flex(f"[0-9]+ {{ {base}->{name} = atoi(yytext); return {name}; }}")
    assert lexer.names("1") == [name]


def test_a_doubt_does_not_swallow_the_test_beside_it(flex):
    lexer = flex("""[a-z] { if (lax() && *yytext == 'a') return A; yyerror("stray"); }""")
    assert (lexer.messages("a"), lexer.messages("b")) == ([], ["error: stray"])


def test_a_capture_at_no_fixed_place_is_looked_up(imported):
    rows = "; ".join(f'"{a}{b}", K_{a}{b}' for a in "abcdefghij" for b in "abcdefghij")
    lexer = imported(
        "lexer.mll",
        f"""{{ let words = [ {rows} ] }}
        rule token = parse '#' ' '* (['a'-'z']+ as w) ' '* ';'
          {{ try List.assoc w words with Not_found -> OTHER }}""",
    )
    assert lexer.names("#ab;#  jc ;# abc;") == ["K_ab", "K_jc", "OTHER"]


def test_a_table_may_be_bound_in_a_tuple(imported):
    lexer = imported(
        "lexer.mll",
        """{ let words, _back = both [ "let", LET; "if", IF ] }
        rule token = parse ' ' { token lexbuf }
          | ['a'-'z']+ as w { try Hashtbl.find words w with Not_found -> NAME w }""",
    )
    assert lexer.names("let a if") == ["LET", "NAME", "IF"]


@pytest.mark.parametrize("opening", ["(C : S) = struct", "= functor (C : S) -> struct"])
def test_an_ocamllex_header_may_open_a_functor(imported, opening):
    lexer = imported(
        "lexer.mll",
        f"""{{ module Make {opening}
          let named = function "if" -> IF | s -> NAME s }}
        rule token = parse ' ' {{ token lexbuf }} | ['a'-'z']+ as w {{ named w }}
        {{ end }}""",
    )
    assert lexer.names("a if") == ["NAME", "IF"]


@pytest.mark.parametrize(
    ("rule", "text", "role"),
    [
        ('"/*" skip();', "/* a /* * */", "comment"),
        ('"/*" { skip(); on = 1; }\n= { if (on) return ON; }', "/* a */", "comment"),
        ('"(*" skip();', "(* a (* b *) c *)", "comment"),
        ('";" return COMMENT;', "; a", "comment"),
        ('\\" { read_on(); return STRING_LITERAL; }', '"a b"', "string"),
    ],
)
def test_an_opener_that_enters_no_state_runs_to_its_closer(flex, rule, text, role):
    lexer = flex(f"{rule}\n[a-z]+ return NAME;")
    assert lexer.runs(f"{text}\nz") == [(text, role), ("z", "variable")]
    assert "unread-action" in [guess.name for guess in lexer.spec.guesses]


@pytest.mark.parametrize("rule", ['"(*" return STAR;', '";" ;', '\\" return QUOTE;'])
def test_a_mark_that_is_a_token_opens_nothing(flex, rule):
    assert flex(f"{rule}\n[a-z]+ return NAME;").runs('(*;" z')[-1] == ("z", "variable")


STACK_CLASS = """{ class stack = object
    val rules = Stack.create ()
    val mutable loud = false
    method push_lexer rule = Stack.push rule rules
    method pop_lexer = ignore (Stack.pop rules)
    method loud = loud
    method toggle = loud <- not loud
  end }
"""


def test_the_members_of_an_ocaml_object_are_followed(imported):
    rules = "rule token o = parse '!' { o#toggle; BANG } | 'a' { if o#loud then LOUD else SOFT }"
    assert imported("lexer.mll", STACK_CLASS + rules).names("a!a") == ["SOFT", "BANG", "LOUD"]


@pytest.mark.parametrize("header", ["", STACK_CLASS])
def test_ocamllex_rules_may_be_kept_on_a_stack(imported, header):
    lexer = imported(
        "lexer.mll",
        header
        + """rule token stack = parse
          | '<' { stack#push_lexer (markup stack); OPEN }
          | '}' { stack#pop_lexer; END }
          | ['a'-'z']+ { NAME }
          | ['0'-'9']+ { INT }
        and markup stack = parse
          | '>' { stack#pop_lexer; CLOSE }
          | '{' { stack#push_lexer (token stack); START }
          | '!' { skip stack lexbuf }
          | [^ '>' '{' '!']+ { DATA }
        and skip stack = parse '!' { markup stack lexbuf } | _ { skip stack lexbuf }""",
    )
    expected = ["NAME", "OPEN", "DATA", "START", "NAME", "END", "DATA", "CLOSE", "NAME"]
    assert [name for name, _ in named(lexer, "a<b{c}!>!d>e")] == expected
