"""Lower powers, gains or duty cycles with which a whole device passes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rfexposure import physics
from rfexposure.errors import InputError, KeyPath
from rfexposure.evaluation.fields import pulse_weight
from rfexposure.evaluation.result import ModeResult, RadioResult, Result, ScenarioResult
from rfexposure.evaluation.setting import Setting
from rfexposure.solving.excerpt import Excerpt
from rfexposure.solving.knobs import Knob, Quantity, knobs_of
from rfexposure.solving.search import Sample, case_of, is_plain_far_field, last_passing, major_radios, weight

Values = Mapping[Knob, float]

MOST_NAMED = 4  # More figures than this do not fit a sentence.
_LONG_LIST = 50
_NEARLY = 0.99  # Far more than the rounding of a figure can move a ratio.
_MOST_STEPS = {"power": 1000, "gain": 300, "duty": 450}  # 100 dB, 30 dB, and a 100,000th.


class Lowering(NamedTuple):
    values: Values
    steps: int | None = None  # Where one reduction serves all: see `Knob.lowered`.
    whole_radios: bool = False  # Whether that is for every mode of the radios concerned.

    @property
    def changes(self) -> dict[KeyPath, str]:
        return _changes(self.values)


def _changes(values: Values) -> dict[KeyPath, str]:
    return {path: text for knob, value in values.items() for path, text in knob.changes(value).items()}


def lowering(result: Result, quantity: Quantity) -> Lowering | None:
    """Of the radios that weigh most, if that is enough; or else of all in the scenarios that do not pass."""
    search = _Search(result, quantity)
    major = [(each, radio) for each in search.over for radio in major_radios(each)]
    every = [(each, radio) for each in search.over for radio in each.radios]
    for radios in [major, every][: 1 + (len(every) > len(major))]:
        try:
            while found := search.on_sample(radios):
                if search.confirms(found):
                    return found
        except (InputError, _Refuted):
            continue
    return None


class _Refuted(Exception):
    """The device does not pass, and the sample already holds the modes that show it."""


class _Search:
    def __init__(self, result: Result, quantity: Quantity) -> None:
        self.result, self.quantity = result, quantity
        self.over = [each for each in result.scenarios if each.verdict != "pass"]
        self.sample = Sample(self.over)
        self._known: dict[tuple[KeyPath, KeyPath], list[Knob]] = {}
        self._excerpt = Excerpt(result.device, self.sample.cases, self.sample.modes)

    def on_sample(self, radios: Sequence[tuple[ScenarioResult, RadioResult]]) -> Lowering | None:
        def knobs(chosen: Callable[[ScenarioResult, RadioResult, ModeResult], bool]) -> Iterator[Knob]:
            for scenario, radio in radios:
                for mode in radio.modes:
                    if chosen(scenario, radio, mode):
                        yield from self._knobs(radio, mode)

        def may_be_over(scenario: ScenarioResult, _radio: RadioResult, mode: ModeResult) -> bool:
            return len(scenario.groups) > 1 or _is_over(mode)

        def is_sampled(scenario: ScenarioResult, radio: RadioResult, mode: ModeResult) -> bool:
            return mode.emission.path in self.sample.modes and may_be_over(scenario, radio, mode)

        def stands_out(scenario: ScenarioResult, radio: RadioResult, mode: ModeResult) -> bool:
            """Whether it would be its radio's worst, once that had come down."""
            if len(scenario.groups) == 1:
                return may_be_over(scenario, radio, mode)
            return mode.ratio is None or weight(mode) > weight(radio) * share

        if not (steps := self._least_steps(sampled := list(dict.fromkeys(knobs(is_sampled))))):
            return None
        share = sampled[0].share(sampled[0].lowered(steps))
        if (few := _if_few(knobs(stands_out))) and (values := self._each_its_most(few, steps)):
            return Lowering(values)
        whole = all(may_be_over(scenario, radio, mode) for scenario, radio in radios for mode in radio.modes)
        return Lowering({knob: knob.lowered(steps) for knob in dict.fromkeys(knobs(may_be_over))}, steps, whole)

    def confirms(self, found: Lowering) -> bool:
        """Whether all passes once the text is in the device file. If not, the sample takes in what does not."""
        touched = {knob.radio for knob in found.values}
        scenarios = [
            each
            for each in self.result.scenarios
            if each.verdict != "pass" or any(member.id in touched for member in each.situation.members)
        ]
        modes = {mode.emission.path for each in scenarios for mode in _may_decide(each, found.values)}
        whole = Excerpt(self.result.device, map(case_of, scenarios), modes)
        if not (refuting := [each for each in whole.evaluated(found.changes) if each.verdict != "pass"]):
            return True
        if not self.sample.widen(refuting, whole.original):
            raise _Refuted
        self._excerpt = Excerpt(self.result.device, self.sample.cases, self.sample.modes)
        return False

    def _knobs(self, radio: RadioResult, mode: ModeResult) -> list[Knob]:
        member = radio.member
        if (key := (mode.emission.path, member.path if member.overrides else ())) not in self._known:
            self._known[key] = knobs_of(self.result.device, member, mode.emission, self.quantity)
        return self._known[key]

    def _least_steps(self, knobs: Sequence[Knob]) -> int | None:
        def passes(steps: int) -> bool:
            return self._passes({knob: knob.lowered(steps) for knob in knobs})

        most = _MOST_STEPS[self.quantity]
        return last_passing(passes, most, 0) if knobs and passes(most) else None

    def _each_its_most(self, knobs: Sequence[Knob], steps: int) -> Values | None:
        """From the common reduction, each in turn goes back up as far as the others leave room."""
        values = {knob: knob.at(knob.step_of(knob.lowered(steps))) for knob in knobs}
        self.sample.modes.update(knob.path[:4] for knob in knobs if knob.path[2] == "modes")
        self._excerpt = Excerpt(self.result.device, self.sample.cases, self.sample.modes)
        if not self._passes(values):
            return None
        for knob in knobs:
            if self._passes(others := {other: value for other, value in values.items() if other != knob}):
                values = others
            else:
                values[knob] = self._most(knob, values)
        return values

    def _most(self, knob: Knob, values: Values) -> float:
        good, bad = knob.step_of(values[knob]), knob.step_of(knob.present) + 1
        return knob.at(last_passing(lambda step: self._passes({**values, knob: knob.at(step)}), good, bad))

    def _passes(self, values: Values) -> bool:
        try:
            return all(each.verdict == "pass" for each in self._excerpt.evaluated(_changes(values)))
        except InputError:
            return False


