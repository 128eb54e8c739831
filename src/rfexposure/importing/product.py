"""One product from the documents of its modules. Where they differ, the safe side holds, and a note says so."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfexposure import display
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.wording.glossary import override_key, parse_overrides
from rfexposure.errors import InputError, Problem, dotted, quoted, suggestion
from rfexposure.importing.draft import Draft, draft_device, exempts_without_gain
from rfexposure.importing.modules import Keys, Module, antenna_hints, likeness, modules_of, with_antenna
from rfexposure.importing.together import MOST_SCENARIOS, Case, cases_of, combined, scenarios_from
from rfexposure.notes import Note
from rfexposure.rules.rule_set import rule_set
from rfexposure.units.quantities import parse_distance

_MOST_PAIRS = 20


def draft_product(readings: Sequence[Reading], *, distance: str | None = None) -> Draft:
    """A draft to be written out. `distance` replaces the documents'. One document alone is the product itself."""
    if len(readings) == 1:
        return draft_device(readings[0], distance=distance, to_file=True)
    modules = modules_of(readings, distance)
    rules, notes = merged_rules([(each.name, each.rules) for each in modules])
    nearest = nearest_distance(modules)
    cases, widened = cases_together(modules, nearest)
    keys: Keys = {"format": 1}
    if population_of(modules) == "occupational":
        keys["population"] = "occupational"
    keys |= {"rules": rules, "distance": nearest}
    if unread := unread_of(modules):
        keys["unread"] = unread
    draft = draft_modules(modules, rules)
    message = (
        "The radios of different documents are taken to transmit together. If some cannot, list them under `one_of`."
    )
    notes += [Note("modules-together", "info", message, "scenarios"), *widened]
    notes += [*_distance_notes(modules, nearest), *_condition_notes(modules, cases)]
    keys |= {"radios": draft.keys["radios"], "scenarios": scenarios_from(cases)}
    return draft._replace(keys=keys, notes=[*draft.notes, *notes])


def check_columns(readings: Sequence[Reading], columns: Sequence[str]) -> None:
    """Each heading that `columns` names must be in one of the documents."""
    overrides = parse_overrides(columns)
    tables = (table for each in readings for table in (*each.tables, *each.rule_tables))
    headings = [heading for table in tables for heading in table.grid.headings if heading]
    for key in overrides.keys() - {override_key(heading, overrides) for heading in headings}:
        raise InputError(Problem(f"No column is headed {quoted(key)}. {suggestion(key, headings)}", place="--column"))


def draft_modules(modules: Sequence[Module], rules: Sequence[str]) -> Draft:
    """The modules' radios and the notes on them, and nothing of the product."""
    radios = {
        id_: with_antenna(radio, needs_gain=not exempts_without_gain(rules))
        for module in modules
        for id_, radio in module.radios.items()
    }
    placed = [each for module in modules for each in module.placed]
    hints = {each.id: antenna_hints(radios[each.id], each) for each in placed}
    notes = [note for module in modules for note in module.notes]
    for one, other in itertools.combinations(modules, 2):
        notes += twin_notes(one.radios, one.markets, other)
    return Draft(display.listed([each.name for each in modules]), {"radios": radios}, placed, notes, hints)


def twin_notes(radios: Mapping[str, Any], markets: Sequence[str], module: Module) -> list[Note]:
    """On radios that may be one. They stay two, since a radio that is missed could turn a failure into a pass."""
    other_market = bool(markets and module.markets) and set(markets).isdisjoint(module.markets)

    def notes() -> Iterator[Note]:
        for (first, one), (second, other) in itertools.product(radios.items(), module.radios.items()):
            if reason := likeness(one, other, other_market=other_market):
                cure = f"replace the two in each scenario with `{{one_of: [{first}, {second}]}}`"
                if other_market:
                    own, others = (f"`markets: [{', '.join(each)}]`" for each in (markets, module.markets))
                    cure += f"; or give {first} {own} and {second} {others}, and add any other market to one of them"
                message = (
                    f"This may be the same radio as {first}: {reason}. Both are kept and summed, which overstates the "
                    f"exposure of one. If they are one, {cure}."
                )
                yield Note("same-module", "warning", message, dotted(("radios", second)))

    return list(itertools.islice(notes(), _MOST_PAIRS))


