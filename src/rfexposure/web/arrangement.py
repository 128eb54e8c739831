"""The choices of the preview: radios that are left out, merged into one, or are alternatives.

Two radios that were summed stay summed, unless they are among those chosen.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from rfexposure import display
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.readers.device_text import device_text
from rfexposure.units.quantities import parse_distance
from rfexposure.web import jobs

Keys = dict[str, Any]
_DESCRIBING = ("name", "maker", "model", "fcc_id", "ised_id", "report_number", "source")
_GAIN_TO_FILL_IN = {"gain": ""}
_MOST_SCENARIOS = 200


class _Choices(BaseModel):
    model_config = ConfigDict(extra="forbid")

    device: Keys
    left_out: list[str] = []
    merged: list[tuple[str, str]] = []  # A radio, and the one that takes its modes.
    alternatives: list[tuple[str, str]] = []  # Pairs that share a radio make one group.
    comments: list[str] = []
    hints: dict[str, list[str]] = {}


def arranged(data: bytes) -> Keys:
    """The device, its file with these comments, and in words what transmits together. Or why it cannot be."""
    try:
        choices = _Choices.model_validate_json(data)
    except ValidationError:
        raise InputError("Send JSON with a `device`, and any of `left_out`, `merged` and `alternatives`.") from None
    device = jobs.editable(json.dumps(choices.device).encode(), "device")
    try:
        arrange(device, choices.left_out, choices.merged, choices.alternatives)
    except InputError as error:
        return {"errors": [each.message for each in error.problems]}
    text = device_text(device, [*choices.comments, ""], choices.hints) if choices.comments else None
    return {"device": device, "text": text, "together": list(dict.fromkeys(_in_words(device)))}


def arrange(
    device: Keys, left_out: Sequence[str], merged: Sequence[tuple[str, str]], alternatives: Sequence[tuple[str, str]]
) -> None:
    """In place."""
    radios = device["radios"]
    named = {*left_out, *(id_ for pair in (*merged, *alternatives) for id_ in pair)}
    if not named:
        return
    for id_ in named - radios.keys():
        raise InputError(f"There is no radio {quoted(id_)}. Choose one of the device's.")
    if not radios.keys() - set(left_out):
        raise InputError("Every radio is left out. Keep at least one.")
    written = device.get("scenarios")
    scenarios = [each | {"radios": each.get("radios") or [*radios]} for each in written or [{"name": "All radios"}]]
    scenarios = [each | {"radios": kept} for each in scenarios if (kept := _without(each["radios"], set(left_out)))]
    for id_ in set(left_out):
        del radios[id_]
    now = {id_: id_ for id_ in radios}
    for pair in merged:
        other, into = (now.get(id_) for id_ in pair)
        if other and into and other != into:
            radios[into] = _merged(radios[into], radios.pop(other))
            now = {id_: into if each == other else each for id_, each in now.items()}
            scenarios = [_as_one(each, other, into, device) for each in _apart(scenarios, {other, into})]
    for group in _groups([{now[id_] for id_ in pair if id_ in now} for pair in alternatives]):
        scenarios = _apart(scenarios, group)
    if written or [each["radios"] for each in scenarios] != [[*radios]]:
        device["scenarios"] = [each for index, each in enumerate(scenarios) if not _repeats(each, scenarios[:index])]


def _repeats(scenario: Keys, earlier: Sequence[Keys]) -> bool:
    return any(each | {"name": ""} == scenario | {"name": ""} for each in earlier)


def _groups(pairs: Sequence[set[str]]) -> list[set[str]]:
    groups: list[set[str]] = []
    for pair in pairs:
        groups = [*(each for each in groups if not each & pair), pair.union(*(each for each in groups if each & pair))]
    return groups


def _uses(item: Any) -> list[Any]:
    """An item's radios, each an id or a mapping with one."""
    is_group = isinstance(item, dict) and isinstance(item.get("one_of"), list)
    return [use for each in item["one_of"] for use in _uses(each)] if is_group else [item]


def _id(use: Any) -> str:
    return str(use.get("radio") if isinstance(use, dict) else use)


def _item(uses: Sequence[Any]) -> Any:
    return uses[0] if len(uses) == 1 else {"one_of": list(uses)}


