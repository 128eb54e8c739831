"""The kinds of value in a device file, and the base of its models, which turns mistakes into `InputError`."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, WithJsonSchema

from rfexposure.bands.names import parse_band
from rfexposure.device import probes
from rfexposure.errors import InputError, Problem, quoted, suggestion
from rfexposure.rules.rule_set import market_ids, rule_set
from rfexposure.rules.table_ids import table_ids
from rfexposure.units import quantities

LONGEST_TEXT = 2000
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def text_of(value: object) -> str:
    """A single value as one line of text."""
    if type(value) is str and len(value) <= LONGEST_TEXT and value.isprintable():
        return value.strip()
    if not isinstance(value, str | int | float | datetime.date):
        raise InputError("This must be a single value. Remove the list or mapping, or put the text in quotes.")
    text = str(value)
    if len(text) > LONGEST_TEXT:
        raise InputError(f"The text is longer than the limit of {LONGEST_TEXT} characters. Shorten it.")
    if match := _UNPRINTABLE.search(text):
        raise InputError(f"{quoted(text)} holds the control character U+{ord(match[0]):04X}. Retype it.")
    return re.sub(r"\s*[\t\n\u2028\u2029]\s*", " ", text).strip()


def _lines(value: object) -> list[str]:
    """An address, or paragraphs: a list, or one text that breaks where its lines do."""
    parts = value.splitlines() if isinstance(value, str) else value if isinstance(value, list | tuple) else [value]
    return list(filter(None, map(text_of, parts)))


def _read_by(parser: Callable[[str], object]) -> PlainValidator:
    """The model keeps the user's text, once it is known to parse."""

    def check(value: object) -> str:
        parser(text := text_of(value))
        return text

    return PlainValidator(check, json_schema_input_type=str)


def _gains(value: object) -> str | list[str]:
    if not isinstance(value, list | tuple):
        quantities.parse_gain(text := text_of(value))
        return text
    if not value:
        raise InputError("The list is empty. Give one gain for each chain.")
    for gain in (gains := [text_of(each) for each in value]):
        quantities.parse_gain(gain)
    return gains


def _antenna_gains(value: object) -> str | list[str] | dict[str, str | list[str]]:
    if not isinstance(value, Mapping):
        return _gains(value)
    if not value:
        raise InputError('This is empty. Give a gain for each range, as in "690-960 MHz: 3 dBi".')
    by_range = {}
    for key, gain in value.items():
        try:
            quantities.parse_frequency(text := text_of(key))
            by_range[text] = _gains(gain)
        except InputError as error:
            raise InputError(Problem(str(error), (str(key),))) from None
    return by_range


def _duty(value: object) -> str:
    """A list of factors is kept as their written product."""
    if isinstance(value, list | tuple) and not value:
        raise InputError("The list is empty. Give each factor, as in [50%, 2/8].")
    text = " × ".join(map(text_of, value)) if isinstance(value, list | tuple) else text_of(value)
    quantities.parse_duty(text)
    return text


def _markets(value: object) -> list[str]:
    words = value if isinstance(value, list | tuple) else re.split(r"[,;]", text_of(value))
    names = [text_of(word).lower() for word in words]
    if not any(names):
        raise InputError("This is empty. List the markets, or delete the key to mean all of them.")
    for name in names:
        if name not in market_ids():
            raise InputError(f"{quoted(name)} is not a market. Use any of {', '.join(market_ids())}.")
    return list(dict.fromkeys(names))


def _readings(value: object) -> str | list[probes.Entry]:
    if not isinstance(value, list | tuple | Mapping):
        quantities.parse_reading(text := text_of(value))
        return text
    if not 0 < len(value) <= probes.MOST_READINGS:
        raise InputError(f'Give from 1 to {probes.MOST_READINGS:,} readings, such as "0.35 A/m at 20 cm".')
    entries: list[probes.Entry] = []
    for index, each in enumerate([value] if isinstance(value, Mapping) else value):
        try:
            entries.append(
                {str(k): text_of(v) for k, v in each.items()} if isinstance(each, Mapping) else text_of(each)
            )
            list(probes.readings_of(entries[-1]))
        except InputError as error:
            place = () if isinstance(value, Mapping) else (index,)
            raise InputError(*(each._replace(path=(*place, *each.path)) for each in error.problems)) from None
    return entries


def _table_ids(value: object) -> list[str]:
    ids = [word.lower() for line in _lines(value) for word in re.split(r"[,; ]+", line)]
    for id_ in ids:
        if id_ not in table_ids():
            cure = "Give the id that the warning or `report --checklist` names."
            raise InputError(f"{quoted(id_)} is not the id of a rule table. {cure}")
    return ids


