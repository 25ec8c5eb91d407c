"""Picking a route: its first signal, any via point, and its end point."""

from collections.abc import Callable, Mapping

from panel.frozen import frozen
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled, Thing


@frozen
class Picking:
    """A route that is half picked. Objects are given by `Thing.id`."""

    picked: tuple[str, ...]
    onward: Mapping[str, bool]  # what can come next, and whether a route that way would be set
    stand_ins: frozenset[str]  # signals that count as one of those, since they share its mast


@frozen
class Arrival:
    """What picking one more object comes to."""

    setting: tuple[Spelled, ...]  # the commands that set a route which ends there
    storing: tuple[Spelled, ...]  # those that store one
    goes_on: bool  # whether it is also the via point of a longer route


class RoutePicker:
    """It gives no command itself, and needs no presenter. `would_work` foresees a refusal."""

    def __init__(self, commands: ObjectCommands, would_work: Callable[[Spelled], bool]) -> None:
        self.picked: tuple[Thing, ...] = ()
        self.verb: str | None = None  # if the user has chosen the kind of route beforehand
        self._commands = commands
        self._would_work = would_work

    def begin(self, thing: Thing, verb: str | None = None) -> None:
        """Drop what was picked, and start from this signal."""
        self.picked, self.verb = (thing,), verb

    def go_via(self, thing: Thing) -> None:
        """Add a via point."""
        self.picked += (thing,)

    def cancel(self) -> None:
        """Drop what was picked."""
        self.picked, self.verb = (), None

    def routes(self, *further: Thing) -> list[Spelled]:
        """Those that begin with what is picked, and then these."""
        picked = [*self.picked, *further]
        fitting = self._commands.routes_through(picked) if picked else []
        return [command for command in fitting if self.verb in (None, command[0])]

    def onward(self) -> dict[Thing, list[Spelled]]:
        """What can be picked next, each with the routes that way that would be set now."""
        found: dict[Thing, list[Spelled]] = {}
        step = len(self.picked)
        for command in (each for each in self.routes() if len(each) > step + 1):
            is_open = not self._stores(command) and self._would_work(command)
            for thing in self._commands.objects_of(command)[step]:
                found.setdefault(thing, []).extend([command] * is_open)
        return found

    def arrival(self, thing: Thing) -> Arrival | None:
        """None if no route goes on to it from what is picked."""
        if not (routes := self.routes(thing) if self.picked else []):
            return None
        ending = [command for command in routes if len(command) == len(self.picked) + 2]
        return Arrival(
            setting=tuple(command for command in ending if not self._stores(command)),
            storing=tuple(command for command in ending if self._stores(command)),
            goes_on=len(ending) < len(routes),
        )

    def view(self) -> Picking:
        """Worked out afresh each time."""
        onward = self.onward()
        mates = (mate for thing in onward for mate in self._commands.mast_of(thing))
        return Picking(
            tuple(thing.id for thing in self.picked),
            {thing.id: bool(routes) for thing, routes in onward.items()},
            frozenset(mate.id for mate in mates if mate not in onward),
        )

    def _stores(self, command: Spelled) -> bool:
        """Storing is a second choice, unless the user began with it."""
        return not self.verb and self._commands.uses[command[0]] == "store"
