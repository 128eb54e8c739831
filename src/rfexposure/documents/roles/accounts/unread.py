"""Account for every figure that is left: it is harmless, or it is named."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from rfexposure import display
from rfexposure.bands.names import find_band
from rfexposure.bands.technology import technologies_in
from rfexposure.documents.figures import Numbered, Passage
from rfexposure.documents.formats.scans import recognition
from rfexposure.documents.layout import Grid, Picture, Spot
from rfexposure.documents.notation import shown
from rfexposure.documents.roles.accounts.cautions import cautions
from rfexposure.documents.roles.accounts.modes import distance_cm, is_confirmed
from rfexposure.documents.roles.accounts.recognised import account_for_pictures
from rfexposure.documents.roles.accounts.sums import lists_terms
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import FAR_FIELD, RESULTS, SOURCES, Record, Table, Unread, Value
from rfexposure.documents.roles.relations.estimate import given
from rfexposure.documents.roles.relations.working import ratio_of
from rfexposure.documents.roles.subjects import Subject, affinity, names_a_mode
from rfexposure.documents.roles.wording.columns import KINDS
from rfexposure.errors import Problem, quoted
from rfexposure.notes import Note

_RAISING = {"power": "power", "gain": "gain", "db": "tolerance", "length": "distance", "percent": "tolerance"}
_INPUTS = {*KINDS, ""} - {"density", "compared", "needed_distance", "allowed_gain"}
_NO_TABLE = re.compile(r"(?i)photo|signat|approved|diagram")
_NO_MODES = re.compile(r"(?i)limit|threshold|formula|equation|figure|fig\.|where\b|447498|1\.1310")
_LEAST_MHZ = 300
_MOST_PROBLEMS = 500
_MOST_COMPARED = 300


def account(reading: Reading) -> None:
    modes = set(reading.modes)
    for table in reading.tables:
        if any(record in modes for record in table.records):
            reading.problems += _faulty_rows(table, reading)
            reading.unread += _unknown_columns(table, reading)
        elif not lists_terms(table):
            reading.unread += _other_table(table, reading)
    for record in (each for each in reading.records if each.working or each.taken or not each.table):
        if record in modes and not is_confirmed(record):
            reading.unread += _unsure_inputs(record)
        else:
            reading.unread += _other_results(record, reading.modes)
    reading.unread += _loose_figures(reading)
    reading.unread += [*_pictures(reading), *cautions(reading)]
    _loose_rows(reading, {mode.table.grid for mode in reading.modes if mode.table})
    account_for_pictures(reading)
    reading.unread = list({_key(each): each for each in reversed(reading.unread)}.values())[::-1]


def _key(unread: Unread) -> object:
    return unread.what, unread.spot.place if unread.code == "read-from-picture" else unread.spot.page


def _other_results(record: Record, modes: Sequence[Record]) -> Iterator[Unread]:
    """Those of a record that is no mode."""
    if record.repeats and record.working:
        wrong = (step.value for step in record.steps if not step.fits and step.value.role in FAR_FIELD)
        higher = [each for each in wrong if not (each.worked or _is_outdone(record, each, modes))]
        yield from (_of(value, "is a result that the modes do not give") for value in higher)
    elif not record.table and not record.of(*SOURCES):
        is_new = record.subject.technologies and not _suited(record.subject, modes)
        if is_new and record.of("gain") and record.of("tolerance", "distance"):
            yield Unread(record.spot, f"No power was found for {quoted(record.name)}.")
        results = [value for value in record.of(*RESULTS) if not _is_outdone(record, value, modes)]
        yield from (_of(value, "is a result whose inputs were not found") for value in results)


def _suited(subject: Subject, modes: Sequence[Record]) -> list[Record]:
    return [mode for mode in modes[:_MOST_COMPARED] if affinity(mode.subject, subject) is not None]


def _loose_figures(reading: Reading) -> Iterator[Unread]:
    """Those of running text that no mode has taken up."""
    modes, confirmed = reading.modes[:_MOST_COMPARED], bool(reading.modes) and all(map(is_confirmed, reading.modes))
    distances = (distance_cm(mode) for mode in modes if not _is_placed(mode))
    farthest_cm = max((20 if cm is None else cm for cm in distances), default=0)
    held = {value for mode in modes for value in (*mode.values, *mode.taken)}
    for value, subject, _ in reading.statements:
        if not value.role:
            raises = value.kind in _RAISING and (value.kind != "length" or value.linear < farthest_cm)
            if raises and (not confirmed or value.has("raising")):
                yield _of(value, "is not understood")
        elif value.role in {"correction", "amplifier"} or (value.role == "array" and value.has("raising")):
            yield from [_of(value, "belongs to no mode")] if value.unit and value not in held else []
        elif value.role == "earlier":
            suited = _suited(subject, modes)
            results = (each for mode in suited for each in mode.of(*RESULTS) if each.kind == value.kind)
            if not suited or (value.has("standing") and all(each.linear < value.linear for each in results)):
                yield _of(value, "is a result of an earlier filing that may still hold")


def _is_placed(mode: Record) -> bool:
    """Whether its arithmetic bears out its distance."""
    return is_confirmed(mode) or any(value.role == "distance" and value.source != "assumed" for value in mode.related)


def _of(value: Value, what: str) -> Unread:
    if value.source == "table" and value.kind in _RAISING:
        named = f"{value.label}={value.role or _RAISING[value.kind]} {shown(value.unit)}"
        cure = f'Name it, as in --column "{named}", or "{value.label}=ignore".'
        return Unread(value.spot, f"The column {quoted(value.label)} {what}.", cure, kind=value.kind)
    text = f"{value.label[-40:]} {value.figure.printed} {shown(value.unit)}".strip()
    return Unread(value.spot, f"{quoted(text)} {what}.", kind=value.kind)


def _unsure_inputs(record: Record) -> Iterator[Unread]:
    related = record.related
    for value in record.held(*SOURCES, "distance"):
        if not value.sure and value not in related and value.source != "assumed":
            yield _of(value, f"is taken for the {value.role}, but nothing confirms that")
    for value in record.values if not record.table else ():
        if value.has("guessed") and value not in related and value.role != "frequency":
            yield _of(value, "has no unit in the document")


def _faulty_rows(table: Table, reading: Reading) -> list[Problem]:
    problems: list[Problem] = []
    sources, gains = table.of(*SOURCES), table.of("gain") if any(each.of("gain") for each in table.records) else []
    for record in table.records:
        if len(problems) > _MOST_PROBLEMS or not record.entry:
            break
        cells, spot = record.entry.cells, record.entry.spot
        if doubts := [each for each in record.doubts if each.role in _INPUTS]:
            problems.append(Problem(doubts[0].message, place=doubts[0].spot.place))
        elif not (own := record.of(*SOURCES)):
            if re.search(r"(?i)\b(min|typ|nom)\w*\.?$", record.subject.name):  # A data sheet leaves those blank.
                continue
            if not record.values and sources and all(cells[column.position] for column in sources):
                message = f"{quoted(record.name)} is marked as not applicable, and is left out."
                reading.notes.append(Note("row-not-read", "warning", message, record.spot.place))
            elif sources and (
                any(each.role not in {"", "distance", "tolerance"} for each in record.values)
                or names_a_mode(record.subject.name)
            ):
                problems.append(_missing("power", spot(sources[0].position)))
        elif gains and not record.of("gain") and all(each.role == "power" for each in own) and not is_confirmed(record):
            problems.append(_missing("gain", spot(gains[0].position)))
        elif bare := next((v for v in record.values if "guessed" in v.ideas and _needs_its_unit(v, record)), None):
            cure = f'Add it to the heading, or give --column "{bare.label}={bare.role} {shown(bare.unit)}".'
            return [Problem(f"There is no unit. {cure}", place=bare.spot.place)]
    return [*problems, *_stray_rows(table.grid)]


def _missing(role: str, spot: Spot) -> Problem:
    return Problem(f"The {role} is missing. Fill it in, or delete the row.", place=spot.place)


def _cellless(text: str) -> str:
    return f"{quoted(text)} looks like a mode, but has no cells for its figures."


def _stray_rows(grid: Grid) -> Iterator[Problem]:
    """Rows of one cell that are no titles."""
    for row, index in grid.strays:
        text, band = row.texts[0], find_band(row.texts[0][:60])
        below = find_band(" ".join(grid.entries[index].row.texts[:1])) if index < len(grid.entries) else None
        has_figures = len(re.findall(r"[;,\t ]-?[\d.]+(?=[;,\t ]|$)", text)) > 2 and len(text) < 60
        if (has_figures and names_a_mode(text)) or (band and below and below != band and not band.assumed):
            yield Problem(f"{_cellless(text)} Complete or delete it.", place=Spot(row).place)


def _needs_its_unit(value: Value, record: Record) -> bool:
    if value.role == "frequency":
        return not record.subject.technologies and value.figure.number < 100
    return value.role in _INPUTS and value not in record.related and not value.has("fitted")


def _unknown_columns(table: Table, reading: Reading) -> Iterator[Unread]:
    rows = table.records if table.of("") else []
    unknown = {value.position: (value, row) for row in rows for value in row.values if not value.role}
    settled = sum(map(is_confirmed, rows)) * 2 > len(rows)
    doubtful = False
    for value, row in unknown.values():
        highest = max((each.high for each in row.working.eirp + row.working.conducted), default=0) if row.working else 0
        above = value.kind == "power" and row.working and value.linear > highest * 1.02
        if value.kind in _RAISING and (above or not settled):
            yield _of(value, "is not understood")
        elif not settled and value.position:
            doubtful = True
            yield Unread(value.spot, f"The column {quoted(value.label)} is not understood.", raises=False)
    inputs = _INPUTS - {""}
    used = {value.position for row in table.records[:_MOST_COMPARED] for value in row.of(*inputs)}
    ignored = [
        c for c in table.of("", "other", "verdict", "limit", "margin", "sum", *RESULTS) if c.position not in used
    ]
    if ignored := [c for c in ignored if c.heading or c.position in unknown]:
        headings = display.listed([quoted(each.heading or f"column {each.position + 1}") for each in ignored], 30)
        message = f"Not used: {headings}. Printed results are calculated afresh."
        message += " If one of these is an input, name it with --column." * doubtful
        reading.notes.append(Note("columns-ignored", "warning" if doubtful else "info", message, table.grid.place))


def _is_outdone(record: Record, value: Value, modes: Sequence[Record]) -> bool:
    """A result that is no higher than one of a mode that it may be of."""
    suited = _suited(record.subject, modes)
    if value.role == "ratio" and any(ratio_of(mode).high >= given(value).low for mode in suited):
        return True
    return value.has("echo") or any(each.linear >= value.linear for m in suited for each in m.of(value.role))


def _other_table(table: Table, reading: Reading) -> Iterator[Unread]:
    """One from which no mode came."""
    for record in table.records[:_MOST_COMPARED]:
        if record.repeats and not any(not each.role and each.kind in _RAISING for each in record.values):
            continue
        known = any((affinity(mode.subject, record.subject) or 0) > 0 for mode in reading.modes[:_MOST_COMPARED])
        named = bool(record.subject.technologies or record.subject.stated)
        unknown = [value for value in record.values if not value.role and (value.position or value.unit)]
        raising = [each for each in unknown if each.kind in _RAISING and (named or each.kind in {"power", "gain"})]
        raising = [] if known and all(map(is_confirmed, reading.modes)) else raising
        results = [each for each in record.of(*RESULTS) if each.unit and not _is_outdone(record, each, reading.modes)]
        results += [each for each in record.of("sar") if not each.has("estimated") and (named or record.subject.name)]
        shaped = unknown and ((named and not known) or (not reading.plain.report and len(unknown) > 1))
        faulty = any(each.role in SOURCES for each in record.doubts) and (named or not reading.plain.report)
        if raising or shaped or faulty or (results and not record.of(*SOURCES)):
            rows = display.counted(len(table.records), "row")
            what = f"A table of {rows} may hold modes, but no power was found in it."
            yield Unread(record.spot, what, 'Name its columns, as in --column "Pout=power dBm".')
            return
        if record.subject.technologies and record.subject.name and not known and reading.modes and record.of("gain"):
            message = f"{quoted(record.subject.name)} has a gain but no power. Check that it does not transmit."
            reading.notes.append(Note("table-passed-over", "warning", message, record.spot.place))


def _loose_rows(reading: Reading, grids: Collection[Grid]) -> None:
    """Figures without units or headings, which may be rows that have lost their table."""
    for above, block in itertools.pairwise([None, *reading.numbered.blocks]):
        follows = isinstance(above, Grid) and above in grids
        if follows and isinstance(block, Grid) and not any(block.headings):
            message = (
                "The table seems to go on here, but with other columns. Copy it into a spreadsheet, and read that."
            )
            reading.problems.append(Problem(message, place=block.entries[0].spot().place))
        lines = block.lines if isinstance(block, Passage) else []
        for index, line in enumerate(lines):
            is_next = follows and not index
            cells = lines[:4] if is_next and " " not in line.text else [line]  # They may have a line each.
            words = " ".join(each.text for each in cells).split()
            if not _are_cells(words) or re.search(r"Hz|dB|\d ?m?W|[=§]", line.text):
                continue
            if is_next:
                message = f"{_cellless(line.text)} Complete or delete it."
                reading.problems.append(Problem(message, place=line.spot.place))
            elif technologies_in(words[0]):
                reading.unread.append(Unread(line.spot, _cellless(line.text)))


def _are_cells(words: Sequence[str]) -> bool:
    """Mostly numbers, with a frequency among them."""
    numbers = [float(word) for word in words if re.fullmatch(r"-?\d+(\.\d+)?", word) and word != "802.11"]
    return len(numbers) > 1 and len(words) < len(numbers) + 4 and max(numbers) > _LEAST_MHZ


def _pictures(reading: Reading) -> Iterator[Unread]:
    for spot, is_excused in pictured_tables(reading.numbered):
        if not is_excused:
            cure = "" if recognition.is_installed() else recognition.NEEDS_EXTRA
            yield Unread(spot, "A picture that may be a table was not read.", cure)


def pictured_tables(numbered: Numbered) -> Iterator[tuple[Spot, bool]]:
    """Without photographs and signatures. Each with whether the lines above suggest a rule's table or a formula."""
    for above, block in itertools.pairwise([None, *numbered.blocks]):
        if isinstance(block, Picture):
            last = above.lines[-2:] if isinstance(above, Passage) else []
            caption = [line.text for line in last if line.spot.page == block.spot.page]
            words = "" if re.search(r"(?i)result", " ".join(caption[-1:])) else " ".join(caption)
            if not _NO_TABLE.search(words):
                yield block.spot, bool(_NO_MODES.search(words))
