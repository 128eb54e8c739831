"""Sections of a document as rows of text."""

import re
from collections.abc import Iterable

from rfexposure.exhibit.document import (
    Banner,
    Block,
    Document,
    Facts,
    Formula,
    Fraction,
    Math,
    Paragraph,
    Picture,
    Root,
    Section,
    Symbol,
    Table,
)
from rfexposure.exhibit.layout import heading_of
from rfexposure.exhibit.typography import joined
from rfexposure.exhibit.writers.xlsx.book import Sheet


def write_sections(sheet: Sheet, document: Document, sections: Iterable[Section]) -> None:
    sheet.line(document.title, "title")
    # A verdict on the cover would not follow the inputs.
    _write_blocks(sheet, [block for block in document.cover if isinstance(block, Facts)])
    for section in sections:
        sheet.row += 1
        sheet.line(section.title, "section")
        _write_blocks(sheet, section.blocks)


def _write_blocks(sheet: Sheet, blocks: Iterable[Block]) -> None:
    for block in blocks:
        match block:
            case Paragraph():
                sheet.line(joined(block.lead, " " * bool(block.lead and block.text), block.text), "prose")
            case Banner():
                sheet.line(joined(f"{block.label}. ", block.text), "prose")
            case Formula():
                sheet.line(_linear(block.math), "caption")
            case Picture():
                sheet.picture(block)
            case Facts():
                for label, value in block.pairs:
                    sheet.line(joined(label, ": ", value), "prose")
            case Table():
                sheet.row += 1
                sheet.line(re.sub(r"^Table \S+\. ", "", block.caption), "caption")
                sheet.cells(map(heading_of, block.columns), "heading")
                for row in block.rows:
                    sheet.cells(row)
                for footnote in block.footnotes:
                    sheet.line(footnote, "small")


def _linear(math: Math) -> str:
    def one(part: str | Symbol | Fraction | Root) -> str:
        match part:
            case str():
                return part
            case Symbol():
                return part.name + f"_{part.sub}" * bool(part.sub) + f"^{part.sup}" * bool(part.sup)
            case Fraction():
                sides = (_linear(side) if len(side) == 1 else f"({_linear(side)})" for side in (part.above, part.below))
                return "/".join(sides)
            case Root():
                return f"√({_linear(part.inside)})"

    return "".join(map(one, math))
