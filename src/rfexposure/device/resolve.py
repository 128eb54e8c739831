"""From a device to what is evaluated: defaults applied, names looked up, and the whole checked."""

from collections.abc import Iterator
from typing import NamedTuple

from rfexposure import display
from rfexposure.bands.names import find_band, is_outside
from rfexposure.device.emission import Emission, emissions_of
from rfexposure.device.model import MOST_MODES, Device, Item, Radio, Scenario, located, origin_of
from rfexposure.errors import InputError, KeyPath, Problem, dotted, quoted, suggestion
from rfexposure.notes import Note, Remark, finding, grouped
from rfexposure.rules.tables import Population
from rfexposure.units.quantities import parse_coordinate, parse_distance


class Member(NamedTuple):
    """A radio as a scenario uses it."""

    id: str
    radio: Radio
    emissions: tuple[Emission, ...]
    distance_cm: float
    overrides: tuple[str, ...]  # What the host changes, such as "gain 3 dBi".
    path: KeyPath = ()  # Of the scenario's item.

    @property
    def name(self) -> str:
        return self.radio.name or self.id

    @property
    def position_cm(self) -> tuple[float, ...] | None:
        return tuple(map(parse_coordinate, self.radio.position)) if self.radio.position else None


class Situation(NamedTuple):
    """A scenario. An option takes one member from each group."""

    name: str
    distance_cm: float
    population: Population
    method: str
    body: str
    reflection: str
    groups: tuple[tuple[Member, ...], ...]
    number: int = 0  # Its place among the scenarios, the same in every market.
    unsettled: bool = False  # Something that could raise the exposure was not read.
    use: str | None = None  # How the product is used, for the words of a manual.

    @property
    def members(self) -> list[Member]:
        return [member for group in self.groups for member in group]

    def label(self, member: Member) -> str:
        """A member's name, with what sets it apart from others of that name."""
        namesakes = [other for other in self.members if other.name == member.name]
        details = [member.id] * any(other.id != member.id for other in namesakes)
        if any(other.overrides != member.overrides for other in namesakes):
            details += member.overrides
        if any(other.distance_cm != member.distance_cm for other in namesakes):
            details.append(display.distance(member.distance_cm))
        return f"{member.name} ({', '.join(details)})" if details else member.name


def resolve(device: Device) -> tuple[list[Situation], list[Note]]:
    problems: list[Problem] = []
    if sum(len(radio.modes or ()) for radio in device.radios.values()) > MOST_MODES:
        problems.append(Problem(f"There are more than {MOST_MODES:,} modes. Split the device.", ("radios",)))
    emissions = {id_: tuple(_emissions(id_, radio, problems)) for id_, radio in device.radios.items()}
    whole = Scenario(name="All radios" if len(device.radios) > 1 else "Standalone")
    situations = [
        _situation(device, emissions, scenario, number, problems)
        for number, scenario in enumerate(device.scenarios or [whole])
    ]
    if device.device.is_carried and _has_only_the_default_distance(device, situations):
        message = f'A {device.device.use} device gets no default distance. Give its own, as in "distance: 5 mm".'
        problems.append(Problem(message, ("device", "use")))
    if problems:
        raise located(InputError(*problems), origin_of(device).locate)
    notes = grouped(
        (remark, dotted(("radios", id_)), emission.name)
        for id_, modes in emissions.items()
        for emission in modes
        for remark in emission_remarks(emission)
    )
    return situations, [*notes, *_usage_notes(device, situations)]


def _has_only_the_default_distance(device: Device, situations: list[Situation]) -> bool:
    if "distance" in device.model_fields_set or any(each.distance for each in device.scenarios or ()):
        return False
    return all(member.distance_cm == each.distance_cm for each in situations for member in each.members)


def _emissions(id_: str, radio: Radio, problems: list[Problem]) -> Iterator[Emission]:
    path = ("radios", id_)
    if radio.modes == [] or not (radio.modes or radio.model_fields_set):
        problems.append(Problem("The radio has no modes. List at least one under `modes`.", path))
        return
    for number, mode in enumerate(radio.modes or [radio]):
        fallback = radio.band or radio.frequency or f"Mode {number + 1}"
        try:
            yield from emissions_of(mode, radio, (*path, "modes", number) if radio.modes else path, fallback)
        except InputError as error:
            problems += error.problems


