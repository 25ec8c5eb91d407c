"""Chance that depends on the seed and on what is being decided, never on the order of asking."""

import hashlib


def chance(seed: int | None, *about: object) -> float:
    """From 0 up to, but not including, 1."""
    digest = hashlib.sha256(repr((seed, *about)).encode()).digest()
    return int.from_bytes(digest[:6], "big") / 2**48
