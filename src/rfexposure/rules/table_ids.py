"""The names by which `report.checked` says which of a rule's figures its author has compared with the rule."""

import re
from functools import cache
from typing import Literal, get_args

from rfexposure.rules.exemptions import Exemption, exemptions
from rfexposure.rules.rule_set import RuleSet, rule_set, rule_set_ids

Part = Literal["reference-levels", "sum"]
REFLECTION = "reflection"


def table_id(rules: RuleSet, part: Part | Exemption) -> str:
    """
    >>> table_id(rule_set("ised"), "sum"), table_id(rule_set("ised"), exemptions(rule_set("ised"))[0])
    ('ised-sum', 'ised-sar-exemption')
    """
    return f"{rules.id}-{part if isinstance(part, str) else re.sub('[^a-z0-9]+', '-', part.title.lower())}"


@cache
def table_ids() -> tuple[str, ...]:
    """Confirmed tables too, so that a stored file still opens once its table is confirmed."""
    sets = map(rule_set, rule_set_ids())
    return (REFLECTION, *(table_id(rules, part) for rules in sets for part in (*get_args(Part), *exemptions(rules))))
