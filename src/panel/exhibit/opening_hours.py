"""The opening hours of a week."""

import re
from datetime import datetime

from panel.files.problems import InputError, quoted
from panel.frozen import frozen
from panel.words import msg

DAY = 1440  # minutes

Span = tuple[int, int]  # minutes from midnight; the end is over a DAY if it is in the next night

_SPAN = re.compile(r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?\s*[-–—]\s*([0-9]{1,2})(?:[:.]([0-5][0-9]))?")


@frozen
class Hours:
    """For each day of the week, in minutes from its midnight. The default is always open."""

    days: tuple[tuple[Span, ...], ...] = (((0, DAY),),) * 7  # from Monday

    def is_open(self, moment: datetime) -> bool:
        """The day before counts too, since its hours may run past midnight."""
        day, minute = moment.weekday(), moment.hour * 60 + moment.minute
        return any(start <= minute < end for start, end in self.days[day]) or any(
            minute + DAY < end for _, end in self.days[day - 1]
        )


def parse_spans(text: str) -> tuple[Span, ...]:
    """`10:00-16:00`, several of these with commas between, or `closed`."""
    if text.strip().casefold() in ("closed", "stengt"):
        return ()
    return tuple(_parse_span(part.strip()) for part in text.split(","))


def _parse_span(text: str) -> Span:
    if found := _SPAN.fullmatch(text):
        start, end = (int(found[n]) * 60 + int(found[n + 1] or 0) for n in (1, 3))
        if start < DAY and end <= DAY and start != end:
            return start, end if end > start else end + DAY
    cause = msg("{text} is not opening hours. Write '10:00-16:00' or 'closed'.", text=quoted(text))
    raise InputError(cause)
