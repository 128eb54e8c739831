"""The words of a run of type. Each figure is read a second time, alone and larger."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from rfexposure.documents.formats.plain import ILLEGIBLE, raised
from rfexposure.documents.formats.scans.cleaning import CAPITAL_PX, INK
from rfexposure.documents.formats.scans.models import Letter, Pixels, models
from rfexposure.documents.formats.scans.phrases import Phrase

_LEGIBLE, _CERTAIN = 0.6, 0.8
_SHORT = 12
_WORD_PX = 6 * CAPITAL_PX
_FIGURE = re.compile(r"(?<![A-Za-z\d])\d|\d[.,]\d")
_SIGNS = str.maketrans("−–—一。·×", "----..×")
_MENDED = [  # Letters and signs that look alike, where only one of them makes sense.
    (re.compile(pattern), right)
    for pattern, right in (
        (r"(?<=\d)[Oo](?=[\d.]|$)|(?<![A-Za-z])O(?=\.\d|dB)|(?<=\d\.)[Oo](?=\d|$)", "0"),
        (r"(?<=\d)[士土]|[士土](?=\d)", "±"),
        (r"(?<![A-Za-z])d[B8][l1I](?![A-Za-z\d])", "dBi"),
        (r"(?<![A-Za-z])d(?:8m|Brn)", "dBm"),
        (r"(?<![A-Za-z])E[l1]RP", "EIRP"),
    )
]


class Spelt(NamedTuple):
    text: str
    box: tuple[int, int, int, int]
    is_sure: bool  # Both readings agree, and no sign or point is left over.


def certainty_of(letters: Sequence[Letter]) -> float:
    return sum(letter.certainty for letter in letters) / max(len(letters), 1)


def letters_of(grey: Pixels, phrase: Phrase, *, larger: bool = False) -> list[Letter]:
    """It is cut out and set on white, so that its neighbours cannot show."""
    left, top, right, bottom = phrase.box
    left, top = max(left - 2, 0), max(top - 2, 0)
    crop = grey[top : bottom + 2, left : right + 2]
    if not phrase.is_found:
        crop = cv2.normalize(crop, np.empty_like(crop), 0, 255, cv2.NORM_MINMAX)
    height = max(len(crop), round(0.8 * CAPITAL_PX))
    above = (height - len(crop)) // 2 + round(height * (0.04 if larger else 0.16))
    line = cv2.copyMakeBorder(crop, above, above, height // 3, height // 3, cv2.BORDER_CONSTANT, value=(255,))
    letters = models().read(line, 1.2 if larger else 1)
    return [letter._replace(x=letter.x + left - height // 3) for letter in letters]


def illegible(phrase: Phrase) -> list[Spelt]:
    """As many words as there is room for."""
    left, top, right, bottom = phrase.box
    edges = np.linspace(left, right + 6, max((right - left) // _WORD_PX, 1) + 1).astype(int).tolist()
    return [Spelt(ILLEGIBLE, (a, top, b - 6, bottom), is_sure=False) for a, b in itertools.pairwise(edges)]


def words_of(grey: Pixels, phrase: Phrase) -> Iterator[Spelt]:
    letters = letters_of(grey, phrase)
    left, top, right, bottom = phrase.box
    if len(letters) < np.sum(phrase.marks[:, 3] - phrase.marks[:, 1] > 0.6 * (bottom - top)) < _SHORT:
        letters = max(letters, letters_of(grey, phrase, larger=True), key=len)  # A letter was passed over.
    text = "".join(letter.char for letter in letters).strip()
    if not text or certainty_of(letters) < (_LEGIBLE if phrase.is_found else _CERTAIN):
        is_a_bullet = len(phrase.marks) == 1 and not phrase.is_found and right - left < 1.4 * CAPITAL_PX
        if bottom - top > 0.5 * CAPITAL_PX and right - left > 0.6 * CAPITAL_PX and not is_a_bullet:
            yield from illegible(phrase)
        return
    if not phrase.is_found and not re.search(r"\d|\w\w", text):
        return
    base, capital = phrase.metrics
    for own, marks in _split(letters, phrase.marks, capital):
        word = Phrase(marks, phrase.is_found)
        text = _plain(own)
        if text in {"1", "I", "l", "7"} and _is_a_stroke(grey, word):
            text = "/"
        is_sure = not _FIGURE.search(text) or (
            min((each.certainty for each in own if each.char.isdigit()), default=1) > _CERTAIN
            and _has_its_signs(text, marks, base, capital)
            and _figures(_plain(letters_of(grey, word, larger=True))) == _figures(text)
        )
        yield Spelt(_with_raised(text, own, marks, base, capital), word.box, is_sure)


def _plain(letters: Sequence[Letter]) -> str:
    chars = (each.char for each in letters if each.char != " ")
    text = "".join(unicodedata.normalize("NFKC", char) if "\uff00" < char < "\uffef" else char for char in chars)
    for pattern, right in _MENDED:
        text = pattern.sub(right, text)
    return text.translate(_SIGNS)


def _figures(text: str) -> list[str]:
    return re.findall(r"[-±]?\.?\d+(?:[.,]\d+)*", unicodedata.normalize("NFKC", text))


def _split(letters: Sequence[Letter], marks: Pixels, capital: float) -> Iterator[tuple[list[Letter], Pixels]]:
    """At each space that was read and at each wide gap, but not within a figure that is only set loosely."""
    inked = [(at, letter) for at, letter in enumerate(letters) if letter.char.strip()]
    ends = np.maximum.accumulate(marks[:-1, 2])
    gaps, middles = marks[1:, 0] - ends, (marks[1:, 0] + ends) / 2
    cuts = [(0, 0)]
    for index, ((at, before), (next_at, after)) in enumerate(itertools.pairwise(inked), 1):
        between = np.flatnonzero((middles > before.x - 0.15 * capital) & (middles < after.x + 0.15 * capital))
        if not len(between := between[between >= cuts[-1][1]]):
            continue
        widest = int(between[gaps[between].argmax()])
        around = "".join(letter.char for _, letter in inked[max(index - 2, 0) : index]) + " " + after.char
        is_spaced = next_at > at + 1 and not re.search(r"\d\. \d|\d \.|^- \d", around)
        if gaps[widest] > (0.1 if is_spaced else 0.8) * capital:
            cuts.append((index, widest + 1))
    for (first, start), (last, end) in itertools.pairwise([*cuts, (len(inked), len(marks))]):
        yield [letter for _, letter in inked[first:last]], marks[start:end]


def _is_a_stroke(grey: Pixels, word: Phrase) -> bool:
    """Alone, a stroke that rises to the right is easily taken for a 1."""
    left, top, right, bottom = word.box
    ys, xs = np.nonzero(grey[top:bottom, left:right] < INK)
    return bool(len(set(xs)) > 2 and len(set(ys)) > 2 and np.corrcoef(xs, ys)[0, 1] < -0.85)


def _has_its_signs(text: str, marks: Pixels, base: float, capital: float) -> bool:
    """Whether each dot on the baseline of a number was read, and a dash before it."""
    if not re.fullmatch(r"[-\d.,]+", text):
        return True
    widths, heights, lift = marks[:, 2] - marks[:, 0], marks[:, 3] - marks[:, 1], base - marks[:, 3]
    is_low = heights < 0.3 * capital
    dots = is_low & (widths < 0.3 * capital) & (np.abs(lift) < 0.12 * capital) & (marks[:, 0] < marks[-1, 0])
    dots[1:] &= marks[1:, 0] >= marks[:-1, 2] - 1  # Not the broken foot of a digit.
    has_dash = is_low[0] and widths[0] > heights[0] and 0.15 * capital < lift[0] < 0.6 * capital
    return bool(dots.sum() <= len(re.findall(r"[.,]", text)) and (text[0] == "-" or not has_dash))


def _with_raised(text: str, letters: Sequence[Letter], marks: Pixels, base: float, capital: float) -> str:
    """A footnote's mark or an exponent must not join the digits before it."""
    is_raised = (base - marks[:, 3] > 0.3 * capital) & (marks[:, 3] - marks[:, 1] > 0.4 * capital)
    if not is_raised.any() or is_raised.all() or len(text) != len(letters):
        return text
    middles = (marks[:, 0] + marks[:, 2]) / 2
    own = range(len(text)) if len(text) == len(marks) else (np.abs(middles - each.x).argmin() for each in letters)
    shape = "".join("^" if is_raised[at] and "0" <= char <= "9" else char for char, at in zip(text, own, strict=True))
    for run in reversed(list(re.finditer(r"(?<=\S)-?\^+(?:\.\^+)?", shape))):
        if "^" not in text[run.start() : run.end()]:
            text = text[: run.start()] + raised(text[run.start() : run.end()]) + text[run.end() :]
    return text
