"""The small tables that only some devices have: a dish's regions, a charger's conditions, and pairs of SAR peaks."""

from collections.abc import Iterator
from typing import Any

from rfexposure import display
from rfexposure.device.probes import readings_of
from rfexposure.errors import KeyPath
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import Result, ScenarioResult
from rfexposure.exhibit.dishes import regions_table
from rfexposure.exhibit.peaks import needed_pairs, splsr_text
from rfexposure.physics import exceeds
from rfexposure.rules.tables import POPULATIONS
from rfexposure.web.names import mode_name

_MOST_ROWS = 12
_MOST_DISHES = 4


def studies(scenario: ScenarioResult, names: dict[str, str]) -> list[dict[str, Any]]:
    """Each has a title, headings and rows. A cell has its text, and can have a remark and a verdict."""
    return [*_regions(scenario, names), *_conditions(scenario, names), *_pairs(scenario, names)]


def _cell(text: str, remark: str = "", verdict: str = "") -> dict[str, str]:
    return {"text": text, "remark": remark, "verdict": verdict}


def _regions(scenario: ScenarioResult, names: dict[str, str]) -> Iterator[dict[str, Any]]:
    """Of each radio's worst mode."""
    dishes = [(radio, beam) for radio in scenario.radios if (beam := radio.worst.beam)]
    for radio, beam in sorted(dishes, key=lambda each: -each[0].known_ratio)[:_MOST_DISHES]:
        unit = display.unit(scenario.rules.density_unit)
        yield {
            "title": f"Regions of {mode_name(names[radio.member.id], radio.member, radio.worst)}",
            "headings": ["Region", unit, *(f"Ratio, {each}" for each in POPULATIONS)],
            "rows": list(_region_rows(scenario, beam)),
            "remark": "The verdict is that of the axis, from the separation on. Keep people out of a region above 1.",
        }


def _region_rows(scenario: ScenarioResult, beam: Beam) -> Iterator[list[dict[str, str]]]:
    for region, row in zip(beam.aperture.regions(), regions_table(scenario, "", beam).rows, strict=True):
        name, extent, _, density = map(str, row[:4])
        ratios = (region.density_mw_cm2 / limit for limit in beam.limits_mw_cm2)
        yield [
            _cell(name, "" if region.from_cm is None else f"{extent} m"),
            _cell(density),
            *(_cell(display.ratio(each), verdict="fail" * exceeds(each)) for each in ratios),
        ]


def _conditions(scenario: ScenarioResult, names: dict[str, str]) -> Iterator[dict[str, Any]]:
    verdicts = {"met": "pass", "not met": "fail", "not stated": "undetermined"}
    for radio in (radio for radio in scenario.radios if radio.conditions):
        yield {
            "title": f"Conditions for {names[radio.member.id]} as a wireless charger",
            "headings": ["Condition", "State"],
            "rows": [
                [_cell(each.condition, each.basis), _cell(each.state, verdict=verdicts[each.state])]
                for each in radio.conditions
            ],
            "remark": "They do not change the verdict. One that is not met means an inquiry to the FCC.",
        }


def _pairs(scenario: ScenarioResult, names: dict[str, str]) -> Iterator[dict[str, Any]]:
    if not (pairs := sorted(needed_pairs(scenario), key=lambda pair: (pair.is_apart, -(pair.splsr or 0)))):
        return
    rows = []
    for pair in pairs[:_MOST_ROWS]:
        sources = (mode_name(names[r.member.id], r.member, m) for r, m in zip(pair.radios, pair.modes, strict=True))
        rows.append(
            [
                _cell(" + ".join(sources)),
                _cell(display.fixed(pair.sar_w_kg, 3)),
                _cell("no peaks" if pair.distance_mm is None else display.fixed(pair.distance_mm, 1)),
                _cell(splsr_text(pair), verdict="pass" if pair.is_apart else "undetermined"),
            ]
        )
    shown = f" The worst {_MOST_ROWS} of {len(pairs):,} pairs are shown." * (len(pairs) > _MOST_ROWS)
    yield {
        "title": "Pairs of SAR peaks",
        "headings": ["Pair", "Sum (W/kg)", "Apart (mm)", "SPLSR"],
        "rows": rows,
        "remark": f"A sum above the limit passes if every pair's SPLSR is at most {pairs[0].limit:.2f}.{shown}",
    }


def reading_ratios(result: Result) -> Iterator[tuple[KeyPath, float | None]]:
    """For each row of a table of readings that counts, its highest ratio in any scenario and market."""
    found: dict[KeyPath, dict[object, list[float | None]]] = {}
    for mode in (mode for scenario in result.scenarios for radio in scenario.radios for mode in radio.modes):
        if (emission := mode.emission).probe:
            found.setdefault(emission.path, {}).setdefault((emission.probe, emission.stated), []).append(mode.ratio)
    for path, by_reading in found.items():
        radio = result.device.radios[str(path[1])]
        mode_of = radio.modes[int(path[-1])] if radio.modes else radio
        # A table for all modes stands on the radio, and has no one ratio for each of its rows.
        for index, entry in enumerate(mode_of.measured if isinstance(mode_of.measured, list) else ()):
            if ratios := [ratio for reading in readings_of(entry) for ratio in by_reading.get(reading, ())]:
                yield (*path, "measured", index), None if None in ratios else max(each or 0 for each in ratios)
