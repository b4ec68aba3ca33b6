import os

import click

from lexls.cli.export.output import load, write_folder
from lexls.cli.files import encoding_option, force_option, read_source
from lexls.compiler.loader import read_spec
from lexls.export.npm import DEFAULT_VERSION, DEMO_FILE, manifest, npm_package
from lexls.printing import printable


@click.command("npm")
@click.argument("spec")
@click.option("-o", "--output", metavar="FOLDER", help="Default: a folder named for the package.")
@click.option("--name", help="The package's name. Default: lexls-NAME.")
@click.option("--version", default=DEFAULT_VERSION, show_default=True, help="Its version.")
@click.option("--example", metavar="FILE", help="The text that the demo page starts with.")
@force_option
@encoding_option
def command(
    spec: str,
    output: str | None,
    name: str | None,
    version: str,
    example: str | None,
    force: bool,
    encoding: str | None,
) -> None:
    """Write a package for the web's editors and highlighters."""
    if name is not None and not manifest.NAME.fullmatch(name):
        hint = "write it in lower case, like kelp-syntax or @kelp/syntax"
        raise click.BadParameter(hint, param_hint="--name")
    if not manifest.VERSION.fullmatch(version):
        raise click.BadParameter("write it like 1.2.3 or 2.0.0-rc.1", param_hint="--version")
    text = "" if example is None else read_source(example, encoding).text
    tables, sources = load(spec, encoding)
    name = name or manifest.default_name(tables)
    folder = os.path.normpath(name.rpartition("/")[2] if output is None else output)
    package = npm_package(read_spec(sources.main(spec), sources), tables, name, version, text)
    write_folder(folder, package, force)
    demo = os.path.normpath(os.path.join(folder, DEMO_FILE))
    print(printable(f"Wrote {name} {version} to {folder}. To try it, open {demo}."))
