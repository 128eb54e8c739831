"""A worked equation: whether it holds, which relation it is, and what was put into it."""

import math
from collections.abc import Iterator, Sequence

from rfexposure import physics
from rfexposure.documents.figures import Equation, Figure
from rfexposure.documents.figures.expressions import Expression, Node, as_figure, factors, interval, leaves, terms
from rfexposure.documents.notation import KIND_OF
from rfexposure.documents.roles.records import DECIBELS, Value
from rfexposure.documents.roles.relations.estimate import Estimate, Routes
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.relations.results import exclusion_values
from rfexposure.documents.roles.relations.working import FORMULA_SLACK, compared
from rfexposure.rules.rule_set import rule_set

_Factors = list[tuple[Figure, float]]
_ROOTS_OF_GHZ = 2.4  # Without a root sign, a higher factor is the frequency itself.
_SCALES = {"percent": (100,), "length": (100, 0.01), "power": (1000, 0.001), "density": (0.1, 10)}
_LARGEST_SHARE = 3  # Of a term in a sum of ratios.


def read_equation(equation: Equation, result: Value, *, about_exclusion: bool) -> list[Value]:
    """Gives the result its check, and its role where the form of the equation shows it. Returns the operands."""
    first = equation.steps[0]
    parts = factors(first)
    found = _density(parts, result) or _exclusion(parts, result, likely=about_exclusion) or _threshold(parts, result)
    operands = found or _limit(parts, result) or _chain(first, result)
    if not operands and _is_sum_of_ratios(first, result):
        result.role, result.terms = "sum", terms(_without_percent(first))
    elif not operands and not result.role and len(parts) in {2, 3} and result.kind in {"", "percent"}:
        result.role = "ratio" if parts[1][1] == -1 and result.has("ratio") else ""
    result.sure |= bool(operands) or result.role == "sum"
    if result.role == "distance" and len(terms(first)) == 1 and len(parts) > 1:
        result.role = "needed_distance"
    steps = equation.steps[1:] if found and result.role == "density" else equation.steps
    routes = [route for step in dict.fromkeys([*steps[-1:], *steps[:1]]) for route in _evaluated(step, result)]
    if found:
        routes = [*_by_formula(found, result), *routes]
    adds_frequencies = len(terms(first)) > 1 and any(KIND_OF[each.unit] == "frequency" for each in leaves(first))
    named = not equation.clean or adds_frequencies
    if routes and (result.role or not named):
        code, noun = ("sum", "sum of ratios") if result.role == "sum" else ("arithmetic", "result of the equation")
        step = compared(result, routes, code, noun, slack=FORMULA_SLACK)
        result.worked = step._replace(sure=bool(found) or (not named and bool(result.role)))
    return operands


def _operand(result: Value, figure: Figure, role: str, unit: str) -> Value:
    label = f"{role} in the equation"
    return Value(figure, role, figure.unit or unit, frozenset({role}), label, result.spot, "working")


def _figure(number: float, like: Figure) -> Figure:
    return Figure(like.printed, f"{number:.6g}", number, abs(number * like.half / (like.number or 1)))


def _density(parts: _Factors, result: Value) -> list[Value]:
    """PG/(4πr²), also where its π or its square is lost, or its denominator has no brackets."""
    index = next((n for n, (figure, power) in enumerate(parts) if power == -1 and figure.number in {4, 377}), 0)
    if not index or result.kind not in {"density", ""}:
        return []
    above = [figure for figure, _ in parts[:index]]
    below = [pair for pair in parts[index + 1 :] if abs(pair[0].number - math.pi) > 0.003]
    if not below or len({figure.number for figure, _ in below}) > 1 or any(power != 1 for _, power in parts[:index]):
        return []
    radius, power = below[0][0], sum(abs(power) for _, power in below)
    if power == 1:
        root = math.sqrt(max(radius.number, 0))
        lost = radius.digits[:-1] if radius.digits.endswith(("02", "52")) or radius.number < 1 else ""
        number = float(lost) if lost.strip("0.") and radius.digits.endswith("2") else root
        radius = Figure(radius.printed, f"{number:g}", number, 0, radius.unit if lost else "")
    if not radius.number or power > 2:
        return []
    in_metres = radius.unit == "m" or (not radius.unit and (radius.number < 1 or result.unit == "w/m2"))
    above = [each for each in above if each.number != 30 or parts[index][0].number == 4]
    above = [_figure(1000, each) if each.digits == "103" and len(above) > 1 else each for each in above]
    if not above:
        return []
    whole = as_figure(Node("*", (above[0], above[1])) if len(above) == 2 else above[0])
    for figure in above[2:] and above[1:]:
        whole = as_figure(Node("*", (whole, figure)))
    result.role, result.unit = "density", result.unit or ("w/m2" if in_metres else "mw/cm2")
    unit = next((each.unit for each in above if KIND_OF[each.unit] == "power"), "w" if in_metres else "mw")
    if unit in DECIBELS:
        return []
    eirp = _operand(result, whole._replace(unit=""), "eirp", unit)
    return [eirp, _operand(result, radius, "distance", "m" if in_metres else "cm")]


def _frequency(result: Value, figure: Figure) -> Value:
    return _operand(result, figure, "frequency", "mhz" if figure.number > 100 else "ghz")


