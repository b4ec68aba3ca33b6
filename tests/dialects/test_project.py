"""A lexer file is read with what it leads to in its project."""

import os
import random
import shutil

import pytest

import lexls
from lexls.compiler.cache import tables_for
from lexls.compiler.snapshot import take_snapshot
from lexls.compiler.sources import Sources
from lexls.dialects import bounds
from tests.dialects.conftest import Imported
from tests.highlight.environments import write


@pytest.fixture
def project(tmp_path):
    """Makes a project whose first file is the lexer."""

    def make(files, *overrides):
        write(tmp_path / "repo", {".git/HEAD": "", **files})
        name, text = next(iter(files.items()))
        return Imported(tmp_path / "repo", name, text, *overrides)

    return make


def flex(header, rules, code=""):
    states = "%x PATTERN" if "PATTERN" in rules else ""
    return f"%{{\n{header}\n%}}\n{states}\n%%\n[ \\n] ;\n{rules}\n%%\n{code}\n"


def jflex(rules, members="", options="%extends Base", head=""):
    blanks = "[ \\n]+ { return SPACE; }"
    return f"{head}\n%%\n{options}\n%xstate TEXT\n%{{\n{members}\n%}}\n%%\n{rules}\n{blanks}\n"


def keywords(lexer, text="let while it"):
    return [(t.text, t.name) for t in lexer.lexer.scan(text) if t.role == "keyword"]


def guesses(lexer):
    return {guess.name for guess in lexer.spec.guesses}


BOTH = [("let", "LET"), ("while", "WHILE")]
LOOK_UP = "[a-zA-Z]+ { int kind = reserved(yytext); return kind ? kind : NAME; }"
COMPARISONS = """int reserved(const char *s) {
    if (!strcmp(s, "let")) return LET;
    return strcmp(s, "while") ? 0 : WHILE;
}"""
ARRAY = """#include "words.h"
struct word { const char *text; int since; int kind; };
static const struct word words[] = {{"let", 1, LET}, {"while", 2, WHILE}, {0, 0, 0}};
int reserved(const char *s) {
    for (const struct word *w = words; w->text; w++) if (!strcmp(w->text, s)) return w->kind;
    return 0;
}"""
OLD_STYLE = (
    'reserved(s) char *s; { return !strcmp(s, "let") ? LET : !strcmp(s, "while") ? WHILE : 0; }'
)
MAP = """namespace lang {
static std::map<std::string, int> table;
void start() { table["let"] = LET; table["while"] = WHILE; }
int reserved(const std::string &s) {
    auto found = table.find(s);
    return found == table.end() ? 0 : found->second;
} }"""
LISTED = """#define WORD(text, kind) {text, kind},
static const struct { const char *text; int kind; } words[] = {
#include "words.def"
};
int reserved(const char *s) {
    for (int i = 0; i < sizeof words / sizeof words[0]; i++)
        if (strcmp(s, words[i].text) == 0) return words[i].kind;
    return 0;
}"""
WORDS_DEF = '// The words.\nWORD("let", LET)\nWORD("while", WHILE)\n'
GPERF = """%{
#include "tokens.h"
%}
struct entry { const char *text; int version; int token; };
%%
# a comment
let,     OLD, LET
"while", NEW, WHILE
%%
int enabled = 0;
int reserved(const char *s) {
    const struct entry *found = Hash::search(s, strlen(s));
    if (!found || !(found->version & enabled)) return 0;
    return found->token;
}"""
PROTOTYPE = "int reserved(const char *);"
INCLUDE = '#include "words.h"'


