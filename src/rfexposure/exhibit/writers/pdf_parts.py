"""A long document in parts, since Typst holds about 2 MB for each page until it has set the last."""

from collections.abc import Sequence
from typing import NamedTuple

from rfexposure.exhibit.document import Block, Facts, Figure, Paragraph, Picture, Section, Table

# In table cells or their like, of which a full page has 200 to 500.
MOST_AT_ONCE = 20_000
_PART = 10_000


class Pages(NamedTuple):
    total: int
    headings: list[tuple[int, float]]  # Each one's page, from 0, and its distance from the top in points.


def split(sections: Sequence[Section], first: int = 0) -> list[range]:
    """The indices of each part's sections. The first part reaches at least to the section `first`.

    A part starts a page, so it begins with a section that starts one anyway, or else with a high heading.
    """
    weights = [10 + sum(map(_weight, section.blocks)) for section in sections]
    if sum(weights) <= MOST_AT_ONCE:
        return [range(len(sections))]
    starts, held = [0], 0
    for index, section in enumerate(sections):
        enough = _PART * (0.5 if section.new_page else 1 if section.level < 3 else 1.25)
        if index > first and held >= enough and sections[index - 1].blocks:
            starts.append(index)
            held = 0
        held += weights[index]
    if len(starts) > 1 and held < _PART / 4:
        starts.pop()
    return list(map(range, starts, [*starts[1:], len(sections)]))


def _weight(block: Block) -> int:
    match block:
        case Table():
            return 10 + (len(block.rows) + 2) * len(block.columns) + sum(map(len, block.footnotes)) // 25
        case Facts():
            return 3 * len(block.pairs)
        case Paragraph():
            return 2 + len(block.text) // 25
        case Figure():
            return len(block.svg) // 150
        case Picture():
            return 40
    return 20


def pages_of(part: bytes) -> Pages:
    import pypdfium2  # Only a long document needs it.

    with pypdfium2.PdfDocument(part) as pdf:
        height_pt = pdf.get_page_size(0)[1]
        targets = [bookmark.get_dest() for bookmark in pdf.get_toc()]
        return Pages(len(pdf), [(each.get_index(), height_pt - each.get_view()[1][1]) for each in targets])
