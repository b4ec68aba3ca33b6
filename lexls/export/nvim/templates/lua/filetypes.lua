--- The language's filetype, and which files have it.
local language = require("lexls_@@name.language")

local M = {}

local function ships_with_neovim(filetype)
  for _, folder in ipairs({ "syntax", "ftplugin", "indent" }) do
    local stem = ("%s/%s/%s"):format(vim.env.VIMRUNTIME, folder, filetype)
    if vim.fn.filereadable(stem .. ".vim") + vim.fn.filereadable(stem .. ".lua") > 0 then
      return true
    end
  end
  return false
end

--- A language may not borrow the plugins of a built-in filetype that happens to share its name.
M.own = ships_with_neovim(language.name) and "lexls_" .. language.name or language.name

--- What a fence of Markdown may call the language.
M.names = vim.tbl_filter(function(name)
  return not ships_with_neovim(name)
end, vim.list_extend({ "lexls_" .. language.name }, language.names))

--- @param case string `\C` to heed letter case, `\c` to ignore it
local function matches(text, regexes, case)
  return vim.iter(regexes):any(function(regex)
    return vim.regex(case .. regex):match_str(text) ~= nil
  end)
end

local function by_name(path, case)
  return matches("/" .. path:gsub("\\", "/"), language.path_regexes, case)
end

local function by_first_line(buffer)
  local line = buffer and buffer >= 0 and vim.fn.getbufoneline(buffer, 1) or ""
  line = vim.fn.strcharpart(line, 0, language.longest_first_line)
  return matches(line, language.first_line_regexes, "\\C")
end

--- A name in the spec's own letter case wins over Neovim's rules; anything else yields to them.
function M.add()
  local function surely(path)
    return by_name(path, "\\C") and M.own or nil
  end
  local function otherwise(path, buffer)
    return (by_name(path, "\\c") or by_first_line(buffer)) and M.own or nil
  end
  -- Neovim keeps one rule for each pattern. These match any file, but no other plugin has them.
  local anything = ".*" .. ("lexls_@@name"):gsub(".", "%0?")
  vim.filetype.add({
    pattern = {
      [anything] = { surely, { priority = 1 } },
      [anything .. ".?"] = { otherwise, { priority = -math.huge } },
    },
  })
end

return M