@pytest.mark.parametrize(
    ("header", "files"),
    [
        (INCLUDE, {"src/words.h": f"static inline {COMPARISONS}"}),
        (INCLUDE, {"src/words.h": PROTOTYPE, "src/words.c": ARRAY}),
        (INCLUDE, {"include/words.h": PROTOTYPE, "lib/words.cc": MAP}),
        ('#include "all.h"', {"src/all.h": INCLUDE, "words.h": PROTOTYPE, "words.c": OLD_STYLE}),
        (PROTOTYPE, {"src/other.c": COMPARISONS}),
        (PROTOTYPE, {"src/hash.gperf": GPERF}),
        (PROTOTYPE, {"src/other.c": LISTED, "src/words.def": WORDS_DEF}),
        (LISTED, {"src/words.def": WORDS_DEF}),
        (f'extern "C" {{\n#include "absent.h"\n}}\n{LISTED}', {"src/words.def": WORDS_DEF}),
        ('#include "helpers.inc"', {"src/helpers.inc": ARRAY}),
    ],
)
def test_a_look_up_in_another_c_file_is_followed(project, header, files):
    lexer = project({"src/lexer.l": flex(header, LOOK_UP), **files})
    assert keywords(lexer) == BOTH
    assert lexer.names("it") == ["NAME"]
    assert guesses(lexer) == set()


def test_a_gperf_function_that_the_lexer_calls_itself(project):
    rule = "[a-zA-Z]+ { struct kw *k = in_word_set(yytext, yyleng); return k ? k->code : NAME; }"
    words = "%ignore-case\nstruct kw { char *name; int code; };\n%%\nLet, LET\nwhile, WHILE\n"
    lexer = project({"lexer.l": flex("", rule), "kw.gperf": words})
    assert keywords(lexer, "LET while it") == [("LET", "LET"), ("while", "WHILE")]


def test_a_method_of_a_driver_may_look_words_up(project):
    rule = "[a-z]+ { if (int k = driver.reserved(yytext)) return k; return NAME; }"
    files = {
        "lexer.ll": flex('#include "driver.hh"', rule),
        "driver.hh": "class Driver { public: int reserved(const char *s) const; };",
        "driver.cc": COMPARISONS.replace("reserved", "Driver::reserved"),
    }
    assert keywords(project(files)) == BOTH


HASHED = "[a-zA-Z]+ { int n = by_hash(%s); return n < 0 ? NAME : tokens[n]; }"


@pytest.mark.parametrize(
    "files",
    [
        {"list.h": 'K("let", LET, 1)\nK("while", WHILE, 2)\nK("do", DO, 3)\nF("it", run_it)'},
        {"p.y": '%token <s> NAME "name"\n%token LET "let"\n  WHILE 300 "while" IT "thing"\n%%\n'},
    ],
)
def test_where_a_look_up_cannot_be_followed_a_list_gives_the_keywords(project, files):
    lexer = project({"lexer.l": flex('#include "list.h"', HASHED % "yytext"), **files})
    assert keywords(lexer, "let while it name LET") == BOTH
    assert "listed-keywords" in guesses(lexer) - {"unknown-keywords"}
    folded = project({"lexer.l": flex('#include "list.h"', HASHED % "to_lower(yytext)"), **files})
    assert keywords(folded, "LET") == [("LET", "LET")]


@pytest.mark.parametrize("rule", [LOOK_UP, HASHED % "to_lower(yytext)"])
def test_a_list_of_the_importer_comes_before_the_keywords_of_the_project(project, rule):
    words = ARRAY + 'K("let", LET) K("while", WHILE) K("do", DO)'
    lexer = project({"lexer.l": flex(INCLUDE, rule), "words.h": words}, "%words type = let it")
    assert lexer.runs("let while it") == [("let", "type"), ("while", "keyword"), ("it", "type")]


def test_a_header_s_macros_count_only_if_they_work_the_scanner(project):
    header = """#define CODE_STATE PATTERN
        #define ENTER(state) BEGIN(state)
        #define OPEN() do { ENTER(CODE_STATE); } while (0)
        #define GIVE(kind) return (kind)
        #define MUST(x) if (!(x)) return BROKEN"""
    rules = '"<" { OPEN(); MUST(0); GIVE(LESS); }\n<PATTERN>">" { BEGIN(0); GIVE(MORE); }'
    lexer = project({"lexer.l": flex('#include "m.h"', rules), "m.h": header})
    assert lexer.names("<>") == ["LESS", "MORE"]


