/* The same tokens from flex, with counters that decide what a token is. */
%x COMMENT
%{
int comments = 0, parens = 0, line = 1;
%}
letter [A-Za-z_\200-\377]
%%
[ \t\f\v]+              ;
\n                      { line++; }
"/*"                    { comments = 1; BEGIN(COMMENT); }
<COMMENT>"/*{"          { comments++; }
<COMMENT>"*/"           { if (--comments == 0) BEGIN(INITIAL); }
<COMMENT>[^*/\n]+|[*/]  ;
<COMMENT>\n             { line++; }
"//".*                  ;
break|case|char|const|continue|default|double|do|else|enum|extern|float|for|goto|if|inline|int|long|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while { return KEYWORD; }
{letter}({letter}|[0-9])* { return IDENTIFIER; }
[0-9][0-9A-Za-z_.]*     { return NUMBER; }
\"([^"\\\n]|\\(.|\n))*\" { return STRING; }
"#"[a-z]+               { return DIRECTIVE; }
"("                     { parens++; return OPEN; }
")"                     { if (parens > 0) parens--; return CLOSE; }
","                     { if (parens > 0) return ARGUMENT_COMMA; else return COMMA; }
"->"|"++"|"--"|"<<"|">>"|"&&"|"||"|[-+*/%&|^<>=!]=? { return OPERATOR; }
.                       { return OTHER; }
