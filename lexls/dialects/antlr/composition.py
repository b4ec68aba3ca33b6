"""Puts one lexer together from its files, as ANTLR does: imports, vocabulary and literals."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from lexls import limits
from lexls.automata import regex as rx
from lexls.dialects.antlr.grammar import Code, Grammar, Literal, Production
from lexls.dialects.antlr.syntax import parse
from lexls.dialects.readers import Project
from lexls.errors import Location, Source, SpecError, spec_error


def compose(source: Source, project: Project) -> Grammar:
    """The lexer that a file defines or uses, with the rules of its parser if there is one."""
    grammar = _with_imports(parse(source), project)
    if grammar.kind == "combined":
        grammar.lexer_rules = dict(_implicit_rules(grammar)) | grammar.lexer_rules
    elif grammar.kind == "parser":
        lexer = _vocabulary(grammar, project)
        return replace(lexer, parser_rules=grammar.parser_rules)
    elif parser := _parser_beside(grammar, project):
        grammar.parser_rules = parser.parser_rules
    return grammar


def aliases(grammar: Grammar) -> dict[str, str]:
    """The token that each literal, as it is written, stands for in a parser rule."""
    literals = ((_sole_literal(rule), rule.name) for rule in reversed(grammar.lexer_rules.values()))
    return {literal.location.text: name for literal, name in literals if literal}


def _with_imports(root: Grammar, project: Project) -> Grammar:
    """Depth first. The first definition of a rule wins, and only the root's options count."""
    seen = {root.location.text, PurePath(root.location.source.path).stem}
    pending = root.imports[::-1]
    while pending:
        if (name := pending.pop()).text in seen:
            continue
        seen.add(name.text)
        if len(seen) > limits.IMPORTED_FILES:
            raise spec_error(name, f"a spec may be made of at most {limits.IMPORTED_FILES} files")
        imported = parse(_named_file(name, project))
        if root.kind not in ("combined", imported.kind):
            message = f"a {root.kind} grammar cannot import a {imported.kind} grammar"
            raise spec_error(name, message)
        pending += imported.imports[::-1]
        root.tokens += imported.tokens
        root.channels += imported.channels
        root.members += imported.members
        root.remarks += imported.remarks
        root.modes = root.modes | imported.modes | root.modes
        root.lexer_rules = root.lexer_rules | imported.lexer_rules | root.lexer_rules
        root.parser_rules = root.parser_rules | imported.parser_rules | root.parser_rules
    return root


def _named_file(name: Location, project: Project) -> Source:
    file_name = name.text.strip("'") + ".g4"
    if source := project.find(file_name, near=name.source):
        return source
    hint = "; ".join(project.problems) or "put it beside this file, or elsewhere in its repository"
    raise spec_error(name, f"cannot find {file_name}", hint)


def _vocabulary(parser: Grammar, project: Project) -> Grammar:
    if "tokenVocab" not in parser.options:
        hint = "name its lexer grammar with options { tokenVocab = NAME; }, or use that as the spec"
        raise spec_error(parser.location, "this parser grammar defines no tokens", hint)
    name = parser.options["tokenVocab"]
    # The lexer of the combined grammar `X` is called `XLexer`.
    combined = name._replace(end=name.end - len("Lexer") * name.text.endswith("Lexer"))
    is_own_file = project.find(name.text.strip("'") + ".g4")
    if not is_own_file and project.at(f"{combined.text}.g4"):
        name = combined
    lexer = _with_imports(parse(_named_file(name, project)), project)
    if lexer.kind == "parser":
        raise spec_error(name, f"{name.text} is a parser grammar, which defines no tokens")
    lexer.lexer_rules = dict(_implicit_rules(lexer)) | lexer.lexer_rules
    return lexer


def _parser_beside(lexer: Grammar, project: Project) -> Grammar | None:
    """It only tells roles, so one with a mistake is passed over."""
    name = lexer.location.text
    for source in project.beside(".g4"):
        if "tokenVocab" in source.text and name in source.text:
            try:
                parser = parse(source)
                if parser.kind == "parser" and parser.option("tokenVocab") == name:
                    return _with_imports(parser, project)
            except SpecError:
                continue
    return None


def _implicit_rules(grammar: Grammar) -> Iterator[tuple[str, Production]]:
    """A rule for each literal of the parser that no lexer rule stands for."""
    known = set(aliases(grammar))
    for rule in grammar.parser_rules.values():
        for node in rule.body.walk():
            if isinstance(node, Literal) and (written := node.location.text) not in known:
                known.add(written)
                yield written, Production(written, node.location, node, node.location)


def _sole_literal(rule: Production) -> Literal | None:
    """ANTLR looks for a few shapes of rule, and so these are just those."""
    with_arguments = [command for command in rule.commands if command.argument]
    if rule.is_fragment or rule.options or rule.commands[2:] or with_arguments[1:]:
        return None
    match rule.body:
        case Literal():
            return rule.body
        case rx.Concat([Literal() as literal, Code()]) if not rule.commands:
            return literal
    return None
