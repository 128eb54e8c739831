"""A result as the page shows it. Every figure is formatted here, so the page does no arithmetic of its own."""

from typing import Any

from rfexposure import display
from rfexposure.errors import KeyPath
from rfexposure.evaluation.result import ModeResult, Option, Result, ScenarioResult, governing_scenario
from rfexposure.exhibit import chart, conclusion
from rfexposure.physics import exceeds
from rfexposure.solver import Solutions
from rfexposure.web.names import member_name, mode_name, radio_names
from rfexposure.web.places import placed_notes
from rfexposure.web.studies import reading_ratios, studies


def result_view(result: Result) -> dict[str, Any]:
    worst, names = governing_scenario(result.scenarios), radio_names(result.device)
    radio = worst.worst.governing
    option = f", option {worst.worst.number}" if worst.option_count > 1 else ""
    highest: dict[KeyPath, ModeResult] = {}
    for mode in (mode for scenario in result.scenarios for each in scenario.radios for mode in each.modes):
        highest[mode.emission.path] = max(highest.get(mode.emission.path, mode), mode, key=_weight)
    unused = display.listed([names[id_] for id_ in result.unused_radios])
    return {
        "verdict": result.verdict,
        "ratio": display.ratio(worst.worst.total_ratio),
        "case": f"{worst.situation.name}{option}, {worst.rules.title}",
        "governing": {
            "radio": radio.member.id,
            "path": radio.worst.emission.path,
            "mode": radio.worst.emission.name,
            "name": names[radio.member.id],
            "label": mode_name(names[radio.member.id], radio.member, radio.worst),
            "basis": _basis(worst, radio.worst),
        },
        "by_peaks": result.verdict == "pass" and bool(worst.worst.pairs),
        "distance": _far_field_distance(result),
        "left_out": unused and f"The verdict does not cover {unused}, which no scenario uses.",
        "modes": [_row(path, mode.ratio) for path, mode in highest.items()],
        "readings": [_row(*each) for each in reading_ratios(result)],
        "scenarios": [_scenario(scenario, names) for scenario in result.scenarios],
        "notes": placed_notes(result),
    }


def _basis(scenario: ScenarioResult, mode: ModeResult) -> str:
    """The two figures that a mode's ratio compares."""
    if mode.sar:
        return (
            f"{'An estimated ' * bool(mode.claim)}SAR of {mode.sar.w_kg:.3f} W/kg against {mode.sar.limit_w_kg:g} W/kg"
        )
    if claim := mode.claim:
        figures = f"{display.milliwatts(claim.compared_mw)} mW against {display.milliwatts(claim.threshold.mw)} mW"
        if claim.value is not None and claim.value_limit:
            figures = f"A value of {claim.value:.1f} against {claim.value_limit:.1f}"
        return f"{figures} ({claim.test.citation})"
    if mode.density_mw_cm2 is None or mode.limit_mw_cm2 is None or mode.emission.reading:
        return ""
    density, limit = (
        display.fixed(each / scenario.table.mw_cm2_per_unit, 3, 3) for each in (mode.density_mw_cm2, mode.limit_mw_cm2)
    )
    return f"{density} against {limit} {display.unit(scenario.rules.density_unit)}"


def _row(path: KeyPath, ratio: float | None) -> dict[str, Any]:
    return {
        "path": path,
        "ratio": "open" if ratio is None else display.ratio(ratio),
        "over": ratio is None or exceeds(ratio),
    }


def _weight(mode: ModeResult) -> float:
    return float("inf") if mode.ratio is None else mode.ratio


def _far_field_distance(result: Result) -> str:
    """It says nothing of a scenario at the body, which an exemption may pass much nearer."""
    scenarios = [each for each in result.scenarios if each.needs_distance and not each.portable]
    if not scenarios or any(each.minimum_distance_cm is None for each in scenarios):
        return display.ABSENT
    most = max(
        scenarios, key=lambda each: (max(each.minimum_distance_cm or 0, each.formula_from_cm), each.minimum_distance_cm)
    )
    text = display.needed_distance(most.minimum_distance_cm)
    if (most.minimum_distance_cm or 0) < most.formula_from_cm:
        text = f"{display.distance(display.rounded_up(most.formula_from_cm, 1))} (the ratio reaches 1 at {text})"
    return f"{text} for {most.situation.name}" if most is not governing_scenario(result.scenarios) else text


def _scenario(scenario: ScenarioResult, names: dict[str, str]) -> dict[str, Any]:
    options = chart.shown_options(scenario)
    extent = max(1, *(option.badness[1] for option in options))

    def bar(option: Option) -> dict[str, Any]:
        shares = [
            {
                "radio": radio.member.id,
                "name": member_name(names, scenario.situation, radio.member),
                "ratio": display.ratio(radio.ratio),
                "width": radio.known_ratio / extent,
            }
            for radio in option.radios
        ]
        return {
            "number": option.number,
            "verdict": option.verdict,
            "total": display.ratio(option.total_ratio),
            "shares": shares,
        }

    return {
        "title": f"{scenario.situation.name} at {scenario.separation()}",
        "number": scenario.situation.number,
        "rules": scenario.rules.title,
        "verdict": scenario.verdict,
        "outcome": conclusion.outcome(scenario),
        "limit_at": 1 / extent,
        "option_count": scenario.option_count,
        "options": [bar(option) for option in options],
        "studies": studies(scenario, names),
    }


def gains_view(found: Solutions) -> dict[str, list[dict[str, str]]]:
    """For each radio, in the order of its modes."""
    by_radio: dict[str, list[dict[str, str]]] = {}
    for each in found.solutions:
        no_room = each.bound.verdict == "fail"
        text = "no room" if no_room else display.ABSENT if each.most is None else f"{each.most:.2f} dBi"
        modes = by_radio.setdefault(each.radio, [])
        if each.number >= len(modes):  # Each of a mode's readings has an answer, and all are the same.
            modes += [{"gain": "", "reason": "Not used in these markets"}] * (each.number - len(modes))
            modes.append({"gain": text, "reason": each.bound.reason})
    return by_radio
