--- Links each role's semantic token to `@lexls.ROLE`, and that to a group every colour scheme has.
local M = {}

--- For each role: Neovim's name for its semantic token, and the standard group.
local ROLES = {
  ["comment"] = { "type.comment", "@comment" },
  ["comment.doc"] = { "typemod.comment.documentation", "@comment.documentation" },
  ["keyword"] = { "type.keyword", "@keyword" },
  ["type"] = { "type.type", "@type" },
  ["function"] = { "type.function", "@function" },
  ["variable"] = { "type.variable", "@variable" },
  ["property"] = { "type.property", "@property" },
  ["constant"] = { "typemod.variable.readonly", "@constant" },
  ["builtin"] = { "typemod.function.defaultLibrary", "@function.builtin" },
  ["macro"] = { "type.macro", "@constant.macro" },
  ["decorator"] = { "type.decorator", "@attribute" },
  ["label"] = { "type.label", "@label" },
  ["namespace"] = { "type.namespace", "@module" },
  ["string"] = { "type.string", "@string" },
  ["string.escape"] = { "typemod.string.escape", "@string.escape" },
  ["string.regex"] = { "type.regexp", "@string.regexp" },
  ["number"] = { "type.number", "@number" },
  ["operator"] = { "type.operator", "@operator" },
  ["punctuation"] = { "type.punctuation", "@punctuation.delimiter" },
  ["error"] = { "type.error", "DiagnosticError" },
}

--- The token types and modifiers to ask for: the server sends no others.
function M.legend()
  local types, modifiers = {}, {}
  for _, names in pairs(ROLES) do
    local parts = vim.split(names[1], ".", { plain = true })
    types[parts[2]] = true
    if parts[3] then
      modifiers[parts[3]] = true
    end
  end
  return { tokenTypes = vim.tbl_keys(types), tokenModifiers = vim.tbl_keys(modifiers) }
end

--- The links are for one filetype, so other servers' tokens keep their looks. They are defaults,
--- which yield to the user's own and outlive `:colorscheme`.
function M.link(filetype)
  if not filetype:match("^[%w_.-]+$") then
    return
  end
  for role, names in pairs(ROLES) do
    local own, token = "@lexls." .. role, ("@lsp.%s.%s"):format(names[1], filetype)
    vim.api.nvim_set_hl(0, own, { link = names[2], default = true })
    vim.api.nvim_set_hl(0, token, { link = own, default = true })
  end
end

return M
