--- One server for each workspace, and one for all the files outside any.
local highlights = require("lexls.highlights")
local options = require("lexls.options")
local transport = require("lexls.transport")

local M = {}

M.HOW_TO_INSTALL = "Install it with `pipx install .` in its source folder, or give setup() a `cmd`."

local NO_WORKSPACE = ""
local client_ids = {} --- @type table<string, integer>
local followed = {} --- @type table<string, vim.lpeg.Pattern> By glob
local warned = false

local function root_of(buffer)
  return vim.fs.root(buffer, options.current.root_markers) or NO_WORKSPACE
end

--- The buffer's server, if it is ready for requests.
--- @return vim.lsp.Client?
function M.ready(buffer)
  local id = client_ids[root_of(buffer)]
  local client = id and vim.lsp.get_client_by_id(id)
  return client and client.initialized and not client:is_stopped() and client or nil
end

--- Whether a server has asked for the buffer's edits, as it does for an imported Rust file.
function M.follows(buffer)
  local name = vim.fs.normalize(vim.api.nvim_buf_get_name(buffer), { expand_env = false })
  return vim.iter(followed):any(function(_, pattern)
    return pattern:match(name) ~= nil
  end)
end

local function follow(registrations)
  for _, registration in ipairs(registrations) do
    for _, filter in ipairs(registration.registerOptions.documentSelector) do
      followed[filter.pattern] = vim.glob.to_lpeg(filter.pattern)
    end
  end
end

--- Start the buffer's server. One that has died stays dead until `stop_all`, so it cannot loop.
--- @param on_change fun() Called once it is ready, and whenever its grammars change
function M.start(buffer, on_change)
  local root, cmd = root_of(buffer), options.current.cmd
  if client_ids[root] then
    return
  end
  if vim.fn.executable(cmd[1]) == 0 then
    if not warned then
      warned = true
      local message = ("lexls: cannot find `%s`. %s"):format(cmd[1], M.HOW_TO_INSTALL)
      vim.notify(message, vim.log.levels.WARN)
    end
    return
  end
  local settings = { specs = options.current.specs, hover = options.current.hover }
  client_ids[root] = vim.lsp.start({
    name = "lexls",
    cmd = transport.to(cmd),
    capabilities = {
      textDocument = {
        semanticTokens = highlights.legend(),
        synchronization = { dynamicRegistration = true },
      },
    },
    root_dir = root ~= NO_WORKSPACE and root or nil,
    init_options = settings,
    on_init = on_change,
    handlers = {
      ["lexls/languagesChanged"] = on_change,
      ["client/registerCapability"] = function(_, params)
        follow(params.registrations)
        on_change()
        return vim.NIL
      end,
    },
  }, {
    attach = false,
    reuse_client = function()
      return false
    end,
  })
end

function M.stop_all()
  for _, id in pairs(client_ids) do
    local client = vim.lsp.get_client_by_id(id)
    if client then
      for buffer in pairs(client.attached_buffers) do
        vim.lsp.buf_detach_client(buffer, id)
      end
      client:stop()
    end
  end
  client_ids, followed, warned = {}, {}, false
end

return M
