"""The folders that ship with the product: inside the package in a wheel, else in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent

LAYOUTS = _ROOT / "layouts"
ASSETS = _ROOT / "assets"
HARDWARE = _ROOT / "hardware"
