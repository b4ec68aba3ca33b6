"""What the comparison with real scanners cannot show: messages, guesses and size."""

import pytest

from lexls.spec import actions as act


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ('yyerror("stray %s", yytext);', "error: stray ?"),
        ("fprintf(stderr, \"line %d: illegal '%c'\\n\", line, *yytext);", "error: illegal '?'"),
        ('std::cerr << "Unknown token " << yytext << std::endl;', "error: Unknown token ?"),
        ('throw syntax_error(loc, "bad: " + std::string(yytext));', "error: bad: ?"),
        ('yylval.message = "no such sign"; return ERROR;', "error: no such sign"),
        ('lex_warning("old syntax");', "warning: old syntax"),
        ('int c = *yytext & 0xff; yyerror("stray %c (0x%02x)", c, c);', "error: stray ?"),
        ('yyerror("stray 0x%x here", yytext[0]);', "error: stray ? here"),
        ('return lex_error("no such sign");', "error: no such sign"),
        ("exit(1);", "error: unexpected '?'"),
    ],
)
def test_an_error_gets_the_wording_of_its_action(flex, action, message):
    assert flex(f'"?" {{ {action} }}').messages("?") == [message]


@pytest.mark.parametrize(
    "action",
    [
        'if (too_big(yytext)) yyerror("too big"); return T_1;',
        'if (fits(yytext)) return T_1; yyerror("too big");',
        "if (invalid(yytext)) return ERROR; return T_1;",
        'complain(loc, Wpedantic, "an extension"); return T_1;',
        "if (peek()) { yyless(measure()); return T_2; } return T_1;",
        "if (is_type(yytext)) return TYPE_NAME; return T_1;",
    ],
)
def test_a_doubt_takes_the_safest_branch(flex, action):
    lexer = flex(f"[0-9]+ {{ {action} }}")
    assert (lexer.names("12"), lexer.messages("12")) == (["T_1"], [])


def test_a_helper_that_handles_errors_reports_none(imported):
    lexer = imported(
        "lexer.mll",
        """{ let on_lexical_error scan lexbuf = try scan lexbuf with Not_found -> ()
             let text = Lexing.lexeme }
        rule token = parse
          | "(*" { on_lexical_error comment lexbuf; token lexbuf }
          | ['a'-'z']+ { if text lexbuf = "if" then IF else NAME }
        and comment = parse "*)" { () } | _ { comment lexbuf }""",
    )
    assert (lexer.names("if(* a *)b"), lexer.messages("if(* a *)b")) == (["IF", "NAME"], [])


def test_any_look_up_that_is_matched_as_an_option_gives_one(imported):
    lexer = imported(
        "lexer.mll",
        """{ let words = Table.of_list [("if", IF); ("do", DO)] }
        rule token = parse ['a'-'z']+ as s
          { match Table.find words s with Some t -> t | None -> NAME (strip_illegal_chars s) }
          | ' ' { token lexbuf }""",
    )
    assert (lexer.names("if x do"), lexer.messages("if x do")) == (["IF", "NAME", "DO"], [])


def test_a_row_of_a_map_knows_its_word(flex):
    rules = """[a-z]+ { auto row = words.find(yytext);
        if (row == words.end()) return NAME;
        if (row->first != yytext) yyerror("wrong case");
        return row->second; }"""
    lexer = flex(rules, code='std::map<std::string, int> words = {{"if", IF}, {"do", DO}};')
    assert (lexer.names("if x"), lexer.messages("if x")) == (["IF", "NAME"], [])


def test_a_line_that_is_partly_given_back_keeps_its_start(flex):
    rules = '"$".* { char *p = expand(yytext); while (*p) unput(*p++); }\n[a-z]+ return NAME;'
    assert flex(rules).names("$a b") == ["NAME", "NAME"]


def test_sections_are_counted_in_a_static_variable(flex):
    rules = '"%%" { static int seen; if (++seen == 2) BEGIN REST; }\nx return X;\n<REST>.|\\n ;'
    assert flex(rules, header="%x REST").names("x %% x %% x") == ["X", "X"]


