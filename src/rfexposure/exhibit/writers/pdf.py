"""PDF/A through Typst. The document goes in as JSON, so that no text is ever read as markup."""

import datetime
import json
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from rfexposure.exhibit import layout, palette
from rfexposure.exhibit.document import Document, Facts, Logo, Options, Rich, Signatures, Table
from rfexposure.exhibit.typesetter import typeset

_PAPERS = {"letter": ("us-letter", 612.0), "a4": ("a4", 595.3)}
_MARGIN_PT = 56.0
_COVER_MARGIN_PT = 84.0
_CAPTION_PT = 9.5
_LONGEST_LABEL_EM = 20
_CONTINUED = " (continued)"


def render(document: Document, options: Options) -> bytes:
    paper, width_pt = _PAPERS[options.paper]
    text_pt = width_pt - 2 * _MARGIN_PT
    listed = layout.listed(document)
    data = _plain(replace(document, cover=(), result=None), text_pt) | {
        "cover": _plain(document.cover, width_pt - 2 * _COVER_MARGIN_PT),
        "contents_before": layout.contents_before(document),
        "listed": list(listed),
    }
    style = {
        "paper": paper,
        "margin": _MARGIN_PT,
        "cover_margin": _COVER_MARGIN_PT,
        "script_scale": layout.SCRIPT_SCALE,
        "number_width": 0.7 + max((layout.width_em(each.number) for each in listed.values()), default=0),
        "padding": layout.PADDING_PT,
        "longest_word": layout.LONGEST_WORD,
        "colours": {name.lower(): getattr(palette, name) for name in ("INK", "MUTED", "ACCENT", "RULE", "SHADE")},
        "verdicts": palette.VERDICT_COLOURS,
    }
    midnight = datetime.datetime.combine(document.date, datetime.time(), datetime.UTC)
    inputs = {"document": json.dumps(data), "style": json.dumps(style)}
    return typeset(Path(__file__).with_name("document.typ").read_bytes(), inputs, timestamp=int(midnight.timestamp()))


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
    whole = shown = caption.removesuffix(_CONTINUED)
    while layout.width_em(f"{shown}…{_CONTINUED}") * _CAPTION_PT > width_pt:
        shown = shown.rpartition(" ")[0] or shown[:-1]
    return shown + "…" * (shown != whole) + _CONTINUED
