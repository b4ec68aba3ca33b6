"""Drives the plugin in real Neovim, against the real server."""

import json

import pytest

from lexls.dialects.readers import BY_SUFFIX
from lexls.roles import ROLES
from tests.editors.conftest import KELP, PLUGIN


def test_colours_errors_and_a_live_spec(nvim):
    nvim("""
        local source = open("a.kelp")
        eventually("keyword", role_of, "let")
        equal("kelp", filetype())
        equal(foreground("@number"), colour_of("42"))

        press('olet s = "😀" @ 7<Esc>')
        eventually({ { "@", "unexpected character '@'" } }, errors)
        eventually("number", role_of, "7")
        press("F@x")
        eventually({}, errors)

        open("kelp.lexls")
        eventually("macro", role_of, "%files")
        equal({ "lexls", "# %s" }, { filetype(), vim.bo.commentstring })
        vim.cmd("%s/-> keyword/-> type/")
        vim.cmd.buffer(source)
        eventually("type", role_of, "let")
    """)


def test_a_spec_broken_on_disk_shows_its_error_and_the_colours_stay(nvim):
    nvim("""
        open("a.kelp")
        eventually("keyword", role_of, "let")
        local good = table.concat(vim.fn.readfile("kelp.lexls"), "\\n")
        write("kelp.lexls", good .. "\\n{nothing} -> type")
        eventually(1, function() return #vim.diagnostic.get(nil, { severity = "ERROR" }) end)
        equal(vim.fn.bufnr("kelp.lexls"), vim.diagnostic.get()[1].bufnr)
        press("A 99<Esc>")
        eventually("number", role_of, "99")
        write("kelp.lexls", (good:gsub("-> number", "-> label")))
        eventually("label", role_of, "99")
        eventually({}, vim.diagnostic.get)
    """)


@pytest.mark.parametrize("workspace", [True, False])
def test_a_spec_that_comes_and_goes(nvim, project, workspace):
    if not workspace:
        (project / ".git").rmdir()
    (project / "b.wrack").write_text("let\n")
    nvim("""
        local wrack = open("b.wrack")
        open("a.kelp")
        eventually(true, is_attached)
        vim.cmd.buffer(wrack)
        equal({ "", false }, { filetype(), is_attached() })
        write("wrack.lexls", "%files *.wrack\\n%%\\n[a-z]+ -> label\\n\\\\n -> skip")
        eventually("label", role_of, "let")
        equal("wrack", filetype())
        os.remove("wrack.lexls")
        eventually(false, is_attached)
        equal({ "" }, { filetype(), role_of("let") })
    """)


def test_typing_in_an_imported_flex_file_recolours(nvim, project):
    (project / "scan.l").write_text("%%\n[0-9]+ return DIGITS;\n[a-z= \\n] ;\n")
    spec = '%files *.kelp\n%import "scan.l"\n%role token DIGITS = label\n'
    (project / "kelp.lexls").write_text(spec)
    nvim("""
        local source = open("a.kelp")
        eventually("label", role_of, "42")
        open("scan.l")
        eventually(true, is_attached)
        equal("lex", filetype())
        vim.cmd([[2s/0-9/0-9=/]])
        vim.cmd.buffer(source)
        eventually("label", role_of, "=")
    """)


def test_typing_in_an_import_with_any_lexer_extension_recolours(nvim, project):
    rules = {"flex": "%%\n1 return ONE;\n", "ocamllex": "rule token = parse\n'1' { ONE }\n"}
    rules["jflex"] = "%%\n%%\n1 { return ONE; }\n"
    rules["lalrpop"] = 'grammar;\nmatch { "1" => ONE }\n'
    rules["antlr"] = "lexer grammar scan;\nONE : '1' ;\n"
    suffixes = {**BY_SUFFIX, ".LL": "flex"}
    for number, (suffix, dialect) in enumerate(suffixes.items()):
        (project / f"scan{number}{suffix}").write_text(rules[dialect])
        spec = f'%files *.k{number}\n%import "scan{number}{suffix}"\n%role token ONE = label\n'
        (project / f"k{number}.lexls").write_text(spec)
        (project / f"a.k{number}").write_text("12\n")
    nvim(f"""
        for index, suffix in ipairs(vim.json.decode('{json.dumps(list(suffixes))}')) do
          local source = open("a.k" .. index - 1)
          eventually("label", role_of, "1")
          open("scan" .. index - 1 .. suffix)
          eventually(true, is_attached)
          vim.cmd("%s/1/2/")
          vim.cmd.buffer(source)
          eventually("label", role_of, "2")
        end
    """)


