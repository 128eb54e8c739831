"""In the terminal: the regions of a dish, the conditions of a charger, and the pairs of a sum of SAR."""

from rfexposure import display
from rfexposure.cli.folding import mode_words
from rfexposure.cli.terminal import Terminal
from rfexposure.evaluation.dishes import Beam
from rfexposure.evaluation.result import ScenarioResult
from rfexposure.rules.tables import POPULATIONS


def print_details(terminal: Terminal, scenario: ScenarioResult, *, every_mode: bool) -> None:
    for radio in scenario.radios:
        for mode in radio.modes if every_mode else [radio.worst]:
            if mode.beam:
                _regions(terminal, scenario, mode_words(mode.label, radio.member.name), mode.beam)
        if radio.conditions:
            terminal.line()
            heading = f"For a charger, {scenario.rules.data['chargers']['citation']}"
            terminal.table(
                [heading, radio.member.id], ([each.condition, each.state] for each in radio.conditions), labels=2
            )
    if pairs := [pair for pair in scenario.worst.pairs if pair.needed]:
        terminal.line()
        rows = (
            [
                " + ".join(
                    mode_words(mode.label, radio.member.name)
                    for radio, mode in zip(pair.radios, pair.modes, strict=True)
                ),
                display.fixed(pair.sar_w_kg, 3),
                display.fixed(pair.distance_mm, 1),
                display.fixed(pair.splsr, 4),
                f"{pair.limit:.2f}",
            ]
            for pair in pairs
        )
        terminal.table(["Pair", "SAR\nW/kg", "Apart\nmm", "SPLSR", "Limit"], rows)


def _regions(terminal: Terminal, scenario: ScenarioResult, name: str, beam: Beam) -> None:
    terminal.line()
    rows = (
        [
            region.name,
            *(display.fixed(cm and cm / 100, 1) for cm in (region.from_cm, region.to_cm)),
            display.fixed(region.density_mw_cm2 / scenario.table.mw_cm2_per_unit, 1, 4),
            *(display.ratio(region.density_mw_cm2 / limit) for limit in beam.limits_mw_cm2),
        ]
        for region in beam.aperture.regions()
    )
    density = f"Density\n{display.unit(scenario.rules.density_unit)}"
    terminal.table([name, "From\nm", "To\nm", density, *(f"Ratio\n{each}" for each in POPULATIONS)], rows)
    for population in POPULATIONS:
        place = f"from {display.needed_distance(cm)}" if (cm := beam.distance_cm(population)) else "at every distance"
        terminal.line(f"On the axis, the {scenario.rules.populations[population]['name']} limit is met {place}.")
