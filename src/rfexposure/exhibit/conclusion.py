"""The verdict in words, and the statement for the user manual."""

from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.evaluation.dishes import regions_over
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult, Verdict, governing_scenario
from rfexposure.exhibit.document import Banner, Block, Paragraph
from rfexposure.exhibit.standards import modes_of, standards

_APART = "the peaks of every pair lie far enough apart to exclude a test of the radios together"
_OUTCOMES: dict[Verdict, str] = {
    "pass": "{subject} complies with the RF exposure requirements of {standards}.",
    "fail": "{subject} does not comply: it exceeds the RF exposure limits of {standards}.",
    "undetermined": "Compliance with {standards} is not shown. Further evaluation is needed.",
}


def in_words(count: int) -> str:
    return (
        ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")[count - 1]
        if count < 10
        else str(count)
    )


def verdict_in_words(scenarios: Sequence[ScenarioResult], unused: str) -> str:
    """`unused` names the radios that were not evaluated."""
    verdict = governing_scenario(scenarios).verdict
    subject = "The part of the device that was evaluated" if unused and verdict == "pass" else "The device"
    text = _OUTCOMES[verdict].format(subject=subject, standards=standards(s for s in scenarios if s.verdict == verdict))
    if verdict == "pass" and all(mode.claim for mode in modes_of(scenarios)):
        text += " Its power is low enough to exempt it from further evaluation."
    return text + f" The verdict does not cover {unused}, for which no evaluation was made." * bool(unused)


def against_limit(scenario: ScenarioResult, mode: ModeResult) -> str:
    """A mode's deciding figure and what it is compared with. Empty if it has none."""
    if mode.sar:
        kind = "an estimated SAR of " if mode.claim else "a SAR of "
        return f"{kind}{display.fixed(mode.sar.w_kg, 3, 2)} W/kg against a limit of {mode.sar.limit_w_kg:.1f} W/kg"
    if claim := mode.claim:
        if claim.value is not None:
            return f"an exclusion value of {claim.value:.1f} against a limit of {claim.value_limit:.1f}"
        power, threshold = map(display.milliwatts, (claim.compared_mw, claim.threshold.mw))
        return f"{power} mW against a threshold of {threshold} mW"
    if mode.density_mw_cm2 is None or mode.limit_mw_cm2 is None:
        return ""
    unit, densities = display.unit(scenario.rules.density_unit), (mode.density_mw_cm2, mode.limit_mw_cm2)
    values = [each / scenario.table.mw_cm2_per_unit for each in densities]
    if (reading := mode.emission.reading) and reading.quantity != "s":
        field, unit = {"e": (physics.e_from_density, "V/m"), "h": (physics.h_from_density, "A/m")}[reading.quantity]
        values = list(map(field, densities))
    return " against a limit of ".join(f"{display.fixed(each, 0, 3)} {unit}" for each in values)


def worst_mode(scenario: ScenarioResult, radio: RadioResult) -> str:
    """With its radio, where the mode's name does not say as much."""
    mode, owner = radio.worst.emission.name, scenario.situation.label(radio.member)
    if (probe := radio.worst.emission.probe) and any(probe):
        mode = ", ".join(filter(None, probe))
    elif radio.member.radio.name and not radio.member.radio.modes:
        return owner
    return mode if owner.casefold() in mode.casefold() else f"{owner} ({mode})"


def banner(scenarios: Sequence[ScenarioResult], unused: str) -> Banner:
    worst = governing_scenario(scenarios)
    option = worst.worst
    source, at = worst_mode(worst, option.governing), f"at {worst.separation(option)}"
    case = [f"“{worst.situation.name}”"] * (len({each.situation.number for each in scenarios}) > 1)
    case += [f"option {option.number}"] * (worst.option_count > 1)
    at += f" in {', '.join(case)}" * bool(case)
    at += f" under {standards([worst])}" * (len({each.rules.id for each in scenarios}) > 1)
    ratio = display.ratio(option.total_ratio)
    if option.verdict == "undetermined" and not physics.exceeds(option.total_ratio or 0):
        figure = f"The open case is {source} {at}, and the notes give the reason."
    elif option.pairs and option.verdict == "pass":
        figure = f"In the worst case, {in_words(len(option.radios))} radios transmit together {at}. Their SAR adds up "
        figure += f"to {ratio} times the limit, but {_APART}."
    elif len(option.radios) > 1 and worst.combination != "apart":
        figure = (
            f"In the worst case, {in_words(len(option.radios))} radios transmit together {at}. Their ratios add up "
        )
        figure += f"to {ratio}, against a limit of 1, and {source} takes the largest share."
    else:
        figures = against_limit(worst, option.governing.worst)
        figure = f"The worst case is {source} {at}: {f'{figures}, ' * bool(figures)}a ratio of {ratio}."
    return Banner(worst.verdict, worst.verdict.upper(), f"{verdict_in_words(scenarios, unused)} {figure}")


