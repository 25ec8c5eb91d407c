"""Makes every name in `old_names` importable, with a warning. No file stands at an old path."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from panel.old_names import OLD_NAMES

_PACKAGES_OF_MOVED = {old.rpartition(".")[0] for old in OLD_NAMES if ":" not in old}
_MODULES_OF_RENAMED = {old.partition(":")[0] for old in OLD_NAMES if ":" in old}


def serve_old_names() -> None:
    """Called once, when the package is imported."""
    sys.meta_path.insert(0, _Finder())
    _add_old_names(sys.modules["panel"])


def _warn(old: str, stacklevel: int) -> None:
    before, now = (name.replace(":", ".") for name in (old, OLD_NAMES[old]))
    warnings.warn(f"{before} is now {now}", DeprecationWarning, stacklevel + 1)


def _look_up(module: str, name: str) -> object:
    if (old := f"{module}:{name}") in OLD_NAMES:
        _warn(old, stacklevel=2 + (module in OLD_NAMES))
        home, _, new = OLD_NAMES[old].partition(":")
        return getattr(import_module(home), new)
    if f"{module}.{name}" in OLD_NAMES:
        return import_module(f"{module}.{name}")
    if module in OLD_NAMES:
        return getattr(import_module(OLD_NAMES[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _add_old_names(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_look_up, module.__name__)
    for old in OLD_NAMES:
        home, _, name = old.partition(":")
        if home == module.__name__ and "." in name:
            owner, attribute = name.split(".")
            setattr(getattr(module, owner), attribute, _renamed_attribute(old))


def _renamed_attribute(old: str) -> property:
    def read(owner: object) -> object:
        _warn(old, stacklevel=2)
        return getattr(owner, OLD_NAMES[old].rpartition(".")[2])

    return property(read)


class _MovedModule(ModuleType):
    """Reads and writes go to the new module, so patching it under its old path still works."""

    def __getattr__(self, name: str) -> object:
        if name == "__all__":
            return [each for each in dir(self) if not each.startswith("_")]
        if name == "__path__":
            raise AttributeError(name)
        return _look_up(self.__name__, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name.startswith("__") or isinstance(value, _MovedModule):
            super().__setattr__(name, value)
        else:
            setattr(import_module(OLD_NAMES[self.__name__]), name, value)

    def __delattr__(self, name: str) -> None:
        delattr(import_module(OLD_NAMES[self.__name__]), name)

    def __dir__(self) -> list[str]:
        entries = (old.partition(":") for old in OLD_NAMES)
        renamed = {name for home, _, name in entries if home == self.__name__ and name}
        return sorted({*dir(import_module(OLD_NAMES[self.__name__])), *renamed})


class _Loader:
    """Gives a module its old names once `real` has loaded it. With none, the module has moved."""

    def __init__(self, real: object = None) -> None:
        self._real = real

    def __getattr__(self, name: str) -> object:
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return None if self._real else _MovedModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        if self._real:
            self._real.exec_module(module)  # type: ignore[attr-defined]
            _add_old_names(module)
        else:
            _warn(module.__name__, stacklevel=2)
            import_module(OLD_NAMES[module.__name__])


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # The table comes first: an updated checkout may keep an old folder for its __pycache__.
        if name in OLD_NAMES:
            return ModuleSpec(name, _Loader(), is_package=name in _PACKAGES_OF_MOVED)  # type: ignore[arg-type]
        if name not in _PACKAGES_OF_MOVED and name not in _MODULES_OF_RENAMED:
            return None
        if spec := PathFinder.find_spec(name, path, target):
            spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec
