--- What a user does and sees, as globals for the scripts of the Neovim tests.
local PATIENCE_MS = 60000

--- Wait until `read()` gives `expected`.
function eventually(expected, read, ...)
  local arguments, found = { ... }, nil
  vim.wait(PATIENCE_MS, function()
    found = read(unpack(arguments))
    return vim.deep_equal(found, expected)
  end, 20)
  equal(expected, found)
end

function equal(expected, found)
  if not vim.deep_equal(found, expected) then
    error(("expected %s, found %s"):format(vim.inspect(expected), vim.inspect(found)), 2)
  end
end

function open(path)
  vim.cmd.edit(vim.fn.fnameescape(path))
  return vim.api.nvim_get_current_buf()
end

function write(path, text)
  vim.fn.writefile(vim.split(text, "\n"), path)
end

function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "xt", false)
  vim.api.nvim_exec_autocmds("TextChanged", {})
end

--- The semantic highlights on the first `text` in the current buffer, weakest first.
local function groups_on(text)
  vim.cmd("redraw!") -- tokens become highlights only when they are drawn
  for row, line in ipairs(lines()) do
    local column = line:find(text, 1, true)
    if column then
      local marks = vim.inspect_pos(0, row - 1, column - 1).semantic_tokens
      table.sort(marks, function(a, b)
        return a.opts.priority < b.opts.priority
      end)
      return vim.tbl_map(function(mark)
        return mark.opts.hl_group
      end, marks)
    end
  end
  error("there is no " .. text)
end

function role_of(text)
  for group in vim.iter(groups_on(text)):rev() do
    local link = vim.api.nvim_get_hl(0, { name = group }).link or ""
    local role = group:match("^@lexls%.(.*)") or link:match("^@lexls%.(.*)")
    if role then
      return role
    end
  end
end

--- How `text` differs from plain text, with all its highlights combined.
function look_of(text)
  local look = {}
  for _, group in ipairs(groups_on(text)) do
    look = vim.tbl_extend("force", look, vim.api.nvim_get_hl(0, { name = group, link = false }))
  end
  look.fg = look.fg ~= foreground("Normal") and look.fg or nil
  return { fg = look.fg, bold = look.bold, italic = look.italic, underline = look.underline }
end

function foreground(group)
  return vim.api.nvim_get_hl(0, { name = group, link = false }).fg
end

function colour_of(text)
  return look_of(text).fg or foreground("Normal")
end

--- Each error in a buffer, as the text that it marks and its message.
function errors(buffer)
  return vim.tbl_map(function(d)
    local marked = vim.api.nvim_buf_get_text(d.bufnr, d.lnum, d.col, d.end_lnum, d.end_col, {})
    return { table.concat(marked, "\n"), d.message }
  end, vim.diagnostic.get(buffer or 0, { severity = "ERROR" }))
end

function filetype(buffer)
  return vim.bo[buffer or 0].filetype
end

function is_attached(buffer)
  return #vim.lsp.get_clients({ name = "lexls", bufnr = buffer or 0 }) > 0
end

function health()
  vim.cmd("silent checkhealth lexls")
  return table.concat(lines(), "\n")
end

function contains(text, part)
  assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text))
end

function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end
