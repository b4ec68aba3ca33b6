--- For `:checkhealth`.
local diagnostics = require("lexls_@@name.diagnostics")
local filetypes = require("lexls_@@name.filetypes")
local language = require("lexls_@@name.language")
local library = require("lexls_@@name.library")

local M = {}

local BUILD_MS = 120000

local function check_library()
  library.when_loaded(function() end)
  vim.wait(BUILD_MS, function()
    return not select(3, library.status())
  end)
  local path, failure = library.status()
  local compiler = library.compiler()
  if compiler then
    vim.health.ok("The C compiler is " .. table.concat(compiler, " "))
  elseif path then
    vim.health.warn("There is no C compiler", "The next update of this plugin will need one.")
  end
  if path then
    vim.health.ok("The parser is " .. path)
  else
    vim.health.error("The parser is not built, because " .. (failure or "the compiler still runs"))
  end
end

function M.check()
  vim.health.start("@@name.nvim")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("It needs Neovim 0.11 or later")
  end
  check_library()
  if diagnostics.is_possible then
    vim.health.ok("Lexical errors are shown")
  else
    vim.health.warn("Lexical errors are not shown", "They need a Neovim that was built with LuaJIT.")
  end
  if #language.path_regexes + #language.first_line_regexes == 0 then
    vim.health.warn("No file gets the filetype by itself", "Run :set filetype=" .. filetypes.own)
  else
    vim.health.info("The filetype is " .. filetypes.own)
  end
end

return M
