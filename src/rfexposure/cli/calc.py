"""rfexposure calc"""

from typing import Any

import click

from rfexposure.cli.common import Command, finish, json_option, option_problems, override_options
from rfexposure.device.model import Device, Mode, Scenario
from rfexposure.errors import InputError
from rfexposure.evaluation.engine import evaluate

_SCENARIO_KEYS = {
    "method": "auto: evaluation from 20 cm and exemption closer.",
    "body": "The part of the body that is exposed.",
    "reflection": "A reflecting surface nearby.",
}


def _key_options(command: Command) -> Command:
    for key, text in reversed(_SCENARIO_KEYS.items()):
        choices = click.Choice(getattr(Scenario.model_fields[key].annotation, "__args__", ()))
        command = click.option(f"--{key}", type=choices, help=text)(command)
    for key, field in reversed(Mode.model_fields.items()):
        if key not in {"markets", "sar_peak"}:
            command = click.option(
                f"--{key.replace('_', '-')}", multiple=key in {"gain", "measured"}, help=field.description
            )(command)
    return command


@click.command("calc")
@_key_options
@click.option("--antenna-size", help="The antenna's largest dimension, which counts below 30 MHz: 10 m")
@click.option("--antenna-diameter", "--diameter", help="Of a dish: 2.4 m")
@click.option("--antenna-efficiency", "--efficiency", help="Of a dish: 65% (default: from its gain)")
@click.option("--antenna-subreflector", "--subreflector", help="The diameter of a dish's subreflector or feed")
@override_options
@json_option
def command(rules: list[str], population: str | None, distance: str | None, as_json: bool, **keys: Any) -> None:
    """Evaluate one transmitter, without a file.

    \b
    rfexposure calc --frequency 2437MHz --power 23dBm --gain 6dBi --distance 20cm

    Repeat --gain for chains with unequal gains, and --measured for E and H.
    """
    gains = keys["gain"]
    keys["gain"] = gains[0] if len(gains) == 1 else list(gains) or None
    scenario = {key: keys.pop(key) for key in _SCENARIO_KEYS} | {"name": "Standalone"}
    antenna = {key: keys.pop(f"antenna_{key}") for key in ("size", "diameter", "efficiency", "subreflector")}
    modes = [keys | {"measured": reading} for reading in keys["measured"] or [None]]
    data: dict[str, Any] = {"radios": {"radio": {"modes": modes, "antenna": antenna}}, "scenarios": [scenario]}
    try:
        result = evaluate(Device(**data), rules=rules, population=population, distance=distance)
    except InputError as error:
        raise option_problems(error) from None
    finish(result, as_json=as_json)
