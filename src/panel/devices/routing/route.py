"""Train and shunting routes that throw and lock their points, and release section by section."""

from typing import Annotated, ClassVar, Literal

from msgspec import Meta

from panel.devices.routing.guards import Guards
from panel.devices.routing.notation import (
    ROUTE_KINDS,
    SIGNAL_KINDS,
    device_named,
    devices_in,
    lies_in,
    split_at,
    words_in,
)
from panel.devices.routing.rows import AWAITING, STUCK, Purpose, RouteRow, stages
from panel.devices.routing.table import RouteTable, Tabled, table_of
from panel.devices.spec import Device, Duration, Name, Resolver, Rule, Source, Written, only_if
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, Trigger, besides
from panel.logic.conditions import ALWAYS, Condition, any_of, is_
from panel.words import msg

MOST_SECTIONS = 60
_USUAL_RELEASE = 90_000  # TRV, «Manuell togveiutløsing»


class _Route(Tabled, frozen=True, kw_only=True):
    purpose: ClassVar[Purpose]
    counts_as = "route"
    traits = Trait.UNDER_A_LEGEND | Trait.NOTED
    description = msg("A route is a way through the station that is kept for one train.")
    wording = {
        "free": msg("{name} is not set"),
        "setting": msg("{name} is being set"),
        "cleared": msg("{name} is set"),
        "stopped": msg("{name} has been put to stop, and is still locked"),
        "releasing": msg("{name} is being released, and its time has not run"),
        "stuck": msg("{name} was locked by the power cut"),
        "locked": msg("{name} is still locked"),
    }

    start: Name
    end: Written
    sections: Annotated[tuple[Written, ...], Meta(min_length=1)]
    points: tuple[Written, ...] = ()
    flank: tuple[Written, ...] = ()
    dwarfs: tuple[Written, ...] = ()
    overlap: Name | None = None
    conflicts: tuple[Written, ...] | None = None
    also_conflicts: tuple[Written, ...] = ()
    aspect: Literal["21", "22", "44", "45"] | None = None  # the best that its signal shows
    set_by: Rule | None = None
    needs: tuple[Rule, ...] = ()
    holds: tuple[Rule, ...] = ()
    shown_when: tuple[Rule, ...] = ()
    stopped_by: Rule | None = None
    clears_again: bool = True
    released_by: Rule | None = None
    release_needs: tuple[Rule, ...] = ()
    release_time: Duration | None = None
    passage_needs: tuple[Rule, ...] = ()  # before a passage frees its last section
    freed_by: Rule | None = None  # at once, when a movement has entered
    locked_by_power_cut: Source | None = None
    unlock_needs: tuple[Rule, ...] = ()

    def enter(self, name: str, resolver: Resolver, table: RouteTable) -> None:
        """Its own row, with every name checked."""
        sections = devices_in(resolver, self.sections, "section")
        if not 0 < len(sections) <= MOST_SECTIONS:
            cause = msg("a route has from 1 to {limit} sections.", limit=MOST_SECTIONS)
            resolver.refuse(next(iter(self.sections), self.start), cause)

        def number(section: Name) -> int:
            found = device_named(resolver, section, "section")
            if found not in sections:
                resolver.refuse(section, msg("{name} is not in this route.", name=found))
            return sections.index(found) + 1

        flank = [split_at(word) for word in words_in(self.flank)]
        lies_in(resolver, (*words_in(self.points), *(word for word, _ in flank)))  # none is in both
        points = lies_in(resolver, words_in(self.points))
        usual = (
            "45" if self.purpose == "shunting" else "21" if "reverse" in points.values() else "22"
        )
        start_kind = "route_signal" if self.purpose == "train" else "route_dwarf"
        table.routes[name] = RouteRow(
            name=name,
            purpose=self.purpose,
            source=resolver.source(self.source),
            signal=device_named(resolver, self.start, "signal", start_kind),
            end=self.end.text.strip(),
            sections=sections,
            points=points,
            flank=lies_in(resolver, (word for word, _ in flank)),
            flank_until={
                p: number(at) for word, at in flank if at for p in lies_in(resolver, [word])
            },
            dwarfs={
                device_named(resolver, dwarf, "signal", SIGNAL_KINDS[1]): number(at) if at else 1
                for dwarf, at in map(split_at, words_in(self.dwarfs))
            },
            overlap=device_named(resolver, self.overlap, "overlap") if self.overlap else None,
            conflicts=None if self.conflicts is None else _routes_in(resolver, self.conflicts),
            also_conflicts=_routes_in(resolver, self.also_conflicts),
            aspect=self.aspect or usual,
            clears_again=self.clears_again,
            needs=self.needs,
            holds=self.holds,
            shown_when=self.shown_when,
        )

    def build(self, name: str, resolver: Resolver) -> list[Device]:
        """`rows.py` tells of its states."""
        count = min(sum(1 for _ in words_in(self.sections)), MOST_SECTIONS)
        passing, releasing = (
            tuple(f"{how}_{n}" for n in stages(count)) for how in ("passing", "releasing")
        )
        stuck = STUCK if self.locked_by_power_cut else ()
        states = ("free", *AWAITING, *passing, *releasing, *stuck)
        rows: tuple[Transition, ...] = ()
        if route := table_of(resolver).routes.get(name):  # the first, draft build has no table
            # Order: the passage is before the release, so a train that enters just as the time runs
            # out keeps its route. It is also before the setting, so a shunt that enters as the
            # route is asked for again does not get the signal cleared behind it. The setting is
            # before the release, so of the two requests in one instant the release wins.
            rows = (
                *self._power_cut(resolver, states),
                *_passage(route, resolver, resolver.every(self.passage_needs)),
                *self._setting(route, resolver),
                *self._release(resolver, passing, releasing),
            )
        shows = dict.fromkeys(states[1:], "locked")
        groups = {
            "used": (*passing, *releasing),
            "releasing": ("releasing", *releasing, *stuck[1:]),
        }
        source = resolver.source(self.source)
        chart = Chart(name, Role.MEMORY, states, rows, shows, groups, source)
        return [self.device(chart)]

    def _power_cut(self, resolver: Resolver, states: tuple[str, ...]) -> list[Transition]:
        if not self.locked_by_power_cut:
            return []
        resolver.source(self.locked_by_power_cut)
        return [Transition(besides(states, "stuck"), "stuck", when=~resolver.powered)]

    def _setting(self, route: RouteRow, resolver: Resolver) -> list[Transition]:
        guards = resolver.shared(Guards)
        asking = [
            is_(each.name, *(f"way_{n}" for n, way in enumerate(each.ways, 1) if route.name in way))
            for each in table_of(resolver).itineraries_over(route.name)
        ]
        setting = Trigger("set", resolver.rule(self.set_by))
        following = Trigger("follow", any_of(asking), quiet=True)
        stopping = Trigger("stop", resolver.rule(self.stopped_by))
        unset = ("free", "stopped") if self.clears_again else ("free",)
        may_set = guards.to_set(route.name)
        return [
            Transition(("setting",), "stopped", when=~guards.to_stay_set(route)),
            Transition(("setting",), "cleared", when=guards.to_clear(route)),
            Transition(("cleared",), "stopped", when=~guards.to_stay_clear(route)),
            *only_if(self.set_by, Transition(unset, "setting", when=may_set, on=setting)),
            *only_if(asking, Transition(unset, "setting", when=may_set, on=following)),
            # Order: stop is after set, so of the two requests in one instant stop wins.
            *only_if(self.stopped_by, Transition(("setting", "cleared"), "stopped", on=stopping)),
        ]

    def _release(
        self, resolver: Resolver, passing: tuple[str, ...], releasing: tuple[str, ...]
    ) -> list[Transition]:
        powered, stuck = resolver.powered, STUCK if self.locked_by_power_cut else ()
        freeing = Trigger("free", resolver.rule(self.freed_by), quiet=True)
        asked = Trigger("release", resolver.rule(self.released_by))
        may = resolver.every(self.release_needs) & powered
        may_unlock = may & resolver.every(self.unlock_needs)
        unused, timing = besides(AWAITING, "releasing"), ("releasing", *releasing, *stuck[1:])
        time = _USUAL_RELEASE
        if self.released_by and self.release_time:
            time = resolver.milliseconds(self.release_time)
        return [
            *only_if(
                self.freed_by, Transition((*passing, *releasing), "free", when=powered, on=freeing)
            ),
            *only_if(
                self.released_by,
                Transition(unused, "releasing", when=may, on=asked, remedy=True),
                *(
                    Transition((used,), timed, when=may, on=asked, remedy=True)
                    for used, timed in zip(passing, releasing, strict=True)
                ),
                *only_if(
                    stuck, Transition(STUCK[:1], STUCK[1], when=may_unlock, on=asked, remedy=True)
                ),
                Transition(timing, "free", when=powered, after=time),
            ),
        ]


