"""Conducted power: dBm and mW, tune-up, chains and time averages."""

import re
from collections.abc import Sequence

from rfexposure import physics
from rfexposure.documents.roles.records import DECIBELS, Record, Value
from rfexposure.documents.roles.relations.estimate import ONE, Estimate, Routes, distinct, given, product, total
from rfexposure.documents.roles.relations.working import Level, Working, compared

AGREE = 1.012  # Two figures for one power differ by no more than this, beyond their rounding.
QUALIFIERS = frozenset({"measured", "tuneup", "nominal", "average", "timed", "numbered", "total", "delivered", "burst"})
_Done = list[tuple[Value, Estimate]]


def is_tuned(value: Value) -> bool:
    return value.has("tuneup", "tolerance") or value.figure.spread is not None or value.figure.upper is not None


def tolerance_db(value: Value) -> float:
    amount = min(abs(value.figure.number) if value.figure.printed else value.figure.spread or 0, 300)
    amount = max(amount, value.figure.spread or 0, value.figure.upper or 0)
    return physics.db_from_linear(1 + min(amount, 1e6) / 100) if value.unit == "%" else min(amount, 300)


def duty_of(value: Value) -> float:
    """As a share of the time, also from decibels of either sign."""
    if value.unit in DECIBELS:
        return physics.linear_from_db(-min(abs(value.figure.number), 300))
    return value.linear / (100 if not value.unit and value.linear > 1 else 1)


def factors(record: Record, role: str) -> Routes:
    """What the values of a role multiply a power by."""
    found = []
    for value in record.inputs(role)[:4]:
        if role == "tolerance":
            found.append(Estimate.exact(physics.linear_from_db(tolerance_db(value)), value))
        elif role == "duty":
            share = duty_of(value) or 1e-9
            half = value.figure.half * (0.25 if value.unit in DECIBELS else 1 / (abs(value.figure.number) or 1))
            half = 0 if value.figure.half >= 0.5 else half
            found.append(Estimate(share * (1 - half), share * (1 + half), share, (value,)))
        else:
            estimate = given(value)
            found.append(ONE.over(estimate) if role == "loss" and estimate.value > 1 else estimate)
    several = [product(*([each] for each in found))[0]] if len(found) > 1 and role in {"loss", "duty"} else []
    return [*several, *found]


def optional(routes: Routes) -> Routes:
    return [ONE, *routes]


def stated_powers(record: Record) -> list[Value]:
    """What is put into an equation counts only where nothing else states the power."""
    values = [value for value in record.inputs("power") if value.kind == "power" and value.figure.printed]
    is_radiated = any(value.source != "working" for value in record.of("field"))
    return [value for value in values if value.source != "working"] or ([] if is_radiated else values)


def levels_of(record: Record) -> list[Level]:
    if record.working:
        return record.working.levels
    return [Level((value,), ONE, value.highest, value.spread_db) for value in record.of("power")]


def work_powers(working: Working) -> None:
    record, done = working.record, _Done()
    values = stated_powers(record)
    for value in values:
        done.append((value, _checked(working, value, done, values) if len(values) > 1 else given(value)))
    working.levels = _levels(working, done)
    working.conducted, lower = usable(record, working.levels)
    tuned = any(map(is_tuned, values)) or record.inputs("tolerance")
    bare = [given(value).scaled(1 / physics.linear_from_db(value.spread_db)) for value in values]
    reason = "the tolerance is left out" if tuned else "the lower of two powers is used"
    working.slips.append((reason, "conducted", [*lower, *bare]))


def _checked(working: Working, value: Value, done: _Done, values: Sequence[Value]) -> Estimate:
    """A power against those before it, where its label says that it follows from them."""
    record, tolerances = working.record, factors(working.record, "tolerance")
    own = value.ideas & QUALIFIERS - (set() if record.inputs("loss") else {"delivered"})
    others = [each for _, each in done] + [given(each) for each in values[len(done) + 1 :]]
    chains = [estimate for each, estimate in done if each.has("numbered") and each.unit == done[-1][0].unit]
    sums = [total(chains), total(given(each) for each, _ in done if each.has("numbered"))] if len(chains) > 1 else []
    nominal = [estimate.scaled(1 / physics.linear_from_db(each.spread_db)) for each, estimate in done if each.spread_db]
    around = [optional(factors(record, role)) for role in ("tolerance", "duty", "loss", "correction")]
    loose = product([*others, *sums, *nominal], *around)
    if not done or value.figure.spread is not None or value.figure.upper is not None:
        return given(value)
    twins = [
        (each, estimate)
        for each, estimate in reversed(done)
        if (each.unit in DECIBELS) != (value.unit in DECIBELS) and own <= each.ideas and _same_chain(each, value)
    ]
    if twins:
        sure = value.has("maximum") <= (twins[0][0].has("maximum") or is_tuned(twins[0][0])) or not done[:-1]
        return working.check(value, [twins[0][1], *loose], "conversion", "power", sure=sure)
    if value.has("total") and sums:
        return working.check(value, product(sums, optional(tolerances)), "conversion", "total power")
    if value.has("timed") and (duties := factors(record, "duty")) and record.of("duty"):
        routes = product([each for _, each in reversed(done)], duties, optional(tolerances))
        return working.check(value, [*routes, *loose], "conversion", "time-averaged power")
    if value.has("maximum", "tuneup") and not value.has("measured", "average", "nominal"):
        if ranged := [estimate for each, estimate in done if each.spread_db]:
            routes = [*reversed(ranged), *product(ranged, *around[1:]), *(e for each, e in done if is_tuned(each))]
            return working.check(value, routes, "tune-up", "maximum tune-up power", sure=value.has("maximum"))
        if record.of("tolerance") and value.has("tuneup", "tolerance"):
            routes = product([each for _, each in reversed(done)], tolerances, *around[1:])
            sure = value.has("maximum") and any(each.has("nominal") for each, _ in done)
            return working.check(value, routes, "tune-up", "maximum tune-up power", sure=sure)
    earlier = product([*(each for _, each in done), *sums], *around)
    if compared(value, earlier, "", "").fits:
        return working.check(value, earlier, "conversion", "power")
    return given(value)


