"""What a document says of the rules that it is written for, and the figures that belong to rules."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from rfexposure.documents.roles.relations.working import Basis
from rfexposure.rules.exemptions import exemptions
from rfexposure.rules.rule_set import rule_set, rule_set_ids
from rfexposure.rules.tables import POPULATIONS, Population

_APPLIED = r"(?:use[sd]?|applied|evaluated (?:against|for|under)|complies with|meets?|category ?:"
_APPLIED += r"|environment ?:|(?:solely|only) for)"
_WORDS: dict[Population, str] = {
    "general": "general|uncontrolled|public",
    "occupational": "occupational|controlled|worker",
}
_PORTABLE = re.compile(r"(?i)\bSAR\b.{0,20}(exclu|exempt|threshold)|portable|body.worn|\bworn\b|2\.1093")
_MOBILE = re.compile(r"(?i)\bMPE\b|power density|\bmobile\b|2\.1091|fixed (device|install)")
_LIMB = re.compile(
    r"(?i)(wrist|limb|ankle).worn|worn (only )?on the (wrist|ankle)|hand.?held only|held only in the hand"
    r"|(condition|category|exposure|use|position) ?: ?(10.g )?(extremit|limb)|(extremity|limb)[^.]{0,40}\bapplies"
)
_ANY_LIMB = re.compile(r"(?i)limb|extremit|\b10[ -]?g\b|wrist|ankle|hand.?held")
_AN_ISSUE = re.compile(r"(?i)RSS\W{0,2}102\W+(?:\w+\W+){0,3}Issue\W*(\d)")


class Citations(NamedTuple):
    rules: list[str]  # One edition for each market, the most often cited first.
    population: Population | None
    mentions_workers: bool  # It applies their limits somewhere, if not throughout.
    portable: bool
    on_a_limb: bool
    mentions_limbs: bool
    names_its_edition: bool  # By its number, so that no other edition's thresholds will do.
    mentions_stimulation: bool  # Of nerves, whose limits are for the instantaneous fields.


def citations_in(text: str) -> Citations:
    """Nearly every exhibit prints the limits of both populations, so only a sentence that applies one counts."""
    applied = [
        name
        for name, words in _WORDS.items()
        if re.search(
            rf"(?i){_APPLIED} (the )?(fcc )?(limits? for )?({words})|\bthe ({words})( \w+)? limits apply\.", text
        )
    ]
    portable = len(_PORTABLE.findall(text)) > len(_MOBILE.findall(text))
    population = applied[0] if len(applied) == 1 else None
    return Citations(
        cited_rules(text),
        population,
        "occupational" in applied,
        portable,
        bool(_LIMB.search(text)),
        bool(_ANY_LIMB.search(text)),
        len(set(_AN_ISSUE.findall(text))) == 1,
        "nerve stimulation" in text.lower(),
    )


def cited_rules(text: str) -> list[str]:
    """A market's method, which others borrow, counts only where no limits are cited.

    >>> cited_rules("RSS-102 Issue 5, with the formula of OET Bulletin 65"), cited_rules("KDB 447498 D01 v06")
    (['ised-5'], ['fcc-v06'])
    """
    sets = [rule_set(id_) for id_ in rule_set_ids()]

    def counts(key: str) -> dict[str, int]:
        return {each.id: n for each in sets if key in each.data and (n := len(re.findall(each.data[key], text, re.I)))}

    editions = {rule_set(id_).data["extends"]: id_ for id_ in counts("edition_cited_as")}
    found = counts("cited_as") or counts("method_cited_as")
    ordered = sorted(found, key=lambda id_: -found[id_])
    return [editions.get(id_, id_) for id_ in ordered if "edition_cited_as" not in rule_set(id_).data]


def bases_for(rules: Sequence[str], population: Population | None, cited: Citations) -> list[Basis]:
    """What a printed limit may be that of, the likeliest first. `rules` and `population` are the user's."""
    ids = list(rules or cited.rules or ["fcc"])
    if not rules:  # The editions of one market share their tables, and documents mix up their names.
        markets = {
            each.market for each in map(rule_set, ids) if not (cited.names_its_edition and each.market_id == "ca")
        }
        ids += [id_ for id_ in rule_set_ids() if rule_set(id_).market in markets or not cited.rules]
    first = cited.population or "general"
    populations = [population] if population else sorted(POPULATIONS, key=lambda each: each != first)
    bodies = ("trunk", "extremity")[: 1 + cited.mentions_limbs]
    return [Basis(rule_set(id_), each, bodies) for each in populations for id_ in dict.fromkeys(ids)]


def _numbers(data: object) -> Iterator[float]:
    if isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _numbers(each)
    elif isinstance(data, int | float) or (isinstance(data, str) and data.isdecimal()):
        yield float(data)


@cache
def rule_figures(kind: str) -> frozenset[float]:
    """Those that some rule prints, in MHz, mW/cm2 or V/m; for any other kind, every figure of an exemption."""
    sets = [rule_set(id_) for id_ in rule_set_ids()]
    rows = [(table, row) for each in sets for table in each.tables for row in table.rows]
    tests = [test for each in sets for test in exemptions(each)]
    if kind == "frequency":
        found = [mhz for span in (*(row.span for _, row in rows), *(test.range.span for test in tests)) for mhz in span]
    elif kind in {"density", "e"}:
        limits = [table.row_limit(row, row.span.high_mhz) for table, row in rows]
        found = [(limit.density_mw_cm2 if kind == "density" else limit.e_v_m) or 0 for limit in limits]
    else:
        found = [number for test in tests for number in _numbers(test.data)]
    return frozenset(round(each, 6) for each in found)


def is_a_rules(kind: str, number: float) -> bool:
    return round(number, 6) in rule_figures(kind)