def test_a_number_made_from_the_lexeme_does_not_unsettle_other_variables(flex):
    lexer = flex(
        """"<" extra->depth++;
">" { if (extra->depth > 0) { extra->depth--; return CLOSE; } return GREATER; }
u[0-9]+ { int c = strtoul(yytext + 1, 0, 10); if (high(c)) extra->first = c; }
v[0-9]+ { if (!valid(extra->first)) yyerror("bad pair"); }"""
    )
    assert lexer.names("<>>") == ["CLOSE", "GREATER"]
    assert list(lexer.spec.variables) == ["depth"]


def test_switching_to_an_included_file_is_ignored(flex):
    rules = """@[a-z]+ { yypush_buffer_state(open(yytext)); depth++; }
<<EOF>> { yypop_buffer_state(); if (--depth < 0) yyterminate(); }
[a-z]+ return NAME;"""
    lexer = flex(rules)
    assert (lexer.names("@a b"), lexer.messages("@a b")) == (["NAME"], [])


def test_bookkeeping_leaves_no_trace(flex):
    lexer = flex(
        """\\" { length = 0; in_string = 1; BEGIN S; }
<S>\\" { in_string = 0; BEGIN 0; yylval.text = strdup(buffer); return STRING; }
<S>. { if (length < 1024) buffer[length++] = *yytext; else yyerror("too long"); }
<S>\\n { line++; column = 0; }""",
        header="%x S\n%option nodefault",
    )
    kinds = {type(action) for rule in lexer.spec.rules for action in act.walk(rule.actions)}
    assert not lexer.spec.variables
    assert kinds == {act.Emit, act.Begin}


def test_the_pieces_of_a_nameless_comment_are_not_joined(flex):
    lexer = flex('"//" BEGIN S;\n<S>. yymore();\n<S>\\n BEGIN 0;', header="%x S")
    assert not any(act.More() in rule.actions for rule in lexer.spec.rules)


def test_a_no_break_space_in_code_is_a_space(flex):
    assert flex("a GIVE(A);", code="#define\xa0GIVE(x) return\xa0x").names("a") == ["A"]


def test_a_keyword_table_becomes_plain_rules(imported):
    words = [first + second + "x" for first in "abcdefghij" for second in "abcdefghij"]
    rows = "".join(f'{{"{word}", K_{word}}},' for word in words)
    lexer = imported(
        "lexer.ll",
        f"""%{{\nstd::map<std::string, int> table = {{{rows}}};\n%}}\n%%
[a-z]+ {{ auto found = table.find(yytext); return found == table.end() ? ID : found->second; }}
" " ;""",
    )
    assert lexer.names("abx jjx abxx") == ["K_abx", "K_jjx", "ID"]
    assert not any(isinstance(a, act.If) for rule in lexer.spec.rules[:101] for a in rule.actions)


@pytest.mark.parametrize("pattern", ["[\\x80-\\xff]+", "[\\200-\\377]", ".", "[^a ]"])
def test_no_token_ends_inside_a_character(flex, pattern):
    tokens = [(t.text, t.name) for t in flex(f"{pattern} return T_1;").lexer.scan("é\n😀")]
    assert [text for text, name in tokens if name and text != "\n"] == ["é", "😀"]


def test_rules_that_make_no_progress_end_in_a_diagnostic(flex):
    lexer = flex("a { yyless(0); BEGIN S; }\n<S>a { yyless(0); BEGIN 0; }", header="%x S")
    assert len(lexer.messages("a")) == 1


def test_an_empty_head_before_trailing_context_changes_state(flex):
    lexer = flex("[0-9]*/; BEGIN S;\n<S>; { BEGIN 0; return END; }", header="%x S")
    assert (lexer.names(";1;"), lexer.messages(";1;")) == (["END", "END"], [])


@pytest.mark.parametrize(("first_rule", "names"), [("", ["WORD"]), ("b return B;", ["B"])])
def test_main_chooses_the_first_state_only_if_no_token_is_found_without_it(flex, first_rule, names):
    main = "int main() { BEGIN(CODE); yylex(); }"
    lexer = flex(f"{first_rule}\n<CODE>[a-z]+ return WORD;", header="%x CODE", code=main)
    assert lexer.names("b") == names


