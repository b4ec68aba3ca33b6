--- Shows a buffer's lexical errors, by calling the lexer through LuaJIT's FFI.
local language = require("lexls_@@name.language")
local library = require("lexls_@@name.library")

local has_ffi, ffi = pcall(require, "ffi")
local M = { is_possible = has_ffi }

local PAUSE_MS = 100
local namespace = vim.api.nvim_create_namespace("lexls_@@name")
--- @type table<integer, uv.uv_timer_t> By buffer
local timers = {}
local lexer

local function load_lexer()
  ffi.cdef([[
    typedef struct {
      size_t start, finish, line, column;
      int is_error;
      const char *message;
    } lexls_@@{name}_diagnostic;
    void *lexls_@@{name}_scan(const char *text, size_t length);
    const lexls_@@{name}_diagnostic *lexls_@@{name}_diagnostics(const void *scan, size_t *count);
    void lexls_@@{name}_free(void *scan);
  ]])
  return ffi.load((library.status()))
end

--- Gives a function from an offset to its row and column. It is quick for one near the last.
local function locator(lines)
  local row, start = 1, 0
  return function(offset)
    while offset < start do
      row = row - 1
      start = start - #lines[row] - 1
    end
    while row < #lines and offset > start + #lines[row] do
      row, start = row + 1, start + #lines[row] + 1
    end
    return row - 1, math.min(offset - start, #lines[row])
  end
end

--- @return vim.Diagnostic[]
local function scan(lines, ending)
  local text, locate, found = table.concat(lines, "\n") .. ending, locator(lines), {}
  local scanned = lexer.lexls_@@{name}_scan(text, #text)
  if scanned == nil then
    return found
  end
  local count = ffi.new("size_t[1]")
  local all = lexer.lexls_@@{name}_diagnostics(scanned, count)
  for index = 0, math.min(tonumber(count[0]), language.most_diagnostics) - 1 do
    local each = all[index]
    local diagnostic = { message = ffi.string(each.message), source = language.name }
    diagnostic.severity = vim.diagnostic.severity[each.is_error ~= 0 and "ERROR" or "WARN"]
    diagnostic.lnum, diagnostic.col = locate(tonumber(each.start))
    diagnostic.end_lnum, diagnostic.end_col = locate(tonumber(each.finish))
    table.insert(found, diagnostic)
  end
  lexer.lexls_@@{name}_free(scanned)
  return found
end

local function refresh(buffer)
  if timers[buffer] and vim.api.nvim_buf_is_loaded(buffer) then
    local options = vim.bo[buffer]
    local ending = (options.endofline or options.fixendofline) and "\n" or ""
    vim.diagnostic.set(namespace, buffer, scan(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), ending))
  end
end

function M.detach(buffer)
  if timers[buffer] then
    timers[buffer]:close()
    timers[buffer] = nil
    vim.diagnostic.reset(namespace, buffer)
  end
end

function M.attach(buffer)
  if not has_ffi or timers[buffer] then
    return
  end
  lexer = lexer or load_lexer()
  local timer = vim.uv.new_timer()
  timers[buffer] = timer
  local function on_change()
    if timers[buffer] ~= timer then
      return true -- no more calls
    end
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(function()
      refresh(buffer)
    end))
  end
  local function on_detach()
    if timers[buffer] == timer then
      M.detach(buffer)
    end
  end
  vim.api.nvim_buf_attach(buffer, false, { on_lines = on_change, on_reload = on_change, on_detach = on_detach })
  refresh(buffer)
end

return M
