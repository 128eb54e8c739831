"""A record as the keys of a mode. Of figures that disagree, the one with the most exposure holds."""

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from rfexposure import display, physics
from rfexposure.bands.names import find_band
from rfexposure.documents.roles.accounts.modes import distance_cm, is_confirmed
from rfexposure.documents.roles.records import DECIBELS, Record, Unread, Value
from rfexposure.documents.roles.relations.estimate import as_result
from rfexposure.documents.roles.relations.powers import AGREE, duty_of, is_tuned, levels_of, tolerance_db
from rfexposure.documents.roles.relations.radiated import USUAL_RANGE_CM, radiated_figures, range_cm
from rfexposure.documents.roles.relations.working import Level, Step
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.importing.conducted import worked_back
from rfexposure.notes import Remark, Severity
from rfexposure.rules.exemptions import sar_exclusion

_SAME_RESULT = 1.03  # What coarse rounding on the way can add to a printed result.
_MOST_CHAINS = 8
_PLAIN = (["frequency", "gain", "power"], ["distance", "frequency", "gain", "power"])


class Mode(NamedTuple):
    record: Record
    keys: dict[str, Any]
    sources: dict[str, Sequence[Value]]  # What each key was made from.
    distance_cm: float | None
    remarks: Sequence[Remark]
    unread: Unread | None


def mode_of(record: Record, *, portable: bool = False, given: Collection[str] = (), for_antenna: bool = False) -> Mode:
    """The roles in `given` are not taken from elsewhere in the document.

    A mode `for_antenna` has its conducted power wherever that follows, so that another antenna can replace the gain.
    """
    if not record.working and not record.taken and not record.exceeded_by and _is_plain(record):
        keys = {"name": record.subject.name} | {
            each.role: each.text for each in record.values if each.role != "distance"
        }
        sources: dict[str, Sequence[Value]] = {each.role: (each,) for each in record.values}
        return Mode(record, keys, sources, distance_cm(record), record.remarks, None)
    builder = _Builder(record, given, needs_conducted=portable or for_antenna)
    keys = builder.keys()
    if for_antenna and (found := worked_back(keys)):
        kind, keys = found
        builder.sources["power"] = builder.sources.pop(kind)
        builder.say("power-from-gain", "The conducted power is the radiated power less the gain.", "info")
    return Mode(record, keys, builder.sources, distance_cm(record), [*record.remarks, *builder.remarks], builder.unread)


def _is_plain(record: Record) -> bool:
    """A row with a name, a frequency, a power and a gain, each as a device file would have it."""
    roles = [each.role for each in record.values if each.figure.spread is each.figure.upper and each.unit != "db"]
    return len(roles) == len(record.values) and bool(record.subject.name) and sorted(roles) in _PLAIN


def _decibels(factor: float, unit: str) -> str:
    return f"{display.plain(round(physics.db_from_linear(max(factor, 1e-30)), 4))} {unit}"


def _half(value: Value) -> float:
    """How much higher it can be before rounding, as a factor. Decibels with few digits are a setting."""
    half = min(value.figure.half, 0.05) if value.unit in DECIBELS else value.figure.half
    return value.in_base(value.figure.number + half) / value.linear if value.linear > 0 else 1


def _most_precise(candidates: Sequence[tuple[float, Value]]) -> int:
    """The index of the highest; or of one that agrees with it and is more precise. Decibels win a close call."""
    floor = max(amount / _half(value) for amount, value in candidates)

    def coarseness(index: int) -> tuple[bool, float]:
        amount, value = candidates[index]
        doubt = _half(value) - 1
        doubt = doubt if value.unit not in DECIBELS else doubt / 3 if value.figure.half < 0.01 else 0
        return amount * _half(value) * 1.003 < floor, doubt

    return min(range(len(candidates)), key=coarseness) if len(candidates) > 1 else 0


