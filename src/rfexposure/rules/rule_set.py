"""A rule set is one file in data/, named for its id. docs/architecture.md describes the keys."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rfexposure import physics
from rfexposure.errors import InputError, quoted, suggestion
from rfexposure.rules.tables import Population, Table
from rfexposure.units.quantities import Span

DATA = Path(__file__).with_name("data")


class Fact(NamedTuple):
    """A single figure of the law."""

    value: float
    citation: str
    unconfirmed: bool = False


class RuleSet(NamedTuple):
    id: str
    market: str
    title: str
    edition: str
    density_unit: str
    tables: tuple[Table, ...]
    populations: Mapping[str, Mapping[str, str]]  # Each one's `name` and `meaning`.
    mobile_from_cm: Fact  # Closer than this, far-field arithmetic decides nothing.
    sum_citation: str
    data: Mapping[str, Any]  # The whole file, for the sections that one procedure reads.

    @property
    def authority(self) -> str:
        """Whose limits these are, for a sentence."""
        return str(self.data.get("authority", self.title))

    @property
    def market_id(self) -> str | None:
        """Its word in a mode's `markets`. Rules of no one market take every mode."""
        return self.data.get("market_id")

    @property
    def shows_field(self) -> bool:
        """Whether the market reports the electric field beside the power density."""
        return bool(self.data.get("shows_field"))

    @property
    def statements(self) -> list[dict[str, str]]:
        """The sentences for a user manual, in each language that the market needs."""
        sentences = common_data("statement")
        return [sentences[code] | own for code, own in self.data.get("languages", {"en": {}}).items()]

    def formula_from_cm(self, span: Span) -> float:
        """The least distance at which the far-field formula is accepted."""
        strict = span.low_mhz < self.data.get("no_formula_in_near_field_below_mhz", 0)
        return max(self.mobile_from_cm.value, physics.reactive_near_field_cm(span.low_mhz) if strict else 0)

    def sum_population(self, population: Population) -> Population:
        """Whose limits a sum takes once it holds an exempt radio."""
        return self.data.get("sums_with_exemptions_use") or population

    def table(self, population: Population) -> Table:
        """The reference table."""
        return next(t for t in self.tables if (t.population, t.role) == (population, "reference"))

    def extra_table(self, population: Population, role: str) -> Table | None:
        return next((t for t in self.tables if (t.population, t.role) == (population, role)), None)


@cache
def rule_set_ids() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in DATA.glob("*.toml")))


@cache
def market_ids() -> tuple[str, ...]:
    return tuple(sorted({_read(each).get("market_id", "") for each in rule_set_ids()} - {""}))


@cache
def rule_set(name: str) -> RuleSet:
    rules_id = name.strip().lower()
    if rules_id not in rule_set_ids():
        raise InputError(f"{quoted(name)} is not a rule set. {suggestion(name, rule_set_ids())}")
    data = _read(rules_id)
    return RuleSet(
        id=rules_id,
        market=data["market"],
        title=data["title"],
        edition=data["edition"],
        density_unit=data["density_unit"],
        tables=tuple(Table.parse(table, data["density_unit"]) for table in data["tables"]),
        populations=data["populations"],
        mobile_from_cm=Fact(**data["mobile_from_cm"]),
        sum_citation=data["sum_citation"],
        data=data,
    )


@cache
def _read(rules_id: str) -> dict[str, Any]:
    """A file's keys, over those of the rule set that it `extends`."""
    data = tomllib.loads((DATA / f"{rules_id}.toml").read_text(encoding="utf-8"))
    return _read(data["extends"]) | data if "extends" in data else data


@cache
def reflection_factor(kind: str) -> Fact:
    """What a reflecting surface multiplies the power density by."""
    return Fact(**common_data("reflection")[kind])


@cache
def common_data(name: str) -> dict[str, Any]:
    """A file of data/common/, which belongs to no single rule set."""
    return tomllib.loads((DATA / "common" / f"{name}.toml").read_text(encoding="utf-8"))
