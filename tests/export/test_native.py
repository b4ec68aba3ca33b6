import shutil
from random import Random

import pytest

import lexls
from lexls import registry
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.export.native import native_spec
from tests import generators
from tests.export import features
from tests.highlight.environments import write
from tests.support import EXAMPLES, run_lexls

FLEX = r"""%option noyywrap
%x COMMENT
%{
int depth;
%}
%%
"while"         return WHILE;
[a-z]+          return IDENT;
[0-9]+".."      { yyless(yyleng - 2); return NUMBER; }
[ \n]           ;
"(*"            { depth = 1; BEGIN(COMMENT); }
<COMMENT>"(*"   depth++;
<COMMENT>"*)"   { if (--depth == 0) BEGIN(INITIAL); }
<COMMENT>.|\n   ;
<COMMENT><<EOF>> { yyerror("open comment"); return 0; }
.               return yytext[0];
"""


def scanned(lexer, text):
    """All but the rules' lines."""
    scan = lexer.scan(text)
    return [token._replace(rule=None) for token in scan], [d[:3] for d in scan.diagnostics]


def exported(spec):
    sources = Sources()
    return native_spec(read_spec(sources.main(str(spec)), sources), ".")


def test_a_flex_file_with_overrides_becomes_one_native_spec(tmp_path):
    importer = '%name loop\n%import "src/lexer.l"\n%words builtin = print'
    spec = write(tmp_path, {"loop.lexls": importer, "src/lexer.l": FLEX})
    text = "while print 1.. (* a (* b *) *) x (*"
    expected = scanned(lexls.load(spec), text)
    assert {"keyword", "builtin", "comment"} <= {token.role for token in expected[0]}
    run_lexls("export", "lexls", spec, "-o", spec, "--force")
    shutil.rmtree(tmp_path / "src")
    assert scanned(lexls.load(spec), text) == expected
    assert lexls.load(spec).scan(text).diagnostics[0].message == "open comment"


def test_a_role_that_an_error_implies_is_left_out(tmp_path):
    spec = write(tmp_path, {"a.l": '%%\n[a-z] return A;\n"?" yyerror("stray");\n'})
    assert '-> error "stray"' in exported(spec)
    assert scanned(lexls.compile(exported(spec)), "a?") == scanned(lexls.load(spec), "a?")


def test_an_embedded_grammar_is_named_so_that_it_is_found_from_the_output(tmp_path):
    outer = '%embed A "inner.lexls"\n%embed B "json"\n%%\na -> type, push A\n<A,B> b -> type, pop'
    write(
        tmp_path, {"src/outer.lexls": outer, "src/inner.lexls": "%%\n. -> string", "out/.keep": ""}
    )
    run_lexls("export", "lexls", "src/outer.lexls", "-o", "out/flat.lexls", cwd=tmp_path)
    flat = tmp_path / "out" / "flat.lexls"
    assert '%embed A "../src/inner.lexls"\n%embed B "json"\n' in flat.read_text()
    assert [token.role for token in lexls.load(flat).scan("axb")] == ["type", "string", "type"]


def test_every_feature_scans_identically(tmp_path):
    spec = write(tmp_path, features.FILES)
    lexer = lexls.compile(run_lexls("export", "lexls", spec).stdout)
    for text in features.TEXTS:
        assert scanned(lexer, text) == scanned(lexls.load(spec), text)


@pytest.mark.parametrize("name", registry.bundled())
def test_each_bundled_grammar_scans_its_examples_identically(name):
    lexer = lexls.compile(exported(name))
    texts = [path.read_bytes().decode() for path in (EXAMPLES / name).iterdir() if path.is_file()]
    assert texts
    for text in texts:
        assert scanned(lexer, text) == scanned(lexls.load(name), text)


def test_random_specs_scan_identically(tmp_path):
    for seed in range(40):
        random = Random(seed)
        spec = write(tmp_path, {"a.lexls": generators.full_spec(random)})
        original, copy = lexls.load(spec), lexls.compile(exported(spec))
        for text in (generators.text(random) for _ in range(10)):
            assert scanned(copy, text) == scanned(original, text), spec.read_text("utf-8")
