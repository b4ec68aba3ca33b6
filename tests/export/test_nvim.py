"""The exported plugin in real Neovim, with neither lexls nor Python on PATH."""

import json
import re
import shutil
import subprocess

import pytest

from lexls import firstlines, globs
from lexls.compiler.pipeline import compile_spec
from lexls.export.nvim import nvim_plugin
from tests.export.treesitter.awkward import FILES, FIRST_LINES, HEADER, MARK, MESSAGE
from tests.export.treesitter.parsers import write
from tests.machine.random_specs import read_files
from tests.support import ROOT, require_tool, run_lexls

KELP = r"""%name kelp
%aliases kl-p lua
%files *.kelp
%firstline "#!kelp"
%%
[ \n]+          -> skip
"let"           -> keyword
[a-z]+          -> variable
[0-9]+          -> number
"="             -> operator
"#" .*          -> comment
\" [^"\n]* \"   -> string
\" [^"\n]*      -> string, error "this string never ends"
"?" \n? "?"     -> operator, warning "{text} is old"
"""
HELPERS = """
function capture_of(text)
  vim.cmd("redraw!")
  for row, line in ipairs(lines()) do
    local column = line:find(text, 1, true)
    if column then
      local captures = vim.inspect_pos(0, row - 1, column - 1).treesitter
      return #captures > 0 and captures[#captures].hl_group or nil
    end
  end
end
function checkup()
  vim.cmd("silent checkhealth lexls_kelp")
  return table.concat(lines(), "\\n")
end
notices = {}
vim.notify = function(message) table.insert(notices, message) end
"""


def export(folder, text):
    spec = read_files({"own.lexls": text})
    return write(folder, nvim_plugin(spec, compile_spec(spec), {}).files)


