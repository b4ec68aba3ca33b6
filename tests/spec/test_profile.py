"""What a spec tells its hosts: styles, marks and first lines."""

import re

import pytest
from pygments.token import string_to_tokentype

from lexls import firstlines
from lexls.compiler.pipeline import compile_spec
from lexls.profile import BRACKETS, COMMENT, QUOTES, stated_marks
from lexls.roles import LSP_MODIFIERS, LSP_TYPES, ROLES, Styles
from lexls.spec.native.writer import write_spec
from tests.machine.random_specs import read_files

RULES = "\n%%\na -> text"
BASE = """%comment "#", "(*" "*)"
%quotes "'"
%firstline "#!base"
%style string.date = number, textmate "constant.other.date"
%style string.time = label"""


def facts_of(header, **others):
    files = {"main.lexls": header + RULES, **{f"{n}.lexls": t + RULES for n, t in others.items()}}
    return compile_spec(read_files(files)).facts


def test_a_sub_roles_pygments_token_is_within_its_parents():
    for role, style in ROLES.items():
        parent = ROLES[role.rpartition(".")[0] or role]
        assert string_to_tokentype(style.pygments) in string_to_tokentype(parent.pygments), role


def test_the_legend_has_every_role_and_starts_as_it_was_released():
    assert {style.lsp_type for style in ROLES.values()} == {"", *LSP_TYPES}
    assert {name for style in ROLES.values() for name in style.lsp_modifiers} <= {*LSP_MODIFIERS}
    assert " ".join(LSP_TYPES[:16] + LSP_MODIFIERS[:4]) == (
        "comment keyword type function variable property macro decorator label namespace string "
        "regexp number operator punctuation error documentation readonly defaultLibrary escape"
    )


def test_a_style_starts_from_another_role_and_reaches_sub_roles():
    styles = Styles(facts_of(BASE + '\n%style keyword = pygments "Token.Name.Tag"'))
    expected = ROLES["number"]._replace(textmate="constant.other.date")
    assert styles.of("string.date") == styles.of("string.date.iso") == expected
    assert styles.of("keyword.soft") == ROLES["keyword"]._replace(pygments="Name.Tag")
    assert styles.of("string.other") == ROLES["string"]


def test_a_role_with_a_style_is_no_misspelling():
    rule = "%%\na -> string.chars"
    assert [remark.name for remark in read_files({"a.lexls": rule}).remarks] == ["misspelt-role"]
    assert read_files({"a.lexls": "%style string.chars = label\n" + rule}).remarks == ()


def test_an_import_brings_what_is_not_stated_again_but_claims_no_file():
    facts = facts_of('%import "base.lexls"\n%quotes none\n%style string.date = type', base=BASE)
    assert stated_marks(facts, COMMENT) == [("#", ""), ("(*", "*)")]
    assert (stated_marks(facts, QUOTES), stated_marks(facts, BRACKETS)) == ([], None)
    assert Styles(facts).of("string.date") == ROLES["type"]
    assert Styles(facts).of("string.time") == ROLES["label"]
    assert "#!base" not in [fact.first for fact in facts]


def test_an_embedded_grammar_brings_only_its_styles():
    facts = facts_of('%embed E "base.lexls"', base=BASE)
    assert Styles(facts).of("string.time") == ROLES["label"]
    assert stated_marks(facts, COMMENT) is None


def test_a_spec_written_out_states_the_same():
    spec = read_files({"a.lexls": BASE + '\n%brackets none\n%quotes "\\""' + RULES})
    assert read_files({"a.lexls": write_spec(spec)}).facts == spec.facts


@pytest.mark.parametrize(
    ("glob", "claimed", "left"),
    [
        ("#!sh", ["#!/bin/sh", "#! /usr/bin/env -S A=1 sh -e\nx", "\ufeff#!sh\r"], ["#!/bin/fish"]),
        ("#!python*", ["#!/opt/python3.12 -u"], ["#!/python/bin/perl", "\n#!python"]),
        ("<?xml*(a)*b", ["<?xml (a) (a)b"], ["<?xml ab", " <?xml(a)b", "<?xml(a)bc"]),
    ],
)
def test_first_lines(glob, claimed, left):
    assert [text for text in claimed + left if firstlines.claims([glob], text)] == claimed


def test_a_glob_of_many_stars_has_one_open_repeat():
    assert len(re.findall(r"\.\*", firstlines.as_regex(["*a" * 30 + "b"]))) == 1
    assert not firstlines.claims(["*a" * 30 + "b"], "a" * 250)
