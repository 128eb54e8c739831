"""The keys of a device file with more modules. What the file says of its own radios stays."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.documents.roles.reading import Reading
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.importing import product
from rfexposure.importing.draft import Draft
from rfexposure.importing.modules import TWO_ALIKE, Keys, Module, has_the_modes_of, modules_of
from rfexposure.importing.together import MOST_SCENARIOS, Case, joined
from rfexposure.notes import Note
from rfexposure.rules.rule_set import rule_set
from rfexposure.units.quantities import parse_distance

_DEFAULT_DISTANCE = "20 cm"


class Addition(NamedTuple):
    keys: Keys  # Of the whole device.
    draft: Draft  # The new radios alone, with all the notes.


def add_modules(keys: Mapping[str, Any], readings: Sequence[Reading], *, distance: str | None = None) -> Addition:
    """`keys` are not changed. They may have gaps, but no other mistake. `distance` replaces the documents'."""
    radios = keys.get("radios") or {}
    modules = modules_of(readings, distance, radios)
    _refuse_repeats(radios, modules)
    listed = keys.get("rules") or ["fcc"]
    own_rules = [rule_set(id_).id for id_ in ([listed] if isinstance(listed, str) else listed) if id_]
    rules, notes = product.merged_rules([("the device file", own_rules), *((m.name, m.rules) for m in modules)])
    draft = product.draft_modules(modules, rules)
    known = {id_: radio for id_, radio in radios.items() if isinstance(radio, dict)}
    for (id_, radio), module in itertools.product(known.items(), modules):
        notes += product.twin_notes({id_: radio}, _markets(radio, own_rules), module)
    new = {**keys, "radios": {**radios, **draft.keys["radios"]}}
    if rules != own_rules:
        new["rules"] = rules
    if unread := product.unread_of(modules):
        new["unread"] = [*(keys.get("unread") or ()), *unread]
    host = _Host(keys, modules, distance)
    if scenarios := host.scenarios():
        new["scenarios"] = scenarios
    notes += [*dict.fromkeys(host.notes), *_free_the_hosts_id(new, known)]
    at_the_hosts = {each.draft.name for each in modules} - host.stated.keys()
    kept = [note for note in draft.notes if note.code != "assumed-distance" or note.where not in at_the_hosts]
    return Addition(new, draft._replace(notes=[*kept, *notes]))


def _markets(radio: Keys, rules: Sequence[str]) -> list[str]:
    """Those that a radio's data is probably for."""
    own = radio.get("markets") or [market for key, market in (("fcc_id", "us"), ("ised_id", "ca")) if radio.get(key)]
    return [own] if isinstance(own, str) else own or [market for id_ in rules if (market := rule_set(id_).market_id)]


def _refuse_repeats(radios: Mapping[str, Any], modules: Sequence[Module]) -> None:
    for module in modules:
        for id_, radio in radios.items():
            if isinstance(radio, dict) and any(
                radio.get("source") == each["source"] and has_the_modes_of(radio, each)
                for each in module.radios.values()
            ):
                message = f"The device file has this document already, as the radio {quoted(id_)}. {TWO_ALIKE}"
                raise InputError(Problem(message, place=module.draft.name))


def _free_the_hosts_id(keys: Keys, radios: Mapping[str, Keys]) -> Iterator[Note]:
    """The import of one document takes its FCC ID for the product's, which a product of several modules outgrows."""
    identity = keys.get("device") or {}
    fcc_id = identity.get("fcc_id")
    if owners := [id_ for id_, radio in radios.items() if fcc_id and radio.get("fcc_id") == fcc_id]:
        cause = f"{fcc_id} is the FCC ID of {display.listed(owners)}"
        if len(identity) == 1 and all(radios[id_].get("source") for id_ in owners):
            del keys["device"]
            message = f"{cause}, and is now given only there. If it is also the product's, write it under `device`."
            yield Note("module-id", "info", message, "device.fcc_id")
        else:
            message = f"{cause}. If that is a module, give the product's own here, or none."
            yield Note("module-id", "warning", message, "device.fcc_id")


