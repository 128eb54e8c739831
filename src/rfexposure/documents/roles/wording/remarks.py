"""What a sentence does with a figure: raise a level by it, claim compliance at it, or quote an earlier filing."""

import re

from rfexposure.documents.figures import Mention
from rfexposure.documents.roles.records import Value

_MORE = re.compile(
    r"(?i)(higher|more|greater|stronger|larger|extra|additional|increase|boost|on top|above(?= [a-z])"
    r"|over (the )?(list|stat|tab|nominal|rated|values?|these|that)\w*)\b"
)
_RAISED_BY = re.compile(
    r"(?i)\b((increas|rais|rise|boost|exceed|higher|greater|up\b|grow)\w*( \w+){0,4} by|(increase|rise|boost) of"
    r"|(adds?|extra|further|additional))( (up to|about|another|an?))?\W*$"
)
_NO_LEVEL = re.compile(r"(?i)[^,;]{0,30}\b(limit|threshold|noise|margin|loss|sum|total|dipole|isotropic)")
_CLAIM = re.compile(
    r"(?i)\bcompl(y|ies|ian)|\b(meets?|met|satisf\w+|passes|safe|sufficient|is exempt|is excluded)\b"
    r"|(below|within|under|not exceed) the (\S+ ){0,3}limit"
    r"|^(?=.*\b(keep|kept|maintain|(must|should|shall) be (installed|operated)))"
    r"(?=.*(separation|body|person|people|user|human|operator|public|bystander))"
)
_NO_CLAIM = re.compile(
    r"(?i)defin|categorically|routine|normally|classif|\b(not|cannot) (be )?(compl|meet|met|satisf|suffic)"
    r"|\bexceeds|\bfail|^(?=.*\b(occupational|controlled))(?=.*\b(general|uncontrolled))"
)
_FILING = (
    r"(?:\b(?:original|previous|earlier|prior|initial|existing|former|old) (?:[\w-]+ ){0,2}"
    r"(?:grant|filing|application|report|certification|authori[sz]ation|approval|submission|exhibit|assessment)\b"
    r"|\b(?:originally|previously|formerly) (?:reported|filed|granted|certified|approved)"
    r"|\boriginal (?=MPE|power density|result))"
)
_PAST = r"\b(?:report(?:ed|s)|show(?:ed|s)|gave|list(?:ed|s)|state[ds]|was|were|had|found|declared)\b"
_FILING_BEFORE = re.compile(rf"(?i)(?<!as in the ){_FILING}(?:[^,]{{0,35}}|.*{_PAST}.*)$")
_FILING_AFTER = re.compile(rf"(?i)(?:(?:that was )?\w+ed |given )?(?:in|of|for|under|by) the {_FILING}|\({_FILING}\)")
_PRESENT = re.compile(
    r"(?i)\b(now|new|present|current|revised|becomes?|rises|falls|will|gives|yields|this (change|filing))\b"
    r"|(,|\band|\bso|\bbut) [^,]*\b(is|are)\b"
)
_STANDS = re.compile(
    r"(?i)remain|unchanged|\bstill\b|co-?l?locat|simultan|together|(?<!this )\b(module|modem|radio|transmitter)"
)


def remarked(value: Value, mention: Mention, sentence: str) -> set[str]:
    """The ideas that the sentence adds to those of the figure's label."""
    before, after = " ".join(mention.before.split()), " ".join(mention.after.split())
    if mention.equation:
        return set()
    is_a_multiple = value.unit == "%" and value.figure.number > 100 and after.startswith("of ")
    is_added = not value.role and f"+{value.figure.printed}" in sentence
    is_more = _MORE.match(after) or _RAISED_BY.search(before)
    if value.kind in {"db", "percent"} and (is_a_multiple or is_added or is_more):
        return {"raising"} if _raises_a_level(value, after, sentence) else set()
    if value.role == "distance":
        return {"claimed"} if _CLAIM.search(sentence) and not _NO_CLAIM.search(sentence) else set()
    quote = _FILING_BEFORE.search(sentence[: max(sentence.find(before), 0)] + before)
    if _FILING_AFTER.match(after) or (quote and not _PRESENT.search(quote[0])):
        return {"earlier", "standing"} if _STANDS.search(sentence) else {"earlier"}
    return set()


def _raises_a_level(value: Value, after: str, sentence: str) -> bool:
    """And does not only compare it with a limit, a dipole or an earlier filing."""
    compares = _NO_LEVEL.match(after) or re.search(rf"(?i){_FILING}|\b2\.1[45] ?dB", sentence)
    return value.figure.number > 0 and not compares and not value.has("other", "aside", "limit", "margin", "loss")
