"""Results, with their working. Every output only renders these."""

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from rfexposure import display, physics
from rfexposure.device.emission import Emission
from rfexposure.device.model import Device
from rfexposure.device.resolve import Member, Situation
from rfexposure.evaluation.chargers import Condition
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.near_field import SmallAntenna
from rfexposure.notes import Note, Remark
from rfexposure.rules.exemptions import Exemption, Exposure, Threshold
from rfexposure.rules.rule_set import RuleSet
from rfexposure.rules.tables import Limit, Population, Table

Verdict = Literal["pass", "undetermined", "fail"]
Combination = Literal["sum", "apart", "below"]
VERDICTS: tuple[Verdict, ...] = ("pass", "undetermined", "fail")
_ANY_DISTANCE_CM = 1e-6


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICTS.index)


class Sides(NamedTuple):
    """A mode's terms in further sums, each of which must also be at most 1."""

    far_field: float = 0.0  # From 20 cm. No exemption passes radios that would fail there.
    peak_e: float = 0.0  # Nerve stimulation: instantaneous fields over their limits, unsquared.
    peak_h: float = 0.0
    sure_e: float = 0.0  # The same, where they are more than a bound, and so can fail.
    sure_h: float = 0.0

    @property
    def peak(self) -> float:
        return max(self.peak_e, self.peak_h)


class Falloff(NamedTuple):
    """How a dish, or a mode at a low frequency, changes with distance, beyond its far-field ratio."""

    small: SmallAntenna | None
    strictness: float  # The limit on the density over the strictest of S, E and H.
    beam: Beam | None
    peak_e_cm: float = 0.0  # Where the far field is at the level for nerve stimulation.
    peak_h_cm: float = 0.0


class Claim(NamedTuple):
    """The figures of an exemption, whether it is met or missed."""

    test: Exemption
    compared_mw: float
    threshold: Threshold
    exposure: Exposure  # What the threshold is for.
    value: float | None = None  # Of the SAR test exclusion, rounded as it directs.
    unrounded: float | None = None
    value_limit: float | None = None
    averaged: bool = True  # Whether the duty cycle was credited.


class Sar(NamedTuple):
    """Reported, or estimated for a sum."""

    w_kg: float
    limit_w_kg: float


class ModeResult(NamedTuple):
    emission: Emission
    method: str  # "none" where no method applies; the remarks then say why.
    ratio: float | None = None
    conclusive: bool = False  # Above 1 it fails. Otherwise it only calls for a fuller evaluation.
    limit: Limit | None = None
    density_mw_cm2: float | None = None
    limit_mw_cm2: float | None = None  # What that density is compared with.
    reach_cm2: float | None = None  # The square of the distance at which its far-field ratio is 1.
    remarks: tuple[Remark, ...] = ()
    sides: Sides = Sides()
    claim: Claim | None = None
    sar: Sar | None = None
    falloff: Falloff | None = None
    near_field_factor: float | None = None  # Where the density is a small antenna's bound.

    @property
    def small(self) -> SmallAntenna | None:
        return self.falloff and self.falloff.small

    @property
    def label(self) -> str:
        """Its name; for one of a list of readings, also where and what was read."""
        probe, reading = self.emission.probe, self.emission.reading
        details = [*probe, reading.quantity.upper()] if probe and reading else []
        return ", ".join(filter(None, [self.emission.name, *details]))

    @property
    def beam(self) -> Beam | None:
        return self.falloff.beam if self.falloff and self.method == "aperture" else None

    @property
    def conclusive_ratio(self) -> float:
        """What counts towards a failure. Of a bound, that is only the far-field figure."""
        return (self.ratio or 0) / max(self.near_field_factor or 1, 1) if self.conclusive else 0

    @property
    def frequency_mhz(self) -> float | None:
        """Where the ratio is highest."""
        if self.claim:
            return self.claim.threshold.frequency_mhz
        if self.limit:
            return self.limit.frequency_mhz
        return self.emission.span.low_mhz if self.emission.span else None

    @property
    def margin_mw_cm2(self) -> float | None:
        if self.density_mw_cm2 is None or self.limit_mw_cm2 is None:
            return None
        return self.density_mw_cm2 - self.limit_mw_cm2

    @property
    def e_field_v_m(self) -> float | None:
        return None if self.density_mw_cm2 is None else physics.e_from_density(self.density_mw_cm2)

    def to_dict(self) -> dict[str, Any]:
        eirp_mw = self.emission.eirp_mw
        found: dict[str, Any] = {
            "name": self.emission.name,
            "method": self.method,
            "frequency_mhz": self.frequency_mhz,
            "eirp_dbm": physics.db_from_linear(eirp_mw) if eirp_mw else None,
            "eirp_mw": eirp_mw,
            "power_density_mw_cm2": self.density_mw_cm2,
            "limit_mw_cm2": self.limit_mw_cm2,
            "margin_mw_cm2": self.margin_mw_cm2,
            "e_field_v_m": self.e_field_v_m,
            "e_limit_v_m": self.limit.e_v_m if self.limit else None,
            "ratio": self.ratio,
        }
        if claim := self.claim:
            found |= {
                "compared_mw": claim.compared_mw,
                "threshold_mw": claim.threshold.mw,
                "citation": claim.test.citation,
            }
            if claim.test.procedure == "sar_exclusion":
                found |= {"exclusion_value": claim.value, "exclusion_value_unrounded": claim.unrounded}
        if self.sar:
            found |= {
                "estimated_sar_w_kg" if claim else "sar_w_kg": self.sar.w_kg,
                "sar_limit_w_kg": self.sar.limit_w_kg,
            }
        if self.sides.peak:
            found["stimulation_ratio"] = self.sides.peak
        if self.near_field_factor:
            found["near_field_factor"] = self.near_field_factor
        return found | (self.beam.to_dict() if self.beam else {})

    def reading_dict(self) -> dict[str, Any]:
        reading, probe = self.emission.reading, self.emission.probe
        labels = {key: text or None for key, text in (probe._asdict() if probe else {}).items()}
        return labels | (reading._asdict() if reading else {}) | {"ratio": self.ratio}