class _Builder:
    """All amounts are factors, or in mW."""

    def __init__(self, record: Record, given: Collection[str], *, needs_conducted: bool) -> None:
        self.record, self.needs_conducted = record, needs_conducted
        self.sources: dict[str, Sequence[Value]] = {}
        self.remarks: list[Remark] = []
        self.unread: Unread | None = None
        self.by_role: dict[str, list[Value]] = {}
        for value in (*record.values, *(each for each in record.taken if each.role not in given)):
            self.by_role.setdefault(value.role, []).append(value)
        self.steps = record.working.steps if record.working else []
        self.used = record.working.confirmed if record.working else set()
        self.confirmed = is_confirmed(record)
        self.duty = self.loss = self.gain = 1.0
        self.gain_keys: dict[str, Any] = {}

    def of(self, role: str) -> list[Value]:
        return self.by_role.get(role, [])

    def say(self, code: str, message: str, severity: Severity = "warning") -> None:
        self.remarks.append(Remark(code, severity, message))

    def keys(self) -> dict[str, Any]:
        record = self.record
        keys = self._name_and_frequency()
        levels = [level for each in (record, *record.exceeded_by) for level in levels_of(each)]
        radiated = [pair for each in (record, *record.exceeded_by) for pair in radiated_figures(each)]
        radiated = [pair for pair in radiated if pair[1].source != "working"] or (
            [] if levels and self.of("gain") else radiated
        )
        self._duty()
        keys |= self._conducted(levels, radiated) if levels else self._radiated(radiated) if radiated else {}
        if self.duty < 1:
            keys["duty"] = f"{self.duty * 100:.6g}%"
        if any(not step.fits and step.sure and step.code in {"conversion", "eirp", "tune-up"} for step in self.steps):
            self.say("columns-disagree", "Its figures for the power or the gain disagree. The higher holds.")
        return keys

    def _name_and_frequency(self) -> dict[str, Any]:
        name, section, stated = self.record.subject
        own = self.of("frequency")
        if not stated and not find_band(name) and find_band(f"{section} {name}"):
            name = f"{section} {name}".strip()  # A "Band 2" needs the "LTE" above it.
        keys = {"name": name or section} if name or section else {}
        self.sources["frequency"] = own = [value for value in own if not value.has("roughly")] or own
        if len(own) == 1 and own[0].figure.upper is None and stated:
            return keys | {"frequency": own[0].text}
        about = self.record.subject.about if not find_band(name or section) else None
        if span := stated or about or (own[0].span if own and not find_band(name or section) else None):
            keys["frequency"] = "-".join(dict.fromkeys(f"{each:.10g}" for each in span)) + " MHz"
        return keys

    def _duty(self) -> None:
        values = [
            value for value in self.of("duty") if value.figure.printed and (value in self.used or not self.confirmed)
        ]
        if any(each.has("qualified") and each not in self.used for each in values):
            self.say("duty-not-applied", "The duty cycle is said to hold only at times, so it is not applied.")
        elif values:
            highest = max(values, key=duty_of)
            if not 0 < duty_of(highest) <= 1:
                raise InputError(
                    Problem(
                        f"{quoted(highest.text)} is no duty cycle. Give a share above 0, up to 100%.",
                        place=highest.spot.place,
                    )
                )
            self.duty, self.sources["duty"] = duty_of(highest), [highest]

    def _tolerance(self, value: Value) -> float:
        """In dB, for a figure that does not hold it already."""
        values = [each for each in self.of("tolerance") if each not in self.record.values or value.role != "power"]
        if not values or value.spread_db or (is_tuned(value) and not any(each in self.used for each in values)):
            return 0
        self.sources["tolerance"] = values
        return max(map(tolerance_db, values))

    def _gain(self, level: Level | None) -> None:
        values = [value for value in self.of("gain") if value.kind in {"gain", "db"}]
        if not values:
            return
        chains = [each for each in values if each.has("numbered")]
        chains = [each for each in chains if each.unit == chains[0].unit]
        best = values[_most_precise([(each.highest, each) for each in values])]
        count = int(max([len(level.values) if level else 1, *(each.figure.number for each in self.of("chains"))]))
        arrays = [each.linear for each in self.of("array") if not best.has("directional", "total")]
        added = max([1, *arrays]) * max([1, *(each.linear for each in self.of("amplifier"))])
        self.gain, self.sources["gain"] = best.highest * added, [best]
        plain = best.unit != "db" and not best.spread_db and added == 1
        self.gain_keys = {"gain": best.text if plain else _decibels(self.gain, "dBi")}
        if best.unit == "db" and not self.confirmed:
            self.say("assumed-unit", f"The gain under {quoted(best.label)} is read as dBi. If it is dBd, say so.")
        if (
            (self.confirmed and self.used.isdisjoint(self.of("chains")))
            or arrays
            or any(each.has("directional", "total") for each in values)
        ):
            return
        if len(chains) > 1 and all(each.source == "table" or count > 1 for each in chains):
            gains = [physics.db_from_linear(max(each.highest * added, 1e-30)) for each in chains]
            self.gain_keys, self.sources["gain"] = (
                {"gain": [f"{display.plain(round(g, 4))} dBi" for g in gains]},
                chains,
            )
            self.gain = physics.linear_from_db(physics.directional_gain_dbi(gains, correlated=True))
        elif count > 1:
            table, entry = self.record.table, self.record.entry
            apart = (
                table
                and entry
                and any(re.fullmatch(r"(?i)no|false|0", entry.cells[c.position]) for c in table.of("correlated"))
            )
            self.sources["chains"] = self.of("chains") or (level.values if level else ())
            self.gain_keys |= {"chains": count} | ({"correlated": False} if apart else {})
            self.gain *= 1 if apart else count

    def _loss(self, level: Level) -> None:
        """Losses in a row add up. A total stands for its parts, and each chain has its own cable."""
        values = [value for value in self.of("loss") if value in self.used or not self.confirmed]
        if values and not level.values[0].has("delivered") and not any(each.has("net") for each in self.of("gain")):
            least = {value.label: value for value in sorted(values, key=lambda each: -abs(each.figure.number))}
            sizes = {value: abs(value.figure.number) for value in least.values()}
            parts = sum(n for each, n in sizes.items() if not each.has("numbered", "total"))
            parts += min((n for each, n in sizes.items() if each.has("numbered")), default=0)
            self.loss = physics.linear_from_db(
                min([300, *([n for each, n in sizes.items() if each.has("total")] or [parts])])
            )
            self.sources["loss"] = values

    def _level(self, levels: Sequence[Level]) -> Level:
        """An "average power" may be that of a burst, but only a figure that follows from it can show that."""
        ends = [
            n
            for n, (value, *_) in enumerate(each.values for each in levels)
            if value in self.used and value.worked and value.worked.fits
        ]
        levels = levels[max(ends, default=0) :]  # What an equation starts from is superseded by its result.
        later = (
            any(each.values[0].has("timed") for each in levels) or self.of("eirp") or self.of("erp") or self.confirmed
        )
        timed = [
            level.averaged
            and (not later or level.values[0].has("timed") or any(each.role == "duty" for each in level.estimate.used))
            for level in levels
        ]
        amounts = [
            (level.mw * (1 if averaged else self.duty), level.values[0])
            for level, averaged in zip(levels, timed, strict=True)
        ]
        # Without a duty cycle, a time average that the result follows from stands for the burst beside it.
        if self.duty == 1 and (
            averages := [
                each for each in levels if each.averaged and each.values[0] in self.used and each.values[0].has("timed")
            ]
        ):
            return max(averages, key=lambda each: each.mw)
        index = _most_precise(amounts)
        if timed[index] and self.duty < 1:
            self.duty = 1
            label = quoted(levels[index].values[0].label)
            message = f"{label} is read as averaged over time, so the duty cycle is not applied again."
            self.say("duty-not-applied", message, "info" if self.confirmed or later else "warning")
        return levels[index]

    def _conducted(self, levels: Sequence[Level], radiated: Sequence[tuple[float, Value]]) -> dict[str, Any]:
        level = self._level(levels) if len(levels) > 1 or self.duty < 1 else levels[0]
        value, self.sources["power"] = level.values[0], level.values
        self._gain(level)
        self._loss(level)
        corrections = [each for each in self.of("correction") if self._is_still_to_add(each, level)]
        power_mw = level.mw / physics.linear_from_db(level.added_db)
        for each in corrections:
            power_mw *= max(each.linear, 1 / each.linear) if each.has("correction", "loss") else each.linear
        self.sources["power"] = [*level.values, *corrections]
        tolerance = physics.linear_from_db(level.added_db or self._tolerance(value))
        if level.added_db:
            self.sources["tolerance"] = [value] if value.spread_db else self.of("tolerance")
        if radiated:
            tolerance *= self._excess(power_mw * tolerance, _half(value), radiated)
        self._meet_the_result(power_mw * tolerance, far_field=bool(self.gain_keys))
        keys = {
            "power": value.text if abs(power_mw - value.linear) <= 1e-9 * abs(power_mw) else _decibels(power_mw, "dBm")
        }
        keys |= {"tolerance": _decibels(tolerance, "dB")} if tolerance > 1 else {}
        return keys | self.gain_keys | ({"loss": _decibels(self.loss, "dB")} if self.loss > 1 else {})

    def _is_still_to_add(self, correction: Value, level: Level) -> bool:
        working = self.record.working
        holds_it = working and any(
            correction in step.expected.used for step in working.steps if step.fits and step.value.role == "power"
        )
        return not holds_it and not is_tuned(level.values[0]) and (correction in self.used or not self.confirmed)

    def _excess(self, power_mw: float, half: float, radiated: Sequence[tuple[float, Value]]) -> float:
        """By how much a radiated figure exceeds power plus gain. Without a gain, the two figures imply it."""
        known, chain_mw = bool(self.gain_keys), power_mw * self.gain / self.loss

        def on_air(mw: float, value: Value) -> float:
            averaged = value.has("timed", "average") or not (
                known or any(each in self.used for each in self.of("duty"))
            )
            return mw / self.duty if averaged else mw

        amounts = [(on_air(*pair), pair[1]) for pair in radiated]
        mw, value = amounts[_most_precise(amounts)]
        if not known:
            self.gain, self.loss, self.sources["gain"] = mw / (power_mw or 1), 1, [value]
            self.gain_keys = {"gain": _decibels(self.gain, "dBi")}
        elif mw / _half(value) > chain_mw * max(half, AGREE) * AGREE and chain_mw > 0:
            self.sources["tolerance"] = [value]
            step = self.record.working.step_of(value) if self.record.working else None
            if not (step and step.fits):
                return mw / chain_mw
            self._raise_gain(mw / chain_mw)
        return 1

    def _raise_gain(self, factor: float) -> None:
        self.gain *= factor
        self.gain_keys = {"gain": _decibels(self.gain, "dBi")}
        more = f"{physics.db_from_linear(factor):.1f} dB"
        message = f"Its result shows {more} more than power plus gain, as an array gives. That is added to the gain."
        self.say("gain-from-result", message, "info")

    def _radiated(self, radiated: Sequence[tuple[float, Value]]) -> dict[str, Any]:
        worked = len({value.ideas for _, value in radiated}) > 1 and any(
            is_tuned(v) or v.has("timed", "average", "maximum") for _, v in radiated
        )
        added = [value.spread_db or (0 if worked else self._tolerance(value)) for _, value in radiated]
        averaged = [value.has("timed", "average") and not value.has("burst") for _, value in radiated]
        amounts = [
            (mw * physics.linear_from_db(db - value.spread_db) * (1 if timed else self.duty), value)
            for (mw, value), db, timed in zip(radiated, added, averaged, strict=True)
        ]
        index = _most_precise(amounts)
        mw, value = amounts[index]
        mw, self.duty = (mw, 1) if averaged[index] else (mw / self.duty, self.duty)
        self.sources[value.role] = [value]
        keys = {value.role: value.text} | (
            {"tolerance": f"{display.plain(round(added[index], 4))} dB"} if added[index] else {}
        )
        if value.role == "field":
            keys["field"] += f" at {(range_cm(self.record, value) or USUAL_RANGE_CM) / 100:g} m"
            if not range_cm(self.record, value) and not self.confirmed:
                cure = 'Add it to the heading, as in "Field strength at 3 m (dBuV/m)".'
                self.unread = Unread(value.spot, "The distance at which the field was measured is not given.", cure)
        self._meet_the_result(mw)
        if self.gain > 1:
            keys["tolerance"] = _decibels(self.gain * physics.linear_from_db(added[index]), "dB")
        self.gain_keys = {}
        if self.needs_conducted:
            self._gain_held()
        return keys | self.gain_keys

    def _gain_held(self) -> None:
        """The conducted power is worked back from it, so here the lowest gain and the highest loss are the worst."""
        offered = [(score, value) for score, value in self.record.offered if value.role == "gain"]
        scores = [score for score, value in offered if value in self.of("gain")]
        rivals = [value for score, value in offered if scores and score >= min(scores)]
        gains = [value for value in dict.fromkeys([*self.of("gain"), *rivals]) if value.kind in {"gain", "db"}]
        if not gains:
            return
        if not all(each.has("numbered") for each in gains):
            least = min(each.highest for each in gains)
            self.by_role["gain"] = [each for each in gains if each.highest <= least * AGREE]
        self._gain(None)
        if (losses := self.of("loss")) and not any(each.has("net") for each in gains):
            self.gain_keys["loss"] = f"{display.plain(round(sum(abs(each.figure.number) for each in losses), 4))} dB"
            self.sources["loss"] = losses

    def _meet_the_result(self, power_mw: float, *, far_field: bool = True) -> None:
        """The mode must give no less than the document prints, unless its slip can be named."""
        for step in self.steps:
            if step.code in {"power-density", "field", "distance"} and not far_field:
                continue
            short = self._shortfall(step, power_mw)
            if short > _SAME_RESULT and step.fits and self.duty < self.loss:
                self.duty = self.loss = 1
                short = self._shortfall(step, power_mw)
            if short <= _SAME_RESULT:
                continue
            if step.fits and short <= _MOST_CHAINS * _SAME_RESULT and step.code != "exclusion-value":
                self._raise_gain(short * _half(step.value))
            elif not step.fits and (
                step.reason or not step.value.sure or (step.value.worked and not step.value.worked.fits)
            ):
                self.say("columns-disagree", f"Its printed {step.noun} is higher than its inputs give, which are used.")
            else:
                what = f"The {step.noun} of {step.value.figure.printed} is more than the inputs that were read give."
                self.unread = Unread(step.value.spot, what, "Check the inputs of that mode.", code="reading-differs")

    def _shortfall(self, step: Step, power_mw: float) -> float:
        value, record = step.value, self.record
        printed, eirp_mw = as_result(value).low, power_mw * self.gain / self.loss * self.duty
        at_cm = value.at_cm or next(
            (each.linear for each in step.expected.used if each.role == "distance"), distance_cm(record)
        )
        if printed <= 0 or eirp_mw <= 0:
            return 0
        if step.code in {"power-density", "field"} and at_cm and not (record.held("reflection") and step.fits):
            density = physics.power_density_mw_cm2(eirp_mw, at_cm)
            own = {"e": physics.e_from_density, "h": physics.h_from_density}.get(value.kind, float)(density)
            return (printed / own) ** (1 if value.kind == "density" else 2)
        highest_mw = max(eirp_mw, power_mw * self.duty)
        if step.code == "exclusion-value" and at_cm and (span := record.subject.about) and span.high_mhz > 0:
            return printed / sar_exclusion.value(
                highest_mw + 0.5, min(max(at_cm * 10, 1), 5) if at_cm <= 0.5 else at_cm * 10, span.high_mhz
            )
        return printed / highest_mw if step.code == "compared-power" and not step.fits else 0
