--- The options of `setup()`, checked and with their defaults.
local M = {}

--- @class lexls.Options
--- @field cmd? string[] How to start the server
--- @field specs? string[] Paths or grammar names to try before any other spec
--- @field filetypes? string[] Filetypes that Neovim knows and a grammar may still take
--- @field hover? boolean Whether hover describes a token in a source file
--- @field root_markers? string[] What marks the top folder of a workspace

--- @type lexls.Options
local defaults = {
  cmd = { "lexls", "serve" },
  specs = {},
  filetypes = {},
  hover = false,
  root_markers = { ".git", ".hg", ".jj" },
}

--- @type lexls.Options? Nil until `setup()` has run.
M.current = nil

local function is_strings(value)
  return vim.islist(value) and vim.iter(value):all(function(item)
    return type(item) == "string"
  end)
end

local function fault(name, value)
  if defaults[name] == nil then
    local known = vim.tbl_keys(defaults)
    table.sort(known)
    return "is not an option; the options are " .. table.concat(known, ", ")
  elseif type(defaults[name]) == "boolean" then
    return type(value) ~= "boolean" and "must be true or false"
  elseif not is_strings(value) then
    return "must be a list of strings"
  end
  return name == "cmd" and #value == 0 and "must name a program"
end

--- @param given lexls.Options
function M.set(given)
  for name, value in pairs(given) do
    local problem = fault(name, value)
    if problem then
      error(("lexls: `%s` %s"):format(name, problem), 0)
    end
  end
  local options = vim.deepcopy(vim.tbl_extend("force", defaults, given))
  local function expand_home(path)
    return vim.startswith(path, "~") and vim.fs.normalize(path, { expand_env = false }) or path
  end
  options.cmd[1] = expand_home(options.cmd[1])
  options.specs = vim.tbl_map(expand_home, options.specs)
  M.current = options
end

return M
