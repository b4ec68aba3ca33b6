"""URIs as paths, and back."""

import os
from urllib.parse import unquote, urlsplit

from pygls.uris import from_fs_path, to_fs_path


def path_of(uri: str) -> str | None:
    """The file that a URI stands for, if any."""
    return place_of(uri) if uri[:5].lower() == "file:" else None


def place_of(uri: str) -> str | None:
    """Where a document belongs among the files, though it may be none, like a `git:` revision."""
    try:
        scheme, host, path, _, _ = urlsplit(uri)
        is_remote = scheme == "file" and host.lower() != "localhost"
        place = path.startswith("/") and to_fs_path(f"file://{host if is_remote else ''}{path}")
    except ValueError:
        return None
    return os.path.normpath(place) if place and "\0" not in place else None


def name_of(uri: str) -> str:
    """What `%files` is matched against."""
    return place_of(uri) or unquote(uri.partition(":")[2].partition("?")[0].partition("#")[0])


def uri_of(path: str) -> str:
    return from_fs_path(path) or path
