"""Runs, paragraphs, tables and equations as WordprocessingML. Word insists on the schema's order of properties."""

from collections.abc import Iterable, Sequence
from html import escape

from rfexposure.exhibit.document import Fraction, Math, Root, Symbol, runs_of

KEEP = "<w:keepNext/>"
BOLD = "<w:b/>"
TAB = "<w:r><w:tab/></w:r>"
BREAK = "<w:r><w:br/></w:r>"
_SHIFTS = {"": "", "raised": '<w:vertAlign w:val="superscript"/>', "lowered": '<w:vertAlign w:val="subscript"/>'}


def runs(text: str, properties: str = "") -> str:
    def one(run: str, shift: str) -> str:
        lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in run.split("\n"))
        return f"<w:r><w:rPr>{properties}{_SHIFTS[shift]}</w:rPr>{lines}</w:r>"

    return "".join(one(run, shift) for run, shift in runs_of(text) if run)


def field_start(code: str) -> str:
    """What follows, up to FIELD_END, shows until the field is next updated."""
    instruction = f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return _field_mark("begin") + instruction + _field_mark("separate")


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


FIELD_END = _field_mark("end")


def twips(points: float) -> int:
    return round(20 * points)


def row(cells: Iterable[str], widths_pt: Sequence[float], align: str, *, heading: bool = False) -> str:
    inner = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/><w:vAlign w:val="{align}"/></w:tcPr>{cell}</w:tc>'
        for cell, width in zip(cells, widths_pt, strict=True)
    )
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heading}</w:trPr>{inner}</w:tr>"


def table(rows: Iterable[str], widths_pt: Sequence[float], style_id: str) -> str:
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths_pt)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style_id}"/><w:tblW w:w="{sum(map(twips, widths_pt))}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/><w:tblLook w:val="0620" w:firstRow="1"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def equation(math: Math) -> str:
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
                return f"<m:f><m:num>{equation(part.above)}</m:num><m:den>{equation(part.below)}</m:den></m:f>"
            case Root():
                hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
                return f"<m:rad>{hidden}<m:e>{equation(part.inside)}</m:e></m:rad>"

    return "".join(map(one, math))