@pytest.mark.parametrize("files", [{}, {"other.c": "int is_listing(void) { return 0; }"}])
def test_a_quote_opens_its_string_whatever_is_known_of_the_conditions(project, files):
    rules = r"""[a-z]+ return WORD;
\" { if (is_listing() && has_gap()) { yyless(0); add_separator(); } else BEGIN(PATTERN); }
<PATTERN>[^"]+ ;
<PATTERN>\" { BEGIN(INITIAL); return STRING; }"""
    lexer = project({"lexer.l": flex("int is_listing(void), has_gap(void);", rules), **files})
    assert lexer.runs('say "hi there" now') == QUOTED


QUOTES = r"""[a-z]+ { return WORD; }
\" { descend(TEXT); return QUOTE; }
<TEXT> [^\"]+ { return STRING_TEXT; }
<TEXT> \" { ascend(); return QUOTE; }"""
BASE = """abstract class Base extends Root {
    @SuppressWarnings("unused") void descend(int next) { saved.push(yystate()); yybegin(next); }
    void ascend() {
        if (saved.isEmpty()) { log.error("Unexpected end"); throw new IllegalStateException(); }
        yybegin(saved.pop());
    }
}"""
ROOT = "class Root { protected final Deque<Integer> saved = new ArrayDeque<>(); }"
QUOTED = [("say", "variable"), ('"hi there"', "string"), ("now", "variable")]


def test_the_state_helpers_of_superclasses_are_followed(project):
    lexer = project({"Scan.flex": jflex(QUOTES), "Base.java": BASE, "Root.java": ROOT})
    assert lexer.runs('say "hi there" now') == QUOTED
    assert guesses(lexer) == set()


def test_a_class_is_found_by_its_package(project):
    files = {
        "grammar/Scan.flex": jflex(QUOTES, head="package org.demo.lexer;"),
        "grammar/other/Base.java": "class Base { void descend(int n) {} }",
        "src/org/demo/lexer/Base.java": f"package org.demo.lexer;\nimport org.demo.Root;\n{BASE}",
        "src/org/demo/Root.java": ROOT,
    }
    assert project(files).runs('say "hi there" now') == QUOTED


def test_an_override_comes_before_the_project(project):
    files = {"Scan.flex": jflex(QUOTES), "Base.java": BASE, "Root.java": ROOT}
    lexer = project(files, "%helper descend -> label")
    assert lexer.runs('"hi') == [('"', "label"), ("hi", "variable")]


def test_a_check_in_another_file_makes_no_error(project):
    rule = '")" { ascend(); return CLOSE; }'
    lexer = project({"Scan.flex": jflex(rule), "Base.java": BASE, "Root.java": ROOT})
    assert (lexer.names(")"), lexer.messages(")")) == (["CLOSE"], [])


def test_a_delimiter_may_be_kept_in_an_object(project):
    rules = r"""[a-z]+ { return WORD; }
        [\"'] { marks.note(yytext()); yybegin(TEXT); return QUOTE; }
        <TEXT> [\"'] { if (!marks.last().equals(yytext())) return STRING_TEXT;
                       yybegin(YYINITIAL); return QUOTE; }
        <TEXT> [^\"']+ { return STRING_TEXT; }"""
    marks = """class Marks {
        private String mark;
        void note(String mark) { this.mark = mark; }
        String last() { return mark; } }"""
    scanner = jflex(rules, "private final Marks marks = new Marks();", options="")
    lexer = project({"Scan.flex": scanner, "Marks.java": marks})
    assert lexer.runs('a "it\'s" b') == [
        ("a", "variable"),
        ('"it\'s"', "string"),
        ("b", "variable"),
    ]


@pytest.mark.parametrize(
    "members",
    [
        """static final Map<String, Kind> ALL = new HashMap<>();
        static { ALL.put("let", Kind.LET); ALL.put("while", Kind.WHILE); }
        static Kind of(String word) { return ALL.getOrDefault(word, Kind.NAME); }""",
        """static final Map<String, Kind> ALL = new HashMap<>();
        private static void keep(String word, Kind kind) { ALL.put(word, kind); }
        static { keep("let", LET); keep("while", WHILE); }
        static Kind of(String word) { return ALL.containsKey(word) ? ALL.get(word) : NAME; }""",
        """static Kind of(String word) {
            switch (word) { case "let": return LET; case "while": return WHILE; }
            return NAME; }""",
    ],
)
def test_a_java_class_may_hold_the_keywords(project, members):
    scanner = jflex("[a-z]+ { return Words.of(yytext()); }", options="")
    lexer = project({"Scan.flex": scanner, "Words.java": f"class Words {{ {members} }}"})
    assert keywords(lexer) == BOTH


