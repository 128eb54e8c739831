"""A Word file with real headings, styles, tables and equations, for pasting into a larger report."""

import datetime
import io
from collections.abc import Sequence
from html import escape

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from rfexposure.exhibit import layout
from rfexposure.exhibit.document import (
    Banner,
    Block,
    Column,
    Document,
    Facts,
    Figure,
    Formula,
    Fraction,
    Math,
    Options,
    Paragraph,
    Root,
    Signatures,
    Symbol,
    Table,
)
from rfexposure.exhibit.palette import MUTED, VERDICT_COLOURS
from rfexposure.exhibit.typesetter import png_from_svg
from rfexposure.exhibit.writers.docx_styles import TABLE_STYLE, blank_file

_KEEP = "<w:keepNext/>"
_BOLD = "<w:b/>"


def render(document: Document, options: Options) -> bytes:
    writer = _Writer(options)
    writer.frame(document)
    for section in document.sections:
        style = writer.word.styles[f"Heading {section.level}"]
        numbers_itself = style.element.xpath("w:pPr/w:numPr")
        heading = section.title if numbers_itself else f"{section.number}\u2002{section.title}"
        writer.word.add_paragraph(heading, style.name).paragraph_format.keep_with_next = True
        for block in section.blocks:
            writer.add(block)
    writer.word.save(saved := io.BytesIO())
    return saved.getvalue()


def _run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>' if text else ""


