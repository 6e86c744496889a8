-- The rpm extension and the macros table of rpm-lua(7).
local host, shared = ...
local text, missing = shared.text, shared.missing
local error, type, ipairs, setmetatable = error, type, ipairs, setmetatable
local concat, unpack = table.concat, table.unpack
local rpm = {}
_G.rpm, package.loaded.rpm = rpm, rpm

-- Calls the macro engine, which answers true and its results, or false and a message.
local function checked(ok, ...)
  if not ok then error((...), 0) end
  return ...
end
local function engine(...) return checked(host(...)) end

local function texts(list)
  local copy = {}
  for i, item in ipairs(list) do copy[i] = text(item) end
  return unpack(copy)
end

for _, name in ipairs({ "expand", "define", "undefine", "isdefined", "load", "splitargs" }) do
  rpm[name] = function(value) return engine(name, text(value)) end
end

function rpm.unsplitargs(list) return engine("unsplitargs", texts(list)) end
function rpm.b64decode(data) return engine("b64decode", text(data)) end
function rpm.b64encode(data, width) return engine("b64encode", text(data), tonumber(width)) end
rpm.interactive, rpm.redirect2null = missing("rpm.interactive"), missing("rpm.redirect2null")

macros = setmetatable({}, {
  __index = function(_, name)
    name = text(name)
    local value = engine("macro", name)
    if value ~= true then return value end
    return function(args)
      if type(args) == "table" then return engine("call", name, texts(args)) end
      return engine("callWithText", name, text(args, ""))
    end
  end,
  __newindex = function(_, name, value)
    if value == nil then return engine("undefine", text(name)) end
    engine("define", text(name) .. " " .. text(value))
  end,
})

function rpm.vercmp(a, b) return engine("vercmp", text(a), text(b)) end

local version = { __name = "rpm.ver" }
function version.__tostring(v) return (v.e and v.e .. ":" or "") .. v.v .. (v.r and "-" .. v.r or "") end
local function order(a, b)
  if getmetatable(a) ~= version or getmetatable(b) ~= version then error("rpm.ver expected", 3) end
  return engine("vercmp", tostring(a), tostring(b))
end
function version.__eq(a, b) return getmetatable(a) == getmetatable(b) and order(a, b) == 0 end
function version.__lt(a, b) return order(a, b) < 0 end
function version.__le(a, b) return order(a, b) <= 0 end

function rpm.ver(e, v, r)
  if v == nil then return setmetatable(engine("ver", text(e)), version) end
  return setmetatable({ e = e and text(e), v = text(v), r = r and text(r) }, version)
end

function rpm.spawn(command, actions)
  actions = actions or {}
  if #command == 0 then error("command not supplied", 2) end
  for name, path in pairs(actions) do
    if not ({ stdin = 1, stdout = 1, stderr = 1 })[name] or type(path) ~= "string" then
      error("invalid spawn directive: " .. name, 2)
    end
  end
  local code, detail, errno =
    host("spawn", actions.stdin, actions.stdout, actions.stderr, texts(command))
  if not code then return nil, detail, errno end
  if code == 0 then return 0 end
  return nil, detail and "exit signal" or "exit code", code
end

function rpm.execute(...) return rpm.spawn({ ... }) end

local function glob_pattern(part)
  local pattern = part:gsub("%[[!^]", "[^"):gsub("[%%.+()$]", "%%%0"):gsub("%?", "."):gsub("%*", ".*")
  -- A hyphen is a range inside brackets, and itself outside.
  pattern = pattern:gsub("([^[]*)(%[?[^]]*%]?)", function(plain, set)
    return plain:gsub("%-", "%%-") .. set
  end)
  return "^" .. pattern .. "$"
end

local function glob(pattern, found)
  local before, choices, after = pattern:match("^(.*){([^{}]*,[^{}]*)}(.*)$")
  if before then
    for choice in (choices .. ","):gmatch("([^,]*),") do glob(before .. choice .. after, found) end
    return
  end
  local folder, part, rest = pattern:match("^([^*?[]*/)([^/]*[*?[][^/]*)(.*)$")
  if not folder then folder, part, rest = pattern:match("^()([^/]*[*?[][^/]*)(.*)$") end
  if folder == 1 then folder = "" end
  if not part then
    if host("stat", pattern, false) then found[#found + 1] = pattern end
    return
  end
  for _, name in ipairs(host("dir", folder .. ".") or {}) do
    if name:match(glob_pattern(part)) and (name:sub(1, 1) ~= "." or part:sub(1, 1) == ".") then
      if rest == "" then found[#found + 1] = folder .. name else glob(folder .. name .. rest, found) end
    end
  end
end

function rpm.glob(pattern, flags)
  local found = {}
  glob(text(pattern), found)
  if #found == 0 and text(flags, ""):find("c") then found[1] = pattern end
  return found
end

local stream = {}
stream.__index = stream
function stream:read(size) return self.file:read(size or "a") or "" end
function stream:seek(whence, offset) return self.file:seek(whence, offset) end
function stream:flush() return self.file:flush() and 0 end
function stream:close() return self.file:close() and 0 end

function stream:write(data, size)
  data = text(data):sub(1, size)
  return self.file:write(data) and #data
end

function stream:reopen(mode)
  local kind = mode:match("%.(.*)")
  if kind and kind ~= "ufdio" and kind ~= "fdio" then missing("rpm.open with " .. kind)() end
  return self
end

function rpm.open(path, mode)
  mode = text(mode, "r")
  local self = setmetatable({}, stream):reopen(mode)
  local file, message = shared.open(path, mode:match("^[^.]*"))
  if not file then error(path .. " open failed: " .. message:sub(#path + 3), 2) end
  self.file = file
  return self
end

local hooks = {}

function rpm.register(name, callback)
  hooks[name] = hooks[name] or {}
  local handle = { callback }
  table.insert(hooks[name], handle)
  return handle
end

function rpm.unregister(name, handle)
  for i, other in ipairs(hooks[name] or {}) do
    if other == handle then return table.remove(hooks[name], i) and nil end
  end
end

function rpm.call(name, ...)
  for _, handle in ipairs(hooks[name] or {}) do
    local stop = tonumber((handle[1]({ ... })))
    if stop and stop ~= 0 then return end
  end
end
