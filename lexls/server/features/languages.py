"""Settings, workspace folders, and the requests by which a client learns what we serve."""

from lsprotocol import types as lsp

from lexls.server.catalogue import Language
from lexls.server.fields import field, listed, optional, required
from lexls.server.session import Session
from lexls.server.uris import path_of, place_of


def folders_in(params: object, path: str) -> list[str]:
    """The paths of those in a list of workspace folders that are on disk."""
    uris = (optional(folder, "uri", str) or "" for folder in listed(params, path, dict))
    return list(filter(None, map(path_of, uris)))


def apply_settings(session: Session, settings: object) -> None:
    """Settings may stand alone or under `lexls`. One that is left out keeps its value."""
    if isinstance(settings, dict):
        settings = settings.get("lexls", settings)
    if isinstance(settings, dict):
        if isinstance(hover := settings.get("hover"), bool):
            session.wants_hover = hover
        if (specs := settings.get("specs")) is not None:
            _name_specs(session, specs)
    session.reassign()


def _name_specs(session: Session, specs: object) -> None:
    names = [specs] if isinstance(specs, str) else [] if specs == {} else specs  # Lua's empty table
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        session.tell(lsp.MessageType.Error, "the setting `specs` must be a list of paths or names")
    elif names != session.catalogue.named:
        session.catalogue.named = names
        for name in session.catalogue.unknown_names():
            message = f"the setting `specs` has {name!r}, which is no file and no grammar's name"
            session.tell(lsp.MessageType.Warning, message)


def change_settings(session: Session, params: object) -> None:
    apply_settings(session, field(params, "settings"))


def change_folders(session: Session, params: object) -> None:
    added, removed = folders_in(params, "event.added"), folders_in(params, "event.removed")
    kept = [path for path in session.catalogue.folders if path not in removed]
    session.catalogue.folders = list(dict.fromkeys(kept + added))
    session.catalogue.search()
    session.reassign()


def look_again(session: Session, params: object) -> None:
    session.catalogue.search(only_if_quick=True)
    session.reassign()


def language_of(session: Session, params: object) -> dict[str, object] | None:
    uri = required(params, "uri", str)
    session.watch_beside(place_of(uri))
    document = session.documents.get(uri)
    first_line = optional(params, "firstLine", str)
    entry = session.catalogue.choose(uri, document.language if document else "", first_line)
    return entry and _described(session, entry)


def all_languages(session: Session, params: object) -> list[dict[str, object]]:
    return [_described(session, entry) for entry in session.languages()]


def _described(session: Session, language: Language) -> dict[str, object]:
    conventions = session.library.conventions(language.spec)
    return language._asdict() | ({"conventions": conventions} if conventions else {})
