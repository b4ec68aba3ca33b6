"""Compiles and lints a spec for the server, in a process of its own.

So a slow compile takes no time from requests, can be stopped, and gives its memory back.
"""

from __future__ import annotations

import json
import os
import time
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from lexls.compiler.cache import tables_for
from lexls.compiler.sources import Sources
from lexls.errors import Location, Problem, Source, SpecError
from lexls.machine import tablefile
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.server.findings import Finding, failure, finding_from_json, finding_of
from lexls.server.framing import claim_stdio, read_frame, write_frame
from lexls.server.symbols import Span, Symbol, symbols_of

_NO_FAULT = {"uncovered-input"}  # true of most good specs, so not worth a mark in the editor

Conventions = dict[str, Any]  # for the client, as JSON


class Job(NamedTuple):
    spec: str
    unsaved: dict[str, str]
    lint: bool
    conventions: bool = False


class Analysis(NamedTuple):
    findings: list[Finding]
    files: list[str]  # those read or looked for in vain, and folders that were searched
    symbols: list[Symbol]
    tables: Tables | None = None
    conventions: Conventions | None = None
    cpu_seconds: float = 0.0


def analyse(job: Job) -> Analysis:
    sources, tables, started = Sources(job.unsaved), None, time.process_time()
    findings: list[Finding] = []
    symbols: list[Symbol] = []
    conventions = None
    try:
        tables = tables_for(job.spec, sources)
        if job.lint:
            findings, symbols = _lint(sources.main(job.spec), sources, tables)
        if job.conventions:
            conventions = _conventions(sources.main(job.spec), sources, tables)
    except SpecError as error:
        findings = list(_errors(job.spec, error))
    except Exception as error:
        findings = [failure(job.spec, printable(f"lexls failed on this spec: {error!r}"))]
    files, seconds = sources.watched(), time.process_time() - started
    return Analysis(findings, files, symbols, tables, conventions, seconds)


def _lint(source: Source, sources: Sources, tables: Tables) -> tuple[list[Finding], list[Symbol]]:
    from lexls.compiler.loader import dialect_of, read_spec
    from lexls.workbench.lint import findings as lint
    from lexls.workbench.lint.allowances import allowing

    spec = read_spec(source, sources)
    remarks = [each for each in lint(spec, tables) if each.name not in _NO_FAULT]
    is_native = cache(lambda file: dialect_of(file) is None)
    if not is_native(source):
        # Only a spec that imports the file can settle a guess.
        remarks = [r for r in remarks if r.problem.severity == "warning" and not r.guess]
    findings = []
    for remark in remarks:
        name, place = remark.name, remark.problem.location
        allowance = allowing(name, place) if is_native(place.source) else None
        importer = source if is_native(source) else None
        findings.append(finding_of(remark.problem, name, importer, allowance, remark.related))
    return findings, symbols_of(spec)


def _conventions(source: Source, sources: Sources, tables: Tables) -> Conventions:
    from lexls.compiler.loader import read_spec
    from lexls.workbench.conventions import conventions_of, language_configuration

    return language_configuration(conventions_of(read_spec(source, sources), tables))


def _errors(spec: str, error: SpecError) -> Iterator[Finding]:
    yield from map(finding_of, error.problems)
    if not error.problems:
        yield failure(spec, str(error).partition(": error: ")[2] or str(error))
    elif elsewhere := _only_in_an_import(spec, error.problems):
        yield failure(spec, f"an imported file has errors; the first is at {elsewhere}")


def _only_in_an_import(spec: str, problems: tuple[Problem, ...]) -> Location | None:
    paths = {os.path.abspath(problem.location.source.path) for problem in problems}
    return None if spec in paths else problems[0].location


def dump(analysis: Analysis) -> bytes:
    findings, files, symbols, tables, *rest = analysis
    paths = tables.paths if tables else ()
    header = json.dumps([findings, files, symbols, paths, *rest]).encode()
    return header + b"\n" + (tablefile.encode(tables) if tables else b"")


def load(body: bytes) -> Analysis:
    header, _, data = body.partition(b"\n")
    findings, files, symbols, paths, *rest = json.loads(header)
    findings = list(map(finding_from_json, findings))
    symbols = [Symbol(Span(*span), *rest) for span, *rest in symbols]
    tables = tablefile.decode(data, tuple(paths)) if data else None
    return Analysis(findings, files, symbols, tables, *rest)


def main() -> None:
    source, output = claim_stdio()
    try:
        while (body := read_frame(source)) is not None:
            write_frame(output, dump(analyse(Job(*json.loads(body)))))
    finally:
        os._exit(0)  # the server has gone, and nobody is left to tell
