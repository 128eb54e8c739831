"""RSS-102: a table of powers by frequency and distance."""

import bisect

from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.rules.formula import candidates
from rfexposure.units.quantities import Span


def threshold(test: Exemption, exposure: Exposure, *, between_distances: bool = False) -> Threshold:
    """At the next smaller distance of the table, unless it is interpolated `between_distances` too."""
    data, span = test.data, exposure.span
    distances, mm = data["mm"], round(exposure.distance_cm * 10, 9)
    column = column_at(test, exposure.distance_cm)
    frequencies = [row["mhz"] for row in data["rows"]]
    powers = [row["mw"][column] for row in data["rows"]]
    if between_distances:
        powers = [_on_line(distances, row["mw"], min(mm, distances[-1])) for row in data["rows"]]
    mw, mhz = min((_on_line(frequencies, powers, each), each) for each in candidates(span, frequencies))

    doubts = [f"The table of SAR exemption levels of {test.citation}"] * data.get("unconfirmed", False)
    if mhz > frequencies[-1]:
        doubts.append(f"The level above {frequencies[-1]} MHz (the lower of the last row and its slope continued)")
    elif data["interpolation_unconfirmed"] and mhz > frequencies[0] and mhz not in frequencies:
        doubts.append(f"The rule for interpolating between the frequencies of {test.citation}")
    if data["interpolation_unconfirmed"] and mm < distances[0]:
        doubts.append(f"The use of the {distances[0]} mm column of {test.citation} for a smaller distance")
    return Threshold(mw, mhz, tuple(doubts))


def column_at(test: Exemption, distance_cm: float) -> int:
    return max(bisect.bisect(test.data["mm"], round(distance_cm * 10, 9)) - 1, 0)


def neighbours(test: Exemption, mhz: float, distance_cm: float) -> list[tuple[float, float]]:
    """The frequency and power of the two rows whose line gives the threshold here."""
    rows, column = test.data["rows"], column_at(test, distance_cm)
    index = _upper([row["mhz"] for row in rows], mhz)
    return [(row["mhz"], row["mw"][column]) for row in rows[index - 1 : index + 1]]


def rows_for(test: Exemption, span: Span) -> set[float]:
    """The frequencies of the rows that the threshold of a range rests on."""
    frequencies = [row["mhz"] for row in test.data["rows"]]
    found = set()
    for mhz in candidates(span, frequencies):
        index = _upper(frequencies, mhz)
        on_a_row = mhz in frequencies or mhz < frequencies[0]
        found |= {max(mhz, frequencies[0])} if on_a_row else set(frequencies[index - 1 : index + 1])
    return found


def _upper(xs: list[float], x: float) -> int:
    return min(max(bisect.bisect(xs, x), 1), len(xs) - 1)


def _on_line(xs: list[float], ys: list[float], x: float) -> float:
    """Level before the first point. After the last, the lower of its value and the line continued."""
    index = _upper(xs, x)
    y = ys[index - 1] + (ys[index] - ys[index - 1]) * max(x - xs[index - 1], 0) / (xs[index] - xs[index - 1])
    return min(y, ys[-1]) if x > xs[-1] else y
