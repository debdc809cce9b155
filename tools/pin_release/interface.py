"""The names that a release promises: its commands and flags, its Python API and its patch objects.

In these descriptions a later release may add keys to a dict, items to the end of a list, and `choices`.
"""

import inspect
import json
import re
import runpy
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, get_args, get_origin
from unittest import mock
from xml.etree import ElementTree

import click

import oscfollower

Description = dict[str, Any]

# Most flags are None until they are given, and only their help knows the value that then applies.
_DEFAULT_IN_HELP = re.compile(r"[Dd]efault: (-?\d(?:[\d./: ]*\d)?|\w+(?=\.))|(\w+) \(the default\)")


def broken_promises(old: Any, new: Any, where: str = "") -> Iterator[str]:
    """Each way in which `new` does more than add to `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{where}/{key} is gone"
            else:
                yield from broken_promises(value, new[key], f"{where}/{key}")
        yield from _newly_required([value for key, value in new.items() if key not in old], where)
    elif where.endswith("/choices"):
        yield from (f"{where} has lost {choice}" for choice in old if choice not in new)
    elif isinstance(old, list) and isinstance(new, list) and len(new) >= len(old):
        for index, value in enumerate(old):
            yield from broken_promises(value, new[index], f"{where}/{index}")
        yield from _newly_required(new[len(old) :], where)
    elif not _is_wider_limit(old, new, where) and old != new:
        yield f"{where} was {old!r}, and is {new!r}"


def _newly_required(additions: list[Any], where: str) -> Iterator[str]:
    return (
        f"{where} now requires {new}" for new in additions if isinstance(new, dict) and new.get("required")
    )


def _is_wider_limit(old: Any, new: Any, where: str) -> bool:
    outwards = {"min": -1, "max": 1}.get(where.rpartition("/")[2])
    return outwards is not None and (new is None or (old is not None and outwards * (new - old) > 0))


def command_line() -> Description:
    """Described in another process, because the program changes the interpreter's hooks as it starts."""
    return json.loads(subprocess.check_output([sys.executable, "-P", __file__]))


def _print_command_line() -> None:
    """Start the program, and describe its click group at the moment when that would parse the arguments."""
    with mock.patch.object(click.Group, "main", lambda group, *_, **__: print(json.dumps(_command(group)))):
        runpy.run_module("oscfollower", run_name="__main__")


def _command(command: Any, parent: click.Context | None = None) -> Description:
    context = click.Context(command, parent, **command.context_settings)
    parameters = command.get_params(context)
    options = [parameter for parameter in parameters if isinstance(parameter, click.Option)]
    description: Description = {
        "arguments": [_parameter(parameter) for parameter in parameters if parameter not in options],
        "flags": {
            flag: _parameter(option) for option in options for flag in option.opts + option.secondary_opts
        },
    }
    if isinstance(command, click.Group):
        names = command.list_commands(context)
        description["commands"] = {
            name: _command(command.get_command(context, name), context) for name in names
        }
    return description


def _parameter(parameter: click.Parameter) -> Description:
    info = parameter.to_info_dict()
    description: Description = {"type": info["type"]["name"].lower()}
    description |= {key: info["type"][key] for key in ("choices", "min", "max") if key in info["type"]}
    description |= {
        key: info[key] for key in ("nargs", "multiple", "is_flag", "envvar", "required") if info.get(key)
    }
    description.setdefault("required", False)
    if info["default"] is not None and info["default"] is not False:
        description["default"] = info["default"]
    elif found := _DEFAULT_IN_HELP.search(info.get("help") or ""):
        value = found[1] or found[2]
        if found[1] or value in description.get("choices", ()):
            description["default"] = value
    return description


def python_api(is_public: Callable[[str], bool] = lambda member: True) -> Description:
    """`is_public` chooses among the methods and properties of a class."""
    return {name: _python_object(getattr(oscfollower, name), is_public) for name in oscfollower.__all__}


def _python_object(thing: Any, is_public: Callable[[str], bool]) -> Description:
    if isinstance(thing, ModuleType):
        return {
            name: _python_object(member, is_public)
            for name, member in vars(thing).items()
            if get_origin(member) is Literal or (is_dataclass(member) and member.__module__ == thing.__name__)
        }
    if get_origin(thing) is Literal:
        return {"choices": get_args(thing)}
    if not callable(thing):
        return {}
    description = _signature(thing)
    if is_dataclass(thing):
        description["frozen"] = vars(thing)["__dataclass_params__"].frozen
    elif isinstance(thing, type) and not issubclass(thing, Exception):
        members = (name for name in dir(thing) if not name.startswith("_") and is_public(name))
        description["members"] = {name: _python_object(getattr(thing, name), is_public) for name in members}
    return description


def _signature(function: Callable[..., Any]) -> Description:
    """For a dataclass, the arguments are its fields."""
    description: Description = {"arguments": [], "keywords": {}}
    for name, parameter in inspect.signature(function).parameters.items():
        required = parameter.default is parameter.empty
        entry = {
            "name": name,
            "required": required,
            **({} if required else {"default": repr(parameter.default)}),
        }
        if parameter.kind is parameter.KEYWORD_ONLY:
            description["keywords"][name] = entry
        elif name != "self":
            description["arguments"].append(entry)
    return description


def patch_objects(folder: Path) -> Description:
    """`folder` was written by `oscfollower patches`. Inlets and outlets are listed from left to right."""
    pd, max_package = folder / "patches/pd/oscfollower", folder / "patches/max/oscfollower"
    abstractions = (path for path in sorted(pd.glob("*.pd")) if not path.stem.endswith(("-help", "-meta")))
    return {
        "pd": {path.stem: _pd_object(path) for path in abstractions},
        "max": {path.stem: _max_object(path) for path in sorted(max_package.glob("patchers/*.maxpat"))},
    }


def _pd_object(path: Path) -> Description:
    text = path.read_text(encoding="utf-8")
    depth, top_level = 0, []
    for line in text.splitlines():
        depth += line.startswith("#N canvas") - line.startswith("#X restore")
        if depth == 1:
            top_level.append(line)
    # Each inlet or outlet is followed by the comment that names it.
    pattern = r"#X obj (\d+) \d+ ((?:in|out)let~?);(?:\n#X text \d+ \d+ ([^,;]*))?"
    ports = sorted((int(x), kind, label) for x, kind, label in re.findall(pattern, "\n".join(top_level)))
    boxes = "\n".join(line for line in text.splitlines() if line.startswith("#X obj"))
    return {
        "inlets": [f"{kind} {label}" for _, kind, label in ports if kind.startswith("inlet")],
        "outlets": [f"{kind} {label}" for _, kind, label in ports if kind.startswith("outlet")],
        "arguments": sorted(set(re.findall(r"\$[1-9]", boxes))),
    }


def _max_object(path: Path) -> Description:
    text = path.read_text(encoding="utf-8")
    boxes = sorted(
        (entry["box"] for entry in json.loads(text)["patcher"]["boxes"]), key=lambda box: box["patching_rect"]
    )
    page = ElementTree.parse(path.parents[1] / "docs" / "refpages" / f"{path.stem}.maxref.xml")
    return {
        "inlets": [box["comment"] for box in boxes if box["maxclass"] == "inlet"],
        "outlets": [box["comment"] for box in boxes if box["maxclass"] == "outlet"],
        "arguments": sorted(set(re.findall(r"#[1-9]\b", text))),
        "argument_names": [argument.get("name") for argument in page.iter("objarg")],
    }


if __name__ == "__main__":
    _print_command_line()
