"""Describe what the product offers, and list where that breaks a recorded description. Additions break nothing."""

from collections import defaultdict
from inspect import Parameter, signature

_JSON_TYPES = {
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
    type(None): "null",
}
_POSITIONAL = {Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD, Parameter.VAR_POSITIONAL}
_VARIADIC = {Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD}


def signature_breaks(released, function):
    def positions(parameters):
        return ["*" if each.kind in _VARIADIC else each.name for each in parameters if each.kind in _POSITIONAL]

    old, new = signature(released).parameters, signature(function).parameters
    before, now = positions(old.values()), positions(new.values())
    if now[: len(before)] != before:
        yield f"the positional arguments were {before} and are {now}"
    for name, parameter in old.items():
        if parameter.kind in _VARIADIC:
            continue
        if name not in new or new[name].kind in {Parameter.POSITIONAL_ONLY, *_VARIADIC}:
            yield f"{name} cannot be given by name"
        elif parameter.default is not Parameter.empty and new[name].default != parameter.default:
            yield f"the default of {name} was {parameter.default!r} and is {new[name].default!r}"
    for name, parameter in new.items():
        if name not in old and parameter.default is Parameter.empty and parameter.kind not in _VARIADIC:
            yield f"{name} is new and required"


def parameters_of(command):
    """A command's arguments under their position from 1, and its options under each of their spellings."""
    found, position = {}, 0
    for parameter in command.params:
        info = parameter.to_info_dict()
        kind = info["type"]
        traits = {
            "switch": info.get("is_flag"),
            "required": info["required"],
            "many": info["multiple"] or info["nargs"] == -1,
            "values": info["nargs"] > 1 and info["nargs"],
            "default": info["default"],
            "choices": list(kind.get("choices", ())),
            "any_case": kind.get("case_sensitive") is False,
            "min": kind.get("min"),
            "max": kind.get("max"),
        }
        is_argument = info["param_type_name"] == "argument"
        position += is_argument
        for name in [position] if is_argument else [*info["opts"], *info["secondary_opts"]]:
            found[name] = {key: v for key, v in traits.items() if v is not False and v not in (None, [], ())}
    return found


def command_breaks(released, command):
    parameters = parameters_of(command)
    for name, old in released.items():
        if (new := parameters.get(name)) is None:
            yield f"{name} is gone"
            continue
        kept = {
            **{trait: new.get(trait) == old.get(trait) for trait in ("switch", "values", "default")},
            "many": "many" in new or "many" not in old,
            "any_case": "any_case" in new or "any_case" not in old or "choices" not in new,
            "choices": "choices" not in new or set(old.get("choices", ())) <= set(new["choices"]),
            "min": "min" not in new or "min" not in old or new["min"] <= old["min"],
            "max": "max" not in new or "max" not in old or new["max"] >= old["max"],
        }
        yield from (f"{name}: {key} was {old.get(key)} and is {new.get(key)}" for key in kept if not kept[key])
    for name, new in parameters.items():
        if "required" in new and "required" not in released.get(name, {}):
            yield f"{name} is now required"


def shape_of(documents):
    """For the path of each object in these documents, its keys and their types, such as "null number".

    `absent` marks a key that only some of the objects have, `key[]` the items of an array, and `*` a radio's id.
    """
    objects, types = defaultdict(list), defaultdict(lambda: defaultdict(set))

    def visit(path, key, value):
        types[path][key].add(_JSON_TYPES[type(value)])
        if isinstance(value, list):
            for item in value:
                visit(path, f"{key}[]", item)
        elif isinstance(value, dict):
            enter(f"{path}.{key}", value)

    def enter(path, members):
        by_id = path.endswith(".radios")
        if not by_id:
            objects[path].append(members)
        for key, value in members.items():
            visit(path, "*" if by_id else key, value)

    for document in documents:
        enter("$", document)
    for path, keys in types.items():
        for key, names in keys.items():
            if not key.endswith("[]") and any(key not in each for each in objects[path]):
                names.add("absent")
            if "number" in names:
                names.discard("integer")
    return {path: {key: " ".join(sorted(names)) for key, names in keys.items()} for path, keys in types.items()}


def shape_breaks(released, documents):
    """A key must still get its values, and no type that it did not have. It may cease to be null or absent."""
    shape = shape_of(documents)
    for path, keys in released.items():
        for key, before in keys.items():
            now = shape.get(path, {}).get(key, "absent")
            old, new = set(before.split()), set(now.split())
            if "number" in old and "integer" in new:
                new = new - {"integer"} | {"number"}
            if not old - {"null", "absent"} <= new <= old:
                yield f"{path}.{key} was {before!r} and is {now!r}"
