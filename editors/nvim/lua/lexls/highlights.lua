--- Links each role's semantic token to `@lexls.ROLE`, and that to a group every colour scheme has.
local M = {}

--- @class lexls.Role
--- @field group string Its own
--- @field standard string The group that its own is linked to
--- @field type string
--- @field modifiers string[]

--- @type lexls.Role[]
local ROLES = vim.tbl_map(function(row)
  local names = vim.split(row[2], ".", { plain = true })
  local modifiers = vim.list_slice(names, 2)
  return { group = "@lexls." .. row[1], standard = row[3], type = names[1], modifiers = modifiers }
end, require("lexls.tables").roles)

--- Neovim has a group for a type with one modifier, but none for a type with several.
local WITH_SEVERAL_MODIFIERS = vim.tbl_filter(function(role)
  return #role.modifiers > 1
end, ROLES)

--- The token types and modifiers to ask for: the server sends no others.
function M.legend()
  local types, modifiers = {}, { definition = true }
  for _, role in ipairs(ROLES) do
    types[role.type] = true
    for _, modifier in ipairs(role.modifiers) do
      modifiers[modifier] = true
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
  for _, role in ipairs(ROLES) do
    if role.standard ~= "NONE" then
      vim.api.nvim_set_hl(0, role.group, { link = role.standard, default = true })
    end
    if #role.modifiers <= 1 then
      local kind = #role.modifiers == 0 and "type" or "typemod"
      local token = vim.iter({ "@lsp", kind, role.type, role.modifiers, filetype }):flatten():join(".")
      vim.api.nvim_set_hl(0, token, { link = role.group, default = true })
    end
  end
end

--- For `LspTokenUpdate`.
function M.refine(event)
  local token, client_id = event.data.token, event.data.client_id
  local function has(modifier)
    return token.modifiers[modifier]
  end
  for _, role in ipairs(WITH_SEVERAL_MODIFIERS) do
    if token.type == role.type and vim.iter(role.modifiers):all(has) then
      local client = vim.lsp.get_client_by_id(client_id)
      if client and client.name == "lexls" then
        vim.lsp.semantic_tokens.highlight_token(token, event.buf, client_id, role.group)
      end
    end
  end
end

return M
