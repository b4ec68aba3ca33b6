/* A scanner for a small calculator. */
%top{
#include <stdint.h>
}
%{
#include "parser.h"
static int depth = 0; // of comments
%}

%option noyywrap prefix="calc"
%x COMMENT STRING

DIGIT   [0-9]
ID      [[:alpha:]_][[:alnum:]_]*   /* a name */

%%
    int quotes = 0;

^"#".*$             ;
{DIGIT}{1,9}/[^.]   { yylval.number = atoi(yytext); return NUMBER; }
(?i:let)            |
(?x: "v" a r )      return LET;
{ID}                {
                      if (yytext[0] == '}') puts("{"); /* } */
                      return ID;
                    }
[a-z]{-}[aeiou]\x21 return BANG;
"/*"                depth = 1; BEGIN(COMMENT);
\"                  BEGIN(STRING);

<COMMENT>{
  "*/"              if (--depth == 0) BEGIN(INITIAL);
  .|\n
}
<STRING>\"          BEGIN(INITIAL);
<*><<EOF>>          yyterminate();
%%
int main(void) { return yylex(); }
