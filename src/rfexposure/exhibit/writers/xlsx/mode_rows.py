"""The table of modes: inputs, and formulas that give a ratio only where the product would."""

from collections.abc import Callable
from typing import NamedTuple

from rfexposure import display, physics
from rfexposure.device.resolve import Member
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.fields import (
    field_weight,
    screen_limit_mw_cm2,
    screened_antenna,
    stimulation_limit,
    strictest_mw_cm2,
)
from rfexposure.evaluation.modes import lacks_other_field, reading_from_cm
from rfexposure.evaluation.near_field import small_antenna
from rfexposure.evaluation.result import ModeResult, RadioResult, ScenarioResult
from rfexposure.evaluation.setting import Setting
from rfexposure.exhibit.readings import conditions_table
from rfexposure.exhibit.writers.xlsx import formulas
from rfexposure.exhibit.writers.xlsx.book import Live, Sheet
from rfexposure.exhibit.writers.xlsx.dishes import DishCells, on_axis, write_regions
from rfexposure.rules.exemptions import Exposure
from rfexposure.rules.rule_set import common_data, reflection_factor
from rfexposure.units.quantities import Span

OPEN = "open"
_FURTHER = {
    "conclusive": "Term that can fail",
    "far_field": "Far-field term",
    "peak_e": "Nerve stimulation, E",
    "peak_h": "Nerve stimulation, H",
    "sure_e": "Nerve stimulation that can fail, E",
    "sure_h": "Nerve stimulation that can fail, H",
}
_STATED = {"power": "power", "eirp": "radiated", "field": "radiated", "erp": "erp"}


class _Column(NamedTuple):
    heading: str
    digits: str = "0.00"
    applies: Callable[[ModeResult], object] = lambda mode: True


def _states(*kinds: str) -> Callable[[ModeResult], bool]:
    return lambda mode: mode.emission.kind in kinds


class _Powers(NamedTuple):
    """As formulas, in mW."""

    conducted: str
    eirp: str


class _Cells(NamedTuple):
    frequency: str
    distance: str
    eirp: str


def _in_range(mode: ModeResult, span: Span, setting: Setting, cells: _Cells) -> list[str]:
    """The conditions on frequency and distance. Another frequency could bring other conditions with it."""
    emission, floor_cm = mode.emission, setting.rules.mobile_from_cm.value
    frequency, distance, _ = cells
    if emission.likely_span:
        return ["FALSE"]
    same, near_cm_mhz = f"{frequency}={mode.frequency_mhz!r}", physics.reactive_near_field_cm(1)
    if reading := emission.reading:
        least_cm = reading_from_cm(span, reading, setting)
        other = f"AND({frequency}*{min(reading.distance_cm, floor_cm)!r}>={near_cm_mhz!r},{distance}>={floor_cm:g})"
    elif small_antenna(emission):
        least_cm, other = floor_cm, "FALSE"
    else:
        least_cm, bound_mhz = setting.rules.formula_from_cm(span), common_data("small-antenna")["below_mhz"]
        other = f"{frequency}>={bound_mhz},{frequency}*{distance}>={near_cm_mhz!r}"
        if "no_formula_in_near_field_below_mhz" in setting.rules.data:
            other = f"{frequency}*{floor_cm:g}>={near_cm_mhz!r}"
    return [f"ISNUMBER({distance})", f"{distance}>={least_cm!r}", f"IFERROR(OR({same},{other}),FALSE)"]


def _uses_gain(mode: ModeResult) -> bool:
    return mode.emission.kind == "power" or bool(mode.emission.stated_mw and (mode.claim or mode.beam))


def _is_field(mode: ModeResult) -> bool:
    return bool(mode.emission.probe and (reading := mode.emission.reading) and reading.quantity != "s")


def further_sums(scenario: ScenarioResult) -> dict[str, str]:
    """The headings of the sums that this scenario needs beside that of its ratios."""
    modes = [mode for radio in scenario.radios for mode in radio.modes]
    setting = Setting(scenario.rules, scenario.situation, 0, scenario.population)
    low = any(mode.emission.span and stimulation_limit(mode.emission.span, setting) for mode in modes)
    plain = all(mode.method == "mpe" and mode.conclusive and mode.sides.far_field == mode.ratio for mode in modes)
    small = any(small_antenna(mode.emission) for mode in modes)
    plain &= not small and "pulse_peak" not in scenario.rules.data
    needed = {"conclusive": not plain, "far_field": not plain, "peak_e": low, "peak_h": low}
    needed |= dict.fromkeys(("sure_e", "sure_h"), low and small)
    return {key: heading for key, heading in _FURTHER.items() if needed[key]}


