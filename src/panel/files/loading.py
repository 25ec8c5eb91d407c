"""Loading makes many objects and little garbage, so the collector rests meanwhile."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Without it, the benchmark's tenfold station takes 19 % longer to load and start."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def starting_up() -> Iterator[None]:
    """What is made here counts as old without being looked at.

    Without it, start-up takes 7 % longer at a screen and 2 % at a desk. It is for what a process
    does once. Done again and again, it would hide garbage.
    """
    with uncollected():
        yield
        if not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
