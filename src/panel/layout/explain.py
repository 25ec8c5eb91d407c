"""Causes in plain words. Nothing here is written for one case: each device words its own states."""

from collections.abc import Iterable

from panel.frozen import frozen
from panel.layout.names import Devices
from panel.logic.causes import Cause, Hindrance, Obstacle, Refusal, distinct
from panel.logic.conditions import ASSUMED
from panel.words import Words, joined, msg


@frozen
class Reason:
    """One thing that is in the way, and the § behind it."""

    sentence: Words
    source: Words
    devices: tuple[str, ...]  # what to point at


@frozen
class Explanation:
    """An answer to "Why?"."""

    heading: Words
    reasons: tuple[Reason, ...]


def explain_refusals(devices: Devices, refusals: Iterable[Refusal]) -> Explanation:
    """One heading for all that an action was refused, with each cause once."""
    refusals = list(refusals)
    causes = distinct(cause for refusal in refusals for cause in refusal.causes)
    if all(refusal.incomplete for refusal in refusals):
        return explain(
            devices,
            msg("nothing happens until two controls are held the right way together"),
            causes,
        )
    labels = joined(dict.fromkeys(devices[refusal.device].label for refusal in refusals))
    return explain(devices, msg("no response from {names}", names=labels), causes)


def explain(devices: Devices, heading: Words, causes: Iterable[Cause]) -> Explanation:
    """A sentence for each cause, under this heading."""
    return Explanation(heading, tuple(_reason(devices, cause) for cause in causes))


def source_words(source: str) -> Words:
    """A source with "assumed" made translatable."""
    return joined(msg("assumed") if part == ASSUMED else part for part in source.split(", "))


def _reason(devices: Devices, cause: Cause) -> Reason:
    obstacles = cause.obstacles
    sentence: Words
    if cause.hindrance is Hindrance.UNLISTED:
        sentence = msg("the interlocking table has no such route or command")
    elif cause.hindrance is Hindrance.SPENT:
        held = joined((devices[each.device].label for each in obstacles), msg(" and "))
        sentence = msg("{names} must be restored and thrown again", names=held)
    else:
        by_rule = cause.hindrance is Hindrance.RULE
        sentence = joined((_statement(devices, each, by_rule) for each in obstacles), msg(" or "))
    remedies = list(dict.fromkeys(name for each in obstacles for name in each.remedies))
    if remedies:
        labels = joined((devices[name].label for name in remedies), msg(" and "))
        sentence = msg("{cause} (see {controls})", cause=sentence, controls=labels)
    pointed_at = (*(each.device for each in obstacles), *remedies)
    return Reason(sentence, source_words(cause.source), pointed_at)


def _statement(devices: Devices, obstacle: Obstacle, by_rule: bool) -> Words:
    """Say what is missing if the device has yet to do something, and else what is in the way."""
    device = devices[obstacle.device]
    wanted = {device.chart.value(state) for state in obstacle.wanted}
    demand = device.musts.get(wanted.pop()) if by_rule and len(wanted) == 1 else None
    return demand or device.says[obstacle.state]
