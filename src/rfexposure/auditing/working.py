"""The way from a document's inputs to the right value, in lines that a reviewer can follow on a calculator.

A line of arithmetic is given only if it does lead to the value that the audit expects.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.auditing.findings import Finding
from rfexposure.documents.notation import shown
from rfexposure.documents.roles.records import DECIBELS, Value
from rfexposure.documents.roles.relations.limits import exclusion_test
from rfexposure.documents.roles.relations.powers import duty_of, tolerance_db
from rfexposure.documents.roles.relations.working import Step

BY_THE_RULE = "The rule gives"
_CLOSE = 0.004  # What the rounding of a printed step explains.
_MOST_INPUTS = 8
_DIPOLE = physics.eirp_from_erp(1)
_POWERS = {"power", "eirp", "erp", "compared"}
_FACTORS = {"gain", "tolerance", "duty", "loss", "array", "chains", "amplifier", "reflection", "correction"}
_NAMES = {
    "eirp": "EIRP",
    "erp": "ERP",
    "sar": "SAR",
    "duty": "duty cycle",
    "density": "power density",
    "e_field": "electric field",
    "h_field": "magnetic field",
    "field": "field strength",
    "value": "exclusion value",
    "compared": "power",
    "array": "array gain",
    "range": "measuring distance",
}


def unit_of(value: Value) -> str:
    """With the space before it."""
    return f" {display.unit(shown(value.unit))}".replace(" %", "%") if value.unit not in {"", "numeric"} else ""


def as_printed(value: Value, number: float) -> str:
    """A number with the unit of a figure, and at least its decimal places."""
    places = max(0, round(-math.log10(2 * value.figure.half or 1)))
    return display.fixed(number, min(places, 9), 2 if places > 1 else 3) + unit_of(value)


def working_of(step: Step, right: str) -> tuple[str, ...]:
    """`right` is the expected value as the finding prints it."""
    used = [each for each in dict.fromkeys(step.expected.used) if each is not step.value][:_MOST_INPUTS]
    inputs = [f"From {display.listed([*dict.fromkeys(map(_named, used))], _MOST_INPUTS)}:"] if used else []
    lines = list(_arithmetic(step, used, right)) if step.expected.value > 0 or step.code == "margin" else []
    if not lines and step.value.role == "limit":
        lines = [f"{BY_THE_RULE} {right}."]
    elif not lines:
        source = "The printed arithmetic gives" if step.code == "arithmetic" else f"The {step.noun} is"
        lines = [f"{source} {right}."]
    return (*inputs, *lines)


def by_its_formula(finding: Finding, step: Step | None) -> Finding:
    """A slip in an equation gets the working of the relation that the equation stands for, if that gives the same."""
    if not (step and finding.expected and _is_close(step.value.in_unit(step.expected.value), finding.expected)):
        return finding
    return finding._replace(working=working_of(step, as_printed(step.value, finding.expected)))


def with_sum(finding: Finding, ratios: Sequence[float], *, changes: bool) -> Finding:
    """Of a finding about a sum. `ratios` are its terms as they should be."""
    total = display.ratio(sum(ratios))
    state = f"with the right figures it is {total}, {'above' if physics.exceeds(sum(ratios)) else 'within'} the limit"
    line = f"Sum of the right ratios = {' + '.join(map(display.ratio, ratios))} = {total}"
    working = finding.working or (line,) * (len(ratios) > 1)
    effect = f"The verdict of the sum {'changes' if changes else 'stands'}: {state}."
    return finding._replace(working=working, effect=effect)


def _named(value: Value) -> str:
    figure = value.figure
    spread = f"±{figure.spread:g}" if figure.spread else ""
    upper = f" to {figure.upper:g}" if figure.upper is not None else ""
    name = _NAMES.get(value.role, value.role.replace("_", " "))
    is_under_a_root = value.source == "working" and value.role == "frequency"  # An equation may print the root alone.
    printed = display.plain(figure.number) if is_under_a_root else figure.printed
    return f"{name} {printed}{spread}{upper}{unit_of(value)}{' (assumed)' * (value.source == 'assumed')}".strip()


def _number(value: float) -> str:
    return display.plain(float(f"{value:.4g}"))


def _ending(step: Step, base_unit: str, right: str) -> str:
    """The result in the unit of the formula, and then as printed where that is another."""
    value = step.value
    is_same = value.unit not in DECIBELS and value.in_base(1) == 1
    return right if is_same else f"{_number(step.expected.value)}{base_unit} = {right}"


def _arithmetic(step: Step, used: Sequence[Value], right: str) -> Iterator[str]:
    value, expected = step.value, step.expected.value
    cm = next((each.linear for each in used if each.role == "distance"), value.at_cm)
    if step.code in {"power-density", "field"} and cm:
        yield from _far_field(step, used, cm, right)
    elif step.code == "exclusion-value" and cm:
        mm = max(10 * cm, exclusion_test().data["mm"]["least"])
        for ghz in [each.span.high_mhz / 1000 for each in used if each.role == "frequency" and each.linear > 0][:1]:
            mw = expected * mm / math.sqrt(ghz)
            if power := _product("P", used, mw):
                yield from (line for line in power if "×" in line or not line.startswith("P ="))
                yield f"(P / d) × √f = ({_number(mw)} mW / {_number(mm)} mm) × √{display.plain(ghz)} = {right}"
    elif step.code in {"ratio", "margin"}:
        yield from _against_limit(step, used, right)
    elif step.code == "distance":
        for limit in [each.linear for each in used if each.role == "limit" and each.kind == "density"][:1]:
            if power := _product("EIRP", used, mw := limit / physics.power_density_mw_cm2(1, expected)):
                yield from power
                root = f"√({_number(mw)} mW / (4π × {_number(limit)} mW/cm²))"
                yield f"R = √(EIRP / (4π × limit)) = {root} = {_ending(step, ' cm', right)}"
    elif step.code == "sum" and len(used) > 1 and _is_close(sum(each.linear for each in used), expected):
        yield f"{' + '.join(each.figure.printed + unit_of(each) for each in used)} = {right}"
    elif value.kind == "power" and value.role in _POWERS:
        name = _NAMES[value.role].replace("power", "P") if value.role != "power" else "P"
        if lines := _product(name, used, expected * (_DIPOLE if value.role == "erp" else 1), erp=value.role == "erp"):
            *first, last = lines
            if value.unit not in DECIBELS and value.in_base(1) == 1:
                last = f"{last.rpartition(' = ')[0]} = {right}"
            yield from (*first, last if last.endswith(right) else f"{last} = {right}")
    elif value.role == "gain":
        for each in (each for each in used if each.unit == "dbi" and _is_close(each.linear, expected)):
            yield f"G = 10^({each.figure.printed} / 10) = {right}"


def _far_field(step: Step, used: Sequence[Value], cm: float, right: str) -> Iterator[str]:
    kind, expected = step.value.kind, step.expected.value
    per_density = {"e": physics.e_from_density, "h": physics.h_from_density}.get(kind)
    density = (expected / per_density(1)) ** 2 if per_density else expected
    mw = density / physics.power_density_mw_cm2(1, cm)
    yield from _product("EIRP", used, mw)
    root = f"√(30 × {_number(mw / 1000)} W) / {_number(cm / 100)} m"
    if kind == "e":
        yield f"E = √(30 × EIRP) / R = {root} = {_ending(step, ' V/m', right)}"
    elif kind == "h":
        yield f"H = √(30 × EIRP) / R / 377 Ω = {root} / 377 Ω = {_ending(step, ' A/m', right)}"
    else:
        sphere = f"(4π × ({_number(cm)} cm)²)"
        yield f"S = EIRP / (4πR²) = {_number(mw)} mW / {sphere} = {_ending(step, ' mW/cm²', right)}"


def _against_limit(step: Step, used: Sequence[Value], right: str) -> Iterator[str]:
    limits = [each for each in used if each.role == "limit" and each.linear > 0]
    pairs = ((each, limit) for limit in limits for each in used if each.kind == limit.kind and each.role != "limit")
    for result, limit in pairs:
        above, below = (each.figure.printed + unit_of(each) for each in (result, limit))
        margin, ways = limit.linear - result.linear, {}
        if step.code == "margin":
            ways = {f"{below} − {above}": margin, f"{above} − {below}": -margin}
        elif result.unit not in DECIBELS:
            share = result.linear / limit.linear
            ways = {f"{above} / {below}": share, f"({above} / {below})²": share**2}
        for text, number in ways.items():
            if _is_close(number, step.expected.value, 0.03):
                yield f"{step.noun.capitalize()} = {text} ≈ {right}"
                return


def _is_close(one: float, other: float, share: float = _CLOSE) -> bool:
    return abs(one - other) <= share * abs(other)


def _factor(value: Value) -> float:
    if value.role == "tolerance":
        return physics.linear_from_db(tolerance_db(value))
    if value.role == "duty":
        return duty_of(value)
    return 1 / value.highest if value.role == "loss" and value.highest > 1 else value.highest


def _product(name: str, used: Sequence[Value], mw: float, *, erp: bool = False) -> list[str]:
    """A power and the factors that make `mw` of it, from the earliest inputs that do."""
    factors = [each for each in reversed(used) if each.role in _FACTORS]
    subsets = [own for count in range(len(factors) + 1) for own in itertools.combinations(factors, count)]
    subsets.sort(key=lambda own: -len({each.role for each in own}))
    for power in (each for each in reversed(used) if each.role in _POWERS and each.kind == "power"):
        dipole = [_DIPOLE] * (power.role == "erp")
        for own in subsets:
            numbers = [*map(_factor, own), *dipole]
            if _is_close(power.highest * math.prod(numbers), mw):
                lines = [_in_linear(each) for each in (power, *own) if each.unit in DECIBELS or each.spread_db]
                terms = " × ".join([f"{_number(power.highest)} mW", *map(_number, numbers)])
                terms += f" / {_number(_DIPOLE)}" * erp
                result = f" = {_number(mw / (_DIPOLE if erp else 1))} mW" * bool(numbers or erp)
                return [*lines, f"{name} = {terms}{result}"]
    return []


def _in_linear(value: Value) -> str:
    named = _named(value)
    linear = f"{_number(value.highest)} mW" if value.role in _POWERS else f"a factor of {_number(_factor(value))}"
    return f"{named[0].upper()}{named[1:]} is {'at most ' * bool(value.spread_db and value.role in _POWERS)}{linear}"
