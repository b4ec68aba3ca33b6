"""Each fix, applied as an editor would, removes its finding and leaves a valid spec."""

import pytest

from tests.server.client import Client, applied, span

IDENT = "[a-z]+ -> variable\n"
CALL = '[a-z]+ / "(" -> function\n'
# A spec, then all that is offered for it, but `lint: allow`. `a»b` says that a becomes b.
ERRORS = [
    ("%%\na -> keywrd", ["keywrd»keyword"]),
    ("%%\na -> identifier as ID", ["identifier»variable"]),
    ("%xstate S\n%%\na -> psuh S\n<S> b -> pop", ["psuh»push"]),
    ("%nme k\n%%\na -> text", ["%nme»%name"]),
    ("digit = [0-9]\n%%\n'😀' { digt } -> text", ["digt»digit"]),
    ('%style string.x = texmate "a"\n%%\na -> text', ["texmate»textmate"]),
    ("%style date = number\n%%\na -> text", ["date»constant.date"]),
    ("%%\na -> text as IDENT\nb %when after(text, IDNET) -> text", ["IDNET»IDENT"]),
    ('%%\na -> text as "+="\nb %when after("+==") -> text', ['"+=="»"+="']),
    ("%state ONE\n\n%%\n<ON> a -> text", ["<ON>»<ONE>", "ONE\n»ONE\n%xstate ON\n"]),
    ("%%\na -> begin FAR", ["%%»%xstate FAR\n%%"]),
    ("%var depth = 0\n%%\na -> keep dept", ["p dept»p depth", "= 0»= 0\n%var dept = 0"]),
    ("%%\n(?<name> a) -> nme: text", ["nme»name"]),
    ("%state INITIAL\n%%\na -> text", ["%state INITIAL\n»"]),
    ("%state INITIAL, A\n%%\na -> text", ["INITIAL, »"]),
    ("%state A INITIAL # b\n%%\na -> text", [" INITIAL»"]),
    ("%var v\n%%\na -> text", ["r v»r v = 0"]),
    ("%var v 1\n%%\na -> text", ["r v»r v ="]),
    ("%files *.{c, h}pp\n%%\na -> text", ["{c, h}pp»cpp *.hpp"]),
    ("%words keyword if else\n%%\n" + IDENT, ["keyword»keyword ="]),
    ("%name k\n", ["k\n»k\n%%\n[0-9]+ -> number\n"]),
    ("%name k\n[a] -> text", ["[a]»%%\n[a]"]),
    ("[a] -> type\n%%\nb -> text", ["[a] -> type\n%%»%%\n[a] -> type"]),
    ("%%\n{word} -> text", ['%%»word = "word"\n%%']),
    ("%%\nd = [0-9]\na -> text", ["%%\nd = [0-9]\n»d = [0-9]\n%%\n"]),
    ("%%\na -> text\n%%\nb -> text", ["t\n%%\n»t\n", "%%\nb -> text»"]),
    ("%%\n<*> {\n  a -> text\n\nb -> text", ["a -> text»a -> text\n}"]),
    ("%%\na -> text\nb  # c", ["b »b -> text "]),
    ("%%\na ->", ["->»-> text"]),
    ("%%\na -> text  more", ["text»text,"]),
    ("%%\na -> text; more", [";»,"]),
    ("%%\na -> text;", [";»"]),
    ("%%\na %when nesting = 1 -> text", ["=»=="]),
    ('%%\n"a" = -> text', ['=»"="']),
    ("%%\na ^ -> text", ['^»"^"']),
    ("%%\n< -> text", ['<»"<"']),
    ("%%\n{ -> text", ['{»"{"']),
    ("%%\n(a b -> text", ["b»b)", '(»"("']),
    ('%%\n"if -> text', ['if»if"']),
    ("%%\n' -> text", ["'»\\'"]),
    ("%%\n[a-z -> text", ["z»z]"]),
    ("%%\n[ -> text", ['[»"["']),
    ("%%\n[]a] -> text", ["[]»[\\]"]),
    ("%%\n[[:alpha:]_] -> text", ["[:alpha:]»\\p{alpha}"]),
    ("%%\n[[:digit:]] -> text", ["[:digit:]»\\p{posix_digit}"]),
    ("%%\n[z-a] -> text", ["z-a»a-z", "z-a»z\\-a"]),
    ("%%\na{3,2} -> text", ["3,2»2,3"]),
    ("%%\na{1,9999} -> text", ["{1,9999}»+"]),
    ("%%\n\\u00e9 -> text", ["00e9»{00e9}"]),
    ("%%\n\\q -> text", ["\\q»q", "\\q»\\\\q"]),
    ("%%\na\\b -> text", ["\\b»", "\\b»\\x08"]),
    ("%%\na\\B -> text", ["\\B»"]),
    ("%%\n\\Aa -> text", ["\\A»^"]),
    ("%%\na\\z -> text", ["\\z»<<EOF>>", "\\z»$"]),
    ("d = a \\\n%%\n{d} -> text", ["\\»\\\\"]),
    ("%%\n\u201cif\u201d -> text", ['\u201cif\u201d»"if"']),
    ("%%\na\u00a0-> text", ["\u00a0» ", "\u00a0»"]),
]
FINDINGS = [
    ("misspelt-role", "%%\na -> string.escpae.long", ["escpae»escape"]),
    ("misspelt-role", "%%\na -> function.method.defintion", ["defintion»definition"]),
    ("suspicious-range", "%%\n[A-z] -> text", ["A-z»A-Za-z"]),
    ("suspicious-range", "%%\n[+-/] -> text", ["+-»+\\-"]),
    ("lazy-repeat", '%%\n"/*" .*? "*/" -> comment', [".*? »~", "*?»*"]),
    ("joined-rules", "%%\n'#' # c\nb -> text", ["'#'»'#' -> text", "\nb»\n  b"]),
    (
        "shadowed-rule",
        f'%%\n{IDENT}"if" | \n  "do" -> keyword # c',
        [
            f'{IDENT}"if" | \n  "do" -> keyword # c»"if" | \n  "do" -> keyword # c\n{IDENT}',
            '"if" | \n  "do" -> keyword # c»',
        ],
    ),
    ("shadowed-rule", f"%%\n{IDENT}<*> {{\n  x -> type\n}}", ["  x -> type\n»"]),
    ("impossible-rule", f"%%\n{IDENT}a && b -> text\n", ["a && b -> text\n»"]),
    ("empty-rule", f'%%\n"" -> text\n{IDENT}', ['"" -> text\n»']),
    ("endless-rule", '%%\na -> error "keep 0", keep 0', [", keep 0», keep 1"]),
    ("inescapable-state", "%xstate S\n%%\na -> begin S\n<S> b -> pop", ["begin»push"]),
    ("unused-definition", "d = a\n  | b # c\n%%\na -> text", ["d = a\n  | b # c\n»"]),
    ("unused-variable", "%var v = 0 # c\n%%\na -> text", ["%var v = 0 # c\n»"]),
    (
        "lost-keyword",
        f"%words keyword = if\n%%\n{CALL}{IDENT}",
        ["keyword»keyword in variable, function"],
    ),
    (
        "lost-keyword",
        f"%words keyword in ID = if\n%%\n{CALL}[a-z]+ -> variable as ID",
        ["in ID»in ID, function"],
    ),
    ("lost-keyword", f'%%\n"if" -> keyword\n{CALL}', ['"if"»"if" / ("(")?']),
    (
        "lost-keyword",
        f'%%\n{CALL}"if" -> keyword\n',
        [f'{CALL}"if" -> keyword\n»"if" / ("(")? -> keyword\n{CALL}'],
    ),
]
IN_OTHER_DIALECTS = [
    ("l", None, "DIGIT [0-9]\n%%\n{DIGT} ;", ["DIGT»DIGIT"]),
    ("l", None, "%x STRING\n%%\n<STRNG>a ;", ["STRNG»STRING"]),
    ("flex", None, "%%\nDigit = [0-9]\n%%\n{Digt} { }", ["Digt»Digit"]),
    ("mll", None, "let digit = '0'\nrule a = parse digt { A }", ["digt»digit"]),
    ("l", "unused-definition", "D x\n%%\na ;", ["D x\n»"]),
    ("l", "suspicious-range", "%%\n[A-z] ;", ["A-z»A-Za-z"]),
    ("mll", "suspicious-range", "rule a = parse ['A'-'z'] { A }", ["'A'-»'A'-'Z' 'a'-"]),
    ("l", "look-alike", "%%\n\u201cif\u201d ;", ['\u201cif\u201d»"if"']),
    ("flex", "suspicious-escape", "%%\n%%\n\\u1F600 { }", ["1F600»{1F600}"]),
    (
        "l",
        "shadowed-rule",
        "%%\n[a-z]+ ;\nif {\n}\n",
        ["[a-z]+ ;\nif {\n}»if {\n}\n[a-z]+ ;", "if {\n}\n»"],
    ),
    ("l", "shadowed-rule", "%%\n[a-z]+ ;\nif |\n[0-9] ;\n", []),
    (
        "mll",
        "shadowed-rule",
        "rule a = parse\n| ['a'-'z'] { A }\n| 'x' { X }\n",
        ["| ['a'-'z'] { A }\n| 'x' { X }»| 'x' { X }\n| ['a'-'z'] { A }", "| 'x' { X }\n»"],
    ),
    (
        "flex",
        "shadowed-rule",
        "%%\n%%\n[a-z] {}\nx {} // c\n",
        ["[a-z] {}\nx {} // c»x {} // c\n[a-z] {}", "x {} // c\n»"],
    ),
]


