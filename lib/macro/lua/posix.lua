-- The posix extension of rpm-lua(7).
local host, shared = ...
local text, missing = shared.text, shared.missing
local posix = {}
_G.posix, package.loaded.posix = posix, posix

local TYPES = {
  [1] = "fifo", [2] = "character device", [4] = "directory", [6] = "block device",
  [8] = "regular", [10] = "link", [12] = "socket",
}
local last_message, last_code = "Success", 0

local function call(name, path, ...)
  local result, message, code = host(name, text(path), ...)
  if result == nil then last_message, last_code = message, code end
  return shared.about(path, result, message, code)
end

local function pick(record, selector)
  if selector == nil or record == nil then return record end
  if record[selector] == nil then error("unknown selector '" .. selector .. "'", 2) end
  return record[selector]
end

local function mode_text(mode)
  local letters = {}
  for i = 1, 9 do letters[i] = mode & (512 >> i) ~= 0 and ("rwxrwxrwx"):sub(i, i) or "-" end
  for i = 1, 3 do
    if mode & (4096 >> i) ~= 0 then
      letters[3 * i] = (letters[3 * i] == "x" and "sst" or "SST"):sub(i, i)
    end
  end
  return table.concat(letters)
end

-- Applies "644", "rw-r--r--" or "u+x,go-w" to a mode.
local function change_mode(mode, change)
  if change:match("^[0-7]+$") then return tonumber(change, 8) end
  if change:match("^[r-][w-][x-][r-][w-][x-][r-][w-][x-]$") then
    return tonumber((change:gsub("%a", "1"):gsub("-", "0")), 2)
  end
  local function bits(letters, values)
    local sum = 0
    for letter in letters:gmatch(".") do sum = sum | tonumber(values[letter], 8) end
    return sum
  end
  for clause in change:gmatch("[^,]+") do
    local who, operator, what = clause:match("^([ugoa]*)([-+=])([rwxs]*)$")
    if not who then error("bad mode '" .. change .. "'", 3) end
    who = bits(who == "" and "a" or who, { u = "4700", g = "2070", o = "7", a = "6777" })
    what = bits(what, { r = "444", w = "222", x = "111", s = "6000" }) & who
    if operator == "=" then mode = mode & ~who end
    mode = operator == "-" and mode & ~what or mode | what
  end
  return mode
end

function posix.stat(path, selector)
  local info, message, code = call("stat", path, false)
  if not info then return nil, message, code end
  info.type, info._mode, info.mode = TYPES[info.mode >> 12] or "?", info.mode, mode_text(info.mode)
  return pick(info, selector)
end

function posix.access(path, mode)
  local info, message, code = call("stat", path, true)
  if not info then return nil, message, code end
  local me = host("ids")
  local granted = info.mode >> (me.uid == info.uid and 6 or me.gid == info.gid and 3 or 0)
  if me.uid == 0 then granted = (info.mode & 73 ~= 0 or info.mode >> 12 == 4) and 7 or 6 end
  for letter in text(mode, "f"):gmatch("%S") do
    local bit = ({ r = 4, w = 2, x = 1, f = 0 })[letter] or error("unknown mode " .. letter, 2)
    if granted & bit ~= bit then return nil, path .. ": Permission denied", 13 end
  end
  return 0
end

function posix.dir(path)
  local names, message, code = call("dir", path or ".")
  if not names then return nil, message, code end
  return table.move(names, 1, #names, 3, { ".", ".." })
end

function posix.files(path)
  local names, message, code = posix.dir(path)
  if not names then return nil, message, code end
  local i = 0
  return function()
    i = i + 1
    return names[i]
  end
end

for _, name in ipairs({ "chdir", "mkdir", "readlink" }) do
  posix[name] = function(path) return call(name, path) end
end

for name, folder in pairs({ rmdir = true, unlink = false }) do
  posix[name] = function(path)
    local kind = posix.stat(path, "type")
    if not kind or (kind == "directory") == folder then return call("remove", path) end
    return nil, path .. (folder and ": Not a directory" or ": Is a directory"), folder and 20 or 21
  end
end

function posix.link(from, to) return call("link", from, text(to)) end
function posix.symlink(target, path) return call("symlink", target, text(path)) end
function posix.getcwd() return host("getcwd") end
function posix.errno() return last_message, last_code end
function posix.getprocessid(selector) return pick(host("ids"), selector) end
function posix.getenv(name) return host("getenv", name and text(name)) end
function posix.unsetenv(name) return host("setenv", text(name)) end
function posix.putenv(pair) return host("setenv", text(pair):match("^([^=]*)=?(.*)")) end
function posix.ctermid() return "/dev/tty" end
function posix.ttyname() return nil end

function posix.setenv(name, value, overwrite)
  if overwrite == false and host("getenv", text(name)) then return 0 end
  return host("setenv", text(name), text(value))
end

function posix.utime(path, mtime, atime)
  return call("utime", path, tonumber(mtime or os.time()), tonumber(atime or os.time()))
end

function posix.chmod(path, change)
  local info, message, code = call("stat", path, true)
  if not info then return nil, message, code end
  return call("chmod", path, change_mode(info.mode & 4095, text(change)))
end

function posix.umask(change)
  if change then missing("posix.umask with a mode")() end
  return mode_text(~host("umask") & 511)
end

function posix.uname(format)
  local fields = host("uname")
  fields["%"] = "%"
  return (text(format, "%s %n %r %v %m"):gsub("%%(.)", function(key)
    return fields[key] or missing("posix.uname with %" .. key)()
  end))
end

-- The fields of an account file's line for a name or a number.
local function account(path, key)
  for line in (shared.slurp(path) or ""):gmatch("[^\n]+") do
    local fields = {}
    for field in (line .. ":"):gmatch("([^:]*):") do fields[#fields + 1] = field end
    if fields[1] == key or tonumber(fields[3] or "") == key then return fields end
  end
end

function posix.getpasswd(user, selector)
  local f = account("/etc/passwd", user or host("ids").uid)
  return pick(f and {
    name = f[1], passwd = f[2], uid = tonumber(f[3]), gid = tonumber(f[4]),
    gecos = f[5], dir = f[6], shell = f[7],
  }, selector)
end

function posix.getgroup(group)
  local fields = account("/etc/group", group or host("ids").gid)
  if not fields then return nil end
  local record = { name = fields[1], gid = tonumber(fields[3]) }
  for member in fields[4]:gmatch("[^,]+") do record[#record + 1] = member end
  return record
end

function posix.chown(path, user, group)
  local uid = tonumber(user) or posix.getpasswd(user, "uid")
  local gid = tonumber(group) or (posix.getgroup(group) or {}).gid
  return call("chown", path, uid, gid)
end

function posix.sleep(seconds) return (rpm.execute("sleep", seconds)) end
function posix.mkfifo(path) return rpm.execute("mkfifo", "--", path) end

for name in ("exec fork wait kill getlogin pathconf sysconf setgid setuid times"):gmatch("%S+") do
  posix[name] = missing("posix." .. name)
end
