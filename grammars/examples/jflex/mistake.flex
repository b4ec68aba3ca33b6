%%
%%
"let        { return LET; }
[0-9]+      { return NUMBER;
