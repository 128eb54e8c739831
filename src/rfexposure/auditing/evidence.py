"""What lets a reviewer see a finding in the original: its place, its surroundings, and the results that are right."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from rfexposure.auditing.effects import with_effect
from rfexposure.auditing.findings import Checked, Excerpt, Finding
from rfexposure.auditing.steps import Found, steps_of
from rfexposure.auditing.working import by_its_formula
from rfexposure.documents.formats.plain import Box, Row, Sought
from rfexposure.documents.layout import Grid, Spot
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Value
from rfexposure.documents.roles.relations.working import Step

_MOST_HEADING_ROWS = 6
_LONGEST_QUOTE = 400


class Evidence:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading

    def attached(self, found: Sequence[Found], findings: Iterable[Finding]) -> list[Finding]:
        """`findings` are those of `found`, each with its table and cell."""
        done: list[Finding] = []
        sought: dict[int, Sought] = {}
        for (record, value, _), finding in zip(found, findings, strict=True):
            value = value or self._sum_of(finding)
            spot = value.spot if value else _spot_in(record, finding)
            finding = finding if finding.effect else with_effect(record, finding)
            if finding.code == "arithmetic" and record and record.working and value:
                finding = by_its_formula(finding, record.working.step_of(value))
            if spot:
                place = value.sought if value else spot.sought(finding.printed or "")
                finding = finding._replace(page=spot.page, excerpt=self._excerpt(spot, record, finding))
                if place:
                    sought[len(done)] = place
            done.append(finding)
        if not sought:
            return done
        from rfexposure.documents.formats.pdf_places import placed  # Other formats do without PDFium.

        for index, (box, turns) in zip(sought, placed(self.reading.original, [*sought.values()]), strict=True):
            excerpt = done[index].excerpt
            done[index] = done[index]._replace(box=box, excerpt=excerpt and excerpt._replace(turns=turns))
        return done

    def _sum_of(self, finding: Finding) -> Value | None:
        """A finding about a term that has no place of its own stands at its sum."""
        totals = self.reading.totals if finding.code == "maximum" else ()
        named = (each.value for each in totals if each.value and each.name == finding.row)
        return next((each for each in named if each.figure.printed == finding.printed), None)

    @cached_property
    def _indices(self) -> dict[int, int]:
        return {id(row.cells): index for index, row in enumerate(self.reading.plain.rows) if row.boxes}

    def _excerpt(self, spot: Spot, record: Record | None, finding: Finding) -> Excerpt:
        row, entry = spot.row, record.entry if record and finding.cell else None
        quote = " ".join((" " if finding.table == "Running text" else " | ").join(row.texts).split())
        quote = quote if len(quote) <= _LONGEST_QUOTE else _around(quote, finding.printed or "")
        if not row.boxes:
            return Excerpt(quote)
        if entry and entry.across:
            return Excerpt(quote, _boxes(each for each in entry.across if each.page == row.page), whole=True)
        if entry and record and record.table:
            headings = self._headings(record.table.grid)
            page = headings[0].page if headings else None
            return Excerpt(quote, _boxes([row]), _boxes(each for each in headings if each.page == page), page)
        # A sentence or an equation can begin on the line above, and end on the one below.
        index = self._indices.get(id(row.cells))
        near = self.reading.plain.rows[max(index - 2, 0) : index + 2] if index is not None else [row]
        near = [each for each in near if each is row or (each.page, each.table) == (row.page, row.table)]
        return Excerpt(quote, _boxes(each for each in near if not (each.furniture or each.picture)), whole=True)

    def _headings(self, grid: Grid) -> list[Row]:
        """The rows above a table's first entry that hold its headings."""
        first = grid.entries[0].row
        index, words = self._indices.get(id(first.cells), 0), set(" ".join(grid.headings).split())
        above = self.reading.plain.rows[max(index - _MOST_HEADING_ROWS, 0) : index]
        rows: list[Row] = []
        for row in reversed(above):
            if row.table and row.boxes and not words.isdisjoint(" ".join(row.cells).split()):
                rows.append(row)
            elif rows:
                break
        return rows

    def checked(self, found: Collection[Found], prose: Iterable[Record]) -> list[Checked]:
        """The figures that were recomputed and agree. One that rests on a figure in doubt is left out."""
        if not self.reading.original:
            return []
        steps = list(self._steps(prose))
        doubted = {value for _, value, _ in found if value} | {step.value for step in steps if not step.fits}
        if also := {sought for _, _, finding in found for sought in finding.also}:
            doubted |= {each for step in steps for each in (step.value, *step.expected.used) if each.sought in also}
        right: dict[Sought, Checked] = {}
        for step in steps:
            if not doubted.isdisjoint(step.expected.used):
                doubted.add(step.value)
        for step in steps:
            value = step.value
            if value not in doubted and value.source in {"table", "text"} and (sought := value.sought):
                right.setdefault(sought, Checked(step.noun, sought))
        wrong = {value.sought for value in doubted}  # A merged cell is one figure for several rows.
        return [each for sought, each in right.items() if sought not in wrong]

    def _steps(self, prose: Iterable[Record]) -> Iterator[Step]:
        reading, prose = self.reading, list(prose)
        for record in (*(each for table in reading.tables for each in table.records), *prose):
            yield from steps_of(record)
        yield from (total.step for total in reading.totals if total.value and total.step and not total.guessed)
        for value, _, _ in reading.statements if prose or reading.modes else ():
            if value.worked and value.worked.sure and value.role != "sum":
                yield value.worked


def _boxes(rows: Iterable[Row]) -> tuple[Box, ...]:
    return tuple(dict.fromkeys(box for row in rows for box in row.boxes if box))


def _around(text: str, printed: str) -> str:
    start = max(text.find(printed) - _LONGEST_QUOTE // 2, 0)
    return "…" * bool(start) + text[start : start + _LONGEST_QUOTE] + "…" * (start + _LONGEST_QUOTE < len(text))


def _spot_in(record: Record | None, finding: Finding) -> Spot | None:
    if record and record.entry and finding.cell:
        return record.entry.spot(finding.cell[2])
    return record.spot if record else None
