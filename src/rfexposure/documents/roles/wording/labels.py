"""What the words around a figure in running text say that it is."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rfexposure.bands.technology import technologies_in
from rfexposure.documents.figures import Figure, Mention
from rfexposure.documents.notation import KIND_OF, shown, unit_in_label
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.records import RESULTS, SOURCES, Value
from rfexposure.documents.roles.subjects import names_a_mode
from rfexposure.documents.roles.wording.glossary import ideas_in, meaning_of, role_for
from rfexposure.documents.roles.wording.remarks import remarked
from rfexposure.documents.roles.wording.surroundings import BELOW, CLAUSE, LIMITS, NEEDING_A_UNIT, Around, settle
from rfexposure.rules.rule_set import rule_set

# The ideas that tell the role of a figure, by the kind of its unit.
_ASIDE = {"other", "aside"}
_STEPS = {"tolerance", "loss", "gain", "duty"}  # Between a power and what is radiated.
_OUTCOMES = {"ratio", "total", "result", "sar", *LIMITS}
_NAMING = {
    "power": {"power", "eirp", "erp", "tuneup", "compared", "other", *LIMITS},
    "length": {"distance", "needed", *_ASIDE},
    "db": {"tuneup", "array", "amplifier", "correction", "margin", *_STEPS, *_ASIDE},
    "percent": {"tolerance", "tuneup", "duty", "ratio", "total", "margin", "limit", "density", *_ASIDE},
    "gain": {"gain", "antenna", "array", "allowed"},
    "frequency": {"frequency", "band", "channel", *_ASIDE},
    "": {"power", "eirp", "erp", "distance", "chains", "reflection", *_STEPS, *_OUTCOMES, *_ASIDE},
}
_OF_A_RESULT = {"density", "field", "result", "sar", *LIMITS}
_NEAR = 4  # Words before the one that names a role, which still qualify it.
_LONGEST_LABEL = 14  # Words.
_SAME_AGAIN = re.compile(r"(?i)[\s=≈(\[/,:]*(?:or|i\.e\.|that is|which is|equal to|equals|equivalent to|about)?[\s,(]*")
_INCLUDED = re.compile(r"(?i)(?<!not )(?<!n't )\b(incl|contain|added|already|with (the )?tune)|drift")
_NUMBERED = re.compile(
    r"(?i)(\b(section|clause|table|figure|note|issue|annex|version|no|part|option|item|page|pi)\b\.?|π)[ :=]*$|\d:$"
)
_RULE_WORDING = re.compile(
    r"\bf ?\( ?[MG]Hz|ERP ?_?20|[≤<] ?[df] ?[≤<]|\b[df] ?[≤>] ?\d|\bf (is )?in [MG]Hz|\bstep (\d|[a-c]\))"
    r"|\b(100 ?MHz|300 ?MHz|0\.3 ?GHz|10 ?MHz) ?(to|and|-|~) ?(6|300) ?GHz"
    r"|\b(below|above) (20|48|300) ?MHz|\b(below|above) 6 ?GHz|\b6 ?GHz and above"
)


def value_of(mention: Mention, label: str, sentence: str, heading: str, last: Value | None) -> Value | None:
    """None for a name, a rule's own figure, or one that is beside the point.

    `heading` is the line that the figure's list stands under, and `last` the value before it in its sentence.
    """
    figure = mention.figure
    labelled = bool(re.search(r"[:=\t\n)][\s(\[]*$", label)) or label.endswith(") ")
    named = label.partition("=")[0] if "=" in label[2:] else label
    own = re.sub(r"\s+", " ", re.split(r"\t(?=[^\W\d].*\w)", named)[-1])
    unit = _unit(mention, own, labelled=labelled)
    if not figure or KIND_OF[unit] == "spectral":
        return None
    if not mention.unit and not mention.equation and _is_a_number_only(figure, label, mention.after):
        return None
    if not mention.equation and re.search(r"\) ?[-+x×*/] ?$", label) and KIND_OF[mention.unit] in {"", "power"}:
        return None  # A term of a formula.
    value = Value(figure, "", unit, frozenset(), own.strip(" :=,;(\n")[-80:], mention.spot, "text")
    if last and _continues(value, last, label, mention.after):
        return value
    if not unit and not (labelled or mention.equation or re.search(r"(?i)\b(is|of|be|numeric)\W*$", label)):
        return None
    value.ideas, value.at_cm = _ideas(value, label, own, mention.after, heading if unit else "", labelled=labelled)
    value.role = role_for(value.ideas, value.kind)
    if not figure.printed:
        value.role = "tolerance" if value.role != "other" and value.kind != "frequency" else "other"
    settle(value, Around(label, mention.after, sentence, last, labelled=labelled and not figure.bound))
    if value.role == "duty" and re.search(r"(?i)normal|typical|usual|continuous|\bexcept", sentence):
        value.ideas |= {"qualified"}
    if value.role == "tolerance" and _INCLUDED.search(sentence):
        value.ideas |= {"included"}
    value.ideas |= remarked(value, mention, sentence)
    if value.has("raising") and value.role not in {"tolerance", "array", "amplifier", "correction"}:
        value.role = ""
    value.sure &= bool(value.role)
    if not mention.equation and _is_beside_the_point(value, sentence):
        return None
    return value if value.role != "other" else None


def _unit(mention: Mention, label: str, *, labelled: bool) -> str:
    """Its own, or else its label's, unless the label's last bracket is part of a formula."""
    if mention.unit or ("(" in label and re.search(r"\]\s*$", label) and not re.search(r"\[[\w/^ ]+\]\s*$", label)):
        return mention.unit
    unit = "" if mention.equation else unit_in_label(label.rstrip(":= "))
    return unit or ("numeric" if labelled and re.search(r"(?i)\b(numeric|linear)", label[-30:]) else "")


def _is_beside_the_point(value: Value, sentence: str) -> bool:
    """Or it is the rule's: in a sentence that gives a formula in symbols, or the frequencies that it covers."""
    if not value.role and re.search(r"(?i)uncertaint|humidity", sentence):
        return True
    if not _states_a_rule(sentence) or value.role in {"frequency", "limit", "gain"}:
        return False
    if value.role == "distance" and value.figure.upper is None:
        value.ideas |= {"quoted"}
        return value.linear >= rule_set("fcc").mobile_from_cm.value
    is_a_bound = BELOW.search(value.label) and is_a_rules("power", value.figure.number)  # In mW or in W.
    is_its_own = value.sure and not (is_a_bound or (value.role == "erp" and is_a_rules("power", value.linear)))
    return value.figure.upper is not None or not (is_its_own or value.unit == "dbm")


