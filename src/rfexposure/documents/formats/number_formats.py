"""A spreadsheet's number with the unit and the zeros that its format shows. Digits that it rounds away are kept."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys((2, 4, 39, 40), "0.00")
BUILT_IN |= dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), "ymd")
_TOKEN = re.compile(r'(?i)"[^"]*"|[\\_*].|\[[^]]*\]|general|[#?0.,]*[#?0][#?0.,]*(?:e[-+]0+)?|.')
_CONDITION = re.compile(r"\[([<>=]+) *(-?\d+(?:\.\d+)?)\]")


class _Section(NamedTuple):
    before: str
    after: str
    scale: float
    decimals: int
    is_date: bool
    condition: tuple[str, float] | None


def formatted(value: float, code: str = "") -> str:
    """
    >>> formatted(10, '0" W"'), formatted(0.255, "0%"), formatted(2.45e9, '0.0,," MHz"'), formatted(-3, "0;(0)")
    ('10 W', '25.5%', '2450.0 MHz', '-3')
    """
    if code in {"", "General"}:
        return f"{value:.15g}"
    sections = _sections(code)
    if sections[0].condition:
        section = next((each for each in sections if _applies(each, value)), sections[-1])
    else:
        section = sections[min(2 if value == 0 and len(sections) > 2 else value < 0, len(sections) - 1)]
    if section.is_date and 0 <= value < 2_900_000:  # The year 9999.
        return str(datetime(1899, 12, 30) + timedelta(seconds=round(value * 86_400))).removesuffix(" 00:00:00")
    before, after = section.before, section.after
    if value < 0 and re.search(r"[-−(]", before):  # The format's own way of showing the sign.
        before, after = re.sub(r"[-−(]", "", before), after.replace(")", "", before.count("("))
    return f"{before}{padded(value * section.scale, section.decimals)}{after}".strip()


def padded(value: float, decimals: int) -> str:
    text = f"{value:.15g}"
    return text if "e" in text or len(text.partition(".")[2]) >= decimals else f"{value:.{decimals}f}"


def _applies(section: _Section, value: float) -> bool:
    signs, bound = section.condition or ("=", value)
    return ("<" if value < bound else ">" if value > bound else "=") in signs


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return [_section(tokens) for tokens in parts[:3]]


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    digits = [index for index, token in enumerate(tokens) if re.match(r"(?i)[.,]*[#?0]|general|@", token)]
    if not digits or (":" in tokens and "s" in tokens):
        return _Section("", "", 1, 0, not set("ymdhsYMDHS").isdisjoint(tokens), condition)
    texts = ["" if token[0] in "_*[" else token.strip('"').removeprefix("\\") for token in tokens]
    last = tokens[digits[-1]]
    scale = 100 ** tokens.count("%") / 1000 ** (len(last) - len(last.rstrip(",")))
    decimals = 0 if "e" in last.lower() else last.partition(".")[2].count("0")
    return _Section("".join(texts[: digits[0]]), "".join(texts[digits[-1] + 1 :]), scale, decimals, False, condition)
