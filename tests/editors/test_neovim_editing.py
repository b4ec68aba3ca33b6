"""Comment marks, first lines and lexer files, in real Neovim."""

import pytest

from tests.editors.conftest import KELP

FLEX = "%%\n[0-9]+ return DIGITS;\n7 return SEVEN;\n"
COMMENTSTRING = "function() return vim.bo.commentstring end"


def test_each_language_has_its_own_comments_and_they_follow_the_spec(nvim, project):
    spec = KELP.replace("kelp", "wrack").replace('"#" .*', '"/*" ~"*/"')
    (project / "wrack.lexls").write_text(spec)
    (project / "b.wrack").write_text("let\n")
    nvim(f"""
        open("b.wrack")
        eventually("/* %s */", {COMMENTSTRING})
        press("gcc")
        equal({{ "/* let */" }}, lines())
        vim.bo.formatoptions, vim.bo.autoindent = "r", true
        press("S/* a<CR>b<CR>/<Esc>")
        equal({{ "/* a", " * b", " */" }}, lines())

        open("a.kelp")
        eventually("# %s", {COMMENTSTRING})
        press("gcc")
        equal({{ "# let depth = 42" }}, lines())
        vim.fn.writefile({{ '%comment ",,"', unpack(vim.fn.readfile("kelp.lexls")) }}, "kelp.lexls")
        eventually(",, %s", {COMMENTSTRING})
        vim.bo.formatoptions = "o"
        press("Slet<Esc>gccoa<Esc>")
        equal({{ ",, let", ",, a" }}, lines())
        os.remove("kelp.lexls")
        eventually("", {COMMENTSTRING})
        equal(vim.go.comments, vim.bo.comments)
    """)


def test_an_option_from_the_users_ftplugin_is_left_as_it_is(nvim, tmp_path):
    (ftplugin := tmp_path / "CONFIG/nvim/ftplugin/kelp.lua").parent.mkdir(parents=True)
    ftplugin.write_text('vim.bo.commentstring = "## %s"')
    nvim("""
        open("a.kelp")
        eventually(":#", function() return vim.bo.comments end)
        equal("## %s", vim.bo.commentstring)
    """)


def test_a_file_goes_by_its_first_line(nvim, project):
    (project / "kelp.lexls").write_text('%firstline "#!kelp" "#!bash"\n' + KELP)
    (project / "script").write_text("#!/usr/bin/env kelp\nlet\n")
    (project / "known").write_text("#!/bin/bash\nlet\n")
    (project / "binary").write_bytes(b"\xff\x00\xc3" + "é".encode() * 600)
    nvim("""
        local known = open("known")
        local binary = open("binary")
        open("script")
        eventually("keyword", role_of, "let")
        equal({ "kelp", "sh", "" }, { filetype(), filetype(known), filetype(binary) })
        open("new")
        press("i#!kelp<CR>let<Esc>")
        vim.cmd.write()
        eventually("keyword", role_of, "let")
    """)


@pytest.mark.parametrize(
    ("name", "text", "filetype", "commentstring"),
    [
        ("a.lpp", FLEX, "flex", "/* %s */"),
        ("a.flex", "%%\n%class A\n%%\n[0-9]+ { return A; }\n7 { return B; }\n", "jflex", "// %s"),
    ],
)
def test_a_lexer_file_that_neovim_does_not_know(nvim, project, name, text, filetype, commentstring):
    (project / name).write_text(text)
    nvim(f"""
        open("{name}")
        eventually(true, function() return role_of("%%") ~= nil end)
        equal("{filetype}", filetype())
        eventually("{commentstring}", {COMMENTSTRING})
        eventually(1, function() return #vim.diagnostic.get(0, {{ severity = "WARN" }}) end)
        vim.cmd("%s/.0-9./{{digit}}/")
        eventually("digit", function() return vim.tbl_get(errors(), 1, 1) end)
    """)


def test_an_antlr_grammar_is_checked_and_colours_its_language(nvim, project):
    lexer = "lexer grammar Sea;\nDIGITS : [0-9]+ ;\nSEVEN : '7' ;\nBLANK : [ \\n] -> skip ;\n"
    (project / "Sea.g4").write_text(lexer)
    (project / "SeaParser.g4").write_text("parser grammar P; options { tokenVocab = Sea; }")
    (project / "sea.lexls").write_text('%files *.sea\n%import "SeaParser.g4"\n')
    (project / "a.sea").write_text("42 =\n")
    nvim(
        f"""
        local source = open("a.sea")
        eventually("number", role_of, "42")
        open("Sea.g4")
        eventually("constant", role_of, "DIGITS")
        eventually("// %s", {COMMENTSTRING})
        eventually(1, function() return #vim.diagnostic.get(0, {{ severity = "WARN" }}) end)
        vim.cmd("2s/.0-9./DIGIT/")
        eventually("DIGIT", function() return vim.tbl_get(errors(), 1, 1) end)
        vim.cmd("2s/DIGIT+/'='/")
        vim.cmd.buffer(source)
        eventually("operator", role_of, "=")
    """,
        '{ filetypes = { "antlr4" } }',
    )


@pytest.mark.parametrize(
    ("name", "text", "filetype"),
    [("a.l", FLEX, "lex"), ("a.mll", "rule token = parse\n| ['0'-'9']+ { DIGITS }\n", "ocaml")],
)
@pytest.mark.parametrize("is_handed_over", [False, True])
def test_a_lexer_file_that_neovim_knows(nvim, project, name, text, filetype, is_handed_over):
    (project / name).write_text(text)
    script = f"""
        local lexer = open("{name}")
        local commentstring = vim.bo.commentstring
        vim.cmd([[2s/\\[.*\\]/{{digit}}/]])
        eventually(1, function() return #errors() end)
        open("a.kelp")
        eventually("keyword", role_of, "let")
        vim.cmd.buffer(lexer)
        eventually({str(is_handed_over).lower()}, function() return role_of("DIGITS") ~= nil end)
        equal({{ "{filetype}", commentstring }}, {{ filetype(), vim.bo.commentstring }})
        assert(not health():find("WARNING"))
    """
    nvim(script, f'{{ filetypes = {{ "{filetype}" }} }}' if is_handed_over else "")


def test_another_language_with_a_lexer_suffix_has_no_errors(nvim, project):
    (project / "a.ll").write_text("; ModuleID = 'a'\ndefine void @f() {\n  ret void\n}\n")
    (project / "b.l").write_text("%%\n{digit} ;\n")
    nvim("""
        local llvm = open("a.ll")
        eventually(true, is_attached)
        open("b.l")
        eventually(1, function() return #errors() end)
        equal({ "llvm", {} }, { filetype(llvm), vim.diagnostic.get(llvm) })
    """)


def test_a_spec_for_a_lexer_suffix_leaves_a_known_filetype_alone(nvim, project):
    (project / "kelp.lexls").write_text(KELP.replace("*.kelp", "*.kelp *.l"))
    (project / "b.l").write_text("let @\n")
    nvim("""
        local known = open("b.l")
        open("a.kelp")
        eventually("keyword", role_of, "let")
        equal({ "lex", false }, { filetype(known), is_attached(known) })
        contains(health(), 'filetypes = { "lex" }')
    """)