def test_a_word_that_a_growing_table_lacks_is_no_error(project):
    words = """class Words { static final Map<String, Kind> ALL = new HashMap<>();
        static { ALL.put("let", LET); ALL.put("while", WHILE); }
        static void load(File file) { for (String line : lines(file)) ALL.put(line, NAME); }
        static Kind of(String word) { return ALL.get(word); } }"""
    action = 'Kind k = Words.of(yytext()); if (k == null) throw new Error("bad word"); return k;'
    lexer = project({"Scan.flex": jflex(f"[a-z]+ {{ {action} }}", options=""), "Words.java": words})
    assert (keywords(lexer, "let while"), lexer.messages("it")) == (BOTH, [])


def test_a_java_enum_may_list_the_keywords(project):
    words = """enum Words { LET("let"), WHILE("while"), DO("do");
        static Words of(String word) { return BY_TEXT.get(word); } }"""
    scanner = jflex("[a-z]+ { return Words.of(yytext()); }", options="")
    assert keywords(project({"Scan.flex": scanner, "Words.java": words})) == BOTH


TABLE = """open Parser
let table = Hashtbl.create 7
let () = List.iter (fun (w, t) -> Hashtbl.add table w t) ["let", LET; "while", WHILE]
let find word = Hashtbl.find table word
let kind = function
  | "let" -> LET
  | "while" -> WHILE
  | other -> NAME other
"""


@pytest.mark.parametrize(
    ("header", "action"),
    [
        ("", "Words.kind w"),
        ("open Words", "kind w"),
        ("module W = Lang.Words let kind w = W.kind w", "kind w"),
        ("", "try Words.find w with Not_found -> NAME w"),
        ("let table = ref 0", "try Hashtbl.find Words.table w with Not_found -> NAME w"),
    ],
)
def test_a_module_beside_an_ocamllex_file_is_followed(project, header, action):
    rules = f"['a'-'z']+ as w {{ {action} }} | ' ' {{ token lexbuf }}"
    lexer = project({"lexer.mll": f"{{ {header} }}\nrule token = parse {rules}", "words.ml": TABLE})
    assert keywords(lexer) == BOTH
    assert lexer.names("it") == ["NAME"]


PATTERNS = flex(
    "",
    r"""[a-z]+ return NAME;
[=/;] return yytext[0];
<PATTERN>[^/\n]+ return REGEX;
<PATTERN>"/" { BEGIN(INITIAL); return '/'; }
. yyerror("stray character");""",
    "void want_pattern(void) { BEGIN(PATTERN); }",
)
GRAMMAR = """%token NAME REGEX
%%
all: %empty | all NAME '=' value ';' { printf("}"); } ;
value[v]: value '/' term | term ;
term: NAME | @ ;
"""


@pytest.mark.parametrize(
    "pattern",
    [
        "'/' { want_pattern(); } REGEX '/'",
        "'/' here REGEX '/' ;\nhere: /* nothing */ { lexer.want_pattern(); }",
        "slash { BEGIN PATTERN; } REGEX '/' ;\nslash: '/'",
    ],
)
def test_the_parser_enters_a_state_after_the_tokens_that_tell(project, pattern):
    lexer = project({"lexer.l": PATTERNS, "parser.y": GRAMMAR.replace("@", pattern)})
    text = r"r = /a\.b/; s = a / b;"
    assert lexer.messages(text) == []
    assert [t.text for t in lexer.lexer.scan(text) if t.name == "REGEX"] == [r"a\.b"]
    assert "state-entered-outside" not in guesses(lexer)


def test_a_call_that_the_parser_may_not_make_is_only_an_alternative(project):
    grammar = GRAMMAR.replace("@", "'/' { if (strict) want_pattern(); } REGEX '/'")
    files = {"lexer.l": PATTERNS, "parser.y": grammar}
    lexer = project(files)
    assert lexer.messages(r"/a\.b/") != []
    (guess,) = (each for each in lexer.spec.guesses if each.name == "state-entered-outside")
    assert guess.alternatives[0].meaning == "the parser enters PATTERN after each '/'"
    assert project(files, guess.alternatives[0].override).messages(r"r = /a\.b/") == []


