"""What a script can expect to come of its actions."""

from panel.frozen import frozen


@frozen
class Expect:
    """That a device answers to this word just now, or that it does not."""

    device: str
    word: str
    negated: bool


@frozen
class ExpectRefusal:
    """That the latest refusal can be blamed on this device."""

    device: str
