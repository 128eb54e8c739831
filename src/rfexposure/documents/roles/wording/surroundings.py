"""What else the words around a figure show, for each kind of unit: a rule's bound, a range, a result."""

import re

from rfexposure import physics
from rfexposure.bands.technology import technologies_in
from rfexposure.documents.figures import Figure
from rfexposure.documents.roles.citations import is_a_rules
from rfexposure.documents.roles.records import SOURCES, Value
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.subjects import names_a_mode
from rfexposure.documents.roles.wording.glossary import ideas_in, role_for

LIMITS = {"limit", "allowed", "exemption"}
_UNITLESS = {"gain", "ratio", "sum", "value", "limit", "chains", "duty", "reflection"}
NEEDING_A_UNIT = {*SOURCES, "distance", "tolerance", "loss", "density", "frequency"}
CLAUSE = re.compile(r"(?i)[,;\t]|\n(?=[A-Z])|\b(?:and|but|while|which|so|where|hence|giving|(?:into|with|to) an?)\b")
BELOW = re.compile(
    r"(?i)(?:(?:less|lower|more|greater|higher|smaller|closer|nearer) than(?: or equal to)?"
    r"|below|under|above|over|within|up to"
    r"|exceed(?:s|ing)?|between|against)(?: the| an?)?\W*$"
)
_FARTHER = re.compile(r"(?i)(?:at least|(?:more|greater) than|beyond|over)\W*$")
_QUOTES = re.compile(r"(?i)\b(?:if|when|unless|defin\w+|categorically|routine|appl(?:ies|icable)|valid|at or)\b")
_FROM_A_PERSON = re.compile(r"(?i)^\W*(?:\w+ ){0,3}(?:away|from|between|separation|distance)\b")
_KEPT_AT = re.compile(r"(?i)(\bat|@)( an?)?\W*$|\bkeep|\bstay|(body|skin|user)\W*$")
_OF_PEOPLE = re.compile(r"(?i)separation|person|people|user|public|safe")
_NO_CARRIER = re.compile(
    r"(?i) ?(channel|step|wide|bandwidth|BW|spacing|raster|crystal|clock|[TV]?C?XO|xtal|oscillator"
    r"|(\S+ ){0,2}(core|cpu|mcu|processor))"
)
_A_DIFFERENCE = re.compile(r"(?i) ?(above|below|under|over|lower|less|margin|(higher|more) than the)\b")
_REACHED = re.compile(r"(?i)solving|falls to|drops to|reache[sd]|is met|equals? the")
_OF_A_RULE = re.compile(r"(?i)exempt|exclu|limit|threshold")
_FARTHEST_CM = 1000  # Of a separation that does not say that it is one.
_TEST_RANGES_CM = {100, 300, 1000}


class Around:
    def __init__(self, label: str, after: str, sentence: str, last: Value | None, *, labelled: bool) -> None:
        self.label, self.after, self.sentence, self.last, self.labelled = label, after, sentence, last, labelled
        label, after = " ".join(label.split()), " ".join(after.split())
        self.compares = bool(BELOW.search(label) or re.match(r"(?i) ?or (less|more|greater)", after))
        self.quotes = not labelled and bool(_QUOTES.search(sentence))


def _power(value: Value, around: Around) -> None:
    bounded = around.compares or value.figure.bound
    of_a_rule = is_a_rules("power", value.linear)
    at_an_edge = not {"0.3", "1.5", "6"}.isdisjoint(re.findall(r"([\d.]+) ?GHz", around.sentence))
    is_general = at_an_edge and not names_a_mode(re.sub(r"[\d.]+ ?[GM]Hz", "", around.sentence))
    is_a_threshold = of_a_rule and value.unit != "dbm"
    is_a_threshold &= bool(_OF_A_RULE.search(around.sentence)) or not technologies_in(around.sentence)
    if of_a_rule and is_general and not around.labelled:
        value.role = "other"
    elif bounded and (around.quotes or value.role == "limit" or is_a_threshold):
        value.role, value.ideas = "limit", value.ideas | {"quoted"}
    elif value.has("aside") and value.unit == "w" and not value.has("eirp", "erp"):
        value.role = "other"
    elif not value.role:
        value.role, value.sure = "power", value.unit == "dbm" and names_a_mode(around.sentence[:80])
    elif value.role == "limit" and around.quotes:
        value.ideas |= {"quoted"}


def _length(value: Value, around: Around) -> None:
    figure, last, bounds_mm = value.figure, around.last, exclusion_test().data["mm"]
    ranged = value.unit == "m" and value.linear in _TEST_RANGES_CM
    is_a_size = re.search(r"(\d|^) ?[x×*] ?$", around.label) or re.match(r" ?[x×*] ?\d", around.after)
    is_apart = not value.role and (_KEPT_AT.search(around.label) or _FROM_A_PERSON.match(around.after))
    if (last and last.role == "field") or (ranged and re.search(r"(?i)test|meas|field|chamber", around.sentence)):
        value.role = "range"
    elif value.role == "other" or is_a_size:
        value.role = "other"
    elif last and last.role == "limit" and last.kind == "density" and _REACHED.search(around.sentence):
        value.role = "needed_distance"
    elif is_apart or (value.role == "needed_distance" and (_is_round(figure) or figure.bound)):
        value.role = "distance"
    if value.role in {"distance", ""}:
        farther = _FARTHER.search(around.label) or re.match(r"(?i)\s?or\s(more|greater)", around.after)
        below = (figure.bound == "<" or around.compares) and not farther
        scope = value.unit == "mm" and figure.number == bounds_mm["near"] and not (around.labelled and value.role)
        is_a_range = value.linear > _FARTHEST_CM and not _OF_PEOPLE.search(around.sentence)
        if scope or is_a_range or figure.upper or (below and value.linear * 10 > bounds_mm["least"]):
            value.role = "other"
        elif around.quotes or figure.bound == ">" or farther or (last and last.has("quoted")):
            value.ideas |= {"quoted"}
        value.ideas |= {"labelled"} if around.labelled else set()


