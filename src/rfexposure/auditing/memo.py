"""An audit in words, and as a review memo for the exhibit's writers."""

import datetime
from collections.abc import Iterator, Sequence
from pathlib import Path

from rfexposure import display
from rfexposure.auditing.findings import Audit, DocumentAudit, Finding, Outcome
from rfexposure.evaluation.result import Verdict
from rfexposure.exhibit.document import (
    Banner,
    Block,
    Column,
    Document,
    Facts,
    Paragraph,
    Picture,
    Section,
    Signatures,
    Signer,
    Table,
)
from rfexposure.exhibit.numbering import Numbering
from rfexposure.version import __version__

LABELS: dict[Outcome, tuple[str, Verdict]] = {
    "clean": ("NO ERROR FOUND", "pass"),
    "errors": ("ERRORS FOUND", "fail"),
    "unchecked": ("NOTHING CHECKED", "undetermined"),
    "unreadable": ("NOT READ", "undetermined"),
}
_MOST_IN_FULL = 100  # Findings of one document that get their excerpt and working.
_MOST_IN_ALL = 300
_MOST_COLUMNS = 12  # Of a redrawn row.
_SCOPE = (
    "Each printed result is recomputed from the document's own inputs. A printed number stands for the interval of its "
    "last digit, so rounding is never an error. The review does not show that the inputs are true, that every mode and "
    "radio is listed, or that a measurement is right."
)


def label_of(document: DocumentAudit) -> tuple[str, Verdict]:
    partly = document.outcome == "clean" and not document.complete
    return ("PARTLY CHECKED", "undetermined") if partly else LABELS[document.outcome]


def summary(document: DocumentAudit) -> str:
    if document.error:
        return document.error
    counts = {"row": document.rows_checked, "sum": len(document.sums), "equation": document.equations_checked}
    checked = [display.counted(count, noun) for noun, count in counts.items() if count]
    skipped = f" {display.counted(document.rows_skipped, 'row')} could not be checked." * bool(document.rows_skipped)
    if document.outcome == "unchecked":
        return f"No calculation was found that could be recomputed, so this says nothing about the document.{skipped}"
    text = f"{'Checked' if document.complete else 'Partly checked, in'} {display.listed(checked or ['no result'])}: "
    text += f"{display.counted(document.count('error'), 'error')}, "
    text += f"{display.counted(document.count('warning'), 'warning')}.{skipped}"
    if document.count("error"):
        low = sum(finding.understates for finding in document.findings if finding.severity == "error")
        text += f" Exposure is understated in {low}." * bool(low)
        text += " The verdict changes." if document.verdict_changes else " The verdict stands."
    return text


def where(finding: Finding) -> str:
    return ", ".join(filter(None, [f"page {finding.page}" * bool(finding.page), finding.table]))


