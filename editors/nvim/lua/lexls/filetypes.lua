--- Which buffers a grammar may take, and the filetype that it gives them.
local options = require("lexls.options")
local tables = require("lexls.tables")

local M = {}

--- @class lexls.Language The server's answer to `lexls/language`
--- @field name string
--- @field files string[]
--- @field spec string
--- @field origin string
--- @field conventions? { comments: lexls.Comments } Once the grammar has been compiled

local function ships_with_neovim(filetype)
  return vim.iter({ "syntax", "ftplugin", "indent" }):any(function(folder)
    local stem = vim.fs.joinpath(vim.env.VIMRUNTIME, folder, filetype)
    return (vim.uv.fs_stat(stem .. ".vim") or vim.uv.fs_stat(stem .. ".lua")) ~= nil
  end)
end

--- A language may not borrow the plugins of a built-in filetype that happens to share its name.
local function filetype_for(language)
  local name = language.name:lower():gsub("[^%w_-]", "_")
  return ships_with_neovim(name) and "lexls_" .. name or name
end

--- Whether the buffer has no filetype, or only ours, or only `conf` because it has a `#` line.
local function is_unknown(buffer)
  local filetype = vim.bo[buffer].filetype
  return filetype == ""
    or filetype == vim.b[buffer].lexls_filetype
    or filetype == "conf" and vim.filetype.match({ buf = buffer }) == nil
end

local function is_offered(buffer)
  return is_unknown(buffer) or vim.list_contains(options.current.filetypes, vim.bo[buffer].filetype)
end

--- Whether the buffer has the suffix of a lexer file, and no spec of the user's claims it.
--- @param language? lexls.Language
function M.is_lexer(buffer, language)
  local suffix = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e")
  return vim.list_contains(tables.lexer_suffixes, suffix:lower())
    and (not language or language.origin == "bundled")
end

--- Whether it is worth starting a server to ask about the buffer.
function M.might_take(buffer)
  return is_offered(buffer)
    or M.is_lexer(buffer)
    or #options.current.specs > 0
    or vim.iter(options.current.cmd):any(function(word)
      return vim.startswith(word, "--spec")
    end)
    or not ships_with_neovim(vim.bo[buffer].filetype)
end

--- @param language lexls.Language
function M.may_take(buffer, language)
  return is_offered(buffer)
    or language.origin == "settings"
    or language.origin == "command line"
    or vim.bo[buffer].filetype == filetype_for(language)
end

--- @param language lexls.Language
function M.assign(buffer, language)
  local filetype = filetype_for(language)
  if is_unknown(buffer) and vim.bo[buffer].filetype ~= filetype then
    vim.b[buffer].lexls_filetype = filetype
    vim.bo[buffer].filetype = filetype
  end
end

function M.withdraw(buffer)
  local assigned = vim.b[buffer].lexls_filetype
  vim.b[buffer].lexls_filetype = nil
  if vim.bo[buffer].filetype == assigned then
    vim.bo[buffer].filetype = ""
  end
end

return M
