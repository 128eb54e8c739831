"""Markdown with pipe tables and TeX formulas, as GitHub and Pandoc read it."""

import base64
import re
from collections.abc import Iterable

from rfexposure.exhibit.document import (
    Banner,
    Block,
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

_RULES = {"left": ":--", "center": ":-:", "right": "--:"}
_TEX = {"π": r"\pi ", "·": r"\cdot ", "≤": r"\le ", "Σ": r"\sum ", "×": r"\times ", "−": "-", "\u2003": r"\quad "}


def render(document: Document, options: Options) -> bytes:
    pictures: list[str] = []  # Their data stands at the end, out of the reader's way.

    def picture(description: str, kind: str, data: bytes) -> str:
        pictures.append(f"[picture-{len(pictures) + 1}]: data:image/{kind};base64,{base64.b64encode(data).decode()}")
        return f"![{_text(description)}][picture-{len(pictures)}]"

    parts = [f"# {_text(document.title)}", _line(document.subtitle)]
    parts += [picture("Logo", "png", document.logo.data)] if document.logo else []
    parts.append(_line(" · ".join(filter(None, [document.header_left, document.header_right]))))
    for section in document.sections:
        parts.append(f"{'#' * (section.level + 1)} {section.number} {_text(section.title)}")
        for block in section.blocks:
            if isinstance(block, Figure):
                parts.append(picture(block.description, "svg+xml", block.svg.encode()))
            parts.append(_block(block))
    parts += ["---", _line(document.footer), "\n".join(pictures)]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def _text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|~$]|&(?=#?\w+;)|#$", lambda match: "\\" + match[0], text)


def _line(text: str) -> str:
    """Text at the start of a line, where more characters have a meaning."""
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=#]))", r"\1\\", _text(text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _block(block: Block) -> str:
    match block:
        case Paragraph(style="quote"):
            return f"> {_line(block.text)}"
        case Paragraph():
            return f"**{_text(block.lead)}** {_text(block.text)}".strip() if block.lead else _line(block.text)
        case Formula():
            return f"$${_tex(block.math)}$$"
        case Banner():
            return f"> **{block.label}.** {_text(block.text)}"
        case Facts():
            return "\n".join(f"- **{_text(label)}:** {_text(value)}" for label, value in block.pairs)
        case Figure():
            return f"**{_text(block.caption)}**"
        case Signatures():
            rows = [_row([each.role, "", "", ""]) for each in block.signers]
            return "\n".join([_row(["Role", "Name", "Signature", "Date"]), _row(["---"] * 4), *rows])
        case Table():
            lines = [_row(_text(c.heading) for c in block.columns), _row(_RULES[c.align] for c in block.columns)]
            for index, row in enumerate(block.rows):
                mark = "**" * (index in block.bold_rows)
                lines.append(_row(cell and f"{mark}{_text(cell)}{mark}" for cell in row))
            return "\n\n".join([f"**{_text(block.caption)}**", "\n".join(lines), *map(_line, block.footnotes)])


def _tex(math: Math) -> str:
    def one(part: str | Symbol | Fraction | Root) -> str:
        match part:
            case str():
                upright = re.sub(r"[A-Za-z][A-Za-z ]*", lambda word: rf"\text{{{word[0]}}}", part)
                return upright.translate(str.maketrans(_TEX))
            case Symbol():
                return part.name + rf"_{{\text{{{part.sub}}}}}" * bool(part.sub) + f"^{{{part.sup}}}" * bool(part.sup)
            case Fraction():
                return rf"\frac{{{_tex(part.above)}}}{{{_tex(part.below)}}}"
            case Root():
                return rf"\sqrt{{{_tex(part.inside)}}}"

    return "".join(map(one, math))
