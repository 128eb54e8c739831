"""What the words around a figure in running text say that it is."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rfexposure import physics
from rfexposure.bands.technology import technologies_in
from rfexposure.documents.figures import Figure, Mention
from rfexposure.documents.notation import KIND_OF, shown, unit_in_label
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.records import RESULTS, SOURCES, Value
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.subjects import names_a_mode
from rfexposure.documents.roles.wording.glossary import ideas_in, meaning_of, role_for
from rfexposure.rules.rule_set import rule_set

_LIMITS = {"limit", "allowed", "exemption"}
# The ideas that tell the role of a figure, by the kind of its unit.
_NAMING = {
    "power": {"power", "eirp", "erp", "tuneup", "compared", "other", *_LIMITS},
    "length": {"distance", "needed", "other", "aside"},
    "db": {
        "tolerance",
        "tuneup",
        "loss",
        "gain",
        "array",
        "amplifier",
        "correction",
        "duty",
        "margin",
        "other",
        "aside",
    },
    "percent": {"tolerance", "tuneup", "duty", "ratio", "total", "margin", "limit", "density", "other", "aside"},
    "gain": {"gain", "antenna", "array", "allowed"},
    "frequency": {"frequency", "band", "channel", "other", "aside"},
    "": {
        "power",
        "eirp",
        "erp",
        "tolerance",
        "distance",
        "loss",
        "gain",
        "ratio",
        "total",
        "result",
        "chains",
        "duty",
        "reflection",
        "sar",
        "other",
        "aside",
        *_LIMITS,
    },
}
_OF_A_RESULT = {"density", "field", "result", "sar", *_LIMITS}
_UNITLESS = {"gain", "ratio", "sum", "value", "limit", "chains", "duty", "reflection"}
_NEEDING_A_UNIT = {*SOURCES, "distance", "tolerance", "loss", "density", "frequency"}
_NEAR = 4  # Words before the one that names a role, which still qualify it.
_LONGEST_LABEL = 14  # Words.
_CLAUSE = re.compile(r"(?i)[,;\t]|\n(?=[A-Z])|\b(?:and|but|while|which|so|where|hence|giving|(?:into|with|to) an?)\b")
_SAME_AGAIN = re.compile(r"(?i)[\s=≈(\[/,:]*(?:or|i\.e\.|that is|which is|equal to|equals|equivalent to|about)?[\s,(]*")
_BELOW = re.compile(
    r"(?i)(?:(?:less|lower|more|greater|higher|smaller|closer|nearer) than(?: or equal to)?"
    r"|below|under|above|over|within|up to"
    r"|exceed(?:s|ing)?|between|against)(?: the| an?)?\W*$"
)
_FARTHER = re.compile(r"(?i)(?:at least|(?:more|greater) than|beyond|over)\W*$")
_QUOTES = re.compile(r"(?i)\b(?:if|when|unless|defin\w+|categorically|routine|appl(?:ies|icable)|valid|at or)\b")
_FROM_A_PERSON = re.compile(r"(?i)^\W*(?:\w+ ){0,3}(?:away|from|between|separation|distance)\b")
_REACHED = re.compile(r"(?i)solving|falls to|drops to|reache[sd]|is met|equals? the")
_INCLUDED = re.compile(r"(?i)(?<!not )(?<!n't )\b(incl|contain|added|already|with (the )?tune)|drift")
_NUMBERED = re.compile(
    r"(?i)(\b(section|clause|table|figure|note|issue|annex|version|no|part|option|item|page|pi)\b\.?|π)[ :=]*$|\d:$"
)
_RULE_WORDING = re.compile(
    r"\bf ?\( ?[MG]Hz|ERP ?_?20|[≤<] ?[df] ?[≤<]|\b[df] ?[≤>] ?\d|\bf (is )?in [MG]Hz|\bstep (\d|[a-c]\))"
    r"|\b(100 ?MHz|300 ?MHz|0\.3 ?GHz|10 ?MHz) ?(to|and|-|~) ?(6|300) ?GHz"
    r"|\b(below|above) (20|48|300) ?MHz|\b(below|above) 6 ?GHz|\b6 ?GHz and above"
)
_OF_A_RULE = re.compile(r"(?i)exempt|exclu|limit|threshold")
_FARTHEST_CM = 1000  # Of a separation that does not say that it is one.
_TEST_RANGES_CM = {100, 300, 1000}


def value_of(mention: Mention, label: str, sentence: str, heading: str, last: Value | None) -> Value | None:
    """None for a name, a rule's own figure, or one that is beside the point.

    `heading` is the line that the figure's list stands under, and `last` the value before it in its sentence.
    """
    figure = mention.figure
    labelled = bool(re.search(r"[:=\t\n)][\s(\[]*$", label)) or label.endswith(") ")
    own = re.sub(
        r"\s+", " ", re.split(r"\t(?=[^\W\d].*\w)", label.partition("=")[0] if "=" in label[2:] else label)[-1]
    )
    unit = mention.unit or (unit_in_label(own.rstrip(":= ")) if not mention.equation else "")
    unit = unit or ("numeric" if labelled and re.search(r"(?i)\b(numeric|linear)", own[-30:]) else "")
    unit = (
        mention.unit if "(" in own and re.search(r"\]\s*$", own) and not re.search(r"\[[\w/^ ]+\]\s*$", own) else unit
    )  # A formula.
    if (
        not figure
        or KIND_OF[unit] == "spectral"
        or (not mention.unit and not mention.equation and _is_a_number_only(figure, label, mention.after))
    ):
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
    settle = _BY_KIND.get(value.kind, _result)
    settle(value, _Around(label, mention.after, sentence, last, labelled=labelled and not figure.bound))
    if value.role == "duty" and re.search(r"(?i)normal|typical|usual|continuous|\bexcept", sentence):
        value.ideas |= {"qualified"}
    if value.role == "tolerance" and _INCLUDED.search(sentence):
        value.ideas |= {"included"}
    value.sure &= bool(value.role)
    if not mention.equation and _is_beside_the_point(value, sentence):
        return None
    return value if value.role != "other" else None


def _is_beside_the_point(value: Value, sentence: str) -> bool:
    """Or it is the rule's: in a sentence that gives a formula in symbols, or the frequencies that it covers."""
    if not value.role and re.search(r"(?i)uncertaint|humidity", sentence):
        return True
    if not _states_a_rule(sentence) or value.role in {"frequency", "limit", "gain"}:
        return False
    if value.role == "distance" and value.figure.upper is None:
        value.ideas |= {"quoted"}
        return value.linear >= rule_set("fcc").mobile_from_cm.value
    is_its_own = value.sure and not (value.role == "erp" and is_a_rules("power", value.linear))
    return value.figure.upper is not None or not (is_its_own or value.unit == "dbm")


