--- Keeps the server attached to just those buffers that one of its grammars takes.
local comments = require("lexls.comments")
local filetypes = require("lexls.filetypes")
local highlights = require("lexls.highlights")
local servers = require("lexls.servers")

local M = {}

local FIRST_LINE_BYTES = 1024
local scheduled = {} --- @type table<integer, true>

function M.is_file(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.bo[buffer].buftype ~= "" then
    return false
  end
  local name = vim.api.nvim_buf_get_name(buffer)
  return name ~= "" and not name:match("^%a[%w+.-]*://") and vim.fn.isdirectory(name) == 0
end

--- The parameters of `lexls/language`.
function M.question(buffer)
  local line = vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1] or ""
  -- JSON cannot hold the bytes of a binary file.
  local first_line = vim.fn.strtrans((line:sub(1, FIRST_LINE_BYTES):gsub("%c", " ")))
  return { uri = vim.uri_from_bufnr(buffer), firstLine = first_line }
end

--- @param client vim.lsp.Client
--- @param language? lexls.Language
local function apply(buffer, client, language)
  local taken = language ~= nil and filetypes.may_take(buffer, language)
  if language and taken then
    filetypes.assign(buffer, language)
    highlights.link(vim.bo[buffer].filetype)
    comments.apply(buffer, vim.tbl_get(language, "conventions", "comments"))
  else
    filetypes.withdraw(buffer)
    comments.apply(buffer, nil)
  end
  -- A lexer file is checked, and a spec may import it, whoever colours it.
  local wanted = taken or filetypes.is_lexer(buffer, language) or servers.follows(buffer)
  local keeps_colours = taken == vim.b[buffer].lexls_coloured
  for _, other in ipairs(vim.lsp.get_clients({ bufnr = buffer, name = "lexls" })) do
    if not wanted or other ~= client or not keeps_colours then
      vim.lsp.buf_detach_client(buffer, other.id)
    end
  end
  vim.b[buffer].lexls_coloured = taken
  if wanted then
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

local function review_all()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    M.review(buffer)
  end
end

local function ask(buffer)
  local client = servers.ready(buffer)
  if not client then
    if filetypes.might_take(buffer) then
      servers.start(buffer, review_all)
    end
    return
  end
  local uri = vim.uri_from_bufnr(buffer)
  client:request("lexls/language", M.question(buffer), function(failure, language)
    local is_current = M.is_file(buffer)
      and vim.uri_from_bufnr(buffer) == uri
      and servers.ready(buffer) == client
    if is_current and not failure then
      apply(buffer, client, language ~= vim.NIL and language or nil)
    end
  end, buffer)
end

--- Ask about a buffer soon: after filetype detection and modelines, and once for a burst of events.
function M.review(buffer)
  if not scheduled[buffer] then
    scheduled[buffer] = true
    vim.schedule(function()
      scheduled[buffer] = nil
      if M.is_file(buffer) then
        ask(buffer)
      end
    end)
  end
end

function M.restart()
  servers.stop_all()
  review_all()
end

return M
