"""The options and the output that commands share."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click
from pydantic_core import to_json

from rfexposure import display, files
from rfexposure.device.model import Device
from rfexposure.errors import InputError, Problem
from rfexposure.evaluation.result import Result
from rfexposure.rules.rule_set import rule_set, rule_set_ids
from rfexposure.rules.tables import POPULATIONS
from rfexposure.units.quantities import parse_distance

Command = TypeVar("Command", bound=Callable[..., Any])
EXIT_STATUS = {"pass": 0, "fail": 1, "undetermined": 3}
_FEW_PAGES = 20


@contextmanager
def blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.at(place) from None


def _rules(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> list[str]:
    with blaming("--rules"):
        return list(dict.fromkeys(rule_set(name).id for value in values for name in value.split(",")))


def _distance(_context: click.Context, _option: click.Parameter, value: str | None) -> str | None:
    if value is not None:
        with blaming("--distance"):
            parse_distance(value)
    return value


def _distinct(_context: click.Context, _option: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(paths))


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document, unrounded.")
rules_option = click.option(
    "--rules", multiple=True, callback=_rules, metavar="ID", help=f"Repeatable: {', '.join(rule_set_ids())}."
)
population_option = click.option(
    "--population", type=click.Choice(POPULATIONS, case_sensitive=False), help="Who is exposed."
)
distance_option = click.option(
    "--distance", callback=_distance, metavar="LENGTH", help='Separation from the body, such as "20 cm".'
)
paper_option = click.option(
    "--paper", type=click.Choice(["letter", "a4"], case_sensitive=False), default="letter", show_default=True
)


def override_options(command: Command) -> Command:
    return rules_option(population_option(distance_option(command)))


def outputs_option(what: str, *, required: bool = False) -> Callable[[Command], Command]:
    kind, text = click.Path(path_type=Path), f"{what} Repeatable."
    return click.option(
        "-o", "--output", "outputs", multiple=True, required=required, type=kind, callback=_distinct, help=text
    )


def table_options(command: Command) -> Command:
    encoding = click.option("--encoding", metavar="NAME", help="Of a text file that is not Unicode, such as gbk.")
    columns = click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="HEADING=QUANTITY",
        help='What a column of a table holds, such as "Pout=power dBm" or "Note=ignore". Repeatable.',
    )
    return encoding(columns(command))


def read_input(path: Path) -> tuple[bytes, str]:
    """A file's bytes and name, or for "-" those of standard input."""
    if str(path) == "-":
        return sys.stdin.buffer.read(files.DOCUMENT_LIMIT_MB * files.MEGABYTE + 1), "standard input"
    return files.read_bytes(path, files.DOCUMENT_LIMIT_MB), str(path)


@contextmanager
def page_progress() -> Iterator[Callable[[int, int], None]]:
    """A reader's `progress`. On a terminal, it shows a bar for a long PDF or any scan until the block ends.

    Only recognition, which is slow, reports that nothing is done yet.
    """
    bar = None

    def show(done: int, pages: int) -> None:
        nonlocal bar
        if bar is None:
            if (done and pages <= _FEW_PAGES) or not sys.stderr.isatty():
                return
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bar.add_task(f"Reading {pages} pages", total=pages)
        if not done:
            bar.reset(bar.task_ids[0], total=pages, description=f"Recognising {display.counted(pages, 'picture')}")
        bar.update(bar.task_ids[0], completed=done)

    with ExitStack() as stack:
        yield show


def load_input(path: Path, encoding: str | None, columns: Sequence[str], distance: str | None) -> Device:
    from rfexposure.readers.device_file import parse_input

    source = None if str(path) == "-" else path
    with page_progress() as progress:
        return parse_input(*read_input(path), source, encoding, columns, distance, progress=progress)


def option_problems(error: InputError) -> InputError:
    """Blame each problem on the option that is named like its key."""

    def option(problem: Problem) -> str:
        keys = [key for key in problem.path[2:] if isinstance(key, str) and key != "modes"]
        return f"--{'-'.join(keys).replace('_', '-')}" if keys else ""

    return InputError(*(Problem(problem.message, place=option(problem)) for problem in error.problems))


def print_json(document: object) -> None:
    sys.stdout.write(to_json(document, indent=2, ensure_ascii=True).decode() + "\n")


def finish(result: Result, *, as_json: bool, every_mode: bool = False) -> NoReturn:
    if as_json:
        print_json(result.to_dict())
    else:
        from rfexposure.cli.result_view import print_result

        print_result(result, every_mode=every_mode)
    raise click.exceptions.Exit(EXIT_STATUS[result.verdict])
