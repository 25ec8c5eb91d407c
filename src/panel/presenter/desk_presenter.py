"""One user at a desk of levers, buttons and lamps."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal

from panel.frozen import frozen
from panel.logic.charts import Role
from panel.operations.vocabulary import spelling
from panel.presenter.held_controls import HeldControls
from panel.presenter.indications import Indication, Indications
from panel.presenter.shown import Choice, Tone, Tool
from panel.presenter.station_presenter import Presenter, StationView
from panel.presenter.surroundings import ALONE, Surroundings
from panel.presenter.why import opening_tip
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.words import Words, joined, msg

if TYPE_CHECKING:
    from panel.presenter.tracks import Tracks, TracksView

Strip = Literal["trains", "tiles", ""]

_ONE_HAND = "hand"


@frozen
class Control:
    """Something that a hand can work. A move's line may be followed by a name for that hand."""

    device: str
    label: Words
    positions: tuple[str, ...]  # away from rest
    moves: tuple[Choice, ...]  # one for each position
    lies_over: str  # the position that it stays in with no hand on it; that move puts it back
    partners: frozenset[str]  # the controls that a drag from this one may take along


@frozen
class Place:
    """One part or tile. A press asks `why` if it cannot be worked."""

    shows: Indication
    ring: Tone | None
    why: str


@frozen
class DeskView(StationView):
    """`places` are in the order of the board plan's parts and then its tiles."""

    places: tuple[Place, ...]
    controls: tuple[Control, ...]
    release: Choice
    strip: Strip
    tracks: TracksView | None


