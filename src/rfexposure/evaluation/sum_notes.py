"""What has to be said about a scenario as a whole."""

import math
from collections.abc import Iterator

from rfexposure import display
from rfexposure.evaluation.peaks import splsr_limit, why_not_apart
from rfexposure.evaluation.result import RadioResult, ScenarioResult
from rfexposure.evaluation.setting import unconfirmed
from rfexposure.notes import Remark, finding
from rfexposure.physics import exceeds
from rfexposure.rules.rule_set import RuleSet
from rfexposure.rules.table_ids import table_id


def _has_its_own_note(radio: RadioResult) -> bool:
    remarks = (remark for mode in radio.modes for remark in mode.remarks if remark.severity == "warning")
    codes = {"evaluation-needed", *(["reactive-near-field"] if any(mode.small for mode in radio.modes) else [])}
    return radio.incomplete or any(remark.code in codes for remark in remarks)


def sum_remarks(scenario: ScenarioResult) -> Iterator[Remark]:
    rules, together = scenario.rules, len(scenario.groups) > 1
    modes = [mode for radio in scenario.radios for mode in radio.modes]
    peak = max(
        math.fsum(radio.sides[side] for radio in option.radios) for option in scenario.options for side in (1, 2)
    )
    if peak:
        message = (
            f"Below 10 MHz the instantaneous fields count too: their unsquared ratios add up to {display.ratio(peak)}. "
            "The total ratio is at least the square of that."
        )
        yield finding("nerve-stimulation", "warning" if exceeds(peak) else "info", message)
    for option in scenario.options:
        if option.verdict != "undetermined" or any(map(_has_its_own_note, option.radios)):
            continue
        if option.pairs:
            if scenario.situation.unsettled:
                continue
            fact, advice = why_not_apart(option)
        elif exceeds(option.total_ratio or 0):
            fact = "The ratios add up to more than 1, so together these radios need an evaluation."
            advice = "Give its results as `sar` or `measured`; a sum of SAR above 1 needs a lab's analysis."
        elif scenario.situation.unsettled:
            continue
        else:
            fact = (
                f"The far-field sum, taken from {display.distance(rules.mobile_from_cm.value)} and with every term "
                "that the rule counts, is above 1, so no pass is given."
            )
            advice = "Evaluate the fields, or lower the EIRP."
        yield finding("evaluation-needed", "warning", fact, advice)
    if not together:
        return
    by_peaks = any(option.pairs and option.verdict == "pass" for option in scenario.options)
    if by_peaks and (limit := splsr_limit(scenario)) and limit.unconfirmed:
        yield unconfirmed(f"The limit of {limit.value:.2f} on the SPLSR ({limit.citation})", table_id(rules, "sum"))
    if scenario.population != scenario.situation.population:
        message = f"A sum with exempt radios takes the general population limits ({rules.sum_citation})."
        yield finding("general-limits-in-sum", "info", message)
    mixed = any(mode.sar for mode in modes) and any(mode.density_mw_cm2 for mode in modes)
    limbs = scenario.situation.body == "extremity" and any(mode.sar for mode in modes)
    forms = {"sum_unconfirmed": True, "mixed_sum_unconfirmed": mixed, "extremity_sum_unconfirmed": limbs}
    if peak or any(used and rules.data.get(key) for key, used in forms.items()):
        yield unconfirmed_sum(rules)


def unconfirmed_sum(rules: RuleSet) -> Remark:
    return unconfirmed(f"The form of this sum of ratios ({rules.sum_citation})", table_id(rules, "sum"))