@pytest.mark.parametrize(("leaving", "name"), [("leave();", "REGEX"), ("if (x) leave();", "NAME")])
def test_a_state_is_entered_only_if_the_way_out_is_known(project, leaving, name):
    rules = "[a-z]+ return NAME;\n<PATTERN>[a-z]+ return REGEX;\n"
    rules += '<*>"<" return OPEN;\n<*>">" return CLOSE;'
    code = "void enter(void) { yy_push_state(PATTERN); }\nvoid leave(void) { yy_pop_state(); }"
    grammar = f"%token OPEN CLOSE\n%%\nall: OPEN {{ enter(); }} REGEX CLOSE {{ {leaving} }} NAME;"
    lexer = project({"lexer.l": flex("", rules, code), "parser.y": grammar})
    assert lexer.names("<a>b") == ["OPEN", name, "CLOSE", "NAME"]


def test_an_override_may_remove_a_token_that_the_parser_waits_for(project):
    grammar = GRAMMAR.replace("@", "NAME '/' { want_pattern(); } REGEX '/'")
    grammar = grammar.replace("value '/' term | term", "term | '=' '/'")
    lexer = project({"lexer.l": PATTERNS, "parser.y": grammar}, "%replace token NAME -> label")
    assert lexer.runs("a") == [("a", "label")]


@pytest.mark.parametrize(
    "source",
    [b"\0binary", "int reserved(const char *s) { ) ( {{{", "#if\n}}} reserved(", "x" * 2_000_001],
)
def test_a_file_that_cannot_be_read_leaves_the_guess(project, source):
    lexer = project({"lexer.l": flex(INCLUDE, LOOK_UP), "words.h": PROTOTYPE, "words.c": source})
    assert lexer.names("let") == ["NAME"]
    assert "unknown-keywords" in guesses(lexer)
    assert ("unread-file" in guesses(lexer)) == (len(source) in (7, 2_000_001))


def test_a_lexer_that_is_too_much_with_its_project_is_read_without(project, monkeypatch):
    monkeypatch.setattr("lexls.dialects.lowering.run.STEPS_PER_FILE", 100)
    lexer = project({"lexer.l": flex(INCLUDE, LOOK_UP), "words.h": ARRAY})
    assert lexer.names("let") == ["NAME"]
    assert guesses(lexer) >= {"unknown-keywords", "unread-file"}


def test_only_what_the_lexer_leads_to_is_read(project):
    others = {f"part{number}.c": "" for number in range(bounds.NEIGHBOURS)}
    lexer = project({"lexer.l": flex(PROTOTYPE, LOOK_UP), "keywords.c": COMPARISONS, **others})
    sources = Sources()
    tables_for(str(lexer.path), sources)
    assert [path[-7:] for path in sources.files] == ["lexer.l", "words.c"]
    assert keywords(lexer) == BOTH


def test_a_snapshot_scans_alike_with_the_project_gone(project, tmp_path):
    files = {
        "src/lexer.l": flex(INCLUDE, LOOK_UP),
        "include/words.h": PROTOTYPE,
        "lib/words.c": ARRAY,
    }
    lexer = project(files)
    snapshot = take_snapshot(str(lexer.path))
    shutil.rmtree(tmp_path / "repo")
    write(tmp_path / "copy", snapshot.files)
    lexer.lexer = lexls.load(tmp_path / "copy" / snapshot.main)
    assert keywords(lexer) == BOTH


BY_HAND = {
    "through the lexer": (
        "String rest() { while (look() != -1 && look() != 10) eat(1); return COMMENT; }",
        "int look() { return zzMarkedPos < zzEndRead ? zzBuffer[zzMarkedPos] : -1; }\n"
        "void eat(int n) { zzMarkedPos += n; }",
    ),
    "through a skeleton": (
        """abstract int end(); abstract int last(); abstract void end(int at);
        abstract CharSequence buffer();
        String rest() {
            int at = end();
            for (; at < last(); at++) if (buffer().charAt(at) == '\\n') break;
            end(at);
            return COMMENT; }""",
        "",
    ),
}
SKELETON = """--- the class
int end() { return zzMarkedPos; }  void end(int at) { zzMarkedPos = at; }
int last() { return zzEndRead; }   CharSequence buffer() { return zzBuffer; }"""


