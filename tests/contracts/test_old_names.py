"""The table of old names. An import warns only the first time, so it is tried in a new process."""

import importlib
import json
import subprocess
import sys
import warnings
from functools import reduce
from unittest import mock

import pytest

from panel.old_names import OLD_NAMES
from support.files import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

NAMES = [old for old in OLD_NAMES if ":" in old and "." not in old.split(":")[1]]
ATTRIBUTES = [old for old in OLD_NAMES if ":" in old and old not in NAMES]
MODULES = [old for old in OLD_NAMES if ":" not in old]


def found(row):
    module, _, path = row.partition(":")
    return reduce(getattr, filter(None, path.split(".")), importlib.import_module(module))


def warning_of(old):
    return f"{old} is now {OLD_NAMES[old]}".replace(":", ".")


def warnings_in(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        work()
    return [(str(each.message), each.filename) for each in caught]


@pytest.fixture
def program(tmp_path):
    """Runs these lines, and gives each warning with the number of the line that it blames."""

    def run(*lines, action="always"):
        path = tmp_path / "program.py"
        path.write_text("\n".join(lines), "utf-8")
        done = subprocess.run([sys.executable, "-W", action, path], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        parts = (line.partition(": DeprecationWarning: ") for line in done.stderr.splitlines())
        return [(text, place.removeprefix(f"{path}:")) for place, _, text in parts if text]

    return run


@pytest.mark.slow
def test_every_target_is_a_present_name():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for new in OLD_NAMES.values():
            module, _, path = new.partition(":")
            assert not {new, module} & OLD_NAMES.keys()
            owner, _, attribute = path.rpartition(".")
            if owner:  # it may be set only on an instance
                holder = found(f"{module}:{owner}")
                set_by_init = getattr(holder.__init__, "__code__", None)
                names = [*dir(holder), *holder.__annotations__]
                assert attribute in names or attribute in set_by_init.co_names, new
            else:
                found(new)


@pytest.mark.slow
def test_every_moved_module_warns_once_at_the_line_that_imports_it(program):
    modules = sorted(MODULES)
    lines = [f"import {old}" for old in modules]
    expected = [(warning_of(old), str(n)) for n, old in enumerate(modules, 1)]
    assert program(*lines, *lines) == expected


@pytest.mark.slow
def test_every_renamed_name_is_the_new_one_and_warns_once_in_the_callers_file():
    for old in NAMES:
        home, name = old.split(":")
        module = importlib.import_module(home)
        assert warnings_in(lambda: getattr(module, name)) == [(warning_of(old), __file__)]  # noqa: B023
        assert getattr(module, name) is found(OLD_NAMES[old])


@pytest.mark.parametrize("old", ATTRIBUTES)
def test_a_renamed_attribute_reads_and_writes_the_new_one(old):
    owner, name = old.rsplit(".", 1)
    new = OLD_NAMES[old].rpartition(".")[2]
    holder = type("Holder", (), {name: vars(found(owner))[name], new: 1})()
    assert warnings_in(lambda: setattr(holder, name, 2)) == [(warning_of(old), __file__)]
    assert warnings_in(lambda: getattr(holder, name)) == [(warning_of(old), __file__)]
    assert getattr(holder, name) == getattr(holder, new) == 2


@pytest.mark.slow
def test_each_way_of_importing_gives_the_same_class(program):
    assert program(
        "from panel.board import app",
        "import panel.board.kiosk.app",
        "import importlib; chooser = importlib.import_module('panel.board.chooser')",
        "from panel.board.pane import *",
        "import panel.ui.app, panel.ui.chooser, panel.ui.kiosk.kiosk_app, panel.ui.widgets.pane",
        "assert app.App is panel.board.app.App is panel.ui.app.App",
        "assert panel.board.kiosk.app.KioskApp is panel.ui.kiosk.kiosk_app.KioskApp",
        "assert chooser.ChooserScreen is panel.ui.chooser.ChooserScreen",
        "assert TextField is panel.ui.widgets.pane.TextField",
    ) == [
        (warning_of("panel.board"), "1"),
        (warning_of("panel.board.app"), "1"),
        (warning_of("panel.board.kiosk"), "2"),
        (warning_of("panel.board.kiosk.app"), "2"),
        (warning_of("panel.board.chooser"), "3"),
        (warning_of("panel.board.pane"), "4"),
    ]


@pytest.mark.slow
def test_the_public_names_give_no_warning(program):
    public = json.loads((ROOT / "tests/released/1/interface/python.json").read_bytes())
    names = (name.partition(".")[0] for each in public["names"] for name in each.split(":")[1:])
    homes = (each.split(":")[0] for each in public["names"])
    lines = [f"from {home} import {name}" for home, name in zip(homes, names, strict=True)]
    lines += [f"from panel.operations.actions import {name}" for name in public["actions"]]
    assert program(*lines, "load_station('follum').start().advance(1000)", action="error") == []


@pytest.mark.slow
def test_an_old_path_outside_the_board_loads_no_pygame(program):
    olds = [old for old in MODULES if not old.startswith("panel.board")]
    lines = [f"import {old}" for old in olds]
    assert len(program(*lines, "import sys; assert 'pygame' not in sys.modules")) == len(olds)


def test_a_name_that_never_was_is_an_error():
    with pytest.raises(ImportError):
        importlib.import_module("panel.board.nothing")
    for module in ("panel", "panel.values", "panel.logic"):
        assert not hasattr(importlib.import_module(module), "nothing")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("panel.values.frozen", "panel.frozen:frozen"),
        ("panel.logic.strokes.Strokes", "panel.logic.paired_controls:PairedControls"),
    ],
)
def test_a_patch_under_an_old_path_reaches_the_new_name_and_is_undone(old, new):
    original = found(new)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(old, "patched")
        assert found(new) == "patched"
    assert found(new) is original
    with mock.patch(old, "mocked"):
        assert found(new) == "mocked"
    assert found(new) is original


def test_a_target_may_be_in_the_standard_library_which_a_patch_leaves_alone(monkeypatch):
    monkeypatch.setitem(OLD_NAMES, "panel.values:dent", "textwrap:indent")
    values, indent = importlib.import_module("panel.values"), found("textwrap:indent")
    assert values.dent("a", "> ") == "> a"
    with mock.patch("panel.values.dent", "mocked"):
        assert (values.dent, found("textwrap:indent")) == ("mocked", indent)
    assert values.dent is indent
