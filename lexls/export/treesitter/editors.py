"""The files that Helix, Zed and Emacs need beside the parser."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from lexls import firstlines
from lexls.export.treesitter import captures, wildcards
from lexls.export.treesitter.language import Language, from_template
from lexls.export.treesitter.wildcards import Syntax, ordered_bracket

TEMPLATES = Path(__file__).with_name("templates")
_HELIX_GLOB = Syntax(
    literal=lambda c: f"[{c}]" if c in "[]{}\\" else c,
    bracket=lambda ranges, is_negated: ordered_bracket(ranges, "!" * is_negated),
    any_text="*",
)
_EMACS_REGEX = Syntax(
    literal=lambda c: f"\\{c}" if c in "[*.\\?+^$" else c,
    bracket=lambda ranges, is_negated: ordered_bracket(ranges, "^" * is_negated),
)


def helix_files(language: Language) -> dict[str, str]:
    name, (line, block, brackets, quotes, _) = language.name, language.conventions
    pairs = [*brackets, *((quote, quote) for quote in quotes)]
    settings = {
        "name": name,
        "scope": f"source.{name}",
        "injection-regex": names_regex(language),
        "file-types": [*map(_helix_file_type, language.files)],
        "shebangs": [*filter(wildcards.plain_ending, wildcards.programs(language.first_lines))],
        "comment-token": line,
        "block-comment-tokens": block and {"start": block[0], "end": block[1]},
        "auto-pairs": {a: b for a, b in pairs if len(a + b) == 2 and not a.isalnum()} or None,
    }
    toml = from_template(TEMPLATES / "helix.toml", language, settings=_toml_lines(settings))
    queries = captures.highlights(language.nodes, captures.HELIX)
    return {"languages.toml": toml, f"queries/{name}/highlights.scm": queries}


def _helix_file_type(glob: str) -> object:
    if re.fullmatch(r"\*\.[^*?\[/.]+", glob):
        return glob.removeprefix("*.")
    return {"glob": "*/" + wildcards.file_pattern(glob, _HELIX_GLOB, "?", "?")}


def zed_files(language: Language, version: str) -> dict[str, str]:
    name, (line, block, brackets, quotes, _) = language.name, language.conventions
    pairs = [
        {"start": a, "end": b, "close": not a[-1].isalnum(), "newline": True} for a, b in brackets
    ]
    pairs += ({"start": mark, "end": mark, "close": True, "newline": False} for mark in quotes)
    settings = {
        "name": name,
        "grammar": name,
        "path_suffixes": endings(language),
        "first_line_pattern": first_line_regex(language),
        "line_comments": [f"{line} "] if line else None,
        "block_comment": [f"{block[0]} ", f" {block[1]}"] if block else None,
        "brackets": pairs,
    }
    manifest = from_template(
        TEMPLATES / "zed.toml", language, id=name.replace("_", "-"), version=version
    )
    return {
        "extension.toml": manifest,
        f"languages/{name}/config.toml": _toml_lines(settings) + "\n",
        f"languages/{name}/highlights.scm": captures.highlights(language.nodes, captures.ZED),
    }


def emacs_files(language: Language, version: str) -> dict[str, str]:
    line, block, *_ = language.conventions
    opener, closer = (line, "") if line else block or ("", "")
    code = from_template(
        TEMPLATES / "ts-mode.el",
        language,
        version=version,
        patterns="\n     ".join(captures.patterns(language.nodes, captures.EMACS)),
        comment_start=_lisp(f"{opener} ") if opener else "nil",
        comment_end=_lisp(closer and f" {closer}"),
        claims="".join(_emacs_claims(language)),
    )
    return {f"{language.name}-ts-mode.el": code}


def _emacs_claims(language: Language) -> Iterator[str]:
    files = (wildcards.file_pattern(glob, _EMACS_REGEX, "[^/]", ".") for glob in language.files)
    programs, lines = (
        [wildcards.line_pattern(glob, _EMACS_REGEX, ".") for glob in kind(language.first_lines)]
        for kind in (wildcards.programs, wildcards.whole_lines)
    )
    claims = {
        "auto-mode-alist": [f"/{pattern}\\'" for pattern in files],
        "interpreter-mode-alist": programs,
        "magic-fallback-mode-alist": [f"{pattern}$" for pattern in lines],
    }
    for alist, regexes in claims.items():
        for regex in regexes:
            yield f"(add-to-list '{alist} '({_lisp(regex)} . {language.name}-ts-mode))\n"


def endings(language: Language) -> list[str]:
    return [*filter(None, map(wildcards.plain_ending, language.files))]


def names_regex(language: Language) -> str:
    """For Rust, as is the next."""
    names = (re.sub(r"[+.]", r"\\\g<0>", name) for name in language.names)
    return f"^(?:{'|'.join(names)})$"


def first_line_regex(language: Language) -> str | None:
    """A glob with two stars is left out, since its regex looks ahead."""
    simple = [glob for glob in language.first_lines if len(re.findall(r"\*+", glob)) < 2]
    return firstlines.as_regex(simple) if simple else None


def _toml_lines(settings: Mapping[str, object]) -> str:
    return "\n".join(
        f"{key} = {_toml(value)}" for key, value in settings.items() if value is not None
    )


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        fields = (
            f"{key if re.fullmatch('[a-z]+', key) else _toml(key)} = {_toml(item)}"
            for key, item in value.items()
        )
        return f"{{ {', '.join(fields)} }}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _lisp(text: str) -> str:
    """In ASCII, so that no mark can be read as one of a file's local variables."""
    spelt = (
        c if " " <= c <= "~" and c != ":" else f"\\U{ord(c):08x}"
        for c in re.sub(r'["\\]', r"\\\g<0>", text)
    )
    return f'"{"".join(spelt)}"'