@pytest.fixture(scope="module")
def client():
    client = Client().initialize()
    yield client
    client.stop()


def actions(client, uri, where=None, **context):
    where, context = where or span(0, 0, 99, 0), {"diagnostics": [], **context}
    return client.about(uri, "codeAction", range=where, context=context)


def faults(client, uri):
    actions(client, uri)  # which waits for the compile
    return [item.get("code") for item in client.diagnostics(uri) if item["severity"] < 3]


def check(client, path, name, text, changes):
    uri = client.open(path, text)
    assert set(faults(client, uri)) == {name}
    offered = actions(client, uri)
    results = [applied(client, action["edit"])[uri] for action in offered]
    for result in results:
        client.rewrite(uri, result)
        assert not {name, None} & set(faults(client, uri)), result
    client.close(uri)
    if name and path.suffix == ".lexls":
        assert f"# lint: allow {name}" in results.pop()
    assert results == [text.replace(*change.split("»")) for change in changes]


@pytest.mark.parametrize(("name", "text", "changes"), [(None, *each) for each in ERRORS] + FINDINGS)
def test_in_a_spec(client, tmp_path, name, text, changes):
    check(client, tmp_path / "a.lexls", name, text, changes)


@pytest.mark.parametrize(("suffix", "name", "text", "changes"), IN_OTHER_DIALECTS)
def test_in_a_lexer_file(client, tmp_path, suffix, name, text, changes):
    check(client, tmp_path / f"a.{suffix}", name, text, changes)


