import click

from lexls.cli.status import CommandError
from lexls.highlight.claims import RefusedError
from lexls.highlight.installation import uninstall


@click.command("uninstall")
@click.argument("name")
def command(name: str) -> None:
    """Remove a grammar that `lexls install` stored."""
    try:
        uninstall(name)
    except RefusedError as error:
        raise CommandError(name, str(error)) from None
    print(f"Uninstalled {name.lower()}.")
