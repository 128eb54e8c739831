"""A study's figures by antenna and band, and the dish that each set of them describes."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rfexposure import physics
from rfexposure.documents.roles.dishes.labels import INPUTS, Item
from rfexposure.documents.roles.records import Value
from rfexposure.documents.roles.subjects import SAME_BAND
from rfexposure.rules import aperture
from rfexposure.rules.aperture import Aperture
from rfexposure.units.quantities import Span

POWERS = ("feed", "power", "amplifier", "eirp")
AGREE = 1.03
_SAME_SIZE = 1.05  # A dish of 8 feet is sold as one of 2.4 m.
_OF_THE_DISH = {"diameter", "feed_diameter", "feed_area", "area"}
_OF_THE_BAND = {"frequency", "wavelength", "gain", "efficiency"}


@dataclass(eq=False)
class Case:
    """One antenna in one band at one power."""

    items: list[Item] = field(default_factory=list)
    lent: list[Item] = field(default_factory=list)  # Inputs that are stated once for several cases.

    def of(self, *roles: str) -> list[Value]:
        """Those of lists and tables first, since a sentence may round."""
        items = sorted((each for each in (*self.items, *self.lent) if each.value.role in roles), key=_is_spoken)
        return [each.value for each in items if each.value.linear > 0]

    @property
    def has_results(self) -> bool:
        return any(each.value.role in {"density", "extent"} and each.region for each in self.items)

    @cached_property
    def diameter(self) -> Value | None:
        return next(iter(self.of("diameter")), None)

    @cached_property
    def gain(self) -> Value | None:
        """The highest, in decibels if those agree with it."""
        top = max(self.of("gain"), key=lambda each: each.linear, default=None)
        decibels = [
            each for each in self.of("gain") if top and each.unit != "numeric" and each.linear * AGREE > top.linear
        ]
        return max(decibels, key=lambda each: each.linear, default=top)

    def suits(self, mhz: float) -> bool:
        if not (self.diameter and self.gain):
            return True
        return (
            aperture.constant("least_efficiency")
            < self.gain.linear / aperture.full_gain(self.diameter.linear, mhz)
            <= 1
        )

    @cached_property
    def frequencies(self) -> list[Value]:
        """Those at which it can have its gain."""
        stated = self.of("frequency")
        stated = [each for each in stated if self.suits(each.linear)] or stated
        top = max((each.linear for each in stated), default=0)
        return [each for each in stated if each.linear * SAME_BAND > top]

    @cached_property
    def span(self) -> Span | None:
        """From a wavelength, it allows for one that is ten times too long."""
        found = [each.linear for each in self.frequencies]
        for value in sorted(self.of("wavelength"), key=lambda each: each.figure.half)[: not found]:
            mhz = aperture.wavelength_cm(value.linear)
            found = [round(mhz * 10 if not self.suits(mhz) and self.suits(mhz * 10) else mhz)]
        return Span(min(found), max(found)) if found and min(found) > 0 else None

    @cached_property
    def mhz(self) -> float:
        """That of its wavelength, or else the first."""
        stated = [each.linear for each in self.frequencies] or [*(self.span or ())]
        lengths = [each.linear for each in self.of("wavelength")]
        return min(
            stated, key=lambda mhz: min((abs(aperture.wavelength_cm(mhz) / cm - 1) for cm in lengths), default=0)
        )

    @cached_property
    def efficiency(self) -> Value | None:
        return max((each for each in self.of("efficiency") if share(each) <= 1), key=share, default=None)

    def factor(self, *roles: str) -> float:
        """What these multiply an amplifier's power by. A loss that is stated twice counts once."""
        found = 1.0
        for role in roles:
            values = self.of(role)
            if role in {"loss", "backoff"}:
                totals = [each for each in values if "total" in each.label.lower()]
                found /= math.prod({physics.linear_from_db(abs(each.figure.number)) for each in totals[:1] or values})
            else:
                found *= max((share(each) if role == "duty" else each.linear for each in values), default=1)
        return found

    def carried(self, value: Value) -> float:
        return value.linear * (self.factor("carriers") if value.has("each") else 1)

    @cached_property
    def powers(self) -> list[tuple[float, Value]]:
        """What each statement makes the power at the feed, without a duty cycle. The highest comes first."""
        fed = [(self.carried(each), each) for each in self.of("feed")]
        loss, most = self.factor("loss", "backoff"), max((mw for mw, _ in fed), default=0)
        for value in self.of("power", "amplifier"):
            mw = self.carried(value) * loss
            is_fed = any(mw / loss < each * AGREE for each, _ in fed) or (loss == 1 and mw < 2 * most)
            restates = any(1 / AGREE < value.linear / (self.carried(o) * loss) < AGREE for o in self.of("amplifier"))
            if loss < 1 and restates:
                fed.append((value.linear, value))
            elif not is_fed:
                fed.append((mw, value))
        fed += [(self.carried(each) / self.gain.linear, each) for each in self.of("eirp") if self.gain]
        top = max((mw for mw, _ in fed), default=0)
        return sorted(fed, key=lambda pair: -top if pair[0] * AGREE > top else -pair[0])

    @cached_property
    def dish(self) -> Aperture | None:
        """With the efficiency that the study states, if it does."""
        if not (self.diameter and self.span and self.powers and (self.gain or self.efficiency)):
            return None
        full = aperture.full_gain(self.diameter.linear, self.mhz)
        stated = share(self.efficiency) if self.efficiency else 0
        gain = self.gain.linear if self.gain else stated * full
        feeds = [each.linear for each in self.of("feed_diameter")]
        feeds += [math.sqrt(area_cm2(each) / aperture.disc_cm2(1)) for each in self.of("feed_area")]
        mw = self.powers[0][0] * self.factor("duty", "antennas")
        return Aperture(
            self.diameter.linear, self.mhz, mw, gain, stated or min(gain / full, 1), next(iter(feeds), None)
        )


