--- Colours and lexical errors from a lexer spec. See `:help lexls`.
local M = {}

--- @param options? lexls.Options
function M.setup(options)
  if vim.fn.has("nvim-0.11") == 0 then
    vim.notify("lexls needs Neovim 0.11 or later", vim.log.levels.ERROR)
    return
  end
  require("lexls.options").set(options or {})
  local buffers = require("lexls.buffers")

  local events = { "BufReadPost", "BufNewFile", "BufFilePost", "BufWritePost", "FileType" }
  local group = vim.api.nvim_create_augroup("lexls", { clear = true })
  vim.api.nvim_create_autocmd(events, {
    group = group,
    desc = "Ask lexls whether a grammar takes this buffer",
    callback = function(event)
      buffers.review(event.buf)
    end,
  })
  vim.api.nvim_create_autocmd("LspTokenUpdate", {
    group = group,
    desc = "Give a token with several modifiers its role's group",
    callback = require("lexls.highlights").refine,
  })
  vim.api.nvim_create_user_command("LexlsRestart", buffers.restart, { desc = "Restart lexls" })
  buffers.restart()
end

return M
