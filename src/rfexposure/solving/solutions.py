"""The answers of `solve`."""

import math
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from rfexposure import display
from rfexposure.evaluation.result import Verdict, worst_verdict
from rfexposure.notes import Note
from rfexposure.solving.distance import Separation, distance_cm
from rfexposure.solving.knobs import Quantity, duty_at, duty_step

DUTY_DIGITS = 3
# The notes of an evaluation that also bear on a figure which is solved for.
KEPT_NOTES = {
    "unread-figures",
    "reading-differs",
    "unconfirmed-table",
    "reactive-near-field",
    "assumed-gain",
    "outside-table",
    "implausible-frequency",
}


class Bound(NamedTuple):
    """The most that one requirement allows, in dBi or dBm or as a duty cycle, and what that requirement is."""

    most: float  # Minus infinity where nothing passes, and infinity where everything does.
    reason: str
    verdict: Verdict = "pass"  # Where nothing passes: what the least power gets.


def rounded(bound: Bound | None, target: Quantity = "power") -> float | None:
    if not bound or not math.isfinite(bound.most):
        return None
    if target == "duty":
        return duty_at(duty_step(bound.most, DUTY_DIGITS), DUTY_DIGITS)
    return display.rounded_down(bound.most, 2)


class Solution(NamedTuple):
    """For one mode."""

    radio: str
    mode: str
    target: Quantity
    key: str  # The key of the device file that the answer is for: gain, power, eirp, erp or duty.
    present: float | None
    exposure: Bound
    cap: Bound | None
    number: int = 0  # The mode's place among those of its radio.

    @property
    def capped(self) -> bool:
        return self.cap is not None and self.cap.most < self.exposure.most

    @property
    def bound(self) -> Bound:
        return self.cap if self.cap and self.capped else self.exposure

    @property
    def most(self) -> float | None:
        return rounded(self.bound, self.target)

    @property
    def verdict(self) -> Verdict:
        return self.bound.verdict

    def to_dict(self) -> dict[str, Any]:
        unit = {"gain": "gain_dbi", "power": "power_dbm", "duty": "duty"}[self.target]
        return {
            "radio": self.radio,
            "mode": self.mode,
            f"max_{unit}": self.most,
            "limited_by": "service-cap" if self.capped else "exposure",
            "reason": self.bound.reason,
            "key": self.key,
            f"present_{unit}": self.present,
            f"exposure_{unit}": rounded(self.exposure, self.target),
            f"service_cap_{unit}": rounded(self.cap),
        }


class DistanceSolution(NamedTuple):
    """For one scenario, with all its radios at the same distance."""

    scenario: str
    radio: str  # With `mode`, what decides it.
    mode: str
    present_cm: float  # Of the nearest radio.
    separation: Separation
    reason: str
    verdict: Verdict = "pass"  # Where there is no least distance: what the greatest gets.

    @property
    def least_cm(self) -> float | None:
        return None if (mm := self.separation.least_mm) is None else distance_cm(mm)

    def to_dict(self) -> dict[str, Any]:
        nearer = self.separation.nearer
        return {
            "scenario": self.scenario,
            "radio": self.radio,
            "mode": self.mode,
            "min_distance_cm": self.least_cm,
            "limited_by": "exposure",
            "reason": self.reason,
            "key": "distance",
            "present_distance_cm": self.present_cm,
            "also_passes": [{"from_cm": distance_cm(near), "to_cm": distance_cm(far)} for near, far in nearer],
        }


Answer = TypeVar("Answer", Solution, DistanceSolution)


@dataclass(frozen=True)
class Answers(Generic[Answer]):
    """`verdict` and `to_dict` are its public members."""

    solutions: tuple[Answer, ...]
    notes: tuple[Note, ...]

    @property
    def verdict(self) -> Verdict:
        """ "pass" if each has an answer, "fail" if the other radios leave one no room, else "undetermined"."""
        unread = any(note.code in {"unread-figures", "reading-differs"} for note in self.notes)
        return worst_verdict([*(each.verdict for each in self.solutions), "undetermined" if unread else "pass"])

    def to_dict(self) -> dict[str, Any]:
        """The document that `solve --json` prints."""
        solutions = [each.to_dict() for each in self.solutions]
        return {"format": 1, "solutions": solutions, "notes": [note.to_dict() for note in self.notes]}


class Solutions(Answers[Solution]):
    """One for each mode."""


class Distances(Answers[DistanceSolution]):
    """One for each scenario."""