@pytest.mark.parametrize(
    "body",
    [
        "return !stream.fail();",
        "bool is_wrong = stream.fail(); return !is_wrong;",
        "return invalid_digits(s) == 0;",
        "return has_room() && !bad(s);",
        "assert(invalid(start)); return true;",
        "int is_new = mark_invalid_p(s); return true;",
    ],
)
def test_a_call_whose_answer_is_used_reports_nothing(flex, body):
    helper = f"bool convert(const char *s) {{ std::istringstream stream(s); {body} }}"
    lexer = flex("[0-9]+ { if (convert(yytext)) return T_1; return ERROR; }", code=helper)
    assert (lexer.names("12"), lexer.messages("12")) == (["T_1"], [])


def test_a_new_object_has_nothing_of_the_token_before(flex):
    lexer = flex(
        """'[a-z]*' { *out = fresh(); (*out)->kind = QUOTED; return (*out)->kind; }
[a-z]+ { *out = look_up(yytext); return (*out)->kind; }"""
    )
    assert lexer.names("'a' b") == ["QUOTED"]


@pytest.mark.parametrize(
    "closing",
    [
        "match opened with _ :: [] -> token lexbuf | _ -> comment (List.tl_exn opened) lexbuf",
        "if List.length opened = 1 then token lexbuf else comment (List.tl opened) lexbuf",
        "let rest = List.tl opened in if List.is_empty rest then token lexbuf"
        " else comment rest lexbuf",
        "match List.tl opened with Some [] | None -> token lexbuf | Some l -> comment l lexbuf",
    ],
)
def test_a_list_of_openers_counts_the_depth(imported, closing):
    lexer = imported(
        "lexer.mll",
        f"""rule token = parse
          | "(*" {{ comment [lexbuf.lex_start_p] lexbuf }}
          | ['a'-'z']+ {{ NAME }}
        and comment opened = parse
          | "(*" {{ comment (lexbuf.lex_start_p :: opened) lexbuf }}
          | "*)" {{ {closing} }}
          | _ {{ comment opened lexbuf }}""",
    )
    assert lexer.runs("(*(*(*a*)b*)c*)d") == [("(*(*(*a*)b*)c*)", "comment"), ("d", "variable")]


@pytest.mark.parametrize(
    "look_up",
    [
        "Option.default (NAME s) (Table.find_option words s)",
        "Table.get words s |> Option.value ~default:(NAME s)",
        "Table.get words s |? NAME s",
    ],
)
def test_a_look_up_with_a_default_finds_every_keyword(imported, look_up):
    lexer = imported(
        "lexer.mll",
        f"""{{ let words = Table.of_list ["do", DO; "i8", INT 8] }}
        rule token = parse ' ' {{ token lexbuf }} | ['a'-'z' '8']+ as s {{ {look_up} }}""",
    )
    assert lexer.names("do i8 x") == ["DO", "INT", "NAME"]


def test_an_operator_ends_before_a_comment_that_another_rule_reads(imported):
    lexer = imported(
        "lexer.mll",
        """{ let sign lexbuf =
               let s = Lexing.lexeme lexbuf in
               let stop = ref (String.length s) in
               for i = String.length s - 2 downto 0 do
                 match s.[i], s.[i + 1] with
                 | ('/', '*') | ('/', '/') | ('*', '/') -> stop := i
                 | _ -> ()
               done;
               lexbuf.lex_curr_pos <- lexbuf.lex_start_pos + !stop;
               String.sub s ~len:!stop ~pos:0 }
        rule token = parse
          | ['a'-'z']+ { NAME }
          | ['+' '*' '/']+ { match sign lexbuf with "" -> remark lexbuf | s -> SIGN s }
        and remark = parse
          | "//" [^'\\n']* { COMMENT }
          | "/*" { ignore (comment lexbuf); COMMENT }
          | "*/" { STRAY_END }
        and comment = parse
          | "/*" { if comment lexbuf then comment lexbuf else false }
          | "*/" { true }
          | eof { false }
          | _ { comment lexbuf }""",
    )
    assert lexer.runs("a**+/*b/*c*/d*/e+//f") == [
        ("a", "variable"),
        ("**+", "operator"),
        ("/*b/*c*/d*/", "comment"),
        ("e", "variable"),
        ("+", "operator"),
        ("//f", "comment"),
    ]
    assert lexer.names("+*/*") == ["SIGN", "STRAY_END", "SIGN"]


