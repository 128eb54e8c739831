"""Values of a device file that affect no result. Whoever wrote one expected it to."""

from collections.abc import Callable, Iterator, Sequence

from rfexposure import display
from rfexposure.device.emission import PLAIN_DEFAULTS, Emission
from rfexposure.device.model import POWER_KEYS, Device, Mode, Radio
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import KeyPath, dotted
from rfexposure.evaluation.result import ModeResult, ScenarioResult
from rfexposure.evaluation.setting import Setting
from rfexposure.notes import Note, Remark, grouped
from rfexposure.units.quantities import parse_distance

# For each key of a radio, the keys of a mode that take its place.
_REPLACED_BY: dict[str, tuple[str, ...]] = {
    **{key: (key,) for key in (*PLAIN_DEFAULTS, "tolerance") if key != "duty_basis"},
    **dict.fromkeys(POWER_KEYS, POWER_KEYS),
    **dict.fromkeys(("frequency", "band"), ("frequency", "band")),
}
_EVERY_SCENARIO = "Every scenario replaces it: delete it, or theirs."
Uses = Sequence[ModeResult]  # The results of one mode, in every scenario and under every rule set.


def unused_values(device: Device, situations: Sequence[Situation], results: Sequence[ScenarioResult]) -> list[Note]:
    uses: dict[str, dict[KeyPath, list[ModeResult]]] = {}
    for result in (radio for scenario in results for radio in scenario.radios):
        for mode in result.modes:
            uses.setdefault(result.member.id, {}).setdefault(mode.emission.path, []).append(mode)
    members: dict[str, list[Member]] = {}
    for member in (member for situation in situations for member in situation.members):
        members.setdefault(member.id, []).append(member)
    notes = []
    for id_, modes in uses.items():
        radio, place = device.radios[id_], dotted(("radios", id_))
        notes += [_note(message, place) for message in (*_overridden(radio), *_of_antenna(radio, members[id_]))]
        notes += grouped((_remark(message), place, name) for message, name in _without_effect(radio, modes))
    return [*notes, *_of_scenarios(device, situations, results)]


def _remark(message: str) -> Remark:
    return Remark("unused-value", "warning", message)


def _note(message: str, where: str = "") -> Note:
    return _remark(message).at(where)


def _shown(key: str, value: object) -> str:
    text = (
        ", ".join(map(str, value))
        if isinstance(value, list)
        else str(value).lower()
        if isinstance(value, bool)
        else value
    )
    return f"`{key}: {text}`"


def _overridden(radio: Radio) -> Iterator[str]:
    """A default that every mode replaces. One that they all repeat misleads nobody."""
    for key in (key for key in _REPLACED_BY if radio.modes and getattr(radio, key) is not None):
        value, own = getattr(radio, key), [_own(mode, key) for mode in radio.modes or ()]
        if None not in own and any(each != value for each in own):
            cure = "Delete it, or theirs."
            if key in {"gain", "loss"}:
                cure = f"If it is that of this product's antenna, write `antenna: {{{key}: ...}}`. If not, delete it."
            yield f"The radio's {_shown(key, value)} changes nothing, because every mode gives its own. {cure}"


def _own(mode: Mode, key: str) -> object:
    values = [getattr(mode, each) for each in _REPLACED_BY[key]]
    if key == "tolerance":
        values += [text for each in POWER_KEYS if "±" in (text := str(getattr(mode, each))) or "+/-" in text]
    return next((value for value in values if value is not None), None)


def _of_antenna(radio: Radio, members: Sequence[Member]) -> Iterator[str]:
    if radio.antenna and radio.antenna.diameter and not any(each.dish for m in members for each in m.emissions):
        yield "The antenna's `diameter` changes nothing, because no mode gives a power. Delete it."
    for key in ("gain", "loss"):
        own = [next((each for each in member.overrides if each.startswith(key)), None) for member in members]
        if (value := getattr(radio.antenna, key, None)) and all(own) and set(own) != {f"{key} {value}"}:
            yield f"The antenna's `{key}` changes nothing, because every scenario replaces it. Delete one or the other."


def _antenna_counts(uses: Uses) -> bool:
    return any(
        use.emission.kind == "power"
        or use.beam
        or use.ratio is None
        or (use.claim and "conducted" in use.claim.test.compares)
        for use in uses
    )


