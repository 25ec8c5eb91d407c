"""One request for several routes in a row, all or none, by the first way that is open."""

from typing import Annotated

from msgspec import Meta

from panel.devices.routing.guards import Guards
from panel.devices.routing.notation import ROUTE_KINDS, devices_in
from panel.devices.routing.rows import ItineraryRow
from panel.devices.routing.table import RouteTable, Tabled, table_of
from panel.devices.spec import Device, Duration, Resolver, Rule, Written
from panel.logic.charts import Chart, Role, Transition, Trigger
from panel.logic.conditions import Condition, all_of, is_
from panel.words import msg


class Itinerary(Tabled, frozen=True, kw_only=True):
    """Asks for its routes, which still do all the checking and locking."""

    kind = "itinerary"
    noun = msg("route {id}")
    wording = {"idle": msg("{name} is not stored"), "stored": msg("{name} is stored")}

    ways: Annotated[tuple[Written, ...], Meta(min_length=1, max_length=12)]
    set_by: Rule
    needs: tuple[Rule, ...] = ()
    stored_by: Rule | None = None  # it is then set as soon as it can be
    store_needs: tuple[Rule, ...] = ()
    cancelled_by: Rule | None = None
    lapses_when: Rule | None = None
    lapse_time: Duration | None = None

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """Its ways, so that each route learns who may ask for it."""
        ways = tuple(devices_in(resolver, [way], "route", *ROUTE_KINDS) for way in self.ways)
        table.itineraries[name] = ItineraryRow(name, ways)

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """It is in `way_N` for an instant, which the routes of that way answer."""
        asking = tuple(f"way_{n}" for n in range(1, len(self.ways) + 1))
        source, entry = resolver.source(self.source), table_of(resolver).itineraries.get(name)
        # The chart is late, so the routes have answered before it stops asking.
        rows = [Transition(asking, "idle")]
        setting = Trigger("set", resolver.rule(self.set_by))
        # Order: the ways are tried as they are written. Each route checks its own safety again.
        for state, way in zip(asking, entry.ways if entry else (), strict=False):
            is_open = self._open(way, resolver, source)
            rows.append(Transition(("idle", "stored"), state, when=is_open, on=setting))
            if self.stored_by:
                unused = is_(way[0], "free").citing(source)  # it may be stored behind itself
                rows.append(Transition(("stored",), state, when=is_open & unused))
        if self.stored_by:
            rows += self._storing(resolver)
        states, shows = ("idle", "stored", *asking), dict.fromkeys(asking, "idle")
        chart = Chart(name, Role.MEMORY, states, tuple(rows), shows, source=source, late=True)
        return [self.device(chart)]

    def _open(self, way: tuple[str, ...], resolver: Resolver, source: str) -> Condition:
        guards, parts = resolver.shared(Guards), [resolver.every(self.needs)]
        for route in way:
            again = ["stopped"] * table_of(resolver).routes[route].clears_again
            ready = is_(route, "free", "setting", "cleared", *again).citing(source)
            parts += [ready, guards.to_set(route)]
        return all_of(parts)

    def _storing(self, resolver: Resolver) -> list[Transition]:
        storing = Trigger("store", resolver.rule(self.stored_by))
        cancelling = Trigger("cancel", resolver.rule(self.cancelled_by))
        running = resolver.powered & ~resolver.signal_stop
        time = resolver.milliseconds(self.lapse_time) if self.lapse_time else None
        return [
            Transition(("stored",), "idle", when=~running),
            Transition(("stored",), "idle", when=resolver.rule(self.lapses_when), after=time),
            Transition(("stored",), "idle", on=cancelling, remedy=True),
            Transition(
                ("idle",), "stored", when=resolver.every(self.store_needs) & running, on=storing
            ),
        ]
