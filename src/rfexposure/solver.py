"""The most gain or power that each mode of a radio may have, given the other radios."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.device.markets import in_market, is_used_under
from rfexposure.device.model import Device, located, origin_of, overridden
from rfexposure.device.resolve import Member, Situation, resolve
from rfexposure.errors import InputError, KeyPath, quoted, suggestion
from rfexposure.evaluation.caps import cap_ratios
from rfexposure.evaluation.engine import evaluate_situation, unread_notes
from rfexposure.evaluation.modes import assess
from rfexposure.evaluation.result import ModeResult, ScenarioResult, Verdict, worst_verdict
from rfexposure.evaluation.setting import Setting
from rfexposure.evaluation.sum_notes import sum_remarks, unconfirmed_sum
from rfexposure.notes import Note, Remark, grouped
from rfexposure.rules.rule_set import RuleSet, rule_set

Target = Literal["gain", "power"]
_KEPT_NOTES = {
    "unread-figures",
    "reading-differs",
    "unconfirmed-table",
    "reactive-near-field",
    "assumed-gain",
    "outside-table",
    "implausible-frequency",
}
_LOWEST, _HIGHEST = -10_000, 15_000  # The range of a search, in hundredths of a decibel.


class Bound(NamedTuple):
    """The most that one requirement allows, in dBi or dBm, and what that requirement is."""

    most: float  # Minus infinity where nothing passes, and infinity where everything does.
    reason: str
    verdict: Verdict = "pass"  # Where nothing passes: what the least power gets.


class Solution(NamedTuple):
    radio: str
    mode: str
    target: Target
    key: str  # The key of the device file that the answer is for: gain, power, eirp or erp.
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
        return rounded(self.bound)

    def to_dict(self) -> dict[str, Any]:
        unit = "gain_dbi" if self.target == "gain" else "power_dbm"
        return {
            "radio": self.radio,
            "mode": self.mode,
            f"max_{unit}": self.most,
            "limited_by": "service-cap" if self.capped else "exposure",
            "reason": self.bound.reason,
            "key": self.key,
            f"present_{unit}": self.present,
            f"exposure_{unit}": rounded(self.exposure),
            f"service_cap_{unit}": rounded(self.cap),
        }


def rounded(bound: Bound | None) -> float | None:
    return display.rounded_down(bound.most, 2) if bound and math.isfinite(bound.most) else None


@dataclass(frozen=True)
class Solutions:
    """One for each mode. `verdict` and `to_dict` are its public members."""

    solutions: tuple[Solution, ...]
    notes: tuple[Note, ...]

    @property
    def verdict(self) -> Verdict:
        """ "pass" if every mode has an answer, "fail" if the other radios leave one no room, else "undetermined"."""
        unread = any(note.code in {"unread-figures", "reading-differs"} for note in self.notes)
        return worst_verdict([*(each.bound.verdict for each in self.solutions), "undetermined" if unread else "pass"])

    def to_dict(self) -> dict[str, Any]:
        """The document that `solve --json` prints."""
        solutions = [each.to_dict() for each in self.solutions]
        return {"format": 1, "solutions": solutions, "notes": [note.to_dict() for note in self.notes]}


def solve(
    device: Device,
    radio: str | None = None,
    target: Target = "gain",
    *,
    rules: Sequence[str] = (),
    population: str | None = None,
    distance: str | None = None,
) -> Solutions:
    """For each mode of a radio, or of every radio, the most that passes in every rule set and option.

    Each answer holds with the other radios as they are, so the answers for two radios cannot both be used.
    """
    if target not in {"gain", "power"}:
        raise InputError(f"{quoted(target)} cannot be solved for. Use gain or power.")
    if radio is not None and radio not in device.radios:
        raise InputError(f"{quoted(radio)} is not a radio. {suggestion(radio, device.radios)}")
    device = overridden(device, rules, population, distance)
    situations, notes = resolve(device)
    used = {member.id for situation in situations for member in situation.members}
    if radio is not None and radio not in used:
        raise InputError(f"No scenario uses the radio {quoted(radio)}, so nothing limits it. Add it to one.")
    (as_given,), _ = resolve(device.model_copy(update={"scenarios": None}))
    rule_sets = [rule_set(each) for each in dict.fromkeys(device.rules)]
    settled = [each._replace(unsettled=False) for each in situations]  # The notes and the verdict say what is not.
    try:
        solver = _Solver([(each, in_market(settled, each)) for each in rule_sets], target)
        solutions = [
            solver.solve(member, emission)._replace(number=number)
            for (member,) in as_given.groups
            if member.id in used and radio in {None, member.id}
            for number, emission in enumerate(member.emissions)
            if any(is_used_under(emission, each) for each in rule_sets)
        ]
        if not solutions:
            raise InputError(f"The radio {quoted(radio)} has no mode in the markets of these rules. Choose others.")
    except InputError as error:
        raise located(error, origin_of(device).locate) from None
    notes = [note for note in (*origin_of(device).notes, *unread_notes(device), *notes) if note.code in _KEPT_NOTES]
    return Solutions(tuple(solutions), (*notes, *solver.notes))


class _Solver:
    def __init__(self, markets: Sequence[tuple[RuleSet, Sequence[Situation]]], target: Target) -> None:
        self.markets, self.target = markets, target
        self.notes: dict[Note, None] = {}
        self._shares: dict[tuple[str, int], float | None] = {}
        self._modes: dict[int, dict[KeyPath, Emission]] = {}

    def solve(self, member: Member, emission: Emission) -> Solution:
        written = emission.as_written or emission
        key = "gain" if self.target == "gain" else "eirp" if written.kind == "field" else written.kind
        present = max(emission.gains_dbi, default=None)
        if self.target == "power":
            present = physics.db_from_linear(written.stated_mw) if written.stated_mw else None
        uses = list(self._uses(member.id, emission.path))
        if obstacle := self._obstacle(written, [use[-1] for use in uses]):
            unknown = Bound(-math.inf, obstacle, "undetermined")
            return Solution(member.id, emission.name, self.target, key, present, unknown, None)
        exposure, caps = [], list[Bound]()
        for rules, situation, position, own, _ in uses:
            probe = partial(self._probe, emission.path)
            exposure.append(self._exposure(rules, _as_summed(rules, situation), position, own, probe))
            caps += self._caps(rules, probe(own, 0).emissions[0])
        return Solution(member.id, emission.name, self.target, key, present, min(exposure), min(caps, default=None))

    def _obstacle(self, written: Emission, used: Sequence[Emission]) -> str | None:
        if not written.stated_mw:
            return f"It is given as `{written.kind}`. Give its `power`."
        if self.target == "gain" and not written.conducted_mw:
            return "Its conducted power is unknown. Give its `power`."
        if self.target == "gain" and all(each.kind != "power" for each in used):
            return (
                f"A `gain` beside its `{written.kind}` does not change what is radiated. Give its `power`; or, if that "
                "is the gain that the figure holds, add this product's `antenna` to the radio."
            )
        return None

    def _uses(self, id_: str, path: KeyPath) -> Iterator[tuple[RuleSet, Situation, int, Member, Emission]]:
        for rules, situations in self.markets:
            for situation in situations:
                for position, group in enumerate(situation.groups):
                    for member in group:
                        if member.id == id_ and (emission := self._mode(member, path)):
                            yield rules, situation, position, member, emission

    def _mode(self, member: Member, path: KeyPath) -> Emission | None:
        if id(member) not in self._modes:
            self._modes[id(member)] = {emission.path: emission for emission in member.emissions}
        return self._modes[id(member)].get(path)

    def _probe(self, path: KeyPath, member: Member, decibels: float) -> Member:
        """A member in this one mode, once the device file gives it this gain or power."""
        emission = self._mode(member, path) or member.emissions[0]
        as_given = emission.as_written or emission
        if self.target == "gain":
            emission = emission.on_host(None, None)._replace(gains_dbi=(decibels,) * emission.chains)
        elif emission.stated_mw and as_given.stated_mw:  # A host turns a stated EIRP into a conducted power.
            share = emission.stated_mw / as_given.stated_mw
            emission = emission._replace(stated_mw=physics.linear_from_db(decibels) * share)
        return member._replace(emissions=(emission,))

    def _caps(self, rules: RuleSet, at_0_db: Emission) -> Iterator[Bound]:
        for cap, ratio in cap_ratios(at_0_db, rules):
            if cap.radiated or self.target == "power":
                yield Bound(-physics.db_from_linear(ratio), f"{cap.words} ({cap.citation})")

    def _exposure(
        self,
        rules: RuleSet,
        situation: Situation,
        position: int,
        member: Member,
        probe: Callable[[Member, float], Member],
    ) -> Bound:
        def trial(decibels: float) -> ScenarioResult:
            """The options that hold this member, with its radio in this one mode."""
            chosen = [*situation.groups[:position], [member], *situation.groups[position + 1 :]]
            groups = (tuple(probe(each, decibels) if each.id == member.id else each for each in g) for g in chosen)
            return evaluate_situation(rules, situation._replace(groups=tuple(groups)))

        reason = f"{situation.name} at {display.distance(member.distance_cm)} under {rules.title}"
        setting = Setting(rules, situation, member.distance_cm, situation.population)
        own = assess(probe(member, 0).emissions[0], setting)
        self._note(rules, f"radios.{member.id}", own.emission.name, _apart_from_bound(own))
        covered = own.emission.span and setting.table.covers(own.emission.span)
        ratio = _far_field_ratio(own) if covered else None
        if ratio and (taken := self._taken(setting, position, member.id)) is not None:
            if setting.together and rules.data.get("sum_unconfirmed"):
                self._note(rules, "scenarios", situation.name, [unconfirmed_sum(rules)])
            if taken < 1:
                return Bound(physics.db_from_linear((1 - taken) / ratio), reason)
            return Bound(-math.inf, f"{reason}: the other radios leave no room ({display.ratio(taken)}).", "fail")
        if (least := trial(_LOWEST / 100)).verdict != "pass":
            ratio = least.groups[position][0].ratio
            cause = f"no {self.target} gets a pass" if ratio is None or ratio > 1 else "the other radios leave no room"
            return Bound(-math.inf, f"{reason}: {cause}.", least.verdict)
        self._note(rules, "scenarios", situation.name, sum_remarks(least))
        if (step := _last_passing(lambda step: trial(step / 100).verdict == "pass")) == _HIGHEST:
            return Bound(math.inf, f"{reason}: its exemption does not depend on the {self.target}.")
        return Bound(step / 100, reason)

    def _note(self, rules: RuleSet, place: str, name: str, remarks: Iterable[Remark]) -> None:
        kept = grouped((remark, place, name) for remark in remarks if remark.code in _KEPT_NOTES)
        self.notes |= dict.fromkeys(note._replace(rules=rules.id) for note in kept)

    def _taken(self, setting: Setting, position: int, id_: str) -> float | None:
        """The share of the limit that the other groups take at worst, if the closed form holds for them."""
        shares = []
        for number, group in enumerate(setting.situation.groups):
            if number == position:
                continue
            if any(member.id == id_ for member in group):
                return None
            if (key := (setting.rules.id, id(group))) not in self._shares:
                ratios = [
                    _far_field_ratio(assess(emission, setting._replace(distance_cm=member.distance_cm)))
                    for member in group
                    for emission in member.emissions
                ]
                self._shares[key] = None if None in ratios else max(filter(None, ratios))
            shares.append(self._shares[key])
        return None if None in shares else math.fsum(filter(None, shares))


def _as_summed(rules: RuleSet, situation: Situation) -> Situation:
    """With the limits that `evaluate` takes for all its options if one of them holds an exempt radio."""
    near = (
        m for m in situation.members if m.distance_cm < rules.mobile_from_cm.value or situation.method == "exemption"
    )
    if len(situation.groups) > 1 and any(emission.stated_mw for member in near for emission in member.emissions):
        return situation._replace(population=rules.sum_population(situation.population))
    return situation


def _apart_from_bound(probe: ModeResult) -> Iterator[Remark]:
    """Whether a small antenna's bound is met depends on the power that was tried."""
    return (remark for remark in probe.remarks if not (probe.small and remark.code == "reactive-near-field"))


def _far_field_ratio(mode: ModeResult) -> float | None:
    """Its ratio, if that is in proportion to its EIRP and is all that counts."""
    return mode.ratio if mode.method == "mpe" and not mode.falloff and mode.sides.far_field == mode.ratio else None


def _last_passing(passes: Callable[[int], bool]) -> int:
    """By bisection, for exemptions and sums that have no closed form."""
    low, high = _LOWEST, _HIGHEST
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if passes(middle) else (low, middle - 1)
    return low
