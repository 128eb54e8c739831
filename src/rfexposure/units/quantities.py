"""One parser for each quantity. Each takes a user's text, and raises `InputError` with cause and cure."""

import math
import re
from collections.abc import Collection
from functools import lru_cache
from typing import Literal, NamedTuple

from rfexposure import physics
from rfexposure.errors import InputError, quoted
from rfexposure.units.numbers import NUMBER, UNSIGNED, normalise, parse_number

# Keys are in the spelling that `unit_key` gives.
MHZ_PER = {"hz": 1e-6, "khz": 1e-3, "mhz": 1.0, "ghz": 1e3}
CM_PER = {"mm": 0.1, "cm": 1.0, "m": 100.0, "km": 1e5, "in": 2.54, "ft": 30.48}
MW_PER = {"pw": 1e-9, "nw": 1e-6, "uw": 1e-3, "mw": 1.0, "w": 1e3, "kw": 1e6}
DBM_PLUS = {"dbm": 0.0, "dbw": 30.0}
DBI_PLUS = {"dbi": 0.0, "dbd": physics.DIPOLE_GAIN_DBI}
MW_CM2_PER = {"mw/cm2": 1.0, "uw/cm2": 1e-3, "w/cm2": 1e3, "w/m2": 0.1, "mw/m2": 1e-4, "uw/m2": 1e-7}
V_M_PER = {"v/m": 1.0, "mv/m": 1e-3, "uv/m": 1e-6, "kv/m": 1e3}
UT_PER = {"ut": 1.0, "mt": 1e3, "nt": 1e-3}
A_M_PER = {"a/m": 1.0, "ma/m": 1e-3, "ua/m": 1e-6} | {unit: physics.h_from_b(ut) for unit, ut in UT_PER.items()}
W_KG_PER = {"w/kg": 1.0, "mw/g": 1.0, "mw/kg": 1e-3}

_SPELLINGS = {
    **dict.fromkeys(["watt", "watts"], "w"),
    **dict.fromkeys(["milliwatt", "milliwatts"], "mw"),
    **dict.fromkeys(["meter", "meters", "metre", "metres"], "m"),
    **dict.fromkeys(["inch", "inches"], "in"),
    **dict.fromkeys(["foot", "feet"], "ft"),
    **dict.fromkeys(["linear", "num", "x"], "numeric"),
    "dbmw": "dbm",
    "dbic": "dbi",  # Circular polarisation delivers the same power density.
}
# In these no real value reaches a thousand, so the comma of "2,402" is a decimal one.
_NEVER_THOUSANDS = {*DBM_PLUS, *DBI_PLUS, "db", "dbuv/m", "dbua/m", "ghz", "%", "w/kg", "mw/g"}
# Far beyond any radio, and far inside what a float can multiply.
_SMALLEST, _LARGEST = 1e-20, 1e15
_LONGEST_TEXT = 120

_UNIT = r"(?:[A-Za-z%(][A-Za-z/^() ]*(?:(?<=[mM^])2\)?)?)?"
_AMOUNT = re.compile(rf"({NUMBER}) ?({_UNIT})")

_SAR_MASS = re.compile(r"(?i)(?<=g) ?,? ?\(?(?:over|in|at|@)? ?([\d.]{1,6})[- ]?g\)?$")


class Span(NamedTuple):
    """A frequency range; a single frequency has equal ends."""

    low_mhz: float
    high_mhz: float


class Power(NamedTuple):
    mw: float
    tolerance_db: float | None  # The 1 of "17±1 dBm".


class Reading(NamedTuple):
    """A density in mW/cm2, an electric field in V/m or a magnetic field in A/m, at a distance."""

    quantity: Literal["s", "e", "h"]
    value: float
    distance_cm: float

    @property
    def density_mw_cm2(self) -> float:
        """Itself, or the plane-wave equivalent of a field."""
        if self.quantity == "s":
            return self.value
        return (physics.density_from_e if self.quantity == "e" else physics.density_from_h)(self.value)


@lru_cache(maxsize=256)
def unit_key(unit: str) -> str:
    """One spelling for each unit.

    >>> unit_key("mW/ cm^2"), unit_key("Watts"), unit_key("dB(uV/m)")
    ('mw/cm2', 'w', 'dbuv/m')
    """
    key = re.sub(r"[ ^()]", "", unit).lower()
    return _SPELLINGS.get(key, key)


def _clean(text: str, example: str) -> str:
    cleaned = normalise(text) if len(text) <= _LONGEST_TEXT else "?"
    if not cleaned:
        raise InputError(f'The value is empty. Give one such as "{example}", or delete the key.')
    return cleaned


def _amount(text: str, noun: str, units: Collection[str], example: str) -> tuple[float, str]:
    """A number and the key of its unit."""
    match = _AMOUNT.fullmatch(_clean(text, example))
    if not match:
        raise InputError(f'{quoted(text)} is not {noun}. Write a number and its unit, such as "{example}".')
    digits, unit = match.groups()
    key = unit_key(unit)
    if not key:
        raise InputError(f'{quoted(text)} has no unit. Add it, as in "{digits} {example.split()[-1]}".')
    if key not in units:
        raise InputError(f'{quoted(unit)} is not a unit of {noun}. Write a value such as "{example}".')
    if re.match(r"\(?M[WwVA](?![a-z])", unit):
        raise InputError(
            f'In {quoted(text)} a capital M means mega, a billion times milli. Write "m{unit[1:].replace("w", "W")}" '
            "if you mean milli, or use the unit without a prefix."
        )
    return parse_number(digits, thousands=False if key in _NEVER_THOUSANDS else None), key


def _positive(value: float, text: str, noun: str) -> float:
    if value <= 0:
        raise InputError(f"{quoted(text)} is not above zero, as {noun} must be. Check its sign and its unit.")
    if not _SMALLEST <= value <= _LARGEST:
        raise InputError(f"{quoted(text)} is far outside the range of {noun}. Check the number and its unit.")
    return value


def _linear(db: float, text: str, noun: str) -> float:
    return _positive(physics.linear_from_db(max(-999, min(999, db))), text, noun)


def _scaled(value: float, factor: float) -> float:
    """A change of unit without its binary noise, so that 200 mm is exactly 20 cm."""
    return value if factor == 1 else float(f"{value * factor:.15g}")


@lru_cache(maxsize=131072)
def parse_frequency(text: str) -> Span:
    """
    >>> parse_frequency("2.412-2.462 GHz"), parse_frequency("2402mhz").high_mhz
    (Span(low_mhz=2412.0, high_mhz=2462.0), 2402.0)
    """
    if plain := re.fullmatch(r"([1-9][0-9]{0,4}(?:\.[0-9]{1,2})?) MHz", text):  # Most are, in a long table.
        return Span(float(plain[1]), float(plain[1]))
    cleaned = _clean(text, "2402 MHz")
    ends = [text]
    if match := re.fullmatch(rf"({UNSIGNED}) ?(\w*?) ?(?:-+|~|to|\.\.+) ?({UNSIGNED}) ?(\w*)", cleaned):
        low, low_unit, high, unit = match.groups()
        if not unit:
            raise InputError(f'{quoted(text)} has no unit at its end. Add it, as in "{low}-{high} MHz".')
        ends = [f"{low} {low_unit or unit}", f"{high} {unit}"]
    amounts = [_amount(end, "a frequency", MHZ_PER, "2402 MHz") for end in ends]
    mhz = [_positive(_scaled(value, MHZ_PER[unit]), text, "a frequency") for value, unit in amounts]
    if mhz[0] > mhz[-1]:
        raise InputError(f"The range {quoted(text)} runs downwards. Put the lower frequency first.")
    return Span(mhz[0], mhz[-1])