def _is_spoken(item: Item) -> bool:
    return not item.listed


def share(value: Value) -> float:
    return value.linear / 100 if not value.unit and value.linear > 1 else value.linear


def area_cm2(value: Value) -> float:
    return value.linear * value.in_base(1)


def _differs(case: Case, item: Item, by: float) -> bool:
    known = [each.value for each in case.items if each.value.role == item.value.role and each.value.linear > 0]
    return bool(known) and not any(1 / by < item.value.linear / each.linear < by for each in known)


def cases_of(items: Sequence[Item]) -> list[Case]:
    cases = [each for part in _parts(items) for each in _lanes(part)]
    for index, case in enumerate(cases):
        for other in (*reversed(cases[:index]), *cases[index + 1 :]):
            _lend(other, case)
    return cases


def _parts(items: Sequence[Item]) -> list[Case]:
    """Another diameter begins another, and so does another frequency, gain or power in a list after the results."""
    parts = [current := Case()]
    for item in items:
        role = item.value.role if item.lane in {None, 0} and item.value.linear > 0 else ""
        if role == "diameter" and _differs(current, item, _SAME_SIZE):
            known = [each for each in parts if each.of("diameter") and not _differs(each, item, _SAME_SIZE)]
            current = known[-1] if known else _after(current, parts)
        elif role in {"frequency", "gain", *POWERS} and item.listed and _differs(current, item, AGREE * AGREE):
            is_band = role == "frequency" and _differs(current, item, SAME_BAND) and current.of(*POWERS)
            if (current.has_results and not item.worked) or (is_band and current.of("gain")):
                current = _after(current, parts)
        current.items.append(item)
    return parts


def _after(current: Case, parts: list[Case]) -> Case:
    """It takes with it the inputs that have been stated anew since the last result."""
    inputs = list(itertools.takewhile(lambda each: each.value.role in INPUTS | {"other"}, reversed(current.items)))
    before = {each.value.role for each in current.items[: len(current.items) - len(inputs)]}
    moved = [each for each in inputs if each.value.role in before]
    current.items = [each for each in current.items if each not in moved]
    parts.append(Case(moved[::-1]))
    return parts[-1]


def _lanes(part: Case) -> Iterator[Case]:
    lanes = sorted({each.lane for each in part.items if each.lane is not None and each.value.role in INPUTS})
    if len(lanes) < 2:
        yield part
        return
    shared = [each for each in part.items if each.lane not in lanes]
    cases = [Case([each for each in part.items if each.lane == lane]) for lane in lanes]
    for case in cases:
        case.lent = [each for each in shared if each.value.role in INPUTS and not case.of(each.value.role)]
    for item in (each for each in shared if each.value.role not in INPUTS):
        item.value.ideas |= {"anywhere"}
        cases[0].items.append(item)
    yield from cases


def _lend(other: Case, case: Case) -> None:
    """A gain holds for no other dish, and for no other band."""
    own = {each.value.role for each in (*case.items, *case.lent)}
    sizes = [each.linear for one in (case, other) for each in one.of("diameter")]
    barred = own | {"eirp"}
    if sizes and max(sizes) > min(sizes) * _SAME_SIZE:
        barred |= {*_OF_THE_DISH, "gain", "efficiency"}
    barred |= _OF_THE_BAND - {"efficiency"} if own & {"frequency", "wavelength"} else set()
    barred |= {*POWERS, "carriers"} if own & set(POWERS) else set()
    barred |= {"loss", "backoff", "duty"} if own & set(POWERS) and other.of(*POWERS) and not case.has_results else set()
    case.lent += [each for each in other.items if each.value.role in INPUTS - barred]