def test_a_definition_goes_with_the_unused_ones_that_need_it(client, tmp_path):
    uri = client.open(tmp_path / "a.lexls", "a = x\nb = {a}\nc = y\n%%\n{c} -> text")
    first = actions(client, uri, span(0, 0))[0]
    assert first["title"] == "Delete a and b"
    assert applied(client, first["edit"])[uri] == "c = y\n%%\n{c} -> text"


@pytest.mark.parametrize(
    ("name", "rule", "own", "line"),
    [
        ("unknown-condition", "if (strict) return A; else return B;", "", "%const strict = true"),
        ("guessed-role", "return T_2;", "", "%role token T_2 = variable"),
        ("overridden-rule", "return ID;", "%%\n[^]+ -> text", "%drop rule 2"),
    ],
)
def test_a_finding_in_an_import_is_settled_in_the_importer(start, project, name, rule, own, line):
    spec = project("k.lexls", f'%import "a.l"\n{own}')
    client = start().initialize(project.root)
    uri = client.open(project("a.l", f"%%\n[a-z][a-z =+]* {rule}\n"))
    (fix, *_) = (a for a in actions(client, uri) if a["diagnostics"][0]["code"] == name)
    client.open(spec)
    client.rewrite(spec.as_uri(), mended := applied(client, fix["edit"])[spec.as_uri()])
    assert mended == f'%import "a.l"\n{line}\n{own}'
    actions(client, uri)
    assert name not in [item.get("code") for item in client.diagnostics(uri)]


def test_a_guess_is_one_finding_that_can_be_settled_from_any_of_its_places(start, project):
    spec = project("k.lexls", '%import "a.l"\n')
    related = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}
    client = start().initialize(project.root, capabilities=related)
    rules = (f"{word} {{ if (modern && depth > 1) return A; return B; }}\n" for word in "abc")
    uri = client.open(project("a.l", "%%\n" + "".join(rules)))
    (fix, *_) = actions(client, uri, span(3, 0))
    (finding,) = client.diagnostics(uri)
    lines = [each["location"]["range"]["start"]["line"] for each in finding["relatedInformation"]]
    assert (finding["range"]["start"]["line"], lines) == (1, [2, 3])
    client.open(spec)
    mended = applied(client, fix["edit"])[spec.as_uri()]
    assert mended == '%import "a.l"\n%const modern = true\n%const depth = 2\n'
    assert faults(client, spec.as_uri()) == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_fixes_fit_the_latest_text_as_the_editor_has_it(start, project, encoding):
    client = start().initialize(project.root, encoding)
    uri = client.open(project.root / "a.lexls", "%%\na -> keywrd")
    client.rewrite(uri, "\ufeff%nme k\r\n%%\r\n'é😀' -> numbr\r\n")
    directive, role = actions(client, uri)
    assert applied(client, directive["edit"])[uri].startswith("\ufeff%name k\r\n")
    assert applied(client, role["edit"])[uri].endswith("\r\n'é😀' -> number\r\n")
    assert (role["kind"], role["isPreferred"], role["title"]) == (
        "quickfix",
        True,
        "Change to `number`",
    )
    assert role["diagnostics"][0] in client.diagnostics(uri)
    assert actions(client, uri, span(2, 0)) == [role]
    assert actions(client, uri, span(1, 0)) == actions(client, uri, only=["refactor"]) == []
