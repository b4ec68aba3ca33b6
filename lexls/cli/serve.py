import os

import click

from lexls import registry
from lexls.compiler.sources import Sources


@click.command("serve")
@click.option("--spec", metavar="SPEC", help="Serve every document with this spec.")
@click.option("--stdio", is_flag=True, help="Accepted because many clients pass it.")
@click.option(
    "--clientProcessId", "editor", type=int, metavar="PID", help="End when this process does."
)
def command(spec: str | None, stdio: bool, editor: int | None) -> int:
    """Run the language server on standard input and output."""
    from lexls.server.main import serve

    if spec is not None:
        Sources().main(spec)  # faults in a spec are shown in the editor, but it has to be there
        spec = os.path.abspath(registry.locate(spec) or spec)
    serve(spec, editor)
