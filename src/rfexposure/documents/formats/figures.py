"""What tells a table's cells from its headings, whatever its subject: figures, and units in brackets."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rfexposure.units.numbers import normalise

UNIT = (
    r"(?:d ?b(?:[a-z]{1,2}| ?\(?[uµμ][va]\)?(?: ?/ ?m)?)?|[kmg]?hz|(?:[pnuµμmk]?w|[uµμmk]?[va](?= ?/))"
    r"(?: ?/ ?(?:c?m ?\^?[2²]?|k?g))?|(?:milli)?watts?|[ckm]?m|met(?:er|re)s?|inch(?:es)?|ft|feet|[uµμ]t"
    r"|numeric|linear|%)"
)
BRACKETED_UNIT = re.compile(rf"(?i)[(\[（] ?(?:{UNIT}|in|num\.?|ratio) ?[)\]）]")
NUMBER = re.compile(r"[-+−–<±]?\d*[.,]?\d+(?:[eE][-+]?\d+)?")
_ASIDES = re.compile(
    rf"(?i)(?<![a-z])(?:{UNIT}|to|and|or|max|typ|peak|avg|(?:see )?note)(?![a-z])"
    r"|(?<=[\d ])[ex](?=[-+ ]?\d)|\^\S+|\[\w{1,2}\]|\([a-z][a-z .]*\)"
)
_FIGURE = re.compile(r"[-+<>≤≥=≈±~(* ]*[.,]?\d[-+<>≤≥=≈±~()*†‡#/&;:,.'\d ]*")
# Words after which a number is part of a name.
_NUMBERED = re.compile(r"(?i)band|ch\.?|channel|ant\.?|antenna|chain|mode|class|radio|module|port|unit|type|no\.?")
_JOINED = re.compile(r" ?(±|~|\+/-) ?| (-|–|to) (?=\d)")
_VERDICT = re.compile(r"(?i)pass\w*|fail\w*|compli\w*|compiles|yes|no|ok")
# Without a vocabulary, "Measure" over "d" cannot be told from "Distance" over its symbol.
_HEADING_WORDS = (
    "antenna average bandwidth calculated calculation channel compliance conducted density directional distance "
    "evaluation exclusion exemption exposure frequency limit maximum measured measurement minimum modulation numeric "
    "output power radiated result separation target technology threshold tolerance value"
)


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """Numbers, with nothing but their units and marks.

    >>> [is_figure(text) for text in ("17 ± 1 dBm", "902 to 928", "1 (Note 1)", "802.11b", "Note 1")]
    [True, True, True, False, False]
    """
    if len(text) >= 60 or text[:1].isalpha():
        return False
    return bool(NUMBER.fullmatch(text) or _FIGURE.fullmatch(_ASIDES.sub(" ", normalise(text))))


def tokens_of(line: str) -> list[str]:
    """The words of a line, with a range or a tolerance as one."""
    return _JOINED.sub(lambda match: match[1] or "-", line).split()


def without_verdict(tokens: Sequence[str]) -> Sequence[str]:
    return tokens[:-1] if tokens and _VERDICT.fullmatch(tokens[-1]) else tokens


def ends_in_figures(tokens: Sequence[str]) -> bool:
    return sum(map(is_figure, tokens[-4:])) > 1 and not re.search("[:=]", "".join(tokens))


def counted(tokens: Sequence[str], count: int) -> list[str] | None:
    """A name and the last `count` tokens. None if a number could belong to either.

    >>> counted("Band 12 699 31.5".split(), 2), counted("Band 12 699".split(), 2), counted("A 12 699 31.5".split(), 2)
    (['Band 12', '699', '31.5'], None, None)
    """
    name = tokens[:-count]
    if len(tokens) < count or (name and _NUMBERED.fullmatch(name[-1])):
        return None
    if name and is_figure(name[-1]) and not (len(name) > 1 and _NUMBERED.fullmatch(name[-2])):
        return None
    return [" ".join(name), *tokens[-count:]]


def mended(cell: str) -> str:
    """With the words whole that a narrow column has broken.

    >>> mended("Measure\\nd level"), mended("Distance\\nd")
    ('Measured level', 'Distance\\nd')
    """

    def join(match: re.Match[str]) -> str:
        return match[1] if f" {match[1]}{match[2]} ".lower() in f" {_HEADING_WORDS} " else match[0]

    return re.sub(r"\b([A-Za-z]+)-?\n(?=([a-z]+))", join, cell) if "\n" in cell else cell
