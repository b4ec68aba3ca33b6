--- Gives each buffer of the language its colours, errors and options.
local diagnostics = require("lexls_@@name.diagnostics")
local fences = require("lexls_@@name.fences")
local filetypes = require("lexls_@@name.filetypes")
local language = require("lexls_@@name.language")
local library = require("lexls_@@name.library")

local M = {}

local function is_ours(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == filetypes.own
end

--- A user's own ftplugin has run by now, and what it has set stays.
local function set_options(buffer)
  for _, option in ipairs({ "commentstring", "comments" }) do
    if vim.bo[buffer][option] == vim.go[option] then
      vim.bo[buffer][option] = language[option]
    end
  end
  local undo = "setlocal commentstring< comments<"
  local earlier = vim.b[buffer].undo_ftplugin
  vim.b[buffer].undo_ftplugin = earlier and undo .. " | " .. earlier or undo
end

local function attach(buffer)
  set_options(buffer)
  library.when_loaded(function()
    if is_ours(buffer) then
      vim.treesitter.start(buffer, library.parser)
      diagnostics.attach(buffer)
    end
  end)
end

local function detach(buffer)
  diagnostics.detach(buffer)
  local highlighter = vim.treesitter.highlighter.active[buffer]
  if highlighter and highlighter.tree:lang() == library.parser then
    vim.treesitter.stop(buffer)
  end
end

local function on_filetype(buffer)
  if is_ours(buffer) then
    return attach(buffer)
  end
  if library.is_loaded() then
    detach(buffer)
  end
  if vim.bo[buffer].filetype == "markdown" then
    fences.watch(buffer)
  end
end

function M.start()
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.notify("@@name.nvim needs Neovim 0.11 or later", vim.log.levels.ERROR)
  end
  filetypes.add()
  library.load_if_built() -- so that any other language can embed this one
  vim.api.nvim_set_hl(0, "@error." .. library.parser, { link = "DiagnosticError", default = true })
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("lexls_@@name", {}),
    callback = function(event)
      on_filetype(event.buf)
    end,
  })
  -- A plugin manager may load this after files have been opened.
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    if vim.bo[buffer].filetype == "" and vim.filetype.match({ buf = buffer }) == filetypes.own then
      vim.bo[buffer].filetype = filetypes.own
    else
      on_filetype(buffer)
    end
  end
end

return M