class DeskPresenter(Presenter):
    """Adds held controls, indications, rings, and what lies under the desk."""

    field_tip = msg("Show what cannot be seen from the desk.")
    sound_tip = msg("Levers, relays and the bell.")

    def __init__(
        self, session: TrainingSession, settings: Settings, surroundings: Surroundings = ALONE
    ) -> None:
        super().__init__(session, settings, surroundings)
        run, add = self._run, self.verbs.add
        self.indications = Indications(run.station, run.engine)
        self.hands = HeldControls(run.engine, run.set)
        self._shows_trains: bool | None = None  # until the user has chosen
        self._opening_tip = opening_tip(run.station, run.engine)
        add("work CONTROL POSITION [HAND]", self._work, self.hands_off)
        add("leave CONTROL POSITION", partial(self._work, leave_held=True), self.hands_off)
        add("release [HAND]", lambda hand=_ONE_HAND: self.hands.release(hand))
        add("release all", self.let_go)
        add("why DEVICE", self._ask_why, self.hands_off)
        add("switch hold", self._switch_hold)
        add("switch trains", self._switch_trains, self._in_a_lesson)
        if surroundings.link:
            add("show wiring", surroundings.exits.wiring_test)

    def let_go(self) -> None:
        """Every sprung control goes back, also those that were left held."""
        self.hands.release_all()

    def advised(self) -> set[str]:
        """A step may need two controls at once. They are let go when both have been worked."""
        if self.coach.advice is None or self.has_card:
            return super().advised()
        wanted, held = self.coach.next_controls, self.hands.in_hand
        if held and not held.items() < wanted.items():
            return {"release"}
        if self.pulled_out or not wanted:
            return super().advised()
        charts, states = self._run.engine.charts, self._run.engine.states
        return {
            f"work {name} {states[name] if state == charts[name].rest else state}"
            for name, state in wanted.items()
            if states[name] != state
        }

    def view(self) -> DeskView:
        """The tiles are left out unless the strip shows them."""
        count = len(self.indications.placed if self.strip == "tiles" else self.station.board.parts)
        shown = [self.indications.of(number) for number in range(count)]
        rings = self.rings()
        workable = dict.fromkeys(each.device for each in shown if each.workable)
        return DeskView(
            **vars(super().view()),
            places=tuple(
                Place(each, rings.get(n), f"why {each.device}" if self.takes_input else "")
                for n, each in enumerate(shown)
            ),
            controls=tuple(map(self.control, workable)),
            release=self.offer(msg("Let go"), "release" if self.hands.in_hand else ""),
            strip=self.strip,
            tracks=self.tracks() if self.strip == "trains" and self.settings.field else None,
        )

    @property
    def strip(self) -> Strip:
        """What lies under the desk: the trains and the telephone, the field's tiles, or nothing."""
        if self._run.lesson or self.is_on("switch trains"):
            return "trains"
        return "tiles" if self.settings.field and self.station.board.field else ""

    def tracks(self) -> TracksView:
        """Where the trains really are."""
        return self._tracks.view()

    def control(self, name: str) -> Control:
        """How this input can be worked now."""
        engine, left_held = self._run.engine, self.hands.left_held
        chart, state, device = engine.charts[name], engine.states[name], self.station.devices[name]
        stays_over = chart.role is not Role.SPRUNG or name in left_held
        return Control(
            name,
            device.label,
            chart.states[1:],
            tuple(
                self.offer(device.says[s], f"work {name} {s}", s == state) for s in chart.states[1:]
            ),
            lies_over=state if stays_over and state != chart.rest else "",
            partners=engine.partners(name) - set(left_held),
        )

    def holding(self, hand: str) -> dict[str, str]:
        """The controls that this hand has, each with the position that it holds it in."""
        return self.hands.holding(hand)

    def rings(self) -> dict[int, Tone]:
        """By the place's number: "plain" if left held, "guide" if next, "caution" if in the way."""
        if self.pulled_out or self.has_card:
            return {}
        indications, rings = self.indications, dict[int, Tone]()
        if blocking := self.coach.blocking:
            numbers = range(len(indications.placed))
            rings = {n: "caution" for n in numbers if blocking & indications.stands_for(n)}
        rings |= dict.fromkeys(indications.places_to_work(self.coach.next_controls), "guide")
        return rings | dict.fromkeys(indications.places_to_work(self.hands.left_held), "plain")

    def tip(self, pointed_at: Words = "") -> Words:
        """`pointed_at` are the words of what is under the user's pointer, if anything is."""
        if held := self.hands.left_held:
            labels = joined(self.station.devices[name].label for name in held)
            return msg("Left held: {names}. Work its partner, or press it to let go.", names=labels)
        return pointed_at or super().tip() or self._opening_tip

    def tools(self) -> Iterator[Tool]:
        """With Hold, and with Link and Trains where they apply."""
        for tool in super().tools():
            if tool.line == "open instructor":
                tip = msg("Show the trains and the telephone, or work the field by hand.")
                yield self._tool(msg("Trains"), "switch trains", tip)
            yield tool
            if tool.line == "show stations" and self._surroundings.link:
                tip = msg("The real panel's link. Press for the wiring test.")
                yield self._tool(msg("Link"), "show wiring", tip)
            if tool.line == "show debrief":
                tip = msg("Leave the next sprung control held.")
                yield self._tool(msg("Hold"), "switch hold", tip)

    def is_on(self, line: str) -> bool:
        """The lamp of Link is lit while the real panel answers."""
        match line:
            case "switch hold":
                return self.hands.leave_next_held
            case "switch trains":
                return self._run.has_traffic if self._shows_trains is None else self._shows_trains
            case "show wiring":
                return bool((link := self._surroundings.link) and link.is_connected)
        return super().is_on(line)

    @cached_property
    def _tracks(self) -> Tracks:
        """The first frame of a desk with no trains does not wait for them."""
        from panel.presenter.tracks import Tracks

        return Tracks(self._run)

    def _shows_motion(self) -> bool:
        return any(each.moving for each in self._run.world.yard.movements.values())

    def _work(
        self, control: str, position: str, hand: str = _ONE_HAND, leave_held: bool = False
    ) -> None:
        device = self.station.devices.find_input(control)
        self.hands.work(hand, device.name, spelling(position, device.chart.states[1:]), leave_held)

    def _ask_why(self, device: str) -> None:
        self.coach.why.ask_about(self.station.devices.find(device).name)

    def _switch_hold(self) -> None:
        self.hands.leave_next_held = not self.hands.leave_next_held

    def _switch_trains(self) -> None:
        self._shows_trains = not self.is_on("switch trains")

    def _open_instructor(self) -> None:
        self._shows_trains = True
        super()._open_instructor()
