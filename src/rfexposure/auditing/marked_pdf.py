"""The original PDF with an audit's marks as comments, each with a drawing of its own for every viewer."""

import ctypes
import datetime
import os
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import pypdfium2.raw as pdfium

from rfexposure import files
from rfexposure.auditing import memo, pdf_update
from rfexposure.auditing.findings import DocumentAudit
from rfexposure.auditing.marks import COLOURS, Mark, marks_of
from rfexposure.documents.formats import is_pdf
from rfexposure.documents.formats.pdf_places import opened
from rfexposure.documents.formats.plain import Box, refusal
from rfexposure.documents.formats.words import turned
from rfexposure.errors import InputError

_USE_THE_MEMO = "Write the review memo instead, with -o memo.pdf: it shows each finding with its row or line."
_KEY = (
    "Red: error. Orange: warning. Blue: remark. Green underline: recomputed and right. Dashed violet frame: not read. "
    "What has no mark was not checked, and that includes the inputs."
)
_SUBJECTS = {"error": "Error", "warning": "Warning", "info": "Remark", "checked": "Checked", "unread": "Not checked"}
_MAY_COMMENT = 1 << 5  # ISO 32000-1, table 22.
_CERTIFIED_WITHOUT_COMMENTS = {1, 2}  # Table 254.
_NOTE_PT, _MARGIN_PT, _AIR_PT = 16, 6, 1.2
_OPACITY = 70  # Of 255.
_Point = tuple[float, float]


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 - Path.is_dir raises on a name that is too long.


def check_target(target: Path, inputs: Sequence[Path]) -> None:
    """Refuse before any work is done."""
    if _is_folder(target):
        return
    if len(inputs) > 1:
        message = f"There are {len(inputs)} documents, and each gets its own marked copy. Name a folder that exists."
        raise refusal(str(target), message)
    if target.suffix.lower() != ".pdf":
        raise refusal(str(target), "A marked copy is a PDF. Give a name that ends in .pdf, or a folder that exists.")
    files.check_output(target, inputs)


def marked_files(documents: Sequence[DocumentAudit], target: Path) -> tuple[dict[Path, bytes], list[str]]:
    """What to write, and why each of the other documents has no copy. Raises `InputError` if none has one."""

    contents: dict[Path, bytes] = {}
    errors: list[InputError] = []
    in_folder, names = _is_folder(target), set[str]()
    for document in documents:
        try:
            data = marked(document)
        except InputError as error:
            errors.append(error)
            continue
        stem = Path(document.path).stem
        numbered = (f"{stem}{f'-{n}' * (n > 1)}-marked.pdf" for n in range(1, len(names) + 2))
        names.add((name := next(each for each in numbered if each.casefold() not in names)).casefold())
        contents[target / name if in_folder else target] = data
    if errors and not contents:
        raise InputError(*(problem for error in errors for problem in error.problems))
    return contents, list(map(str, errors))


def marked(document: DocumentAudit) -> bytes:
    if document.error:
        raise refusal(document.path, "It could not be read, so it has no marked copy.")
    if not document.original or not is_pdf(data := document.original.read()):
        raise refusal(document.path, f"This is not a PDF, and only a PDF can be marked. {_USE_THE_MEMO}")
    summary = Mark(1, None, "info", f"{memo.label_of(document)[0]}. {memo.summary(document)}\n\n{_KEY}")
    marks = [summary, *marks_of(document)]
    by_page: dict[int, list[Mark]] = {}
    for mark in marks:
        by_page.setdefault(mark.page, []).append(mark)
    with opened(data) as pdf:
        _check_permission(pdf, document.path)
        for number, own in sorted(by_page.items()):
            with closing(pdf[number - 1]) as page:
                _Page(page, number).add(own)
        return pdf_update.saved(pdf, data, len(marks))


def _check_permission(pdf: Any, name: str) -> None:
    signatures = (pdfium.FPDF_GetSignatureObject(pdf, index) for index in range(pdfium.FPDF_GetSignatureCount(pdf)))
    if _CERTIFIED_WITHOUT_COMMENTS.intersection(map(pdfium.FPDFSignatureObj_GetDocMDPPermission, signatures)):
        cause = "The PDF is certified with a signature that forbids comments, so marks would break it."
    elif not pdfium.FPDF_GetDocUserPermissions(pdf) & _MAY_COMMENT:
        cause = "The PDF's security settings forbid comments."
    else:
        return
    raise refusal(name, f"{cause} Ask for a copy that allows them. Or w{_USE_THE_MEMO[1:]}")


def _wide(text: str) -> Any:
    return ctypes.cast(
        ctypes.create_string_buffer(text.encode("utf-16-le", "replace") + b"\0\0"), pdfium.FPDF_WIDESTRING
    )


def _path(points: Iterable[_Point]) -> str:
    return " ".join(f"{x:.2f} {y:.2f} {'l' if index else 'm'}" for index, (x, y) in enumerate(points))


