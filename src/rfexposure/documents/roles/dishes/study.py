"""A radiation hazard study as records, with each of its figures checked or named as unread."""

import math
import re
from collections.abc import Sequence

from rfexposure import display, physics
from rfexposure.documents.figures import Figure, comma_of
from rfexposure.documents.formats.plain import Row
from rfexposure.documents.notation import NUMBER, shown
from rfexposure.documents.roles.checks import verdict_check, with_ratio
from rfexposure.documents.roles.dishes.beam import NAMES, Beam, Way, fits
from rfexposure.documents.roles.dishes.cases import AGREE, POWERS, Case, cases_of, share
from rfexposure.documents.roles.dishes.clauses import clauses_of
from rfexposure.documents.roles.dishes.labels import INPUTS, Item, Labeller, population_in
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Record, Unread, Value
from rfexposure.documents.roles.relations.estimate import Estimate, as_result
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, Step
from rfexposure.documents.roles.subjects import Subject
from rfexposure.errors import Problem, quoted
from rfexposure.rules import aperture
from rfexposure.rules.tables import POPULATIONS, Population

_HALVED = {"2P/A is used, where the bulletin has 4P/A": 0.5, "P/A is used, where the bulletin has 4P/A": 0.25}
_UNITS = {"W/m² are taken for mW/cm²": 10, "mW/cm² are taken for W/m²": 0.1}
_RAYLEIGH = 2 / 0.6  # The far field of antenna ranges begins at 2D²/λ.
_CURES = {
    "frequency": "Frequency: 14.25 GHz",
    "gain": "Antenna gain: 49.2 dBi",
    "power": "Power at the feed: 40 W",
}
_OTHER_ANTENNA = 10  # A gain that is so many times lower is not that of another band.
_MOST_CASES = 200
_SMALLEST_CM = 3  # A smaller diameter is that of a probe or a wire.


def read_cases(rows: Sequence[Row]) -> list[Case]:
    """None, unless a dish is described."""
    comma = comma_of(re.findall(NUMBER, " ".join(cell for row in rows for cell in row.cells)))
    items = list(Labeller(list(clauses_of(rows, "thousands" if comma == "unknown" else comma))).items())
    if sum(each.value.role == "diameter" for each in items) > _MOST_CASES:
        return []
    cases = cases_of(items)
    return cases if any(map(_is_a_dish, cases)) else []


def _is_a_dish(case: Case) -> bool:
    if not case.diameter or case.diameter.linear < _SMALLEST_CM:
        return False
    gain_dbi = physics.db_from_linear(case.dish.gain if case.dish else case.gain.linear if case.gain else 1)
    is_possible = not case.span or case.suits(case.span.high_mhz)
    return (gain_dbi >= aperture.constant("dish_like_from_dbi") and is_possible) or (
        case.has_results and (gain_dbi > 12 or not case.gain)
    )


def take_study(reading: Reading, cases: Sequence[Case], *, with_modes: bool = True) -> None:
    """Without modes, it only checks the regions of dishes that a table of modes gives."""
    workers = [_Worker(reading, case, dish) for case in cases if (dish := case.dish)]
    for worker in workers:
        worker.work([each.beam for each in workers])
        if with_modes:
            reading.others.append(worker.record())
    sizes = [each.beam.dish.diameter_cm for each in workers]
    for case in (each for each in cases if not each.dish):
        first = case.diameter or case.items[0].value
        lacks = "frequency" if not case.span else "power" if not case.powers else "gain"
        what = f"No {lacks} was found for the dish of {first.text}."
        if not workers and with_modes:
            reading.problems.append(Problem(f'{what} Add a line such as "{_CURES[lacks]}".', place=first.spot.place))
        if case.has_results or not any(1 / AGREE < first.linear / each < AGREE for each in sizes):
            reading.unread.append(Unread(first.spot, what))


def _made(origin: Value, role: str, number: float, unit: str) -> Value:
    """An input that follows from the printed one."""
    digits = display.plain(float(f"{number:.6g}"))
    figure = Figure(origin.figure.printed, digits, float(digits), 0)
    return Value(figure, role, unit, frozenset(), " ".join(origin.label.split()), origin.spot, "text")


