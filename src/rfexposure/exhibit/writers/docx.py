"""A Word file with real headings, styles, tables and equations, for pasting into a larger report."""

import datetime
import io
import itertools
from collections.abc import Iterator, Sequence
from html import escape

from docx.enum.text import WD_TAB_ALIGNMENT
from docx.opc.oxml import serialize_part_xml
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from rfexposure.exhibit import layout
from rfexposure.exhibit.document import (
    Banner,
    Block,
    Document,
    Facts,
    Figure,
    Formula,
    Logo,
    Options,
    Paragraph,
    Picture,
    Section,
    Signatures,
    Signer,
    Table,
)
from rfexposure.exhibit.palette import MUTED, VERDICT_COLOURS
from rfexposure.exhibit.typesetter import png_from_svg
from rfexposure.exhibit.writers import docx_markup as markup
from rfexposure.exhibit.writers.docx_markup import BOLD, BREAK, FIELD_END, KEEP, TAB, field_start, runs, twips
from rfexposure.exhibit.writers.docx_styles import PLAIN_TABLE_STYLE, TABLE_STYLE, blank_file

_NEW_PAGE = "<w:pageBreakBefore/>"
_UNNUMBERED = '<w:numPr><w:numId w:val="0"/></w:numPr>'
_MUTED = f'<w:color w:val="{MUTED}"/>'
_LISTED = "ExhibitSections"  # The bookmark around all that the table of contents lists.


def render(document: Document, options: Options) -> bytes:
    writer = _Writer(document, options)
    identified = writer.frame()
    writer.fill("".join([*writer.opening(identified=identified), *writer.sections()]))
    writer.word.save(saved := io.BytesIO())
    return saved.getvalue()


def _bookmark(index: int) -> str:
    return f"_Toc{900_000_000 + index}"