class _Page:
    def __init__(self, page: Any, number: int) -> None:
        self.page, self.number, (self.width, self.height) = page, number, page.get_size()
        self.turns: int = page.get_rotation() // 90
        self.left, _, _, self.top = page.get_bbox()
        self.now = datetime.datetime.now(datetime.UTC).strftime("D:%Y%m%d%H%M%SZ")

    def add(self, marks: Iterable[Mark]) -> None:
        """Marks without a box become notes, down the left margin."""
        notes, pitch = 0, _NOTE_PT + 4
        for index, mark in enumerate(marks):
            if mark.box:
                left, top, right, bottom = mark.box
                box = left - _AIR_PT, top - _AIR_PT / 2, right + _AIR_PT, bottom + _AIR_PT / 2
            else:
                column, row = divmod(notes, max(int((self.height - 2 * _MARGIN_PT) / pitch), 1))
                left, top, notes = _MARGIN_PT + column * pitch, _MARGIN_PT + row * pitch, notes + 1
                box = left, top, left + _NOTE_PT, top + _NOTE_PT
            self._annotate(mark, self._corners(box, mark.turns), index)

    def _corners(self, box: Box, turns: int) -> list[_Point]:
        """In the page's own space, clockwise from the top left of the figure as it is read."""
        left, top, right, bottom = turned(box, -self.turns % 4, self.width, self.height)
        shown = [(left, top), (right, top), (right, bottom), (left, bottom)]
        start = -(turns + self.turns) % 4
        return [(self.left + x, self.top - y) for x, y in shown[start:] + shown[:start]]

    def _annotate(self, mark: Mark, corners: list[_Point], index: int) -> None:
        subtype, drawing = _look(mark, corners)
        note = pdfium.FPDFPage_CreateAnnot(self.page, subtype)
        xs, ys = zip(*corners, strict=True)
        pdfium.FPDFAnnot_SetRect(note, pdfium.FS_RECTF(min(xs) - 1, max(ys) + 1, max(xs) + 1, min(ys) - 1))
        is_filled = subtype == pdfium.FPDF_ANNOT_HIGHLIGHT
        if is_filled or subtype == pdfium.FPDF_ANNOT_UNDERLINE:
            quad = pdfium.FS_QUADPOINTSF(*corners[0], *corners[1], *corners[3], *corners[2])
            pdfium.FPDFAnnot_AppendAttachmentPoints(note, quad)
        colour = (*COLOURS[mark.kind], _OPACITY if is_filled else 255)
        pdfium.FPDFAnnot_SetColor(note, pdfium.FPDFANNOT_COLORTYPE_Color, *colour)
        pdfium.FPDFAnnot_SetFlags(note, pdfium.FPDF_ANNOT_FLAG_PRINT)
        texts = {
            # A no-break space makes PDFium write Unicode, where some tools cannot read its other encoding.
            b"Contents": mark.text + "\xa0" * (not mark.text.isascii()),
            b"T": "rfexposure",
            b"Subj": _SUBJECTS[mark.kind],
            b"NM": f"rfexposure-{self.now[2:]}-{self.number}-{index}",
            b"M": self.now,
        }
        for key, text in texts.items():
            pdfium.FPDFAnnot_SetStringValue(note, key, _wide(text))
        pdfium.FPDFAnnot_SetAP(note, pdfium.FPDF_ANNOT_APPEARANCEMODE_NORMAL, _wide(drawing))
        pdfium.FPDFPage_CloseAnnot(note)


def _look(mark: Mark, corners: list[_Point]) -> tuple[int, str]:
    """The kind of comment, and its drawing. The kinds differ in shape too, for readers who cannot tell colours."""
    ink = " ".join(f"{each / 255:.3f}" for each in COLOURS[mark.kind])
    start, outline = f"{ink} RG {ink} rg", f"{_path(corners)} h"
    if not mark.box:
        (x, y), (right_x, right_y), _, (down_x, down_y) = corners

        def at(across: float, down: float) -> _Point:
            return x + across * (right_x - x) + down * (down_x - x), y + across * (right_y - y) + down * (down_y - y)

        lines = " ".join(_path([at(0.2, down), at(0.8, down)]) for down in (0.3, 0.5, 0.7))
        return pdfium.FPDF_ANNOT_TEXT, f"{start} {outline} f 1 G 1.2 w {lines} S"
    if mark.kind == "checked":
        return pdfium.FPDF_ANNOT_UNDERLINE, f"{start} 1.1 w {_path(corners[2:])} S"
    if mark.kind == "unread":
        return pdfium.FPDF_ANNOT_SQUARE, f"{start} 1 w [3 2] 0 d {outline} S"
    # PDFium gives a translucent comment's drawing the graphics state GS.
    width = 1.2 if mark.kind == "error" else 0.5
    return pdfium.FPDF_ANNOT_HIGHLIGHT, f"{start} {width} w {outline} S /GS gs {outline} f"
