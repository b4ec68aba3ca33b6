"""Quick fixes, the outline, references and renaming, by Neovim's own commands and keys."""

from tests.support import run_lexls

HELPERS = """
    local function text(buffer)
      return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\\n")
    end
    local function has(part, buffer) return text(buffer):find(part, 1, true) ~= nil end
    local function listed(ask)
      local found
      ask({ on_list = function(list) found = list.items end })
      eventually(true, function() return found ~= nil end)
      return found
    end
"""


def test_quick_fixes_in_a_spec_and_in_a_flex_file(nvim):
    nvim(f"""{HELPERS}
        vim.ui.select = function(items, _, choose) choose(items[1]) end
        open("kelp.lexls")
        eventually(true, is_attached)
        press('Go"😀" -> strng<Esc>gra')
        eventually(true, has, '"😀" -> string')
        eventually({{}}, errors)

        write("scan.l", "%%\\n[a-z]+ return ID;\\nif return IF;")
        open("scan.l")
        eventually(1, function() return #vim.diagnostic.get(0) end)
        press("Ggra")
        eventually("%%\\nif return IF;\\n[a-z]+ return ID;", text)
        eventually({{}}, vim.diagnostic.get, 0)
    """)


def test_the_outline_of_a_file_in_the_starters_language(nvim, project):
    run_lexls("init", "--name", "kelp", "--force", cwd=project)
    nvim(f"""{HELPERS}
        write("b.kelp", "fn dive(to) {{\\n  let depth = to\\n}}\\nfn rise() {{}}")
        open("b.kelp")
        eventually(true, is_attached)
        local items = listed(vim.lsp.buf.document_symbol)
        equal(
          {{ "[Function] dive", "[Variable] depth", "[Function] rise" }},
          vim.tbl_map(function(item) return item.text end, items)
        )
    """)


def test_references_and_a_rename_across_an_import(nvim, project):
    (project / "base.lexls").write_text("digit = [0-9] # digit\nother = x\n%%\n{digit} -> number")
    (project / "kelp.lexls").write_text('%import "base.lexls"\n%%\n"😀digit" {digit} -> type')
    nvim(f"""{HELPERS}
        open("kelp.lexls")
        eventually(true, is_attached)
        press("Gf{{l")
        local items = listed(function(options) vim.lsp.buf.references(nil, options) end)
        equal(3, #items)

        local said = ""
        vim.notify = function(message) said = said .. message end
        vim.lsp.buf.rename("other")
        eventually(true, function() return said:find("already a definition", 1, true) ~= nil end)

        vim.ui.input = function(options, answer) answer(options.default .. "s") end
        press("grn")
        eventually(true, has, '"😀digit" {{digits}} -> type')
        open("base.lexls")
        equal("digits = [0-9] # digit\\nother = x\\n%%\\n{{digits}} -> number", text())
    """)
