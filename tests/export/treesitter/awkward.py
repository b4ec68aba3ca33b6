"""A spec whose texts mean something in C, Lua, JavaScript, TOML, Lisp, queries and regexes."""

MARK = "]]\"\\*/,??/|'é$@@x"
MESSAGE = ']] " \\ */ %s ??/ é'
HEADER = r"""%name 3d++.λ
%aliases a+b c.d
%files *.odd *.t.odd2 Oddfile "a{b,c} $HOME" "[ab-d]?.x1" "[!a]~.x2" "[]^-].x3" "[.x4" conf/**/*.x5
%files "é\"+.x6"
%firstline "#!odd" "#!od[d]*" "(* \"odd\" \\ ? *)" "<a*b*c>"
%comment "]]\"\\*/,??/|'é$@@x", "\"" "\\"
%brackets "\"" "'" "do" "end" "(" ")"
%style keyword.a-b = treesitter "keyword"
%%
a       -> keyword.a-b
b       -> keyword.a_b
c       -> keyword.a.b
d       -> keyword.É
"!"     -> error "]] \" \\ */ %s ??/ é"
[ \n]   -> skip
"""
FILES = [
    *("/p/a.odd", "/p/A.ODD", "/p/a.oddx", "/p/aodd", "/p/a.t.odd2", "/p/a.odd2", "/p/Oddfile"),
    *("/p/xOddfile", "/p/a{b,c} $HOME", "/p/ab $HOME", "/p/cz.x1", "/p/ez.x1", "/p/c.x1"),
    *("/p/b~.x2", "/p/a~.x2", "/p/].x3", "/p/^.x3", "/p/-.x3", "/p/a.x3", "/p/[.x4", "/p/a.x4"),
    *("/p/conf/a.x5", "/p/conf/b/a.x5", "/p/myconf/a.x5", '/p/é"+.x6', '/p/é"".x6'),
]
FIRST_LINES = [
    *("#!/bin/odd", "#! /usr/bin/env -S A=b odd -x", "#!/bin/odder", "#!/odd/other", "#!od[d]3"),
    *('(x "odd" \\ y z)', '(x "odd" \\ yy z)', "<a1b2c>", "<a1c2b>", "<abc> "),
]
