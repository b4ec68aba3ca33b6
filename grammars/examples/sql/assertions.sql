SELECT 'it''s', $tag$ $$ still $tag$ from people;
-- <- keyword
--          ^^ string
--                       ^^^^^ string
--                                   ^^^^ keyword