def _same_chain(one: Value, other: Value) -> bool:
    numbers = [re.findall(r"\d|\b[A-D]\b", each.label) for each in (one, other)]
    return not other.has("numbered") or numbers[0] == numbers[1] or one.position == other.position


def _levels(working: Working, done: _Done) -> list[Level]:
    """Each power with its tolerance, unless it or another figure holds that, and with its chains summed."""
    record = working.record
    tolerance = max(record.of("tolerance"), key=tolerance_db, default=None)
    values = [value for value, _ in done]
    tuned, nominal = list(filter(is_tuned, values)), any(value.has("nominal") for value in values)
    count = max((value.figure.number for value in record.of("chains")), default=1)
    levels = []
    for value, estimate in done:
        if value.spread_db or not tolerance or tolerance in estimate.used:
            adds = False
        elif is_tuned(value):  # A target is no upper end, even if the measured power lies below it.
            above = any(each.linear > value.linear * AGREE for each in tuned)
            covers = any(each.linear <= value.linear for each in values if each not in tuned)
            adds = not (value.has("maximum") or above or (covers and not value.has("nominal")))
        else:
            adds = value.has("nominal") or not (tuned or nominal)
        added_db = tolerance_db(tolerance) if adds and tolerance else 0
        whole = estimate.scaled(factor := physics.linear_from_db(added_db) * (count if value.has("each") else 1))
        whole = whole._replace(used=(*whole.used, tolerance)) if adds and tolerance else whole
        averaged = value.has("timed") or (value.has("average") and not value.has("burst"))
        averaged |= any(each.role == "duty" for each in estimate.used)
        levels.append(Level((value,), whole, value.highest * factor, added_db + value.spread_db, averaged))
    return [*levels, *_chain_totals(levels)]


def _chain_totals(levels: Sequence[Level]) -> list[Level]:
    """Each chain once in a set, though it may be given in two units, or both measured and tuned."""
    sets: dict[object, list[Level]] = {}
    for level in (level for level in levels if level.values[0].has("numbered")):
        sets.setdefault((level.values[0].unit, is_tuned(level.values[0])), []).append(level)
    totals = []
    for chains in (chains for chains in sets.values() if len(chains) > 1):
        whole = total(level.estimate for level in chains)
        values, mw = tuple(level.values[0] for level in chains), sum(level.mw for level in chains)
        totals.append(chains[0]._replace(values=values, estimate=whole, mw=mw))
        # A tune-up power that covers each chain but not their sum is that of one chain.
        highest = max(level.estimate.value for level in chains)
        for level in levels:
            of_one = highest <= level.estimate.value * AGREE < whole.value
            if of_one and is_tuned(level.values[0]) and not level.values[0].has("total", "numbered"):
                count = len(chains)
                totals.append(Level(level.values * count, level.estimate.scaled(count), level.mw * count, *level[3:]))
    return totals


def usable(record: Record, levels: Sequence[Level]) -> tuple[Routes, Routes]:
    """The time-averaged powers that a result may start from, and those that are too low."""
    top = max((level.estimate.value for level in levels if len(level.values) == 1), default=0)
    duties = factors(record, "duty")
    ways = [*duties, ONE] if record.of("duty") else optional(duties)
    good, lower = Routes(), Routes()
    for level in sorted(levels, key=lambda level: (-round(level.estimate.value / (top or 1), 2), level.averaged)):
        value = level.values[0]
        chosen = is_tuned(value) and not any(
            is_tuned(each.values[0]) and each.estimate.value > level.estimate.value * AGREE for each in levels
        )
        fair = level.averaged and (value.has("timed") or not any(is_tuned(each.values[0]) for each in levels))
        fair = fair or chosen or value.has("delivered", "numbered") or level.estimate.high * AGREE >= top
        routes = product(
            [level.estimate], [ONE, *duties, *(ONE.over(each) for each in duties)] if level.averaged else ways
        )
        (good if fair else lower).extend(routes)
    extra = optional(factors(record, "tolerance")) if not record.of("tolerance") else [ONE]
    raised = factors(record, "correction")
    raised += [ONE.over(each) for each in duties if each.used[0].unit in DECIBELS]
    corrections = [*raised, ONE] if record.of("correction") else optional(raised)
    return distinct(product(good, extra, corrections)), lower