def _each_group(items: Sequence[Any], change: Callable[[list[Any]], list[Any]]) -> list[Any]:
    """An item that stays the same is kept as it was written."""
    changed = ((item, change(_uses(item))) for item in items)
    return [item if uses == _uses(item) else _item(uses) for item, uses in changed if uses]


def _without(items: Sequence[Any], ids: set[str]) -> list[Any]:
    return _each_group(items, lambda uses: [use for use in uses if _id(use) not in ids])


def _apart(scenarios: Sequence[Keys], ids: set[str]) -> list[Keys]:
    found = [each for scenario in scenarios for each in _never_together(scenario, ids)]
    if len(found) > max(_MOST_SCENARIOS, len(scenarios)):
        raise InputError(f"That would make more than {_MOST_SCENARIOS} scenarios. Group these radios in the editor.")
    return found


def _never_together(scenario: Keys, ids: set[str]) -> Iterator[Keys]:
    items = scenario["radios"]
    holding = [index for index, item in enumerate(items) if any(_id(use) in ids for use in _uses(item))]
    uses = [use for index in holding for use in _uses(items[index])]
    if len(holding) < 2:
        yield scenario
    elif all(_id(use) in ids for use in uses):
        kept = (index for index in range(len(items)) if index not in holding[1:])
        yield scenario | {"radios": [_item(uses) if index == holding[0] else items[index] for index in kept]}
    else:  # One group for all would also part them from each other's alternatives.
        for number, kept_at in enumerate(holding, 1):
            own = [*_without(items[:kept_at], ids), items[kept_at], *_without(items[kept_at + 1 :], ids)]
            yield scenario | {"name": f"{scenario.get('name') or 'Scenario'} ({number})", "radios": own}


def _as_one(scenario: Keys, other: str, into: str, device: Keys) -> Keys:
    """Where both are listed, the nearer place holds."""

    def distance_cm(use: Any) -> float:
        places = (use if isinstance(use, dict) else {}, scenario, device, {"distance": "20 cm"})
        text = next(each["distance"] for each in places if "distance" in each)
        try:
            return parse_distance(str(text))
        except ValueError:  # Still to be filled in, so it must stay.
            return 0

    def change(uses: list[Any]) -> list[Any]:
        if not (own := [use for use in uses if _id(use) in {other, into}]):
            return uses
        nearest = min(own, key=distance_cm)
        renamed = nearest | {"radio": into} if isinstance(nearest, dict) else into
        return [renamed if use is own[0] else use for use in uses if use is own[0] or use not in own]

    return scenario | {"radios": _each_group(scenario["radios"], change)}


def _merged(one: Keys, other: Keys) -> Keys:
    """Only radios whose modes say everything: a key of the radio would spread to the other's modes."""
    for radio in (one, other):
        own = [key for key in radio if key not in {*_DESCRIBING, "modes"} and radio[key] != _GAIN_TO_FILL_IN]
        if own or not isinstance(radio.get("modes"), list):
            name, what = quoted(radio.get("name", "A radio")), display.listed(own or ["table of modes"])
            raise InputError(Problem(f"{name} has its own {what}, and cannot be merged. Make it an alternative."))
    texts = {key: list(dict.fromkeys(str(each[key]) for each in (one, other) if each.get(key))) for key in _DESCRIBING}
    keys: Keys = {key: ("; " if key == "source" else " / ").join(own) for key, own in texts.items() if own}
    if "antenna" in one and "antenna" in other:
        return keys | {"antenna": one["antenna"], "modes": [*one["modes"], *other["modes"]]}
    return keys | {"modes": [*_with_gaps(one), *_with_gaps(other)]}


def _with_gaps(radio: Keys) -> list[Keys]:
    """An antenna to fill in would replace the gains of the other radio too."""
    return [mode | _GAIN_TO_FILL_IN if "antenna" in radio and "gain" not in mode else mode for mode in radio["modes"]]


def _in_words(device: Keys) -> Iterator[str]:
    radios = device["radios"]
    names = {id_: str(radio.get("name") or id_) for id_, radio in radios.items()}
    names = {id_: f"{name} ({id_})" if [*names.values()].count(name) > 1 else name for id_, name in names.items()}
    for scenario in device.get("scenarios") or [{}]:
        groups = ([names.get(_id(use), _id(use)) for use in _uses(item)] for item in scenario.get("radios") or radios)
        yield " + ".join(each[0] if len(each) == 1 else f"one of [{', '.join(each)}]" for each in groups)
