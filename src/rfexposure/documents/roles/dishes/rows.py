"""A dish as a row in a table of modes."""

from collections.abc import Mapping

from rfexposure import physics
from rfexposure.documents.figures import figures_of
from rfexposure.documents.notation import KIND_OF, tokens_of, unit_in_label
from rfexposure.documents.roles.records import Record, Table, Value
from rfexposure.errors import InputError
from rfexposure.rules import aperture


def give_diameter(record: Record, table: Table, roles: Mapping[int, str]) -> bool:
    """`roles` are those of the columns of sizes. A row whose gain no dish of that size has stays an ordinary mode."""
    sizes = []
    record.values = [each for each in record.values if each.position not in roles]
    for n, role in roles.items():
        heading, entry = table.grid.headings[n], record.entry
        try:
            figures = (
                figures_of(entry.cells[n], "decimal" if "." not in entry.cells[n] else "thousands")
                if entry and tokens_of(entry.cells[n])
                else ()
            )
        except InputError:
            continue
        for figure in figures[:1]:
            if entry and figure.number > 0 and KIND_OF[unit := figure.unit or unit_in_label(heading)] == "length":
                sizes.append(Value(figure, role, unit, frozenset(), heading, entry.spot(n), position=n))
    record.values += sizes
    if not _beams_of(record):
        record.values = [each for each in record.values if each not in sizes]
    return bool(record.of("diameter"))


def _beams_of(record: Record) -> list[aperture.Aperture]:
    """At each end of its range, for an EIRP of 1 mW."""
    gain, span = max((each.linear for each in record.of("gain")), default=0), record.subject.stated
    found = []
    for size in record.of("diameter") if span and span.low_mhz > 0 else ():
        for mhz in dict.fromkeys(span or ()):
            if aperture.constant("least_efficiency") <= (efficiency := gain / aperture.full_gain(size.linear, mhz)):
                found.append(aperture.Aperture(size.linear, mhz, 1 / gain, gain, min(efficiency, 1)))
    return found


def near_factors(record: Record, distance_cm: float) -> list[float]:
    """What the far-field density is multiplied by on its axis. The far-field formula overstates, and so will do too."""
    far = physics.power_density_mw_cm2(1, distance_cm)
    return [*(each.on_axis_mw_cm2(distance_cm) / far for each in _beams_of(record)), 1]
