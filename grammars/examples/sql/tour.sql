-- Orders, and who placed them.
\set ON_ERROR_STOP on
CREATE TABLE "Order ""Lines""" (
    id      bigserial PRIMARY KEY,
    note    text DEFAULT 'it''s in C:\',
    price   numeric(8, 2) CHECK (price >= .5e0),
    details jsonb
);

/* Comments nest: /* this one is inside */ and this is still a comment. */
create function greet(who text) returns text as $body$
    select $$Hello, $$ || who || E'!\n\''
$body$ language sql;

SELECT count(*), details->>'city' AS città, price::int +-- an operator ends at a comment
       1_000
FROM "Order ""Lines"""
WHERE id IN ($1, :other) AND note IS NOT NULL AND x'1F' <> b'01'
GROUP BY 2, 3;
