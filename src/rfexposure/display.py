"""Numbers as people read them. Rounding happens here and nowhere else, and never towards a pass."""

import math
from collections.abc import Sequence

from rfexposure.physics import exceeds

ABSENT = "–"


def plain(value: float) -> str:
    """An input, with the digits it has and no more.

    >>> plain(2402.0), plain(824.2), plain(100000), plain(0.1 + 0.2)
    ('2402', '824.2', '100000', '0.3')
    """
    return f"{value + 0:.10g}"


def fixed(value: float | None, places: int, significant: int = 0) -> str:
    """At least this many decimal places, and more where needed to show `significant` digits.

    >>> fixed(0.50689, 3), fixed(0.000594, 3, 2), fixed(3.1e-9, 3, 2), fixed(-0.001, 2)
    ('0.507', '0.00059', '3.1e-09', '0.00')
    """
    if value is None:
        return ABSENT
    if value and significant:
        if not 1e-6 <= abs(value) < 1e9:
            return f"{value:.{significant - 1}e}"
        places = max(places, significant - 1 - math.floor(math.log10(abs(value))))
    return f"{round(value, places) + 0:.{places}f}"


def ratio(value: float | None) -> str:
    """A ratio to a limit. One that fails never prints as 1.000, and one that is small never as 0.000.

    >>> ratio(0.5894), ratio(1.00009), ratio(0.00004)
    ('0.589', '1.001', '0.000040')
    """
    if value is not None and exceeds(value):
        value = max(value, 1.001)
    return fixed(value, 3, 2)


def milliwatts(power_mw: float | None) -> str:
    """
    >>> milliwatts(2177.86), milliwatts(1.6443), milliwatts(0.0123)
    ('2177.9', '1.644', '0.01230')
    """
    return fixed(power_mw, 1, 4)


def rounded_up(value: float, places: int) -> float:
    return math.ceil(round(value * math.pow(10, places), 9)) / math.pow(10, places)


def rounded_down(value: float, places: int) -> float:
    return -rounded_up(-value, places) + 0


def needed_distance(distance_cm: float | None) -> str:
    """A required distance, rounded up.

    >>> needed_distance(29.11)
    '29.2 cm'
    """
    if distance_cm is not None and distance_cm >= 1000:
        return f"{rounded_up(distance_cm / 100, 2):.2f} m"
    return ABSENT if distance_cm is None else f"{max(rounded_up(distance_cm, 1), 0.1):.1f} cm"


def distance(distance_cm: float) -> str:
    """A stated distance: in millimetres up to 5 cm, as portable devices give it, and in metres from 2 m.

    >>> distance(0.5), distance(38), distance(250)
    ('5 mm', '38 cm', '2.5 m')
    """
    if distance_cm >= 200:
        return f"{plain(distance_cm / 100)} m"
    return f"{plain(distance_cm * 10)} mm" if distance_cm <= 5 else f"{plain(distance_cm)} cm"


def unit(name: str) -> str:
    return name.replace("m2", "m²")


def span(low: float, high: float) -> str:
    return plain(low) if low == high else f"{plain(low)}–{plain(high)}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """Names in a sentence.

    >>> listed(["a", "b", "c"]), listed("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    shown = [*names[:most], f"{len(names) - most} more"] if len(names) > most + 1 else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def percent(share: float) -> str:
    """
    >>> percent(0.43), percent(1), percent(0.00012)
    ('43%', '100%', '0.012%')
    """
    return f"{plain(share * 100)}%"
