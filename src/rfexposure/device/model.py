"""The device file as classes. Quantities stay the text that the user wrote, such as "27.87 dBm"."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, PrivateAttr, WithJsonSchema, model_validator

from rfexposure.device import fields as kind
from rfexposure.device.fields import Model, Text
from rfexposure.device.front_matter import Identity, Report
from rfexposure.errors import InputError, KeyPath, Problem, quoted
from rfexposure.notes import Note
from rfexposure.rules.tables import Population
from rfexposure.units.quantities import parse_size

FORMAT = 1
MOST_MODES = 100_000
POWER_KEYS = ("power", "eirp", "erp", "field", "measured", "sar")


class Mode(Model):
    """One way in which a radio transmits."""

    may_be_blank: ClassVar[frozenset[str]] = frozenset(
        {"name", "duty_basis", "maker", "model", "fcc_id", "ised_id", "report_number", "source"}
    )

    name: Text | None = Field(default=None, description="A label. If it names a band, it can give the frequency.")
    frequency: kind.Frequency | None = Field(default=None, description="2402 MHz, or a range: 2.412-2.462 GHz")
    band: kind.BandName | None = Field(default=None, description="LTE B12, WCDMA Band IV, GSM850, n77, U-NII-3")
    power: kind.Power | None = Field(default=None, description="Conducted, all chains together: 20 dBm, 0.5 W")
    eirp: kind.Power | None = Field(default=None, description="Instead of power: 36 dBm")
    erp: kind.Power | None = Field(default=None, description="Instead of power: 100 W")
    field: kind.FarField | None = Field(default=None, description="Instead of power: 96.72 dBuV/m at 3 m")
    measured: kind.Readings | None = Field(
        default=None, description="Instead of power: 0.12 mW/cm2 at 20 cm, or several"
    )
    sar: kind.Sar | None = Field(default=None, description="Instead of power, a reported SAR: 0.8 W/kg over 1 g")
    sar_peak: list[kind.Coordinate] | None = Field(
        default=None, min_length=3, max_length=3, description="Where the SAR peaks: [0 mm, 60 mm, 0 mm]"
    )
    gain: kind.Gain | None = Field(default=None, description="2.5 dBi, 0 dBd or 1.58 numeric; or one per chain")
    chains: int | None = Field(default=None, ge=1, le=1024, description="How many antennas transmit at once")
    correlated: bool | None = Field(default=None, description="Whether the chains add in phase (default: true)")
    tolerance: kind.Tolerance | None = Field(default=None, description="Tune-up tolerance, added: 1 dB or 20%")
    loss: kind.Decibels | None = Field(default=None, description="Cable loss, which is subtracted: 1 dB")
    duty: kind.Duty | None = Field(default=None, description="Source-based share of time on air: 25%, 50% x 2/8")
    duty_basis: Text | None = Field(default=None, description="Why the duty cycle holds; printed in the exhibit")
    markets: kind.Markets | None = Field(default=None, description="Where it is used: us, ca, eu, au (default: all)")

    @model_validator(mode="after")
    def _one_power(self) -> Self:
        if len(self.model_fields_set.intersection(POWER_KEYS)) > 1:
            given = [key for key in POWER_KEYS if key in self.model_fields_set]
            message = f"Both `{given[0]}` and `{given[1]}` are given, and could disagree. Keep one of them."
            raise InputError(Problem(message, (given[1],)))
        return self


def _no_table(value: object) -> object:
    if isinstance(value, str | Path) and value:
        raise InputError("A table of modes can be named only in a device file on disk. List the modes here.")
    return value


class Antenna(Model):
    """The antenna that this product uses. Its gain and loss replace every mode's, and the conducted power is held."""

    may_be_blank: ClassVar[frozenset[str]] = frozenset({"type", "model"})

    type: Text | None = Field(default=None, description="For the exhibit: dipole, PCB trace, loop")
    model: Text | None = None
    gain: kind.AntennaGain | None = Field(
        default=None, description="3 dBi; one per chain; or either for each range: {690-960 MHz: 3 dBi}"
    )
    loss: kind.Decibels | None = Field(default=None, description="Of its cable: 1 dB")
    size: kind.Size | None = Field(default=None, description="Its largest dimension, which counts below 30 MHz")
    diameter: kind.Size | None = Field(default=None, description="Of a dish: 2.4 m")
    efficiency: kind.Efficiency | None = Field(default=None, description="Of a dish: 65% (default: from its gain)")
    subreflector: kind.Size | None = Field(default=None, description="The diameter of a dish's subreflector or feed")

    @model_validator(mode="after")
    def _is_a_dish(self) -> Self:
        for key in ("efficiency", "subreflector"):
            if getattr(self, key) and not self.diameter:
                raise InputError(Problem("This is a key of a dish. Add its `diameter`.", (key,)))
        if self.subreflector and parse_size(self.subreflector) >= parse_size(self.diameter or ""):
            message = f"A subreflector of {self.subreflector} would cover its dish of {self.diameter}. Check the units."
            raise InputError(Problem(message, ("subreflector",)))
        return self


