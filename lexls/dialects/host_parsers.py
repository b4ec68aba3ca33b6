"""Sets up the parser for a file's host language. Each grammar is imported only when needed."""

import re

from lexls.dialects.host.parser import HostParser
from lexls.dialects.host.preprocessor import Include, Preprocessor
from lexls.dialects.lowering.reports import severity_by_name
from lexls.dialects.lowering.scanner_calls import RESERVED
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.spec.model import Hints


def host_parser(file: LexerFile, hints: Hints, include: Include) -> HostParser:
    if file.language == "java":
        from lexls.dialects.host.java import JavaParser

        return JavaParser()
    if file.language == "ocaml":
        from lexls.dialects.host.ocaml import OcamlParser

        return OcamlParser()
    from lexls.dialects.host.cpp import CppParser

    def is_known_by_name(macro: str, body: str) -> bool:
        """An error macro is a clearer sign unexpanded, unless it does more than report."""
        only_reports = not re.search(r"\b(return|BEGIN|yy_\w+_state|goto)\b", body)
        is_builtin = macro in RESERVED or macro in file.states or macro.startswith("yy")
        is_report = only_reports and severity_by_name(macro, [body]) is not None
        return (
            is_builtin or is_report or macro in hints.helpers or bool(hints.severities.get(macro))
        )

    def is_report(callee: str) -> bool:
        return severity_by_name(callee, ["message"]) == "error"

    flags = {name: isinstance(value, str) or value for name, value in hints.constants.items()}
    return CppParser(Preprocessor(flags, is_known_by_name, include, is_report))
