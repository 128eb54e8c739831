"""The least distance of one scenario, and what decides it."""

from collections.abc import Sequence

from rfexposure import display
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import InputError
from rfexposure.evaluation.result import ScenarioResult, governing_scenario
from rfexposure.evaluation.sum_notes import sum_remarks
from rfexposure.notes import Note, grouped
from rfexposure.solving.distance import FARTHEST_MM, distance_cm, placed, separation
from rfexposure.solving.solutions import KEPT_NOTES, DistanceSolution


def scenario_distance(scenarios: Sequence[ScenarioResult]) -> tuple[DistanceSolution, list[Note]]:
    """`scenarios` are one scenario under each rule set. The notes are those that hold at the answer."""
    members = [member for each in scenarios for member in each.situation.members]
    sar_cm = max((m.distance_cm for m in members if any(each.kind == "sar" for each in m.emissions)), default=0)
    found = separation(scenarios, _together, sar_cm)
    mm = found.least_mm
    at_answer = _at(scenarios, FARTHEST_MM if mm is None else mm)
    at_floor = mm is not None and (mm == 0 or distance_cm(mm - 1) < sar_cm)
    deciding = governing_scenario(at_answer if mm is None or at_floor else _at(scenarios, mm - 1))
    radio = deciding.worst.governing
    reason = f"{radio.worst.emission.name} of {radio.member.id} under {deciding.rules.title}"
    if mm is None and not found.nearer:
        reason += ": no distance gets a pass"
    elif at_floor:
        reason = (
            f"A reported SAR says nothing of less than {display.distance(sar_cm)}" if mm else "It passes at contact"
        )
    solution = DistanceSolution(
        deciding.situation.name,
        radio.member.id,
        radio.worst.emission.name,
        min(member.distance_cm for member in members),
        found,
        "; ".join([reason, *found.remarks]) + ".",
        "pass" if mm is not None else "fail" if deciding.verdict == "fail" else "undetermined",
    )
    return solution, [note._replace(rules=each.rules.id) for each in at_answer for note in _notes(each)]


def _together(_situation: Situation, _member: Member, cm: float) -> float:
    return cm


def _at(scenarios: Sequence[ScenarioResult], mm: int) -> Sequence[ScenarioResult]:
    """As they are, if they cannot be evaluated there."""
    try:
        return [placed(each, _together, distance_cm(mm)) for each in scenarios]
    except InputError:
        return scenarios


def _notes(scenario: ScenarioResult) -> list[Note]:
    remarks = [
        (remark, f"radios.{radio.member.id}", mode.emission.name)
        for radio in scenario.radios
        for mode in radio.modes
        for remark in mode.remarks
    ]
    remarks += ((remark, "scenarios", scenario.situation.name) for remark in sum_remarks(scenario))
    return grouped(each for each in remarks if each[0].code in KEPT_NOTES)
