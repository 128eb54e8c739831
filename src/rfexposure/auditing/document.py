"""Audit one document."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rfexposure import files, physics
from rfexposure.auditing.conclusions import conclusion_of, wrong_distances, wrong_maxima, wrong_verdict
from rfexposure.auditing.evidence import Evidence
from rfexposure.auditing.findings import SEVERITIES, Audit, DocumentAudit, Finding, Original, ShownTable, Unchecked
from rfexposure.auditing.misreading import weighed
from rfexposure.auditing.remarks import miscopied_limits, remarks_on
from rfexposure.auditing.steps import Found, finding_of, steps_of, wrong_figures
from rfexposure.auditing.studies import right_checks, rows_of, wrong_checks
from rfexposure.auditing.sums import check_sum
from rfexposure.documents.formats.plain import Progress
from rfexposure.documents.layout import Spot
from rfexposure.documents.roles.document import read_document
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import RESULTS, SOURCES, Record, Table
from rfexposure.errors import quoted
from rfexposure.rules.rule_set import rule_set
from rfexposure.rules.tables import population_named

_ABOUT_EXPOSURE = re.compile(
    r"(?i)exclusion|exempt|exposure|\bMPE\b|\bSAR\b|power density|447498|1\.1310|W ?/ ?c?m|RSS.102|EN \d"
)
_MOST_UNCHECKED = 200


def audit(
    *paths: str | os.PathLike[str],
    rules: Sequence[str] = (),
    population: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str] = (),
) -> Audit:
    """Recompute finished exhibits. `rules` and `population` replace those that they cite.

    Raises `InputError` for a file that cannot be read.
    """
    found = []
    for path in map(Path, paths):
        data = files.read_bytes(path, files.DOCUMENT_LIMIT_MB)
        found.append(audit_bytes(data, str(path), rules, population, encoding, columns))
        found[-1].original = found[-1].original and found[-1].original.left_in(path)
    return Audit(tuple(found))


def audit_bytes(
    data: bytes,
    name: str,
    rules: Sequence[str] = (),
    population: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    progress: Progress | None = None,
) -> DocumentAudit:
    chosen = [rule_set(each).id for each in ([rules] if isinstance(rules, str) else rules)]
    given = None if population is None else population_named(population)
    reading = read_document(
        data, name, encoding, columns, only=False, rules=chosen, population=given, progress=progress
    )
    return _Auditor(reading, rules_given=bool(chosen), population_given=bool(given)).run()


def _is_checked(record: Record) -> bool:
    """Whether its result was recomputed; or, where it prints none, its power was held against a threshold."""
    steps = steps_of(record)
    if record.of(*RESULTS):
        is_worked = any(each.worked for each in record.of(*RESULTS))
        return is_worked or any(step.is_result and step.code != "threshold" for step in steps)
    return bool(record.of(*SOURCES)) and any(step.is_result for step in steps)


class _Auditor:
    def __init__(self, reading: Reading, *, rules_given: bool, population_given: bool) -> None:
        self.reading, self.rules_given, self.population_given = reading, rules_given, population_given
        self.result = DocumentAudit(reading.plain.name)
        self.conclusion = conclusion_of(reading.sentences) if reading.records or reading.checks else ""
        self.found: dict[object, Found] = {}
        self.shown: dict[Table, dict[int, tuple[int, int]]] = {}

    def run(self) -> DocumentAudit:
        reading, result = self.reading, self.result
        # A long report of other tests is full of arithmetic that is not about exposure.
        prose = [each for each in reading.records if not each.table]
        prose = prose if _ABOUT_EXPOSURE.search(reading.numbered.text) or any(map(_is_checked, prose)) else []
        tabled = any(_is_checked(record) for table in reading.tables for record in table.records)
        for records in (*(table.records for table in reading.tables), *([each] for each in prose)):
            self._take(wrong_figures(records, beside_tables=tabled and not (records and records[0].table)))
        prose = [each for each in prose if not tabled or each in reading.modes]
        wrong = {record for record, _, finding in self.found.values() if finding.severity == "error"}
        for records in (*(table.records for table in reading.tables), prose):
            self._take_rows(records, wrong)
        if prose or tabled:
            self._take(self._wrong_equations())
        self._take(wrong_checks(reading, self.conclusion))
        result.rows_checked += rows_of(reading)
        result.verdict_changes |= any(each.changes and each.step.sure for each in reading.checks)
        for total in reading.totals:
            if total.value and total.step:
                checked = check_sum(total, total.value, reading, wrong, self.conclusion)
                result.sums.append(checked.sum)
                result.verdict_changes |= checked.verdict_changes
                self._take(checked.found)
        self._take([*wrong_distances(reading), *wrong_maxima(reading)])
        rules = [each.rules.id for each in reading.bases if reading.cited.rules or each.rules.market_id == "us"]
        for table in reading.rule_tables:
            self._take(miscopied_limits(table, rules))
        evidence, found = Evidence(reading), [*self.found.values()]
        findings = evidence.attached(found, map(self._placed, found))
        result.checked = [*evidence.checked(found, prose), *right_checks(reading)]
        result.original = Original(reading.original) if reading.original else None
        result.findings = sorted(findings, key=lambda each: SEVERITIES.index(each.severity))
        result.unread = list(dict.fromkeys(self._unchecked(prose)))[:_MOST_UNCHECKED]
        self._name_the_basis()
        result.assumptions = list(dict.fromkeys([*result.assumptions, *(note.message for note in reading.plain.notes)]))
        return result

    def _take(self, found: Iterable[Found]) -> None:
        """A figure that several records share is reported once."""
        for record, value, finding in (weighed(each, self.reading) for each in found):
            self.result.verdict_changes |= finding.code == "verdict" and finding.severity == "error"
            key = (value or record, finding.code in {"too-close", "verdict"}, finding.column)
            self.found.setdefault(key, (record, value, finding))

    def _wrong_equations(self) -> Iterator[Found]:
        """Those that belong to no record and are no sum."""
        for value, _, _ in self.reading.statements:
            if value.worked and value.worked.sure and value.role != "sum":
                self.result.equations_checked += 1
                if not value.worked.fits and not any(value in each.values for each in self.reading.records):
                    yield None, value, finding_of(value.worked)

    def _take_rows(self, records: Sequence[Record], wrong: set[Record | None]) -> None:
        result, checked = self.result, [record for record in records if _is_checked(record)]
        if checked and checked[0].table:
            self._show(checked[0].table)
        result.rows_checked += sum(
            not record.repeats or not _is_checked(record.repeats) or bool(record.table) for record in checked
        )
        self._take(remarks_on(checked, self.reading, population_given=self.population_given))
        doubted = {record for record, _, finding in self.found.values() if finding.expected is not None}
        for record in checked:
            if record in wrong and record.working and (ratio := record.working.ratio):
                result.verdict_changes |= physics.exceeds(ratio.value) != (ratio.low > 1)
            elif record not in doubted:
                sure = all(each.sure and not each.has("guessed") for each in record.held(*SOURCES))
                self._take(wrong_verdict(record, self.conclusion, sure=sure))
            for value in record.taken:
                if value.source == "assumed":
                    every = "every row fits" if not doubted.intersection(checked) else "the results fit"
                    result.assumptions.append(f"No {value.role} is stated, and {every} {value.text}.")
                elif record.table and value.role in {"gain", "distance", "duty", "loss"}:
                    result.assumptions.append(f"The {value.role} of {value.text} is taken from outside its table.")

    def _unchecked(self, prose: Sequence[Record]) -> Iterator[Unchecked]:
        def unchecked(spot: Spot, what: str) -> Unchecked:
            return Unchecked(what, spot.place, spot.page, spot.box)

        reading, modes = self.reading, set(self.reading.modes)
        for record in (each for each in reading.records if each.table or each in prose):
            done = {step.value for step in steps_of(record)}
            left = [
                each for each in record.of(*RESULTS) if each not in done and not each.worked and not each.has("echo")
            ]
            of_a_mode = record.of(*SOURCES) or (record.table and record.table.of(*SOURCES))
            left = [each for each in left if of_a_mode and (each.role != "ratio" or not done)]
            doubts = [each for each in record.doubts if each.role in RESULTS and record in modes]
            if record.table and record in modes and not _is_checked(record):
                self.result.rows_skipped += bool(left or doubts or not self.result.rows_checked)
            for each in left[:1]:
                yield unchecked(
                    each.spot, f"{quoted(each.figure.printed)} of {record.name or 'the text'} lacks an input."
                )
            yield from (unchecked(each.spot, each.message) for each in doubts[:1])
        settled = {"length", "db", "percent"} if all(map(_is_checked, reading.modes)) else set()
        yield from (unchecked(each.spot, each.what) for each in reading.unread if each.kind not in settled)

    def _show(self, table: Table) -> dict[int, tuple[int, int]]:
        if table not in self.shown:
            grid, tables = table.grid, self.result.tables
            self.shown[table] = {
                id(entry.spot().row) + entry.column: (len(tables), n) for n, entry in enumerate(grid.entries)
            }
            rows = [list(entry.cells[: len(grid.headings)]) for entry in grid.entries]
            tables.append(ShownTable(table.grid.name, grid.page, grid.headings, rows))
        return self.shown[table]

    def _placed(self, found: Found) -> Finding:
        record, value, finding = found
        finding = finding._replace(row=finding.row or (record and record.name) or None)
        if not (record and record.table and record.entry) or (value and value.source != "table"):
            return finding._replace(table=finding.table or "Running text")
        headings = record.table.grid.headings
        position = headings.index(finding.column) if finding.column in headings else 0
        if value and (value in record.values or not record.working):
            position = value.position
        cell = (*self._show(record.table)[id(record.entry.spot().row) + record.entry.column], position)
        return finding._replace(
            table=record.table.grid.name, column=finding.column or (value.label if value else None), cell=cell
        )

    def _name_the_basis(self) -> None:
        reading, result = self.reading, self.result
        bases = [record.working.basis for record in reading.records if record.working and record.working.basis]
        bases = bases or reading.bases[: bool(reading.checks)]
        first = reading.bases[0] if reading.cited.rules or self.rules_given or not bases else bases[0]
        result.rules, result.population = first.rules.id, (bases or [first])[0].population
        if bases:
            cited = "as the document cites" if reading.cited.rules else "though none is cited"
            source = "as given" if self.rules_given else cited
            words = "; ".join(dict.fromkeys(basis.words for basis in bases))
            result.assumptions.insert(0, f"Limits are checked against {words}, {source}.")
