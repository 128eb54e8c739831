"""The verdict in words, and the statement for the user manual."""

from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.evaluation.result import RadioResult, ScenarioResult, Verdict, governing_scenario
from rfexposure.exhibit.document import Banner, Block, Paragraph
from rfexposure.exhibit.standards import modes_of, standards

_OUTCOMES: dict[Verdict, str] = {
    "pass": "The device complies with the RF exposure requirements of {}.",
    "fail": "The device does not comply: it exceeds the RF exposure limits of {}.",
    "undetermined": "Compliance with {} is not shown. Further evaluation is needed.",
}


def in_words(count: int) -> str:
    return (
        ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")[count - 1]
        if count < 10
        else str(count)
    )


def verdict_in_words(scenarios: Sequence[ScenarioResult]) -> str:
    verdict = governing_scenario(scenarios).verdict
    text = _OUTCOMES[verdict].format(standards(each for each in scenarios if each.verdict == verdict))
    if verdict == "pass" and all(mode.claim for mode in modes_of(scenarios)):
        text += " Its power is low enough to exempt it from further evaluation."
    return text


def worst_mode(scenario: ScenarioResult, radio: RadioResult) -> str:
    """With its radio, where the mode's name does not say as much."""
    mode, owner = radio.worst.emission.name, scenario.situation.label(radio.member)
    if len(radio.modes) == 1 and radio.member.radio.name and not radio.member.radio.modes:
        return owner
    return mode if owner.casefold() in mode.casefold() else f"{owner} ({mode})"


def banner(scenarios: Sequence[ScenarioResult], left_out: str) -> Banner:
    worst = governing_scenario(scenarios)
    option = worst.worst
    source, at = worst_mode(worst, option.governing), f"at {worst.separation(option)}"
    case = [f"“{worst.situation.name}”"] * (len({each.situation.number for each in scenarios}) > 1)
    case += [f"option {option.number}"] * (worst.option_count > 1)
    at += f" in {', '.join(case)}" * bool(case)
    at += f" under {standards([worst])}" * (len({each.rules.id for each in scenarios}) > 1)
    ratio = f"{display.ratio(option.total_ratio)}, where at most 1 is allowed"
    if option.total_ratio is None:
        figure = f"No method decides for {source} {at}."
    elif len(option.radios) > 1 and worst.combination != "apart":
        together = f"when {in_words(len(option.radios))} radios transmit together"
        figure = f"The highest sum of ratios is {ratio}. It arises {at}, {together}."
        figure += f" The largest share is that of {source}."
    else:
        figure = f"The highest ratio is {ratio}. It arises from {source} {at}."
    return Banner(worst.verdict, worst.verdict.upper(), f"{verdict_in_words(scenarios)} {figure} {left_out}".strip())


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
    text, minimum_cm = texts[scenario.verdict], compliance_distance_cm(scenario)
    floor_cm = display.rounded_up(scenario.formula_from_cm, 1)
    if minimum_cm is None:
        return text
    if scenario.verdict != "pass":
        needed = display.needed_distance(max(minimum_cm, floor_cm))
        return f"{text} The far-field calculation needs a separation of {needed}."
    text += f" It would reach 1 at {display.needed_distance(minimum_cm)}"
    return text + (f", but this method holds only from {display.distance(floor_cm)}." if minimum_cm < floor_cm else ".")


def compliance_distance_cm(scenario: ScenarioResult) -> float | None:
    """Where the far field reaches its limit. That says nothing of a device that is used close to the body."""
    return scenario.minimum_distance_cm if scenario.needs_distance and not scenario.portable else None


def conclusion(scenarios: Sequence[ScenarioResult], left_out: str, *, boxed: bool) -> Iterator[Block]:
    yield banner(scenarios, left_out) if boxed else Paragraph(f"{verdict_in_words(scenarios)} {left_out}".strip())
    if any(each.verdict != "pass" for each in scenarios):
        for scenario in scenarios if len(scenarios) > 1 else ():
            yield Paragraph(outcome(scenario), lead=f"{scenario.situation.name}.")
        return
    names: dict[tuple[str, ...], list[str]] = {}
    for scenario in scenarios:
        names.setdefault(statement(scenario), []).append(scenario.situation.name)
    for texts, cases in names.items():
        scope = f" ({display.listed(cases)})" * (len(names) > 1)
        yield Paragraph("", lead=f"Statement for the user manual{scope}", keep_with_next=True)
        yield from (Paragraph(text, style="quote", keep_with_next=text is not texts[-1]) for text in texts)


def statement(scenario: ScenarioResult) -> tuple[str, ...]:
    """In each language that the market needs. It gives the separation that was evaluated, and no less."""
    distance_cm, use = max(radio.member.distance_cm for radio in scenario.radios), scenario.situation.use
    manner = "near" if scenario.portable or use in {"worn", "handheld"} else "apart"
    if use == "worn" and distance_cm < scenario.rules.mobile_from_cm.value:
        manner = "worn"
    statements = []
    for words in scenario.rules.statements:
        distance = display.distance(distance_cm).replace(".", words.get("decimal", "."))
        sentences = [words[scenario.situation.population], words[manner if distance_cm else "contact"]]
        sentences += [words["extremity"]] * (scenario.situation.body == "extremity")
        text = " ".join([*sentences, words["others"]])
        statements.append(text.format(authority=words.get("authority", scenario.rules.authority), distance=distance))
    return tuple(statements)