@pytest.mark.parametrize("way", BY_HAND)
def test_a_superclass_may_scan_by_hand(project, way):
    base, members = BY_HAND[way]
    scanner = jflex('[a-z]+ { return WORD; }\n"#" { return rest(); }', members)
    files = {"Scan.flex": scanner, "Base.java": f"class Base {{ {base} }}", "a.skeleton": SKELETON}
    lexer, text = project(files), "a # it's so\nb #\nc # end"
    assert lexer.runs(text) == [
        ("a", "variable"), ("# it's so", "comment"), ("b", "variable"), ("#", "comment"),
        ("c", "variable"), ("# end", "comment"),
    ]  # fmt: skip
    assert lexer.messages(text) == []


def test_of_a_function_that_is_too_intricate_the_plain_moves_count(project):
    choices = "if (a()) x = A; else x = B; " * 12
    base = BASE.replace("saved.push(yystate());", f"int x; {choices} save();")
    root = ROOT.replace("}", "void save() { saved.push(yystate()); } }")
    lexer = project({"Scan.flex": jflex(QUOTES), "Base.java": base, "Root.java": root})
    assert lexer.runs('say "hi there" now') == QUOTED
    assert [(g.name, g.cause) for g in lexer.spec.guesses] == [("unknown-helper", "descend")]


FRAMES = r"""<YYINITIAL> {
    [a-z]+     { return WORD; }
    [\"']      { frames.open(yytext().toString(), yystate()); yybegin(TEXT); return QUOTE; }
    "%"        { frames.open(yystate()); yybegin(OPENER); return STRING_MARK; }
    "}"        { yybegin(frames.close().state()); return CLOSE; }
}
<OPENER> [(\[/] { frames.opener(yytext().toString()); yybegin(TEXT); return QUOTE; }
<TEXT> {
    "#{"       { frames.open(yystate()); yybegin(YYINITIAL); return OPEN; }
    "~" [\"')\]/] {
        if (frames.closer().equals(yytext().subSequence(1, 2).toString())) return STRING_TEXT;
        yypushback(1); return STRING_TEXT; }
    [\"')\]/]  { if (!frames.closer().equals(yytext().toString())) return STRING_TEXT;
                 yybegin(frames.close().state()); return QUOTE; }
    [^]        { return STRING_TEXT; }
}"""
STACK = """class Frames {
    private final Stack<Frame> all = new Stack<>();
    void open(int state) { open(new Frame(state)); }
    private void open(Frame frame) { all.push(frame); }
    void open(String opener, int state) { all.push(new Frame(opener, state)); }
    void opener(String text) { all.peek().opener(text); }
    String closer() { return all.peek().closer(); }
    Frame close() { return all.pop(); }
}"""
FRAME = """class Frame {
    static final Map<String, String> PAIRS = new HashMap<>();
    static { PAIRS.put("(", ")"); PAIRS.put("[", "]"); }
    private String opener; private final int state;
    Frame(int state) { this.state = state; }
    Frame(String opener, int state) { this.opener = opener; this.state = state; }
    void opener(String text) { opener = text; }
    String closer() { return PAIRS.getOrDefault(opener, opener); }
    int state() { return state; }
}"""


def test_a_delimiter_may_be_kept_in_the_objects_on_a_stack(project):
    scanner = jflex(FRAMES, "Frames frames = new Frames();", options="%xstate OPENER")
    lexer = project({"Scan.flex": scanner, "Frames.java": STACK, "Frame.java": FRAME})
    text = """a "x#{'y"' b}'~"z" c %(x]/~)) d %/x)~"/ e"""
    assert [t.text for t in lexer.lexer.scan(text) if t.name == "WORD"] == list("abcde")


