"""The product's own formulas and figures, with real exponents and subscripts. Users' text never comes through here."""

import re

from rfexposure.exhibit.document import Rich, Shift, runs_of

_MARK = re.compile(r"\^\(([^()]*)\)|\^(-?\d+(?:\.\d+)?|x)|(?<=\d)e([-+]?\d+)\b|_\{([^}]*)\}|(?<=\bf)(G)\b")


def typeset(text: str) -> str:
    """
    >>> runs_of(typeset("4.21e-4·f^0.5"))
    (('4.21', ''), ('×10', ''), ('−4', 'raised'), ('·f', ''), ('0.5', 'raised'))
    """
    runs: list[tuple[str, Shift]] = []
    end = 0
    for match in _MARK.finditer(text):
        group, power, ten, lowered, in_ghz = match.groups()
        runs += [(text[end : match.start()], ""), ("×10" if ten else "", "")]
        if lowered or in_ghz:
            runs.append((lowered or "GHz", "lowered"))
        else:
            runs.append(((group or power or str(int(ten))).replace("-", "−"), "raised"))
        end = match.end()
    return Rich(run for run in (*runs, (text[end:], "")) if run[0]) if runs else text


def joined(*parts: str) -> str:
    """Texts in a row, each keeping its exponents."""
    if any(isinstance(part, Rich) for part in parts):
        return Rich(run for part in parts for run in runs_of(part) if run[0])
    return "".join(parts)