@lru_cache(maxsize=1024)
def _states_a_rule(sentence: str) -> bool:
    return bool(_RULE_WORDING.search(sentence)) and not technologies_in(sentence)


def _is_a_number_only(figure: Figure, label: str, after: str) -> bool:
    """That of a heading, a clause or a document."""
    in_a_formula = re.search(r"(?:[\w)][-+]|[*/×√]|sqrt) ?\(?$|√f\W*= ?$", label) or re.match(r" ?[x·] ?[A-Z(]", after)
    is_a_factor = re.match(r" ?\\?([*×·^]|log)", after)
    heads_a_line = (label.endswith("\n") or not label) and re.match(r"[.)]?[ \t]+[A-Za-z]{2}", after)
    is_a_heading = heads_a_line and not re.match(r"(?i)\W*(pass|fail|yes|no|ok|numeric)\b", after)
    is_a_serial = re.match(r"0\d|(19|20)\d\d$", figure.printed) and not re.search(r"\)\W*$", label)
    return bool(in_a_formula or is_a_factor or is_a_heading or is_a_serial or _NUMBERED.search(label[-20:]))


def _continues(value: Value, last: Value, label: str, after: str) -> bool:
    """The figure before in another unit, or the limit that it is held against."""
    figure, same = value.figure, value.kind == last.kind
    numeric = last.role == "gain" and not value.unit and not figure.bound and last.unit != "numeric"
    if _SAME_AGAIN.fullmatch(re.sub(r"(?i)numeric\w*( gain)?( of)?", "", label)) and not figure.bound:
        is_numeric = numeric and (figure.half < 0.5 or "numer" in (label + after).lower())
        is_twin = (same and value.unit != last.unit) or is_numeric
        listed = same and value.kind not in {"", "frequency"} and label.strip() in {",", "/"}
        if is_twin or (listed and not names_a_mode(after[:20])):
            value.role, value.ideas, value.label, value.sure = last.role, last.ideas, last.label, last.sure
            value.unit = "numeric" if numeric else value.unit
            value.ideas |= ideas_in(after[:12])[0] & {"timed", "average"} if re.match(r" ?[a-z]{2}", after) else set()
            return True
    held = figure.bound or BELOW.search(" ".join(label.split()))
    if held and last.role in {*RESULTS, *SOURCES, "sum", "sar"} - {"field"} and (same or not value.unit):
        is_share = last.role in {"sum", "ratio"} or last.kind == "percent"
        value.role, value.ideas = "other" if is_share else "limit", frozenset({"limit", "compared"})
        value.unit, value.label = value.unit or last.unit, "Limit"
        last.role = "compared" if last.role == "power" and not last.sure else last.role
        last.sure = True
        return True
    return False


