--- The pipe to a server, with two changes to what goes through it.
local M = {}

--- In the protocol any CR ends a line, but a buffer can have one inside a line, so the server is
--- sent a space in its place: both then count the same lines and columns.
local function without_inner_crs(text, uri)
  if not text:find("\r", 1, true) then
    return text
  end
  local format = vim.bo[vim.uri_to_bufnr(uri)].fileformat
  if format == "mac" then
    return text
  end
  local dos_line_end = format == "dos" and "\r\n" or " \n"
  return (text:gsub("\r\n?", { ["\r"] = " ", ["\r\n"] = dos_line_end }))
end

--- Other servers are sent the same parameters, so these are changed in a copy.
local function as_sent(method, params)
  if method ~= "textDocument/didOpen" and method ~= "textDocument/didChange" then
    return params
  end
  params = vim.deepcopy(params)
  for _, holder in ipairs(params.contentChanges or { params.textDocument }) do
    holder.text = without_inner_crs(holder.text, params.textDocument.uri)
  end
  return params
end

--- A buffer that is only checked keeps the colours of its own filetype.
local function is_unwanted(method, params)
  return vim.startswith(method, "textDocument/semanticTokens/")
    and not vim.b[vim.uri_to_bufnr(params.textDocument.uri)].lexls_coloured
end

--- @param cmd string[]
--- @return function cmd For `vim.lsp.start`
function M.to(cmd)
  return function(dispatchers)
    local rpc = vim.lsp.rpc.start(cmd, dispatchers)
    return vim.tbl_extend("force", rpc, {
      request = function(method, params, ...)
        if is_unwanted(method, params) then
          return false
        end
        return rpc.request(method, params, ...)
      end,
      notify = function(method, params)
        return rpc.notify(method, as_sent(method, params))
      end,
    })
  end
end

return M
