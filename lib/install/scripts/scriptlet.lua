-- Runs the scriptlet that the global `rpmkit_call` describes.
local call = rpmkit_call
rpmkit_call = nil

local args = { "<lua>" }
for i, count in ipairs(call.args) do args[i + 1] = math.tointeger(count) end
_G.arg = args
RPM_INSTALL_PREFIX = #call.prefixes > 0 and call.prefixes or nil

local read = 0
local function next_path()
  read = read + 1
  return call.input[read]
end
rpm.next_file = call.input and next_path
rpm.next_line = rpm.next_file

-- A macro's `print` makes its value, and a scriptlet's writes a line.
local function print_line(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = tostring(values[i]) end
  io.stdout:write(table.concat(values, "\t"), "\n")
end
local globals = setmetatable({ print = print_line }, { __index = _G, __newindex = _G })

posix.chdir("/")
local chunk, message = load(call.body, call.label, "t", globals)
if not chunk then error(message, 0) end
chunk()
