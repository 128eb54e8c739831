"""The notes that bear on a verdict, as a reviewer reads them. Advice to the author is in the checklist."""

from collections.abc import Iterator

from rfexposure import display
from rfexposure.evaluation.result import Result
from rfexposure.evaluation.setting import UNCONFIRMED
from rfexposure.exhibit.document import Paragraph
from rfexposure.notes import Note
from rfexposure.rules.rule_set import RuleSet


def place_of(result: Result, note: Note) -> str:
    """With the radio's name in place of its key in the device file, and no name twice."""
    for id_, radio in result.device.radios.items():
        if f"{note.where}: ".startswith(f"radios.{id_}: "):
            name, modes = radio.name or id_, note.where.removeprefix(f"radios.{id_}").removeprefix(": ")
            return f"{name} ({modes})" if modes and modes != name and len(radio.modes or ()) > 1 else name
    return note.where


def findings(result: Result, rules: RuleSet, *, per_market: bool) -> Iterator[Paragraph]:
    """Each is said once, with the radios that it concerns, if there are others."""
    places: dict[str, list[str]] = {}
    unconfirmed: dict[str, None] = {}
    for note in sorted(result.notes, key=lambda note: note.severity != "warning"):
        if not note.fact or note.rules not in {None, rules.id}:
            continue
        if note.table:
            unconfirmed[note.fact[0].lower() + note.fact[1:].removesuffix(f" {UNCONFIRMED}.")] = None
        elif note.code == "other-market" and per_market:
            places["Modes that are enabled only in other markets are not covered."] = []
        else:
            places.setdefault(note.fact, []).append(place_of(result, note))
    if unread := [each.what for each in result.device.unread or () if not each.settled]:
        text = "Part of the source of the data was not read, and could raise the exposure:"
        yield Paragraph(" ".join([text, *unread]))
    device = result.device
    simple = len(result.by_rules()[rules.id]) == sum(len(r.modes or [r]) for r in device.radios.values()) == 1
    for fact, names in places.items():
        yield Paragraph(fact, lead=f"{display.listed(list(dict.fromkeys(names)))}." if names and not simple else "")
    if unconfirmed:
        yield Paragraph(f"The result rests on the following, which {UNCONFIRMED}: {'; '.join(unconfirmed)}.")
