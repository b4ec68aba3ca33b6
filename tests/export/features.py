"""A spec that uses every feature of the language, and texts that reach each of its rules."""

FILES = {
    "every.lexls": r"""
%name every
%files *.every
%embed DATA "json"
%embed CODE "json" self else string quiet
%xstate LONG HERE
%var depth = 0
%indent BEGIN END
%words keyword as "{TEXT}" = if else
%%
\n " "* / [^ \n]                            -> skip as NEWLINE, indent
[ \n]                                       -> skip
"def" (?<gap> " "+) (?<name> [a-z]+)        -> keyword as DEF, gap: skip, name: function as NAME
[a-z]+ / " "* "("                           -> function
[\p{L}]+                                    -> variable as IDENT
"("                                         -> punctuation, set depth = depth + 1
")" %when depth > 0                         -> punctuation, set depth = depth - 1
[0-9]+ ".."                                 -> number.int, back 2
".."                                        -> operator, warning "a range: {text}"
"@"                                         -> more
^ "#" .* $                                  -> comment.doc
"[" (?<level> "="*) "["                     -> string, push LONG with level
<LONG> "]" (?<level> "="*) "]" %when level == delimiter -> string, pop
<LONG> [^\]]+ | "]"                         -> string
"<<"                                        -> punctuation, push DATA
"%" (?<word> [A-Z]+)                        -> label, queue HERE with lower(word)
";"                                         -> punctuation, dequeue
<HERE> [a-z]+ %when text == delimiter       -> label, pop
<HERE> [^]                                  -> string
"?" (?<n> [0-9]) %when after(IF, number)    -> operator as ASK, set depth = int(n)
"~" (?<language> [a-z]*) ":"                -> punctuation, push CODE, embed language
<CODE> "~"                                  -> punctuation, pop
<DATA> ">>"                                 -> punctuation, pop
"""
}
_TEXT = "if?1) %A%B;b a b ~json:[oops]~ ~every:(if~ ~:x~\n"
_TEXT += (
    '# doc\nif def go (x)) 1..\n    @naïve [=[ ]]=]\n  else <<{"a": [1, "😀>> \x1b\n[==[ open\n'
)
TEXTS = ["", _TEXT, _TEXT.replace("\n", "\r\n"), _TEXT.replace("\n", "\r"), "\ufeff" + _TEXT]
