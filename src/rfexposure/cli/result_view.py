"""A result in the terminal: the working first, and the verdict last, where the eye lands."""

from rich.text import Text

from rfexposure import display, physics
from rfexposure.cli.details_view import print_details
from rfexposure.cli.folding import mode_words
from rfexposure.cli.terminal import VERDICT_STYLES, Terminal, verdict_text
from rfexposure.evaluation.result import ModeResult, Result, ScenarioResult, governing_scenario

_FEW_MODES = 16
_MOST_OPTIONS = 12
_FEW_SCENARIOS = 3
_LABEL_WIDTH = 18


def print_result(result: Result, *, every_mode: bool = False) -> None:
    terminal = Terminal()
    identity = result.device.device
    if title := ", ".join(filter(None, [identity.name, identity.fcc_id and f"FCC ID {identity.fcc_id}"])):
        terminal.line((title, "bold"))
    for scenario in result.scenarios:
        situation, rules = scenario.situation, scenario.rules
        population = rules.populations[situation.population]["name"]
        terminal.heading(f"{situation.name} at {scenario.separation()}")
        terminal.line(f"{rules.title}, {population}")
        _modes(terminal, scenario, every_mode=every_mode)
        if len(scenario.radios) > 1:
            _options(terminal, scenario, every_option=every_mode)
        print_details(terminal, scenario, every_mode=every_mode)
    terminal.notes(result.notes, full=True)
    print_summary(terminal, result, full=True)


def _modes(terminal: Terminal, scenario: ScenarioResult, *, every_mode: bool) -> None:
    every_mode = every_mode or sum(len(radio.modes) for radio in scenario.radios) <= _FEW_MODES
    shown = [(radio, mode) for radio in scenario.radios for mode in (radio.modes if every_mode else [radio.worst])]
    kinds: dict[str, list[list[Text]]] = {}
    headings: dict[str, list[str]] = {}
    for radio, mode in shown:
        figures = _figures(scenario, mode) | {"Ratio": display.ratio(mode.ratio)}
        frequency = f"{mode.frequency_mhz:.7g}" if mode.frequency_mhz else display.ABSENT
        cells = [radio.member.id, mode.label, frequency, *figures.values()]
        stands_out = every_mode and len(radio.modes) > 1 and mode is radio.worst
        kinds.setdefault(kind := "".join(figures), []).append([Text(cell, "bold" * stands_out) for cell in cells])
        headings[kind] = ["Radio", "Mode" if every_mode else "Worst mode", "MHz", *figures]
    for number, (kind, rows) in enumerate(kinds.items()):
        if number:
            terminal.line()
        terminal.table(headings[kind], rows, labels=2)
    for test in dict.fromkeys(mode.claim.test for _, mode in shown if mode.claim):
        terminal.line((f"{test.method}: {test.title}, {test.citation}", "dim"))
    if not every_mode:
        terminal.line(("--all lists every mode.", "dim"))


def _figures(scenario: ScenarioResult, mode: ModeResult) -> dict[str, str]:
    """By their headings, in the terms of the mode's method and market."""
    figures = {}
    if claim := mode.claim:
        figures = {"Test": mode.method, "Power\nmW": display.milliwatts(claim.compared_mw)}
        if claim.value is not None and not mode.sar:
            return figures | {"Value": f"{claim.value:.1f}", "Limit": f"{claim.value_limit:.1f}"}
        if not mode.sar:
            return figures | {"Threshold\nmW": display.milliwatts(claim.threshold.mw)}
    if mode.sar:
        return figures | {"SAR\nW/kg": display.fixed(mode.sar.w_kg, 2, 2), "Limit\nW/kg": f"{mode.sar.limit_w_kg:.1f}"}
    if mode.emission.probe and (reading := mode.emission.reading) and reading.quantity != "s":
        field, unit = {"e": (physics.e_from_density, "V/m"), "h": (physics.h_from_density, "A/m")}[reading.quantity]
        limit = mode.limit and field(mode.limit.equivalent_mw_cm2(reading.quantity))
        return {f"Field\n{unit}": display.fixed(reading.value, 2, 3), f"Limit\n{unit}": display.fixed(limit, 0, 3)}
    eirp_mw, unit = mode.emission.eirp_mw, display.unit(scenario.rules.density_unit)
    figures["EIRP\ndBm"] = display.fixed(physics.db_from_linear(eirp_mw) if eirp_mw else None, 2)
    if scenario.rules.shows_field:
        figures["Field\nV/m"] = display.fixed(mode.e_field_v_m, 2, 2)
        figures["Limit\nV/m"] = display.fixed(mode.limit and mode.limit.e_v_m, 2)
    for name, value in (("Density", mode.density_mw_cm2), ("Limit", mode.limit_mw_cm2)):
        figures[f"{name}\n{unit}"] = display.fixed(value and value / scenario.table.mw_cm2_per_unit, 3, 2)
    return figures


