"""What VS Code calls a language. Users' settings and installed extensions depend on these."""

import re

from lexls.machine.tables import Tables

# To declare one of these is to replace VS Code's own grammar for it, whatever the files are.
BUILT_IN_LANGUAGES = frozenset(
    """bat bibtex c chatagent clojure coffeescript cpp cpp_embedded_latex csharp css cuda-cpp dart
    diff dockercompose dockerfile dotenv fsharp git-commit git-rebase go groovy handlebars hlsl html
    ignore ini instructions jade java javascript javascriptreact json jsonc jsonl jsx-tags julia
    juliamarkdown latex less log lua makefile markdown markdown-math markdown_latex_combined
    objective-c objective-cpp perl php plaintext powershell prompt properties python r raku razor
    restructuredtext ruby rust scss search-result shaderlab shellscript skill snippets sql swift tex
    typescript typescriptreact vb wat xml xsl yaml""".split()  # noqa: SIM905
)


def extension_name(language: str) -> str:
    """An extension's name may hold only ASCII letters, digits and hyphens."""
    spelt = re.sub(r"[^a-z0-9_ .-]", lambda found: f"-{ord(found[0]):x}-", language.lower())
    return "-".join(["lexls", *(re.findall(r"[a-z0-9]+", spelt) or ["language"])])


def language_id(language: str) -> str:
    name = extension_name(language)
    short = name.removeprefix("lexls-")
    return name if short in BUILT_IN_LANGUAGES else short


def scope_name(language: str) -> str:
    return f"source.{extension_name(language)}"


def fence_names(tables: Tables) -> list[str]:
    """Those that a Markdown fence may give, in any letter case."""
    names = (tables.name, *tables.aliases, language_id(tables.name))
    return list(dict.fromkeys(name.lower() for name in names if re.fullmatch(r"[^\s`]+", name)))
