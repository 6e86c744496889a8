-- Runs chunks, collects what they print, and tracks the globals whose values are unknown.
local host, shared = ...
local G, load, pcall, tostring, select, next, rawset = _G, load, pcall, tostring, select, next, rawset
local type, rawequal, concat = type, rawequal, table.concat
local output = {}
local chunks = {}

local function put(...)
  local values = { ... }
  for i = 1, select("#", ...) do values[i] = tostring(values[i]) end
  output[#output + 1] = concat(values, "\t")
end
print = put

-- Unknown globals are kept out of _G, so that reading one is noticed.
local hidden, reasons = {}, {}
setmetatable(G, {
  __index = function(_, name)
    if reasons[name] then host("taint", reasons[name]) end
    return hidden[name]
  end,
  __newindex = function(_, name, value)
    hidden[name], reasons[name] = nil, nil
    rawset(G, name, value)
  end,
})

local actions = {}

function actions.set(name, value, marker)
  hidden[name], reasons[name] = marker and value, marker
  if marker then value = nil end
  rawset(G, name, value)
  return true
end

function actions.start(confined, modules, init, seed)
  if confined then shared.confine() end
  math.randomseed(seed)
  package.path = modules .. "/?.lua"
  if init and host("stat", init, true) then dofile(init) end
  return true
end

-- Notes the globals as they are when a chunk first meets something unknown.
local before = {}
function actions.remember(depth)
  before[depth] = {}
  for name, value in next, G do before[depth][name] = value end
  return true
end

-- Hides the globals that have changed since, and those that the chunk might have assigned.
function actions.hide(depth, marker, assigned)
  local old = before[depth]
  for name, value in next, G do
    if not rawequal(old[name], value) then actions.set(name, value, marker) end
  end
  for i = 1, #assigned do
    local name = assigned[i]
    if not reasons[name] and type(old[name]) ~= "function" and not shared.builtin[name] then
      actions.set(name, old[name], marker)
    end
  end
  return true
end

local function finish(outer, ok, ...)
  if ok and select("#", ...) > 0 then put(...) end
  local printed = concat(output)
  output = outer
  return ok, ok and printed or tostring((...))
end

function actions.run(code, name, options, args)
  local key = name .. "\0" .. code
  if not chunks[key] then
    local chunk, message = load("local opt, arg = ...; " .. code, name, "t")
    if not chunk then return false, message end
    chunks[key] = chunk
  end
  local outer = output
  output = {}
  return finish(outer, pcall(chunks[key], options, args))
end

shared.builtin = { arg = true, opt = true }
for name in next, G do shared.builtin[name] = true end

return function(action, ...) return actions[action](...) end