def _ideas(
    value: Value, label: str, own: str, after: str, heading: str, *, labelled: bool
) -> tuple[frozenset[str], float | None]:
    naming, in_dbm = _NAMING.get(value.kind, _OF_A_RESULT), value.unit == "dbm"
    if labelled and len(own.split()) <= _LONGEST_LABEL:
        meaning = meaning_of(f"{own.rpartition(', ')[2] if '=' in label else own} ({shown(value.unit)})")
        if meaning.ideas & naming or (not value.unit and meaning.role in NEEDING_A_UNIT):
            legend = re.search(r"= ?([A-Za-z ]{8,60})\($", label)  # "S = the limit (1 mW/cm2)"
            limit = (each & {"limit"} for each in ideas_in(legend[1] if legend else ""))
            return meaning.ideas.union(*limit), meaning.at_cm
    clauses = CLAUSE.split(label)[::-1]
    following = " ".join(re.split(r"[,;:=\t]|\n[A-Z]|\b(?:and|with|at|into|to|for|is)\b", after)[0].split()[:4])
    nearest = frozenset[str]().union(*ideas_in(clauses[0], in_dbm=in_dbm)[-_NEAR:])
    for words in (clauses[0], following, *clauses[1:], heading) if value.unit else (clauses[0][-70:], following):
        found = ideas_in(words, in_dbm=in_dbm)
        if named := [index for index, ideas in enumerate(found) if ideas & naming]:
            is_far = words is heading or (value.kind == "frequency" and words not in {clauses[0], following})
            if is_far and found[named[-1]] & _ASIDE:
                break
            kept = [*found[max(named[-1] - _NEAR, 0) :]]
            far = _ASIDE if len(kept) > 2 else set()
            behind = ideas_in(following) if words is clauses[0] else ()
            extra = [ideas & {"eirp", "erp", "limit"} for ideas in behind[:1]]
            qualifying = (each - far for each in kept[:-2])
            return nearest.union(*qualifying, *found[named[-1] - 1 :], found[named[-1]], *extra), None
    return nearest, None


def heads_a_list(line: str, mentions: Sequence[Mention]) -> bool:
    """Whether a line says what the figures under it are."""
    is_a_title = len(line) < 70 and not line.endswith(".") and all(each.unit in {"", "cm"} for each in mentions)
    return is_a_title or line.endswith(":")
