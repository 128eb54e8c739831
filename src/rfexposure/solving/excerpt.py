"""Some modes and scenarios of a device, evaluated with new text at the keys of the whole."""

from collections.abc import Iterable, Iterator

from rfexposure.device.markets import in_market
from rfexposure.device.model import Device
from rfexposure.device.resolve import resolve
from rfexposure.errors import KeyPath
from rfexposure.evaluation.engine import evaluate_situation
from rfexposure.evaluation.result import ScenarioResult
from rfexposure.rules.rule_set import rule_set
from rfexposure.solving.edits import Changes, edited
from rfexposure.solving.search import Case


class Excerpt:
    def __init__(self, device: Device, cases: Iterable[Case], modes: Iterable[KeyPath]) -> None:
        self._cases = list(cases)
        numbers = sorted({number for _, number in self._cases})
        self._paths: dict[KeyPath, KeyPath] = {("scenarios", old): ("scenarios", n) for n, old in enumerate(numbers)}
        kept: dict[str | int, list[int]] = {}
        for path in sorted(path for path in modes if len(path) == 4):
            kept.setdefault(path[1], []).append(int(path[3]))
            self._paths[path] = (*path[:3], len(kept[path[1]]) - 1)
        self._originals = {new: old for old, new in self._paths.items()}
        radios = {
            id_: radio.model_copy(update={"modes": radio.modes and [radio.modes[n] for n in kept.get(id_, [0])]})
            for id_, radio in device.radios.items()
        }
        scenarios = device.scenarios and [device.scenarios[number] for number in numbers]
        self._device = device.model_copy(update={"radios": radios, "scenarios": scenarios})

    def original(self, path: KeyPath) -> KeyPath:
        """The path in the whole device of a mode in a result."""
        return self._originals.get(path, path)

    def evaluated(self, changes: Changes) -> Iterator[ScenarioResult]:
        """Each case in turn, read from the changed text as a device file is."""
        own = {}
        for path, text in changes.items():
            length = 2 if path[0] == "scenarios" else 4 if path[2] == "modes" else 0
            if not length or path[:length] in self._paths:
                own[self._paths.get(path[:length], ()) + path[length:]] = text
        situations, _ = resolve(edited(self._device, own))
        for rules_id, number in self._cases:
            rules, situation = rule_set(rules_id), situations[int(self._paths["scenarios", number][1])]
            yield evaluate_situation(rules, *in_market([situation._replace(number=number)], rules))
