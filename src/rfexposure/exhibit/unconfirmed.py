"""The very cells of an unconfirmed rule table that a result rests on, for its author to compare with the rule."""

from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.evaluation.peaks import splsr_limit
from rfexposure.evaluation.result import Claim, ScenarioResult
from rfexposure.exhibit.document import Block, Paragraph
from rfexposure.exhibit.limits import drawn, used_rows, used_tables
from rfexposure.exhibit.method import claims_by_test, exemption_in_words
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.standards import modes_of
from rfexposure.rules.exemptions import interpolated
from rfexposure.rules.printed import PrintedTable, printed_table
from rfexposure.rules.rule_set import reflection_factor
from rfexposure.rules.table_ids import REFLECTION, table_id


def cells_to_compare(id_: str, scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    rules = scenarios[0].rules
    sentences: list[str] = []
    if id_ == table_id(rules, "reference-levels"):
        for table in used_tables(scenarios):
            doubted_mhz = rules.data.get("unconfirmed_below_mhz", 0)
            if any(row.unconfirmed & row.cells.keys() or row.span.low_mhz < doubted_mhz for row in table.rows):
                yield drawn(
                    numbering.table(f"{table.title}: {rules.data['standard']}, {table.citation}"), printed_table(table)
                )
    elif id_ == table_id(rules, "sum"):
        sentences += _sum(scenarios)
    elif id_ == REFLECTION:
        factors = (reflection_factor(each.situation.reflection) for each in scenarios)
        sentences += (
            f"Reflection multiplies the density by {f.value:g} ({f.citation})." for f in factors if f.unconfirmed
        )
    claims = next((own for test, own in claims_by_test(scenarios).items() if id_ == table_id(rules, test)), None)
    if claims:
        test = claims[0].test
        sentences += [f"{test.name} ({test.citation}). {exemption_in_words(claims, scenarios)}"]
        sentences += _estimates(claims, scenarios)
    yield from (Paragraph(text, style="quote") for text in dict.fromkeys(sentences))
    if claims and (printed := used_rows(claims)):
        yield drawn(numbering.table(f"{test.name}: {test.citation}"), _used_columns(printed, claims))


def _sum(scenarios: Sequence[ScenarioResult]) -> Iterator[str]:
    rules = scenarios[0].rules
    yield (
        f"Under {rules.sum_citation}, each radio's ratio to its own limit or threshold is added in full, and the sum "
        "may be at most 1. The ratio of a field strength is squared first."
    )
    for limit in (splsr_limit(each) for each in scenarios if any(option.pairs for option in each.options)):
        if limit:
            yield f"A sum of SAR is excluded if no pair's SPLSR is above {limit.value:.2f} ({limit.citation})."
    if any(mode.sides.peak for mode in modes_of(scenarios)):
        yield "For nerve stimulation, the ratios of the instantaneous fields are added unsquared, for E and for H."


def _estimates(claims: Sequence[Claim], scenarios: Sequence[ScenarioResult]) -> Iterator[str]:
    data = claims[0].test.data
    for body in dict.fromkeys(claim.exposure.body for claim in claims):
        if "estimate_divisor" in data and any(mode.claim and mode.sar for mode in modes_of(scenarios)):
            divisor, beyond = data["estimate_divisor"][body], data["estimate_beyond"][body]
            yield (
                f"The estimated SAR ({body}) is the unrounded value over {divisor['value']:g}; beyond "
                f"{display.distance(data['mm']['near'] / 10)} it is {beyond['value']:g} W/kg ({divisor['citation']})."
            )


def _used_columns(printed: PrintedTable, claims: Sequence[Claim]) -> PrintedTable:
    if claims[0].test.procedure != "interpolated":
        return printed
    kept = [0, *sorted({1 + interpolated.column_at(each.test, each.exposure.distance_cm) for each in claims})]
    return PrintedTable([printed.headings[n] for n in kept], [[row[n] for n in kept] for row in printed.rows], [])
