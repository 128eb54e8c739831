"""The marks that an audit sets on a PDF: its findings, what was found right, and what was not read."""

from typing import Literal, NamedTuple

from rfexposure.auditing.findings import DocumentAudit, Finding
from rfexposure.auditing.memo import heading
from rfexposure.documents.formats.pdf_places import placed
from rfexposure.documents.formats.plain import Box, Sought

Kind = Literal["error", "warning", "info", "checked", "unread"]
COLOURS: dict[Kind, tuple[int, int, int]] = {
    "error": (214, 40, 40),
    "warning": (240, 150, 0),
    "info": (0, 140, 200),
    "checked": (0, 150, 90),
    "unread": (120, 70, 200),
}


class Mark(NamedTuple):
    page: int  # From 1.
    box: Box | None  # Without one, it is about the page.
    kind: Kind
    text: str
    turns: int = 0  # The quarter turns to the right that set the figure upright.


def marks_of(document: DocumentAudit) -> list[Mark]:
    """The findings in their order, what is unread, the further rows of findings, and what is right. Only on pages."""
    if not document.original:
        return []
    marks = [
        Mark(each.page or 1, each.box, each.severity, explanation(each, n), each.excerpt.turns if each.excerpt else 0)
        for n, each in enumerate(document.findings, 1)
    ]
    marks += (Mark(each.page or 1, each.box, "unread", f"Not checked: {each.what}") for each in document.unread)
    rest: list[tuple[Sought, Kind, str]] = [
        (sought, each.severity, f"{heading(each, n)}. It holds here too.\n\n{each.message}")
        for n, each in enumerate(document.findings, 1)
        for sought in each.also
    ]
    rest += ((at, "checked", f"Checked: the {noun}, {at.printed}, agrees.") for noun, at in document.checked)
    places = placed(document.original.read(), [sought for sought, _, _ in rest])
    taken = {(each.page, each.box) for each in marks}
    for (sought, kind, text), (box, turns) in zip(rest, places, strict=True):
        if (sought.page, box) not in taken:
            taken.add((sought.page, box))
            marks.append(Mark(sought.page, box, kind, text, turns))
    return marks


def explanation(finding: Finding, number: int) -> str:
    parts = [f"{heading(finding, number)}{f' ({finding.row})' * bool(finding.row)}", finding.message]
    return "\n\n".join(filter(None, [*parts, "\n".join(finding.working), finding.effect]))
