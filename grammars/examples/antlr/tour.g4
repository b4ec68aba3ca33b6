/** A small language with strings that hold code. */
lexer grammar tour;

options { caseInsensitive = true; }
channels { NOTES }

@members {
    int depth = 0; // of braces
}

LET     : 'let' ;
NAME    : [\p{L}_] [\p{L}0-9_]* ;
NUMBER  : DIGIT+ ('.' DIGIT+)? ;
QUOTE   : '"' -> pushMode(TEXT) ;
OPEN    : '{' { depth++; } -> pushMode(DEFAULT_MODE) ;
CLOSE   : { depth > 0 }? '}' { depth--; } -> popMode ;
NOTE    : '/*' (NOTE | .)*? '*/' -> channel(NOTES) ;
BLANK   : [ \t\r\n]+ -> skip ;

fragment DIGIT : '0'..'9' ;

mode TEXT;
PIECE   : ~["{]+ ;
HOLE    : '{' { depth++; } -> type(OPEN), pushMode(DEFAULT_MODE) ;
UNQUOTE : '"' -> popMode ;
