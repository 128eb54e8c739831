"""Markdown with pipe tables and TeX formulas, as GitHub and Pandoc read it."""

import base64
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from rfexposure.exhibit import layout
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
    Picture,
    Root,
    Section,
    Signatures,
    Symbol,
    Table,
    runs_of,
)
from rfexposure.exhibit.typography import joined

_RULES = {"left": ":--", "center": ":-:", "right": "--:"}
_TAGS = {"": "{}", "raised": "<sup>{}</sup>", "lowered": "<sub>{}</sub>"}
_TEX = {"π": r"\pi ", "·": r"\cdot ", "≤": r"\le ", "Σ": r"\sum ", "×": r"\times ", "−": "-", "\u2003": r"\quad "}


def render(document: Document, options: Options) -> bytes:
    pictures: list[str] = []  # Their data stands at the end, out of the reader's way.

    def picture(description: str, kind: str, data: bytes) -> str:
        pictures.append(f"[picture-{len(pictures) + 1}]: data:image/{kind};base64,{base64.b64encode(data).decode()}")
        return f"![{_text(description)}][picture-{len(pictures)}]"

    def drawn(blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            if isinstance(block, Figure):
                yield picture(block.description, "svg+xml", block.svg.encode())
            yield picture(block.description, "png", block.png) if isinstance(block, Picture) else _block(block)

    parts = [f"# {_text(document.title)}", _line(document.subtitle)]
    parts += [picture("Logo", "png", document.logo.data)] if document.logo else []
    parts.append(_line(" · ".join(filter(None, [document.header_left, document.header_right]))))
    parts += drawn(document.cover)
    contents_before = layout.contents_before(document)
    for index, section in enumerate(document.sections):
        if index == contents_before:
            parts += ["## Contents", "\n".join(_contents(document))]
        parts += [f"{'#' * (section.level + 1)} {_text(_heading(section))}", *drawn(section.blocks)]
    parts += ["---", _line(document.footer), "\n".join(pictures)]
    return ("\n\n".join(filter(None, parts)) + "\n").encode()


def _heading(section: Section) -> str:
    return joined(section.number and f"{section.number} ", section.title)


def _contents(document: Document) -> Iterator[str]:
    """Links to the anchors that GitHub makes of headings, which it numbers where they repeat."""
    seen: Counter[str] = Counter()

    def anchor(heading: str) -> str:
        name = re.sub(r"[^\w -]", "", "".join(run for run, _ in runs_of(heading)).lower()).replace(" ", "-")
        seen[name] += 1
        return name + f"-{seen[name] - 1}" * (seen[name] > 1)

    anchor(document.title)
    listed = layout.listed(document)
    for index, section in enumerate(document.sections):
        target = anchor(_heading(section))
        if index in listed:
            yield f"{'  ' * (section.level - 1)}- [{_text(_heading(section))}](#{target})"


def _text(text: str) -> str:
    runs = runs_of(text) if layout.needs_markup(text) else ((text, ""),)
    return "".join(_TAGS[shift].format(_escaped(run)) for run, shift in runs)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|~$]|&(?=#?\w+;)|#$", lambda match: "\\" + match[0], text).replace("\n", " <br>")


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
        case Picture():
            return _line(block.description)
        case Signatures():
            rows = [_row(map(_text, [each.role, each.name, each.title, "", ""])) for each in block.signers]
            return "\n".join([_row(["Role", "Name", "Title", "Signature", "Date"]), _row(["---"] * 5), *rows])
        case Table():
            lines = [
                _row(_text(layout.heading_of(c)) for c in block.columns),
                _row(_RULES[c.align] for c in block.columns),
            ]
            for index, row in enumerate(block.rows):
                mark = "**" * (index in block.bold_rows)
                lines.append(_row(cell and f"{mark}{_text(cell)}{mark}" for cell in row))
            caption = [f"**{_text(block.caption)}**"] * bool(block.caption)
            return "\n\n".join([*caption, "\n".join(lines), *map(_line, block.footnotes)])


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