def _columns(scenario: ScenarioResult) -> dict[str, _Column]:
    unit = display.unit(scenario.rules.density_unit)
    return {
        "radio": _Column("Radio"),
        "mode": _Column("Mode"),
        "frequency": _Column("Frequency (MHz)", "General"),
        "power": _Column("Conducted power (dBm)", applies=_states("power")),
        "radiated": _Column("Nominal EIRP (dBm)", applies=_states("eirp", "field")),
        "erp": _Column("Nominal ERP (dBm)", applies=_states("erp")),
        "tolerance": _Column("Tolerance (dB)"),
        "loss": _Column("Cable loss (dB)", applies=_uses_gain),
        "gain": _Column("Antenna gain (dBi)", "0.00#", _uses_gain),
        "array": _Column("Array gain (dB)", applies=lambda mode: _gains(mode)[1]),
        "duty": _Column("Duty cycle (%)", "General"),
        "eirp_dbm": _Column("Average EIRP (dBm)"),
        "eirp": _Column("Average EIRP (mW)", "0.0##"),
        "distance": _Column("Distance (cm)", "General"),
        "reflection": _Column("Reflection factor", "General", lambda _: scenario.situation.reflection != "none"),
        "factor": _Column("Near-field factor", "General", lambda mode: small_antenna(mode.emission)),
        "diameter": _Column("Dish diameter (cm)", "General", lambda mode: mode.beam),
        "efficiency": _Column("Stated efficiency (%)", "General", lambda mode: mode.beam),
        "reading": _Column("Reading (V/m or A/m)", "General", _is_field),
        "density": _Column(f"Power density{' from 20 cm' * scenario.portable} ({unit})", "0.0000"),
        "limit": _Column(f"Limit ({unit})", "0.0000"),
        "field": _Column("Electric field (V/m)", applies=lambda _: scenario.rules.shows_field),
        "field_limit": _Column("Field limit (V/m)", applies=lambda _: scenario.rules.shows_field),
        "compared": _Column("Compared power (mW)", "0.000", lambda mode: mode.claim),
        "threshold": _Column("Threshold (mW)", "0.000", lambda mode: mode.claim),
        "sar": _Column("Reported SAR (W/kg)", "0.000", _states("sar")),
        "sar_limit": _Column("SAR limit (W/kg)", "0.0", _states("sar")),
        "ratio": _Column("Ratio", "0.000"),
        **{key: _Column(heading, "0.000") for key, heading in further_sums(scenario).items()},
    }


def _gains(mode: ModeResult) -> tuple[float | None, float]:
    """One antenna's gain and what the array adds. Unequal chains have only their directional gain."""
    gains, total = mode.emission.gains_dbi, mode.emission.gain_dbi
    return (gains[0], total - gains[0]) if total is not None and len(set(gains)) == 1 else (total, 0.0)


