-- Points the standard library's files, processes and environment at the host.
local host, shared = ...
local error, type, select, tostring, load, assert = error, type, select, tostring, load, assert
local rawget, setmetatable, dump = rawget, setmetatable, string.dump
local io, os, package = io, os, package
local raw_open, find, match, gsub = io.open, string.find, string.match, string.gsub

-- Checks a string argument, as C functions do.
local function text(value, default)
  if value == nil and default then return default end
  if type(value) == "number" then return tostring(value) end
  if type(value) == "string" then return value end
  error("bad argument (string expected, got " .. type(value) .. ")", 3)
end

local function about(path, result, message, code)
  if result == nil then return nil, path .. ": " .. message, code end
  return result
end

-- A function that has no equivalent here. Only --exec makes calling it a plain error.
local function missing(name)
  return function()
    host("refuse", "calls " .. name)
    error(name .. " is not supported", 2)
  end
end

local function open(path, mode)
  path, mode = text(path), text(mode, "r")
  if not match(mode, "^[rwa]%+?x?b*$") then error("bad argument #2 to 'open' (invalid mode)", 2) end
  local fd, message, code = about(path, host("open", path, mode))
  if not fd then return nil, message, code end
  local file = assert(raw_open(fd, (gsub(mode, "x", ""))))
  -- The state is dropped and never closed, so nothing may wait in a buffer.
  if find(mode, "[wa+]") then file:setvbuf("no") end
  return file
end

local function slurp(path)
  local file <close>, message = open(path)
  if not file then return nil, message end
  return file:read("a")
end

shared.text, shared.about, shared.missing, shared.open, shared.slurp =
  text, about, missing, open, slurp

io.open, io.tmpfile = open, missing("io.tmpfile")
io.stdout:setvbuf("no")

for name, mode in pairs({ input = "r", output = "w" }) do
  local choose = io[name]
  io[name] = function(file)
    if type(file) == "string" or type(file) == "number" then file = assert(open(file, mode)) end
    return choose(file)
  end
end

function io.lines(path, ...)
  if path == nil then return io.input():lines(...) end
  local file, message = open(path)
  if not file then error(message, 2) end
  local read = file:lines(...)
  local function finish(first, ...)
    if first == nil then file:close() end
    return first, ...
  end
  return function() return finish(read()) end, nil, nil, file
end

local exit_codes = setmetatable({}, { __mode = "k" })
local methods = getmetatable(io.stdout).__index
local raw_close = methods.close

function methods.close(file)
  local code = exit_codes[file]
  if not code then return raw_close(file) end
  raw_close(file)
  return code == 0 or nil, "exit", code
end

function io.close(file) return (file or io.output()):close() end

function io.popen(command, mode)
  if text(mode, "r") ~= "r" then missing("io.popen for writing")() end
  local fd, code = host("popen", text(command))
  if not fd then return nil, code end
  local file = assert(raw_open(fd))
  exit_codes[file] = code
  return file
end

function os.execute(command)
  if command == nil then return true end
  local code, signalled = host("spawn", nil, nil, nil, "/bin/sh", "-c", text(command))
  if not code then return nil, signalled end
  return code == 0 or nil, signalled and "signal" or "exit", code
end

local function succeeded(result, ...)
  if result then return true end
  return nil, ...
end

function os.getenv(name) return (host("getenv", text(name))) end
function os.remove(path) return succeeded(about(path, host("remove", text(path)))) end
function os.rename(from, to) return succeeded(host("rename", text(from), text(to))) end
function os.exit() error("exit not permitted in this context", 2) end
function os.clock() return host("clock") + 0.0 end
os.tmpname = missing("os.tmpname")

-- Bytecode can break the interpreter's memory safety, so only source loads.
function _G.load(chunk, name, _, ...) return load(chunk, name, "t", ...) end

local function read_source(path)
  local source, message = slurp(path)
  if not source then return nil, "cannot open " .. message end
  return (gsub(gsub(source, "^\xEF\xBB\xBF", ""), "^#[^\n]*", ""))
end

function loadfile(path, _, ...)
  local source, message = read_source(path)
  if not source then return nil, message end
  path = text(path)
  local key = #path .. ":" .. path .. source
  local bytecode = host("compiled", key)
  if bytecode then return load(bytecode, "@" .. path, "b", ...) end
  local chunk, fault = load(source, "@" .. path, "t", ...)
  if not chunk then return nil, fault end
  host("keepCompiled", key, dump(chunk))
  return chunk
end

function dofile(path) return assert(loadfile(path))() end

function package.searchpath(name, templates, separator, replacement)
  separator = gsub(separator or ".", "%p", "%%%0")
  if separator ~= "" then name = gsub(name, separator, replacement or "/") end
  local tried = {}
  for template in templates:gmatch("[^;]+") do
    local path = gsub(template, "%?", function() return name end)
    if host("stat", path, true) then return path end
    tried[#tried + 1] = "no file '" .. path .. "'"
  end
  return nil, table.concat(tried, "\n\t")
end

package.cpath, package.loadlib = "", missing("package.loadlib")
package.searchers = { package.searchers[1], function(name)
  local path, tried = package.searchpath(name, package.path)
  if not path then return tried end
  local chunk, message = loadfile(path)
  if chunk then return chunk, path end
  error(("error loading module '%s' from file '%s':\n\t%s"):format(name, path, message), 0)
end }

-- Removes what could get round the limits: hooks, the private state of these scripts, and
-- finalizers, which run with hooks off.
function shared.confine()
  for name in pairs(debug) do
    if name ~= "traceback" and name ~= "getinfo" then debug[name] = missing("debug." .. name) end
  end
  local getinfo = debug.getinfo
  function debug.getinfo(level, ...)
    local info = getinfo(type(level) == "number" and level + 1 or level, ...)
    if info then info.func = nil end
    return info
  end
  getmetatable(io.stdout).__metatable = false
  function _G.setmetatable(object, meta)
    if type(meta) == "table" and rawget(meta, "__gc") ~= nil then missing("a __gc finalizer")() end
    return setmetatable(object, meta)
  end
end
