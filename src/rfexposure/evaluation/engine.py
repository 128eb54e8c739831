"""Evaluate each scenario of a device under each rule set."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from rfexposure import display
from rfexposure.device.markets import in_market, left_out_notes
from rfexposure.device.model import Device, located, origin_of, overridden
from rfexposure.device.resolve import Member, Situation, resolve
from rfexposure.errors import InputError, Problem, dotted
from rfexposure.evaluation.caps import cap_remarks
from rfexposure.evaluation.chargers import charger_remarks, conditions, counted
from rfexposure.evaluation.modes import assess, lacks_other_field, without_other_field
from rfexposure.evaluation.options import options_of
from rfexposure.evaluation.peaks import with_peaks
from rfexposure.evaluation.result import Combination, RadioResult, Result, ScenarioResult, worst_verdict
from rfexposure.evaluation.setting import Setting
from rfexposure.evaluation.sum_notes import sum_remarks
from rfexposure.evaluation.unused import unused_values
from rfexposure.notes import Note, finding, grouped
from rfexposure.rules.exemptions import Exemption, exemptions
from rfexposure.rules.rule_set import RuleSet, rule_set
from rfexposure.rules.tables import Population


def evaluate(
    device: Device, *, rules: Sequence[str] = (), population: str | None = None, distance: str | None = None
) -> Result:
    """Evaluate a device. `rules`, `population` and `distance` replace its own, in every scenario."""
    device = overridden(device, rules, population, distance)
    situations, notes = resolve(device)
    origin = origin_of(device)
    if note := _use_note(device, situations):
        situations, notes = [each._replace(unsettled=True) for each in situations], [*notes, note]
    scenarios: list[ScenarioResult] = []
    problems: list[Problem] = []
    for rules_id in dict.fromkeys(device.rules):
        results, chosen = [], rule_set(rules_id)
        try:
            local = in_market(situations, chosen)
        except InputError as error:
            problems += error.problems
            continue
        for situation in local:
            try:
                results.append(evaluate_situation(chosen, situation))
            except InputError as error:
                problems += error.problems
        scenarios += results
        notes += (note._replace(rules=rules_id) for note in (*_notes(results), *left_out_notes(situations, chosen)))
    if problems:
        raise located(InputError(*problems), origin.locate)
    notes = [*origin.notes, *unread_notes(device), *unused_values(device, situations, scenarios), *notes]
    used = {member.id for situation in situations for member in situation.members}
    unused = tuple(id_ for id_ in device.radios if id_ not in used)
    return Result(device, tuple(scenarios), tuple(dict.fromkeys(unchecked(device, notes))), unused)


def _use_note(device: Device, situations: Sequence[Situation]) -> Note | None:
    """A device that is used on the body has to be evaluated there."""
    boundary_cm = min(rule_set(each).mobile_from_cm.value for each in device.rules)
    if not device.device.is_carried or any(m.distance_cm < boundary_cm for each in situations for m in each.members):
        return None
    fact = f"The device is {device.device.use}, but was not evaluated closer than {display.distance(boundary_cm)}."
    return finding("evaluation-needed", "warning", fact, "Add a scenario at the body, or correct `use`.").at("")


def unchecked(device: Device, notes: Iterable[Note]) -> Iterator[Note]:
    """Without those on tables that the author has compared with the rule."""
    return (note for note in notes if note.table not in (device.report.checked or ()))


def unread_notes(device: Device) -> Iterator[Note]:
    """Where the reader has said it already, with its cure, it is not said again."""
    for index, each in enumerate(device.unread or ()):
        if not each.settled and each.what not in origin_of(device).told:
            message = f"{each.what} No pass is given until `settled` says what it holds. Add any mode that it gives."
            yield Note("unread-figures", "warning", message, dotted(("unread", index)))


def evaluate_situation(rules: RuleSet, situation: Situation) -> ScenarioResult:
    result = _best(rules, situation)
    if not situation.unsettled:
        return result
    options = (each._replace(verdict=worst_verdict([each.verdict, "undetermined"])) for each in result.options)
    return result._replace(options=tuple(options))


def _best(rules: RuleSet, situation: Situation) -> ScenarioResult:
    result = _scenario(rules, situation, situation.population)
    if len(situation.groups) == 1:
        return result
    population = rules.sum_population(situation.population)
    if population != situation.population and any(mode.claim for radio in result.radios for mode in radio.modes):
        # Above those stricter limits the sum is only not exempt. Above its own it fails.
        result = result if result.verdict == "fail" else _scenario(rules, situation, population)
    if result.verdict == "undetermined":
        for test in (test for test in exemptions(rules) if "only_among_itself" in test.data):
            if all(emission.stated_mw for radio in result.radios for emission in radio.member.emissions):
                apart = _least_spacing_cm(situation) >= test.data["only_among_itself"]["spacing_cm"]
                other = _scenario(rules, situation, situation.population, [test], "apart" if apart else "below")
                result = other if other.verdict == "pass" else result
    return with_peaks(result)


def _scenario(
    rules: RuleSet,
    situation: Situation,
    population: Population,
    only: Sequence[Exemption] | None = None,
    combination: Combination = "sum",
) -> ScenarioResult:
    problems: list[Problem] = []

    def radio(member: Member) -> RadioResult | None:
        setting = Setting(rules, situation, member.distance_cm, population)
        modes = []
        for emission in (emissions := counted(member.emissions, member.distance_cm)):
            try:
                mode = assess(emission, setting, only)
            except InputError as error:
                problems.extend(error.problems)
            else:
                if lacks_other_field(emission, emissions, setting):
                    mode = without_other_field(mode)
                modes.append(mode if population == situation.population else mode._replace(conclusive=False))
        return RadioResult.of(member, tuple(modes))._replace(conditions=conditions(member, setting)) if modes else None

    groups = tuple(tuple(filter(None, map(radio, group))) for group in situation.groups)
    if problems:
        raise InputError(*problems)
    options = options_of(groups, combination)
    return ScenarioResult(rules, situation, groups, options, math.prod(map(len, groups)), population, combination)


def _least_spacing_cm(situation: Situation) -> float:
    """Between antennas that can transmit together; 0 if a position is not given."""
    groups = [[member.position_cm for member in group] for group in situation.groups]
    pairs = (pair for one, other in itertools.combinations(groups, 2) for pair in itertools.product(one, other))
    return min(round(math.dist(one, other), 9) if one and other else 0 for one, other in pairs)


def _notes(scenarios: list[ScenarioResult]) -> Iterator[Note]:
    yield from grouped(
        (remark, dotted(("radios", radio.member.id)), mode.emission.name)
        for scenario in scenarios
        for radio in scenario.radios
        for mode in radio.modes
        for remark in (*mode.remarks, *cap_remarks(mode.emission, scenario.rules))
    )
    for scenario in scenarios:
        for radio in scenario.radios:
            remarks = charger_remarks(radio.member, radio.conditions, scenario.rules)
            yield from (remark.at(dotted(("radios", radio.member.id))) for remark in remarks)
        yield from (remark.at(scenario.situation.name) for remark in sum_remarks(scenario))
        if len(scenario.options) < scenario.option_count:
            message = (
                f"The worst {len(scenario.options)} of {scenario.option_count:,} options are listed. "
                "The verdict covers them all."
            )
            yield finding("options-truncated", "info", message).at(scenario.situation.name)
