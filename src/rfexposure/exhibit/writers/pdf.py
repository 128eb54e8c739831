"""PDF/A through Typst. The document goes in as JSON, so that no text is ever read as markup."""

import contextlib
import datetime
import json
from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from rfexposure.exhibit import layout, palette
from rfexposure.exhibit.document import Document, Facts, Logo, Options, Rich, Section, Signatures, Table
from rfexposure.exhibit.typesetter import release_memory, typeset
from rfexposure.exhibit.writers import pdf_binding, pdf_parts

_PAPERS = {"letter": ("us-letter", 612.0), "a4": ("a4", 595.3)}
_MARGIN_PT = 56.0
_COVER_MARGIN_PT = 84.0
_CAPTION_PT = 9.5
_LONGEST_LABEL_EM = 20
_CONTINUED = " (continued)"


def render(document: Document, options: Options) -> bytes:
    first, *later = pdf_parts.split(document.sections, layout.contents_before(document) or 0)
    if later:
        with contextlib.suppress(pdf_binding.UnknownStructureError):  # Then it is set at once, at a cost in memory.
            return _in_parts(document, options, first, later)
    return _typeset(document, options, range(len(document.sections)))


def _in_parts(document: Document, options: Options, first: range, later: Sequence[range]) -> bytes:
    parts = []
    reserved: list[list[tuple[int, float]]] = []  # For each page of the later parts, the sections that begin on it.
    for indices in later:
        parts.append(_typeset(document, options, indices))
        release_memory()
        pages, start = pdf_parts.pages_of(parts[-1]), len(reserved)
        reserved += ([] for _ in range(pages.total))
        for index, (page, top_pt) in zip(indices, pages.headings, strict=True):
            reserved[start + page].append((index, top_pt))
    return pdf_binding.bind(_typeset(document, options, first, reserved), parts)


def _typeset(document: Document, options: Options, indices: range, reserved: Sequence[object] = ()) -> bytes:
    """These sections. Unless they are the first, they come without front matter, header or footer."""
    paper, width_pt = _PAPERS[options.paper]
    listed = layout.listed(document)
    sections = tuple(
        section if index in indices else replace(section, blocks=()) for index, section in enumerate(document.sections)
    )
    data = _plain(replace(document, sections=sections, cover=(), result=None), width_pt - 2 * _MARGIN_PT) | {
        "cover": _plain(document.cover, width_pt - 2 * _COVER_MARGIN_PT),
        "contents_before": layout.contents_before(document),
        "listed": list(listed),
        "start": indices.start,
        "stop": indices.stop,
        "reserved": reserved,
    }
    style = {
        "paper": paper,
        "margin": _MARGIN_PT,
        "cover_margin": _COVER_MARGIN_PT,
        "script_scale": layout.SCRIPT_SCALE,
        "number_widths": [_number_width_em(listed.values(), level) for level in (1, 2)],
        "most_facts_whole": layout.MOST_FACTS_WHOLE,
        "padding": layout.PADDING_PT,
        "longest_word": layout.LONGEST_WORD,
        "colours": {name.lower(): getattr(palette, name) for name in ("INK", "MUTED", "ACCENT", "RULE", "SHADE")},
        "verdicts": palette.VERDICT_COLOURS,
    }
    midnight = datetime.datetime.combine(document.date, datetime.time(), datetime.UTC)
    inputs = {"document": json.dumps(data), "style": json.dumps(style)}
    source = Path(__file__).with_name("document.typ").read_bytes()
    tagged = len(indices) == len(sections)  # The tags of several parts would not make one tree.
    return typeset(source, inputs, timestamp=int(midnight.timestamp()), pdf_tags=tagged)


def _number_width_em(sections: Iterable[Section], level: int) -> float:
    numbers = (each.number for each in sections if each.level == level and " " not in each.number)
    return max(map(layout.width_em, numbers), default=0)


def _plain(value: Any, width_pt: float) -> Any:
    """As JSON, with what the layout adds to each block."""
    match value:
        case Rich():
            return value.runs
        case tuple() | list():
            return [_plain(each, width_pt) for each in value]
        case frozenset():
            return sorted(value)
        case datetime.date():
            return value.timetuple()[:3]
        case bytes():
            return list(value)
        case Logo():
            return list(value.data)
    if not is_dataclass(value):
        return value
    data = {field.name: _plain(getattr(value, field.name), width_pt) for field in fields(value)}
    match value:
        case Table():
            data |= layout.fit(value, width_pt)._asdict()
            data |= {"whole": layout.stays_whole(value), "continued": _continued(value.caption, width_pt)}
        case Facts():
            data["long_labels"] = any(layout.width_em(label) > _LONGEST_LABEL_EM for label, _ in value.pairs)
        case Signatures():
            data["rows"] = _plain(layout.signer_rows(value.signers), width_pt)
    return data | {"kind": type(value).__name__}


def _continued(caption: str, width_pt: float) -> str:
    """The caption on a table's later pages, cut to one line."""
    if not caption:
        return _CONTINUED.strip()
    whole = shown = caption.removesuffix(_CONTINUED)
    while layout.width_em(f"{shown}…{_CONTINUED}") * _CAPTION_PT > width_pt:
        shown = shown.rpartition(" ")[0] or shown[:-1]
    return shown + "…" * (shown != whole) + _CONTINUED
