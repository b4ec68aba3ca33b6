SELECT 1st, “name” FROM people;
CREATE FUNCTION one() RETURNS int AS $body$ SELECT 1 $Body$;
