"""Running text, with its lines joined so that a label, a figure and its unit can stand on different ones."""

import bisect
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.figures.equations import Equation, equations_in
from rfexposure.documents.figures.figure import Comma, Figure, comma_of, figure_of
from rfexposure.documents.layout import Grid, Layout, Line, Picture, Spot
from rfexposure.documents.notation import Token, plain_text, tokens_in
from rfexposure.errors import InputError

_STOP = re.compile(
    r"(?i)(?<!\bmax)(?<!\bmin)(?<!\bant)(?<!\bfreq)(?<!\bno)(?<!\bre)(?<!\bref)(?<!\bincl)(?<!\.[a-z])"
    r"[.;!?](?=\s|$)|\x1e"
)
_LONGEST_LABEL = 160
_WRAPS_FROM = 55  # Characters in a line that may have been wrapped.


class Mention(NamedTuple):
    figure: Figure | None  # None if its digits cannot be read.
    printed: str
    unit: str
    before: str  # The words since the figure before, within its sentence.
    after: str  # Those up to the next figure.
    sentence: int
    line: int
    spot: Spot
    equation: Equation | None = None  # That of which it is the result.


class Passage(NamedTuple):
    lines: list[Line]  # In plain characters.
    sentences: list[str]
    mentions: list[Mention]  # Without the figures inside equations.


class Numbered(NamedTuple):
    """A document's blocks, with its running text read."""

    layout: Layout
    blocks: list[Passage | Grid | Picture]
    text: str  # All its words, for what is cited or said anywhere.


def find_figures(layout: Layout) -> Numbered:
    groups: list[list[Line] | Grid | Picture] = []
    for is_text, group in itertools.groupby(layout.blocks, lambda block: isinstance(block, Line)):
        blocks = list(group)
        lines = [each for block in blocks if isinstance(block, Line) for each in _plain_lines(block)]
        groups += [lines] if is_text else [block for block in blocks if not isinstance(block, Line)]
    texts = [_joined(group) if isinstance(group, list) else "" for group in groups]
    tokens = [tokens_in(text) for text in texts]
    comma = comma_of(token.printed for each in tokens for token in each if token.unit)
    comma = "thousands" if comma == "unknown" else comma  # The higher reading.
    found = [
        _passage(group, text, own, comma) if isinstance(group, list) else group
        for group, text, own in zip(groups, texts, tokens, strict=True)
    ]
    words = [
        " ".join(group.headings) if isinstance(group, Grid) else text for group, text in zip(groups, texts, strict=True)
    ]
    return Numbered(layout, found, " ".join(" ".join([*words, *layout.furniture]).split()))


def _plain_lines(line: Line) -> Iterator[Line]:
    for number, text in enumerate(plain_text(line.text).split("\n")):
        if text.strip():
            yield Line(text, line.spot, line.apart and not number)


def _joined(lines: Sequence[Line]) -> str:
    return "\n".join(line.text for line in lines)


def _runs_on(above: Line, line: Line) -> bool:
    """Whether a line carries on the sentence or the label of the one above."""
    if re.match(r"[=(/<≤>]|[-+]?[\d.,]+(\s?\S{1,7})?$", line.text) and not re.search(r"\.$", above.text):
        return not re.match(r"\(.{1,20}\) ?:", line.text)
    if line.apart or re.match(r"[^\W\d][^:=.,]{0,40}[:=]", line.text):
        return False
    ends_open = re.search(r"(?:[,=]|\b(?:is|of|at|the|a|an|to|and|or|for|with|than|be|in))$", above.text)
    return bool(ends_open or line.text[0].islower() or (len(above.text) > _WRAPS_FROM and "\t" not in above.text))


def _passage(lines: list[Line], text: str, tokens: Sequence[Token], comma: Comma) -> Passage:
    starts = list(itertools.accumulate((len(line.text) + 1 for line in lines), initial=0))
    stops = {starts[n + 1] - 1 for n, pair in enumerate(itertools.pairwise(lines)) if not _runs_on(*pair)}
    ends = sorted(stops | {match.start() for match in _STOP.finditer(text)} | {len(text)})
    sentences = [" ".join(text[start + 1 : end].split()) for start, end in itertools.pairwise([-1, *ends])]
    equations = list(equations_in(text, comma))
    firsts = [each.start for each in equations]

    def equation_at(token: Token) -> Equation | None:
        return equations[index - 1] if (index := bisect.bisect(firsts, token.end - 1)) else None

    kept = [token for token in tokens if not ((each := equation_at(token)) and token.start < each.end)]
    mentions = []
    for index, token in enumerate(kept):
        equation = equation_at(token)
        equation = equation if equation and token.start <= equation.result_at < token.end else None
        start = equation.start if equation else token.start
        sentence = bisect.bisect_left(ends, start)
        opening = max(ends[sentence - 1] + 1 if sentence else 0, kept[index - 1].end if index else 0)
        closing = min(
            ends[bisect.bisect_left(ends, token.end)], kept[index + 1].start if index + 1 < len(kept) else len(text)
        )
        try:
            figure = figure_of(token, comma)
        except InputError:
            figure = None
        line = bisect.bisect(starts, token.end - len(token.unit) - 1) - 1
        before, after = text[opening:start][-_LONGEST_LABEL:], text[token.end : closing][:_LONGEST_LABEL]
        spot = lines[min(line, len(lines) - 1)].spot
        if spot.row.boxes:
            spot = Spot(spot.row, spot.column, text[starts[line] : token.start])
        mentions.append(Mention(figure, token.printed, token.unit, before, after, sentence, line, spot, equation))
    return Passage(lines, sentences, mentions)