Text = Annotated[str, PlainValidator(text_of), WithJsonSchema({"type": ["string", "number"]})]
Lines = Annotated[list[str], PlainValidator(_lines, json_schema_input_type=str | list[str])]
TableIds = Annotated[list[str], PlainValidator(_table_ids, json_schema_input_type=str | list[str])]
Frequency = Annotated[str, _read_by(quantities.parse_frequency)]
BandName = Annotated[str, _read_by(parse_band)]
Power = Annotated[str, _read_by(quantities.parse_power)]
FarField = Annotated[str, _read_by(quantities.parse_field)]
_Entry = str | dict[str, str | float]
Readings = Annotated[str | list[probes.Entry], PlainValidator(_readings, json_schema_input_type=_Entry | list[_Entry])]
Efficiency = Annotated[str, _read_by(quantities.parse_efficiency), WithJsonSchema({"type": ["string", "number"]})]
Sar = Annotated[str, _read_by(quantities.parse_sar)]
Gain = Annotated[str | list[str], PlainValidator(_gains, json_schema_input_type=str | list[str])]
Decibels = Annotated[str, _read_by(quantities.parse_decibels)]
AntennaGain = Annotated[
    str | list[str] | dict[str, str | list[str]],
    PlainValidator(_antenna_gains, json_schema_input_type=str | list[str] | dict[str, str | list[str]]),
]
Tolerance = Annotated[str, _read_by(quantities.parse_tolerance)]
Duty = Annotated[str, PlainValidator(_duty, json_schema_input_type=str | list[str])]
Markets = Annotated[list[str], PlainValidator(_markets, json_schema_input_type=str | list[str])]
Size = Annotated[str, _read_by(quantities.parse_size)]
Distance = Annotated[str, _read_by(quantities.parse_distance)]
Coordinate = Annotated[str, _read_by(quantities.parse_coordinate)]
RulesId = Annotated[str, PlainValidator(lambda value: rule_set(text_of(value)).id, json_schema_input_type=str)]

_MESSAGES = {
    "missing": "This key is missing. Add it.",
    "too_short": "This is empty or too short. Give it at least {min_length}.",
    "too_long": "This has too many entries. Give at most {max_length}.",
    "literal_error": "{input} is not one of the choices. Use {expected}.",
    "greater_than_equal": "{input} is too small. Give at least {ge}.",
    "less_than_equal": "{input} is too large. Give at most {le}.",
    "int": "{input} is not a whole number. Write one such as 2.",
    "bool": "{input} is neither true nor false. Write one of the two.",
    "list": "This must be a list. Start each entry with a dash, or write [a, b].",
    "dict": "This must hold keys and values. Write them as `key: value`, indented below it.",
}
_MESSAGES["model"] = _MESSAGES["dict"]
_CHOICE_KEYS = {"population", "method", "body", "reflection", "use"}  # Their words may be in any case.


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    # An empty value means "not given" for these. An empty quantity is a mistake: someone meant to fill it in.
    may_be_blank: ClassVar[frozenset[str]] = frozenset()

    if not TYPE_CHECKING:

        def __init__(self, /, **data: Any) -> None:
            fields, given = self.__pydantic_fields__, data
            if not all(data.values()):
                given = {
                    key: value
                    for key, value in data.items()
                    if key not in fields or not (value is None or (value == "" and key in self.may_be_blank))
                }
            for key in given.keys() & _CHOICE_KEYS:
                if isinstance(given[key], str):
                    given[key] = given[key].strip().lower()
            try:
                super().__init__(**given)
            except ValidationError as error:
                raise InputError(*_problems(error, list(fields))) from None


def _problems(error: ValidationError, keys: list[str]) -> Iterator[Problem]:
    for detail in error.errors(include_url=False):
        path = tuple(key for key in detail["loc"] if key != "[key]")
        kind, context = detail["type"], detail.get("ctx", {})
        if isinstance(inner := context.get("error"), InputError):
            yield from (problem._replace(path=path + problem.path) for problem in inner.problems)
        elif kind == "extra_forbidden":
            yield Problem(f"{quoted(path[-1])} is not a key here. {suggestion(str(path[-1]), keys)}", path)
        elif isinstance(detail["input"], str | None) and not detail["input"]:
            yield Problem("This is empty. Fill it in, or delete it.", path)
        else:
            template = _MESSAGES.get(kind) or _MESSAGES.get(kind.partition("_")[0])
            shown = quoted(detail["input"]) if template and "{input}" in template else ""
            message = template.format(input=shown, **context) if template else f"{detail['msg']}. Correct it."
            yield Problem(message, path)
