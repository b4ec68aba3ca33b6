"""Actions, predicates and superclasses: what is followed, what is guessed, and its overrides."""

import pytest

REGEX = "REGEX : {this.regexMayStart()}? '/' [a-z ]+ '/' ; SLASH : '/' ; NAME : [a-z]+ ; EQ : '=' ;"
BASE = """
import org.antlr.v4.runtime.*;
public abstract class Base extends Lexer {
    private Token last = null;
    @Override public Token nextToken() {
        Token next = super.nextToken();
        if (next.getChannel() == Token.DEFAULT_CHANNEL) this.last = next;
        return next;
    }
    boolean regexMayStart() {
        if (last == null) return true;
        switch (last.getType()) { case G.NAME: case G.REGEX: return false; default: return true; }
    }
    boolean atMargin() { return getCharPositionInLine() == 0; }
}
"""


def guesses(grammar):
    return [(guess.name, guess.cause) for guess in grammar.spec.guesses]


@pytest.mark.parametrize(
    ("action", "names"),
    [
        ("skip();", ["B"]),
        ("self.skip()", ["B"]),
        ("Skip();", ["B"]),
        ("this->more();", ["B"]),
        ("l.SetType(B)", ["B", "B"]),
        ("_type = G.B;", ["B", "B"]),
        ("pushMode(M);", ["A", "C"]),
        ("_mode = 1;", ["A", "C"]),
        ("popMode(); setText(getText().trim());", ["A", "B"]),
        ('if (getText().equals("a")) setType(C); else skip();', ["C", "B"]),
        ("if (getText().length() > 1) skip();", ["A", "B"]),
        ("if (_modeStack.isEmpty() && _mode != M) mode(M);", ["A", "C"]),
    ],
)
def test_the_calls_of_the_lexer_class(antlr, action, names):
    grammar = antlr(f"A : 'a'+ {{ {action} }} ; B : 'b' ; mode M; C : 'b' ;")
    assert (grammar.names("ab"), grammar.messages("ab"), guesses(grammar)) == (names, [], [])


def test_a_counter_guards_a_rule_and_one_that_decides_nothing_is_left_out(antlr):
    grammar = antlr("""
        @members { int depth = 0; int seen; void open() { depth++; seen += 1; } }
        L : '(' { open(); } ; R : ')' { if (depth > 0) depth--; } ;
        JOINED : '\\n' { depth > 0 }? -> skip ; BREAK : '\\n' ;
    """)
    assert grammar.names(")\n((\n)\n)\n") == ["R", "BREAK", "L", "L", "R", "R", "BREAK"]
    assert (list(grammar.spec.variables), guesses(grammar)) == (["depth"], [])


def test_each_alternative_has_its_own_actions_and_predicates(antlr):
    grammar = antlr("""
        @members { boolean on; }
        A : '+' { on = true; } | '-' { on = false; } ;
        B : 'b' ({ on }? 'c')? ; C : 'c' ;
    """)
    assert grammar.names("bc+bc-bc") == ["B", "C", "A", "B", "A", "B", "C"]


def test_a_field_that_gets_an_unknown_value_is_a_guess(antlr):
    grammar = antlr("@members { boolean on; } A : 'a' { on = x.y(); } ; B : { on }? 'b' ;")
    assert (grammar.names("ab"), guesses(grammar)) == (["A", "B"], [("unknown-condition", "on")])


def test_a_number_too_large_for_a_variable_is_not_known(antlr):
    grammar = antlr("@members { long n; } A : 'a' { n = 99999999999L; } ; B : { n > 0 }? 'b' ;")
    assert (grammar.names("ab"), guesses(grammar)) == (["A", "B"], [("unknown-condition", "n > 0")])


def test_a_superclass_in_the_project_is_read(tmp_path, antlr):
    (tmp_path / "Java").mkdir()
    (tmp_path / "Java" / "Base.java").write_text(BASE)
    grammar = antlr(f"options {{ superClass = Base; }} NOTE : {{atMargin()}}? '=' '='+ ; {REGEX}")
    assert grammar.names("a /b/ c = /d/") == [
        "NAME",
        "SLASH",
        "NAME",
        "SLASH",
        "NAME",
        "EQ",
        "REGEX",
    ]
    assert grammar.names("== ==\n==") == ["NOTE", "EQ", "EQ", "NOTE"]
    assert guesses(grammar) == [("unread-superclass", "Base")]