@pytest.mark.parametrize(
    ("enter", "leave", "mode"),
    [
        ("Stack.push Prose modes", "ignore (Stack.pop modes)", "Stack.top modes"),
        ("mode := Prose", "mode := Code", "!mode"),
    ],
)
def test_a_driver_picks_the_rule_for_a_mode(imported, enter, leave, mode):
    lexer = imported(
        "lexer.mll",
        f"""{{ type mode = Code | Prose
               let mode = ref Code
               let modes = Stack.create () }}
        rule code = parse
          | ['a'-'z']+ {{ NAME }}
          | '<' {{ {enter}; blanks lexbuf; OPEN }}
          | _ as c {{ failwith ("stray " ^ String.make 1 c) }}
        and prose = parse '>' {{ {leave}; blanks lexbuf; CLOSE }} | [^'>']+ {{ WORDS }}
        and blanks = parse ' ' {{ blanks lexbuf }} | "" {{ () }}
        {{ let next lexbuf = match {mode} with Code -> code lexbuf | Prose -> prose lexbuf }}""",
    )
    assert lexer.names("a< b?c> d") == ["NAME", "OPEN", "WORDS", "CLOSE", "NAME"]
    assert lexer.messages("<?>!") == ["error: stray !"]


@pytest.mark.parametrize(
    "call", ["yypop_buffer_state()", "conf_pop_buffer_state(scanner)", "yypush_buffer_state(next)"]
)
def test_a_change_of_input_is_no_change_of_state(flex, call):
    rules = f'"(" yy_push_state(IN);\n<IN>x {{ {call}; return INSIDE; }}\nx return OUTSIDE;'
    assert flex(rules, header="%x IN").names("(xx") == ["INSIDE", "INSIDE"]


def test_a_rule_that_is_passed_as_a_continuation_follows_the_one_that_takes_it(imported):
    text = """rule token = parse "" { blanks word lexbuf }
and blanks next = parse
  | ' ' { blanks next lexbuf }
  | "/-" { comment (blanks next) lexbuf }
  | "" { next lexbuf }
and word = parse
  | ['a'-'z']+ { NAME } | ['0'-'9']+ { NUMBER } | '+' { PLUS } | '=' { EQUALS } | eof { EOF }
  | _ { failwith "stray character" }
and comment next = parse
  | "/-" { comment (comment next) lexbuf }
  | "-/" { next lexbuf }
  | _ { comment next lexbuf }
"""
    lexer, source = imported("lexer.mll", text), "a /- b /- c -/ d -/ 1"
    assert lexer.runs(source) == [
        ("a", "variable"),
        ("/- b /- c -/ d -/", "comment"),
        ("1", "number"),
    ]
    assert lexer.messages(source) == lexer.messages("a ") == []
    assert lexer.messages("a ? b") == ["error: stray character"]


def test_a_prefix_that_only_the_build_gives_is_seen_in_the_actions(flex):
    rules = """["'] { opener = kelpyytext[0]; BEGIN(TEXT); }
<TEXT>["'] { if (opener == kelpyytext[0]) { BEGIN(INITIAL); return STRING; } }
<TEXT>[^"']+ ;
[a-z]+ return NAME;"""
    lexer = flex(rules, header="%x TEXT")
    assert lexer.runs('"it\'s" a') == [('"it\'s"', "string"), ("a", "variable")]


@pytest.mark.parametrize(
    ("overrides", "messages"), [((), []), (("%const WITH_SETS = false",), ["error: no sets"])]
)
def test_an_error_for_a_feature_that_a_build_may_lack_is_a_guess(flex, overrides, messages):
    rule = 'set {\n#ifdef WITH_SETS\n return SET;\n#else\n yyerror("no sets");\n#endif\n}'
    lexer = flex(rule, *overrides)
    assert lexer.messages("set") == messages
    offers = [other.override for guess in lexer.spec.guesses for other in guess.alternatives]
    assert offers == ([] if overrides else ["%const WITH_SETS = false"])
