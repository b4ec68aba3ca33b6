"""Puts an extension's files into a .vsix: a zip archive with two XML indexes."""

import io
import json
import re
import zipfile
from importlib import resources
from pathlib import PurePosixPath
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from lexls.compiler.pipeline import compile_spec
from lexls.compiler.snapshot import Snapshot
from lexls.export.textmate import textmate_grammar
from lexls.export.vscode import manifest
from lexls.printing import printable
from lexls.workbench.conventions import conventions_of, language_configuration

_CLIENT = ("connection.js", "extension.js", "features.js", "locate.js")
_README = """\
# {title}

Colours, live lexical errors, folding, comment toggling and bracket matching.

Colours and errors need the `lexls` program: the one in the setting `{name}.path`, else the one
in the workspace's `.venv` or `venv`, else the one on `PATH`. Without it, only strings and
comments are coloured.
"""


class Extension(NamedTuple):
    vsix: bytes
    language: str
    configuration: dict[str, Any]
    notes: tuple[str, ...]


def build_extension(snapshot: Snapshot, release: manifest.Release) -> Extension:
    """The same spec always gives the same bytes. Raises SpecError."""
    tables = compile_spec(snapshot.spec)
    package = manifest.package_json(tables, release, f"spec/{snapshot.main}")
    grammar = textmate_grammar(snapshot.spec, package["contributes"]["grammars"][0]["scopeName"])
    configuration = language_configuration(conventions_of(snapshot.spec, tables))
    title = re.sub(r"[^\w ]", r"\\\g<0>", printable(tables.name))
    client = resources.files("lexls.export.vscode") / "client"
    files = {
        "package.json": _json(package),
        "readme.md": _README.format(title=title, name=package["name"]).encode(),
        manifest.GRAMMAR_FILE: _json(grammar.content),
        manifest.CONFIGURATION_FILE: _json(configuration),
        **{f"client/{name}": (client / name).read_bytes() for name in _CLIENT},
        **{f"spec/{path}": data for path, data in snapshot.files.items()},
    }
    entries = {f"extension/{path}": data for path, data in files.items()}
    entries["extension.vsixmanifest"] = _vsix_manifest(package)
    entries["[Content_Types].xml"] = _content_types(list(entries))
    language = manifest.language_id(tables.name)
    return Extension(_zipped(entries), language, configuration, grammar.notes)


def _json(value: object) -> bytes:
    return json.dumps(value, indent=2).encode() + b"\n"


def _vsix_manifest(package: dict[str, Any]) -> bytes:
    schema = "http://schemas.microsoft.com/developer/vsx-schema/2011"
    root = Element("PackageManifest", Version="2.0.0", xmlns=schema)
    metadata = SubElement(root, "Metadata")
    identity = {"Id": "name", "Version": "version", "Publisher": "publisher"}
    SubElement(metadata, "Identity", {k: package[v] for k, v in identity.items()}, Language="en-US")
    SubElement(metadata, "DisplayName").text = printable(package["displayName"])
    SubElement(metadata, "Description").text = printable(package["description"])
    SubElement(metadata, "Categories").text = ",".join(package["categories"])
    properties = SubElement(metadata, "Properties")
    for name, value in ("Engine", package["engines"]["vscode"]), ("ExtensionKind", "workspace"):
        SubElement(properties, "Property", Id=f"Microsoft.VisualStudio.Code.{name}", Value=value)
    installation = SubElement(root, "Installation")
    SubElement(installation, "InstallationTarget", Id="Microsoft.VisualStudio.Code")
    SubElement(root, "Dependencies")
    assets = SubElement(root, "Assets")
    for kind, path in ("Code.Manifest", "package.json"), ("Services.Content.Details", "readme.md"):
        where = {"Type": f"Microsoft.VisualStudio.{kind}", "Path": f"extension/{path}"}
        SubElement(assets, "Asset", where, Addressable="true")
    return _xml(root)


def _content_types(paths: list[str]) -> bytes:
    root = Element("Types", xmlns="http://schemas.openxmlformats.org/package/2006/content-types")
    types = {".js": "text/javascript", ".json": "application/json", ".vsixmanifest": "text/xml"}
    for suffix in sorted({printable(PurePosixPath(path).suffix) for path in paths} - {""}):
        SubElement(root, "Default", Extension=suffix, ContentType=types.get(suffix, "text/plain"))
    return _xml(root)


def _xml(root: Element) -> bytes:
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + tostring(root, "unicode").encode()


def _zipped(entries: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in sorted(entries.items()):
            entry = zipfile.ZipInfo(path)  # dated 1980, whenever it is written
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain Unix file
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