def _may_decide(scenario: ScenarioResult, values: Values) -> Iterator[ModeResult]:
    """All its modes, but for those of a long list that are sure to stay below another of their radio."""
    if all(len(radio.modes) <= _LONG_LIST for radio in scenario.radios):
        yield from (mode for radio in scenario.radios for mode in radio.modes)
        return
    shared = {knob.radio for knob in values if knob.path[0] != "radios" or knob.path[2] != "modes"}
    own = {knob.path[:4]: (knob, value) for knob, value in values.items() if knob.radio not in shared}
    setting = Setting(scenario.rules, scenario.situation, scenario.situation.distance_cm, scenario.population)
    duties = (value for knob, value in own.values() if knob.quantity == "duty")
    proportional = is_plain_far_field(scenario) and pulse_weight(min(duties, default=1), setting) == 1
    shares = {path: knob.share(value) for path, (knob, value) in own.items()}
    for radio in scenario.radios:
        if radio.member.id in shared or radio.member.overrides or radio.member.radio.antenna:
            yield from radio.modes
        elif proportional:
            ratios = [(mode.ratio or 0) * shares.get(mode.emission.path, 1) for mode in radio.modes]
            least = max(ratios) * _NEARLY
            yield from (mode for mode, ratio in zip(radio.modes, ratios, strict=True) if ratio >= least)
        elif len(scenario.groups) == 1:  # With no sum, a mode that passes and is not changed still passes.
            yield from (m for m in radio.modes if m.emission.path in own or _is_over(m) or not m.emission.stated_mw)
            yield radio.worst
        else:
            yield from radio.modes


def _is_over(mode: ModeResult) -> bool:
    return mode.ratio is None or physics.exceeds(weight(mode))


def _if_few(knobs: Iterable[Knob]) -> list[Knob]:
    found: dict[Knob, None] = {}
    for knob in knobs:
        found[knob] = None
        if len(found) > MOST_NAMED:
            return []
    return list(found)