class _Writer:
    """Writes XML directly, since the library's cell objects take minutes on a long table."""

    def __init__(self, document: Document, options: Options) -> None:
        self.document, self.word = document, blank_file(options)
        page = self.word.sections[-1]
        margins = (page.left_margin or Pt(72)) + (page.right_margin or Pt(72))
        self.width_pt = ((page.page_width or Pt(612)) - margins) / Pt(1)
        self.styles = {style.name_val: style for style in self.word.styles.element.style_lst}
        self.largest_pt = 8.0 if options.template else 8.5  # A template's face may be wide.
        self.picture_ids = itertools.count(1001)  # Clear of those in a template's header.

    def frame(self) -> bool:
        """Properties, header and footer. Whether both are ours, and so identify the document."""
        document, properties = self.document, self.word.core_properties
        properties.title, properties.comments = document.title, document.footer
        properties.author = properties.last_modified_by = document.author[:255]
        properties.created = properties.modified = datetime.datetime.combine(document.date, datetime.time())
        page = self.word.sections[-1]
        headers, footers = ([part] * part.is_linked_to_previous for part in (page.header, page.footer))
        identified = bool(headers and footers)
        if document.cover and identified and not page.different_first_page_header_footer:
            page.different_first_page_header_footer = True
            page.first_page_header.is_linked_to_previous = page.first_page_footer.is_linked_to_previous = True
            footers.append(page.first_page_footer)
        for parts, text, style in (
            (headers, f"{document.header_left}\t{document.header_right}", "Header"),
            (footers, f"{document.footer}\tPage ", "Footer"),
        ):
            for part in parts:
                part.is_linked_to_previous = False
                line = part.paragraphs[0]
                line.text, line.style = text, self.word.styles[style]
                line.paragraph_format.tab_stops.add_tab_stop(Pt(self.width_pt), WD_TAB_ALIGNMENT.RIGHT)
                for code, after in (("PAGE", " of "), ("NUMPAGES", "")) if style == "Footer" else ():
                    line._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="{code}">{runs("1")}</w:fldSimple>'))
                    line.add_run(after)
        return identified

    def fill(self, body: str) -> None:
        """Parse the whole text at once: lxml takes quadratic time to move a long table into another tree."""
        shell = self.word.element
        page = serialize_part_xml(shell.body.sectPr).decode().partition("?>")[2].strip()
        known = shell.nsmap | parse_xml(f"<w:body {nsdecls('w', 'm')}/>").nsmap
        prefixes = " ".join(f'xmlns:{prefix}="{escape(uri)}"' for prefix, uri in known.items() if prefix)
        whole = parse_xml(f"<w:document {prefixes}><w:body>{body}{page}</w:body></w:document>")
        whole.attrib.update(shell.attrib)
        whole[:0] = shell.xpath("w:background")
        self.word.part._element = whole

    def opening(self, *, identified: bool) -> Iterator[str]:
        document, cover = self.document, bool(self.document.cover)
        if document.logo:
            yield self._logo(document.logo, *((220, 64, "center") if cover else (150, 46, "right")))
        elif cover:
            yield self._gap(40)
        yield self._paragraph(runs(document.title), "Exhibit Cover Title" if cover else "Title")
        if document.subtitle:
            yield self._paragraph(runs(document.subtitle), "Exhibit Cover Subtitle" if cover else "Subtitle")
        for index, block in enumerate(document.cover):
            yield self._gap(10 if index else 36)
            yield from self._block(block, cover=True)
        if not identified:
            yield self._paragraph(runs(f"{document.header_left} · {document.footer}"), "Exhibit Note")

    def sections(self) -> Iterator[str]:
        document = self.document
        listed, contents_before = layout.listed(document), layout.contents_before(document)
        for index, section in enumerate(document.sections):
            new_page = bool(document.cover) and index == 0
            marks = ""
            if index == contents_before:
                yield from self._contents(listed, new_page=new_page)
                new_page = bool(document.cover)
                marks = f'<w:bookmarkStart w:id="0" w:name="{_LISTED}"/>'
            text, numbering = self._heading(section)
            if index in listed:
                text = (
                    f'<w:bookmarkStart w:id="{index + 1}" w:name="{_bookmark(index)}"/>'
                    f'{text}<w:bookmarkEnd w:id="{index + 1}"/>'
                )
            properties = KEEP + _NEW_PAGE * (new_page or section.new_page) + numbering
            yield self._paragraph(marks + text, f"heading {section.level}", properties)
            for before, block in zip([None, *section.blocks], section.blocks, strict=False):
                # Word joins tables that touch, and neither these blocks nor a table has a space of its own.
                bare = isinstance(block, Signatures | Facts | Banner) or (
                    isinstance(block, Table) and not block.caption
                )
                if bare and isinstance(before, Table | Signatures | Facts):
                    yield self._gap(6)
                yield from self._block(block)
        yield self._gap(1, '<w:bookmarkEnd w:id="0"/>' * (contents_before is not None))

    def _heading(self, section: Section) -> tuple[str, str]:
        """Its runs, and the property that keeps a template from counting front matter or an annex."""
        numbers_itself = bool(self.styles[f"heading {section.level}"].xpath("w:pPr/w:numPr"))
        if numbers_itself and section.number[:1].isdigit():
            return runs(section.title), ""
        return runs(section.number and f"{section.number}\u2002") + runs(section.title), _UNNUMBERED * numbers_itself

    def _contents(self, listed: dict[int, Section], *, new_page: bool) -> Iterator[str]:
        """The entries are links. Only the program that lays out the pages can number them, on updating the field."""
        yield self._paragraph(runs("Contents"), "TOC Heading", KEEP + _NEW_PAGE * new_page)
        start, last = field_start(rf'TOC \o "1-2" \h \z \b {_LISTED}'), max(listed, default=None)
        for index, section in listed.items():
            text = runs(section.number and f"{section.number}\u2002") + runs(section.title)
            link = f'<w:hyperlink w:anchor="{_bookmark(index)}">{text}</w:hyperlink>'
            yield self._paragraph(start + link + FIELD_END * (index == last), f"toc {section.level}")
            start = ""

    def _block(self, block: Block, *, cover: bool = False) -> Iterator[str]:
        match block:
            case Paragraph():
                style = {"body": "Normal", "small": "Exhibit Note", "quote": "Quote"}[block.style]
                text = runs(block.lead, BOLD) + runs(" " * bool(block.lead)) + runs(block.text)
                spacing = '<w:spacing w:before="80"/>' * (block.style == "body")
                yield self._paragraph(text, style, KEEP * block.keep_with_next + spacing)
            case Formula():
                equation = f"<m:oMathPara><m:oMath>{markup.equation(block.math)}</m:oMath></m:oMathPara>"
                yield self._paragraph(equation, properties=KEEP)
            case Banner():
                ink, fill = VERDICT_COLOURS[block.verdict]
                padding = f'w:val="single" w:sz="4" w:space="4" w:color="{fill}"'
                box = (
                    f'<w:keepLines/><w:pBdr><w:top {padding}/><w:left w:val="single" w:sz="24" w:space="8" '
                    f'w:color="{ink}"/><w:bottom {padding}/></w:pBdr>'
                    f'<w:shd w:val="clear" w:fill="{fill}"/><w:ind w:left="200"/>'
                )
                label = runs(block.label, f'{BOLD}<w:color w:val="{ink}"/><w:sz w:val="26"/>')
                yield self._paragraph(label + BREAK + runs(block.text), properties=box)
            case Facts():
                yield from self._facts(block, cover=cover)
            case Figure():
                picture = self._picture(png_from_svg(block.svg), self.width_pt, block.description)
                yield self._paragraph(picture, properties=f'{KEEP}<w:spacing w:before="160" w:after="0"/>')
                yield self._paragraph(
                    runs(block.caption), "caption", '<w:keepNext w:val="0"/><w:spacing w:before="60"/>'
                )
            case Picture():
                picture = self._picture(block.png, min(block.width_pt, self.width_pt), block.description)
                yield self._paragraph(picture, properties=KEEP)
            case Signatures():
                yield self._signatures(layout.signer_rows(block.signers))
            case Table():
                if block.caption:
                    yield self._paragraph(runs(block.caption), "caption", f'{KEEP}<w:spacing w:before="160"/>')
                yield self._table(block)
                for index, footnote in enumerate(block.footnotes, 1):
                    yield self._paragraph(runs(footnote), "Exhibit Note", KEEP * (index < len(block.footnotes)))

    def _id(self, style: str) -> str:
        return escape(self.styles[style].styleId)

    def _paragraph(self, content: str, style: str = "Normal", properties: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{self._id(style)}"/>{properties}</w:pPr>{content}</w:p>'

    def _gap(self, height_pt: int, content: str = "") -> str:
        spacing = f'<w:spacing w:before="0" w:after="0" w:line="{twips(height_pt)}" w:lineRule="exact"/>'
        return self._paragraph(content, properties=spacing)

    def _picture(self, png: bytes, width_pt: float, description: str) -> str:
        relation, image = self.word.part.get_or_add_image(io.BytesIO(png))
        size = image.scaled_dimensions(Pt(width_pt), None)
        inline = CT_Inline.new_pic_inline(next(self.picture_ids), relation, image.filename, *size)
        inline.docPr.set("descr", description)
        return f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>"

    def _logo(self, logo: Logo, width_pt: float, height_pt: float, side: str) -> str:
        picture = self._picture(logo.data, min(width_pt, height_pt * logo.width / logo.height), "Logo")
        return self._paragraph(picture, properties=f'<w:jc w:val="{side}"/>')

    def _facts(self, facts: Facts, *, cover: bool) -> Iterator[str]:
        widest_pt = 10.5 * max((layout.width_em(label) for label, _ in facts.pairs), default=0)
        hanging = twips(min(max(12 + widest_pt, 160 * cover), self.width_pt / 2))
        indent = f'<w:ind w:left="{hanging}" w:hanging="{hanging}"/>'
        for index, (label, value) in enumerate(facts.pairs, 1):
            keep = KEEP * (index < len(facts.pairs) and (len(facts.pairs) <= layout.MOST_FACTS_WHOLE or index == 1))
            style = "Exhibit Cover Fact" if cover else "Exhibit Fact"
            yield self._paragraph(runs(label, _MUTED) + TAB + runs(value), style, keep + indent)

    def _signatures(self, rows: Sequence[Sequence[Signer]]) -> str:
        if not rows:
            return ""
        abreast = max(2, len(rows[0]))
        widths_pt = [self.width_pt / abreast] * abreast
        tabs = f'<w:tabs><w:tab w:val="left" w:pos="{twips(0.6 * widths_pt[0])}"/></w:tabs>'

        def cell(signer: Signer) -> str:
            lines = [
                self._paragraph(runs(signer.role, BOLD), properties='<w:spacing w:before="120" w:after="440"/>'),
                self._paragraph(runs("Signature") + TAB + runs("Date"), "Exhibit Signature", tabs),
            ]
            if signer.name:
                lines.append(self._paragraph(runs(signer.name), "Exhibit Fact"))
            else:  # The gap keeps Word from drawing one border around both lines.
                lines += [self._gap(16), self._paragraph(runs("Name"), "Exhibit Signature")]
            if signer.title:
                lines.append(self._paragraph(runs(signer.title, _MUTED), "Exhibit Fact"))
            return "".join(lines)

        cells = ([*map(cell, signers), *[self._gap(1)] * (abreast - len(signers))] for signers in rows)
        return markup.table(
            (markup.row(each, widths_pt, "top") for each in cells), widths_pt, self._id(PLAIN_TABLE_STYLE)
        )

    def _table(self, table: Table) -> str:
        size_pt, widths_pt = layout.fit(table, self.width_pt, self.largest_pt)
        size = f'<w:sz w:val="{int(size_pt * 2)}"/>'

        def row(cells: Sequence[str], *, keep: bool, heading: bool = False) -> str:
            paragraphs = (
                self._paragraph(
                    cell, "Exhibit Cell", f'{KEEP * keep}<w:jc w:val="{column.align}"/><w:rPr>{size}</w:rPr>'
                )
                for cell, column in zip(cells, table.columns, strict=True)
            )
            return markup.row(paragraphs, widths_pt, "bottom" if heading else "center", heading=heading)

        headings = [
            runs(column.name, BOLD + size) + (BREAK + runs(layout.bracketed(column.unit), size)) * bool(column.unit)
            for column in table.columns
        ]
        rows = [row(headings, keep=True, heading=True)]
        last, whole = len(table.rows) - 1, layout.stays_whole(table)
        for index, cells in enumerate(table.rows):
            keep = bool(table.footnotes) if index == last else whole or index in {0, last - 1}
            rows.append(row([runs(cell, BOLD * (index in table.bold_rows) + size) for cell in cells], keep=keep))
        return markup.table(rows, widths_pt, self._id(TABLE_STYLE))
