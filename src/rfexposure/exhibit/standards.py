"""Which standards decided an evaluation, and what kind of device they take it for."""

from collections.abc import Iterable, Sequence

from rfexposure import display
from rfexposure.evaluation.result import ModeResult, ScenarioResult


def modes_of(scenarios: Iterable[ScenarioResult]) -> list[ModeResult]:
    return [mode for scenario in scenarios for radio in scenario.radios for mode in radio.modes]


def standards(scenarios: Iterable[ScenarioResult]) -> str:
    """An exemption can have a standard of its own."""
    names: dict[str, None] = {}
    for scenario in scenarios:
        own = scenario.rules.data.get("standard", scenario.rules.title)
        used = {mode.claim.test.data.get("standard", own) if mode.claim else own for mode in modes_of([scenario])}
        names |= dict.fromkeys(sorted(used, key=lambda name: (name != own, name)))
    return display.listed(list(names))


def category(scenarios: Sequence[ScenarioResult]) -> str:
    """Portable, mobile or fixed, and why."""
    cases: dict[str, list[ScenarioResult]] = {}
    for scenario in scenarios:
        kind = "portable" if scenario.portable else "fixed" if scenario.situation.use == "fixed" else "mobile"
        cases.setdefault(kind, []).append(scenario)
    sentences = []
    for kind, own in cases.items():
        least_cm = min(radio.member.distance_cm for scenario in own for radio in scenario.radios)
        names = list(dict.fromkeys(f"“{each.situation.name}”" for each in own))
        subject = f"In {display.listed(names, 3)} it is" if len(cases) > 1 else "It is"
        citations = dict.fromkeys(filter(None, (each.rules.data.get("categories", {}).get(kind) for each in own)))
        source = f" ({'; '.join(citations)})" * bool(citations)
        sentences.append(f"{subject} a {kind} device{source}: {_reason(kind, own[0], least_cm)}.")
    return " ".join(sentences)


def _reason(kind: str, scenario: ScenarioResult, least_cm: float) -> str:
    boundary, least = map(display.distance, (scenario.rules.mobile_from_cm.value, least_cm))
    if kind == "portable":
        use = {"worn": "is worn, and ", "handheld": "is held in the hand, and "}.get(scenario.situation.use or "", "")
        return f"it {use}transmits within {boundary} of the body"
    people = "workers" if scenario.situation.population == "occupational" else "people"
    if kind == "fixed" and all(mode.beam for mode in modes_of([scenario])):
        return f"it is secured in one place, and {people} stay out of its beam within {least}"
    if kind == "fixed":
        return f"it is secured in one place, and {people} stay at least {least} from its antennas"
    return f"in normal use, {people} stay at least {boundary} from its antennas"
