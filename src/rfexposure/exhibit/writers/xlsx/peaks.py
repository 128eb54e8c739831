"""The pairs of a sum of SAR, each with its SPLSR as a formula."""

from collections.abc import Callable

from rfexposure.evaluation.result import ModeResult, Option, RadioResult, ScenarioResult
from rfexposure.exhibit.writers.xlsx.book import Live, Sheet
from rfexposure.physics import ROUNDING_NOISE

_ONE = f"(1+{ROUNDING_NOISE:.0E})"


def write_pairs(
    sheet: Sheet,
    scenario: ScenarioResult,
    option: Option,
    ratio_of: Callable[[ModeResult], str],
    highest_of: Callable[[RadioResult], str],
) -> str:
    """The condition under which the option is excluded. The two functions give the cells of ratios."""
    sheet.row += 1
    sheet.line(f"Pairs of option {option.number}", "caption")
    headings = ["First source", "Second source", "Sum of SAR (W/kg)", "Peaks apart (mm)", "SPLSR", "Limit", "Excluded"]
    sheet.cells(headings, "heading")
    first = sheet.row
    for pair in option.pairs:
        row, sources = sheet.row, list(zip(pair.radios, pair.modes, strict=True))
        sheet.cells(f"{scenario.situation.label(radio.member)}: {mode.emission.name}" for radio, mode in sources)
        terms = "+".join(f"{ratio_of(mode)}*{mode.sar.limit_w_kg!r}" for mode in pair.modes if mode.sar)
        total = sheet.put(row, 2, Live(f'IFERROR({terms},"open")', pair.sar_w_kg), digits="0.000")
        apart = sheet.put(row, 3, pair.distance_mm, "input", "0.0")
        formula = f'IFERROR(IF(N({apart})>0,{total}^1.5/{apart},NA()),"open")'
        splsr = sheet.put(row, 4, Live(formula, "open" if pair.splsr is None else pair.splsr), digits="0.000")
        limit = sheet.put(row, 5, pair.limit, digits="0.00")
        rest = [highest_of(radio) for radio in option.radios if all(radio is not each for each in pair.radios)]
        within = f"SUM({','.join([*map(ratio_of, pair.modes), *rest])})<={_ONE}"
        formula = f'IF(OR({within},IFERROR({splsr}/{limit}<={_ONE},FALSE)),"yes","no")'
        sheet.put(row, 6, Live(formula, "yes" if pair.is_apart or not pair.needed else "no"), "text")
    answers = f"{sheet.address(first, 6)}:{sheet.address(sheet.row - 1, 6)}"
    alone = f"MAX({','.join(map(highest_of, option.radios))})<={_ONE}"
    return f'AND({alone},COUNTIF({answers},"yes")={len(option.pairs)})'
