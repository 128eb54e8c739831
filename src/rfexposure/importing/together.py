"""The scenarios of several modules as those of one product, in which the modules transmit together."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rfexposure.units.quantities import parse_distance

MOST_SCENARIOS = 24
_REFLECTIONS = ("none", "ground", "full")


class Use(NamedTuple):
    id: str
    distance: str | None = None  # None for that of the scenario.

    def item(self) -> str | dict[str, str]:
        return self.id if self.distance is None else {"radio": self.id, "distance": self.distance}


class Case(NamedTuple):
    """Radios that transmit at once: one from each group."""

    groups: tuple[tuple[Use, ...], ...]
    body: str = "trunk"
    reflection: str = "none"

    def items(self) -> list[Any]:
        return [each[0].item() if len(each) == 1 else {"one_of": [use.item() for use in each]} for each in self.groups]

    def conditions(self) -> dict[str, str]:
        """The keys of its scenario that are not the default."""
        keys = {"body": self.body, "reflection": self.reflection}
        return {key: value for key, value in keys.items() if value != self._field_defaults[key]}


def cases_of(keys: Mapping[str, Any], ids: Mapping[str, str], *, keep_distances: bool) -> list[Case]:
    """A draft's scenarios, with its radios under new `ids`. Only a distance beyond the draft's own can be kept."""

    def uses(item: Any, distance: str | None) -> Iterator[Use]:
        item = {"radio": item} if isinstance(item, str) else item
        if "one_of" in item:
            yield from (use for each in item["one_of"] for use in uses(each, distance))
            return
        own = item.get("distance", distance) if keep_distances else None
        beyond = own and keys["distance"] and parse_distance(own) > parse_distance(keys["distance"])
        yield Use(ids[item["radio"]], own if beyond else None)

    return [
        Case(
            tuple(tuple(uses(item, each.get("distance"))) for item in each["radios"]),
            each.get("body", "trunk"),
            each.get("reflection", "none"),
        )
        for each in keys["scenarios"]
    ]


def joined(cases: Sequence[Case]) -> Case:
    """All at once, under the strictest of their conditions."""
    body = "extremity" if all(each.body == "extremity" for each in cases) else "trunk"
    reflection = max((each.reflection for each in cases), key=_REFLECTIONS.index)
    return Case(tuple(group for each in cases for group in each.groups), body, reflection)


def combined(modules: Sequence[Sequence[Case]], most: int = MOST_SCENARIOS) -> tuple[list[Case], list[int]]:
    """Each case of each module with each of the others'.

    To stay within `most`, a module's cases become one that holds them all, and more. The indexes of such modules
    are returned too.
    """
    modules = [_folded(each) for each in modules]
    widened = []
    while math.prod(map(len, modules)) > max(most, 1):
        index = max(range(len(modules)), key=lambda each: len(modules[each]))
        modules[index] = [_covering(modules[index])]
        widened.append(index)
    return [joined(each) for each in itertools.product(*modules)], widened


def _folded(cases: Sequence[Case]) -> list[Case]:
    """The same options in fewer cases: two that differ in one group are one, with the alternatives of both."""
    found = list(dict.fromkeys(cases))
    while True:
        for one, other in itertools.combinations(found, 2):
            own = [group for group in one.groups if group not in other.groups]
            others = [group for group in other.groups if group not in one.groups]
            if len(own) == len(others) == 1 and one.conditions() == other.conditions():
                both = tuple(dict.fromkeys(own[0] + others[0]))
                found[found.index(one)] = one._replace(groups=tuple(both if g == own[0] else g for g in one.groups))
                found.remove(other)
                break
        else:
            return found


def _covering(cases: Sequence[Case]) -> Case:
    """Radios are alternatives only if no case sums them, so each option of each case is part of one of these."""
    summed = {
        frozenset(pair)
        for case in cases
        for groups in itertools.combinations(case.groups, 2)
        for pair in itertools.product(*groups)
    }
    whole = joined(cases)
    groups: list[list[Use]] = []
    for use in dict.fromkeys(itertools.chain(*whole.groups)):
        home = next((each for each in groups if not any(frozenset((use, other)) in summed for other in each)), None)
        if home is None:
            groups.append([use])
        else:
            home.append(use)
    return whole._replace(groups=tuple(map(tuple, groups)))


def scenarios_from(cases: Sequence[Case]) -> list[dict[str, Any]]:
    name = "All radios" if len(cases) == 1 and all(len(each) == 1 for each in cases[0].groups) else "Co-location"
    return [
        {"name": name + f" {number}" * (len(cases) > 1), "radios": case.items(), **case.conditions()}
        for number, case in enumerate(cases, 1)
    ]
