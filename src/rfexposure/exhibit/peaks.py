"""The SAR to peak location separation ratio: its method, and the table of pairs."""

from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.evaluation.peaks import splsr_limit
from rfexposure.evaluation.result import Pair, ScenarioResult
from rfexposure.exhibit.document import Block, Column, Formula, Fraction, Paragraph, Symbol, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.typography import typeset


def needed_pairs(scenario: ScenarioResult) -> list[Pair]:
    pairs = (pair for option in scenario.options for pair in option.pairs if pair.needed)
    return list({tuple(map(id, pair.modes)): pair for pair in pairs}.values())


def peaks_method(scenarios: Sequence[ScenarioResult]) -> Iterator[Block]:
    limits = dict.fromkeys(filter(None, (splsr_limit(each) for each in scenarios if needed_pairs(each))))
    for limit in limits:
        yield Paragraph(
            "Where the sum of SAR is above the limit, a test of the radios together is still excluded if every pair "
            "has its peaks far enough apart. SAR is in W/kg, and R is the distance between the two peaks in mm:",
            lead=f"SAR to peak location separation ratio ({limit.citation}).",
            keep_with_next=True,
        )
        total = ("(", Symbol("SAR", "1"), " + ", Symbol("SAR", "2"), Symbol(")", sup="1.5"))
        yield Formula(("SPLSR = ", Fraction(total, (Symbol("R"),)), f" ≤ {limit.value:.2f}"))


def splsr_text(pair: Pair) -> str:
    """One that is over its limit never prints as equal to it."""
    over = pair.splsr is not None and physics.exceeds(pair.splsr / pair.limit)
    return display.fixed(max(pair.splsr or 0, pair.limit + 0.001) if over else pair.splsr, 3)


def pairs_table(scenario: ScenarioResult, numbering: Numbering) -> Iterator[Table]:
    if not (pairs := needed_pairs(scenario)):
        return
    names = (Column(name, align="left") for name in ("First source", "Second source"))
    figures = (Column("Sum of SAR", "W/kg"), Column("Peaks apart", "mm"), Column("SPLSR"), Column("SPLSR limit"))
    rows = tuple(
        (
            *(
                ": ".join(dict.fromkeys([scenario.situation.label(radio.member), mode.emission.name]))
                for radio, mode in zip(pair.radios, pair.modes, strict=True)
            ),
            display.fixed(pair.sar_w_kg, 3),
            display.fixed(pair.distance_mm, 1),
            splsr_text(pair),
            f"{pair.limit:.2f}",
            "Excluded" if pair.is_apart else "Not stated" if pair.distance_mm is None else "Too close",
        )
        for pair in pairs
    )
    footnotes = []
    if (worst := max(pairs, key=lambda pair: pair.splsr or 0)).splsr:
        terms = " + ".join(display.fixed(mode.sar.w_kg, 3) for mode in worst.modes if mode.sar)
        footnotes = [typeset(f"Working for the highest: ({terms})^1.5/{worst.distance_mm:.1f} = {splsr_text(worst)}.")]
    columns = (*names, *figures, Column("Finding", align="left"))
    caption = numbering.table("Pairs that transmit together in a sum above the limit")
    yield Table(caption, columns, rows, footnotes=tuple(footnotes))
