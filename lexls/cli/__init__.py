"""The `lexls` command. Each subcommand is a thin module here, imported only when it runs."""

import io
import os
import sys
from typing import NoReturn

import click

import lexls
from lexls.cli.groups import LazyGroup
from lexls.cli.status import COULD_NOT, CommandError
from lexls.errors import SpecError
from lexls.printing import printable

COMMANDS = (
    "show",
    "tokens",
    "check",
    "serve",
    "init",
    "install",
    "uninstall",
    "list",
    "lint",
    "explain",
    "automaton",
    "test",
    "export",
)


@click.group(
    cls=LazyGroup,
    package=__name__,
    names=COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(lexls.__version__, prog_name="lexls")
def group() -> None:
    """One lexer spec gives editor colours, live lexical errors and a Pygments lexer.

    SPEC is a .lexls, flex, JFlex, ocamllex, ANTLR, logos or LALRPOP file, or a grammar's name.
    FILE may be - for standard input. The exit status is 0 if all is well, 1 if problems were
    found, and 2 if the job could not be done.
    """


def main() -> NoReturn:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # the shell closed it
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
        status = 0
    except OSError as error:
        status = _fail(f"lexls: error: {error.strerror}")
    sys.exit(status)


def _run() -> int:
    try:
        with group.make_context("lexls", sys.argv[1:]) as context:
            return group.invoke(context) or 0
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.ClickException as error:
        error.show()
        return COULD_NOT
    except (SpecError, CommandError) as error:
        return _fail(str(error))
    except (KeyboardInterrupt, click.Abort):
        return 130
    except BrokenPipeError:
        raise
    except OSError as error:
        return _fail(printable(f"{error.filename or 'lexls'}: error: {error.strerror or error}"))
    except Exception as error:
        if os.environ.get("LEXLS_DEBUG"):
            raise
        detail = printable(f"{type(error).__name__}: {error}")
        return _fail(f"lexls: internal error: {detail} (set LEXLS_DEBUG=1 to see where)")


def _fail(message: str) -> int:
    print(message, file=sys.stderr)
    return COULD_NOT