def _situation(
    device: Device,
    emissions: dict[str, tuple[Emission, ...]],
    scenario: Scenario,
    number: int,
    problems: list[Problem],
) -> Situation:
    distance_cm = parse_distance(scenario.distance or device.distance)

    def members(item: Item, path: KeyPath) -> Iterator[Member]:
        keys = {"radio": item} if isinstance(item, str) else item
        if "one_of" in keys:
            for index, inner in enumerate(keys["one_of"]):
                yield from members(inner, (*path, "one_of", index))
            return
        if (id_ := keys["radio"]) not in device.radios:
            problems.append(Problem(f"{quoted(id_)} is not a radio. {suggestion(id_, device.radios)}", path))
            return
        modes = emissions[id_]
        if changes := {key: keys[key] for key in ("gain", "loss") if key in keys}:
            try:
                modes = tuple(mode.on_host(keys.get("gain"), keys.get("loss")) for mode in modes)
            except InputError as error:
                problems.append(Problem(str(error), path))
        overrides = tuple(f"{key} {v if isinstance(v, str) else ', '.join(v)}" for key, v in changes.items())
        own_cm = parse_distance(keys["distance"]) if "distance" in keys else distance_cm
        yield Member(id_, device.radios[id_], modes, own_cm, overrides, path)

    items: list[Item] = scenario.radios or list(device.radios)
    return Situation(
        name=scenario.name or f"Scenario {number + 1}",
        distance_cm=distance_cm,
        population=scenario.population or device.population,
        method=scenario.method,
        body=scenario.body,
        reflection=scenario.reflection,
        groups=tuple(tuple(members(item, ("scenarios", number, "radios", n))) for n, item in enumerate(items)),
        number=number,
        unsettled=any(not each.settled for each in device.unread or ()),
        use=device.device.use,
    )


def emission_remarks(emission: Emission) -> Iterator[Remark]:
    span, band = emission.span, emission.band
    if span and (likely := emission.likely_span):
        fact = (
            f"{display.span(*span)} MHz is no frequency of the technology in the name, but {display.span(*likely)} MHz "
            "is, so the unit has probably slipped."
        )
        advice = "Correct the frequency; or if it is right, change the name."
        yield finding("implausible-frequency", "warning", fact, advice)
    # The name is checked too: a default on the radio must not hide the band that a mode names.
    for named in dict.fromkeys(filter(None, [band, find_band(emission.name)])):
        if span and not emission.likely_span and is_outside(span, named):
            fact = (
                f"{display.span(*span)} MHz lies outside {named.name}, which transmits on "
                f"{display.span(*named.span)} MHz. The stated frequency is used."
            )
            yield finding("frequency-outside-band", "warning", fact, "Check it.")
    if band and band.assumed and span == band.span:
        message = "The band has no technology in its name and is taken for LTE or NR. If it is not, give `frequency`."
        yield Remark("assumed-band", "info", message)
    if emission.stated_mw is None:
        if emission.duty < 1 or emission.tolerance_db or emission.loss_db:
            message = f"`{emission.kind}` is used as given: duty cycle, tolerance and loss are not applied to it."
            yield Remark("key-not-applied", "warning", message)
        return
    if emission.kind != "power" and (emission.loss_db or emission.chains > 1):
        message = f"`{emission.kind}` is taken as the total radiated: loss and array gain are not applied again."
        yield Remark("key-not-applied", "info", message)
    if span and (dish := emission.dish) and (implied := dish.understated(emission.gain_dbi or 0, span)):
        fact = (
            f"The gain implies an efficiency of {implied:.0%}. That is used, and not the stated {dish.efficiency:.0%}."
        )
        yield finding("dish-efficiency", "warning", fact, "Check the gain, the diameter and the efficiency.")
    if emission.duty < 1 and not emission.duty_basis:
        message = "The duty cycle must be inherent in how the device transmits. State why in `duty_basis`."
        yield Remark("duty-basis-missing", "info", message)


def _usage_notes(device: Device, situations: list[Situation]) -> Iterator[Note]:
    used: set[str] = set()
    for situation in situations:
        seen: set[str] = set()
        for group in situation.groups:
            ids = {member.id for member in group}
            for id_ in sorted(ids & seen):
                message = f"{quoted(situation.name)} uses this radio more than once, and counts it each time."
                yield Note("repeated-radio", "warning", message, dotted(("radios", id_)))
            seen |= ids
        used |= seen
    for id_ in device.radios:
        if id_ not in used:
            message = "No scenario uses this radio, so it is not evaluated. Add it to one, or delete it."
            yield Note("unused-radio", "warning", message, dotted(("radios", id_)))
