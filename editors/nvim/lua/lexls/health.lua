--- `:checkhealth lexls`
local M = {}

local PATIENCE_MS = 20000

local function check_program(cmd)
  if vim.fn.executable(cmd[1]) == 0 then
    vim.health.error(("cannot find `%s`"):format(cmd[1]), require("lexls.servers").HOW_TO_INSTALL)
    return
  end
  local serve = vim.fn.index(cmd, "serve")
  if serve < 0 then
    vim.health.ok("found " .. vim.fn.exepath(cmd[1]))
    return
  end
  local ask_version = vim.list_extend(vim.list_slice(cmd, 1, serve), { "--version" })
  local result = vim.system(ask_version, { text = true }):wait(PATIENCE_MS)
  if result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout), vim.fn.exepath(cmd[1])))
  else
    vim.health.error(("`%s` failed: %s"):format(table.concat(ask_version, " "), result.stderr))
  end
end

local function request(client, method, params)
  local reply, failure = client:request_sync(method, params, PATIENCE_MS)
  if not reply or reply.err then
    vim.health.error(("%s failed: %s"):format(method, reply and reply.err.message or failure))
  end
  return reply and reply.result ~= vim.NIL and reply.result or nil
end

local function check_server(client)
  vim.health.start("Grammars " .. (client.root_dir and "in " .. client.root_dir or "with no workspace"))
  for _, language in ipairs(request(client, "lexls/languages", vim.empty_dict()) or {}) do
    local files = #language.files > 0 and table.concat(language.files, " ") or "no %files"
    vim.health.info(("%s (%s): %s, %s"):format(language.name, files, language.origin, language.spec))
  end
end

local function check_buffer(buffer)
  local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":~:.")
  local filetype, client = vim.bo[buffer].filetype, require("lexls.servers").ready(buffer)
  local filetypes = require("lexls.filetypes")
  local question = require("lexls.buffers").question(buffer)
  local language = client and request(client, "lexls/language", question)
  local advice = ('To hand it over, give setup() `filetypes = { "%s" }`.'):format(filetype)
  if language and filetypes.may_take(buffer, language) then
    vim.health.ok(("%s: %s, from %s"):format(name, language.name, language.spec))
  elseif language and filetypes.is_lexer(buffer, language) then
    vim.health.ok(("%s: checked by lexls, and coloured as `%s`"):format(name, filetype))
  elseif language then
    local message = "%s: %s takes it, but Neovim knows it as `%s`"
    vim.health.warn(message:format(name, language.name, filetype), advice)
  elseif client then
    vim.health.info(name .. ": no spec's %files match it")
  elseif filetypes.might_take(buffer) then
    local log = "See " .. vim.lsp.get_log_path() .. ", then run :LexlsRestart."
    vim.health.warn(name .. ": its server is not running", log)
  else
    vim.health.info(("%s: Neovim knows it as `%s`. %s"):format(name, filetype, advice))
  end
end

function M.check()
  vim.health.start("Installation")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("lexls needs Neovim 0.11 or later")
    return
  end
  local options = require("lexls.options").current
  if not options then
    vim.health.error("setup() has not run", 'Add `require("lexls").setup()` to init.lua.')
    return
  end
  check_program(options.cmd)
  vim.iter(vim.lsp.get_clients({ name = "lexls" })):each(check_server)
  local files = vim.tbl_filter(require("lexls.buffers").is_file, vim.api.nvim_list_bufs())
  if #files > 0 then
    vim.health.start("Open files")
    vim.iter(files):each(check_buffer)
  end
end

return M
