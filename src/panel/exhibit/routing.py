"""Free play at a screen station: two touches set a route."""

from collections.abc import Hashable, Mapping

from panel.exhibit.activity import Touch
from panel.exhibit.challenges import Programme
from panel.exhibit.diagram_objects import objects_of
from panel.exhibit.free_play import FreePlay
from panel.operations.actions import Command
from panel.schematic.plan import Spelled, Thing
from panel.words import msg


class Routing(FreePlay):
    def __init__(self, programme: Programme) -> None:
        super().__init__(programme)
        self._objects = objects_of(self.run)
        self._start: str | None = None
        self._routes: dict[str, Spelled] = {}

    @property
    def pointing(self) -> Mapping[str, str]:
        return dict.fromkeys(self._routes, "")

    @property
    def attention(self) -> tuple[str, ...]:
        return (self._start, *self._routes) if self._start else ()

    def touch(self, touch: Touch, pointer: Hashable) -> None:
        thing, command = self._objects.things.get(touch.device), self._routes.get(touch.device)
        self._start, self._routes = None, {}
        if thing and not command:
            command = self._objects.usual_command(self.run, thing) or self._begin(thing)
        if command:
            self.run.perform(Command.of(command))

    def _begin(self, thing: Thing) -> Spelled | None:
        """If no route is open, one is asked for all the same, to show why."""
        self._routes = self._objects.routes_from(self.run, thing)
        if not self._routes:
            return next(iter(self._objects.repertoire.routes_through([thing])), None)
        self._start = thing.key
        self.caption = msg("From {name}. Now touch where the route shall end.", name=thing.title)
        return None


def free_play(programme: Programme) -> FreePlay:
    return (Routing if programme.operations.station.is_worked_by_screen else FreePlay)(programme)