def test_only_an_imported_rust_file_is_followed_and_it_stays_rust(nvim, project):
    lexer = '#[derive(Logos)]\nenum Token { #[token("1")] One }\n'
    for name in ("token[0].rs", "other.rs"):
        (project / name).write_text(lexer)
    spec = '%files *.k0\n%import "token[0].rs"\n%role token One = label\n'
    (project / "k.lexls").write_text(spec)
    (project / "a.k0").write_text("12\n")
    nvim("""
        local other = open("other.rs")
        local source = open("a.k0")
        eventually("label", role_of, "1")
        open("token[0].rs")
        eventually(true, is_attached)
        vim.cmd("%s/1/2/")
        assert(vim.bo.filetype == "rust" and not vim.b.lexls_coloured)
        vim.cmd.buffer(source)
        eventually("label", role_of, "2")
        vim.cmd.buffer(other)
        assert(vim.bo.filetype == "rust" and not is_attached())
    """)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["unix", "dos"])
def test_a_carriage_return_inside_a_line_does_not_end_it(nvim, project, line_end):
    lines = ["let a\rb @ 1", "x\r", "y ? 2", ""]
    (project / "a.kelp").write_bytes(line_end.join(lines).encode())
    nvim("""
        local function marked()
          return vim.tbl_map(function(found) return found[1] end, errors())
        end
        open("a.kelp")
        eventually({ "@", "?" }, marked)
        eventually("number", role_of, "2")
        press("f@x")
        eventually({ "?" }, marked)
        press("jA 3<C-v><CR>!<Esc>")
        eventually({ "!", "?" }, marked)
        eventually("number", role_of, "3")
        press("xj0f?x")
        eventually({}, marked)
    """)


@pytest.mark.parametrize(
    ("options", "taken"),
    [("", False), ('{ filetypes = { "python" } }', True), ('{ specs = { "kelp.lexls" } }', True)],
)
def test_a_known_filetype_is_left_alone_unless_told(nvim, project, options, taken):
    (project / "kelp.lexls").write_text(KELP.replace("*.kelp", "*.kelp *.py"))
    (project / "b.py").write_text("let\n")
    report = "b.py: kelp, from" if taken else 'filetypes = { "python" }'
    script = f"""
        local known = open("b.py")
        open("a.kelp")
        eventually("keyword", role_of, "let")
        equal({{ "python", {str(taken).lower()} }}, {{ filetype(known), is_attached(known) }})
        contains(health(), [[{report}]])
    """
    nvim(script, options)


def test_no_server_starts_for_a_known_filetype(nvim):
    nvim("""
        open("b.py")
        local settled = false
        vim.schedule(function() settled = true end)
        eventually(true, function() return settled end)
        equal({}, vim.lsp.get_clients({ _uninitialized = true }))
    """)


def test_a_file_that_neovim_takes_for_conf_survives_reloading(nvim, project):
    (project / "a.kelp").write_text("# a comment\nlet\n")
    nvim("""
        open("a.kelp")
        equal("conf", filetype())
        eventually("comment", role_of, "# a")
        vim.cmd("edit!")
        eventually("kelp", filetype)
        eventually("keyword", role_of, "let")
    """)


def test_filetypes_of_new_files_of_the_user_and_of_a_name_that_is_taken(nvim, project):
    (project / "c.lexls").write_text(KELP.replace("kelp", "C", 1).replace(".kelp", ".tiny"))
    (project / "odd.lexls").write_text(KELP.replace("kelp", "c++", 1).replace(".kelp", ".odd"))
    nvim("""
        open("new.tiny")
        eventually("lexls_c", filetype)
        open("new.odd")
        eventually("c__", filetype)
        vim.cmd("enew")
        press("ilet<Esc>")
        vim.cmd("write saved.kelp")
        eventually("keyword", role_of, "let")
        vim.filetype.add({ extension = { kelp = "kelp" } })
        open("a.kelp")
        eventually("number", role_of, "42")
    """)


