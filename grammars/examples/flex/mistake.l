%%
"let        return LET;
[a-z+       return ID;
[0-9]+      { return NUMBER;
