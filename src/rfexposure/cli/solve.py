"""rfexposure solve"""

import itertools
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rfexposure import display
from rfexposure.cli.common import EXIT_STATUS, json_option, load_input, override_options, print_json, table_options
from rfexposure.solver import TARGETS, Distances, Solution, Solutions, Target, rounded, solve

if TYPE_CHECKING:
    from rfexposure.cli.terminal import Terminal

_FOOTNOTES = {
    "gain": "For several chains, the gain is each antenna's.",
    "power": "The stated tolerance is allowed for.",
    "duty": "A duty cycle counts only if it is inherent in how the device transmits.",
}


@click.command("solve")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
@click.option("--for", "target", type=click.Choice(TARGETS, case_sensitive=False), default="gain", show_default=True)
@click.option("--radio", metavar="ID", help="Default: each radio in turn, with the others as they are.")
@override_options
@table_options
@json_option
def command(
    file: Path,
    target: Target,
    radio: str | None,
    rules: list[str],
    population: str | None,
    distance: str | None,
    encoding: str | None,
    columns: tuple[str, ...],
    as_json: bool,
) -> None:
    """Find the most gain, power or duty, or the least distance, that passes.

    Exit status: 0 each has an answer, 1 the other radios leave no room, 3 undetermined.
    """
    device = load_input(file, encoding, columns, distance)
    found = solve(device, radio, target, rules=rules, population=population, distance=distance)
    if as_json:
        print_json(found.to_dict())
    else:
        from rfexposure.cli.terminal import Terminal

        terminal = Terminal()
        if isinstance(found, Distances):
            _print_distances(terminal, found)
        else:
            _print_allowances(terminal, found, target)
        terminal.notes(found.notes, full=True)
    raise click.exceptions.Exit(EXIT_STATUS[found.verdict])


def _print_allowances(terminal: "Terminal", found: Solutions, target: Target) -> None:
    unit = "dBi" if target == "gain" else "dBm"
    headings = (
        ["Now", "Most"] if target == "duty" else [f"{name}\n{unit}" for name in ("Now", "Exposure", "Cap", "Most")]
    )
    for radio in dict.fromkeys(each.radio for each in found.solutions):
        solutions = [each for each in found.solutions if each.radio == radio]
        reasons = list(dict.fromkeys(each.bound.reason for each in solutions))
        terminal.heading(f"{radio}: the most {target}, with the other radios as they are")
        rows = (
            [
                each.mode + f" ({each.key.upper()})" * (each.key in {"eirp", "erp"}),
                *_figures(each),
                f"{_limited_by(each)} [{reasons.index(each.bound.reason) + 1}]".strip(),
            ]
            for each in solutions
        )
        # A list of readings is one mode.
        terminal.table(["Mode", *headings, "Limited by"], (row for row, _ in itertools.groupby(rows)))
        for number, reason in enumerate(reasons, 1):
            terminal.line(f"[{number}] {reason}")
    terminal.line()
    terminal.line(_FOOTNOTES[target])


def _limited_by(solution: Solution) -> str:
    return "" if _is_unknown(solution) else "cap" if solution.capped else "exposure"


def _is_unknown(solution: Solution) -> bool:
    return solution.most is None and solution.present is None


def _figures(solution: Solution) -> list[str]:
    most, no_figure = solution.most, "any" if solution.bound.most > 0 else "none"
    no_figure = display.ABSENT if _is_unknown(solution) else no_figure
    if solution.target == "duty":
        present = display.percent(solution.present) if solution.present else display.ABSENT
        return [present, display.percent(most) if most else no_figure]
    figures = [display.fixed(each, 2) for each in (solution.present, rounded(solution.exposure), rounded(solution.cap))]
    return [*figures, no_figure if most is None else display.fixed(most, 2)]


def _print_distances(terminal: "Terminal", found: Distances) -> None:
    reasons = list(dict.fromkeys(each.reason for each in found.solutions))
    terminal.heading("The least distance, with all radios of a scenario at the same one")
    rows = (
        [
            each.scenario,
            display.distance(each.present_cm),
            "none" if each.least_cm is None else display.distance(each.least_cm),
            f"[{reasons.index(each.reason) + 1}]",
        ]
        for each in found.solutions
    )
    terminal.table(["Scenario", "Now", "Least", "Limited by"], rows)
    for number, reason in enumerate(reasons, 1):
        terminal.line(f"[{number}] {reason}")
    if any(each.least_cm is not None for each in found.solutions):
        terminal.line()
        terminal.line("Every greater distance passes too.")