def memo(audit: Audit) -> Document:
    numbering = Numbering()
    sections = []
    if len(audit.documents) > 1:
        columns = (
            Column("Document", align="left"),
            Column("Outcome", align="left"),
            Column("Rows checked"),
            Column("Errors"),
        )
        rows = tuple(
            (each.path, label_of(each)[0].capitalize(), str(each.rows_checked), str(each.count("error")))
            for each in audit.documents
        )
        sections.append(numbering.section(1, "Summary", [Table(numbering.table("Documents"), columns, rows)]))
    in_full = min(_MOST_IN_FULL, max(_MOST_IN_ALL // (sum(bool(each.findings) for each in audit.documents) or 1), 1))
    sections += (section for each in audit.documents for section in _sections(each, numbering, in_full))
    sections.append(
        numbering.section(1, "Scope", [Paragraph(_SCOPE, keep_with_next=True), Signatures((Signer("Reviewed by"),))])
    )
    title, today = "RF exposure review", datetime.date.today()
    subject = Path(audit.documents[0].path).name if len(audit.documents) == 1 else f"{len(audit.documents)} documents"
    return Document(title, subject, title, today.isoformat(), f"rfexposure {__version__}", "", today, tuple(sections))


def _sections(document: DocumentAudit, numbering: Numbering, in_full: int) -> Iterator[Section]:
    (label, verdict), first = label_of(document), document.findings[:in_full]
    banner, rest = Banner(verdict, label, summary(document)), tuple(_rest(document, numbering, in_full))
    yield numbering.section(1, Path(document.path).name, [banner, *(() if first else rest)])
    for number, (finding, picture) in enumerate(zip(first, _pictures(document, first), strict=True), 1):
        yield Section(2, "", heading(finding, number), tuple(_in_full(document, finding, picture)))
    if first and rest:
        yield Section(2, "", "The rest of the review", rest)


def _rest(document: DocumentAudit, numbering: Numbering, in_full: int) -> Iterator[Block]:
    groups: dict[str, list[tuple[str, ...]]] = {}
    for number, each in enumerate(document.findings[in_full:], in_full + 1):
        row = str(number), each.row or "", each.severity.title(), "Yes" if each.understates else "No", each.message
        groups.setdefault(where(each), []).append(row)
    for place, rows in groups.items():
        columns = Column("No."), *(Column(name, align="left") for name in ("Row", "Severity", "Understates", "Finding"))
        yield Table(numbering.table(f"Further findings: {place or 'running text'}"), columns, tuple(rows))
    if document.sums:
        sums = tuple((each.name, each.printed, display.ratio(each.recomputed)) for each in document.sums)
        yield Table(
            numbering.table("Sums"), (Column("Sum", align="left"), Column("Printed"), Column("Recomputed")), sums
        )
    if document.unread:
        left = tuple((Path(each.place).name, each.what) for each in document.unread)
        yield Table(numbering.table("Not checked"), (Column("Place", align="left"), Column("What", align="left")), left)
    if document.assumptions:
        yield Paragraph(" ".join(document.assumptions), lead="Assumed.")


def _pictures(document: DocumentAudit, findings: Sequence[Finding]) -> list[Picture | None]:
    if not (document.original and findings):
        return [None] * len(findings)
    from rfexposure.auditing.page_pictures import crops  # Other formats do without PDFium and Pillow.

    return [
        crop and Picture(*crop, f"Page {each.page} of the original: {each.excerpt.quote if each.excerpt else ''}")
        for each, crop in zip(findings, crops(document.original.read(), findings), strict=True)
    ]


def _in_full(document: DocumentAudit, finding: Finding, picture: Picture | None) -> Iterator[Block]:
    yield Paragraph(finding.message, keep_with_next=True)
    if picture:
        yield picture
    elif finding.cell:
        yield _redrawn(document, *finding.cell)
    elif finding.excerpt and finding.excerpt.quote:
        yield Paragraph(finding.excerpt.quote, style="quote", keep_with_next=True)
    is_untitled = finding.page and (finding.table or "").startswith("Table at ")  # It would name the page twice.
    place = ", ".join(filter(None, [f"page {finding.page}" if is_untitled else where(finding), finding.row]))
    pairs = {"Place": place[:1].upper() + place[1:], "Working": "\n".join(finding.working), "Verdict": finding.effect}
    yield Facts(tuple(pair for pair in pairs.items() if pair[1]))


def heading(finding: Finding, number: int) -> str:
    """The memo and the marked PDF number the findings alike."""
    return f"Finding {number}: {finding.severity}{', understates exposure' * finding.understates}"


def _redrawn(document: DocumentAudit, table: int, row: int, column: int) -> Table:
    """The row under its headings, with the figure between arrows. A wide one keeps its name and the nearest cells."""
    headings, cells = document.tables[table].headings, document.tables[table].rows[row]
    nearest = sorted(range(len(cells)), key=lambda index: index and abs(index - column))
    kept = sorted(nearest[:_MOST_COLUMNS])
    columns = tuple(Column(" ".join(headings[index].split()), align="left") for index in kept)
    return Table("", columns, (tuple(f"»{cells[i]}«" if i == column else cells[i] for i in kept),))