@lru_cache(maxsize=1024)
def _states_a_rule(sentence: str) -> bool:
    return bool(_RULE_WORDING.search(sentence)) and not technologies_in(sentence)


def _is_a_number_only(figure: Figure, label: str, after: str) -> bool:
    """That of a heading, a clause or a document."""
    in_a_formula = re.search(r"(?:[\w)][-+]|[*/×√]|sqrt) ?\(?$|√f\W*= ?$", label) or re.match(r" ?[x·] ?[A-Z(]", after)
    if in_a_formula:
        return True
    heads_a_line = label.endswith("\n") or not label
    if (
        heads_a_line
        and re.match(r"[.)]?[ \t]+[A-Za-z]{2}", after)
        and not re.match(r"(?i)\W*(pass|fail|yes|no|ok|numeric)\b", after)
    ):
        return True
    return bool(
        re.match(r" ?\\?([*×·^]|log)", after)
        or _NUMBERED.search(label[-20:])
        or (re.match(r"0\d|(19|20)\d\d$", figure.printed) and not re.search(r"\)\W*$", label))
    )


def _continues(value: Value, last: Value, label: str, after: str) -> bool:
    """The figure before in another unit, or the limit that it is held against."""
    figure, same = value.figure, value.kind == last.kind
    numeric = last.role == "gain" and not value.unit and not figure.bound and last.unit != "numeric"
    if _SAME_AGAIN.fullmatch(re.sub(r"(?i)numeric\w*( gain)?( of)?", "", label)) and not figure.bound:
        is_twin = (same and value.unit != last.unit) or (
            numeric and (figure.half < 0.5 or "numer" in (label + after).lower())
        )
        listed = (
            same
            and value.kind not in {"", "frequency"}
            and label.strip() in {",", "/"}
            and not names_a_mode(after[:20])
        )
        if is_twin or listed:
            value.role, value.ideas, value.label, value.sure = last.role, last.ideas, last.label, last.sure
            value.unit = "numeric" if numeric else value.unit
            value.ideas |= ideas_in(after[:12])[0] & {"timed", "average"} if re.match(r" ?[a-z]{2}", after) else set()
            return True
    held = figure.bound or _BELOW.search(" ".join(label.split()))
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
        if meaning.ideas & naming or (not value.unit and meaning.role in _NEEDING_A_UNIT):
            legend = re.search(r"= ?([A-Za-z ]{8,60})\($", label)  # "S = the limit (1 mW/cm2)"
            return meaning.ideas.union(
                *(each & {"limit"} for each in ideas_in(legend[1] if legend else ""))
            ), meaning.at_cm
    clauses = _CLAUSE.split(label)[::-1]
    following = " ".join(re.split(r"[,;:=\t]|\n[A-Z]|\b(?:and|with|at|into|to|for|is)\b", after)[0].split()[:4])
    nearest = frozenset[str]().union(*ideas_in(clauses[0], in_dbm=in_dbm)[-_NEAR:])
    for words in (clauses[0], following, *clauses[1:], heading) if value.unit else (clauses[0][-70:], following):
        found = ideas_in(words, in_dbm=in_dbm)
        if named := [index for index, ideas in enumerate(found) if ideas & naming]:
            is_far = words is heading or (value.kind == "frequency" and words not in {clauses[0], following})
            if is_far and found[named[-1]] & {"other", "aside"}:
                break
            kept = [*found[max(named[-1] - _NEAR, 0) :]]
            far = {"other", "aside"} if len(kept) > 2 else set()
            behind = ideas_in(following) if words is clauses[0] else ()
            extra = [ideas & {"eirp", "erp", "limit"} for ideas in behind[:1]]
            return nearest.union(
                *(each - far for each in kept[:-2]), *found[named[-1] - 1 :], found[named[-1]], *extra
            ), None
    return nearest, None


