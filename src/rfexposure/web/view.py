"""A result as the page shows it. Every figure is formatted here, so the page does no arithmetic of its own."""

from typing import Any

from rfexposure import display
from rfexposure.evaluation.result import ModeResult, Option, Result, ScenarioResult, governing_scenario
from rfexposure.exhibit import chart, conclusion
from rfexposure.exhibit.findings import place_of
from rfexposure.physics import exceeds
from rfexposure.solver import Solutions


def result_view(result: Result) -> dict[str, Any]:
    worst = governing_scenario(result.scenarios)
    radio = worst.worst.governing
    option = f", option {worst.worst.number}" if worst.option_count > 1 else ""
    highest: dict[tuple[Any, ...], ModeResult] = {}
    for mode in (mode for scenario in result.scenarios for each in scenario.radios for mode in each.modes):
        highest[mode.emission.path] = max(highest.get(mode.emission.path, mode), mode, key=_weight)
    notes = dict.fromkeys((note.severity, place_of(result, note), note.message) for note in result.notes)
    return {
        "verdict": result.verdict,
        "ratio": display.ratio(worst.worst.total_ratio),
        "case": f"{worst.situation.name}{option}, {worst.rules.title}",
        "governing": {
            "radio": radio.member.id,
            "path": radio.worst.emission.path,
            "mode": radio.worst.emission.name,
            "name": radio.member.name,
        },
        "distance": _distance(result),
        "left_out": result.left_out,
        "modes": [
            {
                "path": path,
                "ratio": "open" if mode.ratio is None else display.ratio(mode.ratio),
                "over": exceeds(_weight(mode)),
            }
            for path, mode in highest.items()
        ],
        "scenarios": [_scenario(scenario) for scenario in result.scenarios],
        "notes": [
            dict(zip(("severity", "where", "message"), note, strict=True))
            for note in sorted(notes, key=lambda n: n[0] != "warning")
        ],
    }


def _weight(mode: ModeResult) -> float:
    return float("inf") if mode.ratio is None else mode.ratio


def _distance(result: Result) -> str:
    """The separation that the far-field scenarios need."""
    scenarios = [each for each in result.scenarios if each.needs_distance]
    if not scenarios or any(each.minimum_distance_cm is None for each in scenarios):
        return display.ABSENT
    most = max(
        scenarios, key=lambda each: (max(each.minimum_distance_cm or 0, each.formula_from_cm), each.minimum_distance_cm)
    )
    text = display.needed_distance(most.minimum_distance_cm)
    if (most.minimum_distance_cm or 0) < most.formula_from_cm:
        text = f"{display.distance(display.rounded_up(most.formula_from_cm, 1))} (the ratio reaches 1 at {text})"
    return f"{text} for {most.situation.name}" if most is not governing_scenario(result.scenarios) else text


def _scenario(scenario: ScenarioResult) -> dict[str, Any]:
    options = chart.shown_options(scenario)
    extent = max(1, *(option.badness[1] for option in options))

    def bar(option: Option) -> dict[str, Any]:
        shares = [
            {
                "radio": radio.member.id,
                "name": scenario.situation.label(radio.member),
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
        "rules": scenario.rules.title,
        "verdict": scenario.verdict,
        "outcome": conclusion.outcome(scenario),
        "limit_at": 1 / extent,
        "option_count": scenario.option_count,
        "options": [bar(option) for option in options],
    }


def gains_view(found: Solutions) -> dict[str, list[dict[str, str]]]:
    """For each radio, in the order of its modes."""
    by_radio: dict[str, list[dict[str, str]]] = {}
    for each in found.solutions:
        no_room = each.bound.verdict == "fail"
        text = "no room" if no_room else display.ABSENT if each.most is None else f"{each.most:.2f} dBi"
        modes = by_radio.setdefault(each.radio, [])
        modes += [{"gain": "", "reason": "Not used in these markets"}] * (each.number - len(modes))
        modes.append({"gain": text, "reason": each.bound.reason})
    return by_radio