def _options(terminal: Terminal, scenario: ScenarioResult, *, every_option: bool) -> None:
    options = list(scenario.options)
    if not every_option and len(options) > _MOST_OPTIONS:
        options = sorted(options, key=lambda option: option.badness, reverse=True)[:_MOST_OPTIONS]
    terminal.line()
    terminal.table(
        ["Option", "Together", "Sum", "Reaches\n1 at", "Verdict"],
        (
            [
                str(option.number),
                " + ".join(radio.member.id for radio in option.radios),
                display.ratio(option.total_ratio),
                display.needed_distance(option.minimum_distance_cm if _is_far_field(scenario) else None),
                verdict_text(option.verdict),
            ]
            for option in options
        ),
        labels=2,
    )
    if len(options) < scenario.option_count:
        terminal.line((f"These are the worst {len(options)} of {scenario.option_count:,} options.", "dim"))


def print_summary(terminal: Terminal, result: Result, *, full: bool = False) -> None:
    by_rules = result.by_rules()
    for scenarios in by_rules.values():
        scenario = governing_scenario(scenarios)
        option, situation = scenario.worst, scenario.situation
        radio = option.governing
        terminal.line()
        terminal.line((option.verdict.upper(), VERDICT_STYLES[option.verdict]), f" under {_title(scenarios)}")
        parts = [situation.name] * bool(result.device.scenarios and len(result.device.scenarios) > 1)
        case = ", ".join(parts + [f"option {option.number}"] * (scenario.option_count > 1))
        figure = "no ratio" if option.total_ratio is None else f"ratio {display.ratio(option.total_ratio)}"
        figure += ", excluded by the SPLSR," * bool(option.pairs and option.verdict == "pass")
        share = "" if radio.ratio is None else f", ratio {display.ratio(radio.ratio)}"
        facts = [
            ("Worst case:", f"{f'{case}: ' * bool(case)}{figure} at {scenario.separation(option)}"),
            ("Governing mode:", mode_words(radio.worst.label, radio.member.name) + share),
            *_distances(scenarios, full=full),
        ]
        for label, text in facts:
            terminal.item(label.ljust(_LABEL_WIDTH), text)
    if len(by_rules) > 1 or result.left_out:
        terminal.line()
        scope = (", for the radios in a scenario only" * bool(result.left_out), "yellow")
        terminal.line("Overall: ", (result.verdict.upper(), VERDICT_STYLES[result.verdict]), scope)
    if result.left_out:
        terminal.line((result.left_out, "yellow"))
    if result.verdict != "pass":
        _print_cures(terminal, result)


def _title(scenarios: list[ScenarioResult]) -> str:
    """That of the rule set, unless one exemption with a title of its own decided everything."""
    titles = {m.claim and m.claim.test.data.get("rules_title") for s in scenarios for r in s.radios for m in r.modes}
    return (len(titles) == 1 and titles.pop()) or scenarios[0].rules.title


def _is_far_field(scenario: ScenarioResult) -> bool:
    """Closer, the far-field distance would mislead: an exemption may pass well short of it."""
    return scenario.needs_distance and not scenario.portable


def _distances(scenarios: list[ScenarioResult], *, full: bool) -> list[tuple[str, str]]:
    """Up to 20 cm the far field does not tell what is needed, since an exemption may pass closer."""
    found = [(cm, each) for each in scenarios if (cm := each.minimum_distance_cm) is not None and _is_far_field(each)]
    if cut := not full and len(found) > _FEW_SCENARIOS:
        found = [max(found, key=lambda pair: max(pair[0], pair[1].formula_from_cm))]
    lines = []
    for cm, scenario in found:
        floor_cm = display.rounded_up(scenario.formula_from_cm, 1)
        name = f" in {scenario.situation.name}" * (len(scenarios) > 1) + ", the farthest" * cut
        reached, floor = display.needed_distance(cm), display.distance(floor_cm)
        if cm > floor_cm:
            lines.append(
                ("Limit reached at:" if scenario.verdict == "pass" else "Distance needed:", f"{reached}{name}")
            )
        elif floor_cm > scenario.rules.mobile_from_cm.value:
            lines.append(("Distance needed:", f"{floor}{name} (the ratio reaches 1 at {reached})"))
        else:
            lines.append(("Limit reached at:", f"{reached}{name} (the formula holds from {floor})"))
    return lines


def _print_cures(terminal: Terminal, result: Result) -> None:
    from rfexposure.solving.cures import cures

    if found := cures(result):
        terminal.heading("Any one of these makes it pass:" if len(found) > 1 else "This makes it pass:")
    for cure in found:
        terminal.item("- ", cure.text)