class _Around:
    def __init__(self, label: str, after: str, sentence: str, last: Value | None, *, labelled: bool) -> None:
        self.label, self.after, self.sentence, self.last, self.labelled = label, after, sentence, last, labelled
        label, after = " ".join(label.split()), " ".join(after.split())
        self.compares = bool(_BELOW.search(label) or re.match(r"(?i) ?or (less|more|greater)", after))
        self.quotes = not labelled and bool(_QUOTES.search(sentence))


def _power(value: Value, around: _Around) -> None:
    bounded = around.compares or value.figure.bound
    edges = [n for n in re.findall(r"([\d.]+) ?GHz", around.sentence) if n in {"0.3", "1.5", "6"}]
    if (
        edges
        and not around.labelled
        and is_a_rules("power", value.linear)
        and not names_a_mode(re.sub(r"[\d.]+ ?[GM]Hz", "", around.sentence))
    ):
        value.role = "other"
    elif bounded and (
        around.quotes
        or value.role == "limit"
        or (
            value.unit != "dbm"
            and is_a_rules("power", value.linear)
            and (_OF_A_RULE.search(around.sentence) or not technologies_in(around.sentence))
        )
    ):
        value.role, value.ideas = "limit", value.ideas | {"quoted"}
    elif value.has("aside") and value.unit == "w" and not value.has("eirp", "erp"):
        value.role = "other"
    elif not value.role:
        value.role, value.sure = "power", value.unit == "dbm" and names_a_mode(around.sentence[:80])
    elif value.role == "limit" and around.quotes:
        value.ideas |= {"quoted"}


