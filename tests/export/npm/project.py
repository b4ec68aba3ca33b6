"""A user's project: an exported package after `npm pack` and an install, beside the libraries."""

import json
import subprocess

from lexls.roles import ROLES
from tests.support import ROOT, require_tool, run_lexls

HOSTILE = "</script></textarea><img src=x onerror=alert(1)>&amp;<!--$name`${x}`"
# `@ROLE` is a token of that role.
KELP = rf"""
%name kelp
%aliases KP extend
%files *.kelp Kelpfile
%firstline "#!kelp"
%xstate STRING LONG
%comment "//", "/*" "*/"
%brackets "(" ")" "{{" "}}"
%quotes "\""
%style string.date = number
%style string.odd = highlightjs "keyword", prism "keyword.odd", codemirror "keyword.nothing"
%style string.unknown = codemirror "constructor"
%words keyword = let if
%%
[ \t\n]+                    -> skip
[a-z]+ / [ \n]* "("         -> function
[a-z]+                      -> variable as IDENT
[0-9]+                      -> number.decimal
[0-9]{{4}} "-" [0-9]{{2}}   -> string.date
"@def"                      -> function.definition
"@odd"                      -> string.odd
"@unknown"                  -> string.unknown
[-+*/=<>&;!]                -> operator
[(){{}}]                    -> punctuation
"//" .*                     -> comment
"/*" ~"*/"                  -> comment
"?"                         -> operator, warning "{HOSTILE}"
\"                          -> string, push STRING
<STRING> [^"\\\n]+          -> string
<STRING> \\ .?              -> string.escape
<STRING> \"                 -> string, pop
<STRING> \n | <<EOF>>       -> skip, error "unterminated string" at opener, pop
"[" (?<level> "="*) "["     -> string, push LONG with level
<LONG> "]" (?<level> "="*) "]" %when level == delimiter -> string, pop
<LONG> [^\]]+ | "]"         -> string
""" + "".join(f'"@{role}" -> {role}\n' for role in ROLES)


def run(tool, *arguments, cwd, **options):
    command = [require_tool(tool), *map(str, arguments)]
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install(folder, spec, *options):
    """Gives the project's folder. In it, the package's name is `syntax`."""
    package, project = folder / "package", folder / "project"
    result = run_lexls("export", "npm", spec, "-o", package, "--name", "syntax", *options)
    assert result.returncode == 0, result.stderr
    project.mkdir()
    (project / "package.json").write_text(json.dumps({"type": "module"}))
    offline = ["--offline", "--no-audit", "--no-update-notifier", "--cache", folder / "cache"]
    tarball = run("npm", "pack", "--silent", *offline, cwd=package).strip()
    run("npm", "install", *offline, package / tarball, cwd=project)
    return project


def link_libraries(project):
    libraries = json.loads((ROOT / "package.json").read_text())["devDependencies"]
    for name in {library.partition("/")[0] for library in libraries}:
        (project / "node_modules" / name).symlink_to(ROOT / "node_modules" / name)
