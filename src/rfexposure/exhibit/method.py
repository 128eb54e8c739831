"""The limits and the method of one rule set."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfexposure import display, physics
from rfexposure.evaluation.result import ScenarioResult
from rfexposure.exhibit.document import Block, Column, Facts, Formula, Fraction, Paragraph, Root, Symbol, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.rules.printed import PrintedTable, printed_exemption, printed_table
from rfexposure.rules.rule_set import common_data, reflection_factor


def _sar_based(data: Mapping[str, Any]) -> Formula:
    share = ("(", Symbol("d"), "/", Symbol(f"{data['knee_cm']})", sup="x"))
    exponent = Fraction((str(data["constant"]),), ("ERP20 · ", Root((Symbol("f"),))))
    return Formula((Symbol("P", "th"), " = ERP20 · ", *share, _APART, Symbol("x"), " = −log ", exponent))


def _sar_exclusion(_: Mapping[str, Any]) -> Formula:
    return Formula((Fraction((Symbol("P"),), (Symbol("d"),)), " · ", Root((Symbol("f"),))))


_FORMULAS = {"sar_based": _sar_based, "sar_exclusion": _sar_exclusion}
_APART = "\u2003" * 3


def limits(scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    rules = scenarios[0].rules
    used = dict.fromkeys(rules.populations[each.situation.population]["name"] for each in scenarios)
    yield Paragraph(f"Rules applied: {rules.edition}. This evaluation uses the {display.listed(list(used))} limits.")
    stimulates = any(radio.sides.peak for each in scenarios for radio in each.radios)
    for table in rules.tables:
        if table.role == "reference" or (table.role == "stimulation" and stimulates):
            meaning = rules.populations[table.population]["meaning"] * (table.role == "reference")
            yield _table(numbering.table(f"{table.title}: {table.citation}"), printed_table(table), meaning)


def _table(caption: str, printed: PrintedTable, footnote: str = "") -> Table:
    return Table(
        caption,
        tuple(Column(name, unit, "center") for name, unit in printed.headings),
        tuple(map(tuple, printed.rows)),
        footnotes=tuple(filter(None, [" ".join(printed.footnotes), footnote])),
    )


def method(scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    modes = [mode for scenario in scenarios for radio in scenario.radios for mode in radio.modes]
    methods = {mode.method for mode in modes}
    if "mpe" in methods or methods == {"none"}:
        yield from _far_field(scenarios)
    if any(mode.near_field_factor for mode in modes):
        yield from _small_antenna()
    for test in dict.fromkeys(mode.claim.test for mode in modes if mode.claim):
        text = f"{test.data['description']} {test.range_in_words}"
        yield Paragraph(text, lead=f"{test.title} ({test.citation}).", keep_with_next=True)
        if test.procedure in _FORMULAS:
            yield _FORMULAS[test.procedure](test.data)
        if printed := printed_exemption(test):
            yield _table(numbering.table(f"{test.title}: {test.citation}"), printed)
    if any(mode.claim for mode in modes):
        yield Paragraph(
            "Each mode takes the exemption that serves it best. Its ratio is the power compared over the threshold, "
            "or where the table shows them, the exclusion value or the estimated SAR over its limit. A ratio above 1 "
            "calls for an evaluation, and is no failure."
        )
    if any(mode.sar for mode in modes):
        yield Paragraph(f"The limits on SAR are those of {scenarios[0].rules.data['sar']['citation']}.")
    if "measured" in methods:
        yield Paragraph(
            "A measured or modelled value is compared with the limit for its own quantity, and the ratio of a field "
            f"is squared. The tables show both as plane-wave power densities, with {physics.IMPEDANCE_OHM:g} Ω."
        )
    yield Paragraph(
        "A range of frequencies is evaluated where its ratio is highest. A radio uses one mode at a time, so its "
        "ratio is that of its worst mode, which is printed in bold."
    )
    if any(len(scenario.groups) > 1 and scenario.combination == "sum" for scenario in scenarios):
        rules = scenarios[0].rules
        citations = [
            rules.data.get("sar_sum_citation", rules.sum_citation) if m.sar else rules.sum_citation for m in modes
        ]
        yield Paragraph(
            "Radios that transmit at the same time comply if their ratios, each to the limit at its own frequency, "
            f"add up to at most 1 ({'; '.join(dict.fromkeys(citations))}):",
            keep_with_next=True,
        )
        term = Fraction((Symbol("S", "i"),), (Symbol("S", "limit,i"),)) if methods <= {"mpe"} else Symbol("ratio", "i")
        yield Formula(("Σ ", term, " ≤ 1"))


def _small_antenna() -> Iterator[Block]:
    yield Paragraph(
        f"Below {common_data('small-antenna')['below_mhz']} MHz and closer than λ/2π, the fields of a small loop or "
        "dipole are higher than the far-field formula gives. They are highest on its axis, so the power density is "
        "multiplied by the near-field factor N and compared with the strictest of the limits on S, E and H:",
        lead="Small antennas.",
        keep_with_next=True,
    )
    axis = Fraction(("4(1 + ", Symbol("x", sup="2"), ")"), (Symbol("x", sup="4"),))
    yield Formula((Symbol("N"), " = ", axis, _APART, Symbol("x"), " = ", Fraction(("2π", Symbol("r")), (Symbol("λ"),))))
    yield Paragraph(
        "Where the field strength was itself read closer than λ/2π, N is divided by the least that such an antenna "
        "adds at that range, (1 − x² + x⁴)/x⁴. The bound follows from the fields of a dipole. It is no rule's text."
    )


def _far_field(scenarios: Sequence[ScenarioResult]) -> Iterator[Block]:
    reflections = [reflection_factor(kind) for kind in dict.fromkeys(each.situation.reflection for each in scenarios)]
    reflected = [fact for fact in reflections if fact.value != 1]
    k = (Symbol("k"), " · ") if reflected else ()
    sphere = ("4π", Symbol("r", sup="2"))
    yield Paragraph(
        "The power density in the far field of an antenna, and the distance at which it equals the limit, are:",
        keep_with_next=True,
    )
    yield Formula(
        (
            *(Symbol("S"), " = ", Fraction((*k, Symbol("P"), " · ", Symbol("G")), sphere)),
            *(" = ", Fraction((*k, "EIRP"), sphere), _APART, Symbol("r", "min"), " = "),
            Root((Fraction((*k, "EIRP"), ("4π", Symbol("S", "limit"))),)),
        )
    )
    in_watts = " (1 mW/cm² is 10 W/m²)" * (scenarios[0].table.mw_cm2_per_unit != 1)
    symbols = [
        ("S", f"Power density, {'k · ' * bool(reflected)}EIRP/(4πr²), in mW/cm²{in_watts}"),
        ("P", "Time-averaged power into the antenna, with tune-up tolerance and after cable loss, in mW"),
        ("G", "Gain relative to an isotropic radiator, as a number; of several chains, their directional gain"),
        ("EIRP", "Equivalent isotropically radiated power, in mW"),
        ("r", "Distance from the antenna, in cm"),
    ]
    symbols += [("k", f"Factor for a reflecting surface, {fact.value:g} ({fact.citation})") for fact in reflected]
    if scenarios[0].rules.shows_field:
        symbols.append(("E", f"Electric field of a plane wave, √({physics.IMPEDANCE_OHM:g} Ω · S), in V/m"))
    yield Facts(tuple(symbols))
    yield Paragraph("The ratio is the power density over the limit. The margin is the density minus the limit.")
