"""Rule data as spreadsheet formulas. Where a rule gives nothing, its formula gives an error, never a number."""

import math

from rfexposure import physics
from rfexposure.evaluation.near_field import SmallAntenna
from rfexposure.evaluation.result import Claim
from rfexposure.rules.exemptions import Exposure, sar_based, sar_exclusion
from rfexposure.rules.exemptions.scope import Scope
from rfexposure.rules.formula import Formula
from rfexposure.rules.tables import Quantity, Row, Table


def cell(formula: Formula, frequency: str) -> str:
    return formula.text.replace("fG", f"({frequency}/1000)").replace("f", frequency)


def limit(table: Table, quantity: Quantity, frequency: str) -> str:
    """The limit as a density in the table's unit, and on an edge between two rows the lower one."""
    formula = "NA()"
    for row, following in reversed(list(zip(table.rows, [*table.rows[1:], None], strict=True))):
        own, edge = _row(table, row, quantity, frequency), row.span.high_mhz
        if following and (on_edge := table.at(edge)):
            value = on_edge.equivalent_mw_cm2(quantity) / table.mw_cm2_per_unit
            beyond = table.row_limit(following, edge).equivalent_mw_cm2(quantity) / table.mw_cm2_per_unit
            formula = (
                formula
                if math.isclose(value, beyond, rel_tol=1e-14)
                else f"IF({frequency}={edge:g},{value!r},{formula})"
            )
        formula = f"IF({frequency}{'<' if following else '<='}{edge:g},{own},{formula})"
    return f"IF({frequency}<{table.span.low_mhz:g},NA(),{formula})"


def _row(table: Table, row: Row, quantity: Quantity, frequency: str) -> str:
    cells = {column: cell(formula, frequency) for column, formula in row.cells.items()}
    if "b" in cells and "h" not in cells:
        cells["h"] = f"{cells['b']}/(0.4*PI())"
    to_unit = f"/{physics.W_M2_PER_MW_CM2 * table.mw_cm2_per_unit:g}"
    operators = {"e": "/", "h": "*"}
    fields = {
        column: f"({cells[column]})^2{operator}{physics.IMPEDANCE_OHM:g}{to_unit}"
        for column, operator in operators.items()
        if column in cells
    }
    return fields.get(quantity) or cells.get("s") or f"MIN({','.join(fields.values())})"


def near_field_factor(small: SmallAntenna, distance: str) -> str:
    """The field on the axis is the larger at every distance inside wavelength/2 pi."""
    x = f"({distance}/{small.near_cm!r})"
    return f"IF({x}<1,4*(1+{x}^2)/{x}^4/{small.excess!r},{small.factor(small.near_cm)!r})"


def _reaches(scope: Scope, distance: str) -> str:
    bounds = {">=": scope.from_cm, "<=": scope.to_cm, "<": scope.below_cm}
    return f"AND({','.join(f'{distance}{sign}{cm!r}' for sign, cm in bounds.items() if math.isfinite(cm))})"


def threshold(claim: Claim, exposure: Exposure, distance: str) -> str:
    """In mW, as the distance in cm changes within the range of the test."""
    test, data, given_cm = claim.test, claim.test.data, exposure.distance_cm
    holds = _reaches(test.range, distance)

    def before_factor(distance_cm: float) -> float:
        there = exposure._replace(distance_cm=distance_cm)
        return (test.threshold(there) or claim.threshold).mw / (each.value if (each := test.factor(there)) else 1)

    given_mw = before_factor(given_cm)
    match test.procedure:
        case "by_frequency":
            value = repr(given_mw)
        case "erp_based":
            holds += f",{distance}>={physics.reactive_near_field_cm(exposure.span.low_mhz)!r}"
            value = f"{given_mw!r}*({distance}/{given_cm!r})^2"
        case "sar_based":
            share = f"MIN({distance}/{data['knee_cm']},1)"
            curves = (f"{each.erp20_mw!r}*{share}^{each.exponent!r}" for each in sar_based.curves(test, exposure.span))
            value = f"MIN({','.join(curves)})"
        case "interpolated":
            value = repr(before_factor(data["mm"][0] / 10))
            for mm in data["mm"][1:]:
                value = f"IF({distance}>={mm / 10!r},{before_factor(mm / 10)!r},{value})"
        case _ if claim.value is not None and claim.threshold.frequency_mhz == exposure.span.high_mhz:
            holds += f",{distance}<={data['mm']['near'] / 10!r}"
            value = f"{given_mw / sar_exclusion.distance_mm(test, given_cm)!r}*{_millimetres(claim, distance)}"
        case _:  # The other steps of the SAR test exclusion are not followed to another distance.
            holds, value = f"{distance}={given_cm!r}", repr(given_mw)
    factor = "1"
    for each in reversed([each for each in test.factors if each.range.is_for(exposure)]):
        factor = f"IF({_reaches(each.range, distance)},{each.value!r},{factor})"
    return f"IF(AND({holds}),{value}{f'*{factor}' * (factor != '1')},NA())"


def _millimetres(claim: Claim, distance: str) -> str:
    return f"MAX({distance}*10,{claim.test.data['mm']['least']})"


def exclusion_ratio(
    claim: Claim, exposure: Exposure, power: str, threshold: str, distance: str, sar_limit: float | None
) -> str:
    """With a `sar_limit` the mode is part of a sum, where it counts with its estimated SAR."""
    mm, root = _millimetres(claim, distance), f"SQRT({exposure.span.high_mhz / 1000!r})"
    ratio = f"{power}/{threshold}"
    if claim.value is not None:
        rounded = f"ROUND(ROUND(ROUND(ROUND({power},9),0)/ROUND(ROUND({mm},9),0)*{root},10),1)/{claim.value_limit}"
        only_step = claim.threshold.frequency_mhz == exposure.span.high_mhz
        ratio = f"IF(ISNUMBER({threshold}),{rounded},NA())" if only_step else f"MAX({rounded},{ratio})"
    if not sar_limit:
        return ratio
    data = claim.test.data
    estimate = repr(data["estimate_beyond"][exposure.body]["value"])
    if sar_exclusion.is_near(claim.test, exposure.distance_cm):
        estimate = f"{power}/{mm}*{root}/{data['estimate_divisor'][exposure.body]['value']}"
    return f"IF({ratio}>1,{ratio},{estimate}/{sar_limit})"
