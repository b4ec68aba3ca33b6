"""What a client gets for a role whose token type it lacks."""

import pytest

from lexls.roles import LSP_TYPES, ROLES

RELEASED = list(LSP_TYPES[: LSP_TYPES.index("error") + 1])
COLOURED = [role for role, style in ROLES.items() if style.lsp_type and role != "markup"]


def types_sent(start, project, known, header=""):
    rules = (f'"<{role}>" -> {role}' for role in COLOURED)
    client = start("--spec", project("a.lexls", "\n".join([header, "%%", *rules])))
    client.initialize(capabilities={"textDocument": {"semanticTokens": known}})
    uri = client.open("untitled:1", "".join(f"<{role}>" for role in COLOURED))
    return {text.strip("<>"): kind for text, kind in client.colours(uri)}


@pytest.mark.parametrize(
    ("known", "method"), [({"tokenTypes": RELEASED}, "function"), (None, "method")]
)
def test_a_released_client_has_a_colour_for_every_role(start, project, known, method):
    sent = types_sent(start, project, known)
    assert list(sent) == COLOURED
    assert set(sent.values()) <= {*RELEASED, "parameter", "method"}
    some = [sent[role] for role in ("function.method", "attribute", "markup.heading", "markup.raw")]
    assert some == [method, "property", "keyword", "string"]


def test_a_client_that_lists_a_type_gets_it(start, project):
    sent = types_sent(start, project, {"tokenTypes": list(LSP_TYPES)})
    assert sent == {role: ROLES[role].lsp_type for role in COLOURED}


def test_a_type_from_a_style_of_the_spec_has_its_substitute_too(start, project):
    sent = types_sent(start, project, {"tokenTypes": RELEASED}, '%style label = lsp "tag.bold"')
    assert sent["label"] == "keyword"


def test_a_definition_has_its_modifier_with_either_type(start, project):
    client = start("--spec", project("a.lexls", "%%\na -> function.method.definition\nb -> type"))
    known = {"tokenTypes": RELEASED, "tokenModifiers": ["definition"]}
    client.initialize(capabilities={"textDocument": {"semanticTokens": known}})
    uri = client.open("untitled:1", "ab")
    assert client.colours(uri) == [("a", "function"), ("b", "type")]
    assert client.full(uri)["data"][4::5] == [1, 0]
