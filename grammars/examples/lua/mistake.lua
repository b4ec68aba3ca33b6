local count = 3rd
if count != 0 && ready then
  count += 1
  print("50\% done", "\300")
  print('no closing quote)
end
local text = [==[ closed at the wrong level ]=]