def _why_no_antenna(emission: Emission) -> str:
    if not emission.stated_mw:
        return f"`{emission.kind}` is used as given. Delete it."
    return (
        f"`{emission.kind}` is what is radiated, and no result needs the conducted power. For another antenna, keep "
        "the gain that the figure holds here and add `antenna` to the radio. Otherwise delete it."
    )


# For each key: whether it counts in a mode's results, and if not, why and what to do.
_EFFECTS: dict[str, tuple[Callable[[Uses], bool], Callable[[Emission], str]]] = {
    "gain": (_antenna_counts, _why_no_antenna),
    "chains": (_antenna_counts, _why_no_antenna),
    # With `measured` and `sar`, a loss has a note of its own.
    "loss": (lambda uses: _antenna_counts(uses) or not uses[0].emission.stated_mw, _why_no_antenna),
    "correlated": (
        lambda uses: any(use.emission.chains > 1 for use in uses),
        lambda _: "there is one chain. Give `chains`, or one gain for each.",
    ),
    "sar_peak": (
        lambda uses: any(use.sar or use.ratio is None for use in uses),
        lambda _: "no SAR is summed. Delete it.",
    ),
    "duty_basis": (lambda _: False, lambda _: "no `duty` is given, so the mode counts as always on. Add it."),
}


def _without_effect(radio: Radio, modes: dict[KeyPath, list[ModeResult]]) -> Iterator[tuple[str, str]]:
    """Each message with the name of its mode. A radio's default need count for only one of its modes."""
    for key, (counts, why) in _EFFECTS.items():
        idle: dict[bool, list[Emission]] = {True: [], False: []}  # By whether it is the radio's.
        default_counts = False
        for path, uses in modes.items():
            mode = radio.modes[int(path[-1])] if radio.modes else radio
            inherited = getattr(mode, key) is None
            if (value := getattr(radio if inherited else mode, key)) is None or (key == "chains" and value == 1):
                continue
            if counts(uses) or (key == "duty_basis" and (mode.duty or radio.duty)):
                default_counts |= inherited
            else:
                idle[inherited].append(uses[0].emission)
        for emission in [*idle[False], *([] if default_counts else idle[True])]:
            yield f"`{key}` changes nothing: {why(emission)}", emission.name


def _of_scenarios(device: Device, situations: Sequence[Situation], results: Sequence[ScenarioResult]) -> Iterator[Note]:
    scenarios, default = device.scenarios or [], Device.model_fields["distance"].default
    distances = {member.distance_cm for situation in situations for member in situation.members}
    given_cm = parse_distance(device.distance)
    if given_cm not in {*distances, parse_distance(default)}:
        yield _note(f"The device's {_shown('distance', device.distance)} changes nothing. {_EVERY_SCENARIO}")
    if device.population != "general" and all(each.population != device.population for each in situations):
        yield _note(f"The device's {_shown('population', device.population)} changes nothing. {_EVERY_SCENARIO}")
    by_number: dict[int, list[ScenarioResult]] = {}
    for result in results:
        by_number.setdefault(result.situation.number, []).append(result)
    for number, own in by_number.items():
        situation = situations[number]
        modes = [mode for result in own for radio in result.radios for mode in radio.modes]
        written = scenarios[number].distance if scenarios else None
        if written and all(member.distance_cm != situation.distance_cm for member in situation.members):
            message = f"The scenario's {_shown('distance', written)} changes nothing."
            yield _note(f"{message} Every radio has its own: delete it, or theirs.", situation.name)
        if situation.reflection != "none" and not any(mode.emission.stated_mw for mode in modes):
            yield _note("`reflection` changes nothing: measured values are used as given. Delete it.", situation.name)
        if situation.body != "trunk" and not any(_body_counts(result) for result in own):
            message = (
                f"`body: {situation.body}` changes nothing: limbs have higher limits only in the range of SAR, and "
                f"closer than {display.distance(own[0].rules.mobile_from_cm.value)}. Check the distance, or delete it."
            )
            yield _note(message, situation.name)


def _body_counts(result: ScenarioResult) -> bool:
    for radio in result.radios:
        close = radio.member.distance_cm < result.rules.mobile_from_cm.value
        sar_span = Setting(result.rules, result.situation, 0, result.population).sar_span
        for mode in radio.modes:
            if mode.sar or (close and sar_span and (mode.emission.span or sar_span).high_mhz <= sar_span.high_mhz):
                return True
    return False