class _Writer:
    """Writes XML directly, since the library's cell objects take minutes on a long table."""

    def __init__(self, options: Options) -> None:
        self.word = blank_file(options)
        page = self.word.sections[-1]
        margins = (page.left_margin or Pt(72)) + (page.right_margin or Pt(72))
        self.width_pt = ((page.page_width or Pt(612)) - margins) / Pt(1)
        names = ("Normal", "Caption", "Quote", "Exhibit Cell", "Exhibit Note", TABLE_STYLE)
        self.ids = {name: escape(self.word.styles[name].style_id) for name in names}
        self.largest_pt = 8.0 if options.template else 8.5  # A template's face may be wide.

    def frame(self, document: Document) -> None:
        """Properties, header, footer and title."""
        properties = self.word.core_properties
        properties.title, properties.comments = document.title, document.footer
        properties.author = properties.last_modified_by = document.author[:255]
        properties.created = properties.modified = datetime.datetime.combine(document.date, datetime.time())
        page = self.word.sections[-1]
        identified = page.header.is_linked_to_previous and page.footer.is_linked_to_previous
        for part, text, style in (
            (page.header, f"{document.header_left}\t{document.header_right}", "Header"),
            (page.footer, f"{document.footer}\tPage ", "Footer"),
        ):
            if not part.is_linked_to_previous:
                continue
            part.is_linked_to_previous = False
            line = part.paragraphs[0]
            line.text, line.style = text, self.word.styles[style]
            line.paragraph_format.tab_stops.add_tab_stop(Pt(self.width_pt), WD_TAB_ALIGNMENT.RIGHT)
            if style == "Footer":
                for code, after in (("PAGE", " of "), ("NUMPAGES", "")):
                    line._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="{code}">{_run("1")}</w:fldSimple>'))
                    line.add_run(after)
        if logo := document.logo:
            line = self.word.add_paragraph()
            line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            line.add_run().add_picture(io.BytesIO(logo.data), width=Pt(min(150, 46 * logo.width / logo.height)))
        self.word.add_paragraph(document.title, "Title")
        if document.subtitle:
            self.word.add_paragraph(document.subtitle, "Subtitle")
        if not identified:
            self._append(self._paragraph(_run(f"{document.header_left} · {document.footer}"), "Exhibit Note"))

    def add(self, block: Block) -> None:
        match block:
            case Paragraph():
                style = {"body": "Normal", "small": "Exhibit Note", "quote": "Quote"}[block.style]
                runs = _run(block.lead and f"{block.lead} ", _BOLD) + _run(block.text)
                spacing = '<w:spacing w:before="120"/>' * (block.style == "body")
                self._append(self._paragraph(runs, style, _KEEP * block.keep_with_next + spacing))
            case Formula():
                equation = f"<m:oMathPara><m:oMath>{_omml(block.math)}</m:oMath></m:oMathPara>"
                self._append(self._paragraph(equation, properties=_KEEP))
            case Banner():
                ink, fill = VERDICT_COLOURS[block.verdict]
                box = (
                    f'<w:keepLines/><w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="{ink}"/></w:pBdr>'
                    f'<w:shd w:val="clear" w:fill="{fill}"/><w:ind w:left="200"/>'
                )
                label = _run(block.label, f'{_BOLD}<w:color w:val="{ink}"/><w:sz w:val="26"/>')
                self._append(self._paragraph(f"{label}<w:r><w:br/></w:r>{_run(block.text)}", properties=box))
            case Facts():
                indent = round(20 * (16 + 10.5 * max(layout.width_em(label) for label, _ in block.pairs)))
                for index, (label, value) in enumerate(block.pairs, 1):
                    runs = _run(label, f'<w:color w:val="{MUTED}"/>') + "<w:r><w:tab/></w:r>" + _run(value)
                    hanging = f'<w:spacing w:after="20"/><w:ind w:left="{indent}" w:hanging="{indent}"/>'
                    self._append(self._paragraph(runs, properties=_KEEP * (index < len(block.pairs)) + hanging))
            case Figure():
                line = self.word.add_paragraph()
                line.paragraph_format.keep_with_next = True
                line.paragraph_format.space_before = Pt(10)
                picture = line.add_run().add_picture(io.BytesIO(png_from_svg(block.svg)), width=Pt(self.width_pt))
                picture._inline.docPr.set("descr", block.description)
                self._append(self._paragraph(_run(block.caption), "Caption", '<w:keepNext w:val="0"/>'))
            case Signatures():
                columns = tuple(Column(name, align="left") for name in ("Role", "Name", "Signature", "Date"))
                table = Table("", columns, tuple((each.role, "", "", "") for each in block.signers))
                self._table(table, layout.Fit(9, [self.width_pt * share for share in (0.2, 0.3, 0.3, 0.2)]), 32)
            case Table():
                self._append(self._paragraph(_run(block.caption), "Caption", f'{_KEEP}<w:spacing w:before="200"/>'))
                self._table(block, layout.fit(block, self.width_pt, self.largest_pt))
                for index, footnote in enumerate(block.footnotes, 1):
                    self._append(
                        self._paragraph(_run(footnote), "Exhibit Note", _KEEP * (index < len(block.footnotes)))
                    )

    def _paragraph(self, runs: str, style: str = "Normal", properties: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{self.ids[style]}"/>{properties}</w:pPr>{runs}</w:p>'

    def _append(self, xml: str) -> None:
        (element,) = parse_xml(f"<w:body {nsdecls('w', 'm')}>{xml}</w:body>")
        self.word.element.body.sectPr.addprevious(element)

    def _table(self, table: Table, fit: layout.Fit, height_pt: int = 0) -> None:
        widths = [round(width * 20) for width in fit.widths_pt]
        size = f'<w:sz w:val="{int(fit.size_pt * 2)}"/>'

        def row(cells: Sequence[str], *, keep: bool, heading: bool = False) -> str:
            kind = "<w:tblHeader/>" if heading else f'<w:trHeight w:val="{height_pt * 20}"/>' * bool(height_pt)
            inner = "".join(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>'
                f'<w:vAlign w:val="{"bottom" if heading else "center"}"/></w:tcPr>'
                + self._paragraph(
                    runs, "Exhibit Cell", f'{_KEEP * keep}<w:jc w:val="{column.align}"/><w:rPr>{size}</w:rPr>'
                )
                + "</w:tc>"
                for runs, width, column in zip(cells, widths, table.columns, strict=True)
            )
            return f"<w:tr><w:trPr><w:cantSplit/>{kind}</w:trPr>{inner}</w:tr>"

        headings = [
            _run(column.name, _BOLD + size) + f"<w:r><w:br/></w:r>{_run(f'({column.unit})', size)}" * bool(column.unit)
            for column in table.columns
        ]
        rows = [row(headings, keep=True, heading=True)]
        last, whole = len(table.rows) - 1, layout.stays_whole(table)
        for index, cells in enumerate(table.rows):
            keep = bool(table.footnotes) if index == last else whole or index in {0, last - 1}
            rows.append(row([_run(cell, _BOLD * (index in table.bold_rows) + size) for cell in cells], keep=keep))
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        self._append(
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{self.ids[TABLE_STYLE]}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620" w:firstRow="1"/></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )


def _omml(math: Math) -> str:
    def text(string: str, *, upright: bool = True) -> str:
        return f'<m:r>{"<m:rPr><m:nor/></m:rPr>" * upright}<m:t xml:space="preserve">{escape(string)}</m:t></m:r>'

    def one(part: str | Symbol | Fraction | Root) -> str:
        match part:
            case str():
                return text(part)
            case Symbol():
                xml = text(part.name, upright=not part.italic)
                if part.sub:
                    xml = f"<m:sSub><m:e>{xml}</m:e><m:sub>{text(part.sub)}</m:sub></m:sSub>"
                return f"<m:sSup><m:e>{xml}</m:e><m:sup>{text(part.sup)}</m:sup></m:sSup>" if part.sup else xml
            case Fraction():
                return f"<m:f><m:num>{_omml(part.above)}</m:num><m:den>{_omml(part.below)}</m:den></m:f>"
            case Root():
                hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
                return f"<m:rad>{hidden}<m:e>{_omml(part.inside)}</m:e></m:rad>"

    return "".join(map(one, math))