def _is_round(figure: Figure) -> bool:
    """A separation that someone chose, and not one that was worked out."""
    return figure.unit == "mm" or ((figure.number * (100 if figure.unit == "m" else 1)) % 5 == 0 and figure.half > 0.04)


def _frequency(value: Value, around: Around) -> None:
    low, high = value.span
    value.role = "frequency" if value.has("distance") and low > 1 else value.role
    named = value.has("frequency") or (around.labelled and value.has("band"))
    edges = [is_a_rules("frequency", each) for each in (low, high)]
    in_a_name = low == high and low % 50 == 0 and low != 2450 and (value.unit == "ghz" or not named)
    is_aside = _NO_CARRIER.match(around.after) or re.search(r"(?i)sensitiv|\bRBW|\bVBW", around.sentence)
    of_a_rule = all(edges) and (low < high or not (named and around.labelled))
    is_a_bound = around.compares and (low % 10 == 0 or value.unit != "mhz") and low == high
    if is_aside or of_a_rule or is_a_bound or low <= 0 or high > low * 20:
        value.role = "other"
    elif in_a_name and value.role != "other":
        value.ideas |= {"roughly"}


def _addition(value: Value, around: Around) -> None:
    """In decibels or per cent."""
    if value.has("erp") and abs(abs(value.figure.number) - physics.db_from_linear(physics.eirp_from_erp(1))) < 0.03:
        value.role = "other"
    if value.role in SOURCES:  # "with 1.5 dB tolerance"
        value.role = role_for(frozenset[str]().union(*ideas_in(around.after[:30])[:2]), value.kind) or value.role
    is_a_difference = _A_DIFFERENCE.match(around.after) and not value.has("tolerance", "tuneup")
    is_a_share = value.unit == "%" and not around.labelled and not re.match(r" ?(higher|more)", around.after)
    if is_a_difference or (not value.role and (value.figure.number <= 0 or around.quotes or is_a_share)):
        value.role = "other"
    elif value.role in {*SOURCES, "tolerance"} and not around.labelled and not value.has("tolerance", "tuneup"):
        value.role = ""
    elif (value.role == "duty" and re.search(r"(?i)\bby\W*$", around.label)) or (
        value.role == "ratio" and (around.compares or value.figure.bound or value.figure.number == 100)
    ):
        value.role = "other"


def _gain(value: Value, around: Around) -> None:
    if around.quotes and (around.compares or value.figure.bound):
        value.role = "other"
    elif value.role == "allowed_gain" and not value.has("gain"):
        value.role = "gain"
    value.role = value.role or "gain"


def _result(value: Value, around: Around) -> None:
    if value.role == "field":
        value.role = "other" if value.has("limit") or around.compares else "field"
        return
    constant = is_a_rules(value.kind, value.linear) and value.linear >= 0.2
    if around.compares or value.figure.bound or (constant and not (around.labelled and value.figure.half < 0.005)):
        value.role = "limit"
    if value.role == "limit" and not (around.labelled and value.has(*LIMITS)) and (constant or around.quotes):
        value.ideas |= {"quoted"}


def _bare(value: Value, around: Around) -> None:
    figure, thresholds = value.figure, exclusion_test().data["limit"].values()
    if value.role in {"value", "limit"} or (not value.role and around.last is None and figure.bound):
        of_the_rule = figure.number in thresholds
        is_named = value.has("result") or (around.labelled and value.has("exemption", "sar"))
        is_value = is_named and figure.half < 0.5 and not figure.bound
        value.role = "limit" if of_the_rule else "value" if is_value else "other"
        value.ideas |= {"quoted"} if of_the_rule and not around.labelled else set()
    elif (value.role in {"ratio", "sum"} and (figure.number == 1 or figure.half >= 0.5 or around.compares)) or (
        value.role == "chains" and (figure.half < 0.5 or not 1 <= figure.number <= 16)
    ):
        value.role = "other"
    elif value.role == "gain" and (around.last or re.search(r"(?i)\bG ?= ?$", around.label)) and figure.number > 0:
        value.unit, value.ideas = "numeric", value.ideas | {"guessed"}
    elif value.role not in _UNITLESS and not (value.role in NEEDING_A_UNIT and _ends_its_clause(around)):
        value.role = "other"


def _ends_its_clause(around: Around) -> bool:
    """As in "Power: 20" or "the power is 20, and"."""
    clause = CLAUSE.split(around.label.rstrip())[-1]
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


def settle(value: Value, around: Around) -> None:
    _BY_KIND.get(value.kind, _result)(value, around)
