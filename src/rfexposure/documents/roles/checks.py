"""A checked figure or verdict of a study that is no table of modes."""

import re
from typing import NamedTuple

from rfexposure import physics
from rfexposure.documents.figures import Figure
from rfexposure.documents.layout import Spot
from rfexposure.documents.roles.records import Record, Value
from rfexposure.documents.roles.relations.estimate import Estimate
from rfexposure.documents.roles.relations.working import Basis, Step, Working

_OVER = (
    r"exceed\w*|hazard(?:ous)?(?! (?:assess|analy|study|report|eval|calc))|unsafe|fail(?:s|ed)?|non.?compl\w+"
    r"|volume scan|(?:over|above|greater than|higher than|more than)(?= (?:\S+ ){0,5}(?:limit|MPE))"
)
_WITHIN = (
    r"satisf\w+|compl(?:y|ies|iant)|meets?|met|pass(?:es|ed)?|ok|safe(?! dist)|acceptable|excluded"
    r"|(?:within|below|under|less than|lower than)(?= (?:\S+ ){0,5}(?:limit|MPE|guideline))"
)
_VERDICT = re.compile(rf"(?i)(?P<no>\b(?:not|no|never) (?:\w+ ){{0,2}}?)?\b(?:(?P<over>{_OVER})|{_WITHIN})\b")


class Check(NamedTuple):
    step: Step  # One that is not `sure` gives a warning.
    row: str
    working: str = ""
    ratio: float | None = None  # To its limit, with the right figures.
    changes: bool = False  # The printed figure lies on the other side of a limit.
    message: str = ""  # Where it is no matter of one figure for another.
    unit: str = ""  # One that its value cannot hold, as an area's.


def says_within(text: str, question: str = "") -> bool | None:
    """Whether words call a result compliant. A bare yes or no answers the `question`.

    >>> says_within("Potential Hazard"), says_within("does not exceed the limit"), says_within("NO", "Exceeds MPE?")
    (False, True, True)
    """
    if answer := re.fullmatch(r"(?i)\W*(?:(yes|y)|no|n)\W*", text):
        return bool(answer[1]) == (says_within(question) is not False)
    found = _VERDICT.search(text)
    return None if not found else bool(found["over"]) == bool(found["no"])


def verdict_check(text: str, spot: Spot, row: str, ratio: float, against: str, *, within: bool) -> Check:
    """Of a verdict that is wrong. One that is too cautious harms nobody, and is a warning."""
    value = Value(Figure(text, "0", 0 if within else 2 * ratio, 0), "verdict", "", frozenset(), "", spot)
    state = f"{'exceeds' if within else 'is within'} {against}"
    message = f'The verdict is printed as "{text}", but at a ratio of {ratio:.3g} it {state}.'
    step = Step(value, "verdict", "verdict", Estimate.exact(ratio), fits=False, sure=within)
    return Check(step, row, ratio=ratio, changes=within, message=message)


def limit_check(value: Value, row: str, share: float, noun: str, exponent: int = 1) -> Check:
    """Of a figure with no verdict of its own, which the document's conclusion then answers for."""
    step = Step(value, "limit-exceeded", noun, Estimate.exact(value.linear), not physics.exceeds(share))
    return Check(
        step, row, ratio=share**exponent, message=f"The {noun} of {value.text} is {share:.3g} times its limit."
    )


def with_ratio(record: Record, basis: Basis, ratio: float | None) -> Record:
    """So that a sum can take it as a term."""
    record.working = Working(record, [basis])
    record.working.ratio = None if ratio is None else Estimate.exact(ratio)
    return record
