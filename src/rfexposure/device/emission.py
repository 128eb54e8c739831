"""A mode as numbers: the power chain from what was stated to what is radiated."""

from operator import attrgetter
from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.bands.names import find_band, parse_band
from rfexposure.bands.table import Band
from rfexposure.bands.technology import likely_span
from rfexposure.device.dish import Dish
from rfexposure.device.model import POWER_KEYS, Antenna, Mode, Radio
from rfexposure.device.probes import Probe, readings_of
from rfexposure.errors import InputError, KeyPath, Problem
from rfexposure.rules import aperture
from rfexposure.units import quantities
from rfexposure.units.quantities import Reading, Span

PLAIN_DEFAULTS = ("gain", "chains", "correlated", "loss", "duty", "duty_basis", "markets", "sar_peak")
_plain_keys, _power_keys = attrgetter(*PLAIN_DEFAULTS), attrgetter(*POWER_KEYS)


class Emission(NamedTuple):
    name: str
    path: KeyPath
    span: Span | None  # None only for a reported SAR.
    band: Band | None  # The band that `band` or the name gives.
    kind: str  # Which of POWER_KEYS states it.
    stated: str  # The value of that key.
    stated_mw: float | None  # Before tolerance and duty; for `field` the EIRP. None for `measured` and `sar`.
    tolerance_db: float
    loss_db: float
    duty: float
    duty_basis: str | None
    gains_dbi: tuple[float, ...]  # One per chain; empty if not given.
    stated_correlated: bool | None
    chains: int
    markets: tuple[str, ...] = ()  # Empty for all.
    antenna_size_cm: float | None = None
    likely_span: Span | None = None  # What was probably meant, where the span contradicts the technology's name.
    as_written: "Emission | None" = None  # Before an antenna or a host replaced its gain or loss.
    dish: Dish | None = None
    probe: Probe | None = None  # Set if it is one of a list of readings. They share their mode's name and path.
    sar_peak_cm: tuple[float, ...] | None = None

    @property
    def correlated(self) -> bool:
        """Unless it is stated, whichever is worse: array gain raises an EIRP, and lowers a power worked back."""
        return self.kind == "power" if self.stated_correlated is None else self.stated_correlated

    @property
    def states_power(self) -> bool:
        """Whether the conducted power was written, and not worked back from a radiated figure."""
        return (self.as_written or self).kind == "power"

    @property
    def gain_dbi(self) -> float | None:
        """Of all chains together."""
        if not self.gains_dbi:
            return None
        return physics.directional_gain_dbi(self.gains_dbi, correlated=self.correlated)

    @property
    def reading(self) -> Reading | None:
        return quantities.parse_reading(self.stated) if self.kind == "measured" else None

    @property
    def sar_w_kg(self) -> float | None:
        return quantities.parse_sar(self.stated) if self.kind == "sar" else None

    @property
    def peak_eirp_mw(self) -> float | None:
        """While transmitting, with tolerance. A radiated figure already holds its gain and loss."""
        if self.stated_mw is None:
            return None
        highest_mw = self.stated_mw * physics.linear_from_db(self.tolerance_db)
        if self.kind != "power":
            return physics.eirp_from_erp(highest_mw) if self.kind == "erp" else highest_mw
        gain_dbi = self.gain_dbi
        return None if gain_dbi is None else highest_mw * physics.linear_from_db(gain_dbi - self.loss_db)

    @property
    def eirp_mw(self) -> float | None:
        """Time-averaged."""
        peak_mw = self.peak_eirp_mw
        return None if peak_mw is None else peak_mw * self.duty

    @property
    def conducted_mw(self) -> float | None:
        """Time-averaged, with tolerance, before the cable."""
        if self.kind == "power" and self.stated_mw:
            return self.stated_mw * physics.linear_from_db(self.tolerance_db) * self.duty
        eirp_mw, gain_dbi = self.eirp_mw, self.gain_dbi
        if eirp_mw is None or gain_dbi is None:
            return None
        return eirp_mw * physics.linear_from_db(self.loss_db - gain_dbi)

    def on_host(self, gain: str | list[str] | None, loss: str | None) -> "Emission":
        """The same conducted power into another antenna or cable."""
        if (conducted_mw := self.conducted_mw) is None:
            cure = "Give its `power`, or the `gain` that its radiated figure holds"
            raise InputError(f'The conducted power of mode "{self.name}" is unknown. {cure}.')
        changed = self._replace(as_written=self.as_written or self)
        if self.kind != "power":
            nominal_mw = conducted_mw / self.duty / physics.linear_from_db(self.tolerance_db)
            stated = f"{physics.db_from_linear(nominal_mw):.2f} dBm"
            changed = changed._replace(kind="power", stated=stated, stated_mw=nominal_mw)
        if gain:
            gains_dbi = _gains_dbi(gain, self.chains if self.chains > 1 else None)
            changed = changed._replace(gains_dbi=gains_dbi, chains=len(gains_dbi))
            if self.dish and self.span:
                self.dish.check(changed.gain_dbi or 0, self.span)
        return changed._replace(loss_db=quantities.parse_decibels(loss)) if loss else changed


