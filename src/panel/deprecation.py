"""Makes every name in `old_names` importable, with a warning. No file stands at an old path."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType, ModuleType

from panel.old_names import OLD_NAMES

_PACKAGES_OF_MOVED = {old.rpartition(".")[0] for old in OLD_NAMES if ":" not in old}
_RENAMED_IN: dict[str, list[str]] = {}
for _old in OLD_NAMES:
    if ":" in _old:
        _module, _name = _old.split(":")
        _RENAMED_IN.setdefault(_module, []).append(_name)


def serve_old_names() -> None:
    """Called once, when the package is imported."""
    sys.meta_path.insert(0, _Finder())
    _add_old_names(sys.modules["panel"])


def _warn(old: str) -> None:
    """At the line that used the name, since by default only the main program's are shown."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and _is_go_between(frame):
        level += "_bootstrap" not in frame.f_code.co_filename  # `warn` skips those by itself
        frame = frame.f_back
    before, now = (name.replace(":", ".") for name in (old, OLD_NAMES[old]))
    warnings.warn(f"{before} is now {now}", DeprecationWarning, level)


def _is_go_between(frame: FrameType) -> bool:
    module = frame.f_globals.get("__name__", "")
    return module == __name__ or module.partition(".")[0] in ("importlib", "_frozen_importlib")


def _target_of(old: str) -> object:
    home, _, new = OLD_NAMES[old].partition(":")
    return getattr(import_module(home), new)


def _look_up(module: str, name: str) -> object:
    if (old := f"{module}:{name}") in OLD_NAMES:
        _warn(old)
        return _target_of(old)
    if f"{module}.{name}" in OLD_NAMES:
        return import_module(f"{module}.{name}")
    if module in OLD_NAMES:
        return getattr(import_module(OLD_NAMES[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _add_old_names(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_look_up, module.__name__)
    for name in _RENAMED_IN.get(module.__name__, ()):
        if "." in name:
            owner, attribute = name.split(".")
            old = f"{module.__name__}:{name}"
            setattr(getattr(module, owner), attribute, _renamed_attribute(old))


def _renamed_attribute(old: str) -> property:
    new = OLD_NAMES[old].rpartition(".")[2]

    def read(owner: object) -> object:
        _warn(old)
        return getattr(owner, new)

    def write(owner: object, value: object) -> None:
        _warn(old)
        setattr(owner, new, value)

    return property(read, write)


class _MovedModule(ModuleType):
    """Reads and writes go to the new module, so patching it under its old path still works."""

    def __getattr__(self, name: str) -> object:
        if name == "__all__":
            return [each for each in dir(self) if not each.startswith("_")]
        if name == "__path__":
            raise AttributeError(name)
        return _look_up(self.__name__, name)

    def __setattr__(self, name: str, value: object) -> None:
        if isinstance(value, _MovedModule) or not (home := self.__home_of(name)):
            super().__setattr__(name, value)
        else:
            setattr(*home, value)

    def __delattr__(self, name: str) -> None:
        if home := self.__home_of(name):
            delattr(*home)
        else:
            super().__delattr__(name)

    @property
    def __dict__(self) -> dict[str, object]:  # type: ignore[override]
        """A patcher undoes its work by deleting a name that it does not find here."""
        olds = (name for name in _RENAMED_IN.get(self.__name__, ()) if "." not in name)
        renamed = {name: _target_of(f"{self.__name__}:{name}") for name in olds}
        return vars(import_module(OLD_NAMES[self.__name__])) | renamed | super().__dict__

    def __dir__(self) -> list[str]:
        return sorted(vars(self))

    def __home_of(self, name: str) -> tuple[ModuleType, str] | None:
        """Where a patch goes. None for a library's name, which others use too."""
        if name.startswith("__"):
            return None
        unchanged = f"{OLD_NAMES[self.__name__]}:{name}"
        module, new = OLD_NAMES.get(f"{self.__name__}:{name}", unchanged).split(":")
        return (import_module(module), new) if module.startswith("panel.") else None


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
            _warn(module.__name__)
            import_module(OLD_NAMES[module.__name__])


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        # The table comes first: an updated checkout may keep an old folder for its __pycache__.
        if name in OLD_NAMES:
            return ModuleSpec(name, _Loader(), is_package=name in _PACKAGES_OF_MOVED)  # type: ignore[arg-type]
        if name not in _PACKAGES_OF_MOVED and name not in _RENAMED_IN:
            return None
        if spec := PathFinder.find_spec(name, path, target):
            spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec
