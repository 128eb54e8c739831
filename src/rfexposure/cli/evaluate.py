"""rfexposure evaluate"""

from pathlib import Path

import click

from rfexposure.cli.common import finish, json_option, load_input, override_options, table_options
from rfexposure.evaluation.engine import evaluate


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
