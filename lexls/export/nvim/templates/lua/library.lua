--- Builds and loads the library that holds the parser and the lexer.
local filetypes = require("lexls_@@name.filetypes")

local M = { parser = "lexls_@@name" }

local SOURCES = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h") .. "/src"
local COMPILERS = { "cc", "gcc", "clang" }
local IS_WINDOWS = vim.fn.has("win32") == 1

--- @type string?, string?
local loaded, failure
--- @type function[]? Those who wait, while a build runs
local waiting

--- It is in the cache, since the plugin's folder may be read-only. New sources give a new name.
local function library_path()
  local stamps = { SOURCES, vim.uv.os_uname().machine }
  for file in vim.fs.dir(SOURCES, { depth = 2 }) do
    local stat = vim.uv.fs_stat(SOURCES .. "/" .. file) or { size = 0, ctime = { sec = 0, nsec = 0 } }
    table.insert(stamps, ("%s %d %d.%d"):format(file, stat.size, stat.ctime.sec, stat.ctime.nsec))
  end
  table.sort(stamps)
  local stem = vim.fn.sha256(table.concat(stamps, "\n")):sub(1, 16)
  return vim.fs.joinpath(vim.fn.stdpath("cache"), M.parser, stem .. (IS_WINDOWS and ".dll" or ".so"))
end

--- @return string[]? command
function M.compiler()
  local chosen = vim.env.CC or ""
  local commands = { { chosen }, vim.split(chosen, "%s+", { trimempty = true }) }
  for _, name in ipairs(COMPILERS) do
    table.insert(commands, { name })
  end
  return vim.iter(commands):find(function(command)
    return vim.fn.executable(command[1] or "") == 1
  end)
end

--- @return string? problem
local function load(path)
  local ran, added, problem = pcall(vim.treesitter.language.add, M.parser, { path = path })
  if not (ran and added) then
    os.remove(path) -- it will be built again
    return ("cannot load %s: %s"):format(path, ran and problem or added)
  end
  vim.treesitter.language.register(M.parser, filetypes.names)
  loaded = path
end

local function remove_others(path)
  local folder, kept = vim.fs.dirname(path), vim.fs.basename(path)
  for file in vim.fs.dir(folder) do
    if not vim.startswith(file, kept) then
      os.remove(vim.fs.joinpath(folder, file))
    end
  end
end

--- @param finish fun(problem?: string)
local function build(path, finish)
  local command = M.compiler()
  if not command then
    return finish("there is no C compiler: install cc, gcc or clang, or set $CC")
  end
  local is_made, reason = pcall(vim.fn.mkdir, vim.fs.dirname(path), "p")
  if not is_made then
    return finish(reason)
  end
  -- Another Neovim may be building too, so the file gets its name only when it is whole.
  local unfinished = ("%s.%d"):format(path, vim.fn.getpid())
  vim.list_extend(command, { "-O2", "-shared", IS_WINDOWS and "-Wl,--export-all-symbols" or "-fPIC" })
  vim.list_extend(command, { SOURCES .. "/parser.c", SOURCES .. "/scanner.c", "-o", unfinished })
  local function on_exit(result)
    if result.code ~= 0 or result.signal ~= 0 or not vim.uv.fs_rename(unfinished, path) then
      os.remove(unfinished)
      return finish(("`%s` failed\n%s"):format(table.concat(command, " "), vim.trim(result.stderr)))
    end
    remove_others(path)
    finish(load(path))
  end
  local has_started, problem = pcall(vim.system, command, { text = true }, vim.schedule_wrap(on_exit))
  if not has_started then
    finish(problem)
  end
end

function M.is_loaded()
  return loaded ~= nil
end

--- @return string? path, string? failure, boolean is_building
function M.status()
  return loaded, failure, waiting ~= nil
end

function M.load_if_built()
  local path = not loaded and library_path()
  if path and vim.uv.fs_stat(path) then
    load(path)
  end
end

--- Builds the library first if it must. If that fails, the user is told and `use` is not called.
function M.when_loaded(use)
  M.load_if_built()
  if loaded then
    return use()
  elseif waiting then
    return table.insert(waiting, use)
  end
  waiting = { use }
  build(library_path(), function(problem)
    local users = waiting
    failure, waiting = problem, nil
    if problem then
      local message = "@@name.nvim has no colours or errors, because %s\nSee :checkhealth lexls_@@name"
      -- An error that is shown within an autocommand would stop the `:edit` that set it off.
      return vim.schedule(function()
        vim.notify_once(message:format(problem:match("[^\n]*")), vim.log.levels.ERROR)
      end)
    end
    for _, each in ipairs(users) do
      each()
    end
  end)
end

return M