class ModeRows:
    def __init__(self, sheet: Sheet, scenario: ScenarioResult, distance_cell: str) -> None:
        self.sheet, self.scenario, self._distance_cell = sheet, scenario, distance_cell
        modes = [mode for radio in scenario.radios for mode in radio.modes]
        self._columns = {key: each for key, each in _columns(scenario).items() if any(map(each.applies, modes))}
        self._index = {key: index for index, key in enumerate(self._columns)}
        self._first_rows: dict[int, int] = {}
        self._rows: dict[int, int] = {}
        self._dishes: list[tuple[str, Beam, DishCells]] = []
        sheet.page.repeat_rows(sheet.row)
        sheet.cells((column.heading for column in self._columns.values()), "heading")
        for radio in scenario.radios:
            self._first_rows[id(radio)] = sheet.row
            label = scenario.situation.label(radio.member)
            for mode in radio.modes:
                self._row = sheet.row
                for column in range(len(self._columns)):
                    sheet.put(self._row, column, None)
                sheet.cells([label, mode.label])
                self._rows[id(mode)] = self._row
                self._mode(radio, mode)
        for name, beam, cells in self._dishes:
            write_regions(sheet, scenario, name, beam, cells)
        for radio in (radio for radio in scenario.radios if radio.conditions):
            table, sheet.row = conditions_table(scenario, radio), sheet.row + 1
            sheet.line(f"{table.caption}, for the inputs as they were written", "caption")
            for row in table.rows:
                sheet.cells(row)

    def ratio(self, mode: ModeResult) -> str:
        return self.sheet.address(self._rows[id(mode)], self._index["ratio"])

    def range(self, radio: RadioResult, key: str, through: RadioResult | None = None) -> str:
        """A column's cells for one radio, or from it `through` a later one."""
        last, column = through or radio, self._index[key]
        rows = self._first_rows[id(radio)], self._first_rows[id(last)] + len(last.modes) - 1
        return ":".join(self.sheet.address(row, column) for row in rows)

    def _address(self, key: str) -> str:
        return self.sheet.address(self._row, self._index[key])

    def _put(self, key: str, formula: str, value: float | None) -> str:
        live = Live(f'IFERROR({formula},"{OPEN}")', OPEN if value is None else value)
        return self.sheet.put(self._row, self._index[key], live, digits=self._columns[key].digits)

    def _input(self, key: str, value: float, owner: object) -> str:
        name = "stated" if key in _STATED.values() else key
        column, digits = self._index[key], self._columns[key].digits
        return self.sheet.put_input(self._row, column, value, (name, owner), digits, linear=key == "density")

    def _mode(self, radio: RadioResult, mode: ModeResult) -> None:
        scenario, member, emission = self.scenario, radio.member, mode.emission
        setting = Setting(scenario.rules, scenario.situation, member.distance_cm, scenario.population)
        if member.distance_cm == scenario.situation.distance_cm:
            common = self._distance_cell
            distance = self._put("distance", f"IF(ISNUMBER({common}),{common},NA())", member.distance_cm)
        else:
            distance = self._input("distance", member.distance_cm, member.path)
        if emission.kind == "sar" or not emission.span or not mode.frequency_mhz:
            self._reported_sar(mode, f"AND(ISNUMBER({distance}),{distance}>={member.distance_cm!r})")
            return
        frequency = self._input("frequency", mode.frequency_mhz, (emission.path, mode.frequency_mhz))
        powers = self._power_chain(mode, member)
        # An exemption's threshold, and the lowest limit of a range, hold only for the frequencies as given.
        unchanged = f"{frequency}={mode.frequency_mhz!r}"
        lone = lacks_other_field(emission, [each.emission for each in radio.modes], setting)
        evaluated, holds = self._exposure(
            mode, emission.span, setting, _Cells(frequency, distance, powers.eirp), lone=lone
        )
        claimed = f"IF(AND(ISNUMBER({distance}),{unchanged}),{self._exemption(mode, setting, distance, powers)},NA())"
        self._put("ratio", f"IF({holds},{evaluated},{claimed if mode.claim else 'NA()'})", mode.ratio)

    def _term(self, key: str, formula: str, value: float) -> None:
        """A term of a further sum. Where it cannot be calculated the ratio is open, which withholds a pass."""
        self.sheet.put(self._row, self._index[key], Live(f"IFERROR({formula},0)", value), digits="0.000")

    def _reported_sar(self, mode: ModeResult, holds: str) -> None:
        if not mode.sar:
            self._put("ratio", "NA()", None)
            return
        sar = self._input("sar", mode.sar.w_kg, id(mode.emission))
        limit = self.sheet.put(self._row, self._index["sar_limit"], mode.sar.limit_w_kg)
        ratio = self._put("ratio", f"IF(AND({holds},ISNUMBER({sar}),{sar}>0),{sar}/{limit},NA())", mode.ratio)
        counts = self.scenario.population == self.scenario.situation.population
        self._term("conclusive", f"IF(N({ratio})>1,{ratio},0)" if counts else "0", mode.conclusive_ratio)

    def _exposure(
        self, mode: ModeResult, span: Span, setting: Setting, cells: _Cells, *, lone: bool
    ) -> tuple[str, str]:
        """The formula of the ratio to the reference level, and the condition under which it decides.

        A `lone` reading of E or H can fail, but not pass.
        """
        emission, table, reading = mode.emission, setting.table, mode.emission.reading
        per_unit, quantity = table.mw_cm2_per_unit, reading.quantity if reading else "s"
        small, worst = small_antenna(emission), table.worst(span, quantity)
        at = f"MAX({cells.distance}+0,{setting.rules.mobile_from_cm.value:g})"
        near = f"{at}<{small.near_cm!r}" if small else "FALSE"
        limit = self._limit(mode, span, setting, cells.frequency, near)
        factor, plain, value = "1", "NA()", None
        if reading:
            value = reading.density_mw_cm2 / per_unit
            density = peak = self._reading(mode, value, per_unit)
            holds = [f"ISNUMBER({density})", f"{density}>0"]
        else:
            eirp, reflection = cells.eirp, reflection_factor(setting.situation.reflection).value
            if "reflection" in self._columns:
                eirp += "*" + self.sheet.put(self._row, self._index["reflection"], reflection)
            plain, at_cm = f"{eirp}/(4*PI()*{at}^2)" + f"/{per_unit!r}" * (per_unit != 1), setting.formula_distance_cm
            value = emission.eirp_mw and physics.power_density_mw_cm2(emission.eirp_mw * reflection, at_cm) / per_unit
            if small:
                factor = self._put("factor", formulas.near_field_factor(small, at), small.factor(at_cm))
                value = value and value * small.factor(at_cm)
            if beam := mode.beam:
                plain = f"{self._on_axis(mode, beam, eirp, cells.frequency, at)}/{per_unit!r}"
                value = value and value * beam.factor(at_cm)
            density = self._put("density", plain + f"*{factor}" * bool(small), value)
            peak = f"{density}*100/{self._address('duty')}"
            holds = ["FALSE"] * (setting.situation.method != "auto" or self.scenario.combination != "sum")
            holds += [f"NOT({near})"] * bool(small and mode.claim and not setting.portable)
        if "field" in self._columns:
            to_field = physics.e_from_density(per_unit)
            self._put("field", f"SQRT({density}+0)*{to_field!r}", value and value**0.5 * to_field)
            here = table.at(mode.frequency_mhz or 0)
            by_e = f"SQRT({formulas.limit(table, 'e', cells.frequency)})*{to_field!r}"
            self._put("field_limit", by_e, here and physics.e_from_density(here.equivalent_mw_cm2("e")))
        ratio = sure = f"{density}/{limit}"
        if small:
            sure = f"IF({at}>={setting.rules.formula_from_cm(span)!r},{ratio}/MAX({factor},1),0)"
        elif reading and setting.rules.extra_table(setting.population, "local"):
            sure = f"IF({cells.distance}>={setting.rules.mobile_from_cm.value!r},{ratio},0)"
        holds += _in_range(mode, span, setting, cells)
        holds += [f"IFERROR({sure}>1,FALSE)"] * (not table.covers(span))
        stimulation = stimulation_limit(span, setting)
        if lone:
            lowest = f"MIN({limit},{stimulation.equivalent_mw_cm2(quantity) / per_unit!r})" if stimulation else limit
            holds.append(f"IFERROR({density}/{lowest}>1,FALSE)")
        condition = f"AND({','.join(holds)})"
        if "far_field" in self._columns:
            term = f"{ratio}*{field_weight(worst, setting, is_reading=bool(reading)) if worst else 1!r}"
            screen = "0"
            if mode.claim and (allowed := screen_limit_mw_cm2(mode, span, setting)):
                screen = plain + f"*{factor}" * bool(screened_antenna(mode)) + f"/{allowed / per_unit!r}"
                if small and mode.sides.far_field == mode.ratio:  # An exemption in the place of the bound.
                    screen = f"MAX({screen},N({self._address('ratio')}))"
            term = f"IF({condition},{term},{screen})"
            if pulse := setting.rules.data.get("pulse_peak"):
                term += f"*MAX(1,{peak}/{density}/{pulse['value']})"
            self._term("far_field", term, mode.sides.far_field)
            counts = self.scenario.population == self.scenario.situation.population
            self._term("conclusive", f"IF({condition},{sure},0)" if counts else "0", mode.conclusive_ratio)
        for field in ("e", "h"):
            if stimulation and quantity in {"s", field}:
                term = f"IF({condition},SQRT({peak}/{stimulation.equivalent_mw_cm2(field) / per_unit!r}),0)"
                self._term(f"peak_{field}", term, getattr(mode.sides, f"peak_{field}"))
                if (key := f"sure_{field}") in self._columns:
                    self._term(key, f"IF({near},0,{self._address(f'peak_{field}')})", getattr(mode.sides, key))
        return ratio, condition

    def _reading(self, mode: ModeResult, density: float, per_unit: float) -> str:
        """One of a list is entered as the field that was read."""
        emission, reading = mode.emission, mode.emission.reading
        owner = (emission.path, emission.probe, emission.stated)
        if not reading or not _is_field(mode):
            return self._input("density", density, owner)
        field = self._input("reading", reading.value, owner)
        at_one = reading._replace(value=1).density_mw_cm2 / per_unit
        return self._put("density", f"IF(N({field})>0,{field}^2*{at_one!r},NA())", density)

    def _on_axis(self, mode: ModeResult, beam: Beam, eirp: str, frequency: str, distance: str) -> str:
        dish, path = mode.emission.dish, mode.emission.path
        diameter = self._input("diameter", beam.aperture.diameter_cm, path[:2])
        efficiency = self._address("efficiency")
        if dish and dish.efficiency:
            self._input("efficiency", dish.efficiency * 100, path[:2])
        gain = "+".join(self._address(key) for key in ("gain", "array") if key in self._columns)
        cells = DishCells(diameter, efficiency, f"10^(({gain})/10)", f"({eirp})", frequency)
        self._dishes.append((mode.emission.name, beam, cells))
        return on_axis(cells, mode, distance)

    def _limit(self, mode: ModeResult, span: Span, setting: Setting, frequency: str, near: str) -> str:
        table, reading = setting.table, mode.emission.reading
        per_unit, quantity = table.mw_cm2_per_unit, reading.quantity if reading else "s"
        formula = formulas.limit(table, quantity, frequency)
        if not (worst := table.worst(span, quantity)):
            return self._put("limit", formula, None)
        allowed = worst.equivalent_mw_cm2(quantity) / per_unit
        if worst.frequency_mhz != mode.frequency_mhz:
            formula = f"MIN({allowed!r},{formula})" if table.at(mode.frequency_mhz or 0) else repr(allowed)
        if small := small_antenna(mode.emission):
            strictest = strictest_mw_cm2(span, setting) / per_unit
            formula = f"IF({near},{strictest!r},{formula})"
            allowed = strictest if small.is_near(setting.formula_distance_cm) else allowed
        return self._put("limit", formula, allowed)

    def _exemption(self, mode: ModeResult, setting: Setting, distance: str, powers: _Powers) -> str:
        if not (claim := mode.claim) or not (span := mode.emission.span):
            return "NA()"
        terms = {
            "conducted": powers.conducted,
            "EIRP": powers.eirp,
            "ERP": f"{powers.eirp}/10^({physics.DIPOLE_GAIN_DBI}/10)",
        }
        highest = f"MAX({','.join(f'{terms[name]}+0' for name in claim.test.compares)})"
        compared = self._put(
            "compared", highest + f"*100/{self._address('duty')}" * (not claim.averaged), claim.compared_mw
        )
        exposure = Exposure(span, setting.distance_cm, setting.population, setting.situation.body)
        threshold = self._put("threshold", formulas.threshold(claim, exposure, distance), claim.threshold.mw)
        if claim.test.procedure != "sar_exclusion":
            return f"{compared}/{threshold}"
        sar_limit = setting.rules.data["sar"]["general"][exposure.body] if setting.together else None
        return formulas.exclusion_ratio(claim, exposure, compared, threshold, distance, sar_limit)

    def _power_chain(self, mode: ModeResult, member: Member) -> _Powers:
        emission = mode.emission
        if not emission.stated_mw:
            return _Powers("NA()", "NA()")
        owner = emission.path
        # What a host replaces is an input of its own.
        cable, antenna_owner = (
            (owner, *(each for each in member.overrides if each.startswith(key))) for key in ("loss", "gain")
        )
        stated = self._input(_STATED[emission.kind], physics.db_from_linear(emission.stated_mw), owner)
        tolerance = self._input("tolerance", emission.tolerance_db, owner)
        duty = self._input("duty", emission.duty * 100, owner)
        cells, unsigned, antenna = [stated, tolerance, duty], [tolerance], "0"
        gain_dbi, array_db = _gains(mode)
        if _uses_gain(mode):
            loss = self._input("loss", emission.loss_db, cable)
            added = [] if gain_dbi is None else [self._input("gain", gain_dbi, antenna_owner)]
            added += [self._input("array", array_db, antenna_owner)] if added and "array" in self._columns else []
            cells, unsigned, antenna = [*cells, loss, *added], [*unsigned, loss], f"({'+'.join(added)}-{loss})"
        usable = f"AND(COUNT({','.join(cells)})={len(cells)},MIN({','.join(unsigned)})>=0,{duty}<=100)"
        chain = f"{stated}+{tolerance}" + f"+{physics.DIPOLE_GAIN_DBI}" * (emission.kind == "erp")
        chain = f"IF({usable},{chain}+10*LOG10({duty}/100),NA())"
        conducted, radiated = (
            (chain, f"{chain}+{antenna}") if emission.kind == "power" else (f"{chain}-{antenna}", chain)
        )
        eirp_mw = emission.eirp_mw
        dbm = self._put("eirp_dbm", radiated if eirp_mw else "NA()", eirp_mw and physics.db_from_linear(eirp_mw))
        return _Powers(f"10^(({conducted})/10)", self._put("eirp", f"10^({dbm}/10)", eirp_mw))
