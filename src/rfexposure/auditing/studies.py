"""The checks of dishes, probe readings and reported SAR, as findings."""

from collections.abc import Iterator

from rfexposure import display, physics
from rfexposure.auditing.findings import Checked, Finding
from rfexposure.auditing.steps import Found
from rfexposure.auditing.working import as_printed, unit_of
from rfexposure.documents.layout import Grid
from rfexposure.documents.roles.checks import Check
from rfexposure.documents.roles.reading import Reading

_FOLLOWS = "The figures that follow from it change with it."


def wrong_checks(reading: Reading, conclusion: str) -> Iterator[Found]:
    """In a picture any input may be misread, so nothing there is an error."""
    grids = (each for each in reading.numbered.blocks if isinstance(each, Grid) and reading.checks)
    tables = {id(row.cells): grid for grid in grids for each in grid.entries for row in (each.row, *each.across)}
    for check in (each for each in reading.checks if not each.step.fits):
        step = check.step
        if step.code == "limit-exceeded" and conclusion == "fail":
            continue
        if step.code == "limit-exceeded" and conclusion == "pass":
            message = f"{check.message} The document concludes that all is well."
            check = check._replace(step=step._replace(code="verdict"), message=message, changes=True)
        elif step.code == "limit-exceeded":
            check = check._replace(step=step._replace(sure=False))
        grid = tables.get(id(step.value.spot.row.cells))
        yield None, step.value, _finding(check)._replace(table=grid.name if grid else None)


def _finding(check: Check) -> Finding:
    step, value = check.step, check.step.value
    number = value.in_unit(step.expected.value)
    right = as_printed(value, number) + check.unit
    message = f"The {step.noun} is printed as {value.figure.printed}{unit_of(value)}{check.unit} and should be {right}."
    message += f" Likely cause: {step.reason}." * bool(step.reason)
    is_figure = step.code not in {"verdict", "limit-exceeded"}
    return Finding(
        step.code,
        "error" if step.sure and not value.spot.row.recognised else "warning",
        check.message or message,
        row=check.row or None,
        printed=value.figure.printed,
        expected=number if is_figure else None,
        understates=step.understates if is_figure else check.changes,
        working=(f"{check.working} = {right}",) if check.working and is_figure else (),
        effect=_effect(check),
    )


def _effect(check: Check) -> str:
    if check.ratio is None:
        return "The verdict changes: the limit is exceeded beyond it." if check.changes else _FOLLOWS
    side = "above" if physics.exceeds(check.ratio) else "within"
    verb = "changes" if check.changes else "stands" if check.step.code != "verdict" else "would change"
    return f"The verdict {verb}: with the right figures its ratio is {display.ratio(check.ratio)}, {side} the limit."


def rows_of(reading: Reading) -> int:
    """How many rows or lines have a result that was recomputed."""
    results = (
        each.step.value.spot for each in reading.checks if each.step.code not in {"conversion", "area", "wavelength"}
    )
    return len({id(spot.row) for spot in results})


def right_checks(reading: Reading) -> list[Checked]:
    """Where an input is wrong, what follows from it has no mark."""
    steps = [each.step for each in reading.checks]
    if any(
        not each.fits and each.code in {"wavelength", "area", "feed-power", "conversion", "extent"} for each in steps
    ):
        return []
    right = (each for each in steps if each.fits and each.code not in {"verdict", "limit-exceeded"})
    return [Checked(each.noun, sought) for each in right if (sought := each.value.sought)]
