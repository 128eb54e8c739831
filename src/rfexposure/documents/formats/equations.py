"""Word's equations (OMML) and those of web pages (MathML), as a line of text."""

import re
from collections.abc import Callable
from typing import Any

from rfexposure.documents.formats.plain import raised
from rfexposure.documents.formats.xml import attribute, tag

# By element: its line, with the arguments in the order in which they are stored.
_FORMS = {
    **dict.fromkeys(("f", "mfrac"), "({0})/({1})"),
    **dict.fromkeys(("sSup", "msup"), "{0}{1}"),
    **dict.fromkeys(("sSub", "msub"), "{0}{1}"),
    **dict.fromkeys(("sSubSup", "msubsup"), "{0}{1}{2}"),
    "rad": "({1})^(1/{0})",
    "mroot": "({0})^(1/{1})",
    "func": "{0} {1}",
    "nary": "∑ {2}",
}
KINDS = {*_FORMS, "d", "msqrt", "mfenced", "eqArr"}


def linear(element: Any, text_of: Callable[[Any], str]) -> str:
    """Of an element that is one of `KINDS`."""
    kind = tag(element)
    parts = [text_of(child).strip() for child in element if not tag(child).endswith("Pr")]
    if kind == "eqArr":
        return "\n".join(parts)
    if kind == "msqrt" or (kind == "rad" and (len(parts) < 2 or parts[0] in {"", "2"})):
        return f"sqrt({''.join(parts) if kind == 'msqrt' else parts[-1]})"
    if kind in {"d", "mfenced"}:
        marks = {"begChr": "(", "sepChr": "|", "endChr": ")"}
        left, between, right = (attribute(element.find(f"*/{{*}}{key}"), "val", mark) for key, mark in marks.items())
        return left + between.join(parts) + right
    parts += [""] * 3
    if "sup" in kind.lower():
        power = 2 if "sub" in kind.lower() else 1
        text = parts[power]
        parts[power] = raised(text if re.fullmatch(r"[-−]?\d*|\([^()]*\)", text) else f"({text})")
    if "sub" in kind.lower() and parts[0][-1:].isdigit():  # An index must not join a number.
        parts[1] = f"_{parts[1]}"
    return _FORMS[kind].format(*parts)