def _length(value: Value, around: _Around) -> None:
    figure, last, at = value.figure, around.last, re.search(r"(?i)(\bat|@)( an?)?\W*$", around.label)
    bounds_mm = exclusion_test().data["mm"]
    ranged = value.unit == "m" and value.linear in _TEST_RANGES_CM
    if (last and last.role == "field") or (ranged and re.search(r"(?i)test|meas|field|chamber", around.sentence)):
        value.role = "range"
    elif (
        value.role == "other" or re.search(r"(\d|^) ?[x×*] ?$", around.label) or re.match(r" ?[x×*] ?\d", around.after)
    ):
        value.role = "other"
    elif last and last.role == "limit" and last.kind == "density" and _REACHED.search(around.sentence):
        value.role = "needed_distance"
    elif (value.role == "needed_distance" and (_is_round(figure) or figure.bound)) or (
        not value.role
        and (
            at
            or _FROM_A_PERSON.match(around.after)
            or re.search(r"(?i)\bkeep|\bstay|(body|skin|user)\W*$", around.label)
        )
    ):
        value.role = "distance"
    if value.role in {"distance", ""}:
        farther = _FARTHER.search(around.label) or re.match(r"(?i)\s?or\s(more|greater)", around.after)
        below = (figure.bound == "<" or around.compares) and not farther
        scope = value.unit == "mm" and figure.number == bounds_mm["near"] and not (around.labelled and value.role)
        is_a_range = value.linear > _FARTHEST_CM and not re.search(
            r"(?i)separation|person|people|user|public|safe", around.sentence
        )
        if scope or is_a_range or figure.upper or (below and value.linear * 10 > bounds_mm["least"]):
            value.role = "other"
        elif around.quotes or figure.bound == ">" or farther or (last and last.has("quoted")):
            value.ideas |= {"quoted"}
        value.ideas |= {"labelled"} if around.labelled else set()


def _is_round(figure: Figure) -> bool:
    """A separation that someone chose, and not one that was worked out."""
    return figure.unit == "mm" or ((figure.number * (100 if figure.unit == "m" else 1)) % 5 == 0 and figure.half > 0.04)


def _frequency(value: Value, around: _Around) -> None:
    low, high = value.span
    value.role = "frequency" if value.has("distance") and low > 1 else value.role
    named = value.has("frequency") or (around.labelled and value.has("band"))
    edges = [is_a_rules("frequency", each) for each in (low, high)]
    spacing = re.match(
        r"(?i) ?(channel|step|wide|bandwidth|BW|spacing|raster|crystal|clock|[TV]?C?XO|xtal|oscillator"
        r"|(\S+ ){0,2}(core|cpu|mcu|processor))",
        around.after,
    )
    in_a_name = low == high and low % 50 == 0 and low != 2450 and (value.unit == "ghz" or not named)
    if (
        spacing
        or re.search(r"(?i)sensitiv|\bRBW|\bVBW", around.sentence)
        or low <= 0
        or high > low * 20
        or (low < high and all(edges))
        or (all(edges) and not (named and around.labelled))
        or (around.compares and (low % 10 == 0 or value.unit != "mhz") and low == high)
    ):
        value.role = "other"
    elif in_a_name and value.role != "other":
        value.ideas |= {"roughly"}


