local text = [==[ ]] ]=] still ]==] .. tail
-- <- keyword
--                       ^^^^^ string
--                                  ^^ operator
--                                     ^^^^ variable
x = 0x1p4 --[[ note ]] + y
--  ^^^^^ number
--             ^^^^ comment
--                       ^ variable
