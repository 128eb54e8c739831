"""The Word file before its content: page, styles, header and footer, ours or those of a lab's template."""

import io
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from rfexposure import files
from rfexposure.errors import InputError, Problem
from rfexposure.exhibit.document import Options
from rfexposure.exhibit.layout import PADDING_PT
from rfexposure.exhibit.palette import ACCENT, INK, MUTED, RULE, SHADE

TABLE_STYLE = "Exhibit Table"
PLAIN_TABLE_STYLE = "Exhibit Plain Table"
_MARGIN_PT = 56
_PAPERS_PT = {"letter": (612.0, 792.0), "a4": (595.3, 841.9)}
_AFTER_COMPAT = """docVars rsids attachedSchema themeFontLang clrSchemeMapping doNotIncludeSubdocsInStats
    doNotAutoCompressPictures forceUpgrade captions readModeInkLockDown smartTagType shapeDefaults doNotEmbedSmartTags
    decimalSymbol listSeparator"""
_CENTRED = '<w:jc w:val="center"/>'
_FONT = '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>'


def _spacing(before_pt: int, after_pt: int) -> str:
    return f'<w:spacing w:before="{before_pt * 20}" w:after="{after_pt * 20}" w:line="240" w:lineRule="auto"/>'


def _type(size_pt: float, colour: str, *, bold: bool = False) -> str:
    return f'{"<w:b/>" * bold}<w:color w:val="{colour}"/><w:sz w:val="{round(size_pt * 2)}"/>'


def _heading(level: int, size_pt: float) -> tuple[str, str]:
    paragraph = f'<w:keepNext/>{_spacing(10, 4)}<w:outlineLvl w:val="{level - 1}"/>'
    return paragraph, _type(size_pt, ACCENT, bold=True)


def _borders(sides: str, eighths: int, space_pt: int, colour: str) -> str:
    lines = (
        f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space_pt}" w:color="{colour}"/>' for side in sides.split()
    )
    return f"<w:pBdr>{''.join(lines)}</w:pBdr>"


# Word's own name for each paragraph style, with its paragraph and character properties.
_PARAGRAPH_STYLES = {
    "Normal": (_spacing(0, 4), _FONT + _type(10.5, INK)),
    "Title": (_spacing(0, 4), _type(21, ACCENT, bold=True)),
    "Subtitle": (_spacing(0, 6), _type(13, INK)),
    "heading 1": _heading(1, 13.5),
    "heading 2": _heading(2, 11.5),
    "heading 3": _heading(3, 10.5),
    "caption": (f"<w:keepNext/>{_spacing(10, 4)}", _type(9.5, INK, bold=True)),
    "Quote": (f'<w:keepLines/>{_borders("left", 12, 8, RULE)}<w:ind w:left="200"/>', ""),
    "TOC Heading": (f"<w:keepNext/>{_spacing(10, 4)}", _type(13.5, ACCENT, bold=True)),
    "toc 1": (_spacing(5, 1), "<w:b/>"),
    "toc 2": (f'{_spacing(0, 1)}<w:ind w:left="240"/>', ""),
    "header": (_spacing(0, 0), _type(8.5, MUTED)),
    "footer": (_spacing(0, 0), _type(8.5, MUTED)),
    "Exhibit Cell": (f'{_spacing(1, 1)}<w:ind w:left="0" w:firstLine="0"/>', '<w:sz w:val="18"/>'),
    "Exhibit Note": (_spacing(3, 0), _type(8.5, MUTED)),
    "Exhibit Fact": (f"<w:keepLines/>{_spacing(0, 1)}", ""),
    "Exhibit Signature": (f'{_borders("top", 4, 1, MUTED)}{_spacing(0, 2)}<w:ind w:right="400"/>', _type(8.5, MUTED)),
    # Word draws one frame around neighbours with the same borders and indents.
    "Exhibit Cover Title": (
        _borders("top bottom", 12, 16, ACCENT) + _spacing(60, 8) + _CENTRED,
        _type(27, ACCENT, bold=True),
    ),
    "Exhibit Cover Subtitle": (_borders("top bottom", 12, 16, ACCENT) + _spacing(0, 0) + _CENTRED, _type(15, INK)),
    "Exhibit Cover Fact": (_borders("bottom between", 4, 3, RULE) + _spacing(3, 0), ""),
}


