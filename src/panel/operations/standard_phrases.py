"""What can be said to and by a driver at every station, unless it has a phrase of its own for it.

The permission has the wording of TJN chapter 7. The other wordings are assumed.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import get_args

from panel.files.problems import spelled
from panel.operations.speech import SIGNAL, Phrase, Purpose, Report, Slot, Speech
from panel.operations.track import TrackPlan
from panel.operations.vocabulary import NO_YES, Vocabulary
from panel.words import FIELD, Text

DRIVER = "driver"  # who speaks for a movement whose job names nobody

_PHRASES: Mapping[Purpose, tuple[str, Text]] = {
    "pass": (
        "may_pass",
        Text("Klart for {train} forbi {signal}.", "Clear for {train} past {signal}."),
    ),
    "go_on": ("go_on", Text("{train} kan kjøre videre.", "{train} may go on.")),
    "draw_back": (
        "draw_back",
        Text(
            "{train} kan kjøre tilbake bak siste signal, og venter der.",
            "{train} may set back behind the last signal, and waits there.",
        ),
    ),
    "change_ends": (
        "change_ends",
        Text(
            "{train} skal bytte ende og kjøre på signal.",
            "{train} is to change ends, and go by the signals.",
        ),
    ),
    "recall": (
        "set_back",
        Text(
            "{train} skal kjøre tilbake og innstilles.", "{train} is to set back, and is cancelled."
        ),
    ),
    "wait": ("wait", Text("Ikke ennå. Vent på beskjed.", "Not yet. Wait until I call.")),
    "refuse": ("refuse", Text("Nei, det kan jeg ikke tillate.", "No, I cannot permit that.")),
    "signal": (
        "held",
        Text("{train} står foran signal i stopp.", "{train} is standing at a signal at stop."),
    ),
    "obstacle": (
        "obstacle",
        Text(
            "{train} har stoppet. Veien er ikke klar foran oss.",
            "{train} has stopped. The way ahead is not set for us.",
        ),
    ),
    "movement": (
        "in_the_way",
        Text(
            "{train} har stoppet. Det står annet materiell foran oss.",
            "{train} has stopped. There are other vehicles ahead of us.",
        ),
    ),
    "astray": (
        "astray",
        Text(
            "{train} står. Veien er lagt til et spor vi ikke kan bruke.",
            "{train} is standing. The way is set to a track that we cannot use.",
        ),
    ),
    "overrun": (
        "overran",
        Text(
            "{train} rakk ikke å stoppe, og står forbi signalet. Kan vi kjøre videre?",
            "{train} could not stop in time, and stands past the signal. May we go on?",
        ),
    ),
    "derailed": ("derailed", Text("{train} har sporet av.", "{train} has derailed.")),
}

ANSWERS = ("wait", "refuse")  # to anyone's request; they need no read-back


def with_standard_phrases(
    speech: Speech, plans: Sequence[TrackPlan], drivers: Iterable[str], vocabulary: Vocabulary
) -> Speech:
    """A station with no track has no drivers, and is left as it is."""
    if not any(plan.places for plan in plans):
        return speech
    named = (spelled(person, speech.people) for person in (*drivers, DRIVER))
    crew = tuple(dict.fromkeys(person for person in named if person)) or (DRIVER,)
    people = {**speech.people} | {
        p: Text("fører", "the driver") for p in crew if p not in speech.people
    }
    callers = tuple(
        dict.fromkeys((*crew, *(p for each in speech.phrases.values() for p in each.by)))
    )
    phrases, slots = dict(speech.phrases), dict(speech.slots)
    signals = _signals_of(plans)
    for purpose, (name, text) in _PHRASES.items():
        used = tuple(FIELD.findall(text.en))
        if any(each.purpose == purpose for each in phrases.values()):
            continue
        if (own := phrases.get(name)) and not own.purpose and own.slots == used:
            phrases[name] = replace(own, purpose=purpose)
        elif not vocabulary.knows(f"said.{name}") and (signals or SIGNAL not in used):
            is_report = purpose in get_args(Report)
            to = callers if purpose in ANSWERS else () if is_report else crew
            read_back = not is_report and purpose not in ANSWERS
            phrases[name] = Phrase(
                name, text, used, to, crew if is_report else (), read_back, purpose
            )
            for fact in (f"said.{name}", f"heard.{name}"):
                if not vocabulary.knows(fact):
                    vocabulary.declare(fact, NO_YES, own=True)
    if any(each.purpose == "pass" and SIGNAL in each.slots for each in phrases.values()):
        slot = slots.get(SIGNAL, Slot(Text("Signal", "Signal"), {}))
        more = {name: label for name, label in signals.items() if not spelled(name, slot.choices)}
        slots[SIGNAL] = Slot(slot.label, slot.choices | more)
    return replace(speech, people=people, slots=slots, phrases=phrases)


def _signals_of(plans: Sequence[TrackPlan]) -> dict[str, Text]:
    """Those that a permission can name."""
    return {
        stop.name: Text(stop.name, stop.name)
        for plan in plans
        for stop in plan.stops
        if stop.signals and re.fullmatch(r"[\w./+-]+", stop.name)
    }
