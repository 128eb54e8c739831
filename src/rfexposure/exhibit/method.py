"""The methods that one rule set's evaluation used."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfexposure import display, physics
from rfexposure.evaluation.result import Claim, ModeResult, ScenarioResult
from rfexposure.exhibit.dishes import dish_method
from rfexposure.exhibit.document import Block, Facts, Formula, Fraction, Paragraph, Root, Symbol
from rfexposure.exhibit.limits import drawn, used_rows
from rfexposure.exhibit.mode_tables import has_margin
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.peaks import peaks_method
from rfexposure.exhibit.standards import modes_of
from rfexposure.exhibit.typography import typeset
from rfexposure.rules.exemptions import Exemption, sar_exclusion
from rfexposure.rules.rule_set import common_data, reflection_factor


def _sar_based(data: Mapping[str, Any]) -> Formula:
    share = ("(", Symbol("d"), "/", Symbol(f"{data['knee_cm']})", sup="x"))
    exponent = Fraction((str(data["constant"]),), (Symbol("ERP", "20"), " · ", Root((Symbol("f"),))))
    return Formula(
        (Symbol("P", "th"), " = ", Symbol("ERP", "20"), " · ", *share, _APART, Symbol("x"), " = −log ", exponent)
    )


def _sar_exclusion(_: Mapping[str, Any]) -> Formula:
    return Formula(("exclusion value = ", Fraction((Symbol("P"),), (Symbol("d"),)), " · ", Root((Symbol("f"),))))


_FORMULAS = {"sar_based": _sar_based, "sar_exclusion": _sar_exclusion}
_APART = "\u2003" * 3


def claims_by_test(scenarios: Sequence[ScenarioResult]) -> dict[Exemption, list[Claim]]:
    found: dict[Exemption, list[Claim]] = {}
    for claim in filter(None, (mode.claim for mode in modes_of(scenarios))):
        found.setdefault(claim.test, []).append(claim)
    return found


def exemption_in_words(claims: Sequence[Claim], scenarios: Sequence[ScenarioResult]) -> str:
    """With only those of its special cases and factors that these claims use."""
    test, cases = claims[0].test, set()
    if any(
        len(each.groups) > 1 and any(m.claim and m.claim.test is test for m in modes_of([each])) for each in scenarios
    ):
        cases.add("together")
    for exposure in {claim.exposure for claim in claims if test.procedure == "sar_exclusion"}:
        cases |= {"far"} if not sar_exclusion.is_near(test, exposure.distance_cm) else set()
        cases |= {"far", "low"} if exposure.span.low_mhz < test.data["step_c_below_mhz"] else set()
    also = [text for case, text in test.data.get("also", {}).items() if case in cases]
    scope = [test.own_range_in_words] * (test.procedure != "sar_exclusion" or bool(cases & {"far", "low"}))
    factors = dict.fromkeys(factor.words for claim in claims if (factor := test.factor(claim.exposure)))
    return " ".join([test.data["description"], *also, *scope, *factors])


def method(scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    modes = modes_of(scenarios)
    methods = {mode.method for mode in modes}
    if "mpe" in methods:
        yield from _far_field(scenarios)
    if "aperture" in methods:
        yield from dish_method()
    if any(mode.near_field_factor for mode in modes):
        yield from _small_antenna()
    for test, claims in claims_by_test(scenarios).items():
        has_formula = test.procedure in _FORMULAS
        printed = used_rows(claims)
        text = typeset(exemption_in_words(claims, scenarios).replace("ERP20", "ERP_{20}"))
        yield Paragraph(text, lead=f"{test.name} ({test.citation}).", keep_with_next=has_formula or bool(printed))
        if has_formula:
            yield _FORMULAS[test.procedure](test.data)
        if printed:
            yield drawn(numbering.table(f"{test.name}, at the frequencies used: {test.citation}"), printed)
    if sentences := list(_ratios(scenarios, modes)):
        yield Paragraph(" ".join(sentences))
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
    yield from peaks_method(scenarios)


def _ratios(scenarios: Sequence[ScenarioResult], modes: Sequence[ModeResult]) -> Iterator[str]:
    """What the last column of each table is."""
    rules = scenarios[0].rules
    if shares := list(dict.fromkeys(filter(None, map(_share, modes)))):
        yield f"A mode's ratio is {', or '.join(shares)}."
    if any(
        has_margin(each) and mode.density_mw_cm2 and not mode.emission.probe
        for each in scenarios
        for mode in modes_of([each])
    ):
        yield "The margin is the density minus the limit."
    if any(mode.sar for mode in modes):
        sources = (
            rules.populations[each.population].get("source", rules.data["sar"]["citation"]) for each in scenarios
        )
        yield f"The limits on SAR are those of {display.listed(list(dict.fromkeys(sources)))}."
    if any(mode.method == "measured" and not mode.emission.probe for mode in modes):
        yield (
            "A measured or modelled value is compared with the limit for its own quantity, and the ratio of a field "
            f"is squared. The tables show both as plane-wave power densities, with {physics.IMPEDANCE_OHM:g} Ω."
        )
    if any((span := mode.emission.span) and span.low_mhz < span.high_mhz for mode in modes):
        yield "A range of frequencies is evaluated where its ratio is highest."
    if any(len({mode.emission.path for mode in radio.modes}) > 1 for each in scenarios for radio in each.radios):
        yield "A radio uses one mode at a time, so its ratio is that of its worst mode, which is printed in bold."


def _share(mode: ModeResult) -> str:
    if mode.sar:
        return "its SAR over the SAR limit"
    if mode.emission.probe:
        return "that of its highest reading, each against the limit for its own quantity"
    if mode.claim:
        return "its power over the threshold" if mode.claim.value is None else "its exclusion value over the limit"
    return "its power density over the limit" if mode.density_mw_cm2 else ""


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
        "adds at that range, (1 − x² + x⁴)/x⁴. The bound follows from the fields of a dipole. It is a "
        "conservative engineering estimate, which the rule does not prescribe."
    )


def _far_field(scenarios: Sequence[ScenarioResult]) -> Iterator[Block]:
    kinds = (each.situation.reflection for each in scenarios)
    reflected = {kind: reflection_factor(kind) for kind in kinds if kind != "none"}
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
    symbols += [
        ("k", f"Factor for {kind} reflection, {fact.value:g} ({fact.citation})") for kind, fact in reflected.items()
    ]
    if scenarios[0].rules.shows_field:
        symbols.append(("E", f"Electric field of a plane wave, √({physics.IMPEDANCE_OHM:g} Ω · S), in V/m"))
    yield Facts(tuple(symbols))