def test_every_role_has_its_own_colour_group_in_any_colour_scheme(nvim, project):
    roles = [role for role, style in ROLES.items() if style.lsp_type]
    rules = "".join(f'"<{role}>" -> {role}\n' for role in roles)
    (project / "kelp.lexls").write_text(f"%files *.kelp\n%%\n[ \\n] -> skip\n{rules}")
    (project / "a.kelp").write_text(" ".join(f"<{role}>" for role in roles) + "\n")
    nvim(f"""
        vim.api.nvim_set_hl(0, "@lexls.label", {{ fg = 0x123456 }})
        open("a.kelp")
        eventually(0x123456, colour_of, "<label>")
        for _, scheme in ipairs({{ "default", "habamax" }}) do
          vim.cmd.colorscheme(scheme)
          for _, role in ipairs(vim.json.decode('{json.dumps(roles)}')) do
            equal(role, role_of("<" .. role .. ">"))
          end
          equal(foreground("Comment"), colour_of("<comment>"))
          assert(look_of("<error>").fg and look_of("<string.escape>").fg)
        end
    """)


def test_keys_and_markup_stand_out_from_plain_text_in_the_default_colours(nvim, project):
    roles = ["property", "tag", "attribute", *(r for r in ROLES if r.startswith("markup."))]
    rules = "".join(f'"<{role}>" -> {role}\n' for role in roles)
    (project / "kelp.lexls").write_text(f"%files *.kelp\n%%\n[ \\n] -> skip\n{rules}")
    (project / "a.kelp").write_text(" ".join(f"<{role}>" for role in roles) + "\n")
    nvim(f"""
        open("a.kelp")
        eventually("property", role_of, "<property>")
        for _, background in ipairs({{ "dark", "light" }}) do
          vim.o.background = background
          equal({{}}, vim.tbl_filter(function(role)
            return next(look_of("<" .. role .. ">")) == nil
          end, vim.json.decode('{json.dumps(roles)}')))
          assert(look_of("<property>").fg)
          equal({{ bold = true }}, look_of("<markup.bold>"))
          equal({{ italic = true }}, look_of("<markup.italic>"))
        end
    """)


def test_hover_folds_and_restart(nvim, project):
    (project / "a.kelp").write_text("let {\n1\n2\n}\n")
    script = """
        open("a.kelp")
        eventually("keyword", role_of, "let")
        vim.wo[0][0].foldmethod = "expr"
        vim.wo[0][0].foldexpr = "v:lua.vim.lsp.foldexpr()"
        eventually(1, vim.fn.foldlevel, 2)
        vim.cmd("set nofoldenable")
        local client = vim.lsp.get_clients({ bufnr = 0 })[1]
        local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
        local reply = client:request_sync("textDocument/hover", at, 60000)
        contains(reply.result.contents.value, "keyword")

        vim.cmd("LexlsRestart")
        eventually(nil, vim.lsp.get_client_by_id, client.id)
        eventually(true, is_attached)
        eventually("keyword", role_of, "let")
    """
    nvim(script, "{ hover = true }")


def test_setup_after_the_file_is_open(nvim):
    script = """
        open("a.kelp")
        contains(health(), "setup() has not run")
        open("a.kelp")
        require("lexls").setup()
        eventually("keyword", role_of, "let")
        local report = health()
        contains(report, "kelp (*.kelp): workspace")
        contains(report, "OK lexls, version")
        assert(not report:find("ERROR") and not report:find("WARNING"), report)
    """
    nvim(script, options=None)


def test_a_missing_program_is_reported_once(nvim):
    script = """
        local notes = {}
        vim.notify = function(message) table.insert(notes, message) end
        open("a.kelp")
        open("b.kelp")
        eventually(1, vim.tbl_count, notes)
        contains(notes[1], "cannot find `no-such-lexls`. Install")
        contains(health(), "ERROR cannot find `no-such-lexls`")
    """
    nvim(script, '{ cmd = { "no-such-lexls", "serve" } }')


def test_bad_options_are_named(nvim):
    script = """
        for options, message in pairs({
          [{ spec = {} }] = "`spec` is not an option; the options are cmd, filetypes,",
          [{ specs = "c" }] = "`specs` must be a list of strings",
          [{ cmd = {} }] = "`cmd` must name a program",
          [{ hover = 1 }] = "`hover` must be true or false",
        }) do
          contains(select(2, pcall(require("lexls").setup, options)), message)
        end
    """
    nvim(script, options=None)


def test_the_help_page_opens_and_its_tags_are_current(nvim, tmp_path):
    nvim("""
        vim.cmd("help lexls.setup()")
        contains(vim.api.nvim_get_current_line(), "*lexls.setup()*")
        vim.cmd.helptags(vim.fn.expand("%:p:h"))
    """)
    assert (tmp_path / "plugin/doc/tags").read_text() == (PLUGIN / "doc/tags").read_text()