def merged_rules(cited: Sequence[tuple[str, Sequence[str]]]) -> tuple[list[str], list[Note]]:
    """Every market that is cited. Where the sources differ in its edition, the one in force."""
    ids = list(dict.fromkeys(id_ for _, each in cited for id_ in each))
    current = {
        id_: newer
        for id_ in ids
        if "edition_cited_as" in (data := rule_set(id_).data)
        and (newer := data["extends"]) in ids
        and not any(id_ in each and newer in each for _, each in cited)
    }
    rules = list(dict.fromkeys(current.get(id_, id_) for id_ in ids)) or ["fcc"]
    notes = []
    for old, new in current.items():
        olds, news = (display.listed([name for name, each in cited if id_ in each]) for id_ in (old, new))
        message = f"Two editions are cited: {old} ({olds}) and {new} ({news}). {new} is in force, and is used for all."
        notes.append(Note("rules-differ", "info", message, "rules"))
    if len({frozenset(current.get(id_, id_) for id_ in each) for _, each in cited if each}) > 1:
        each_own = "; ".join(f"{name}: {', '.join(each)}" for name, each in cited if each)
        message = (
            f"The markets differ ({each_own}), so every radio is evaluated for all of them. A module can have other "
            "bands and powers in a market that its document is not for: check them."
        )
        notes.append(Note("rules-differ", "info", message, "rules"))
    return rules, notes


def nearest_distance(modules: Sequence[Module]) -> str:
    """Empty if a portable module's is not known."""
    distances: list[str] = [each.draft.keys["distance"] for each in modules]
    return min(distances, key=parse_distance) if all(distances) else ""


def population_of(modules: Sequence[Module]) -> str:
    return "occupational" if all("population" in each.draft.keys for each in modules) else "general"


def unread_of(modules: Sequence[Module]) -> list[Keys]:
    return [line for each in modules for line in each.draft.keys.get("unread", ())]


def cases_together(
    modules: Sequence[Module], distance: str, most: int = MOST_SCENARIOS
) -> tuple[list[Case], list[Note]]:
    """A module that is brought nearer than its document has it comes with all its radios."""
    own = [cases_of(each.draft.keys, each.ids, keep_distances=_is_at(each, distance)) for each in modules]
    cases, widened = combined(own, most)
    message = (
        "Its options would make too many scenarios with those of the others. They are joined into one, which also "
        "sums some radios that the document does not. If that fails, write out the scenarios."
    )
    return cases, [Note("options-joined", "warning", message, modules[index].draft.name) for index in widened]


def _is_at(module: Module, distance: str) -> bool:
    own = module.draft.keys["distance"]
    return bool(own and distance) and parse_distance(own) == parse_distance(distance)


def _distance_notes(modules: Sequence[Module], nearest: str) -> Iterator[Note]:
    if any(each.draft.keys["distance"] and not _is_at(each, nearest) for each in modules):
        each_own = "; ".join(
            f"{each.name}: {each.draft.keys['distance'] or 'portable, none given'}" for each in modules
        )
        chosen = f"The nearest, {nearest}, is used for all" if nearest else "None is chosen"
        message = f"The distances differ ({each_own}). {chosen}. Set `distance` to that of your product."
        yield Note("distances-differ", "warning", message, "distance")


def _condition_notes(modules: Sequence[Module], cases: Sequence[Case]) -> Iterator[Note]:
    def having(key: str) -> list[str]:
        return [each.name for each in modules if any(key in keys for keys in each.draft.keys["scenarios"])]

    if population_of(modules) == "occupational":
        message = "The documents apply the occupational limits, and so does this file. Consumer products must not."
        yield Note("population-from-text", "warning", message, "population")
    elif workers := [each.name for each in modules if "population" in each.draft.keys]:
        message = (
            f"The occupational limits are applied only by {display.listed(workers)}, so the general ones are used."
        )
        yield Note("conditions-differ", "warning", message, "population")
    if any(each.body == "extremity" for each in cases):
        message = "The documents apply the limits for limbs, and so does this. They do not hold for head or trunk."
        yield Note("body-from-text", "info", message, "scenarios")
    elif limbs := having("body"):
        message = (
            f"The limits for limbs are applied only by {display.listed(limbs)}, so those for head and trunk are used. "
            "If the product is used only on a limb, give each scenario `body: extremity`."
        )
        yield Note("conditions-differ", "warning", message, "scenarios")
    if 0 < len(reflecting := having("reflection")) < len(modules):
        message = f"A reflection is added only by {display.listed(reflecting)}, and here holds for all radios."
        yield Note("conditions-differ", "info", message, "scenarios")