def test_a_flag_of_one_object_on_a_stack_does_not_outlast_it(project):
    rules = FRAMES.replace("<OPENER> [(\\[/] {", "<OPENER> [(\\[/] { frames.choose(yycharat(0));")
    rules = rules.replace('"#{"       {', '"#{" { if (!frames.expands()) return STRING_TEXT;')
    stack = f"""{STACK[:-1]} boolean expands() {{ return all.peek().expands(); }}
        void choose(char mark) {{ all.peek().choose(mark); }} }}"""
    frame = FRAME.replace("this.opener = opener;", "this.opener = opener; expanding = true;")
    frame = f"""{frame[:-1]} private boolean expanding; boolean expands() {{ return expanding; }}
        void choose(char mark) {{ expanding = mark == '('; }} }}"""
    scanner = jflex(rules, "Frames frames = new Frames();", options="%xstate OPENER")
    lexer = project({"Scan.flex": scanner, "Frames.java": stack, "Frame.java": frame})
    text = '"#{%/#{x}/ a} #{b}" c'
    assert [t.text for t in lexer.lexer.scan(text) if t.name == "WORD"] == list("abc")


PROJECTS = [
    {"lexer.l": flex(INCLUDE, LOOK_UP), "words.h": LISTED, "words.def": WORDS_DEF},
    {"lexer.l": flex(PROTOTYPE, LOOK_UP), "hash.gperf": GPERF},
    {"lexer.l": PATTERNS, "parser.y": GRAMMAR.replace("@", "'/' { want_pattern(); } REGEX '/'")},
    {"Scan.flex": jflex(QUOTES), "Base.java": BASE, "Root.java": ROOT},
    {
        "Scan.flex": jflex(FRAMES, "Frames frames = new Frames();", options="%xstate OPENER"),
        "Frames.java": STACK,
        "Frame.java": FRAME,
    },
    {"lexer.mll": "rule token = parse ['a'-'z']+ as w { Words.find w }", "words.ml": TABLE},
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("LEXLS_SEEDS", "60"))))
def test_no_damage_to_another_file_keeps_a_lexer_from_loading(project, seed):
    chance, files = random.Random(seed), dict(PROJECTS[seed % len(PROJECTS)])
    name = chance.choice(list(files)[1:])
    for _ in range(chance.randint(1, 4)):
        text = files[name]
        start, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        inserted = chance.choice(["", text[other : other + 20], *"{}()\"';#\\%"])
        files[name] = text[:start] + inserted + text[start + chance.randrange(12) :]
    text = 'let "it" /a/ #{'
    assert "".join(token.text for token in project(files).lexer.scan(text)) == text


def test_a_boxed_flag_that_is_checked_for_null_may_still_be_false(project):
    rules = """<YYINITIAL> [a-zA-Z] { mode.choose(yytext().charAt(0)); return NAME; }
<YYINITIAL> "$" { if (mode.expands()) { yybegin(TEXT); return OPEN; } return DOLLAR; }
<TEXT> [^] { yybegin(YYINITIAL); return INSIDE; }"""
    mode = """class Mode {
  private Boolean expanding = null;
  void choose(char letter) { this.expanding = letter >= 'a'; }
  boolean expands() {
    if (this.expanding == null) { throw new IllegalStateException("not chosen"); }
    return this.expanding;
  }
}"""
    lexer = jflex(rules, "private Mode mode = new Mode();", options="")
    imported = project({"Lexer.flex": lexer, "Mode.java": mode})
    assert imported.names("a$xA$x") == ["NAME", "OPEN", "INSIDE", "NAME", "DOLLAR", "NAME"]


def test_a_module_of_keywords_is_found_in_another_folder(project):
    lexer = """{ let table = Hashtbl.create 9
  let () = List.iter (fun (word, token) -> Hashtbl.add table word token) Reserved.all }
rule token = parse ' ' { token lexbuf }
  | ['a'-'z']+ as word { try Hashtbl.find table word with Not_found -> NAME word }
"""
    listed = 'let some = ["let", LET; "while", WHILE; "do", DO]\nlet all = some @ Extra.words\n'
    files = {"syntax/lexer.mll": lexer, "core/reserved.ml": listed}
    assert keywords(project(files)) == BOTH
