"""What is ringed in the diagram, and what the message bar says."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from panel.layout.explain import Reason
from panel.operations.actions import Command
from panel.presenter.coach import Coach
from panel.presenter.shown import Notice
from panel.presenter.workstation.diagram import LiveDiagram
from panel.presenter.workstation.dialogue import Dialogue
from panel.presenter.workstation.lists import trains_under_way
from panel.presenter.workstation.next_click import NextClick, directions, next_click
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled, Thing
from panel.training import Run
from panel.words import Words, joined, msg

# "open" and "closed" are where the route can go next, as it would be set now or refused.
RingTone = Literal["pointed", "blamed", "open", "closed", "picked", "guide"]
Rings = Mapping[str, RingTone]  # by the id of a thing or a box

_MOST_BLAMED = 8
_SIGHTING_SHOWN_FOR = 12_000  # milliseconds


class Highlights:
    def __init__(
        self,
        run: Run,
        live: LiveDiagram,
        repertoire: ObjectCommands,
        dialogue: Dialogue,
        coach: Coach,
    ) -> None:
        self.under_mouse: Thing | None = None
        self._live = live
        self._run = run
        self._repertoire = repertoire
        self._dialogue = dialogue
        self._coach = coach
        self._known: tuple[object, Rings] = (None, {})
        self._by_device: dict[str, list[Thing]] = defaultdict(list)
        for thing in live.plan.everything:
            self._by_device[thing.device or thing.name].append(thing)

    @property
    def advised(self) -> Spelled | None:
        action = self._coach.advice and self._coach.advice.action
        return action.words if isinstance(action, Command) else None

    @property
    def next_click(self) -> NextClick:
        command = self.advised
        return next_click(command, self._dialogue, self._repertoire) if command else NextClick()

    def rings(self) -> Rings:
        dialogue, coach = self._dialogue, self._coach
        situation = (
            (self._live.instants, coach.why.explanation, coach.gives_hints, self.advised),
            (dialogue.picker.picked, dialogue.picker.verb, dialogue.menu, self.under_mouse),
        )
        if situation != self._known[0]:
            self._known = (situation, self._find_rings())
        return self._known[1]

    def message(self) -> Notice | Words | None:
        notice, command, dialogue = self._coach.notice(), self.advised, self._dialogue
        sighting = self._run.journal.sighting
        if (
            sighting
            and self._run.now - sighting.time < _SIGHTING_SHOWN_FOR
            and not dialogue.picker.picked
        ):
            if notice is None:
                return Notice(msg("Note"), "note", msg("{sentence}.", sentence=sighting.words))
            notice = replace(notice, reasons=(Reason(sighting.words, "", ()), *notice.reasons))
        if notice and command and notice.tone == "guide":
            how = Reason(directions(command, self._repertoire, notice.heading), "", ())
            return replace(notice, reasons=(*notice.reasons, how))
        if dialogue.picker.picked and not dialogue.menu:
            words = msg(
                "Now click a blue end point. Click the signal again for its menu, or press Esc."
            )
            start = msg("From {name}", name=dialogue.picker.picked[0].title)
            return Notice(msg("Route"), "picking", start, None, (Reason(words, "", ()),))
        return notice or (self._describe(self.under_mouse) if self.under_mouse else None)

    def _describe(self, thing: Thing) -> Words:
        for number, movement in self._run.world.yard.movements.items():
            if thing.kind == "section" and any(e.section == thing.device for e in movement.edges):
                lines = (line for line in trains_under_way(self._run) if line.lead == number)
                return joined((number, *(line.words for line in lines)), ": ")
        device = self._run.station.devices.get(thing.device or "")
        state = device.says[self._run.engine.states[device.name]] if device else thing.title
        if self._repertoire.routes_through([thing]):
            return msg(
                "{sentence}. Click to begin a route, or right-click for the menu.", sentence=state
            )
        return msg("{sentence}.", sentence=state)

    def _find_rings(self) -> Rings:
        dialogue, rings = self._dialogue, dict[str, RingTone]()
        if self.under_mouse and self.under_mouse.kind != "section":
            rings[self.under_mouse.id] = "pointed"
        picking = dialogue.picker.view()
        if not picking.picked:
            rings |= {thing.id: "blamed" for thing in self._blamed()[:_MOST_BLAMED]}
        rings |= {name: "open" if is_open else "closed" for name, is_open in picking.onward.items()}
        rings |= dict.fromkeys(picking.picked, "picked")
        if dialogue.menu and dialogue.menu.thing:
            rings[dialogue.menu.thing.id] = "picked"
        if target := self.next_click.target:
            rings[target] = "guide"
        return rings

    def _blamed(self) -> list[Thing]:
        """A route is pointed at by its signal, and a restriction by what it is about."""
        station, things = self._run.station, []
        for name in sorted(self._coach.blocking):
            course = station.table.routes.get(name)
            standing_for = course.signal if course else station.devices[name].about
            things += self._by_device.get(name) or self._by_device.get(standing_for or "", [])
        return things
