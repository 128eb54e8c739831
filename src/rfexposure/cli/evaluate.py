"""rfexposure evaluate"""

from pathlib import Path
from typing import Any, NoReturn

import click

from rfexposure.cli.common import EXIT_STATUS, json_option, load_input, override_options, print_json, table_options
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Result


@click.command("evaluate")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
@override_options
@table_options
@click.option("--all", "every_mode", is_flag=True, help="List every mode, not only each radio's worst.")
@json_option
def command(
    file: Path,
    rules: list[str],
    population: str | None,
    distance: str | None,
    encoding: str | None,
    columns: tuple[str, ...],
    every_mode: bool,
    as_json: bool,
) -> None:
    """Evaluate a device file, or a bare table of modes.

    - reads a paste from standard input.
    --rules, --population and --distance replace the file's own, in every scenario.
    """
    result = evaluate(
        load_input(file, encoding, columns, distance), rules=rules, population=population, distance=distance
    )
    finish(result, as_json=as_json, every_mode=every_mode)


def result_document(result: Result) -> dict[str, Any]:
    """What `--json` prints: the result, and unless it is a pass, its cures."""
    if result.verdict == "pass":
        return result.to_dict()
    from rfexposure.solving.cures import cures

    return result.to_dict() | {"cures": [each.to_dict() for each in cures(result)]}


def finish(result: Result, *, as_json: bool, every_mode: bool = False) -> NoReturn:
    if as_json:
        print_json(result_document(result))
    else:
        from rfexposure.cli.result_view import print_result

        print_result(result, every_mode=every_mode)
    raise click.exceptions.Exit(EXIT_STATUS[result.verdict])