@pytest.mark.parametrize(
    ("rules", "name", "text", "taken", "other"),
    [
        (REGEX, "unknown-condition", "/a/", ["REGEX"], ["SLASH", "NAME", "SLASH"]),
        ("A : {!old}? 'a' ; B : {old}? 'a' ;", "unknown-condition", "a", ["A"], ["B"]),
        ("A : {version >= 8}? 'a' ; B : 'a' ;", "unknown-condition", "a", ["A"], ["B"]),
        (
            "@members { boolean x = false; } A : {x}? 'a' ; B : 'a' ;",
            "unknown-condition",
            "a",
            ["B"],
            ["A"],
        ),
        ("A : 'a' { if (x.y() > 1) skip(); } ;", "unknown-condition", "a", ["A"], []),
        (
            "A : 'a' { enter(); } ; mode M; B : 'a' ;",
            "unknown-helper",
            "aa",
            ["A", "A"],
            ["A", "B"],
        ),
    ],
)
def test_a_guess_has_overrides_that_settle_it_either_way(antlr, rules, name, text, taken, other):
    grammar = antlr(rules)
    [guess] = grammar.spec.guesses
    assert (guess.name, grammar.names(text)) == (name, taken)
    for reading, names in ((guess.taken, taken), (guess.alternatives[0], other)):
        settled = antlr(rules, reading.override)
        assert (settled.names(text), settled.remarks) == (names, [])


def test_the_last_token_by_its_number_and_a_column_within_the_token(antlr):
    grammar = antlr("""
        @members {
            int last = 0;
            Token nextToken() { Token t = super.nextToken(); last = t.getType(); return t; }
            boolean free() { return last != A; }
        }
        A : 'a' ; B : {free()}? 'b' ; C : 'b' ; D : '#' {getCharPositionInLine() == 1}? ; E : '#' ;
    """)
    assert grammar.names("#bab#") == ["D", "B", "A", "C", "E"]


def test_a_guess_makes_no_error(antlr):
    grammar = antlr("BACK : {inside()}? '}' -> popMode ; CLOSE : '}' ; IN : '{' -> pushMode(0) ;")
    assert (grammar.names("}{}"), grammar.messages("}{}")) == (["CLOSE", "IN", "BACK"], [])


@pytest.mark.parametrize(
    "body", ["'a' { while (x) skip(); }", "'a' { ) ( }", "'a' ('b' { skip(); })?", "'a' { f(); }"]
)
def test_an_action_that_cannot_be_followed_is_left_out(antlr, body):
    rules = f"@members {{ void f() {{ f(); }} }} A : {body} ;"
    [guess] = antlr(rules).spec.guesses
    assert (guess.name, antlr(rules).names("a")) == ("unread-action", ["A"])
    assert antlr(rules, guess.taken.override).spec.guesses == ()


def test_an_unknown_condition_is_taken_to_leave_a_mode(antlr):
    grammar = antlr("A : 'a' -> pushMode(M) ; mode M; B : 'b' { if (x.y() == 0) popMode(); } ;")
    assert (grammar.names("aba"), guesses(grammar)) == (
        ["A", "B", "A"],
        [("unknown-condition", "x.y() == 0")],
    )


def test_code_that_only_keeps_books_needs_no_guess(antlr):
    action = "if (x.y()) lines++; while (x.z()) x.pop(); skip();"
    grammar = antlr(f"@members {{ int lines; }} A : 'a' {{ {action} }} ;")
    assert (grammar.names("a"), guesses(grammar)) == ([], [])


def test_a_comment_whose_action_reads_on_takes_its_line(antlr):
    grammar = antlr("COMMENT : '--' { while (reads()) _input.consume(); } ; A : 'a' ;")
    assert grammar.runs("-- it's\n--") == [("-- it's", "comment"), ("--", "comment")]
    assert guesses(grammar) == [("unread-action", "COMMENT")]


def test_a_helper_with_parameters(antlr):
    rules = "A : 'a' { go(M, B); } ; mode M; B : 'b' ;"
    grammar = antlr(rules, "%helper go(m, t) -> push m, as t", "%const spare = 1")
    assert grammar.names("ab") == ["B", "B"]
    assert [name for name, *_ in grammar.remarks] == ["unused-hint"]


def test_a_missing_superclass_is_noted(antlr):
    assert guesses(antlr("options { superClass = a.Base; } A : 'a' ;")) == [
        ("unread-superclass", "a.Base")
    ]
