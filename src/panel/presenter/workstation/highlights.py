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
from panel.presenter.workstation.route_picker import Picking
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
    """Turns the coach's advice and causes, and the dialogue, into rings and words."""

    def __init__(
        self,
        run: Run,
        live: LiveDiagram,
        commands: ObjectCommands,
        dialogue: Dialogue,
        coach: Coach,
    ) -> None:
        self.pointed_at: Thing | None = None
        self._live = live
        self._run = run
        self._commands = commands
        self._dialogue = dialogue
        self._coach = coach
        self._known: tuple[object, Picking, Rings] = (None, dialogue.picker.view(), {})
        self._by_device: dict[str, list[Thing]] = defaultdict(list)
        for thing in live.plan.everything:
            self._by_device[thing.device or thing.name].append(thing)

    @property
    def advised(self) -> Spelled | None:
        """The guide's next step, if it is a command."""
        action = self._coach.advice and self._coach.advice.action
        return action.words if isinstance(action, Command) else None

    @property
    def next_click(self) -> NextClick | None:
        """That which leads on towards the advised command."""
        command = self.advised
        if command is None:
            return None
        return next_click(command, self._dialogue, self._live.plan, self._commands)

    def picking(self) -> Picking:
        """Kept, like the rings, since it asks the relays about every route that could follow."""
        self._refresh()
        return self._known[1]

    def rings(self) -> Rings:
        """Each thing has at most one."""
        self._refresh()
        return self._known[2]

    def notice(self) -> Notice | None:
        """The coach's, with what has been seen outside and how to give the advised command."""
        notice, command = self._coach.notice(), self.advised
        sighting, picked = self._run.journal.sighting, self._dialogue.picker.picked
        if sighting and self._run.now - sighting.time < _SIGHTING_SHOWN_FOR and not picked:
            if notice is None:
                return Notice(msg("Note"), "note", msg("{sentence}.", sentence=sighting.words))
            notice = replace(notice, reasons=(Reason(sighting.words, "", ()), *notice.reasons))
        if notice and command and notice.tone == "guide":
            how = Reason(directions(command, self._commands, notice.heading), "", ())
            return replace(notice, reasons=(*notice.reasons, how))
        if picked and not self._dialogue.menu:
            words = msg(
                "Now click a blue end point. Click the signal again for its menu, or press Esc."
            )
            start = msg("From {name}", name=picked[0].title)
            return Notice(msg("Route"), "picking", start, None, (Reason(words, "", ()),))
        return notice

    def description(self) -> Words:
        """Of what is under the pointer, if anything is: its state, or the train that is on it."""
        if (thing := self.pointed_at) is None:
            return ""
        for number, movement in self._run.world.yard.movements.items():
            if thing.kind == "section" and any(e.section == thing.device for e in movement.edges):
                lines = (line for line in trains_under_way(self._run) if line.lead == number)
                return joined((number, *(line.words for line in lines)), ": ")
        device = self._run.station.devices.get(thing.device or "")
        state = device.says[self._run.engine.states[device.name]] if device else thing.title
        if self._commands.routes_through([thing]):
            return msg(
                "{sentence}. Click to begin a route, or right-click for the menu.", sentence=state
            )
        return msg("{sentence}.", sentence=state)

    def _refresh(self) -> None:
        picker, coach = self._dialogue.picker, self._coach
        situation = (
            (self._live.instants, coach.why.explanation, coach.gives_hints, self.advised),
            (picker.picked, picker.verb, self._dialogue.menu, self.pointed_at),
        )
        if situation != self._known[0]:
            picking = picker.view()
            self._known = (situation, picking, self._find_rings(picking))

    def _find_rings(self, picking: Picking) -> Rings:
        menu, rings = self._dialogue.menu, dict[str, RingTone]()
        if self.pointed_at and self.pointed_at.kind != "section":
            rings[self.pointed_at.id] = "pointed"
        if not picking.picked:
            rings |= {thing.id: "blamed" for thing in self._blamed()[:_MOST_BLAMED]}
        rings |= {name: "open" if is_open else "closed" for name, is_open in picking.onward.items()}
        rings |= dict.fromkeys(picking.picked, "picked")
        if menu and menu.about:
            rings[menu.about] = "picked"
        if (click := self.next_click) and click.target:
            rings[click.target] = "guide"
        return rings

    def _blamed(self) -> list[Thing]:
        """A route is pointed at by its signal, and a restriction by what it is about."""
        station, things = self._run.station, []
        for name in sorted(self._coach.blocking):
            route = station.table.routes.get(name)
            standing_for = route.signal if route else station.devices[name].about
            things += self._by_device.get(name) or self._by_device.get(standing_for or "", [])
        return things
