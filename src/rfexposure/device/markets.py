"""What is left of a device in one market."""

from collections.abc import Iterator, Sequence

from rfexposure.device.emission import Emission
from rfexposure.device.model import Device, Radio
from rfexposure.device.resolve import Member, Situation
from rfexposure.errors import InputError, Problem, dotted
from rfexposure.notes import Note, finding, grouped
from rfexposure.rules.rule_set import RuleSet

_IDENTIFIERS = {"us": ("fcc_id",), "ca": ("ised_id", "hvin", "pmn", "fvin", "hmn")}


def for_market(device: Device, rules: RuleSet) -> Device:
    """Under these rules alone, and without the identifiers of other markets."""
    foreign = {key: None for market, keys in _IDENTIFIERS.items() if market != rules.market_id for key in keys}
    of_radios = {key: None for key in foreign if key in Radio.model_fields}
    radios = {id_: radio.model_copy(update=of_radios) for id_, radio in device.radios.items()}
    identity = device.device.model_copy(update=foreign)
    return device.model_copy(update={"rules": [rules.id], "device": identity, "radios": radios})


def is_used_under(emission: Emission, rules: RuleSet) -> bool:
    return not (emission.markets and rules.market_id) or rules.market_id in emission.markets


def in_market(situations: Sequence[Situation], rules: RuleSet) -> list[Situation]:
    """Without the modes of other markets, and without the radios and scenarios that this leaves empty."""

    def kept(group: Sequence[Member]) -> Iterator[Member]:
        for member in group:
            if emissions := tuple(each for each in member.emissions if is_used_under(each, rules)):
                yield member._replace(emissions=emissions)

    found = []
    for situation in situations:
        if groups := tuple(filter(None, (tuple(kept(group)) for group in situation.groups))):
            found.append(situation._replace(groups=groups))
    if not found:
        message = (
            f"No mode is left to evaluate under {rules.id}, since none has {rules.market_id} among its `markets`. "
            f"Add it to those that are used there, or leave out {rules.id}."
        )
        raise InputError(Problem(message, ("rules",)))
    return found


def left_out_notes(situations: Sequence[Situation], rules: RuleSet) -> list[Note]:
    message = f"Not used in this market ({rules.market}), and so left out of its evaluation."
    return grouped(
        (finding("other-market", "info", message), dotted(("radios", member.id)), emission.name)
        for situation in situations
        for member in situation.members
        for emission in member.emissions
        if not is_used_under(emission, rules)
    )
