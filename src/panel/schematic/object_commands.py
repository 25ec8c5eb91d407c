"""Which commands belong to which objects of the diagram. No verb is known here by its name."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from panel.layout import Station
from panel.layout.commands import arguments_of
from panel.schematic.plan import ScreenPlan, Spelled, Thing

Use = Literal["train", "shunting", "store"]

_SORTS = {"end": "signal", "derailer": "points"}


class ObjectCommands:
    """Worked out from which devices heed each command, and what its arguments name."""

    def __init__(self, station: Station, plan: ScreenPlan) -> None:
        self._station = station
        self._things = plan.everything
        self.first_box = plan.boxes[0].id  # it has the commands and inputs that no object has
        self._by_word: dict[str, list[Thing]] = defaultdict(list)
        for thing in self._things:
            for word in thing.words:
                self._by_word[word.casefold()].append(thing)
        self._heeded: dict[Spelled, list[tuple[str, str]]] = defaultdict(list)
        for command, device, trigger in _requests(station):
            self._heeded[command].append((device, trigger))
        self.uses = self._route_verbs()
        self._objects: dict[Spelled, tuple[list[Thing], ...]] = {}
        for verb in station.commands.verbs:
            self._find_objects(verb)
        self._menus: dict[Thing, list[Spelled]] = {t: list(t.commands) for t in self._things}
        self._routes: dict[Thing, list[Spelled]] = defaultdict(list)
        for command, objects in self._objects.items():
            if self.is_route(command):
                for thing in objects[0]:
                    self._routes[thing].append(command)
            else:
                for thing in dict.fromkeys(thing for each in objects for thing in each):
                    self._menus[thing] += [command] * (command not in thing.commands)
        claimed = {c for each in (*self._menus.values(), *self._routes.values()) for c in each}
        self.unclaimed = [command for command in self._objects if command not in claimed]
        shown = (thing for thing in self._things if thing.colour != "none")
        placed = {name for thing in shown for name in (thing.device, *thing.inputs)}
        self.loose_inputs = [
            name
            for name, device in station.devices.items()
            if device.chart.is_input
            and device.kind not in ("command", "failure")
            and name not in placed
        ]

    def is_route(self, command: Spelled) -> bool:
        """Whether it is given by clicking its arguments in turn."""
        return command[0] in self.uses and len(command) > 2 and all(self._objects[command])

    def menu_of(self, thing: Thing) -> list[Spelled]:
        """Its commands other than routes, the shortest first."""
        return sorted(self._menus.get(thing, ()), key=len)

    def objects_of(self, command: Spelled) -> Sequence[Sequence[Thing]]:
        """What to click to give it: at each step, any one of these."""
        if self.is_route(command):
            return self._objects[command]
        having = [thing for thing, menu in self._menus.items() if command in menu]
        last = [thing for thing in self._objects[command][-1] if thing in having]
        return [last or having] if having else []

    def routes_through(self, picked: Sequence[Thing]) -> list[Spelled]:
        """Those that begin with these. A signal can stand in for another on the same mast."""
        for start in (picked[0], *self.mast_of(picked[0])):
            if fitting := self._routes.get(start):
                break
        else:
            return []
        for n, thing in enumerate(picked[1:], start=1):
            longer = [command for command in fitting if len(command) > n + 1]
            fitting = [command for command in longer if thing in self._objects[command][n]] or [
                command
                for command in longer
                if any(mate in self._objects[command][n] for mate in self.mast_of(thing))
            ]
        return fitting

    def mast_of(self, thing: Thing) -> list[Thing]:
        """The other signals at the same node that face the same way."""
        if thing.kind != "signal" or thing.node is None:
            return []
        place = ("signal", thing.node, thing.way)
        return [t for t in self._things if t is not thing and (t.kind, t.node, t.way) == place]

    def _route_verbs(self) -> dict[str, Use]:
        table = self._station.table
        votes: dict[str, Counter[Use]] = defaultdict(Counter)
        for command, heeded in self._heeded.items():
            for device, trigger in heeded:
                itinerary = table.itineraries.get(device)
                first_way = itinerary.ways[0] if itinerary else ()
                route = table.routes.get(first_way[0] if first_way else device)
                if route and trigger in ("set", "store") and len(command) > 2:
                    votes[command[0]]["store" if trigger == "store" else route.purpose] += 1
        verbs = self._station.commands.verbs
        return {verb: votes[verb].most_common(1)[0][0] for verb in verbs if verb in votes}

    def _find_objects(self, verb: str) -> None:
        """Points and a section may have the same number. A verb means one sort of object."""
        every = self._station.commands.arguments[verb]
        words = {word.casefold() for arguments in every for word in arguments}
        counts = Counter(
            sort for word in words for sort in {_sort(t) for t in self._by_word.get(word, ())}
        )
        for arguments in every:
            command = (verb, *arguments)
            concerned = self._concerned(command)
            found = []
            for word in arguments:
                things = self._by_word.get(word.casefold(), [])
                markers = [thing for thing in things if thing.kind == "marker"]
                others = [thing for thing in things if thing.kind != "marker"]
                ranks = {
                    t: (t.device in concerned, counts[_sort(t)], _sort(t) == "signal")
                    for t in others
                }
                best = max(others, key=ranks.__getitem__, default=None)
                if markers and best and counts["marker"] > counts[_sort(best)]:
                    best = None
                found.append([t for t in others if best and _sort(t) == _sort(best)] + markers)
            self._objects[command] = tuple(found)

    def _concerned(self, command: Spelled) -> set[str]:
        devices, table = self._station.devices, self._station.table
        heeding = [device for device, _ in self._heeded.get(command, ())]
        routes = [table.routes[name] for name in heeding if name in table.routes]
        abouts = filter(None, (devices[name].about for name in heeding))
        return {*heeding, *abouts, *(route.signal for route in routes)}


def _sort(thing: Thing) -> str:
    return _SORTS.get(thing.kind, thing.kind)


def _requests(station: Station) -> Iterator[tuple[Spelled, str, str]]:
    """Each command, with every device that answers it and the name of its trigger there."""
    for name, device in station.devices.items():
        for trigger in device.chart.triggers:
            for term in trigger.condition.terms():
                if station.devices[term.device].kind == "command" and not term.negated:
                    for verb in term.states:
                        yield (verb, *arguments_of(term.device)), name, trigger.name
