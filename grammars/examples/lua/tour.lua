#!/usr/bin/env lua
--- A queue that can describe itself.
local Queue = {}  -- its own metatable
Queue.__index = Queue

--[==[ A long comment may hold ]] and ]=],
       and ends only at its own level. ]==]
function Queue.new()
  return setmetatable({first = 1, last = 0x0, load = .75e0}, Queue)
end

function Queue:push(value) --[[ in place ]] self.last = self.last + 1
  self[self.last] = value
end

local usage <const> = [=[
queue[items[1]] is not the end]]=]

for i = 1, 7 // 2 do
  if i ~= 2 and i & 1 == 1 then goto continue end
  print("item\t" .. i, 'it\'s "\u{1F600}\x21\33"', "one \z
         line", #usage, 0x1p-2)
  ::continue::
end