def emissions_of(mode: Mode, radio: Radio, path: KeyPath, fallback_name: str) -> list[Emission]:
    """A mode's own keys, over the defaults of its radio. A list of readings gives one for each."""
    gain, chains, correlated, loss, duty, duty_basis, markets, sar_peak = [
        default if own is None else own for own, default in zip(_plain_keys(mode), _plain_keys(radio), strict=True)
    ]
    problems = []
    owner = mode if any(_power_keys(mode)) else radio
    powers = _power_keys(owner)
    stated = next(filter(None, powers), "")
    kind = POWER_KEYS[powers.index(stated)] if stated else ""
    readings = [each for entry in stated for each in readings_of(entry)] if isinstance(stated, list) else []
    if not kind:
        problems.append(Problem("No power is given. Add `power` and `gain`, or `eirp`.", path))

    span, band = _frequency(mode, radio)
    if not span and kind != "sar":
        message = 'No frequency is given, and the name is not that of a band. Add "frequency: 2402 MHz" or `band`.'
        problems.append(Problem(message, path))

    stated_mw, spread_db = None, None
    if kind == "field":
        stated_mw = quantities.parse_field(stated)
    elif kind in {"power", "eirp", "erp"}:
        stated_mw, spread_db = quantities.parse_power(stated)
    tolerance = mode.tolerance or radio.tolerance
    if spread_db is not None and (mode.tolerance or owner.tolerance):
        message = f"The tolerance is given twice, in `{kind}` and in `tolerance`. Keep one of them."
        problems.append(Problem(message, (*path, "tolerance")))
    elif spread_db is None and tolerance:
        spread_db = quantities.parse_tolerance(tolerance)

    gains_dbi: tuple[float, ...] = ()
    try:
        gains_dbi = _gains_dbi(gain, chains) if gain else ()
    except InputError as error:
        problems.append(Problem(str(error), (*path, "gain")))
    if problems:
        raise InputError(*problems)
    emission = Emission(
        name=mode.name or mode.band or mode.frequency or fallback_name,
        path=path,
        span=span,
        band=band,
        kind=kind,
        stated=readings[0][1] if readings else stated,
        stated_mw=stated_mw,
        tolerance_db=spread_db or 0.0,
        loss_db=quantities.parse_decibels(loss) if loss else 0.0,
        duty=quantities.parse_duty(duty) if duty else 1.0,
        duty_basis=duty_basis,
        gains_dbi=gains_dbi,
        stated_correlated=correlated,
        chains=len(gains_dbi) or chains or 1,
        markets=tuple(markets or ()),
        likely_span=span and likely_span(span, (mode.band, mode.name, radio.band, radio.name, str(path[1]))),
        sar_peak_cm=sar_peak and tuple(map(quantities.parse_coordinate, sar_peak)),
    )
    if radio.antenna:
        emission = _as_dish(_with_antenna(emission, radio.antenna), radio.antenna)
    return [emission._replace(stated=text, probe=probe) for probe, text in readings] or [emission]


