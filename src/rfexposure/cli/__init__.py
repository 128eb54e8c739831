"""The command line. Each command is a module here with a `command`, loaded only when it is used."""

import atexit
import codecs
import gc
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from rfexposure.errors import InputError
from rfexposure.version import __version__

COMMANDS = ("init", "evaluate", "report", "import", "audit", "solve", "map", "serve", "calc", "limits", "schema")
BAD_INPUT = 2
INTERRUPTED = 130  # As a shell reports SIGINT.
_MOST_PROBLEMS = 200
_IN_ASCII = {
    "–": "-",
    "−": "-",
    "²": "2",
    "µ": "u",
    "π": "pi",
    "≤": "<=",
    "×": "x",
    "±": "+/-",
    "·": "*",
    "†": "+",
    "√": "sqrt ",
}


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    """What a legacy console prints for the characters that it lacks."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(char) or ascii(char)[1:-1] for char in lacking), error.end


@contextmanager
def _no_false_verdict() -> Iterator[None]:
    """Give each way of ending early its exit status. That of Python and of click, 1, would read as "fail"."""
    try:
        yield
    except InputError as error:
        lines = [str(problem) for problem in error.problems[:_MOST_PROBLEMS]]
        if more := len(error.problems) - len(lines):
            lines.append(f"There are {more:,} more mistakes.")
        status = BAD_INPUT
    except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
        raise
    except (Exception, KeyboardInterrupt) as error:
        if _is_interrupt(error):
            lines, status = ["", "Interrupted."], INTERRUPTED  # The terminal has echoed ^C without a new line.
        elif os.environ.get("RFEXPOSURE_DEBUG"):
            raise
        else:
            lines = [f"rfexposure has a fault ({error!r}). Set RFEXPOSURE_DEBUG=1 to see where, and report it."]
            status = BAD_INPUT
    else:
        return
    print(*lines, sep="\n", file=sys.stderr, flush=True)
    raise click.exceptions.Exit(status)


def _is_interrupt(error: BaseException | None) -> bool:
    """Ctrl-C, also where Python or a library has turned it into another error, as happens during an import."""
    return error is not None and (
        isinstance(error, KeyboardInterrupt | click.Abort) or _is_interrupt(error.__context__)
    )


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = cmd_name + "_" * (cmd_name == "import")
        command: click.Command = import_module(f"{__name__}.{module}").command
        return command

    def main(self, *args: Any, **options: Any) -> Any:
        gc.set_threshold(1_000_000)  # A long table makes many objects and no garbage.
        atexit.register(gc.freeze)  # Nor need they be searched for cycles at the end.
        codecs.register_error("rfexposure", _in_ascii)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="rfexposure")
        return super().main(*args, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _no_false_verdict():  # --help loads every command.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _no_false_verdict():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="rfexposure")
def main() -> None:
    """Evaluate radio devices against RF exposure limits.

    Exit status: 0 pass, 1 fail, 2 bad input, 3 undetermined, 130 interrupted.
    """