def _routes_in(resolver: Resolver, lists: tuple[Written, ...]) -> tuple[str, ...]:
    found = (device_named(resolver, w, "route", *ROUTE_KINDS) for w in words_in(lists))
    return tuple(dict.fromkeys(found))


def _passage(route: RouteRow, resolver: Resolver, ending: Condition) -> list[Transition]:
    """A section is released when it is clear and the train is in the next."""
    occupied = [is_(section, "occupied").citing(route.source) for section in route.sections]
    waiting, passing = besides(AWAITING, "setting"), route.passing
    if route.purpose == "shunting" and len(occupied) == 1:  # it may have been occupied all along
        rows = [Transition(waiting, passing[0], on=Trigger("enter", occupied[0], quiet=True))]
    else:
        rows = [Transition(waiting, passing[0], when=occupied[0])]
    for n, (state, after) in enumerate(zip(passing, (*passing[1:], "free"), strict=True)):
        onward = occupied[n + 1] if len(occupied) > 1 else ALWAYS
        onward &= ending if after == "free" else ALWAYS
        rows.append(Transition((state,), after, when=~occupied[n] & onward & resolver.powered))
    return rows


class TrainRoute(_Route, frozen=True, kw_only=True):
    """It starts at a main signal, and needs all its sections clear."""

    kind = "train_route"
    purpose = "train"
    noun = msg("train route {id}")


class ShuntingRoute(_Route, frozen=True, kw_only=True):
    """It may lead into occupied track."""

    kind = "shunting_route"
    purpose = "shunting"
    noun = msg("shunting route {id}")