def _addition(value: Value, around: _Around) -> None:
    """In decibels or per cent."""
    if value.has("erp") and abs(abs(value.figure.number) - physics.db_from_linear(physics.eirp_from_erp(1))) < 0.03:
        value.role = "other"
    if value.role in SOURCES and (
        named := role_for(frozenset[str]().union(*ideas_in(around.after[:30])[:2]), value.kind)
    ):
        value.role = named  # "with 1.5 dB tolerance"
    if (
        re.match(r"(?i) ?(above|below|under|over|lower|less|margin|(higher|more) than the)\b", around.after)
        and not value.has("tolerance", "tuneup")
    ) or (
        not value.role
        and (
            value.figure.number <= 0
            or around.quotes
            or (value.unit == "%" and not around.labelled and not re.match(r" ?(higher|more)", around.after))
        )
    ):
        value.role = "other"
    elif value.role in {*SOURCES, "tolerance"} and not around.labelled and not value.has("tolerance", "tuneup"):
        value.role = ""
    elif (value.role == "duty" and re.search(r"(?i)\bby\W*$", around.label)) or (
        value.role == "ratio" and (around.compares or value.figure.bound or value.figure.number == 100)
    ):
        value.role = "other"


def _gain(value: Value, around: _Around) -> None:
    if around.quotes and (around.compares or value.figure.bound):
        value.role = "other"
    elif value.role == "allowed_gain" and not value.has("gain"):
        value.role = "gain"
    value.role = value.role or "gain"


def _result(value: Value, around: _Around) -> None:
    if value.role == "field":
        value.role = "other" if value.has("limit") or around.compares else "field"
        return
    constant = is_a_rules(value.kind, value.linear) and value.linear >= 0.2
    if around.compares or value.figure.bound or (constant and not (around.labelled and value.figure.half < 0.005)):
        value.role = "limit"
    if value.role == "limit" and not (around.labelled and value.has(*_LIMITS)) and (constant or around.quotes):
        value.ideas |= {"quoted"}


def _bare(value: Value, around: _Around) -> None:
    figure, thresholds = value.figure, exclusion_test().data["limit"].values()
    if value.role in {"value", "limit"} or (not value.role and around.last is None and figure.bound):
        of_the_rule = figure.number in thresholds
        is_value = (
            figure.half < 0.5
            and (value.has("result") or (around.labelled and value.has("exemption", "sar")))
            and not figure.bound
        )
        value.role = "limit" if of_the_rule else "value" if is_value else "other"
        value.ideas |= {"quoted"} if of_the_rule and not around.labelled else set()
    elif (value.role in {"ratio", "sum"} and (figure.number == 1 or figure.half >= 0.5 or around.compares)) or (
        value.role == "chains" and (figure.half < 0.5 or not 1 <= figure.number <= 16)
    ):
        value.role = "other"
    elif value.role == "gain" and (around.last or re.search(r"(?i)\bG ?= ?$", around.label)) and figure.number > 0:
        value.unit, value.ideas = "numeric", value.ideas | {"guessed"}
    elif value.role not in _UNITLESS and not (value.role in _NEEDING_A_UNIT and _ends_its_clause(around)):
        value.role = "other"


def _ends_its_clause(around: _Around) -> bool:
    """As in "Power: 20" or "the power is 20, and"."""
    clause = _CLAUSE.split(around.label.rstrip())[-1]
    return bool(re.match(r" *(?:[,;.\n]|and\b|$)", around.after)) and len(clause.split()) < 7


_BY_KIND = {
    "power": _power,
    "length": _length,
    "frequency": _frequency,
    "db": _addition,
    "percent": _addition,
    "gain": _gain,
    "": _bare,
}


def heads_a_list(line: str, mentions: Sequence[Mention]) -> bool:
    """Whether a line says what the figures under it are."""
    return line.endswith(":") or (
        len(line) < 70 and not line.endswith(".") and all(m.unit in {"", "cm"} for m in mentions)
    )