class _Worker:
    def __init__(self, reading: Reading, case: Case, dish: aperture.Aperture) -> None:
        self.reading, self.case, self.rules = reading, case, reading.bases[0].rules
        limits = {each: self.rules.table(each).at(dish.frequency_mhz) for each in POPULATIONS}
        self.limits = {name: limit.density_mw_cm2 for name, limit in limits.items() if limit}
        self.beam = Beam(case, dish, self.limits)
        self.checks = self.beam.checks
        self.densities: list[tuple[Item, float]] = []  # With the right value of each.
        named = {each.population for each in case.items} - {None}
        quoted_ = {name for name, limit in self.limits.items() if any(_is(each, limit) for each in case.of("limit"))}
        text = population_in(reading.numbered.text)
        self.only = next(iter(both)) if len(both := {*named, *quoted_, *[text] * bool(text)}) == 1 else None

    def work(self, beams: Sequence[Beam]) -> None:
        for item in self.case.items:
            role = item.value.role
            if role == "verdict":
                self._verdict(item)
            elif role in {"ratio", "margin"}:
                self._against_limit(item)
            elif role == "limit":
                self._limit(item)
            elif role not in {*INPUTS, "other", "at"} and item.value.figure.number:
                self._result(item, beams)
        self.reading.checks += self.checks.values()
        for value in (each for each in self.case.of("gain") if each.linear * _OTHER_ANTENNA < self.beam.dish.gain):
            if value not in self.checks:
                self.reading.unread.append(Unread(value.spot, f"A gain of {value.text} is not that of the dish."))
        if (power := self.case.powers[0][1]).has("each") and not self.case.of("carriers"):
            what = f"{quoted(power.text)} is the power of one carrier, and nothing says how many there are."
            self.reading.unread.append(Unread(power.spot, what, 'Add a line such as "Number of carriers: 2".'))

    def _result(self, item: Item, beams: Sequence[Beam]) -> None:
        value, beam = item.value, self.beam
        ways = beam.ways_to(item)
        way = next((each for each in ways if fits(value, each)), None)
        is_loose = not ways or not item.listed or value.has("unsure", "anywhere")
        is_limit = item.kind == "density" and any(_is(value, each) for each in self.limits.values())
        if is_limit and (value.has("unsure") or not item.listed or value.figure.half > 0.04) and not way:
            return
        if not way and is_loose:
            others = beams if value.has("anywhere") else [beam]
            way = next(filter(None, (each.explains(item) for each in others)), None)
            # A sentence may name one region and mean another, but too low a figure is not let off for that.
            is_named = value.role == "density" and not value.has("unsure", "anywhere")
            if way and ways and is_named and value.linear < min(each.right for each in ways):
                way, value.ideas = None, value.ideas | {"unsure"}
        if not way and (not ways or value.has("anywhere") or self._has_own_pattern(item)):
            self._unread(item)
            return
        way = way or min(ways, key=lambda each: abs(math.log(max(each.right, 1e-9) / abs(value.linear))))
        if value.role == "density" or item.kind == "density":
            self._density(item, way)
        elif value.role == "safe":
            self._safe(item, way)
        elif value.role:
            noun = {"near-field": "extent of the near field", "far-field": "distance to the far field"}
            slips = {"2D²/λ is used, where the bulletin has 0.6D²/λ": _RAYLEIGH} if item.region == "far-field" else {}
            step = beam.check(
                value, way, "extent", noun.get(item.region, "distance"), NAMES.get(item.region, ""), slips
            )
            self._told_once(item, step, sure=step.reason not in slips and not (is_loose and value.has("unsure")))

    def _has_own_pattern(self, item: Item) -> bool:
        """Off the axis, a study may use the gain at an angle, which is not read."""
        return item.region == "off-axis" and bool(
            re.search(r"(?i)\bdeg|°|envelope|25\.209", self.reading.numbered.text)
        )

    def _told_once(self, item: Item, step: Step, *, sure: bool) -> None:
        """The same wrong figure in a summary, or in another unit, is no further finding."""
        value = item.value
        earlier = (each.step for each in self.checks.values() if each.step.value is not value and not each.step.fits)
        if not step.fits and any(
            as_result(value).meets(as_result(each.value), 0.002) for each in earlier if each.code == step.code
        ):
            del self.checks[value]
        else:
            self.checks[value] = self.checks[value]._replace(step=step._replace(sure=sure))

    def _density(self, item: Item, way: Way) -> None:
        value, region = item.value, item.region
        slips = (_HALVED if region in {"surface", "subreflector"} else {}) | _UNITS
        if (carriers := self.case.factor("carriers")) > 1:
            slips = {"only one carrier is counted": 1 / carriers} | slips
        step = self.beam.check(value, way, "power-density", "power density", NAMES.get(region, "On the axis"), slips)
        # A figure that is right for its own route, as the least of the transition region, is judged as printed.
        own = next((each for each in way.routes if step.fits and as_result(value).meets(each, FORMULA_SLACK)), None)
        follows = any(not each.step.fits and each.step.sure for each in self.checks.values())
        self.densities.append((item, own.value if own and not follows else way.right))
        changes = any(physics.exceeds(way.right / each) != (value.linear > each) for each in self.limits.values())
        ratio = way.right / min(self.limits.values(), default=math.nan)
        self.checks[value] = self.checks[value]._replace(ratio=ratio, changes=changes and not step.fits)
        self._told_once(item, step, sure=not value.has("unsure") or item.worked or bool(step.reason) or item.listed)
        if not step.fits and not step.reason and value.linear > way.right * AGREE and not item.at:
            what = f"The study prints {value.text}, which is more than its inputs give."
            self.reading.unread.append(Unread(value.spot, what, code="reading-differs", kind="checked"))

    def _safe(self, item: Item, way: Way) -> None:
        value = item.value
        is_chosen = value.linear > way.right and not item.worked and (value.figure.half >= 0.5 or not way.right)
        if not is_chosen or fits(value, way):  # A study may round up as far as it likes.
            step = self.beam.check(value, way, "distance", "safe distance", "Safe distance")
            self.checks[value] = self.checks[value]._replace(changes=not step.fits and step.understates)
            self._told_once(item, step, sure=bool(item.population or item.listed))

    def _unread(self, item: Item) -> None:
        value = item.value
        if item.kind == "db" and any(_is_level(value, each.value.linear) for each, _ in self.densities):
            return
        powers = [*self.beam.power, *(Estimate.exact(each.linear) for each in self.case.of(*POWERS))]
        if item.kind == "power" and any(map(as_result(value).meets, powers)):
            return
        if item.kind == "length" and not value.role:  # The dish is evaluated in its near field, or where it says.
            return
        highest = self.beam.dish.near_density_mw_cm2
        raises = item.kind in {"power", "db"} or (
            item.kind == "density" and item.region != "subreflector" and value.linear > highest
        )
        raises |= not item.kind and not item.region
        text = " ".join(f"{value.label[-40:]} {value.figure.printed} {shown(value.unit)}".split())
        self.reading.unread.append(Unread(value.spot, f"{quoted(text)} is not understood.", raises=raises))

    def _density_for(self, item: Item) -> tuple[Item | None, float] | None:
        """The last one printed for its region, in its own row if there is one."""
        own = [pair for pair in self.densities if pair[0].clause == item.clause and item.region in {"", pair[0].region}]
        found = own or [pair for pair in self.densities if pair[0].region == item.region or not item.region]
        if found and (own or item.region or found[-1][0].clause > item.clause - 3):
            return found[-1]
        return (None, self.beam.ways[item.region].right) if item.region in self.beam.ways else None

    def _against_limit(self, item: Item) -> None:
        if not (found := self._density_for(item)) or not self.limits:
            return
        value, amounts = item.value, [found[1], *([found[0].value.linear] if found[0] else [])]
        limits = (
            [self.limits[item.population]]
            if item.population in self.limits and item.population
            else [*self.limits.values()]
        )
        spread = [as_result(found[0].value)] if found[0] else []
        pairs = [(each, limit) for limit in limits for each in (*map(Estimate.exact, amounts), *spread)]
        if value.role == "margin":
            routes = [each.plus(Estimate.exact(-limit)).scaled(sign) for sign in (-1, 1) for each, limit in pairs]
        else:
            routes = [each.scaled(1 / limit) for each, limit in pairs]
        self.beam.check(value, Way(routes, routes[0].value), value.role, value.role, NAMES.get(item.region, ""))

    def _limit(self, item: Item) -> None:
        """Those of other bands are left alone, so only one population's limit for the other's is an error."""
        if item.listed and item.population in self.limits and item.population and not item.region:
            right = self.limits[item.population]
            if any(_is(item.value, each) for each in self.limits.values() if each > right):
                self.beam.check(item.value, Way([Estimate.exact(right)], right), "limit", "limit", "Limit")

    def _verdict(self, item: Item) -> None:
        if not (found := self._density_for(item)) or item.within is None or item.value.has("anywhere"):
            return
        printed, right = found
        population = item.population or (None if item.value.has("both") else self.only)
        names: list[Population] = [population] if population in self.limits and population else [*self.limits]
        amounts = [right, *(as_result(printed.value)[:2] if printed else ())]

        def is_wrong(name: Population) -> bool:
            return all(physics.exceeds(each / self.limits[name]) == item.within for each in amounts)

        wrong = [name for name in names if is_wrong(name)]
        if wrong and (item.value.has("both") or len(wrong) == len(names)):
            name = wrong[-1] if item.within else wrong[0]
            against = f"the {self.rules.populations[name]['name']} limit"
            row, ratio = NAMES.get(item.region, ""), right / self.limits[name]
            text = item.value.figure.printed.strip(" .")
            self.checks[item.value] = verdict_check(text, item.value.spot, row, ratio, against, within=item.within)

    def record(self) -> Record:
        case, dish = self.case, self.beam.dish
        (mw, origin), size, span = case.powers[0], case.of("diameter")[0], case.span
        tuned = (case.frequencies or case.of("wavelength"))[0]
        values = [size, *(_made(tuned, "frequency", each, "mhz") for each in dict.fromkeys(span or ()))]
        loss = case.factor("loss", "backoff")
        is_amplified = loss < 1 and math.isclose(mw, case.carried(origin) * loss)
        values.append(_made(origin, "power", mw / (loss if is_amplified else 1) * case.factor("antennas") / 1000, "w"))
        values += [
            _made(each, "loss", -physics.db_from_linear(loss), "db")
            for each in case.of("loss", "backoff")[:is_amplified]
        ]
        values.append(_made(case.gain or case.of("efficiency")[0], "gain", physics.db_from_linear(dish.gain), "dbi"))
        # A duty cycle is credited only if the printed results have it.
        near = [right for item, right in self.densities if item.region == "near-field"]
        if all(each < dish.near_density_mw_cm2 * AGREE**3 for each in near):
            values += [_made(each, "duty", 100 * share(each), "%") for each in case.of("duty")[:1] if share(each) < 1]
        if case.efficiency and not (
            case.efficiency in self.checks
            and not self.checks[case.efficiency].step.fits
            and self.checks[case.efficiency].step.sure
        ):
            values.append(_made(case.efficiency, "efficiency", 100 * share(case.efficiency), "%"))
        if dish.subreflector_cm:
            values.append(_made(case.of("feed_diameter", "feed_area")[0], "subreflector", dish.subreflector_cm, "cm"))
        for nearest in sorted(case.of("separation", *["at"] * (not case.has_results)), key=lambda each: each.linear)[
            :1
        ]:
            values.append(_made(nearest, "distance", nearest.figure.number, nearest.unit))
        name = f"{size.text} dish"
        record = Record(
            Subject(f"{name}, {dish.frequency_mhz / 1000:.4g} GHz", stated=span), values, 0, size.spot, radio=name
        )
        if any(other * AGREE < mw for other, value in case.powers if value.role == "feed" and not value.has("each")):
            record.say(
                "columns-disagree", f"{quoted(origin.text)} gives more power than is stated at the feed, and is used."
            )
        return with_ratio(record, self.reading.bases[0], None)


def _is(value: Value, limit: float) -> bool:
    return math.isclose(value.linear, limit, rel_tol=0.005)


def _is_level(value: Value, mw_cm2: float) -> bool:
    """A density in decibels, of any of its units."""
    tens = (value.figure.number - physics.db_from_linear(mw_cm2)) / 10
    return abs(tens - round(tens)) < 0.02