def _as_dish(emission: Emission, antenna: Antenna) -> Emission:
    if not antenna.diameter or not emission.stated_mw or not (span := emission.span):
        return emission
    dish = Dish(
        quantities.parse_size(antenna.diameter),
        quantities.parse_efficiency(antenna.efficiency) if antenna.efficiency else None,
        quantities.parse_size(antenna.subreflector) if antenna.subreflector else None,
    )
    try:
        if emission.gain_dbi is None:
            if not dish.efficiency:
                raise InputError("A dish needs its `gain` or its `efficiency`. Add one.")
            # A higher gain raises the EIRP of a stated power, and lowers the power behind a stated EIRP.
            gain = dish.efficiency * aperture.full_gain(dish.diameter_cm, span[emission.kind == "power"])
            emission = emission._replace(gains_dbi=(physics.db_from_linear(gain),))
        dish.check(emission.gain_dbi or 0, span)
    except InputError as error:
        raise InputError(Problem(str(error), (*emission.path[:2], "antenna", "diameter"))) from None
    return emission._replace(dish=dish)


def _with_antenna(emission: Emission, antenna: Antenna) -> Emission:
    if antenna.size:
        emission = emission._replace(antenna_size_cm=quantities.parse_size(antenna.size))
    if not (antenna.gain or antenna.loss):
        return emission
    if antenna.diameter and emission.stated_mw and emission.conducted_mw is None and isinstance(antenna.gain, str):
        emission = emission._replace(gains_dbi=_gains_dbi(antenna.gain, None))  # A station's EIRP is that of its dish.
    if emission.conducted_mw is None:
        cause = f"`antenna` replaces the gain at a known conducted power, and this mode gives only `{emission.kind}`"
        cure = "Give its `power`, or the `gain` that its radiated figure holds"
        if not emission.stated_mw:
            cure = "Move the mode to a radio of its own, or remove the antenna's gain and loss"
        raise InputError(Problem(f"{cause}. {cure}.", emission.path))
    try:
        gains = _gains_in_range(antenna.gain, emission) if isinstance(antenna.gain, dict) else [antenna.gain]
        fitted = [emission.on_host(gain, antenna.loss) for gain in gains]
    except InputError as error:
        raise InputError(Problem(str(error), (*emission.path[:2], "antenna", "gain"))) from None
    return max(fitted, key=lambda each: each.peak_eirp_mw or 0)


def _gains_in_range(by_range: dict[str, str | list[str]], emission: Emission) -> list[str | list[str] | None]:
    """Those of every range that the mode overlaps. A gap between two ranges is taken to hold no channel."""
    low, high = emission.span or (0, 0)
    ranges = [(quantities.parse_frequency(key), gain) for key, gain in by_range.items()]
    for mhz in (low, high):
        if not any(span.low_mhz <= mhz <= span.high_mhz for span, _ in ranges):
            raise InputError(
                f'No range covers {display.plain(mhz)} MHz, where mode "{emission.name}" transmits. '
                "Add the antenna's gain there, or widen a range."
            )
    return [gain for span, gain in ranges if span.low_mhz <= high and low <= span.high_mhz]


def _frequency(mode: Mode, radio: Radio) -> tuple[Span | None, Band | None]:
    band = parse_band(mode.band) if mode.band else None
    if not band and radio.band and not mode.frequency:
        band = parse_band(radio.band)
    band = band or find_band(mode.name or "")
    if frequency := mode.frequency or (None if mode.band else radio.frequency):
        return quantities.parse_frequency(frequency), band
    return (band.span if band else None), band


def _gains_dbi(gain: str | list[str], chains: int | None) -> tuple[float, ...]:
    gains_dbi = tuple(map(quantities.parse_gain, [gain] if isinstance(gain, str) else gain))
    if len(gains_dbi) == 1:
        return gains_dbi * (chains or 1)
    if chains not in {None, len(gains_dbi)}:
        raise InputError(f"There are {len(gains_dbi)} gains for {chains} chains. Give one gain per chain.")
    return gains_dbi
