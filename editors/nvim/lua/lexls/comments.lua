--- Sets 'commentstring' and 'comments' from a language's marks, where nothing else has set them.
local M = {}

--- @class lexls.Comments
--- @field lineComment? string
--- @field blockComment? [string, string]

--- @param marks lexls.Comments
local function commentstring(marks)
  if marks.lineComment then
    return marks.lineComment .. " %s"
  end
  return marks.blockComment and table.concat(marks.blockComment, " %s ")
end

--- The marks that `o` and `gq` repeat. Of block comments, only those with a margin of stars have any.
--- @param marks lexls.Comments
local function comments(marks)
  local parts = {}
  local function add(flags, mark)
    table.insert(parts, flags .. ":" .. vim.fn.escape(mark, ","))
  end
  local opener, closer = unpack(marks.blockComment or { "", "" })
  if #opener == 2 and vim.endswith(opener, "*") and vim.startswith(closer, "*") then
    add("s1", opener)
    add("mb", "*")
    add("ex", closer)
  end
  if marks.lineComment then
    add(marks.lineComment:match("[%w_]$") and "b" or "", marks.lineComment)
  end
  return table.concat(parts, ",")
end

--- @param marks? lexls.Comments Nil takes back what was set
function M.apply(buffer, marks)
  if not marks and not vim.b[buffer].lexls_options then
    return
  end
  local wanted = marks and { commentstring = commentstring(marks), comments = comments(marks) } or {}
  local before, now = vim.b[buffer].lexls_options or {}, {}
  for _, name in ipairs({ "commentstring", "comments" }) do
    local value = vim.bo[buffer][name]
    if value == before[name] or value == vim.go[name] then
      now[name] = wanted[name]
      vim.bo[buffer][name] = wanted[name] or vim.go[name]
    end
  end
  vim.b[buffer].lexls_options = marks and now
end

return M
