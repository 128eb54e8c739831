"""Sums of ratios: their terms, and the records that those repeat."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from rfexposure.documents.figures import figures_of
from rfexposure.documents.figures.expressions import Expression, interval
from rfexposure.documents.notation import tokens_of
from rfexposure.documents.roles.reading import Reading, Term, Total
from rfexposure.documents.roles.records import SOURCES, Column, Record, Table, Value
from rfexposure.documents.roles.relations.estimate import ONE, Estimate, Routes, as_result, given, product, total
from rfexposure.documents.roles.relations.working import RATIO_SLACK, Step, compared, ratio_of
from rfexposure.documents.roles.subjects import Subject, affinity, radio_name, stem_of, words_of
from rfexposure.errors import InputError

_MOST_TERMS = 10  # Subsets of more rows than this would explain any sum.
_MOST_ROWS = 2000
_NO_TERMS = {"limit", "distance", "needed_distance", "frequency", "verdict", "channel", "option", "sum", "margin"}
_SUMMED = re.compile(r"(?i)sum|total|simultaneous|co-?locat|[Σ∑]")


def lists_terms(table: Table) -> bool:
    """Whether it only gathers the results of others."""
    powers = (value for record in table.records for value in record.of(*SOURCES) if not value.has("guessed"))
    return bool(table.of("sum") or _total_rows(table)) and not any(value.unit for value in powers)


def _total_rows(table: Table) -> list[Record]:
    return [record for record in table.totals if record.entry and _SUMMED.search(record.entry.row.texts[0])]


def find_totals(reading: Reading) -> None:
    rows = [record for record in reading.records if record.working and record.working.ratio and record.of(*SOURCES)]
    rows += (record for record in reading.others if ratio_of(record).value)
    linker = _Linker(reading, rows[:_MOST_ROWS])
    for table in reading.tables:
        if lists_terms(table):
            for name, printed, terms, row in _of_a_list(table):
                if len(terms) > 1 and (not printed or printed.figure.half < 0.5 or printed.unit):
                    reading.totals.append(linker.total(name, printed, terms, row, table))
        elif table.of("sum") or table.totals:
            reading.totals += _of_own_rows(table, linker)
    for value, _, order in reading.statements:
        if value.role == "sum" and value.terms:
            added = sum(interval(each)[1] for each in value.terms)
            whole = 100 if value.unit == "%" and abs(added / (value.figure.number or 1) - 1) < 0.7 else 1
            terms = [Term(_widened(each).scaled(1 / whole)) for each in value.terms]
            reading.totals.append(Total("Sum", value, linker.linked(terms, order), value.worked))
        elif value.role == "sum" and len(linker.rows) > 1:
            known = [*(given(each.value) for each in reading.totals if each.value), *map(ratio_of, linker.rows)]
            if value.figure.half < 0.5 and not any(map(as_result(value).meets, known)):
                pool = [row for row in linker.rows if not row.repeats]
                reading.totals.append(_by_subsets(value, pool, None, sure=len({_kind(row) for row in pool}) == 2))


def _widened(tree: Expression) -> Estimate:
    low, value, high = interval(tree)
    return Estimate(low, high, value)


def _cell(record: Record, column: Column) -> Value | None:
    """Whatever its heading was taken for."""
    if not record.entry or not tokens_of(cell := record.entry.cells[column.position]):
        return None
    own = next((value for value in record.values if value.position == column.position), None)
    try:
        figure = own.figure if own else figures_of(cell, "unknown")[0]
    except (InputError, IndexError):
        return None
    unit = figure.unit or column.meaning.unit
    unit = "" if column.meaning.role in SOURCES else unit
    spot = record.entry.spot(column.position)
    return Value(figure, column.meaning.role, unit, frozenset(), column.heading, spot, position=column.position)


def _terms(values: Sequence[Value], limits: Sequence[Value], names: Sequence[str]) -> list[Term]:
    if len(limits) != len(values):
        return [Term(given(value), name, value) for value, name in zip(values, names, strict=True)]
    bounds = (given(each) if each.figure.half < 0.5 else Estimate.exact(each.linear) for each in limits)
    return [Term(given(value).over(bound), name) for value, bound, name in zip(values, bounds, names, strict=True)]


def _shares(cells: Sequence[Value]) -> tuple[list[Value], list[Value]]:
    """The ratios among some cells; or else the results, with their limits."""
    bare = [each for each in cells if each.kind in {"", "percent"} and each.figure.printed != "1"]
    named = [each for each in bare if each.role == "ratio"]
    if ratios := named if len(named) > 1 else [each for each in bare if each.role not in _NO_TERMS]:
        return ratios, []
    results = [each for each in cells if each.kind in {"density", "sar"} and each.role != "limit"]
    return results, [each for each in cells if each.role == "limit" and each.kind == "density"]


def _of_a_list(table: Table) -> Iterator[tuple[str, Value | None, list[Term], Record]]:
    """The radios stand across it, or down it."""
    sums, first = table.of("sum"), table.columns[0]
    keyed = first.meaning.role in _NO_TERMS or (not first.meaning.role and not first.heading)
    columns = table.columns[keyed:]
    down: dict[str, list[Record]] = {}
    for record in table.records if sums else ():
        cells = [value for column in columns if (value := _cell(record, column))]
        values, limits = _shares(cells)
        name = record.subject.name
        if keyed and record.entry:
            name = " ".join(dict.fromkeys(f"{first.heading} {record.entry.cells[0]}".split()))
        if len(values) > 1 and not _is_axis(cells):
            yield name or "Sum", _cell(record, sums[0]), _terms(values, limits, [each.label for each in values]), record
        elif values and record.entry:
            down.setdefault(record.entry.cells[sums[0].position] or next(reversed(down), ""), []).append(record)
    if "" in down and len(down) > 1:  # A merged cell, centred.
        blank = down.pop("")
        down[next(iter(down))][:0] = blank
    for rows in down.values():
        holder = next((row for row in rows if _cell(row, sums[0])), rows[0])
        yield "Sum", _cell(holder, sums[0]), _down(rows, columns), holder
    for row in _total_rows(table)[:1]:
        filled = [value for column in table.columns[1:] if (value := _cell(row, column)) and value.role != "limit"]
        for value in [each for each in filled if each.kind in {"", "percent"}]:
            own = [table.columns[value.position]]
            terms = _down(table.records, own) or _down(table.records, columns)
            yield value.label, value, terms, row


def _down(rows: Sequence[Record], columns: Sequence[Column]) -> list[Term]:
    terms = []
    for row in rows:
        values, limits = _shares([value for column in columns if (value := _cell(row, column))])
        terms += _terms(values[-1:], limits[-1:], [row.radio or row.subject.name][: len(values)])
    return terms


def _is_axis(cells: Sequence[Value]) -> bool:
    """That of a chart under the table: figures that rise from 0 in equal steps."""
    ticks = [each.figure.number for each in cells]
    return ticks[0] == 0 and len({round(late - early, 9) for early, late in itertools.pairwise(ticks)}) == 1


class _Linker:
    def __init__(self, reading: Reading, rows: Sequence[Record]) -> None:
        self.rows = rows
        self.tables = [table for table in reading.tables if any(record.of(*SOURCES) for record in table.records[:9])]
        self.modes = [*reading.modes[:_MOST_ROWS], *reading.others]
        self.worst = {row.table: ratio_of(row) for row in sorted(rows, key=lambda row: ratio_of(row).value)}

    def total(self, name: str, value: Value | None, terms: list[Term], row: Record, table: Table) -> Total:
        terms = self.linked(terms, table.order)
        if not value:
            return Total(name, None, terms, None, row)
        percent = any("%" in heading for heading in table.grid.headings)
        routes = product([total(term.printed for term in terms)], [ONE, *map(Estimate.exact, (100, 0.01) * percent)])
        return Total(name, value, terms, _step(value, routes, [term.printed for term in terms]), row)

    def linked(self, terms: Sequence[Term], order: float) -> list[Term]:
        found: list[Term] = []
        for term in terms:
            table = self._table_for(term, order)
            taken = [each.record for each in found if each.record]
            rows = [row for row in self.rows if (not table or row.table is table) and row not in taken]
            record = self._record_for(term, rows, {_kind(each) for each in taken}, order)
            found.append(term._replace(record=record and (record.repeats or record), table=table))
        tables = Counter(term.table for term in found)
        return [term if tables[term.table] == 1 else term._replace(table=None) for term in found]

    def _record_for(self, term: Term, rows: Sequence[Record], taken: set[object], order: float) -> Record | None:
        """Of the rows with its ratio, the most alike; or else the nearest of the radio that it names."""
        low, high, value, _ = term.printed
        wide, subject = Estimate(2 * low - value, 2 * high - value, value), Subject(term.name)
        named = [row for row in self.modes if term.name and row.radio == " ".join(term.name.split())]

        def likeness(row: Record) -> tuple[float, ...]:
            is_exact, apart = ratio_of(row).meets(Estimate.exact(value), 0.001), -abs(row.order - order) // 1
            suits = affinity(subject, row.subject) or 0
            return row in named, suits, is_exact, _kind(row) not in taken, not row.repeats, apart

        fits = [row for row in rows if ratio_of(row).meets(wide, RATIO_SLACK)]
        best = max((row for row in fits if affinity(subject, row.subject) is not None), key=likeness, default=None)
        return best or min(named, key=lambda row: abs(row.order - order), default=None)

    def _table_for(self, term: Term, order: float) -> Table | None:
        """The one table whose title shares the most telling words with its name.

        Of reprints, the nearest that gives its ratio, or else the nearest.
        """
        tables, name = sorted(self.tables, key=lambda table: abs(table.order - order)), term.name
        own = [table for table in tables if table in self.worst]
        tables = [*(table for table in own if term.printed.meets(self.worst[table], RATIO_SLACK)), *tables]
        titles = {words: table for table in reversed(tables) if (words := words_of(radio_name(table.grid.title)))}
        if not (wanted := words_of(name)) or wanted in titles:
            return titles.get(wanted)
        counts = Counter(word for title in titles for word in title)
        telling = {title: {word for word in title if counts[word] == 1} for title in titles}
        scores = {title: len(words & wanted) / max(len(words), 1) for title, words in telling.items()}
        best = [title for title, score in scores.items() if score >= max(0.4, *scores.values())]
        return titles[best[0]] if len(best) == 1 and len(titles) > 1 else None


def _kind(record: Record) -> object:
    return record.radio or record.subject.technologies or stem_of(record.subject.name)


def _step(value: Value, routes: Routes, terms: Routes) -> Step:
    mistakes = [("a radio is left out", [total(each) for each in itertools.combinations(terms, len(terms) - 1)])]
    return compared(value, routes, "sum", "sum of ratios", mistakes.copy, RATIO_SLACK)


def _of_own_rows(table: Table, linker: _Linker) -> Iterator[Total]:
    """In a column or a last row of a table of modes. One that is repeated down its column counts once."""
    rows = [row for row in linker.rows if row.table is table]
    places = {value.figure.printed: (value, row) for row in reversed(table.records) for value in row.of("sum")}
    for row in _total_rows(table):
        shares = [value for value in row.values if value.kind in {"", "percent"} and value.role != "limit"]
        places |= {value.figure.printed: (value, row) for value in shares[-1:]}
    for value, row in places.values() if rows else ():
        across = [given(each) for each in row.of("ratio") if each is not value]
        if len(across) > 1 and (step := _step(value, [total(across)], across)).fits:
            yield Total("Sum", value, linker.linked([Term(each) for each in across], table.order), step, row)
        elif not any(as_result(value).meets(ratio_of(each)) for each in rows) or len(places) == 1 < len(rows):
            found = _by_subsets(value, rows, row, sure=len(places) == 1)
            wider = _by_subsets(value, linker.rows, row, sure=False)
            yield wider if found.step and not found.step.fits and wider.step and wider.step.fits else found


def _by_subsets(value: Value, rows: Sequence[Record], row: Record | None, *, sure: bool) -> Total:
    """Which rows a sum takes is seldom said. The likeliest is the worst of each technology."""
    ordered = sorted(rows, key=lambda each: -ratio_of(each).value)
    worst = list({_kind(each): each for each in reversed(ordered)}.values())
    banded = {(_kind(r), r.subject.about and r.subject.about.low_mhz // 1500): r for r in reversed(ordered)}
    pool = list(dict.fromkeys([*worst, *banded.values(), *ordered]))[:_MOST_TERMS]
    subsets = (each for size in range(2, len(pool) + 1) for each in itertools.combinations(pool, size))
    sets = [worst if len(worst) > 1 else pool, *subsets]
    scale = 100 if "%" in value.label and not value.unit else 1
    sums = {total(ratio_of(each) for each in chosen).scaled(scale): chosen for chosen in reversed(sets)}
    routes = sorted(sums, key=lambda each: sets.index(sums[each])) if len(sets) < 50 else [*sums][::-1]
    step = _step(value, routes, [ratio_of(each) for each in sets[0]])
    chosen = sums.get(step.expected, sets[0])
    terms = [Term(ratio_of(each), each.subject.name, None, each.repeats or each) for each in chosen]
    step = step._replace(sure=sure and len(rows) <= 3 * _MOST_TERMS)
    return Total("Sum", value, terms, step, row, guessed=not step.fits)
