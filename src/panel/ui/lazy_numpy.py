"""numpy, imported when it is first used. A start from the cache would take 16 % longer with it."""

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["Field", "Wave", "np"]

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Field = NDArray[np.floating[Any]]  # one number, or one colour, for each pixel
    Wave = NDArray[np.float64]
else:

    class _Numpy:
        def __getattr__(self, name):
            setattr(self, name, getattr(importlib.import_module("numpy"), name))
            return vars(self)[name]

    np, Field, Wave = _Numpy(), Any, Any
