"""The shape of the code: no import circle, no crowded folder, and a docstring where one is due."""

import ast
import importlib
import inspect
import re
from collections import Counter
from functools import reduce
from graphlib import TopologicalSorter

import grimp
import pytest

from panel.operations import actions
from support.files import ROOT

MOST_FILES = 25
DOCUMENTED = "authoring cli kit link operations railway records script training ui/art words"


def python_files(*folders):
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    assert files, folders
    return files


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def undocumented(parent):
    for node in parent.body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
            if not ast.get_docstring(node):
                yield node.name
            if isinstance(node, ast.ClassDef):
                yield from undocumented(node)


def public_names():
    """From the manual's table. In a cell, the names after `Class`'s are that class's."""
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    for module, cell in re.findall(r"^\| `(panel\.[\w.]+)` \| (.*) \|$", page, re.MULTILINE):
        owner = ()
        for name, possessive in re.findall(r"`(\w+)`('s)?", cell):
            yield module, (*owner, name)
            owner = (name,) if possessive else owner
    for name, kind in inspect.getmembers(actions, inspect.isclass):
        if kind.__module__ == actions.__name__:
            yield actions.__name__, (name,)


def test_no_module_imports_itself_by_way_of_others():
    """Imports inside a function and under TYPE_CHECKING count too."""
    graph = grimp.build_graph("panel", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # a CycleError names the circle
    assert order.index("panel.logic.engine") < order.index("panel.training.run")


def test_no_folder_is_crowded():
    counts = Counter(path.parent for path in python_files("src", "tests"))
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}


@pytest.mark.slow
def test_no_test_is_imported():
    files = python_files("tests")
    tests = {path.stem for path in files if path.stem.startswith("test_")} | {"conftest"}
    found = [(p.name, name) for p in files for name in imported_by(p) if tests & {*name.split(".")}]
    assert found == []


@pytest.mark.slow
@pytest.mark.parametrize("package", DOCUMENTED.split())
def test_every_name_without_an_underscore_has_a_docstring(package):
    trees = {path: ast.parse(path.read_bytes()) for path in python_files(f"src/panel/{package}")}
    assert [(path.name, name) for path, tree in trees.items() for name in undocumented(tree)] == []


def test_every_public_name_has_a_docstring_of_more_than_a_line():
    attributes, brief = set(), []
    for module, path in public_names():
        try:
            found = reduce(getattr, path, importlib.import_module(module))
        except AttributeError:
            attributes.add(".".join(path))
        else:
            brief += [path] * ("\n" not in (found.__doc__ or "").strip())
    assert brief == []
    assert attributes == {"Run.engine", "Report.verdicts", "Report.never_set"}  # of instances
