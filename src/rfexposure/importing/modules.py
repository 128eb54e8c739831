"""A document as one module of a product: its radios under ids of their own, and ready for the product's antennas."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.bands.technology import technologies_in
from rfexposure.documents.roles.reading import Reading
from rfexposure.errors import InputError, Problem
from rfexposure.importing.draft import Draft, draft_device, rules_of
from rfexposure.importing.modes import Mode
from rfexposure.importing.scenarios import Placed, as_id
from rfexposure.notes import Note
from rfexposure.rules.rule_set import rule_set

Keys = dict[str, Any]
TWO_ALIKE = "If the product has two such modules, copy the radio under another id, and add that to the scenarios."
_LONGEST_PREFIX = 24


class Module(NamedTuple):
    draft: Draft
    rules: list[str]  # Those that the document cites.
    ids: dict[str, str]  # For each id of the draft, that in the product.
    marks: Mapping[str, str] = {}  # What tells a radio from its namesake in another document.

    @property
    def name(self) -> str:
        return PurePath(self.draft.name).name

    @property
    def radios(self) -> dict[str, Keys]:
        return {
            self.ids[id_]: radio | {"name": f"{self.marks[id_]} {radio['name']}"}
            if id_ in self.marks and "name" in radio
            else radio
            for id_, radio in self.draft.keys["radios"].items()
        }

    @property
    def placed(self) -> list[Placed]:
        return [replace(each, id=self.ids[each.id]) for each in self.draft.radios]

    @property
    def markets(self) -> list[str]:
        return [market for id_ in self.rules if (market := rule_set(id_).market_id)]

    @property
    def notes(self) -> Iterator[Note]:
        """The draft's, but for those on conditions that the product decides anew."""
        for note in self.draft.notes:
            if note.code == "radios-grouped":
                head, _, tail = note.message.partition(": ")
                words = [self.ids.get(word, word) for word in tail.partition(". A radio")[0].split(" ")]
                yield note._replace(message=f"{head}: {' '.join(words)}{''.join(tail.partition('. A radio')[1:])}")
            elif note.code not in {"population-from-text", "body-from-text"}:
                yield note


def modules_of(readings: Sequence[Reading], distance: str | None, taken: Collection[str] = ()) -> list[Module]:
    """A radio whose id is `taken`, or is also another document's, gets its model or its file's name before it."""
    drafts: list[Draft] = []
    problems: list[Problem] = []
    for reading in readings:
        try:
            draft = draft_device(reading, distance=distance, to_file=True, for_antenna=True)
        except InputError as error:
            problems += error.problems
            continue
        if any((each.name, each.keys) == (draft.name, draft.keys) for each in drafts):
            problems.append(Problem(f"The document is named twice. Name it once. {TWO_ALIKE}", place=draft.name))
        drafts.append(draft)
    if problems:
        raise InputError(*problems)
    counts = Counter([*taken, *(id_ for draft in drafts for id_ in draft.keys["radios"])])
    models = Counter(
        model for draft in drafts for model in {each.get("model") for each in draft.keys["radios"].values()}
    )
    used = set(counts)
    modules = []
    for reading, draft in zip(readings, drafts, strict=True):
        ids, marks = {}, {}
        for id_, radio in draft.keys["radios"].items():
            ids[id_] = id_
            if counts[id_] > 1:
                model = radio.get("model") if models[radio.get("model")] == 1 else None
                marks[id_] = model.split(",")[0] if model else PurePath(draft.name).stem
                prefix = as_id(marks[id_])[:_LONGEST_PREFIX].strip("-.")
                stem = prefix if id_ in prefix else f"{prefix}-{id_}".strip("-")
                numbered = (f"{stem}-{number}" for number in itertools.count(2))
                ids[id_] = next(each for each in itertools.chain([stem], numbered) if each not in used)
                used.add(ids[id_])
        modules.append(Module(draft, rules_of(reading), ids, marks))
    return modules


def with_antenna(radio: Keys, *, needs_gain: bool) -> Keys:
    """Where gains are missing, one `antenna` to fill in stands for a gain in each mode."""
    modes = radio["modes"]
    gaps = [mode for mode in modes if "power" in mode and mode.get("gain", "" if needs_gain else None) == ""]
    if not gaps:
        return radio
    if not all(map(_has_conducted_power, modes)):
        return radio | {"modes": [mode | {"gain": ""} if mode in gaps else mode for mode in modes]}
    modes = [{key: value for key, value in mode.items() if key != "gain" or value} for mode in modes]
    return {key: value for key, value in radio.items() if key != "modes"} | {"antenna": {"gain": ""}, "modes": modes}


def antenna_hints(radio: Keys, placed: Placed) -> list[str]:
    hints = []
    if not all(map(_has_conducted_power, radio["modes"])):
        hints.append("Before you give an antenna, add to each radiated power the `gain` with which it was found.")
    if any(map(_holds_more_than_an_antenna, placed.modes)):
        hints.append("The gains below include that of an array or an amplifier. Include it in your antenna's too.")
    if "antenna" not in radio:
        hints.append('antenna: {type: "", gain: ""}  # For an antenna of your own: remove the first #, and fill in')
    return hints


def _has_conducted_power(mode: Keys) -> bool:
    return "power" in mode or "gain" in mode


def _holds_more_than_an_antenna(mode: Mode) -> bool:
    values = (*mode.record.values, *mode.record.taken)
    return any(each.code == "gain-from-result" for each in mode.remarks) or any(
        each.role in {"array", "amplifier"} or (each.role == "gain" and each.has("directional", "total"))
        for each in values
    )


def has_the_modes_of(radio: Mapping[str, Any], drafted: Keys) -> bool:
    """Whatever has been filled in or added since."""
    modes = radio.get("modes")
    return (
        isinstance(modes, list)
        and len(modes) == len(drafted["modes"])
        and all(
            isinstance(mode, dict) and str(mode.get(key)).lower() == str(value).lower()
            for mode, other in zip(modes, drafted["modes"], strict=True)
            for key, value in other.items()
            if value != ""
        )
    )


def likeness(one: Mapping[str, Any], drafted: Keys, *, other_market: bool) -> str:
    """Why two radios may be the same one, or nothing."""

    def alike(key: str) -> bool | None:
        texts = [as_id(str(each.get(key) or "")).replace("-", "") for each in (one, drafted)]
        return texts[0] == texts[1] if all(texts) else None

    kinds = [_technologies(each) for each in (one, drafted)]
    if (all(kinds) and not kinds[0] & kinds[1]) or False in (alike("fcc_id"), alike("ised_id")):
        return ""
    labels = {"report_number": "report number", "fcc_id": "FCC ID", "ised_id": "ISED number", "model": "model"}
    if same := [label for key, label in labels.items() if alike(key)]:
        return f"they have the same {display.listed(same)}"
    if alike("source") or has_the_modes_of(one, drafted):
        return f"they have the same {'source' if alike('source') else 'modes'}"
    if other_market and all(kinds) and (alike("maker") or (alike("maker") is None and alike("model") is None)):
        return "they are of one technology, in reports for different markets"
    return ""


def _technologies(radio: Mapping[str, Any]) -> set[str]:
    modes = radio["modes"][:50] if isinstance(radio.get("modes"), list) else []
    names = [str(each.get("name") or "") for each in (radio, *modes) if isinstance(each, Mapping)]
    return {technology for name in names for technology in technologies_in(name)}
