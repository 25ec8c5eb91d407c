"""The panel with no task: a visitor's free play, and a tour of it for when nobody is there."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from panel.exhibit.activity import Activity, Touch
from panel.exhibit.challenges import Programme
from panel.exhibit.descriptions import describe
from panel.exhibit.diagram_objects import objects_of
from panel.layout.explain import explain_refusals
from panel.logic.charts import Role
from panel.logic.engine import Instant
from panel.operations.actions import Command
from panel.presenter.workstation.route_picker import RoutePicker
from panel.schematic.plan import Spelled, Thing
from panel.training import Run
from panel.words import joined, msg

# Real milliseconds.
_TAP = 700
_WAIT_FOR_PARTNER = 8000
_LONGEST_HOLD = 30_000  # a touch screen can lose a finger
_AT_EACH_STOP = 6000

_MOST_ACTIONS = 5000  # a run remembers them all
_STOPS = 8


@dataclass
class _Grip:
    pointer: Hashable | None  # None once the finger has gone
    until: int


class FreePlay(Activity):
    """A sprung control that needs a partner stays over for a while, so one finger is enough."""

    def __init__(self, programme: Programme) -> None:
        super().__init__(Run(programme.operations))
        self._grips: dict[str, _Grip] = {}
        self.run.engine.subscribe(self._comment)

    @property
    def pointing(self) -> Mapping[str, str]:
        """The partners of a control that is waiting for one."""
        engine = self.run.engine
        if len(self._grips) != 1 or not engine.incomplete:
            return {}
        return dict.fromkeys(sorted(engine.partners(*self._grips)), "")

    def advance(self, milliseconds: int) -> None:
        """Controls spring back when their time is up. It is over when the run has grown long."""
        run = self.run
        run.advance(milliseconds)
        due = [
            name
            for name, grip in self._grips.items()
            if run.now >= grip.until + (0 if grip.pointer is None else _LONGEST_HOLD)
        ]
        self._let_go(due)
        self.is_over = len(run.history) > _MOST_ACTIONS

    def touch(self, touch: Touch, pointer: Hashable) -> None:
        """With no side given, a lever goes the way of its partner."""
        engine, name = self.run.engine, touch.device
        chart = engine.charts[name]
        partners = [each for each in self._grips if each in engine.partners(name)]
        alike = (engine.states[each] for each in partners if engine.states[each] in chart.states)
        state = touch.side or next(alike, chart.states[1])
        if chart.role is not Role.SPRUNG:
            self.run.set({name: state if engine.states[name] == chart.rest else chart.rest})
            return
        self._let_go([each for each in self._grips if each not in partners[-1:]])
        self.run.set({name: state})
        if engine.states[name] == state:
            self._grips[name] = _Grip(pointer, 0)
        for grip in self._grips.values():
            lacks_partner = len(self._grips) == 1 and engine.incomplete
            grip.until = self.run.now + (_WAIT_FOR_PARTNER if lacks_partner else _TAP)

    def lift(self, pointer: Hashable) -> None:
        """What the finger held goes back once its time is up."""
        for grip in self._grips.values():
            if grip.pointer == pointer:
                grip.pointer = None

    def move(self, inputs: Mapping[str, str]) -> None:
        """Everything reaches the relays."""
        states = self.run.engine.states
        self.run.set({name: state for name, state in inputs.items() if states[name] != state})

    def _let_go(self, names: list[str]) -> None:
        for name in names:
            del self._grips[name]
        self.move({name: self.run.engine.charts[name].rest for name in names})

    def _comment(self, instant: Instant) -> None:
        engine, devices = self.run.engine, self.run.station.devices
        answers = [
            devices[change.device].says[engine.states[change.device]]
            for change in sorted(instant.changes, key=lambda c: not self._is_signal(c.device))
            if not devices[change.device].chart.is_input
        ]
        # Only what this touch met. The presenter's `Why` also tells of older requests that wait.
        refusals = [refusal for refusal in instant.refusals if not refusal.incomplete]
        reasons = explain_refusals(devices, refusals).reasons if refusals else ()
        if reasons:
            self.caption = msg("The panel says no: {reason}.", reason=reasons[0].sentence)
        elif answers:
            self.caption = msg("{sentence}.", sentence=joined(answers[:2], "; "))
        elif engine.incomplete:
            self.caption = msg("It takes two at once. Now touch its partner.")
        elif instant.refusals or any(s != engine.charts[n].rest for n, s in instant.inputs.items()):
            self.caption = ""

    def _is_signal(self, name: str) -> bool:
        return "proceed" in self.run.engine.charts[name].words


class ScreenFreePlay(FreePlay):
    """Two touches set a route, and one throws points or works a button."""

    def __init__(self, programme: Programme) -> None:
        super().__init__(programme)
        self._objects = objects_of(self.run)
        self._picker = RoutePicker(self._objects.repertoire, self._is_open)
        self._ends: dict[str, Spelled] = {}

    @property
    def pointing(self) -> Mapping[str, str]:
        """Where a route from the picked signal can end."""
        return dict.fromkeys(self._ends, "")

    @property
    def attention(self) -> tuple[str, ...]:
        """The picked signal, and then those ends."""
        return (*(thing.key for thing in self._picker.picked), *self._ends)

    def touch(self, touch: Touch, pointer: Hashable) -> None:
        """Whatever is touched, a half-picked route is finished or dropped."""
        thing, command = self._objects.things.get(touch.device), self._ends.get(touch.device)
        self._picker.cancel()
        self._ends = {}
        if thing and not command:
            command = self._objects.usual_command(self.run, thing) or self._begin(thing)
        if command:
            self.run.perform(Command.of(command))

    def _begin(self, thing: Thing) -> Spelled | None:
        """If no route is open, one is asked for all the same, to show why."""
        picker = self._picker
        picker.begin(thing)
        onward = reversed(picker.onward().items())  # so that the first ring is drawn on top
        self._ends = {end.key: routes[0] for end, routes in onward if routes}
        if not self._ends:
            picker.cancel()
            return next(iter(picker.routes(thing)), None)
        self.caption = msg("From {name}. Now touch where the route shall end.", name=thing.title)
        return None

    def _is_open(self, route: Spelled) -> bool:
        """A route with a via point would take a third touch."""
        return len(route) == 3 and self.run.foresight.is_obeyed(Command.of(route))


def free_play(programme: Programme) -> FreePlay:
    """The kind that suits the station."""
    is_screen = programme.operations.station.is_worked_by_screen
    return (ScreenFreePlay if is_screen else FreePlay)(programme)


class Tour(FreePlay):
    """The demonstration at a station with no challenges: one lamp or lever after the other."""

    def __init__(self, programme: Programme, number: int) -> None:
        super().__init__(programme)
        self._programme = programme
        station = self.run.station
        controls = (n for n, d in station.devices.items() if d.kind in ("lever", "button"))
        names = list(dict.fromkeys(part.device for part in station.board.parts)) or list(controls)
        if station.is_worked_by_screen:
            things = objects_of(self.run).things.items()
            names = [key for key, thing in things if thing.kind in ("signal", "points")][::-3]
        first = number * _STOPS % max(1, len(names))
        self._stops = (names[first:] + names[:first])[:_STOPS]
        self._at: str | None = None
        self._left = 0

    @property
    def pointing(self) -> Mapping[str, str]:
        """What is being told of."""
        return {self._at: ""} if self._at else {}

    def advance(self, milliseconds: int) -> None:
        """At each stop it tells what is there, and works it if it is a control."""
        super().advance(milliseconds)
        self._left -= milliseconds
        if self._left <= 0 and self._stops:
            self._at, self._left = self._stops.pop(0), _AT_EACH_STOP
            chart = self.run.engine.charts[self._at]
            if chart.role in (Role.SPRUNG, Role.LATCHING):
                self.touch(Touch(self._at, is_control=True), None)
            told = describe(self._programme, self.run, self._at)
            self.headline = joined((told.name, told.purpose or told.state), ": ")
        self.is_over = self._left <= 0
