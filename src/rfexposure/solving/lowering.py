"""Lower powers, gains or duty cycles with which a whole device passes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rfexposure import physics
from rfexposure.device.markets import in_market
from rfexposure.device.model import Device
from rfexposure.device.resolve import resolve
from rfexposure.errors import InputError, KeyPath
from rfexposure.evaluation.engine import evaluate_situation
from rfexposure.evaluation.result import ModeResult, RadioResult, Result, ScenarioResult
from rfexposure.rules.rule_set import rule_set
from rfexposure.solving.edits import edited
from rfexposure.solving.knobs import Knob, Quantity, knobs_of
from rfexposure.solving.search import Sample, case_of, last_passing, major_radios, weight

Values = Mapping[Knob, float]

MOST_NAMED = 4  # More figures than this do not fit a sentence.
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
        while found := search.on_sample(radios):
            if (refuting := search.refuting(found)) == []:
                return found
            if not refuting or not search.widen(refuting):
                break
    return None


class _Search:
    def __init__(self, result: Result, quantity: Quantity) -> None:
        self.result, self.quantity = result, quantity
        self.over = [each for each in result.scenarios if each.verdict != "pass"]
        self.sample = Sample(self.over)
        self._known: dict[tuple[KeyPath, KeyPath], list[Knob]] = {}
        self._thin()

    def widen(self, refuting: Sequence[ScenarioResult]) -> bool:
        wider = self.sample.widen(refuting)
        self._thin()
        return wider

    def on_sample(self, radios: Sequence[tuple[ScenarioResult, RadioResult]]) -> Lowering | None:
        def knobs(chosen: Callable[[ScenarioResult, RadioResult, ModeResult], bool]) -> Iterator[Knob]:
            for scenario, radio in radios:
                for mode in radio.modes:
                    if chosen(scenario, radio, mode):
                        yield from self._knobs(radio, mode)

        def may_be_over(scenario: ScenarioResult, _radio: RadioResult, mode: ModeResult) -> bool:
            return len(scenario.groups) > 1 or mode.ratio is None or physics.exceeds(weight(mode))

        def is_sampled(scenario: ScenarioResult, radio: RadioResult, mode: ModeResult) -> bool:
            return mode.emission.path in self.sample.modes and may_be_over(scenario, radio, mode)

        def stands_out(scenario: ScenarioResult, radio: RadioResult, mode: ModeResult) -> bool:
            """Whether it would be its radio's worst, once that had come down."""
            if len(scenario.groups) == 1:
                return may_be_over(scenario, radio, mode)
            return mode.ratio is None or weight(mode) > weight(radio) * share

        if not (steps := self._least_steps(sampled := list(dict.fromkeys(knobs(is_sampled))))):
            return None
        share = sampled[0].at(-steps) if self.quantity == "duty" else physics.linear_from_db(-steps / 10)
        if (few := _if_few(knobs(stands_out))) and (values := self._each_its_most(few, steps)):
            return Lowering(values)
        whole = all(may_be_over(scenario, radio, mode) for scenario, radio in radios for mode in radio.modes)
        return Lowering({knob: knob.lowered(steps) for knob in dict.fromkeys(knobs(may_be_over))}, steps, whole)

    def refuting(self, found: Lowering) -> list[ScenarioResult] | None:
        """What does not pass once the text is in the device file. None if the file is then refused."""
        touched = {knob.radio for knob in found.values}
        cases = [
            case_of(each)
            for each in self.result.scenarios
            if each.verdict != "pass" or any(member.id in touched for member in each.situation.members)
        ]
        try:
            return [
                each for each in _evaluated(edited(self.result.device, found.changes), cases) if each.verdict != "pass"
            ]
        except InputError:
            return None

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
        self._thin()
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

    def _thin(self) -> None:
        """The device with only the modes and scenarios of the sample, and the paths that these have there."""
        device = self.result.device
        numbers = sorted({number for _, number in self.sample.cases})
        self._cases = [(rules, numbers.index(number)) for rules, number in self.sample.cases]
        self._paths: dict[KeyPath, KeyPath] = {("scenarios", old): ("scenarios", n) for n, old in enumerate(numbers)}
        kept: dict[str | int, list[int]] = {}
        for path in sorted(path for path in self.sample.modes if len(path) == 4):
            kept.setdefault(path[1], []).append(int(path[3]))
            self._paths[path] = (*path[:3], len(kept[path[1]]) - 1)
        radios = {
            id_: radio.model_copy(update={"modes": radio.modes and [radio.modes[n] for n in kept.get(id_, [0])]})
            for id_, radio in device.radios.items()
        }
        scenarios = device.scenarios and [device.scenarios[number] for number in numbers]
        self._device = device.model_copy(update={"radios": radios, "scenarios": scenarios})

    def _passes(self, values: Values) -> bool:
        changes = {}
        for path, text in _changes(values).items():
            length = 2 if path[0] == "scenarios" else 4 if path[2] == "modes" else 0
            if not length or path[:length] in self._paths:
                changes[self._paths.get(path[:length], ()) + path[length:]] = text
        try:
            return all(each.verdict == "pass" for each in _evaluated(edited(self._device, changes), self._cases))
        except InputError:
            return False


def _evaluated(device: Device, cases: Sequence[tuple[str, int]]) -> Iterator[ScenarioResult]:
    situations, _ = resolve(device)
    for rules_id, number in cases:
        rules = rule_set(rules_id)
        yield evaluate_situation(rules, *in_market([situations[number]], rules))


def _if_few(knobs: Iterable[Knob]) -> list[Knob]:
    found: dict[Knob, None] = {}
    for knob in knobs:
        found[knob] = None
        if len(found) > MOST_NAMED:
            return []
    return list(found)
