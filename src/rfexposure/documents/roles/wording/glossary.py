"""From a heading or a label to its role and unit, by the words and rules of glossary.toml."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from rfexposure.documents.notation import KIND_OF, UNIT, plain_text, unit_of
from rfexposure.errors import InputError, Problem, quoted, suggestion
from rfexposure.units.quantities import CM_PER

# What --column accepts, with the kinds of unit for each.
_CHOICES = {
    **dict.fromkeys(["radio", "band", "mode", "antenna", "channel", "name", "chains", "ignore"], ()),
    **dict.fromkeys(["power", "eirp", "erp"], ("power",)),
    **dict.fromkeys(["tolerance", "loss", "correction"], ("db",)),
    "frequency": ("frequency",),
    "gain": ("gain",),
    "field": ("level",),
    "duty": ("percent",),
    "distance": ("length",),
    "density": ("density",),
    "limit": ("density", "e", "power"),
    "ratio": ("percent",),
}


class Meaning(NamedTuple):
    role: str  # Empty if the heading is not understood.
    units: tuple[str, ...] = ()  # Several for "dBm/mW".
    ideas: frozenset[str] = frozenset()
    at_cm: float | None = None  # The distance in "Power density at 20 cm".
    spread: float | None = None  # The tolerance in "Power (±2 dBm)".

    @property
    def unit(self) -> str:
        return self.units[0] if self.units else ""


Overrides = Mapping[str, Meaning]


@cache
def _glossary() -> dict[str, Any]:
    data = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text(encoding="utf-8"))
    words: dict[str, set[str]] = {}
    for idea, spellings in data["ideas"].items():
        for word in spellings:
            words.setdefault(word, set()).add(idea)
    phrases = {
        key: [(re.compile(old), f" {new} ") for old, new in data[key].items()] for key in data if "phrases" in key
    }
    return data | phrases | {"words": words}


def _lowered(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]|dB|MHz|mW)", " ", text.replace("_", " ")).lower()
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFD", text) if not unicodedata.combining(char))
    return " ".join(text.split())


@lru_cache(maxsize=8192)
def meaning_of(heading: str) -> Meaning:
    """
    >>> meaning_of("Maximu m peak out put Pwoer(dBM)")[:2], meaning_of("Pd at 20cm (mW/cm )")[::3]
    (('power', ('dbm',)), ('density', 20.0))
    """
    text = _lowered(re.sub(r"(?<!m)\^\S+|(?<=m)\^(?!\(?2)\S+", " ", plain_text(heading[:200])))
    text = re.sub(r"\bmaximu m\b|\bmini?mu m\b", lambda match: match[0].replace(" ", ""), text)
    text = re.sub(r"db \(?(re\w*\.?|over|above) (to )?(an? )?(half.wave )?(dipole|isotrop\w*)", _gain_unit, text)
    at_cm = spread = None
    if at := re.search(r"(?<![\w./^])(?:[rd] ?= ?|at ?)?(\d+(?:\.\d+)?) ?(mm|cm|m)\b", text):
        at_cm, text = float(at[1]) * CM_PER[at[2]], f"{text[: at.start()]} {text[at.end() :]}"
    if plus := re.search(r"(?:±|\+) ?(\d+(?:\.\d+)?) ?(?:db\b|(?=dbm))", text):
        spread, text = float(plus[1]), f"{text[: plus.start()]} {text[plus.end() :]}"
    text = re.sub(r"\d\.\d+ ?dbi\b|\d ?[mg]hz\b|\d ?(dbi|m?w)(?= [a-z])", " ", text)  # Part of a name, and no unit.
    units: list[str] = []

    def take(match: re.Match[str]) -> str:
        bracketed = re.search(r"[(\[/] ?$|\bin $", text[: match.start()]) or not text[match.end() :].strip(" )]")
        is_a_word = match[0] == "meter" or re.search(r"\bs/m$", text[: match.end()])
        if (len(match[0]) > 1 or match[0] == "%" or bracketed) and not is_a_word and (unit := unit_of(match[0])):
            units.append(unit)
            return " "
        return match[0]

    text = re.sub(rf"(?<![a-z])(?:{UNIT}|(?<=\()in(?=\)))", take, text)
    ideas = frozenset(idea for each in _ideas(text, mend=True, in_dbm=units == ["dbm"]) for idea in each)
    kind = KIND_OF[units[-1]] if units else ""
    kept = tuple(dict.fromkeys(unit for unit in units if KIND_OF[unit] == kind))
    return Meaning(role_for(ideas, kind), kept, ideas, at_cm, spread)


def _gain_unit(match: re.Match[str]) -> str:
    return "dbd" if "dipole" in match[0] else "dbi"


@lru_cache(maxsize=8192)
def ideas_in(words: str, *, in_dbm: bool = False) -> tuple[frozenset[str], ...]:
    """Those of each word of running text. No word is mended, since most are simply other words."""
    return tuple(_ideas(_lowered(words), mend=False, in_dbm=in_dbm))


def role_for(ideas: frozenset[str], kind: str) -> str:
    for rule in _glossary()["rules"]:
        if (
            kind in rule.get("units", [kind])
            and ideas.issuperset(rule.get("ideas", ()))
            and ideas.isdisjoint(rule.get("without", ()))
            and ("any" not in rule or not ideas.isdisjoint(rule["any"]))
        ):
            return str(rule["quantity"])
    return ""


def _ideas(text: str, *, mend: bool, in_dbm: bool) -> Iterator[frozenset[str]]:
    glossary = _glossary()
    for phrase, words in [*(glossary["phrases_in_dbm"] if in_dbm else ()), *glossary["phrases"]]:
        text = phrase.sub(words, text).replace("  ", " ")
    known, tokens = glossary["words"], re.findall(r"[^\W\d]+", text)
    while tokens:
        count = next((n for n in (3, 2) if mend and len(tokens) >= n and "".join(tokens[:n]) in known), 1)
        word, tokens = "".join(tokens[:count]), tokens[count:]
        if len(word) == 1 and word.isascii() and not _is_symbol(word, text, last=not tokens, heading=mend):
            yield frozenset()
            continue
        parts = (word,) if word in known else _mended(word) if mend or len(word) > 6 or not word.isascii() else ()
        yield frozenset(idea for part in parts for idea in known[part])


def _is_symbol(letter: str, text: str, *, last: bool, heading: bool) -> bool:
    """A letter is a symbol in a short heading or before an equals sign, and not as part of a model number."""
    if re.search(rf"[-\d'’]{letter}\b|\b{letter}\d\d", text):
        return False
    return f"({letter})" in text or len(text.split()) < 3 + 2 * heading or (last and text.rstrip().endswith("="))


@lru_cache(maxsize=4096)
def _mended(word: str) -> tuple[str, ...]:
    """A word that is misspelt, or several that were run together."""
    known = _glossary()["words"]
    if not word.isascii():
        return tuple(each for each in known if not each.isascii() and each in word)
    if parts := _split(word):
        return parts
    near = [each for each in known if each[0] == word[0] and abs(len(each) - len(word)) < 2 and len(each) > 3]
    swapped = [each for each in near if sorted(each) == sorted(word)]
    return tuple(swapped or (difflib.get_close_matches(word, near, 1, 0.85) if len(word) > 4 else ()))[:1]


def _split(word: str) -> tuple[str, ...]:
    known = _glossary()["words"]
    for end in range(min(len(word), 20), 2, -1):
        if word[:end] in known and (rest := () if end == len(word) else _split(word[end:]) or None) is not None:
            return (word[:end], *rest)
    return ()


def _key(heading: str) -> str:
    return re.sub(r"\s", "", plain_text(heading)).casefold()


def parse_overrides(texts: Iterable[str]) -> dict[str, Meaning]:
    """From `--column "Pout=power dBm"`."""
    overrides = {}
    for text in texts:
        heading, _, wanted = text.rpartition("=")
        role, _, spelt = wanted.strip().lower().partition(" ")
        unit = unit_of(plain_text(spelt).strip("()"))
        if not heading.strip():
            message = f'{quoted(text)} names no heading. Write it as "Pout=power dBm".'
        elif role not in _CHOICES:
            message = f"{quoted(role)} is not a quantity. {suggestion(role, _CHOICES)}"
        elif spelt.strip() and KIND_OF[unit] not in _CHOICES[role]:
            message = f"{quoted(spelt)} is not a unit of {role}. Correct it, or leave it out to use the heading's."
        else:
            role = {"name": "mode", "ignore": "other"}.get(role, role)
            overrides[_key(heading)] = Meaning(role, (unit,) * bool(unit), frozenset({"given"}))
            continue
        raise InputError(Problem(message, place="--column"))
    return overrides


def override_key(heading: str, overrides: Overrides) -> str | None:
    """A heading may be named with or without its unit."""
    keys = (_key(heading), _key(re.sub(r"[(\[].*", "", heading, flags=re.DOTALL))) if overrides else ()
    return next((key for key in keys if key in overrides), None)


def interpret(heading: str, overrides: Overrides) -> Meaning:
    own = meaning_of(heading)
    if (key := override_key(heading, overrides)) is None:
        return own
    return overrides[key]._replace(units=overrides[key].units or own.units, at_cm=own.at_cm)
