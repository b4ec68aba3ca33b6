package calc;

import java_cup.runtime.Symbol;

/** A scanner for a small calculator. */
%%
%class Lexer
%unicode
%xstate STRING, COMMENT

%{
  private final StringBuilder text = new StringBuilder(); // so far
  @Override public String toString() { return "%}"; }
%}
%eofval{
  return new Symbol(sym.EOF);
%eofval}

Digit = [0-9]
Name  = [:jletter:] [[:jletterdigit:]--[$]]*
      | "_" \p{Letter}+

%%
<YYINITIAL> {
  "let" | var           { return new Symbol(sym.LET); }
  {Digit}{1,9} / [^.]   { if (yylength() > 0x8) { warn('}'); } }
  ^ { Name } $          { /* } */ }
  "/*" ~"*/"            { }
  \"                    { yybegin(STRING); }
}
<STRING> {Name} | \u00e9  { text.append(yytext()); }
<STRING, COMMENT> <<EOF>> { return null; }
