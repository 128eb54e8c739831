"""The SAR to peak location separation ratio (SPLSR), which excludes a sum of SAR whose peaks lie far apart."""

import itertools
import math
from collections.abc import Iterator, Sequence

from rfexposure import display
from rfexposure.evaluation.result import Option, Pair, RadioResult, ScenarioResult
from rfexposure.physics import exceeds
from rfexposure.rules.rule_set import Fact

_MOST_PAIRS = 20_000


def splsr_limit(scenario: ScenarioResult) -> Fact | None:
    data = scenario.rules.data.get("peak_separation")
    return Fact(**data[scenario.situation.body]) if data and scenario.situation.population == "general" else None


def sums_only_sar(radios: Sequence[RadioResult]) -> bool:
    """Whether each radio has a SAR within the limit in every mode, so that only their sum is open."""
    modes = [mode for radio in radios for mode in radio.modes]
    if len(radios) < 2 or exceeds(math.fsum(radio.sides.far_field for radio in radios)):
        return False
    return all(mode.sar and not exceeds(mode.ratio or 0) for mode in modes)


def pairs_of(groups: Sequence[Sequence[RadioResult]], limit: float) -> Iterator[Pair]:
    """Of modes that can transmit together. A pair is `needed` if a sum with it can exceed the limit."""
    highest = [max(radio.known_ratio for radio in group) for group in groups]
    for (first, one), (second, other) in itertools.combinations(enumerate(groups), 2):
        rest = math.fsum(each for index, each in enumerate(highest) if index not in {first, second})
        for radios in itertools.product(one, other):
            for a, b in itertools.product(radios[0].modes, radios[1].modes):
                peaks = a.emission.sar_peak_cm, b.emission.sar_peak_cm
                mm = round(math.dist(peaks[0], peaks[1]) * 10, 9) if peaks[0] and peaks[1] else None
                yield Pair(radios, (a, b), mm, limit, exceeds((a.ratio or 0) + (b.ratio or 0) + rest))


def with_peaks(scenario: ScenarioResult) -> ScenarioResult:
    """Each option over the limit gets its pairs, and passes if they are all far enough apart."""
    limit = splsr_limit(scenario)
    if not limit or scenario.verdict == "pass" or len(scenario.groups) < 2:
        return scenario
    if sum(len(radio.modes) for radio in scenario.radios) ** 2 > 2 * _MOST_PAIRS:
        return scenario
    # The options that are not listed must be covered too.
    unlisted_hold = len(scenario.options) == scenario.option_count or (
        sums_only_sar(scenario.radios) and _all_apart(list(pairs_of(scenario.groups, limit.value)))
    )

    def tried(option: Option) -> Option:
        if option.verdict != "undetermined" or not sums_only_sar(option.radios):
            return option
        pairs = tuple(pairs_of([[radio] for radio in option.radios], limit.value))
        return option._replace(pairs=pairs, verdict="pass" if unlisted_hold and _all_apart(pairs) else "undetermined")

    return scenario._replace(options=tuple(map(tried, scenario.options)))


def _all_apart(pairs: Sequence[Pair]) -> bool:
    return any(pair.needed for pair in pairs) and all(pair.is_apart for pair in pairs if pair.needed)


def why_not_apart(option: Option) -> tuple[str, str]:
    """The fact and the advice."""
    pairs = [pair for pair in option.pairs if pair.needed]
    lacking = (
        radio.member.name
        for pair in pairs
        for radio, mode in zip(pair.radios, pair.modes, strict=True)
        if not mode.emission.sar_peak_cm
    )
    fact = "The SAR values add up to more than the limit"
    if names := list(dict.fromkeys(lacking)):
        advice = "Give each mode its `sar_peak`: if the peaks are far enough apart, no further test is needed."
        return f"{fact}, and it is not stated where the SAR of {display.listed(names)} peaks.", advice
    close = [" and ".join(radio.member.name for radio in pair.radios) for pair in pairs if not pair.is_apart]
    peaks = f"the peaks of {'; '.join(dict.fromkeys(close))} are" if close else "in another option, peaks are"
    return f"{fact}, and {peaks} too close for the SPLSR.", "A lab must measure the SAR of these radios together."
