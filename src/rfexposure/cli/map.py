"""rfexposure map"""

import io
from pathlib import Path

import click

from rfexposure import display, files
from rfexposure.cli.common import (
    EXIT_STATUS,
    blaming,
    json_option,
    load_input,
    outputs_option,
    override_options,
    print_json,
    table_options,
)
from rfexposure.device.model import origin_of
from rfexposure.errors import InputError, Problem, quoted, suggestion
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Option, Result, ScenarioResult
from rfexposure.exhibit.map_picture import map_picture
from rfexposure.fieldmap import MOST_POINTS, PLANES, FieldMap, Window, field_map
from rfexposure.units.quantities import parse_coordinate, parse_distance


@click.command("map")
@click.argument("file", type=click.Path(path_type=Path, allow_dash=True))
@outputs_option("The picture (.svg) or the grid (.csv).")
@click.option("--scenario", metavar="NAME", help="Default: the worst.")
@click.option("--option", "number", type=int, help="Default: the worst.")
@click.option("--plane", type=click.Choice(list(PLANES), case_sensitive=False), default="xy", show_default=True)
@click.option(
    "--offset", metavar="LENGTH", help="The plane's place on the third axis. Default: at the strongest antenna."
)
@click.option("--margin", metavar="LENGTH", help="How far the map reaches beyond the antennas.")
@click.option(
    "--points", type=click.IntRange(min=2), default=201, show_default=True, help="Along each side of the grid."
)
@override_options
@table_options
@json_option
def command(
    file: Path,
    outputs: tuple[Path, ...],
    scenario: str | None,
    number: int | None,
    plane: str,
    offset: str | None,
    margin: str | None,
    points: int,
    rules: list[str],
    population: str | None,
    distance: str | None,
    encoding: str | None,
    columns: tuple[str, ...],
    as_json: bool,
) -> None:
    """Map the summed ratio on a plane around the antennas.

    The verdict and the exit status still come from the plain sum.
    """
    if points**2 > MOST_POINTS:
        raise InputError(
            Problem(f"That is more than the limit of {MOST_POINTS:,} points. Give fewer.", place="--points")
        )
    with blaming("--offset"):
        offset_cm = parse_coordinate(offset) if offset else None
    with blaming("--margin"):
        margin_cm = parse_distance(margin) if margin else None
    result = evaluate(
        load_input(file, encoding, columns, distance), rules=rules, population=population, distance=distance
    )
    inputs = origin_of(result.device).files
    for path in outputs:
        if path.suffix.lower() not in {".svg", ".csv"}:
            raise InputError(Problem("The extension does not name a format. Use .svg or .csv.", place=str(path)))
        files.check_output(path, inputs)
    found = field_map(*_chosen(result, scenario, number), plane, offset_cm)
    window = found.window(margin_cm)
    contents = {
        path: _grid(found, window, points) if path.suffix.lower() == ".csv" else map_picture(found, window).encode()
        for path in outputs
    }
    files.write_all(contents, inputs)
    if as_json:
        notes = [note.to_dict() for note in result.notes]
        print_json({"format": 1, "verdict": result.verdict} | found.to_dict() | {"notes": notes})
    else:
        _print(result, found, outputs)
    raise click.exceptions.Exit(EXIT_STATUS[result.verdict])


def _chosen(result: Result, name: str | None, number: int | None) -> tuple[ScenarioResult, Option]:
    scenarios = [each for each in result.scenarios if name is None or each.situation.name.casefold() == name.casefold()]
    if not scenarios:
        cure = suggestion(name or "", (each.situation.name for each in result.scenarios))
        raise InputError(Problem(f"{quoted(name)} is not a scenario. {cure}", place="--scenario"))
    pairs = [(each, option) for each in scenarios for option in each.options if number in {None, option.number}]
    if not pairs:
        raise InputError(Problem(f"There is no option {number}. `evaluate` lists those there are.", place="--option"))
    # A map says little about a scenario that the far field does not decide.
    return max(pairs, key=lambda pair: (not pair[0].portable, pair[1].badness))


def _grid(found: FieldMap, window: Window, points: int) -> bytes:
    across, up = window.axes(points)
    text = io.BytesIO()
    text.write(f"{found.plane[0]}_cm,{found.plane[1]}_cm,ratio\n".encode())
    lefts = [f"{each:.7g}," for each in across]
    for up_cm, row in zip(up, found.ratios(across, up), strict=True):
        lines = (f"{left}{up_cm:.7g},{ratio:.7g}\n" for left, ratio in zip(lefts, row.tolist(), strict=True))
        text.write("".join(lines).encode())
    return text.getvalue()


def _print(result: Result, found: FieldMap, outputs: tuple[Path, ...]) -> None:
    from rfexposure.cli.result_view import print_summary
    from rfexposure.cli.terminal import Terminal

    terminal = Terminal()
    for path in outputs:
        terminal.line(f"Wrote {path}")
    terminal.line(f"{found.scenario.situation.name}, option {found.option.number}, under {found.scenario.rules.title}")
    if not any(radio.member.position_cm for radio in found.option.radios):
        terminal.line("No radio has a `position`, so all antennas stand at the origin.")
    if extent := found.to_dict()["boundary"]:
        ranges = [
            f"{axis} from {extent[f'{axis}_min_cm']:.1f} to {extent[f'{axis}_max_cm']:.1f} cm" for axis in found.plane
        ]
        farthest = display.needed_distance(extent["max_distance_cm"])
        terminal.line(
            f"The sum is above 1 within {display.listed(ranges)}: at most {farthest} from the nearest antenna."
        )
    else:
        terminal.line("The sum stays below 1 throughout this plane.")
    print_summary(terminal, result)