class RadioResult(NamedTuple):
    """A radio uses one mode at a time, so each figure is the highest among its modes."""

    member: Member
    modes: tuple[ModeResult, ...]
    worst: ModeResult
    known_ratio: float  # Among the modes that have a ratio.
    conclusive_ratio: float
    incomplete: bool  # Some mode has no ratio.
    reach_cm2: float
    sides: Sides
    conditions: tuple[Condition, ...] = ()  # Of a wireless charger.

    @classmethod
    def of(cls, member: Member, modes: tuple[ModeResult, ...]) -> "RadioResult":
        highest = max(modes, key=lambda mode: mode.ratio or 0)
        known_ratio = highest.ratio or 0
        unknown = next((mode for mode in modes if mode.ratio is None), None)
        return cls(
            member,
            modes,
            worst=unknown if unknown and not physics.exceeds(known_ratio) else highest,
            known_ratio=known_ratio,
            conclusive_ratio=max(mode.conclusive_ratio for mode in modes),
            incomplete=unknown is not None,
            reach_cm2=max(mode.reach_cm2 or 0 for mode in modes),
            sides=Sides(*map(max, zip(*(mode.sides for mode in modes), strict=True))),
        )

    @property
    def ratio(self) -> float | None:
        return self.worst.ratio

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.member.id,
            "distance_cm": self.member.distance_cm,
            "ratio": self.ratio,
            "worst_mode": self.worst.emission.name,
            "modes": list(self._mode_dicts()),
        } | ({"conditions": [each._asdict() for each in self.conditions]} if self.conditions else {})

    def _mode_dicts(self) -> Iterator[dict[str, Any]]:
        """The readings of one mode stand in it, and it has the figures of the worst."""
        for _, own in itertools.groupby(self.modes, key=lambda mode: mode.emission.path):
            if (modes := tuple(own))[0].emission.probe:
                worst = RadioResult.of(self.member, modes).worst
                yield worst.to_dict() | {"readings": [mode.reading_dict() for mode in modes]}
            else:
                yield modes[0].to_dict()


class Pair(NamedTuple):
    """Two modes that transmit together, and how far apart their SAR peaks."""

    radios: tuple[RadioResult, RadioResult]
    modes: tuple[ModeResult, ModeResult]
    distance_mm: float | None  # None if a peak is not given.
    limit: float
    needed: bool

    @property
    def sar_w_kg(self) -> float:
        return sum(mode.sar.w_kg for mode in self.modes if mode.sar)

    @property
    def splsr(self) -> float | None:
        return math.pow(self.sar_w_kg, physics.SPLSR_EXPONENT) / self.distance_mm if self.distance_mm else None

    @property
    def is_apart(self) -> bool:
        return self.splsr is not None and not physics.exceeds(self.splsr / self.limit)

    def to_dict(self) -> dict[str, Any]:
        names = {"radios": [each.member.id for each in self.radios], "modes": [m.emission.name for m in self.modes]}
        return names | {
            "sar_w_kg": self.sar_w_kg,
            "distance_mm": self.distance_mm,
            "splsr": self.splsr,
            "limit": self.limit,
        }


class Option(NamedTuple):
    """One choice of radios that transmit together."""

    number: int
    radios: tuple[RadioResult, ...]
    verdict: Verdict
    total_ratio: float | None
    minimum_distance_cm: float | None
    pairs: tuple[Pair, ...] = ()  # Where a sum of SAR is over the limit. If it passes, that is by their SPLSR.

    @property
    def badness(self) -> tuple[int, float]:
        return VERDICTS.index(self.verdict), self.total_ratio or sum(radio.known_ratio for radio in self.radios)

    @property
    def governing(self) -> RadioResult:
        """The radio that does most to decide the verdict."""
        undecided = self.verdict == "undetermined"
        return max(self.radios, key=lambda radio: (undecided and radio.incomplete, radio.known_ratio))


