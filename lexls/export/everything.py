"""Every export that reaches a language's readers, each in a folder of its own."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from lexls.errors import Source, SpecError
from lexls.export.c import UnusableNameError, c_files
from lexls.export.exported import Exported
from lexls.export.js import js_declarations, js_module
from lexls.export.npm import npm_package
from lexls.export.nvim import nvim_plugin
from lexls.export.python import python_module
from lexls.export.textmate import default_scope_name, textmate_grammar
from lexls.export.treesitter import tree_sitter_grammar
from lexls.export.vscode import vscode_extension
from lexls.export.vscode.names import language_id
from lexls.export.vscode.release import Release
from lexls.export.wheel import pygments_wheel
from lexls.highlight.claims import RefusedError, built_in_lexers, checked_name, claim
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.spec.model import INITIAL, Spec


class UnfitError(Exception):
    """Why one format cannot hold a spec."""

    def __init__(self, format: str, reason: str) -> None:
        super().__init__(reason)
        self.format = format


class Project(NamedTuple):
    spec: Spec
    tables: Tables
    sources: Mapping[str, Source]  # by absolute path
    release: Release
    example: str = ""  # for the demo page

    def note(self, message: str) -> str:
        return printable(f"{self.spec.states[INITIAL].location.source.path}: note: {message}")


def _c(project: Project) -> Exported:
    files = c_files(project.spec, project.tables, project.sources, None)
    return Exported({path: text.encode() for path, text in files.items()})


def _js(project: Project) -> Exported:
    name, module = language_id(project.tables.name), js_module(project.tables)
    return Exported({f"{name}.mjs": module.encode(), f"{name}.d.mts": js_declarations().encode()})


def _npm(project: Project) -> Exported:
    return npm_package(project.spec, project.tables, None, project.release.version, project.example)


def _pygments(project: Project) -> Exported:
    tables, rivals = project.tables, built_in_lexers()
    name, notes = checked_name(tables.name), []
    if any(name in rival.aliases for rival in rivals):
        notes.append(f"Pygments already has the name {name}, so the wheel's is {name}-lexls")
        name += "-lexls"
    claims = claim(name, tables.aliases, tables.files, rivals)
    module = python_module(tables, project.sources)
    wheel = pygments_wheel(claims, tables.facts, module, project.release.version)
    return Exported({wheel.filename: wheel.data}, tuple(map(project.note, notes + claims.notes)))


def _textmate(project: Project) -> Exported:
    grammar = textmate_grammar(project.spec, default_scope_name(project.spec))
    name = f"{language_id(project.tables.name)}.tmLanguage.json"
    return Exported({name: grammar.as_bytes()}, grammar.notes)


EXPORTERS: dict[str, Callable[[Project], Exported]] = {
    "c": _c,
    "js": _js,
    "npm": _npm,
    "nvim": lambda project: nvim_plugin(project.spec, project.tables, project.sources),
    "pygments": _pygments,
    "textmate": _textmate,
    "tree-sitter": lambda project: tree_sitter_grammar(
        project.spec, project.tables, project.sources, version=project.release.version
    ),
    "vscode": lambda project: vscode_extension(project.spec, project.tables, project.release),
}


def everything(project: Project, skipped: Collection[str] = ()) -> Exported:
    """Several hold the TextMate grammar, whose notes come once."""
    files, notes = dict[str, bytes](), list[str]()
    for name in (name for name in EXPORTERS if name not in skipped):
        try:
            exported = EXPORTERS[name](project)
        except (UnusableNameError, RefusedError) as error:
            raise UnfitError(name, str(error)) from None
        except SpecError as error:
            raise UnfitError(name, error.problems[0].message) from None
        files |= {f"{name}/{path}": data for path, data in exported.files.items()}
        notes += exported.notes
    return Exported(files, tuple(dict.fromkeys(notes)))