class Neovim:
    """Its PATH has only a compiler that does not optimise, and counts its runs."""

    def __init__(self, home):
        self.home, self.tools = home, home / "tools"
        self.packages = home / "data/nvim/site/pack/my plugins/start"
        self.tools.mkdir()
        for tool in ("as", "ld"):
            (self.tools / tool).symlink_to(require_tool(tool))
        self.set_compiler(f'echo >> "{home}/builds"; exec {require_tool("gcc")} "$@" -O0')

    def set_compiler(self, script):
        (self.tools / "cc").write_text(f"#!/bin/sh\n{script}\n")
        (self.tools / "cc").chmod(0o755)

    @property
    def builds(self):
        return len((self.home / "builds").read_text())

    def run(self, script, **env):
        driver = json.dumps(str(ROOT / "tests/editors/driver.lua"))
        (self.home / "test.lua").write_text(f"dofile({driver})\n{HELPERS}\n{script}", "utf-8")
        (self.home / "init.lua").touch()
        homes = {
            f"XDG_{n}_HOME": self.home / n.lower() for n in ("CONFIG", "DATA", "STATE", "CACHE")
        }
        options = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", "test.lua"]
        result = subprocess.run(
            [require_tool("nvim"), *options],
            cwd=self.home,
            env={**homes, "PATH": self.tools, "HOME": self.home, "LANG": "C.UTF-8", **env},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert result.returncode == 0, result.stderr
        assert not re.search(r"Error (executing|detected)|stack traceback", result.stderr)


@pytest.fixture
def fresh(tmp_path):
    nvim = Neovim(tmp_path)
    nvim.plugin = export(nvim.packages / "kelp.nvim", KELP)
    (tmp_path / "a.kelp").write_text("let depth = 42\n")
    return nvim


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    nvim = Neovim(tmp_path_factory.mktemp("home"))
    (nvim.home / "kelp.lexls").write_text(KELP)
    result = run_lexls(
        "export", "nvim", "kelp.lexls", "-o", nvim.packages / "kelp.nvim", cwd=nvim.home
    )
    assert (result.returncode, result.stderr) == (0, "")
    (nvim.home / "a.kelp").write_text("let depth = 42\n")
    nvim.run('open("a.kelp") eventually("@keyword.lexls_kelp", capture_of, "let")')
    return nvim


def test_colours_and_an_error_after_an_emoji_that_is_then_cleared(built):
    built.run("""
        equal(0, vim.fn.executable("lexls") + vim.fn.executable("python3"))
        open("a.kelp")
        equal({ "kelp", "@number.lexls_kelp" }, { filetype(), capture_of("42") })
        press('olet s = "😀" @ 7<Esc>')
        eventually({ { "@", "unexpected character '@'" } }, errors)
        equal({ "@number.lexls_kelp", "@error.lexls_kelp" }, { capture_of("7"), capture_of("@") })
        equal(foreground("DiagnosticError"), foreground("@error.lexls_kelp"))
        press('F@r"')
        eventually({ { '" 7', "this string never ends" } }, errors)
        equal("@string.lexls_kelp", capture_of("7"))
        press("x")
        eventually({}, errors)
        equal({}, notices)
    """)
    assert built.builds == 1


def test_diagnostics_follow_the_buffer_through_its_life(built):
    built.run(r"""
        vim.fn.writefile({ "a ?", "? b\rc\n@" }, "b.kelp") -- with a CR and a NUL in a line
        local buffer = open("b.kelp")
        local warning = vim.diagnostic.get(0, { severity = "WARN" })[1]
        equal({ 0, 2, 1, 1 }, { warning.lnum, warning.col, warning.end_lnum, warning.end_col })
        equal([[?\n? is old]], warning.message)
        equal("\0@", errors()[1][1])

        write("b.kelp", ("@ "):rep(500))
        vim.cmd("edit!")
        eventually(200, function() return #errors() end)
        press("ccé<Esc>")
        eventually(1, function() return #errors() end)

        vim.bo.filetype = "text"
        equal({ {}, "" }, { errors(), vim.bo.commentstring })
        equal(nil, capture_of("é"))
        vim.bo.filetype = "kelp"
        equal(1, #errors())
        press("x")
        vim.cmd("bwipeout!")
        vim.wait(300)
        equal({}, vim.diagnostic.get())
    """)


def test_comments_first_lines_and_health(built):
    built.run(r"""
        write("script", "#!/usr/bin/env kelp\nlet a")
        open("script")
        press("jgcc")
        equal({ "kelp", "# let a" }, { filetype(), lines()[2] })
        equal("@comment.lexls_kelp", capture_of("let"))
        equal("spell", vim.treesitter.get_captures_at_pos(0, 1, 3)[1].capture)
        local report = checkup()
        contains(report, "OK The parser is")
        equal(nil, report:match("ERROR") or report:match("WARN"))
    """)


def test_neovim_s_own_tree_sitter_reparses_as_it_parses(built):
    built.run(r"""
        local function tokens(parser)
          local query = vim.treesitter.query.get("lexls_kelp", "highlights")
          local root = parser:parse(true)[1]:root()
          return vim.iter(query:iter_captures(root, parser:source())):map(function(_, node)
            return { node:type(), node:range() }
          end):totable()
        end
        local fragments = { "let", " ", '"', "#", "\n", "?", "12", "\n\n" }
        math.randomseed(1)
        write("c.kelp", ('let a = "b" ?\n? # c\n'):rep(100))
        open("c.kelp")
        for _ = 1, 100 do
          local first = math.random(#lines() - 1)
          local last = first + math.random(0, 1)
          local column = math.random(0, #lines()[first])
          local new = vim.split(fragments[math.random(#fragments)], "\n")
          local stop = last > first and 0 or column
          vim.api.nvim_buf_set_text(0, first - 1, column, last - 1, stop, new)
          local text = table.concat(lines(), "\n") .. "\n"
          local fresh = vim.treesitter.get_string_parser(text, "lexls_kelp")
          equal(tokens(fresh), tokens(vim.treesitter.get_parser()))
        end
    """)


def test_a_fence_of_markdown_builds_the_parser_and_other_text_does_not(fresh):
    fresh.run(r"""
        write("a.md", "# let\n\n```lua\nlocal a\n```\n")
        open("a.md")
        equal({ nil, nil, false }, { require("lexls_kelp.library").status() })
        press("Go```kl-p<CR>let b = 42<CR>```<Esc>")
        eventually("@number.lexls_kelp", function()
          vim.treesitter.get_parser():parse(true)
          return capture_of("42")
        end)
        equal("@keyword.lua", capture_of("local"))
    """)
    fresh.run(r"""
        vim.g.lexls_fences = false
        write("b.md", "> ```kelp\n> # a\n> 42\n> ```\n")
        open("b.md")
        equal(nil, capture_of("42"))
        vim.treesitter.start()
        vim.treesitter.get_parser():parse(true)
        equal("@number.lexls_kelp", capture_of("42"))
    """)


def test_it_builds_again_when_its_sources_change_and_never_writes_in_its_folder(fresh):
    def contents():
        return {path: path.stat().st_mtime_ns for path in fresh.plugin.rglob("*")}

    script = 'open("a.kelp") eventually("@{}.lexls_kelp", capture_of, "let")'
    before = contents()
    for path in before:
        path.chmod(0o555)
    fresh.run(script.format("keyword"))
    assert contents() == before
    for path in before:
        path.chmod(0o755)
    export(fresh.plugin, KELP.replace('"let"   ', '"lot"   '))
    fresh.run(script.format("variable"))
    [library] = (fresh.home / "cache/nvim/lexls_kelp").iterdir()
    assert fresh.builds == 2

    library.write_text("damaged")
    fresh.run(script.format("variable"))
    assert fresh.builds == 3


@pytest.mark.parametrize(
    ("trouble", "said", "detail"),
    [
        ("no compiler", "there is no C compiler", "set $CC"),
        ("a failing compiler", "failed", "stdint.h: no such file"),
        ("no cache", "annot create directory", "lexls_kelp"),
    ],
)
def test_it_says_why_it_cannot_build(trouble, said, detail, fresh):
    if trouble == "no compiler":
        (fresh.tools / "cc").unlink()
    elif trouble == "no cache":
        write(fresh.home, {"cache/nvim/lexls_kelp": "a file"})
    else:
        fresh.set_compiler("echo 'stdint.h: no such file' >&2; exit 1")
    fresh.run(f"""
        open("a.kelp")
        eventually(1, function() return #notices end)
        contains(notices[1], "{said}")
        contains(notices[1], ":checkhealth lexls_kelp")
        equal({{ "kelp", "# %s" }}, {{ filetype(), vim.bo.commentstring }})
        local report = checkup()
        contains(report, "ERROR The parser is not built")
        contains(report, "{detail}")
        equal(1, #notices)
    """)


def test_a_late_load_a_chosen_compiler_and_a_name_that_neovim_has(tmp_path):
    nvim = Neovim(tmp_path)
    export(nvim.packages.with_name("opt") / "lua.nvim", KELP.replace("%name kelp", "%name lua"))
    shutil.move(nvim.tools / "cc", nvim.tools / "other")
    script = """
        write("a.kelp", "let") write("b.lua", "local b")
        open("a.kelp")
        vim.cmd.packadd("lua.nvim")
        equal("lexls_lua", filetype())
        eventually("@keyword.lexls_lua", capture_of, "let")
        open("b.lua")
        equal("@keyword.lua", capture_of("local"))
    """
    nvim.run(script, CC="other -g0")


def test_a_spec_s_text_stays_text_and_two_plugins_live_together(fresh):
    export(fresh.packages / "odd.nvim", HEADER)
    spec = read_files({"own.lexls": HEADER})
    claimed = {
        "files": {path: globs.matches_any(path, spec.files) for path in FILES},
        "lines": {
            line: firstlines.claims(compile_spec(spec).first_lines, line) for line in FIRST_LINES
        },
    }
    (fresh.home / "cases.json").write_text(
        json.dumps({**claimed, "mark": MARK, "message": MESSAGE})
    )
    fresh.run("""
        local cases = vim.json.decode(vim.fn.readfile("cases.json")[1])
        local own = "x3dpp_u03bb"
        for path, is_claimed in pairs(cases.files) do
          equal({ path, is_claimed }, { path, vim.filetype.match({ filename = path }) == own })
        end
        for line, is_claimed in pairs(cases.lines) do
          write("script", line)
          vim.cmd("edit! script")
          equal({ line, is_claimed }, { line, filetype() == own })
          vim.cmd("bwipeout!")
        end
        write("a.odd", "a !")
        open("a.odd")
        eventually({ { "!", cases.message } }, errors)
        equal(cases.mark .. " %s", vim.bo.commentstring)
        equal("@keyword.lexls_" .. own, capture_of("a"))
        open("a.kelp")
        press("A@<Esc>")
        eventually({ { "@", "unexpected character '@'" } }, errors)
    """)
