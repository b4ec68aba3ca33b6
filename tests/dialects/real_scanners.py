"""Builds the scanner that flex, JFlex or ocamllex makes of a fixture, and runs it.

Each driver prints `NAME START END` for a token and `!` for an error. A fixture's token names are
the words in it that start with `T_`.
"""

import re
import shutil
import subprocess

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.spec.native.writer import write_spec
from tests.support import require_tool

C_HEADER = """
#include <stdio.h>
enum { FIRST = 255, %s };
#define yyerror(...) puts("!")
"""
C_DRIVER = """
#include "lex.yy.c"
static const char *names[] = { %s };
int main(int count, char **arguments) {
    yyin = fopen(arguments[1], "rb");
    yyout = tmpfile();
    for (int kind; (kind = yylex());) {
        /* A text is read in one go, so the buffer ends where the text does. */
        char *base = YY_CURRENT_BUFFER->yy_ch_buf + yy_n_chars - ftell(yyin);
        long start = yytext_ptr - base, end = yy_c_buf_p - base;
        if (kind > 255) printf("%%s", names[kind - 256]); else printf("'%%c'", kind);
        /* What input() has read is a token's last piece, one character long. */
        printf(" %%ld %%ld\\n", end > start + yyleng ? end - 1 : start, end);
    }
}
"""
JAVA_DRIVER = """
import java.nio.file.*;
class Tokens {
    static final int %s;
    static final String[] NAMES = { %s };
    static void error(String message) { System.out.println("!"); }
    public static void main(String[] paths) throws Exception {
        java.lang.reflect.Field offset = Lexer.class.getDeclaredField("yychar");
        offset.setAccessible(true);
        for (String path : paths) {
            Lexer lexer = new Lexer(Files.newBufferedReader(Path.of(path)));
            for (int kind; (kind = lexer.yylex()) >= 0;) {
                String name = kind >= 1000 ? NAMES[kind - 1000] : "'" + (char) kind + "'";
                long start = offset.getLong(lexer);
                if (name.equals("T_ERROR")) error(name);
                System.out.println(name + " " + start + " " + (start + lexer.yylength()));
            }
            System.out.println("=");
        }
    }
}
"""
OCAML_DRIVER = """
open Tokens
let name = function %s
let lexbuf = Lexing.from_channel (open_in_bin Sys.argv.(1))
let rec loop () = match Lexer.token lexbuf with
  | T_EOF -> ()
  | token ->
    Printf.printf "%%s %%d %%d\\n" (name token) lexbuf.lex_start_pos lexbuf.lex_curr_pos; loop ()
  | exception Failure _ -> print_endline "!"
let () = loop ()
"""


def real_events(fixture, texts, folder):
    """For each text: its tokens as (name, start, end) in characters, and how many errors it has."""
    names = sorted(
        set(re.findall(r"\bT_[A-Z_]+", _with_macros_pasted(fixture.read_text(encoding="utf-8"))))
    )
    paths = [folder / f"{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode())
    run = {".l": _flex, ".ll": _flex, ".mll": _ocamllex}.get(fixture.suffix, _jflex)
    outputs = run(fixture, names, paths, folder)
    encoding, unit = ("utf-16-le", 2) if run is _jflex else ("utf-8", 1)

    def parsed(output, data):
        lines = [line.rsplit(" ", 2) for line in output.split("\n") if line]
        tokens = [
            (name, *(len(data[: unit * int(offset)].decode(encoding)) for offset in span))
            for name, *span in lines
            if span
        ]
        return tokens, len(lines) - len(tokens)

    return [parsed(out, text.encode(encoding)) for out, text in zip(outputs, texts, strict=True)]


def events(lexer, text, stops_at_error):
    scan = lexer.scan(text)
    tokens = [(token.name, token.start, token.end) for token in scan if token.name]
    if not (stops_at_error and scan.diagnostics):
        return tokens, len(scan.diagnostics)
    return [token for token in tokens if token[2] <= scan.diagnostics[0].start], 1


def assert_export_scans_alike(path, texts):
    sources = Sources()
    exported = lexls.compile(write_spec(read_spec(sources.main(str(path)), sources)))
    original = lexls.load(path)
    for text in texts:
        scans = [lexer.scan(text) for lexer in (original, exported)]
        first, second = ([(t.start, t.end, t.role, t.name, t.state) for t in s] for s in scans)
        assert first == second, repr(text)
        assert scans[0].diagnostics == scans[1].diagnostics, repr(text)


def _with_macros_pasted(text):
    return text.replace("GIVE(", "T_")


def _run(folder, tool, *arguments):
    command = [tool if tool.startswith("./") else require_tool(tool), *map(str, arguments)]
    result = subprocess.run(command, cwd=folder, capture_output=True, timeout=120)
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
    return result.stdout.decode()


def _quoted(names):
    return ", ".join(f'"{name}"' for name in names)


def _flex(fixture, names, paths, folder):
    (folder / "tokens.h").write_text(C_HEADER % ", ".join(names))
    (folder / "driver.c").write_text(C_DRIVER % _quoted(names))
    _run(folder, "flex", "--nowarn", fixture)
    compiler = ["clang++", "-x", "c++"] if fixture.suffix == ".ll" else ["cc"]
    _run(folder, *compiler, "-w", "-o", "scanner", "driver.c")
    return [_run(folder, "./scanner", path) for path in paths]


def _jflex(fixture, names, paths, folder):
    numbers = ", ".join(f"{name} = {number}" for number, name in enumerate(names, 1000))
    (folder / "Tokens.java").write_text(JAVA_DRIVER % (numbers, _quoted(names)))
    mode = ["--jlex"] * (fixture.suffix == ".lex")
    _run(folder, "jflex", "-q", "--encoding", "UTF-8", "-d", folder, *mode, fixture)
    _run(folder, "javac", "-encoding", "UTF-8", "Lexer.java", "Tokens.java")
    in_utf8 = ["-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8"]
    return re.split(r"(?m)^=\n", _run(folder, "java", *in_utf8, "Tokens", *paths))[:-1]


def _ocamllex(fixture, names, paths, folder):
    carrying = set(re.findall(r"\b(T_[A-Z_]+) (?!else)[a-z(]", fixture.read_text(encoding="utf-8")))
    variants = [f"{name} of string" if name in carrying else name for name in names]
    (folder / "tokens.ml").write_text("type token = " + " | ".join(variants))
    cases = " | ".join(f'{name} _ -> "{name}"' for name in names)
    (folder / "driver.ml").write_text(OCAML_DRIVER % cases)
    shutil.copy(fixture, folder / "lexer.mll")
    _run(folder, "ocamllex", "lexer.mll")
    _run(folder, "ocamlc", "-w", "-a", "-o", "scanner", "tokens.ml", "lexer.ml", "driver.ml")
    return [_run(folder, "./scanner", path) for path in paths]
