"""Each printed figure of a dish against the honest ways to it. A wrong one may be carried on, and is told once."""

import itertools
import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from rfexposure import physics
from rfexposure.documents.roles.checks import Check
from rfexposure.documents.roles.dishes.cases import AGREE, Case, share
from rfexposure.documents.roles.dishes.labels import Item
from rfexposure.documents.roles.records import Value
from rfexposure.documents.roles.relations.estimate import Estimate, Routes, as_result, distinct, given
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, Step, compared
from rfexposure.rules import aperture
from rfexposure.rules.aperture import Aperture, constant
from rfexposure.rules.tables import Population

NAMES = {
    "surface": "Surface of the reflector",
    "subreflector": "Subreflector or feed",
    "ground": "Between reflector and ground",
    "near-field": "Near field",
    "transition": "Transition region",
    "far-field": "Far field",
    "off-axis": "Off axis",
}
_MOST_ROUNDING = 0.015  # A figure with fewer digits is a setting, or is used as it is printed.
_SAME = 0.002  # Routes that are closer than this are one.
_ASIDE = 1 / physics.linear_from_db(constant("off_axis_db"))


class Way(NamedTuple):
    """To a quantity, in cm, mW and mW/cm2."""

    routes: Routes
    right: float
    formula: str = ""


def _stated(value: Value, linear: float | None = None) -> Estimate:
    low, high, own, _ = given(value)
    rounded = Estimate(low, high, own) if high < own * (1 + _MOST_ROUNDING) else Estimate.exact(own)
    return rounded.scaled((linear or own) / own)


def _times(factor: float, *terms: tuple[Routes, float]) -> Routes:
    """A product of powers, by every route."""
    routes = [Estimate.exact(factor)]
    for term, power in terms:
        raised = [each.map(partial(pow, exp=power)) for each in term]
        routes = _merged([one.times(other) for one in routes for other in raised])
    return routes


def _merged(routes: Routes) -> Routes:
    found: dict[int, Estimate] = {}
    for route in routes:
        key = round(math.log(max(route.value, 1e-30)) / _SAME)
        old = found.setdefault(key, route)
        found[key] = old._replace(low=min(old.low, route.low), high=max(old.high, route.high))
    return distinct(found.values())