class _Host:
    """The file's scenarios, which the new radios join."""

    def __init__(self, keys: Mapping[str, Any], modules: Sequence[Module], distance: str | None) -> None:
        self.keys, self.modules = keys, modules
        self.own: list[Keys] = [each or {} for each in keys.get("scenarios") or ()]
        self.notes: list[Note] = []
        # A distance that was only assumed says nothing against the product's.
        self.stated = {
            each.draft.name: each.draft.keys["distance"]
            for each in modules
            if distance
            or each.draft.keys["distance"] != _DEFAULT_DISTANCE
            or any(radio.distance_cm is not None for radio in each.draft.radios)
        }

    def scenarios(self) -> list[Keys] | None:
        """None where the file has none, and needs none to say that all transmit at once."""
        whole = {"name": "All radios"}
        changed = [list(self._joined(each, number)) for number, each in enumerate(self.own or [whole], 1)]
        ids = display.listed([id_ for each in self.modules for id_ in each.radios], 12)
        where = "in every scenario" if self.own else "at once"
        cure = "Take them out of any in which they are off." if self.own else "If they cannot, write `scenarios`."
        message = f"The new radios ({ids}) are taken to transmit with the others {where}. {cure}"
        self.notes.append(Note("modules-together", "info", message, "scenarios"))
        if not self.own and changed == [[whole]]:
            return None
        found = [each[0] for each in changed]
        for copy in (copy for each in changed for copy in each[1:]):
            if not any(each | {"name": ""} == copy | {"name": ""} for each in found):
                found.append(copy)
        return found

    def _joined(self, scenario: Keys, number: int) -> Iterator[Keys]:
        """The scenario with the new radios; then copies for their other options, and for stricter conditions."""
        name = scenario.get("name") or f"Scenario {number}"
        distance = scenario.get("distance") or self.keys.get("distance", _DEFAULT_DISTANCE)
        cases, notes = product.cases_together(self.modules, distance, MOST_SCENARIOS // max(len(self.own), 1))
        self.notes += notes
        nearer = self._nearer(distance)
        for index, case in enumerate(cases, 1):
            groups = tuple(
                tuple(use._replace(distance=nearer.get(use.id, use.distance)) for use in group) for group in case.groups
            )
            items = Case(groups).items()
            keys = scenario | ({"name": f"{name} ({index})"} if index > 1 else {})
            if scenario.get("radios") or len(cases) > 1 or not all(isinstance(each, str) for each in items):
                keys["radios"] = [*(scenario.get("radios") or self.keys.get("radios") or ()), *items]
            yield keys
            if stricter := self._stricter(scenario, case):
                words = ", ".join(f"{key}: {value}" for key, value in stricter.items())
                copy = f"{keys.get('name') or name}, as its modules were evaluated"
                message = (
                    f"The documents apply stricter conditions than {quoted(name)} does, so a copy of it has `{words}`. "
                    "Delete the copy if that does not hold for your product."
                )
                self.notes.append(Note("conditions-differ", "warning", message, "scenarios"))
                yield keys | {"name": copy} | stricter

    def _nearer(self, distance: str) -> dict[str, str]:
        """The new radios whose documents have them nearer than this, with their distance."""
        found: dict[str, str] = {}
        limit_cm = parse_distance(distance or _DEFAULT_DISTANCE)
        for module in self.modules:
            if (own := self.stated.get(module.draft.name)) is None:
                continue
            if parse_distance(own) < limit_cm if own else limit_cm >= parse_distance(_DEFAULT_DISTANCE):
                if not distance:  # It is still to be filled in, and then holds for all.
                    continue
                found |= dict.fromkeys(module.radios, own)
                has = f"has {own}" if own else "is for a portable device"
                message = (
                    f"The document {has}, and the device file {distance}. In the scenarios its radios have a "
                    f"`distance` of their own: delete it if {distance} holds for them too."
                )
                self.notes.append(Note("distances-differ", "warning", message, module.draft.name))
            elif own and distance and parse_distance(own) > limit_cm:
                message = f"The document has {own}. The device file's {distance} is nearer, and is used."
                self.notes.append(Note("distances-differ", "info", message, module.draft.name))
        return found

    def _stricter(self, scenario: Keys, case: Case) -> dict[str, str]:
        def word(value: object, default: str) -> str:
            return str(value or default).lower()

        own = Case((), word(scenario.get("body"), "trunk"), word(scenario.get("reflection"), "none"))
        both = joined([own, case])
        found = {key: getattr(both, key) for key in ("body", "reflection") if getattr(both, key) != getattr(own, key)}
        population = word(scenario.get("population") or self.keys.get("population"), "general")
        if population != product.population_of(self.modules):
            if population == "occupational":
                return {"population": "general"} | found
            message = "The device file's limits for the general population are used, and not the occupational ones."
            self.notes.append(Note("conditions-differ", "info", message, "population"))
        return found