class ScenarioResult(NamedTuple):
    """One scenario under one rule set."""

    rules: RuleSet
    situation: Situation
    groups: tuple[tuple[RadioResult, ...], ...]  # Parallel to those of the situation.
    options: tuple[Option, ...]  # All of them, or the worst of too many.
    option_count: int
    population: Population  # Whose limits were applied.
    # "sum"; or, for sources that all meet the 1 mW test, "apart" (each counts alone) or "below" (a sum below 1).
    combination: Combination = "sum"

    @property
    def table(self) -> Table:
        return self.rules.table(self.population)

    @property
    def portable(self) -> bool:
        """Whether some radio is too close for far-field arithmetic."""
        return any(radio.member.distance_cm < self.rules.mobile_from_cm.value for radio in self.radios)

    @property
    def needs_distance(self) -> bool:
        """Whether the far-field distance tells the reader anything: not if the scenario passes by other means, nor
        if a frequency lies outside the table."""
        modes = [mode for radio in self.radios for mode in radio.modes]
        if (self.minimum_distance_cm or 1) < _ANY_DISTANCE_CM:  # The beam of a dish is within the limit all along.
            return False
        if self.verdict == "pass" and any(mode.claim or mode.sar for mode in modes):
            return False
        return all(self.table.covers(mode.emission.span) for mode in modes if mode.emission.span)

    @property
    def formula_from_cm(self) -> float:
        """The least distance at which the far-field formula is accepted for every calculated mode."""
        spans = (m.emission.span for radio in self.radios for m in radio.modes if m.reach_cm2 and not m.small)
        return max(map(self.rules.formula_from_cm, filter(None, spans)), default=self.rules.mobile_from_cm.value)

    def separation(self, option: Option | None = None) -> str:
        """In words. Radios can have distances of their own."""
        distances = sorted({radio.member.distance_cm for radio in (option.radios if option else self.radios)})
        return " to ".join(map(display.distance, dict.fromkeys([distances[0], distances[-1]])))

    @property
    def worst(self) -> Option:
        return max(self.options, key=lambda option: option.badness)

    @property
    def verdict(self) -> Verdict:
        return self.worst.verdict

    @property
    def radios(self) -> list[RadioResult]:
        return [radio for group in self.groups for radio in group]

    @property
    def minimum_distance_cm(self) -> float | None:
        """The distance that serves every option, if there is one."""
        distances = [option.minimum_distance_cm for option in self.options]
        return None if None in distances else max(filter(None, distances))


@dataclass(frozen=True)
class Result:
    """A device under each of its rule sets. `verdict` and `to_dict` are its public members."""

    device: Device
    scenarios: tuple[ScenarioResult, ...]
    notes: tuple[Note, ...]
    unused_radios: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}>"

    @property
    def verdict(self) -> Verdict:
        """ "pass", "fail" or "undetermined": the worst of all evaluations."""
        return worst_verdict(scenario.verdict for scenario in self.scenarios)

    @property
    def left_out(self) -> str:
        """A sentence on the radios that no scenario uses, if there are any. It belongs beside every verdict."""
        return f"The verdict does not cover {self.unused_names}, which no scenario uses." if self.unused_radios else ""

    @property
    def unused_names(self) -> str:
        return display.listed([self.device.radios[id_].name or id_ for id_ in self.unused_radios])

    def by_rules(self) -> dict[str, list[ScenarioResult]]:
        found: dict[str, list[ScenarioResult]] = {}
        for scenario in self.scenarios:
            found.setdefault(scenario.rules.id, []).append(scenario)
        return found

    def to_dict(self) -> dict[str, Any]:
        """The document that `evaluate --json` prints."""
        radios = {id(radio): radio.to_dict() for scenario in self.scenarios for radio in scenario.radios}
        evaluations = [
            {
                "rules": scenario.rules.id,
                "population": scenario.situation.population,
                "scenario": scenario.situation.name,
                "option": option.number,
                "distance_cm": scenario.situation.distance_cm,
                "verdict": option.verdict,
                "total_ratio": option.total_ratio,
                "minimum_distance_cm": option.minimum_distance_cm,
                "radios": [radios[id(radio)] for radio in option.radios],
            }
            | ({"pairs": [pair.to_dict() for pair in option.pairs if pair.needed]} if option.pairs else {})
            for scenario in self.scenarios
            for option in scenario.options
        ]
        notes = [note.to_dict() for note in self.notes]
        document = {"format": 1, "verdict": self.verdict, "evaluations": evaluations, "notes": notes}
        if self.verdict != "pass":
            from rfexposure.solving.cures import cures  # The one import that points up: the solver evaluates.

            document["cures"] = [each.to_dict() for each in cures(self)]
        return document


def governing_scenario(scenarios: Iterable[ScenarioResult]) -> ScenarioResult:
    return max(scenarios, key=lambda scenario: scenario.worst.badness)