class Beam:
    def __init__(self, case: Case, dish: Aperture, limits: Mapping[Population, float]) -> None:
        self.case, self.dish, self.limits = case, dish, limits
        self.checks: dict[Value, Check] = {}
        self.ways: dict[str, Way] = {}
        self._inputs()
        self._regions()

    def _settle(self, name: str, way: Way, values: list[Value], noun: str, code: str) -> Routes:
        """The printed figures become routes too, also where they are wrong."""
        routes = [*way.routes]
        for value in values:
            scale = value.in_base(1) if value.role.endswith("area") else 1
            own = Way([each.scaled(1 / scale) for each in routes], way.right / scale, way.formula)
            self.check(value, own, code, noun, noun.capitalize())
            routes.append(_stated(value).scaled(scale))
        self.ways[name] = way._replace(routes=_merged(routes))
        return self.ways[name].routes

    def check(self, value: Value, way: Way, code: str, noun: str, row: str, slips: Mapping[str, float] = {}) -> Step:
        def mistakes() -> Iterator[tuple[str, Routes]]:
            return ((why, [each.scaled(factor) for each in way.routes]) for why, factor in slips.items())

        step = compared(value, way.routes, code, noun, mistakes, FORMULA_SLACK)
        step = step._replace(expected=Estimate.exact(way.right))
        if code == "wavelength" and "10 times too high" in step.reason:
            step = step._replace(
                reason="it is ten times too long, so the near and the far field come ten times too close"
            )
        self.checks[value] = Check(step, row, way.formula, unit="²" * value.role.endswith("area"))
        return step

    def _inputs(self) -> None:
        case, dish = self.case, self.dish
        metres, cm = f"{dish.diameter_cm / 100:.4g} m", aperture.wavelength_cm(dish.frequency_mhz)
        self.size = [Estimate.exact(each.linear) for each in case.of("diameter")]
        span = [aperture.wavelength_cm(each) for each in case.span or ()]
        lengths = [Estimate.exact(each) for each in (cm, *span, sum(span) / 2)]
        lengths += [Estimate.exact(aperture.wavelength_cm(each.linear)) for each in case.frequencies]
        way = Way(lengths, cm, f"λ = c / f = 299.79 / {dish.frequency_mhz:g} MHz")
        stated = case.of("wavelength")
        # One of the band's other end is as good.
        near = [
            each
            for each in stated
            if len(case.frequencies) != 1 and min(span) <= each.linear * AGREE <= max(span) * AGREE**2
        ]
        way.routes.extend(map(_stated, near))
        self.wavelength = self._settle("wavelength", way, stated, "wavelength", "wavelength")
        way = Way(
            _times(math.pi / 4, (self.size, 2)), aperture.disc_cm2(dish.diameter_cm), f"A = πD²/4 = π × ({metres})² / 4"
        )
        self.area = self._settle("area", way, case.of("area"), "area of the reflector", "area")
        self.feed_area: Routes = []
        if feed := dish.subreflector_cm:
            sizes = [Estimate.exact(each) for each in (feed, *(value.linear for value in case.of("feed_diameter")))]
            way = Way(_times(math.pi / 4, (sizes, 2)), aperture.disc_cm2(feed), f"a = πd²/4 = π × ({feed:.4g} cm)² / 4")
            self.feed_area = self._settle("feed_area", way, case.of("feed_area"), "area of the feed", "area")
        self._gain_and_efficiency()
        self._power()

    def _gain_and_efficiency(self) -> None:
        case, dish = self.case, self.dish
        full = _times(math.pi**2, (self.size, 2), (self.wavelength, -2))
        stated = [_stated(each, share(each)) for each in case.of("efficiency")]
        decibels = [each for each in case.of("gain") if each.unit != "numeric"]
        self.gain = [*map(_stated, case.of("gain"))] or _times(1, (stated, 1), (full, 1))
        if decibels:
            way = Way([*map(_stated, decibels)], decibels[0].linear, f"G = 10^({decibels[0].figure.printed} / 10)")
            self._settle(
                "gain", way, [each for each in case.of("gain") if each not in decibels], "numeric gain", "conversion"
            )
        implied = _times(1, (self.gain, 1), (full, -1))
        right = dish.gain / aperture.full_gain(dish.diameter_cm, dish.frequency_mhz)
        self.efficiency = _merged([*stated, *implied])
        for item in (
            each for each in case.items if each.value.role == "efficiency" and case.gain and each.value.linear > 0
        ):
            value, scale = item.value, item.value.linear / share(item.value)
            way = Way([each.scaled(scale) for each in implied], right * scale, "η = Gλ²/(πD)²")
            step = self.check(value, way, "efficiency", "aperture efficiency", "Aperture efficiency")
            if not step.fits and item.worked:
                self.dish = dish._replace(efficiency=min(right, 1))
            elif not step.fits and share(value) * constant("efficiency_rounding") < right <= 1:
                message = (
                    f"An efficiency of {value.figure.printed} is assumed, but the gain implies {right * scale:.3g}."
                )
                self.checks[value] = self.checks[value]._replace(step=step._replace(sure=False), message=message)
            elif not step.fits and share(value) <= 1:  # It is assumed, and on the safe side.
                del self.checks[value]

    def _power(self) -> None:
        case = self.case
        sources = case.of("amplifier") or case.of("power")
        losses = {1.0, case.factor("loss"), case.factor("loss", "backoff")}
        losses |= {1 / each.linear for each in case.of("loss")}
        counts = {1.0, case.factor("carriers")}
        chain = [_stated(each).scaled(loss * n) for each in sources for loss in losses for n in counts]
        for one, other in itertools.pairwise(
            each for each in case.items if each.value.role in {"amplifier", "power", "feed", "eirp"}
        ):
            if one.value.role == other.value.role and one.clause == other.clause and one.value.unit != other.value.unit:
                self.check(other.value, Way([_stated(one.value)], one.value.linear), "conversion", "power", "Power")
        if sources and case.of("loss"):
            right = case.carried(sources[0]) * case.factor("loss", "backoff")
            way = Way(
                [*chain, *(each.scaled(case.factor("duty")) for each in chain)],
                right,
                f"P = {sources[0].text} less the loss",
            )
            fed = [each for each in case.of("feed") if each not in self.checks]
            self._settle("feed", way, fed, "power at the feed", "feed-power")
        powers = [*chain, *(_stated(each).scaled(n) for each in case.of("feed", "power") for n in counts)]
        top = self.dish.power_mw / case.factor("duty", "antennas")
        if powers:
            way = Way(
                _times(1, (powers, 1), (self.gain, 1)),
                max(each.value for each in powers[-1:]) * self.dish.gain,
                "EIRP = P × G",
            )
            self._settle("eirp", way, case.of("eirp"), "EIRP", "eirp")
        # Results for one carrier of several understate, unless the study itself gives no total.
        totals = [_stated(each, case.carried(each)) for each in case.of("feed", "power") if not each.has("each")]
        powers = [Estimate.exact(top), *totals, *(each for each in powers if each.high * AGREE >= top)]
        powers += _times(1, ([*map(_stated, case.of("eirp"))], 1), (self.gain, -1))
        factors = {1.0, case.factor("duty"), case.factor("antennas"), case.factor("duty", "antennas")}
        self.power = _merged([each.scaled(factor) for each in powers for factor in factors])

    def _printed(self, role: str, region: str) -> list[Value]:
        items = (each for each in self.case.items if (each.value.role, each.region) == (role, region) and not each.at)
        return [each.value for each in items if each.value.linear > 0]

    def _regions(self) -> None:
        dish, ways = self.dish, self.ways
        right = {each.name: each.density_mw_cm2 for each in dish.regions()}
        watts, size = f"{dish.power_mw / 1000:.5g} W", f"({dish.diameter_cm / 100:.4g} m)²"
        area, length = f"{aperture.disc_cm2(dish.diameter_cm) / 1e4:.5g} m²", f"{ways['wavelength'].right / 100:.5g} m"
        reach = _times(1, (self.size, 2), (self.wavelength, -1))
        spread = _times(1, (self.power, 1), (self.area, -1))

        def carried(name: str, role: str, region: str, way: Way) -> Routes:
            """Later figures may start from the printed one."""
            ways[name] = way
            return _merged([*way.routes, *map(_stated, self._printed(role, region))])

        way = Way(
            _times(constant("near_field_extent"), (reach, 1)), dish.near_cm, f"Rnf = D²/(4λ) = {size} / (4 × {length})"
        )
        self.near_cm = carried("near", "extent", "near-field", way)
        way = Way(
            _times(constant("far_field_start"), (reach, 1)), dish.far_cm, f"Rff = 0.6D²/λ = 0.6 × {size} / {length}"
        )
        self.far_cm = carried("far", "extent", "far-field", way)
        formula = f"Snf = 4ηP/A = 4 × {dish.efficiency:.3g} × {watts} / {area}"
        way = Way(_times(constant("surface"), (spread, 1), (self.efficiency, 1)), right["near-field"], formula)
        self.near = carried("near-field", "density", "near-field", way)
        self.eirp = _merged([*_times(1, (self.power, 1), (self.gain, 1)), *map(_stated, self.case.of("eirp"))])
        formula = f"Sff = PG/(4πRff²) = {watts} × {dish.gain:.5g} / (4π × ({dish.far_cm / 100:.5g} m)²)"
        way = Way(
            _times(physics.power_density_mw_cm2(1, 1), (self.eirp, 1), (self.far_cm, -2)), right["far-field"], formula
        )
        far = carried("far-field", "density", "far-field", way)
        way = Way(_times(constant("surface"), (spread, 1)), right["surface"], f"S = 4P/A = 4 × {watts} / {area}")
        surface = carried("surface", "density", "surface", way)
        if feed := dish.subreflector_cm:
            formula = f"S = 4P/a = 4 × {watts} / {aperture.disc_cm2(feed):.5g} cm²"
            routes = _times(constant("surface"), (self.power, 1), (self.feed_area, -1))
            ways["subreflector"] = Way(routes, right["subreflector"], formula)
        # Some studies take the ground as a place that is one diameter off the axis.
        routes = [*_times(constant("ground"), (spread, 1)), *_times(_ASIDE, ([*self.near, *surface], 1))]
        ways["ground"] = Way(routes, right["ground"], f"S = P/A = {watts} / {area}")
        self.slope = _times(1, (self.near, 1), (self.near_cm, 1))
        routes = [*self.near, *_times(1, (self.slope, 1), (self.far_cm, -1)), *far]
        ways["transition"] = Way(routes, right["transition"], "St = Snf × Rnf / R, at most Snf")
        ways["off-axis"] = Way(_times(_ASIDE, (routes, 1)), right["off-axis"], "S = Snf / 100")
        ways["far-off-axis"] = Way(_times(_ASIDE, (far, 1)), right["far-field"] * _ASIDE, "S = Sff / 100")

    def at(self, value: Value, region: str) -> Way:
        """On the axis. Close in, the far-field formula overstates, and so will do."""
        cm, dish = [_stated(value)], self.dish
        beyond = _times(physics.power_density_mw_cm2(1, 1), (self.eirp, 1), (cm, -2))
        between = _times(1, (self.slope, 1), (cm, -1))
        routes = [*beyond, *between, *self.near, *self.ways["far-field"].routes[: value.linear < dish.far_cm * AGREE]]
        right = dish.on_axis_mw_cm2(value.linear)
        formula = "S = PG/(4πR²)" if value.linear >= dish.far_cm else "S = Snf × Rnf / R, at most Snf"
        way = Way(routes, right, f"{formula}, with R = {value.text}")
        return Way(_times(_ASIDE, (routes, 1)), right * _ASIDE, "S / 100") if region == "off-axis" else way

    def safe(self, population: Population) -> Way:
        limit = self.limits[population]
        right = self.dish.distance_cm(limit)
        routes = [*_times((4 * math.pi * limit) ** -0.5, (self.eirp, 0.5)), *_times(1 / limit, (self.slope, 1))]
        routes += [each for each in (*self.far_cm, *self.near_cm) if each.value >= right]
        formula = "R = √(PG / (4π × limit))" if right >= self.dish.far_cm else "R = Snf × Rnf / limit"
        return Way([Estimate.exact(right), *routes], right, f"{formula}, with a limit of {limit:.3g} mW/cm²")

    def ways_to(self, item: Item) -> list[Way]:
        """Those that its label allows."""
        role, region, ways = item.value.role, item.region, self.ways
        if role == "safe":
            return [self.safe(each) for each in ([item.population] if item.population else self.limits)]
        if role == "extent":
            near, far = ways["near"]._replace(routes=self.near_cm), ways["far"]._replace(routes=self.far_cm)
            return {"near-field": [ways["near"]], "far-field": [ways["far"]]}.get(region, [near, far])
        if item.at and role == "density":
            return [self.at(item.at, region)]
        if region == "off-axis" and "far" in item.value.label.lower():
            return [ways["far-off-axis"]]
        if role == "density" and not region and not self.case.has_results:
            return [self.at(each, region) for each in self.case.of("at", "separation")]
        return [ways[region]] if role == "density" and region in ways else []

    def explains(self, item: Item) -> Way | None:
        """Any quantity of its kind that it agrees with."""
        if item.kind == "length":
            known = [self.ways["near"], self.ways["far"], *map(self.safe, self.limits)]
            known += [
                Way([_stated(each)], each.linear)
                for each in self.case.of("diameter", "feed_diameter", "separation", "at")
            ]
        else:
            known = [way for name, way in self.ways.items() if name in NAMES and item.kind == "density"]
        if self.ways_to(item):  # It has itself become a route to the others, so only their right values count.
            ends = [way for way in known if way is self.ways["transition"]]
            known += [way._replace(right=way.right * self.dish.near_cm / self.dish.far_cm) for way in ends]
            known = [way._replace(routes=[Estimate.exact(way.right)]) for way in known]
        return next((way for way in known if fits(item.value, way)), None)


def fits(value: Value, way: Way) -> bool:
    return any(as_result(value).meets(each, FORMULA_SLACK) for each in way.routes)
