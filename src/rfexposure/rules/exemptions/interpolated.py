"""RSS-102: a table of powers by frequency and distance."""

import bisect

from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.rules.formula import candidates


def threshold(test: Exemption, exposure: Exposure, *, between_distances: bool = False) -> Threshold:
    """At the next smaller distance of the table, unless it is interpolated `between_distances` too."""
    data, span = test.data, exposure.span
    distances, mm = data["mm"], round(exposure.distance_cm * 10, 9)
    column = max(bisect.bisect(distances, mm) - 1, 0)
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


def _on_line(xs: list[float], ys: list[float], x: float) -> float:
    """Level before the first point. After the last, the lower of its value and the line continued."""
    index = min(max(bisect.bisect(xs, x), 1), len(xs) - 1)
    y = ys[index - 1] + (ys[index] - ys[index - 1]) * max(x - xs[index - 1], 0) / (xs[index] - xs[index - 1])
    return min(y, ys[-1]) if x > xs[-1] else y