@lru_cache(maxsize=4096)
def parse_power(text: str) -> Power:
    """
    >>> parse_power("0.5 W"), parse_power("20±1 dBm")
    (Power(mw=500.0, tolerance_db=None), Power(mw=100.0, tolerance_db=1.0))
    """
    nominal, tolerance_db = text, None
    if "±" in (cleaned := _clean(text, "20 dBm")):
        nominal, _, spread = (part.strip() for part in cleaned.partition("±"))
        match = _AMOUNT.fullmatch(spread)
        if not match or unit_key(match[2]) not in {"db", "%", *DBM_PLUS}:
            raise InputError(
                f'The tolerance in {quoted(text)} is not in decibels or per cent. Write "17±1 dBm" or "40 W ± 20%".'
            )
        tolerance_db = parse_tolerance(spread if match[2] == "%" else f"{match[1]} dB")
        if nominal[-1:].isdigit() and unit_key(match[2]) in DBM_PLUS:
            nominal += f" {match[2]}"
    value, unit = _amount(nominal, "a power", MW_PER | DBM_PLUS, "20 dBm")
    if unit in DBM_PLUS:
        return Power(_linear(value + DBM_PLUS[unit], text, "a power"), tolerance_db)
    return Power(_positive(_scaled(value, MW_PER[unit]), text, "a power in watts"), tolerance_db)


@lru_cache(maxsize=4096)
def parse_gain(text: str) -> float:
    """Gain in dBi.

    >>> parse_gain("0 dBd"), parse_gain("10 numeric")
    (2.15, 10.0)
    """
    value, unit = _amount(text, "a gain", {*DBI_PLUS, "numeric", "db"}, "2.5 dBi")
    if unit == "db":
        raise InputError(
            f'{quoted(text)} does not say what it is relative to. Write "{value:g} dBi" or "{value:g} dBd".'
        )
    if unit == "numeric":
        return physics.db_from_linear(_positive(value, text, "a numeric gain"))
    _linear(value, text, "a gain")
    return value + DBI_PLUS[unit]


def parse_decibels(text: str) -> float:
    """A tolerance or a loss: its key gives the direction, so it has no minus sign."""
    value, _ = _amount(_clean(text, "1 dB").removeprefix("±"), "a ratio in decibels", {"db"}, "1 dB")
    if value < 0:
        raise InputError(
            f"{quoted(text)} is negative. Leave out the sign: a tolerance is added and a loss is subtracted."
        )
    _linear(value, text, "a tolerance or loss")
    return value


def parse_tolerance(text: str) -> float:
    """In dB. A percentage is one of the power.

    >>> parse_tolerance("±1.5 dB"), round(parse_tolerance("20%"), 3)
    (1.5, 0.792)
    """
    if not (match := re.fullmatch(rf"±? ?({NUMBER}) ?%", _clean(text, "1 dB"))):
        return parse_decibels(text)
    if (share := parse_number(match[1], thousands=False) / 100) < 0:
        raise InputError(f"{quoted(text)} is negative. Leave out the sign: a tolerance is added.")
    return physics.db_from_linear(_positive(1 + share, text, "a tolerance"))


def parse_size(text: str) -> float:
    """A dimension in cm."""
    return _positive(parse_coordinate(text), text, "a size")


def parse_coordinate(text: str) -> float:
    """A length in cm, of either sign."""
    value, unit = _amount(text, "a length", CM_PER, "20 cm")
    if value:
        _positive(abs(value) * CM_PER[unit], text, "a length")
    return _scaled(value, CM_PER[unit]) + 0


def parse_distance(text: str) -> float:
    """A separation in cm; zero is contact with the body."""
    if (distance_cm := parse_coordinate(text)) < 0:
        raise InputError(f'{quoted(text)} is negative. Give the separation, or "0 mm" for body contact.')
    return distance_cm


def parse_duty(text: str) -> float:
    """The share of time on air: one factor, or several that multiply.

    >>> parse_duty("25%"), parse_duty("2/8"), parse_duty("50% × 2/8")
    (0.25, 0.25, 0.125)
    """
    factors = re.split(r" ?[xX*·] ?(?!10\^|10-| )", _clean(text, "25%"))
    return _positive(math.prod(_duty_factor(each, text) for each in factors), text, "a duty cycle")