class Charger(Model):
    """What the FCC's conditions for a wireless charger ask, beside its readings."""

    coil_power: kind.Power | None = Field(default=None, description="The most that one coil delivers: 15 W")
    contact: bool | None = Field(default=None, description="Whether the client touches the charger")


class Radio(Mode):
    """A transmitter that uses one mode at a time. Its mode keys are defaults for its modes."""

    maker: Text | None = None
    model: Text | None = None
    fcc_id: Text | None = None
    ised_id: Text | None = None
    report_number: Text | None = Field(default=None, description="Of the module's own report")
    source: Text | None = Field(default=None, description="Where the data comes from; printed in the exhibit")
    position: list[kind.Coordinate] | None = Field(
        default=None, min_length=3, max_length=3, description="The antenna's place on the host: [0 cm, 5 cm, 0 cm]"
    )
    antenna: Antenna | None = None
    charger: Charger | None = None
    modes: Annotated[list[Mode] | None, BeforeValidator(_no_table, json_schema_input_type=list[Mode] | str | None)] = (
        Field(default=None, description="The modes, or the path of a table of them")
    )


class Use(Model):
    """A radio as one host uses it. These values replace those of every mode."""

    radio: Text
    gain: kind.Gain | None = None
    loss: kind.Decibels | None = None
    distance: kind.Distance | None = None


def _item(value: object) -> str | dict[str, Any]:
    if not isinstance(value, Mapping):
        return kind.text_of(value)
    keys = {str(key): each for key, each in value.items()}
    return (OneOf if any(key.lower().startswith("one") for key in keys) else Use)(**keys).model_dump(exclude_none=True)


_ITEM_SCHEMA = {
    "anyOf": [
        {"type": ["string", "number"]},
        {
            "type": "object",
            "properties": {"radio": {"type": ["string", "number"]}, "gain": {"type": ["string", "array"]}}
            | {key: {"type": "string"} for key in ("loss", "distance")},
            "required": ["radio"],
            "additionalProperties": False,
        },
        {
            "type": "object",
            "properties": {"one_of": {"type": "array", "minItems": 1}},
            "required": ["one_of"],
            "additionalProperties": False,
        },
    ]
}
# An id, the keys of a `Use`, or those of a `OneOf`.
Item = Annotated[str | dict[str, Any], PlainValidator(_item), WithJsonSchema(_ITEM_SCHEMA)]


class OneOf(Model):
    one_of: list[Item] = Field(min_length=1)


