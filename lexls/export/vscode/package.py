"""Puts an extension's files into a .vsix: a zip archive with two XML indexes."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from lexls.export.vscode.release import ICON_FILE, LICENSE_FILE, README_FILE
from lexls.printing import printable

_VENDOR = "Microsoft.VisualStudio"
_ASSETS = {
    "package.json": "Code.Manifest",
    README_FILE: "Services.Content.Details",
    LICENSE_FILE: "Services.Content.License",
    ICON_FILE: "Services.Icons.Default",
}
_CONTENT_TYPES = {
    ".js": "application/javascript",
    ".json": "application/json",
    ".md": "text/markdown",
    ".png": "image/png",
    ".txt": "text/plain",
    ".vsixmanifest": "text/xml",
}


def vsix(package: dict[str, Any], files: dict[str, bytes]) -> bytes:
    """`package` is the content of package.json, which is among the files."""
    entries = {f"extension/{path}": data for path, data in files.items()}
    entries["extension.vsixmanifest"] = _vsix_manifest(package, files)
    entries["[Content_Types].xml"] = _content_types(entries)
    return _zipped(entries)


def _vsix_manifest(package: dict[str, Any], files: Collection[str]) -> bytes:
    schema = "http://schemas.microsoft.com/developer/vsx-schema/2011"
    root = Element("PackageManifest", Version="2.0.0", xmlns=schema)
    metadata = SubElement(root, "Metadata")
    identity = {"Id": "name", "Version": "version", "Publisher": "publisher"}
    SubElement(metadata, "Identity", {k: package[v] for k, v in identity.items()}, Language="en-US")
    SubElement(metadata, "DisplayName").text = printable(package["displayName"])
    SubElement(metadata, "Description").text = printable(package["description"])
    SubElement(metadata, "Tags").text = ",".join(dict.fromkeys(filter(None, _tags(package))))
    SubElement(metadata, "Categories").text = ",".join(package["categories"])
    SubElement(metadata, "GalleryFlags").text = "Public"
    properties = SubElement(metadata, "Properties")
    for name, value in _properties(package):
        SubElement(properties, "Property", Id=f"{_VENDOR}.{name}", Value=value)
    for element, path in ("License", LICENSE_FILE), ("Icon", ICON_FILE):
        if path in files:
            SubElement(metadata, element).text = f"extension/{path}"
    installation = SubElement(root, "Installation")
    SubElement(installation, "InstallationTarget", Id=f"{_VENDOR}.Code")
    SubElement(root, "Dependencies")
    assets = SubElement(root, "Assets")
    for path, kind in _ASSETS.items():
        if path in files:
            where = {"Type": f"{_VENDOR}.{kind}", "Path": f"extension/{path}"}
            SubElement(assets, "Asset", where, Addressable="true")
    return _xml(root)


def _tags(package: dict[str, Any]) -> Iterator[str]:
    """By these a marketplace offers the extension for a file, and to VS Code for the web."""

    def tag(text: str) -> str:
        return re.sub(r"(?a)[^\w.-]", "", text)

    (language,) = package["contributes"]["languages"]
    yield from (language["id"], *map(tag, language["aliases"]))
    suffixes = (tag(suffix)[1:] for suffix in language.get("extensions", ()))
    yield from (f"__ext_{suffix}" for suffix in suffixes if suffix)
    yield "__web_extension"


def _properties(package: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "Code.Engine", package["engines"]["vscode"]
    yield "Code.ExtensionKind", "workspace,web"
    yield "Code.ExecutesCode", "true"
    if url := package.get("repository", {}).get("url"):
        host = "GitHub" if url.startswith("https://github.com/") else "Repository"
        yield from ((f"Services.Links.{link}", url) for link in ("Source", "Getstarted", host))
    yield "Services.GitHubFlavoredMarkdown", "true"
    yield "Services.Content.Pricing", "Free"


def _content_types(paths: Collection[str]) -> bytes:
    root = Element("Types", xmlns="http://schemas.openxmlformats.org/package/2006/content-types")
    for suffix in sorted({PurePosixPath(path).suffix for path in paths}):
        SubElement(root, "Default", Extension=suffix, ContentType=_CONTENT_TYPES[suffix])
    return _xml(root)


def _xml(root: Element) -> bytes:
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + tostring(root, "unicode").encode()


def _zipped(entries: dict[str, bytes]) -> bytes:
    """Not compressed, since builds of zlib differ in what they write."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in sorted(entries.items()):
            entry = zipfile.ZipInfo(path)  # dated 1980, whenever it is written
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain Unix file
            archive.writestr(entry, data)
    return buffer.getvalue()
