"""Numbers and units as documents spell them, also with an exponent lost or the letters set apart."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rfexposure.units import quantities
from rfexposure.units.numbers import normalise

_KINDS = {
    "frequency": set(quantities.MHZ_PER),
    "length": set(quantities.CM_PER),
    "power": {*quantities.MW_PER, *quantities.DBM_PLUS},
    "gain": {*quantities.DBI_PLUS, "numeric"},
    "density": set(quantities.MW_CM2_PER),
    "e": set(quantities.V_M_PER),
    "h": set(quantities.A_M_PER),
    "sar": set(quantities.W_KG_PER),
    "level": {"dbuv/m"},
    "db": {"db"},
    "percent": {"%"},
    "spectral": {"dbm/hz"},
}
KIND_OF = {unit: kind for kind, units in _KINDS.items() for unit in units} | {"": ""}
UNIT = (
    r"(?i:(?:dbm|mw) ?/ ?\d* ?[km]?hz|db ?\(?uv(?: ?/ ?m)?(?:(?<=\(uv/m)\)|(?<=\(uv)\)(?:/m)?)?"
    r"|(?:milliwatts?|watts?|[mu]?w) ?(?:/\n?|per) ?(?:sq\w*\.? ?)?(?:c ?e?|centi)?m(?:et(?:er|re))?"
    r"(?: ?\^? ?\(?2\)?(?![\d.]\d)(?<!\s2\))|[ .]?sq\w*|\n2(?=\s|$))?|[mu]?w[ .·]c?m ?\^?\(?-?2\)?|m?w ?/ ?kg|mw/g"
    r"|[muk]?[va] ?/ ?m|d ?b ?(?:ic|mw|[mid])(?![a-z])|dbw|db|[kmg] ?hz|hz|milliwatts?|watts?|[munk]?w"
    r"|(?:centi|milli)?met(?:er|re)s?|[cm]?m|inch(?:es)?|ft|feet|numeric\w*|linear|linera|lin|num|ut|(?-i:[mn]T)"
    r"|%|percent)(?![A-Za-z])"
)
_SPELT = {"dbuv": "dbuv/m", "percent": "%"} | dict.fromkeys(["numerical", "numerically", "linera", "lin"], "numeric")
_SHOWN = {"mhz": "MHz", "ghz": "GHz", "hz": "Hz", "db": "dB", "w": "W", "v/": "V/", "a/": "A/"}
_SHOWN |= {unit: f"{unit[0]}T" for unit in quantities.UT_PER}

NUMBER = (
    r"(?:\d{1,2} \d{3}(?:\.\d+)?(?= ?(?:[MGk]Hz|[-~]|to\b|\Z))|\d+(?:[.,']\d+)*|(?<![\w)])[.,]\d+)"
    r"(?:[eE][+-]?\d{1,2}(?!\d)| ?[xX*] ?10 ?(?:\^\(?-?\d\d?\)?|-\d(?![\d.])))?"
)
_TAIL = rf"(?:(?:[ \t]?|\n(?!\w+(?: \w+)? ?[:=] ?[-\d]))(?P<{{0}}>{UNIT})|[ \t]?[(\[](?P<{{0}}_>{UNIT})[)\]])?"
_FIGURE = re.compile(
    r"(?:(?P<bound>[<>≤≥]=?|=[<>])[ \n]?)?"
    r"(?:(?P<alone>±) ?|(?P<sign>(?<![\d)%])-(?=[\d.])|(?:(?<=[=:(])|(?<=[=:] )|^)- |\+))?"
    rf"(?<![\d^])(?<!\d\.)(?<!\^\()(?<!\^\(-)(?P<digits>{NUMBER})(?:\^\(\w{{1,2}}\))?{_TAIL.format('unit')}"
    rf"(?: ?\(?(?:± ?(?P<spread>{NUMBER})|\+ ?(?P<plus>{NUMBER}) ?(?:dB)? ?/ ?- ?{NUMBER}"
    rf"|- ?{NUMBER} ?(?:dB)? ?/ ?\+ ?(?P<last>{NUMBER})){_TAIL.format('spread_unit')})?"
)
_LISTED = re.compile(r"\s?(?:,|/|,? ?and|or|&)\s?")
_RANGE = re.compile(r" ?(?:-{1,2}|~|to|\.\.+)[ \n]?")
_LEADER = re.compile(r"(?<=\S)[ :]{0,9}(?:\.{4,}|(?: \.){4,}|…{2,}|_{4,})[ :]*(?=[-+\w])")
_NUMERALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SPELT_OUT = re.compile(
    rf"(?i)\b(?:{'|'.join(_NUMERALS)})(?= (?:dB|inch|[cm]m\b|centimet|millimet|watt|(?:\w+ )?carriers))"
)
_GROUPED = re.compile(r"(?<=\d\.\d{3}) (?=\d{1,3} ?[m㎽]?W ?/|\d{1,3} ?㎽)")
_RAISED = re.compile(r"[⁻⁺]?[⁰¹²³⁴-⁹]+(?:[./][⁰¹²³⁴-⁹]+){0,2}")
_EMPTY = re.compile(r"(?i)[-–—−/\\~_. ]*|n\.?/?a\.?( \(.*\))?|none|nil|not (applicable|supported|used)")
_DITTO = re.compile(r"(?i)[\"“”„〃″]|''|ditto|do\.|same( as above)?|同上")
ERROR_CELL = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
PLAIN_NUMBER = re.compile(r"-?[0-9]{1,9}(?:\.[0-9]{1,20})?")
_MARKS = re.compile(r"(?i)(?<!10)(?<!m)\^\S+|[*†‡#]+\d?(?= |\)|$)|^\*+|\[\w{1,2}\]|\(? ?(?:see )?note ?\d*\)?")
_FILLER = re.compile(
    r"(?i)(?:[\s/;,:~()&≈=*.-]|to|and|or|max|typ|peak|avg|pass(?:ed)?|fail|ok|e\.?i?\.?r\.?p"
    r"|\((?!dbm\)|m?w\))[a-z][a-z .]*\))*"
)


class Token(NamedTuple):
    """A number as printed, with what belongs to it."""

    printed: str  # Empty for a bare "±1".
    unit: str = ""
    spread: str = ""  # The 1 of "17±1".
    spread_unit: str = ""
    upper: str = ""  # Of a range, in `upper_unit`.
    upper_unit: str = ""
    bound: str = ""  # "<" or ">".
    start: int = 0
    end: int = 0


@lru_cache(maxsize=512)
def unit_of(text: str) -> str:
    """The key of something that matches `UNIT`.

    >>> unit_of("mW/ cm"), unit_of("W/m^2"), unit_of("mw cm2"), unit_of("centimetres")
    ('mw/cm2', 'w/m2', 'mw/cm2', 'cm')
    """
    key = re.sub(r"[\s^().·]|sq[a-z]*?(?=c?m|cent|$)", "", text.lower())
    for word, letter in (("milli", "m"), ("centi", "c"), ("watts?", "w"), ("met(er|re)s?", "m")):
        key = re.sub(word, letter, key)
    if density := re.fullmatch(r"([mu]?w)(?:/|per)?(c?)e?m(?:-?2)?", key):
        return f"{density[1]}/{density[2]}m2"
    key = "dbm/hz" if "/" in key and key.endswith("hz") else quantities.unit_key(_SPELT.get(key, key))
    return key if key in KIND_OF else ""


@lru_cache(maxsize=128)
def shown(unit: str) -> str:
    """A key as the device file spells it.

    >>> shown("mhz"), shown("dbuv/m"), shown("mw")
    ('MHz', 'dBuV/m', 'mW')
    """
    return re.sub("|".join(_SHOWN), lambda match: _SHOWN[match[0]], unit)


def plain_text(text: str) -> str:
    """Ordinary characters, with what is raised as "^(2)", and a tab where words stand far apart."""
    if not text.isascii():
        text = _RAISED.sub(lambda run: f"^({normalise(' '.join(run[0])).replace(' ', '')})", text.replace("ꞏ", "·"))
        text = text.replace("m^(2)", "m2").replace("ƒ", "f").replace("⩽", "≤").replace("≦", "≤").replace("≧", "≥")
    text = re.sub(r"(?<=[A-Za-z)])\*\*(?=2\b)", "^", text) if "**" in text else text
    text = _SPELT_OUT.sub(lambda word: str(_NUMERALS.index(word[0].lower()) + 1), _GROUPED.sub("", text))
    text = re.sub(r"(?<![\w.] )(?<![\w.])\+ ?([\d.]+) ?/ ?[-−] ?[\d.]+(?= ?dB)", r"±\1", text)
    text = _LEADER.sub(": ", text) if len(text) > 8 else text
    return "\n".join("\t".join(map(normalise, re.split(r" {2,}|\t", line.strip()))) for line in text.split("\n"))


def tokens_in(text: str) -> list[Token]:
    """The quantities in `plain_text`. Digits that are part of a name, a date or a clause are none.

    >>> [each[:3] for each in tokens_in("802.11b, GSM850: 17±1 dBm on 2021-04-12 (§15.247)")]
    [('17', 'dbm', '1')]
    """
    found: list[Token] = []
    for token in _matches(text):
        last = found[-1] if found else None
        if last and _continues_range(last, token, text):
            upper = token.printed if text[token.start - 1] in " ~" or token.start > last.end else token.printed[1:]
            unit = last.unit or token.unit
            found[-1] = last._replace(unit=unit, upper=upper, upper_unit=token.unit or unit, end=token.end)
        else:
            found.append(token)
    # In "902.75 and 927.25 MHz" the unit stands for both.
    for index in reversed(range(len(found) - 1)):
        token, after = found[index : index + 2]
        if not token.unit and KIND_OF[after.unit] == "frequency" and _LISTED.fullmatch(text[token.end : after.start]):
            alike = (
                len(token.printed.partition(".")[0]) == len(after.printed.partition(".")[0]) and len(token.printed) > 2
            )
            found[index] = token._replace(unit=after.unit) if alike else token
    return found


def _matches(text: str) -> Iterator[Token]:
    for match in _FIGURE.finditer(text):
        unit = unit_of(match["unit"] or match["unit_"] or "")
        spread = match["spread"] or match["plus"] or match["last"] or ""
        spread_unit = unit_of(match["spread_unit"] or match["spread_unit_"] or "")
        first = match.start("sign") if match["sign"] == "-" else match.start("digits")
        before, after = text[max(first - 3, 0) : first], text[match.end() : match.end() + 2]
        if (
            (before, unit) == ("ERP", "cm")
            or match["unit"] == "M"
            or (unit in {"w", "m"} and after[:1].isdigit())
            or ((match["unit"] or "").lower() == "lin" and after[:1] == "e")
        ):
            continue  # "LE 1M" is a data rate.
        if (re.search(r"\bf ?\Z", before) and match["digits"].startswith("0.")) or (
            re.search(r"[\w)]\(\Z", before) and after[:1] == ")" and len(match[0]) < 3
        ):
            continue  # An exponent that has lost its place, or the number of a clause.
        if KIND_OF[unit] in {"", "frequency"} and not spread and not match["alone"]:
            glued = re.search(r"(?:[A-Za-z§#_]|[A-Za-y]-|§\s)\Z", before) and not (unit and before[-1] in "xX")
            glued = glued and not before.endswith("Hz")
            dated = re.search(r"\d[-/:]\Z", before) and re.match(r"[-/:]\d", after) and not unit and len(match[0]) < 4
            if glued or dated or (not unit and re.match(r"[A-Za-z]|-[gG]|-\d\d-", text[match.end() :][:4])):
                continue
        if re.fullmatch(r"\d\d?[-/]\d\d?[-/]\d{2,4}|\d{4}[-/]\d\d?[-/]\d\d?", _word_at(text, match.start("digits"))):
            continue
        bound = "<" if set(match["bound"] or "") & set("<≤") else ">" if match["bound"] else ""
        start, end = match.span()
        if match["alone"]:
            yield Token("", unit, match["digits"], unit, start=start, end=end)
        else:
            unit = unit or (spread_unit if spread_unit not in {"db", "%"} else "")
            printed = "-" * (match["sign"] or "").startswith("-") + match["digits"]
            yield Token(printed, unit, spread, spread_unit, bound=bound, start=start, end=end)


def _word_at(text: str, index: int) -> str:
    before = re.search(r"[\d/-]*\Z", text[max(index - 10, 0) : index])
    after = re.match(r"[\d/-]*", text[index : index + 11])
    return (before[0] if before else "") + (after[0] if after else "")


def _continues_range(last: Token, token: Token, text: str) -> bool:
    between = text[last.end : token.start] + "-" * token.printed.startswith("-")
    between = between.removesuffix("-") if between.strip() in {"~-", "to -", "~ -"} else between
    if last.upper or last.spread or token.spread or token.bound or not last.printed or not _RANGE.fullmatch(between):
        return False
    if last.unit and KIND_OF[last.unit] != KIND_OF[token.unit]:
        return False
    return not text[token.end :].lstrip(" )").startswith("=")


def has(pattern: str, *texts: str) -> bool:
    """In any of them, in either case."""
    return any(re.search(pattern, text, re.I) for text in texts)


def is_empty(cell: str) -> bool:
    return not cell or (not cell[0].isdigit() and bool(_EMPTY.fullmatch(cell)))


def is_ditto(cell: str) -> bool:
    return not cell[-1:].isdigit() and bool(_DITTO.fullmatch(cell))


def cell_text(cell: str) -> str:
    """Without footnote marks."""
    text = re.sub(r"(?<![xX*] 10)(?<![xX*]10)(?<=10)\^\S+", " ", plain_text(cell))
    text = re.sub(r"\s(?=±)", " ", text)
    text = re.sub(r" ", "", text) if re.fullmatch(r"-?\d+[.,]\d{3}( \d{3})* \d{1,3}", text) else text  # "0.001 944"
    text = re.sub(r"(?<=dBm)2\b|(?<=dBm)\^\S+", "", text)
    return re.sub(r"(?<=[\dm]) ?\+ ?(?=\d(\.\d+)? ?(dB)?$)", "±", _MARKS.sub(" ", text).strip())


@lru_cache(maxsize=262144)
def tokens_of(cell: str) -> tuple[Token, ...]:
    """None, if the cell holds anything but numbers, units and remarks on them.

    >>> [each[:3] for each in tokens_of("2.350\\n(3.71dBi)") + tokens_of("17 ± 1*") + tokens_of("Band 2")]
    [('2.350', '', ''), ('3.71', 'dbi', ''), ('17', '', '1')]
    """
    if PLAIN_NUMBER.fullmatch(cell):
        return (Token(cell),)
    if len(cell) > 120 or not re.match(r"\W{0,5}\d", cell):
        return ()
    text = cell_text(cell)
    found = tokens_in(text)
    edges = [0, *(edge for token in found for edge in (token.start, token.end)), len(text)]
    between = (text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
    return tuple(found) if all(map(_FILLER.fullmatch, between)) else ()


@lru_cache(maxsize=8192)
def unit_in_label(label: str) -> str:
    """That which a heading gives in brackets, or as its last word.

    >>> unit_in_label("Power (dBm):"), unit_in_label("Gain, dBi"), unit_in_label("WLAN 5 GHz")
    ('dbm', 'dbi', '')
    """
    text = plain_text(label[:200]).replace("\n", " ").replace("_", " ")
    found = re.findall(
        rf"[(\[] ?(?:in )?({UNIT})[^()]{{0,8}}[)\]]|(?<![\d.])(?<![\d.] )(?<![A-Za-z])(?<!\w-)({UNIT})\W*$", text
    )
    return next((unit for pair in reversed(found) if (unit := unit_of("".join(pair)))), "")
