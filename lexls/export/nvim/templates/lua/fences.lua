--- Colours the language in the fences of a Markdown buffer, once that has any.
local filetypes = require("lexls_@@name.filetypes")
local library = require("lexls_@@name.library")

local M = {}

local FENCE = [[\V\c\(```\|~~~\)\s\*\(]] .. table.concat(filetypes.names, [[\|]]) .. [[\)\(\s\|\$\)]]
local group = vim.api.nvim_create_augroup("lexls_@@name.fences", {})

local function colour(buffer)
  if not (vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "markdown") then
    return
  end
  local highlighter = vim.treesitter.highlighter.active[buffer]
  if highlighter then
    highlighter.tree:invalidate(true) -- it may have looked for this parser in vain
  elseif vim.g.lexls_fences ~= false and vim.treesitter.language.add("markdown") then
    vim.treesitter.start(buffer)
  end
end

--- @return boolean is_found
local function look(buffer)
  local line = vim.api.nvim_buf_call(buffer, function()
    return vim.fn.search(FENCE, "cnw")
  end)
  if line > 0 then
    library.when_loaded(function()
      colour(buffer)
    end)
  end
  return line > 0
end

function M.watch(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  if not look(buffer) then
    vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave" }, {
      group = group,
      buffer = buffer,
      callback = function()
        return look(buffer) -- true ends the watch
      end,
    })
  end
end

return M