def _exclusion(parts: _Factors, result: Value, *, likely: bool) -> list[Value]:
    """(P/d)·√f, also where the root is taken already, or its sign is lost."""
    above, below = [pair for pair in parts if pair[1] > 0], [figure for figure, power in parts if power == -1]
    if len(parts) != 3 or len(below) != 1 or len(above) != 2 or result.unit:
        return []
    (power, _), (factor, exponent) = sorted(above, key=lambda pair: -pair[1])
    has_units = below[0].unit == "mm" or KIND_OF[factor.unit] == "frequency"
    plausible = likely and 1 <= below[0].number <= exclusion_test().data["mm"]["near"] and 0.1 <= factor.number < 7
    if not (exponent == 0.5 or has_units or plausible):
        return []
    if exponent == 1 and not factor.unit:
        plain = power.number / below[0].number * factor.number
        errors = [abs(each - result.figure.number) for each in (plain, plain / math.sqrt(factor.number))]
        is_root = errors[0] <= errors[1] if min(errors) < 0.1 * plain else factor.number < _ROOTS_OF_GHZ
        factor = _figure(factor.number**2, factor) if is_root else factor
    result.role = "value"
    distance = _operand(result, below[0], "distance", "mm")
    return [_operand(result, power, "power", "mw"), distance, _frequency(result, factor)]


def _threshold(parts: _Factors, result: Value) -> list[Value]:
    """The same solved for the power."""
    limits = exclusion_test().data["limit"].values()
    if [power for _, power in parts] != [1, 1, -0.5] or parts[0][0].number not in limits:
        return []
    result.role, result.unit = "limit", result.unit or "mw"
    return [_operand(result, parts[1][0], "distance", "mm"), _frequency(result, parts[2][0])]


def _limit(parts: _Factors, result: Value) -> list[Value]:
    """The frequency over the divisor of a table of limits."""
    divisors = {row.cells["s"].divisor for table in rule_set("fcc").tables for row in table.rows} - {1}
    is_a_quotient = [power for _, power in parts] == [1, -1]
    if not is_a_quotient or parts[1][0].number not in divisors or result.kind not in {"density", ""}:
        return []
    result.role, result.unit = "limit", result.unit or "mw/cm2"
    return [_operand(result, parts[0][0], "frequency", "mhz")]


def _signed(tree: Expression, sign: int = 1) -> Iterator[tuple[int, Expression]]:
    if isinstance(tree, Node) and tree.operator in {"+", "-", "group", "negative"}:
        yield from _signed(tree.parts[0], -sign if tree.operator == "negative" else sign)
        for part in tree.parts[1:]:
            yield from _signed(part, -sign if tree.operator == "-" else sign)
    else:
        yield sign, tree


def _chain(tree: Expression, result: Value) -> list[Value]:
    """A power in dBm, with gains added to it."""
    parts = [(sign, part) for sign, part in _signed(tree) if isinstance(part, Figure)]
    if result.kind != "power" or len(parts) < 2 or parts[0][1].unit != "dbm":
        return []
    gains = [(sign, part) for sign, part in parts if part.unit == "dbi"]
    if len(gains) != 1 or result.role == "limit":
        return []
    result.role = result.role if result.role == "erp" else "eirp"
    signed = [_figure(sign * part.number, part)._replace(half=part.half) for sign, part in (parts[0], gains[0])]
    steps = [
        _operand(result, part, "tolerance" if sign > 0 else "loss", "db") for sign, part in parts if part.unit == "db"
    ]
    return [_operand(result, signed[0], "power", "dbm"), _operand(result, signed[1], "gain", "dbi"), *steps]


def _without_percent(tree: Expression) -> Expression:
    is_scaled = isinstance(tree, Node) and tree.operator == "*" and as_figure(tree.parts[1]).number == 100
    return tree.parts[0] if isinstance(tree, Node) and is_scaled else tree


def _is_sum_of_ratios(tree: Expression, result: Value) -> bool:
    parts = terms(_without_percent(tree))
    if len(parts) < 2 or result.kind not in {"", "percent", "density"} or result.role in {"gain", "limit"}:
        return False
    most = _LARGEST_SHARE * (100 if result.unit == "%" else 1)
    shares = [part for part in parts if 0 <= interval(part)[1] <= most]
    is_named = any(isinstance(part, Figure) and KIND_OF[part.unit] in {"frequency", "gain", "db"} for part in parts)
    return len(shares) == len(parts) and any(each.half < 0.5 for each in leaves(tree)) and not is_named


def _by_formula(operands: Sequence[Value], result: Value) -> Routes:
    if result.role == "limit":
        return []
    numbers = [[v.in_base(number) for number in interval(v.figure)] for v in operands]
    numbers[1] = [operands[1].linear] * 3  # A distance is exact.
    if min(min(each) for each in numbers) <= 0:
        return []
    if result.role == "density":
        low, value, high = (physics.power_density_mw_cm2(*each) for each in zip(*numbers, strict=True))
        return [Estimate(low, high, value)]
    return exclusion_values(*([Estimate(low, high, value)] for low, value, high in numbers))


def _evaluated(tree: Expression, result: Value) -> Routes:
    """In the unit of the result, and then in those that authors change to without a word."""
    low, value, high = interval(tree)
    if math.isnan(value) or math.isinf(high - low):
        return []
    units = {each.unit for each in leaves(tree)}
    routes = [Estimate(result.in_base(low), result.in_base(high), result.in_base(value))]
    if result.kind == "power" and "dbm" in units:
        least, most, mw = (physics.linear_from_db(min(each, 300)) for each in (low, high, value))
        routes += [Estimate(least, most, mw)]
        powers = [physics.linear_from_db(min(n * e.number, 300)) for n, e in _signed(tree) if isinstance(e, Figure)]
        routes += [Estimate(sum(powers) * 0.99, sum(powers) * 1.01, sum(powers))] * (units == {"dbm"})
        return routes[1:] if result.unit not in DECIBELS else routes
    if result.unit in DECIBELS:
        return routes
    may_change = len(terms(tree)) == 1 or result.kind == "percent"
    return [*routes, *(routes[0].scaled(each) for each in _SCALES.get(result.kind, ()) if may_change)]
