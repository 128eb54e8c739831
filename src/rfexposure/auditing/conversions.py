"""A power that running text gives twice, as in "20.0 dBm (100 mW)"."""

import re
from collections.abc import Iterator, Sequence

from rfexposure import display, physics
from rfexposure.auditing.estimate import Estimate
from rfexposure.auditing.findings import Finding
from rfexposure.auditing.row import FORMULA_SLACK
from rfexposure.documents.formats.plain import Row
from rfexposure.readers.tables.cells import half_digit
from rfexposure.units.numbers import normalise
from rfexposure.units.quantities import MW_PER

_DBM = r"(?P<dbm>-?\d{1,2}(?:\.\d{1,9})?) ?dBm"
_WATTS = r"(?P<watts>\d{1,6}(?:\.\d{1,9})?) ?(?P<unit>m?W)"
_START = r"(?:^|(?<=[=:])|(?<=[=:A-Za-z] ))"  # Not the last term of a sum, a range or a tolerance.
_PAIRS = (
    re.compile(rf"{_START}{_DBM} ?(?:\( ?|= ?){_WATTS}(?= ?\)|$|[,;.](?!\d))"),
    re.compile(rf"{_START}{_WATTS} ?(?:\( ?|= ?){_DBM}(?= ?\)|$|[,;.](?!\d))"),
)
_PART_OF_A_SUM = re.compile(r"(?i)\b(x|plus|minus|and|to|less|times) $")


def wrong_conversions(lines: Sequence[Row]) -> Iterator[Finding]:
    """One that is right proves too little to count as a check."""
    above = ""
    for line in lines:
        text = normalise(line.cells[0][:2000])
        for match in (match for pattern in _PAIRS if "dBm" in text for match in pattern.finditer(text)):
            before = f"{above} {text[: match.start()]}"
            if not _PART_OF_A_SUM.search(before) and not before.rstrip().endswith(("+", "-", "±")):
                yield from (finding._replace(page=line.page) for finding in _checked(match))
        above = text[-20:]


def _checked(match: re.Match[str]) -> Iterator[Finding]:
    dbm, watts, per_unit = float(match["dbm"]), float(match["watts"]), MW_PER[match["unit"].lower()]
    db_digit, digit = 2 * half_digit(match["dbm"]), 2 * half_digit(match["watts"])
    from_dbm = Estimate(*map(physics.linear_from_db, (dbm - db_digit, dbm + db_digit, dbm)))
    stated = Estimate(watts - digit, watts + digit, watts).scaled(per_unit)
    if not watts or stated.meets(from_dbm, FORMULA_SLACK):
        return
    if match.start("dbm") < match.start("watts"):
        printed, unit, expected = match["watts"], match["unit"], from_dbm.value / per_unit
    else:
        printed, unit, expected = match["dbm"], "dBm", physics.db_from_linear(stated.value)
    message = f"The power is printed as {printed} {unit} and should be {display.fixed(expected, 2, 3)} {unit}."
    row = match[0].strip() + ")" * ("(" in match[0])
    yield Finding(
        "conversion",
        "error",
        message,
        row=row,
        printed=printed,
        expected=expected,
        understates=float(printed) < expected,
    )