def blank_file(options: Options) -> WordFile:
    """An empty body, with every style that the writer uses. A template's own styles are left as they are."""
    word = _template(options.template) if options.template else docx.Document()
    styles = word.styles.element
    for name, (paragraph, character) in _PARAGRAPH_STYLES.items():
        if (existing := styles.get_by_name(name)) is not None:
            if options.template:
                continue
            styles.remove(existing)
        normal = name == "Normal"
        based_on = "" if normal else f'<w:basedOn w:val="{styles.get_by_name("Normal").styleId}"/>'
        inner = f"{based_on}<w:qFormat/><w:pPr>{paragraph}</w:pPr><w:rPr>{character}</w:rPr>"
        styles.append(_style("paragraph", name, inner, ' w:default="1"' * normal))
    for name, properties in (
        (TABLE_STYLE, _table_properties()),
        (PLAIN_TABLE_STYLE, f"<w:tblPr>{_padding(0)}</w:tblPr>"),
    ):
        if styles.get_by_name(name) is None:
            styles.append(_style("table", name, properties))
    _leave_compatibility_mode(word.settings.element)
    if not options.template:
        page = word.sections[0]
        page.page_width, page.page_height = map(Pt, _PAPERS_PT[options.paper])
        page.left_margin = page.right_margin = Pt(_MARGIN_PT)
        page.top_margin, page.bottom_margin = Pt(60), Pt(56)
        page.header_distance = page.footer_distance = Pt(32)
    return word


def _leave_compatibility_mode(settings: Any) -> None:
    compat = next(iter(settings.xpath("w:compat")), None)
    if compat is None:
        compat = parse_xml(f"<w:compat {nsdecls('w')}/>")
        # Whatever belongs to another namespace also stands later.
        later = settings.xpath("|".join([*(f"w:{name}" for name in _AFTER_COMPAT.split()), "*[not(self::w:*)]"]))
        settings.insert(settings.index(later[0]) if later else len(settings), compat)
    for old in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        compat.remove(old)
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    compat.append(parse_xml(f"<w:compatSetting {nsdecls('w')} {mode}/>"))


def _padding(points: float) -> str:
    sides = "".join(f'<w:{side} w:w="{round(points * 20)}" w:type="dxa"/>' for side in ("left", "right"))
    return f"<w:tblCellMar>{sides}</w:tblCellMar>"


def _style(kind: str, name: str, inner: str, attributes: str = "") -> Any:
    attributes += ' w:customStyle="1"' * name.startswith("Exhibit")
    opening = f'<w:style {nsdecls("w")} w:type="{kind}" w:styleId="{name.title().replace(" ", "")}"{attributes}>'
    return parse_xml(f'{opening}<w:name w:val="{name}"/>{inner}</w:style>')


def _table_properties() -> str:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{RULE}"/>' for side in sides)
    return (
        f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders>{_padding(PADDING_PT)}</w:tblPr>"
        f'<w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:fill="{SHADE}"/></w:tcPr></w:tblStylePr>'
    )


def _template(path: Path) -> WordFile:
    data = files.read_bytes(path, files.DOCUMENT_LIMIT_MB)
    try:
        with files.open_archive(data, str(path)) as source, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in source.namelist():
                part = source.read(name)
                if name == "[Content_Types].xml":  # A .dotx differs from a .docx only in this.
                    part = part.replace(b"template.main+xml", b"document.main+xml")
                target.writestr(name, part)
        word = docx.Document(copy)
        first = word.sections[0]._sectPr  # The last section may only inherit the header.
        last = word.sections[-1]._sectPr
    except InputError:
        raise
    except Exception:  # The library reports a damaged file with errors of many kinds.
        raise InputError(Problem("This is not a whole Word file. Save it as .docx.", place=str(path))) from None
    if not last.xpath("w:headerReference|w:footerReference"):
        last[:0] = first.xpath("w:headerReference|w:footerReference")
    word.element.body.clear_content()
    return word
