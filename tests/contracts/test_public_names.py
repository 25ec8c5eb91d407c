"""A program written against a release must keep working. See released/README.md."""

import importlib
import json
from functools import reduce

import pytest
from released.interface import commands_of, parameters_of

from panel.cli import main
from panel.files.problems import InputError
from panel.layout import load_station
from panel.operations import actions, load_operations
from panel.proof import Outcome, verify
from panel.script import parse_script
from panel.training import Run
from support.files import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

FIRST = ROOT / "tests" / "released" / "1"
PYTHON = json.loads((FIRST / "interface" / "python.json").read_bytes())
COMMANDS = json.loads((FIRST / "interface" / "commands.json").read_bytes())

BY_POSITION = ("positional_only", "positional_or_keyword", "var_positional")


def assert_none(faults):
    assert not faults, "\n".join(("", *faults))


def calls_broken(then, now):
    """Why a call that suited the parameters then may not suit them now."""
    for place, (name, old) in enumerate(then.items()):
        new = now.get(name)
        if new is None:
            yield f"{name} is gone"
            continue
        is_widened = new["kind"] == "positional_or_keyword" and old["kind"].endswith("_only")
        if new["kind"] != old["kind"] and not is_widened:
            yield f"{name} has become {new['kind']}"
        if old["kind"] in BY_POSITION and list(now).index(name) != place:
            yield f"{name} has moved"
        yield from _demands(name, old, new)
    yield from _newly_required(then, now)


def command_lines_broken(then, now):
    """The same for a command. An argument is known by its place."""
    then, now = (
        each["options"] | {f"argument {n}": a for n, a in enumerate(each["arguments"], 1)}
        for each in (then, now)
    )
    for name, old in then.items():
        new = now.get(name)
        if new is None:
            yield f"{name} is gone"
            continue
        if new["values"] != old["values"] and (old["values"], new["values"]) != (1, -1):
            yield f"{name} takes {new['values']} values, not {old['values']}"
        if "choices" in new and not set(old.get("choices", [None])) <= set(new["choices"]):
            yield f"{name} takes only {new['choices']}"
        yield from _demands(name, old, new)
    yield from _newly_required(then, now)


def _demands(name, old, new):
    if new["required"] and not old["required"]:
        yield f"{name} has become required"
    if "default" in old and str(new.get("default")) != str(old["default"]):
        yield f"{name} no longer defaults to {old['default']!r}"


def _newly_required(then, now):
    return (
        f"{name} is new and required" for name in now if name not in then and now[name]["required"]
    )


def an_error():
    with pytest.raises(InputError) as raised:
        parse_script("station nowhere")
    return raised.value


INSTANCES = {
    "Station": lambda: load_station("follum"),
    "Engine": lambda: load_station("follum").start(),
    "Run": lambda: Run(load_operations(load_station("follum"))),
    "Report": lambda: verify(load_operations(load_station(str(FIRST / "stations" / "new")))),
    "InputError": an_error,
}


@pytest.mark.parametrize(
    "name", [name for name, each in PYTHON["names"].items() if each is not None]
)
def test_a_public_function_accepts_what_it_accepted(name):
    module, path = name.split(":")
    function = reduce(getattr, path.split("."), importlib.import_module(module))
    assert_none(list(calls_broken(PYTHON["names"][name], parameters_of(function))))


ATTRIBUTES = [
    name.split(":")[1].split(".") for name, each in PYTHON["names"].items() if each is None
]


@pytest.mark.parametrize("owner", sorted({owner for owner, _ in ATTRIBUTES}))
def test_a_public_object_has_the_attributes_that_it_had(owner):
    instance = INSTANCES[owner]()
    names = [name for each, name in ATTRIBUTES if each == owner]
    assert_none([f"{name} is gone" for name in names if not hasattr(instance, name)])
    assert_none([f"{name} must be called" for name in names if callable(getattr(instance, name))])


@pytest.mark.parametrize("name", PYTHON["actions"])
def test_an_action_accepts_what_it_accepted(name):
    now = parameters_of(getattr(actions, name), with_defaults=True)
    assert_none(list(calls_broken(PYTHON["actions"][name], now)))


def test_a_proof_has_the_outcomes_that_it_had():
    assert {name: Outcome[name].value for name in PYTHON["outcomes"]} == PYTHON["outcomes"]


def test_every_command_accepts_what_it_accepted():
    now, faults = commands_of(main), []
    for name, then in COMMANDS.items():
        broken = command_lines_broken(then, now[name]) if name in now else ["the command is gone"]
        faults += [f"{name}: {fault}" for fault in broken]
    assert_none(faults)


def test_every_module_imports_with_each_of_its_names():
    missing = []
    for line in (FIRST / "interface" / "modules.txt").read_text("utf-8").splitlines():
        name, *names = line.split()
        try:
            module = importlib.import_module(name)
        except ImportError as error:
            missing.append(f"{name} ({error})")
            continue
        for each in names:
            try:
                getattr(module, each)
            except (AttributeError, ImportError):  # an old name may be imported on demand
                missing.append(f"{name}.{each}")
    assert_none(missing)
