"""The most gain, power or duty cycle of each mode, or the least distance of each scenario."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, get_args, overload

from rfexposure.device.markets import in_market, is_used_under
from rfexposure.device.model import Device, located, origin_of, overridden
from rfexposure.device.resolve import Situation, resolve
from rfexposure.errors import InputError, quoted, suggestion
from rfexposure.evaluation.engine import evaluate_situation, unchecked, unread_notes
from rfexposure.notes import Note
from rfexposure.rules.rule_set import RuleSet, rule_set
from rfexposure.solving.allowances import Allowances
from rfexposure.solving.knobs import Quantity
from rfexposure.solving.scenario_distance import scenario_distance
from rfexposure.solving.solutions import KEPT_NOTES, Bound, Distances, Solution, Solutions, rounded

__all__ = ["TARGETS", "Bound", "Distances", "Solution", "Solutions", "Target", "rounded", "solve"]

Target = Literal["gain", "power", "duty", "distance"]
TARGETS: tuple[Target, ...] = get_args(Target)
_Markets = Sequence[tuple[RuleSet, Sequence[Situation]]]


@overload
def solve(
    device: Device,
    radio: str | None = None,
    target: Quantity = "gain",
    *,
    rules: Sequence[str] = (),
    population: str | None = None,
    distance: str | None = None,
) -> Solutions: ...


@overload
def solve(
    device: Device,
    radio: str | None = None,
    target: Target = ...,
    *,
    rules: Sequence[str] = (),
    population: str | None = None,
    distance: str | None = None,
) -> Solutions | Distances: ...


def solve(
    device: Device,
    radio: str | None = None,
    target: Target = "gain",
    *,
    rules: Sequence[str] = (),
    population: str | None = None,
    distance: str | None = None,
) -> Solutions | Distances:
    """For each mode of a radio, or of every radio, the most that passes in every rule set and option.

    Each answer holds with the other radios as they are, so the answers for two radios cannot both be used.
    For "distance", it gives each scenario that uses the radio the least from which every greater one passes.
    """
    if target not in TARGETS:
        raise InputError(f"{quoted(target)} cannot be solved for. Use gain, power, duty or distance.")
    if radio is not None and radio not in device.radios:
        raise InputError(f"{quoted(radio)} is not a radio. {suggestion(radio, device.radios)}")
    device = overridden(device, rules, population, distance)
    situations, notes = resolve(device)
    used = {member.id for situation in situations for member in situation.members}
    if radio is not None and radio not in used:
        raise InputError(f"No scenario uses the radio {quoted(radio)}, so nothing limits it. Add it to one.")
    chosen = used if radio is None else {radio}
    notes = [note for note in (*origin_of(device).notes, *unread_notes(device), *notes) if note.code in KEPT_NOTES]
    settled = [each._replace(unsettled=False) for each in situations]  # The notes and the verdict say what is not.
    try:
        markets = [(each, in_market(settled, each)) for each in map(rule_set, dict.fromkeys(device.rules))]
        if target == "distance":
            found: Solutions | Distances = _distances(markets, chosen, notes)
        else:
            found = _allowances(device, markets, chosen, target, notes)
        if not found.solutions:
            raise InputError(f"The radio {quoted(radio)} has no mode in the markets of these rules. Choose others.")
    except InputError as error:
        raise located(error, origin_of(device).locate) from None
    return replace(found, notes=tuple(unchecked(device, found.notes)))


def _allowances(device: Device, markets: _Markets, radios: set[str], target: Quantity, notes: list[Note]) -> Solutions:
    (as_given,), _ = resolve(device.model_copy(update={"scenarios": None}))
    allowances = Allowances(markets, target)
    solutions = tuple(
        allowances.solve(member, emission)._replace(number=int(emission.path[-1]) if member.radio.modes else 0)
        for (member,) in as_given.groups
        if member.id in radios
        for emission in member.emissions
        if any(is_used_under(emission, rules) for rules, _ in markets)
    )
    return Solutions(solutions, (*notes, *allowances.notes))


def _distances(markets: _Markets, radios: set[str], notes: list[Note]) -> Distances:
    by_number: dict[int, list[tuple[RuleSet, Situation]]] = {}
    for rules, situations in markets:
        for situation in situations:
            by_number.setdefault(situation.number, []).append((rules, situation))
    found = [
        scenario_distance([evaluate_situation(*case) for case in cases])
        for _, cases in sorted(by_number.items())
        if any(member.id in radios for _, situation in cases for member in situation.members)
    ]
    notes = [*notes, *(note for _, own in found for note in own)]
    return Distances(tuple(solution for solution, _ in found), tuple(dict.fromkeys(notes)))
