"""The most gain, power or duty cycle that one mode may have, given the other radios."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import KeyPath
from rfexposure.evaluation.caps import cap_ratios
from rfexposure.evaluation.engine import evaluate_situation
from rfexposure.evaluation.fields import pulse_weight
from rfexposure.evaluation.modes import assess
from rfexposure.evaluation.result import ModeResult, ScenarioResult
from rfexposure.evaluation.setting import Setting
from rfexposure.evaluation.sum_notes import sum_remarks, unconfirmed_sum
from rfexposure.notes import Note, Remark, grouped
from rfexposure.rules.rule_set import RuleSet
from rfexposure.solving.knobs import Quantity, duty_at, duty_step
from rfexposure.solving.search import last_passing
from rfexposure.solving.solutions import DUTY_DIGITS, KEPT_NOTES, Bound, Solution

# The range of a search, for exemptions and sums that have no closed form.
_DECIBEL_STEPS = -10_000, 15_000  # In hundredths.
_DUTY_STEPS = duty_step(1e-9, DUTY_DIGITS), 0


class Allowances:
    def __init__(self, markets: Sequence[tuple[RuleSet, Sequence[Situation]]], target: Quantity) -> None:
        self.markets, self.target = markets, target
        self.notes: dict[Note, None] = {}
        self._shares: dict[tuple[str, int], float | None] = {}
        self._modes: dict[int, dict[KeyPath, Emission]] = {}

    def solve(self, member: Member, emission: Emission) -> Solution:
        written = emission.as_written or emission
        key = self.target if self.target != "power" else "eirp" if written.kind == "field" else written.kind
        present = max(emission.gains_dbi, default=None)
        if self.target == "power":
            present = physics.db_from_linear(written.stated_mw) if written.stated_mw else None
        elif self.target == "duty":
            present = written.duty if written.stated_mw else None
        uses = list(self._uses(member.id, emission.path))
        if obstacle := self._obstacle(written, [use[-1] for use in uses]):
            unknown = Bound(-math.inf, obstacle, "undetermined")
            return Solution(member.id, emission.name, self.target, key, present, unknown, None)
        exposure, caps = [], list[Bound]()
        for rules, situation, position, own, _ in uses:
            probe = partial(self._probe, emission.path)
            exposure.append(self._exposure(rules, _as_summed(rules, situation), position, own, probe))
            if self.target != "duty":  # A cap holds while transmitting.
                caps += self._caps(rules, probe(own, 0).emissions[0])
        if self.target == "duty" and min(exposure).most == 1:
            exposure = [Bound(1.0, "It passes while transmitting all the time.")]
        return Solution(member.id, emission.name, self.target, key, present, min(exposure), min(caps, default=None))

    def _obstacle(self, written: Emission, used: Sequence[Emission]) -> str | None:
        if not written.stated_mw:
            return f"It is given as `{written.kind}`, which holds only as it was found. To solve it, give its `power`."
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

    def _probe(self, path: KeyPath, member: Member, value: float) -> Member:
        """A member in this one mode, once the device file gives it this gain, power or duty cycle."""
        emission = self._mode(member, path) or member.emissions[0]
        as_given = emission.as_written or emission
        if self.target == "gain":
            emission = emission.on_host(None, None)._replace(gains_dbi=(value,) * emission.chains)
        elif self.target == "duty":
            emission = emission._replace(duty=value)
        elif emission.stated_mw and as_given.stated_mw:  # A host turns a stated EIRP into a conducted power.
            share = emission.stated_mw / as_given.stated_mw
            emission = emission._replace(stated_mw=physics.linear_from_db(value) * share)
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
        def trial(value: float) -> ScenarioResult:
            """The options that hold this member, with its radio in this one mode."""
            chosen = [*situation.groups[:position], [member], *situation.groups[position + 1 :]]
            groups = (tuple(probe(each, value) if each.id == member.id else each for each in g) for g in chosen)
            return evaluate_situation(rules, situation._replace(groups=tuple(groups)))

        reason = f"{situation.name} at {display.distance(member.distance_cm)} under {rules.title}"
        setting = Setting(rules, situation, member.distance_cm, situation.population)
        own = assess(probe(member, self._at(0)).emissions[0], setting)
        self._note(rules, f"radios.{member.id}", own.emission.name, _apart_from_bound(own))
        covered = own.emission.span and setting.table.covers(own.emission.span)
        ratio = _far_field_ratio(own) if covered else None
        if ratio and (taken := self._taken(setting, position, member.id)) is not None:
            if setting.together and rules.data.get("sum_unconfirmed"):
                self._note(rules, "scenarios", situation.name, [unconfirmed_sum(rules)])
            if taken >= 1:
                return Bound(-math.inf, f"{reason}: the other radios leave no room ({display.ratio(taken)}).", "fail")
            room = (1 - taken) / ratio
            if self.target != "duty":
                return Bound(physics.db_from_linear(room), reason)
            if pulse_weight(room, setting) == 1:
                return Bound(min(room, 1.0), reason)
        lowest, highest = _DUTY_STEPS if self.target == "duty" else _DECIBEL_STEPS
        if (dish := own.emission.dish) and own.emission.span and self.target == "gain":
            least_dbi, most_dbi = dish.gain_range_dbi(own.emission.span)
            lowest, highest = math.ceil(least_dbi * 100), math.floor(most_dbi * 100)
        if (least := trial(self._at(lowest))).verdict != "pass":
            ratio, alone = least.groups[position][0].ratio, not setting.together
            cause = (
                f"no {self.target} gets a pass"
                if alone or ratio is None or ratio > 1
                else "the other radios leave no room"
            )
            return Bound(-math.inf, f"{reason}: {cause}.", least.verdict)
        self._note(rules, "scenarios", situation.name, sum_remarks(least))
        step = last_passing(lambda step: trial(self._at(step)).verdict == "pass", lowest, highest + 1)
        if step == highest and dish and self.target == "gain":
            return Bound(self._at(step), "It passes with the most gain that a dish of this diameter can have.")
        if step == highest and self.target != "duty":
            return Bound(math.inf, f"{reason}: its exemption does not depend on the {self.target}.")
        return Bound(self._at(step), reason)

    def _at(self, step: int) -> float:
        return duty_at(step, DUTY_DIGITS) if self.target == "duty" else step / 100

    def _note(self, rules: RuleSet, place: str, name: str, remarks: Iterable[Remark]) -> None:
        kept = grouped((remark, place, name) for remark in remarks if remark.code in KEPT_NOTES)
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