def _duty_factor(cleaned: str, text: str) -> float:
    if match := re.fullmatch(rf"({NUMBER}) ?%", cleaned):
        duty = parse_number(match[1], thousands=False) / 100
    elif match := re.fullmatch(rf"({UNSIGNED}) ?[/:] ?({UNSIGNED})", cleaned):
        period = parse_number(match[2])
        duty = parse_number(match[1]) / period if period else math.inf
    else:
        raise InputError(f'{quoted(text)} is not a duty cycle. Write a percentage or a fraction: "25%" or "2/8".')
    if not _SMALLEST < duty <= 1:
        raise InputError(f"{quoted(text)} is not a share of the time. Give more than 0% and at most 100%.")
    return duty


def parse_reading(text: str) -> Reading:
    """
    >>> parse_reading("1.2 W/m2 at 20 cm")
    Reading(quantity='s', value=0.12, distance_cm=20.0)
    """
    level, *at = re.split(r"(?i) ?@ ?| at ?", _clean(text, "12 V/m at 20 cm"), maxsplit=1)
    units = {*MW_CM2_PER, *V_M_PER, *A_M_PER, "dbuv/m", "dbua/m"}
    value, unit = _amount(level, "a field strength or power density", units, "12 V/m")
    if not at:
        raise InputError(f'{quoted(text)} does not say where it was read. Add the distance: "{level} at 3 m".')
    distance_cm = parse_distance(at[0])
    if unit.startswith("db"):
        value, unit = _linear(value / 2, text, "a field strength"), unit.removeprefix("db")
    quantity: Literal["s", "e", "h"] = "s" if unit in MW_CM2_PER else "e" if unit in V_M_PER else "h"
    value = _scaled(value, (MW_CM2_PER | V_M_PER | A_M_PER)[unit])
    return Reading(quantity, _positive(value, text, "a reading"), distance_cm)


def parse_field(text: str) -> float:
    """The EIRP in mW that a far-field reading implies."""
    reading = parse_reading(text)
    if not reading.distance_cm:
        raise InputError(f"{quoted(text)} is not in the far field. Give the test distance, such as 3 m.")
    if reading.quantity == "e":
        return physics.eirp_from_field(reading.value, reading.distance_cm)
    return physics.eirp_from_density(reading.density_mw_cm2, reading.distance_cm)


def parse_sar(text: str) -> float:
    """A specific absorption rate in W/kg."""
    sar_grams(text)
    value, unit = _amount(_SAR_MASS.sub("", text), "a SAR", W_KG_PER, "0.8 W/kg")
    return _positive(_scaled(value, W_KG_PER[unit]), text, "a SAR")


def sar_grams(text: str) -> int | None:
    """The mass that a SAR is averaged over, if it is stated.

    >>> sar_grams("0.8 W/kg over 10 g"), sar_grams("0.8 W/kg (1g)"), sar_grams("0.8 mW/g")
    (10, 1, None)
    """
    if (match := _SAR_MASS.search(text)) and match[1] not in {"1", "10"}:
        raise InputError(f'In {quoted(text)} the mass is neither 1 g nor 10 g. Write "0.8 W/kg over 1 g".')
    return int(match[1]) if match else None


def parse_efficiency(text: str) -> float:
    """
    >>> parse_efficiency("65%"), parse_efficiency("0.65")
    (0.65, 0.65)
    """
    if not (match := re.fullmatch(rf"({NUMBER}) ?(%?)", _clean(text, "65%"))):
        raise InputError(f'{quoted(text)} is not an efficiency. Write a share, such as "65%" or 0.65.')
    share = _scaled(parse_number(match[1], thousands=False), 0.01 if match[2] else 1)
    if not 0 < share <= 1:
        raise InputError(f'{quoted(text)} is not above 0 and at most 100%. Write a share, such as "65%" or 0.65.')
    return share
