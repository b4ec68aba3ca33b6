(* A scanner for a small calculator. (* Comments nest, "*)" too. *) *)
{
open Parser
exception Error of { line : int }
let brace = '}' and text = {raw|"}|raw}
}

let digit = ['0'-'9']
let name = ['a'-'z' '_'] (['a'-'z'] # 'q' | digit)*

rule token = parse
  | [' ' '\t' '\n']+    { token lexbuf }
  | digit+ as n         { NUMBER (int_of_string n + 0x10) }
  | name                { if true then NAME (Lexing.lexeme lexbuf) else `Other }
  | "(*"                { comment 1 lexbuf }
  | eof                 { EOF }

and comment depth = shortest
  | "*)\n"              { if depth > 1 then comment (depth - 1) lexbuf else token lexbuf }
  | _                   { comment depth lexbuf }