class Scenario(Model):
    """Radios that transmit at the same time."""

    may_be_blank: ClassVar[frozenset[str]] = frozenset({"name"})

    name: Text | None = None
    distance: kind.Distance | None = None
    population: Population | None = None
    radios: list[Item] | None = Field(default=None, min_length=1, description="Default: every radio")
    method: Literal["auto", "exemption"] = "auto"
    body: Literal["trunk", "extremity"] = "trunk"
    reflection: Literal["none", "ground", "full"] = "none"


class Unread(Model):
    """Something in a document that `import` could not read. Until it is settled, no pass is given."""

    may_be_blank: ClassVar[frozenset[str]] = frozenset({"settled"})

    what: Text
    settled: Text | None = Field(default=None, description='What you found: "a photograph", or "added as a mode"')


@dataclass(frozen=True)
class Origin:
    """Where a device was read from. It takes no part in comparing devices."""

    locate: Callable[[KeyPath], str] | None = field(default=None, compare=False)
    notes: tuple[Note, ...] = field(default=(), compare=False)
    files: tuple[Path, ...] = field(default=(), compare=False)  # The device file first, then its tables.
    told: frozenset[str] = field(default=frozenset(), compare=False)  # The lines of `unread` that `notes` tell of.


def _format(value: object) -> int:
    text = kind.text_of(value)
    if text.isdecimal() and int(text) > FORMAT:
        raise InputError(f"Format {text} is newer than this release reads. Upgrade rfexposure.")
    if text != str(FORMAT):
        raise InputError(f"{quoted(text)} is not a format of device file. Write {FORMAT}.")
    return FORMAT


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) and value else value


class Device(Model):
    """A product: its radios, which of them transmit together, and the rules to meet."""

    may_be_blank: ClassVar[frozenset[str]] = frozenset({"device", "report", "scenarios", "unread"})

    format: Annotated[int, PlainValidator(_format), WithJsonSchema({"const": FORMAT})] = FORMAT
    device: Identity = Field(default_factory=Identity)
    report: Report = Field(default_factory=Report)
    rules: Annotated[list[kind.RulesId], Field(min_length=1), BeforeValidator(_listed)] = Field(default=["fcc"])
    population: Population = "general"
    distance: kind.Distance = Field(default="20 cm", description="Separation from the body; 0 mm is contact")
    radios: dict[Text, Radio] = Field(min_length=1)
    scenarios: list[Scenario] | None = Field(default=None, description="Default: all radios at once")
    unread: list[Unread] | None = None

    _origin: Origin = PrivateAttr(default_factory=Origin)


def origin_of(device: Device) -> Origin:
    return device._origin


def with_origin(device: Device, origin: Origin) -> Device:
    device._origin = origin
    return device


def located(error: InputError, locate: Callable[[KeyPath], str] | None) -> InputError:
    """The same error, with the file and line of each problem."""
    if not locate:
        return error
    return InputError(*(each._replace(place=each.place or locate(each.path)) for each in error.problems))


def overridden(
    device: Device, rules: Sequence[str] = (), population: str | None = None, distance: str | None = None
) -> Device:
    """A copy in which these values hold throughout, also in scenarios that give their own."""
    wanted: dict[str, Any] = {"rules": _listed(rules) or None, "population": population, "distance": distance}
    if not (wanted := {key: value for key, value in wanted.items() if value is not None}):
        return device
    checked = Device(radios={"": Radio()}, **wanted)
    changes = {key: getattr(checked, key) for key in wanted}
    scenarios = []
    for scenario in device.scenarios or ():
        inherited: dict[str, Any] = dict.fromkeys(wanted.keys() - {"rules"})
        if distance and scenario.radios:
            inherited["radios"] = [_without_distance(item) for item in scenario.radios]
        scenarios.append(scenario.model_copy(update=inherited))
    return device.model_copy(update=changes | {"scenarios": scenarios or None})


def _without_distance(item: Item) -> Item:
    if isinstance(item, str):
        return item
    if "one_of" in item:
        return {"one_of": [_without_distance(member) for member in item["one_of"]]}
    return {key: value for key, value in item.items() if key != "distance"}
