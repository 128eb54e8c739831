"""One scenario under one rule set: its verdict, its radios, its options and its modes, on one sheet."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rfexposure.evaluation.result import Option, RadioResult, ScenarioResult
from rfexposure.exhibit.writers.xlsx.book import Book, Live
from rfexposure.exhibit.writers.xlsx.mode_rows import OPEN, ModeRows, further_sums
from rfexposure.exhibit.writers.xlsx.peaks import write_pairs
from rfexposure.physics import ROUNDING_NOISE, exceeds

_LONGEST_STRING = 200  # Excel allows 255 characters in a formula's string.
# A verdict repeats up to 8 sums, and a term takes up to 23 characters. Excel allows a formula 8,192.
_MOST_TERMS = 30
_ONE = f"(1+{ROUNDING_NOISE:.0E})"


class _Term(NamedTuple):
    """What one group of radios, or one partial result, adds to each sum: the highest figure in these rows."""

    first_row: int
    last_row: int


def _needs_other_limits(scenario: ScenarioResult) -> bool:
    """A sum with exempt radios that fails its own limits would have to pass stricter ones, which the sheet lacks."""
    wanted = scenario.rules.sum_population(scenario.population)
    exempt = any(mode.claim for radio in scenario.radios for mode in radio.modes)
    return exempt and len(scenario.groups) > 1 and scenario.combination == "sum" and wanted != scenario.population


class Calculation:
    TOTAL_COLUMN, LIMIT_COLUMN, FIRST_RADIO_COLUMN = 2, 3, 4

    def __init__(self, book: Book, name: str, scenario: ScenarioResult) -> None:
        self.scenario = scenario
        self.sheet = sheet = book.sheet(name, [32, 24, *[13] * max(28, len(scenario.radios) + 2)])
        situation, rules = scenario.situation, scenario.rules
        sheet.line(f"{situation.name}: {rules.title}", "section")
        sheet.line(f"The {rules.populations[scenario.population]['name']} limits apply.", "prose")
        for row, label in enumerate(["Separation (cm)", "Highest total ratio", "Verdict"], 2):
            sheet.put(row, 0, label, "heading")
        sheet.put_input(2, 1, situation.distance_cm, situation.number)

        radios = scenario.radios
        self._rows = {id(radio): row for row, radio in enumerate(radios, 8)}
        self._headings = {"ratio": "Maximum ratio", "open": "Modes open"} | further_sums(scenario)
        self._columns = {key: column for column, key in enumerate(self._headings, 2)}
        self.options_row = len(radios) + 10
        sheet.row = self.options_row + len(scenario.options) + 2
        sheet.line("Modes", "caption")
        modes = ModeRows(sheet, scenario, "$B$3")
        self._by_peaks = {
            option.number: write_pairs(sheet, scenario, option, modes.ratio, lambda radio: self._cell(radio, "ratio"))
            for option in scenario.options
            if option.pairs
        }
        self._spare_row = sheet.row + 1  # Below the modes.
        self._figures: dict[int, dict[str, float]] = {}  # By row and column key, of radios and partial results.
        self._partials: dict[tuple[_Term, ...], _Term] = {}
        sheet.row = 6
        self._radios(modes)
        self._options()

        self._distances = f"'{sheet.page.name}'!{modes.range(radios[0], 'distance', radios[-1])}"
        total, verdict = self._outcome(scenario.groups, scenario.verdict, self._every_option_passes())
        known = max(option.badness[1] for option in scenario.options)
        shown = OPEN if any(radio.incomplete for radio in radios) and not exceeds(known) else known
        sheet.put(3, 1, Live(total, shown), digits="0.000")
        sheet.put(4, 1, verdict, "verdict")
        values: list[float | str] = [situation.distance_cm, shown, verdict.value]
        self.distance, self.total, self.verdict = (
            Live(sheet.address(row, 1, outside=True), value) for row, value in enumerate(values, 2)
        )

    def while_it_holds(self, text: str) -> Live:
        """A statement for the manual, withdrawn once the scenario no longer passes at the separation that it gives."""
        farthest_cm = max(radio.member.distance_cm for radio in self.scenario.radios)
        holds = f'AND({self.verdict.formula}="PASS",MAX({self._distances})<={farthest_cm!r})'
        pieces = (
            text[start : start + _LONGEST_STRING].replace('"', '""') for start in range(0, len(text), _LONGEST_STRING)
        )
        quoted = "&".join(f'"{piece}"' for piece in pieces)
        return Live(f'IF({holds},{quoted},"Withdrawn, since the inputs have changed.")', text)

    def _every_option_passes(self) -> str | None:
        """Where some pass by their peaks, the sum of the highest ratios does not decide."""
        count = len(self.scenario.options)
        if not self._by_peaks or count < self.scenario.option_count:
            return None
        first, last = (self.sheet.address(self.options_row + row, 1) for row in (1, count))
        return f'COUNTIF({first}:{last},"PASS")={count}'

    def _next_spare_row(self) -> int:
        self._spare_row += 1
        return self._spare_row - 1

    def _cell(self, radio: RadioResult, key: str) -> str:
        return self.sheet.address(self._rows[id(radio)], self._columns[key])

    def _radios(self, modes: ModeRows) -> None:
        sheet = self.sheet
        sheet.line("Radios", "caption")
        sheet.cells(["Radio", "Worst mode", *self._headings.values()], "heading")
        for radio in self.scenario.radios:
            row, ratios = sheet.row, modes.range(radio, "ratio")
            sheet.cells([self.scenario.situation.label(radio.member)])
            highest = max(radio.modes, key=lambda mode: -1 if mode.ratio is None else mode.ratio)
            name = f'IFERROR(INDEX({modes.range(radio, "mode")},MATCH(MAX({ratios}),{ratios},0)),"{OPEN}")'
            sheet.put(row, 1, Live(name, OPEN if highest.ratio is None else highest.label), "text")
            values = {"ratio": radio.known_ratio, "conclusive": radio.conclusive_ratio} | radio.sides._asdict()
            self._figures[row] = values | {"open": sum(mode.ratio is None for mode in radio.modes)}
            for key in self._columns:
                formula = f"ROWS({ratios})-COUNT({ratios})" if key == "open" else f"MAX({modes.range(radio, key)})"
                self._put_figure(row, key, formula)

    def _put_figure(self, row: int, key: str, formula: str) -> None:
        digits = "General" if key == "open" else "0.000"
        self.sheet.put(row, self._columns[key], Live(formula, self._figures[row][key]), digits=digits)

    def _options(self) -> None:
        sheet, scenario = self.sheet, self.scenario
        sheet.row += 1
        sheet.line("Options: the radios that transmit together", "caption")
        names = [scenario.situation.label(radio.member) for radio in scenario.radios]
        sheet.cells(["Option", "Verdict", "Total ratio", "Highest allowed", *names], "heading")
        for option in scenario.options:
            self._option(option)

    def _option(self, option: Option) -> None:
        sheet, row = self.sheet, self.sheet.row
        sheet.cells([f"Option {option.number}"])
        total, verdict = self._outcome(
            [[radio] for radio in option.radios], option.verdict, self._by_peaks.get(option.number)
        )
        sheet.put(row, 1, verdict, "verdict")
        shown = OPEN if option.total_ratio is None else option.total_ratio
        sheet.put(row, self.TOTAL_COLUMN, Live(total, shown), digits="0.000")
        sheet.put(row, self.LIMIT_COLUMN, 1)
        members = set(map(id, option.radios))
        for column, radio in enumerate(self.scenario.radios, self.FIRST_RADIO_COLUMN):
            share = Live(self._cell(radio, "ratio"), radio.known_ratio) if id(radio) in members else None
            sheet.put(row, column, share, digits="0.000")

    def _combined(self, terms: Sequence[_Term], key: str) -> Live:
        """The sum of one column over the terms; or of the ratios of radios that stand apart, the highest."""
        cells, values = [], []
        for term in terms:
            first, last = (self.sheet.address(row, self._columns[key]) for row in term)
            cells.append(first if first == last else f"MAX({first}:{last})")
            values.append(max(self._figures[row][key] for row in range(term.first_row, term.last_row + 1)))
        if key == "ratio" and self.scenario.combination == "apart":
            return Live(f"MAX({','.join(cells)})", max(values))
        return Live(f"({'+'.join(cells)})", math.fsum(values))

    def _partial(self, terms: tuple[_Term, ...]) -> _Term:
        """One row that stands for these terms, in every option that has them."""
        sheet = self.sheet
        if not self._partials:
            sheet.put(self._next_spare_row(), 0, "Partial results: the steps of sums with many radios", "caption")
            row = self._next_spare_row()
            for column, heading in enumerate(["Step", "Terms", *self._headings.values()]):
                sheet.put(row, column, heading, "heading")
        if terms not in self._partials:
            row = self._next_spare_row()
            self._partials[terms] = _Term(row, row)
            sheet.put(row, 0, f"Step {len(self._partials)}", "text")
            sheet.put(row, 1, len(terms))
            combined = {key: self._combined(terms, key) for key in self._columns}
            self._figures[row] = {key: float(each.value) for key, each in combined.items()}
            for key, each in combined.items():
                self._put_figure(row, key, each.formula)
        return self._partials[terms]

    def _outcome(self, groups: Sequence[Sequence[RadioResult]], verdict: str, excluded: str | None) -> tuple[str, Live]:
        """The formulas for the highest total of one radio from each group and its verdict, as in options.py."""
        terms = tuple(_Term(self._rows[id(group[0])], self._rows[id(group[-1])]) for group in groups)
        while len(terms) > _MOST_TERMS:
            starts = range(0, len(terms), _MOST_TERMS)
            terms = tuple(self._partial(terms[start : start + _MOST_TERMS]) for start in starts)
        sums = {key: self._combined(terms, key).formula for key in self._columns}
        combination, ratio = self.scenario.combination, sums["ratio"]
        conclusive = sums.get("conclusive", ratio)
        if "peak_e" in sums:
            sure = "sure" if "sure_e" in sums else "peak"
            conclusive = f"MAX({conclusive},{sums[f'{sure}_e']}^2,{sums[f'{sure}_h']}^2)"
            ratio = f"MAX({ratio},{sums['peak_e']}^2,{sums['peak_h']}^2)"
        passes = [
            f"{sums['open']}=0",
            f"{ratio}<1-{ROUNDING_NOISE:.0E}" if combination == "below" else f"{ratio}<={_ONE}",
        ]
        passes[1] = f"OR({passes[1]},{excluded})" if excluded else passes[1]
        passes += [f"{sums['far_field']}<={_ONE}"] if "far_field" in sums else []
        passes += ["FALSE"] if _needs_other_limits(self.scenario) or self.scenario.situation.unsettled else []
        formula = f'IF({conclusive}>{_ONE},"FAIL",IF(AND({",".join(passes)}),"PASS","UNDETERMINED"))'
        return f'IF(AND({sums["open"]}>0,{ratio}<={_ONE}),"{OPEN}",{ratio})', Live(formula, verdict.upper())