def outcome(scenario: ScenarioResult) -> str:
    """One scenario's result, and the distance that its far field needs."""
    total = scenario.worst.total_ratio
    noun = "sum of ratios" if len(scenario.groups) > 1 and scenario.combination != "apart" else "ratio"
    figure = "A mode has no ratio" if total is None else f"The highest {noun} is {display.ratio(total)}"
    texts = {
        "pass": f"{figure}, which is within the limit.",
        "fail": f"{figure}, which exceeds the limit.",
        "undetermined": f"{figure}, and compliance is not shown for this case. The notes give the reason.",
    }
    if scenario.worst.pairs:
        texts["pass"] = f"{figure}, but {_APART}."
    text, minimum_cm = texts[scenario.verdict], compliance_distance_cm(scenario)
    floor_cm = display.rounded_up(scenario.formula_from_cm, 1)
    if minimum_cm is None:
        return text
    if scenario.verdict != "pass":
        needed = display.needed_distance(max(minimum_cm, floor_cm))
        return f"{text} The far-field calculation needs a separation of {needed}."
    text += f" The calculated compliance distance is {display.needed_distance(minimum_cm)}"
    return text + (f"; a minimum of {display.distance(floor_cm)} applies." if minimum_cm < floor_cm else ".")


def compliance_distance_cm(scenario: ScenarioResult) -> float | None:
    """Where the far field reaches its limit. That says nothing of a device that is used close to the body."""
    return scenario.minimum_distance_cm if scenario.needs_distance and not scenario.portable else None


def conclusion(scenarios: Sequence[ScenarioResult], unused: str, *, boxed: bool) -> Iterator[Block]:
    yield banner(scenarios, unused) if boxed else Paragraph(verdict_in_words(scenarios, unused), keep_with_next=True)
    if any(each.verdict != "pass" for each in scenarios):
        for scenario in scenarios if len(scenarios) > 1 else ():
            yield Paragraph(outcome(scenario), lead=f"{scenario.situation.name}.")
        return
    if unused:  # A manual speaks of the whole device.
        return
    names: dict[tuple[str, ...], list[str]] = {}
    for scenario in scenarios:
        names.setdefault(statement(scenario), []).append(scenario.situation.name)
    for texts, cases in names.items():
        scope = f" ({display.listed(cases)})" * (len(names) > 1)
        yield Paragraph("", lead=f"Statement for the user manual{scope}", keep_with_next=True)
        yield from (Paragraph(text, style="quote", keep_with_next=not boxed or text is not texts[-1]) for text in texts)


def statement(scenario: ScenarioResult) -> tuple[str, ...]:
    """In each language that the market needs. It gives the separation that was evaluated, and no less."""
    distance_cm, use = max(radio.member.distance_cm for radio in scenario.radios), scenario.situation.use
    manner = "near" if scenario.portable or use in {"worn", "handheld"} else "apart"
    if all(mode.beam for mode in modes_of([scenario])):
        manner = "beam"
    if use == "worn" and distance_cm < scenario.rules.mobile_from_cm.value:
        manner = "worn" if scenario.situation.body == "trunk" else "on_limb"
    statements = []
    for words in scenario.rules.statements:
        distance = display.distance(distance_cm).replace(".", words.get("decimal", "."))
        sentences = [words[scenario.situation.population], words[manner if distance_cm else "contact"]]
        sentences += [words["dish"]] * any(
            mode.beam and regions_over(mode.beam, scenario.population) for mode in modes_of([scenario])
        )
        sentences += [words["extremity"]] * (
            scenario.situation.body == "extremity" and (manner != "on_limb" or not distance_cm)
        )
        text = " ".join([*sentences, words["others"]])
        statements.append(text.format(authority=words.get("authority", scenario.rules.authority), distance=distance))
    return tuple(statements)
