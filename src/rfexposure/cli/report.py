"""rfexposure report"""

from pathlib import Path
from typing import Literal

import click

from rfexposure.cli.common import (
    EXIT_STATUS,
    json_option,
    load_input,
    outputs_option,
    override_options,
    paper_option,
    print_json,
    table_options,
)
from rfexposure.evaluation.engine import evaluate
from rfexposure.exhibit.publish import output_paths, write_report


@click.command("report")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
@outputs_option("A .pdf, .docx, .xlsx, .html or .md file to write.")
@override_options
@table_options
@paper_option
@click.option("--template", type=click.Path(path_type=Path), help="A Word file whose styles, header and footer to use.")
@click.option("--max-gains", is_flag=True, help="Add the table of each mode's largest antenna gain.")
@click.option("--per-market", is_flag=True, help="Write a document for each rule set: x-fcc.pdf for x.pdf.")
@click.option("--checklist", type=click.Path(path_type=Path), help="Write what to check before filing to this file.")
@json_option
def command(
    file: Path,
    outputs: tuple[Path, ...],
    rules: list[str],
    population: str | None,
    distance: str | None,
    encoding: str | None,
    columns: tuple[str, ...],
    paper: Literal["letter", "a4"],
    template: Path | None,
    max_gains: bool,
    per_market: bool,
    checklist: Path | None,
    as_json: bool,
) -> None:
    """Write the RF exposure exhibit.

    It is written whatever the verdict, which the exit status gives.
    """
    if not outputs and not checklist:
        raise click.UsageError("Name the file to write, as in -o exhibit.pdf.")
    result = evaluate(
        load_input(file, encoding, columns, distance), rules=rules, population=population, distance=distance
    )
    write_report(
        result,
        *outputs,
        paper=paper,
        template=template,
        max_gains=max_gains,
        per_market=per_market,
        checklist=checklist,
    )
    if as_json:
        print_json(result.to_dict())
    else:
        from rfexposure.cli.result_view import print_summary
        from rfexposure.cli.terminal import Terminal

        terminal = Terminal()
        written = output_paths(result, outputs, per_market=per_market).values()
        for output in [*(path for paths in written for path in paths), *filter(None, [checklist])]:
            terminal.line(f"Wrote {output}")
        terminal.notes(result.notes)
        print_summary(terminal, result)
    raise click.exceptions.Exit(EXIT_STATUS[result.verdict])
