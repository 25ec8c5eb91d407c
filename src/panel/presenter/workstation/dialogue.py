"""From clicks on objects to commands: picking routes, menus, and confirmation."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from panel.devices.failure import failure_of
from panel.frozen import frozen
from panel.logic.charts import Role, besides
from panel.operations.actions import PRESS_MILLISECONDS, Command, Hold, Set
from panel.presenter.workstation.route_picker import Arrival, RoutePicker
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled, Thing
from panel.training import Run
from panel.words import Words, joined, msg

Tone = Literal["plain", "faint", "critical", "field"]


@frozen
class Entry:
    label: Words
    do: Callable[[], object]
    tag: Hashable
    word: Words = ""
    tone: Tone = "plain"
    key: str = ""


@dataclass(frozen=True, eq=False)
class Menu:
    title: Words
    entries: tuple[Entry, ...]
    thing: Thing | None = None
    confirms: Spelled | None = None


@frozen
class Aids:
    """What the dialogue asks of the screen around it."""

    ask_why: Callable[[Thing], None]
    gives_hints: Callable[[], bool]
    offers_field: Callable[[], bool]
    advised: Callable[[], Spelled | None]


class Dialogue:
    def __init__(self, run: Run, repertoire: ObjectCommands, aids: Aids) -> None:
        self.picker = RoutePicker(repertoire, self._would_work)
        self.menu: Menu | None = None
        self._run = run
        self._repertoire = repertoire
        self._aids = aids
        self._verbs = run.station.commands.verbs

    @property
    def is_open(self) -> bool:
        return bool(self.picker.picked or self.menu)

    def cancel(self) -> None:
        self.menu = None
        self.picker.cancel()

    def press(self, thing: Thing, for_menu: bool = False) -> None:
        self.menu = None
        again = self.picker.picked[-1:] == (thing,)
        if not again and (arrival := self.picker.arrival(thing)):
            self._arrive(thing, arrival, for_menu)
            return
        self.cancel()
        commands = self._repertoire.menu_of(thing)
        if not (for_menu or again) and self.picker.routes(thing):
            self.picker.begin(thing)
        elif thing.symbol == "button" and len(commands) == 1 and not for_menu:
            self.give(commands[0])
        else:
            self.menu = Menu(thing.title, tuple(self._entries_of(thing)), thing)

    def offer(self, title: Words, commands: Sequence[Spelled], inputs: Iterable[str]) -> None:
        self.cancel()
        self.menu = Menu(title, (*map(self._entry, commands), *self._field_entries(inputs)))

    def give(self, command: Spelled, confirmed: bool = False) -> None:
        self.cancel()
        if self._verbs[command[0]].critical and not confirmed:
            confirm = partial(self.give, command, confirmed=True)
            entries = (
                Entry(msg("Confirm"), confirm, "yes", tone="critical", key="return"),
                Entry(msg("Cancel"), self.cancel, "no", key="escape"),
            )
            title = joined((" ".join(command), self._verbs[command[0]].label), ": ")
            self.menu = Menu(title, entries, confirms=command)
        else:
            self._run.perform(Command(self._run.station.commands.inputs(command)))

    def _arrive(self, thing: Thing, arrival: Arrival, for_menu: bool) -> None:
        """One route that ends here is set at once. If it is refused, storing it is offered.

        The menu has the other choices: to store it at once, or to go on to a later end point.
        """
        setting, storing, advised = arrival.setting, arrival.storing, self._aids.advised()
        routes = self.picker.routes(thing)
        if not (ending := [command for command in routes if command in (*setting, *storing)]):
            self._pass(thing)
        elif len(setting) == 1 and not for_menu and (advised in setting or advised not in routes):
            refused = not self._run.foresight.is_obeyed(Command.of(setting[0]))
            self.give(setting[0])
            if refused and storing and not self.menu:
                self.menu = Menu(
                    msg("Refused. Store it until it can be set?"), self._choices(storing), thing
                )
        else:
            via = Entry(msg("Go on, with this as the via point"), partial(self._pass, thing), "via")
            title = joined((each.title for each in (*self.picker.picked, thing)), " – ")
            self.menu = Menu(title, self._choices(ending, *[via] * arrival.goes_on), thing)

    def _choices(self, commands: Sequence[Spelled], *others: Entry) -> tuple[Entry, ...]:
        return (*map(self._entry, commands), *others, Entry(msg("Cancel"), self.cancel, "no"))

    def _pass(self, thing: Thing) -> None:
        self.menu = None
        self.picker.go_via(thing)

    def _begin(self, thing: Thing, verb: str) -> None:
        self.menu = None
        self.picker.begin(thing, verb)

    def _entries_of(self, thing: Thing) -> Iterator[Entry]:
        for verb in dict.fromkeys(command[0] for command in self.picker.routes(thing)):
            label = msg("{command}, from here …", command=self._verbs[verb].label)
            yield Entry(label, partial(self._begin, thing, verb), ("begin", verb), verb)
        yield from map(self._entry, self._repertoire.menu_of(thing))
        if self._aids.gives_hints():
            yield Entry(msg("Why?"), partial(self._then, self._aids.ask_why, thing), "why", "?")
        own = (thing.device, failure_of(thing.device)) if thing.device else ()
        yield from self._field_entries((*own, *thing.inputs))

    def _entry(self, command: Spelled) -> Entry:
        verb = self._verbs[command[0]]
        tone: Tone = "critical" if verb.critical else "plain"
        tone = tone if self._would_work(command) else "faint"
        return Entry(verb.label, partial(self.give, command), command, " ".join(command), tone)

    def _field_entries(self, names: Iterable[str]) -> Iterator[Entry]:
        """One for each state that each of these, if it is an input, could be put in."""
        devices, states = self._run.station.devices, self._run.engine.states
        known = (devices[name] for name in dict.fromkeys(names) if name in devices)
        for device in (each for each in known if each.chart.is_input and self._aids.offers_field()):
            for state in besides(device.chart.states, states[device.name]):
                move, is_sprung = {device.name: state}, device.chart.role is Role.SPRUNG
                action = Hold(move, PRESS_MILLISECONDS) if is_sprung else Set(move)
                do = partial(self._then, self._run.perform, action)
                yield Entry(device.says[state], do, (device.name, state), msg("Field"), "field")

    def _then(self, do: Callable[..., object], *arguments: object) -> None:
        self.cancel()
        do(*arguments)

    def _would_work(self, command: Spelled) -> bool:
        """A real workstation does not tell beforehand, so this is a hint."""
        return not self._aids.gives_hints() or self._run.foresight.is_obeyed(Command.of(command))
