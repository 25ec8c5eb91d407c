"""From clicks on objects to commands: picking routes, menus, and confirmation."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from panel.devices.failure import failure_of
from panel.frozen import frozen
from panel.logic.charts import Role, besides
from panel.operations.actions import PRESS_MILLISECONDS, Command, Hold, Set
from panel.presenter.shown import Choice, Tone
from panel.presenter.verbs import NotNowError
from panel.presenter.workstation.route_picker import Arrival, RoutePicker
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled, StationBox, Thing
from panel.training import Run
from panel.words import Words, joined, msg

CANCEL = "cancel"


@frozen
class Entry(Choice):
    """One row of a menu. Its tone is faint if the command would be refused."""

    word: Words = ""  # before the label: the command as it is typed


@frozen
class Menu:
    """With `confirms` it asks about that critical command, and has just Confirm and Cancel."""

    title: Words
    entries: tuple[Entry, ...]
    about: str | None = None  # the id of the thing that it is opened at
    confirms: Spelled | None = None


@frozen
class Aids:
    """What the dialogue asks of the presenter around it."""

    ask_why: Callable[[Thing], None]
    gives_hints: Callable[[], bool]
    offers_field: Callable[[], bool]
    advised: Callable[[], Spelled | None]


_Option = tuple[Entry, Callable[[], object]]


def choosing(*words: str) -> str:
    """An entry's line. It names all that it is about, so it means nothing in another menu."""
    return " ".join(("choose", *words))


class Dialogue:
    """What the user is in the middle of: a route that is half picked, a menu, or both."""

    def __init__(self, run: Run, commands: ObjectCommands, aids: Aids) -> None:
        self.picker = RoutePicker(commands, self._would_work)
        self.menu: Menu | None = None
        self._effects: dict[str, Callable[[], object]] = {}  # of the menu's entries, by line
        self._run = run
        self._commands = commands
        self._aids = aids
        self._verbs = run.station.commands.verbs

    @property
    def is_open(self) -> bool:
        """Whether there is anything to cancel."""
        return bool(self.picker.picked or self.menu)

    def cancel(self) -> None:
        """Close the menu, and drop what was picked."""
        self.menu = None
        self.picker.cancel()

    def press(self, thing: Thing, for_menu: bool = False) -> None:
        """Go on with a route, begin one, work a button, or else open the thing's menu."""
        self.menu = None
        again = self.picker.picked[-1:] == (thing,)
        if not again and (arrival := self.picker.arrival(thing)):
            self._arrive(thing, arrival, for_menu)
            return
        self.cancel()
        commands = self._commands.menu_of(thing)
        if not (for_menu or again) and self.picker.routes(thing):
            self.picker.begin(thing)
        elif thing.symbol == "button" and len(commands) == 1 and not for_menu:
            self.give(commands[0])
        else:
            self._open(thing.title, self._options_of(thing), thing.id)

    def press_box(self, box: StationBox) -> None:
        """A box's name offers all its commands, and the first box's those that no object has."""
        self.cancel()
        commands = [each for marker in box.markers for each in self._commands.menu_of(marker)]
        inputs = [name for marker in box.markers for name in marker.inputs]
        if box.id == self._commands.first_box:
            commands += self._commands.unclaimed
            inputs += self._commands.loose_inputs
        self._open(box.title, (*map(self._option, dict.fromkeys(commands)), *self._field(inputs)))

    def choose(self, *words: str) -> None:
        """Take the entry whose line has these words. It must be in the menu that is open."""
        effect = self._effects.get(choosing(*words)) if self.menu else None
        if effect is None:
            raise NotNowError(msg("no open menu has that choice."))
        self.menu = None
        effect()

    def give(self, command: Spelled, confirmed: bool = False) -> None:
        """A critical command is only asked about, until it is confirmed."""
        self.cancel()
        verb = self._verbs[command[0]]
        if verb.critical and not confirmed:
            confirm = Entry(msg("Confirm"), choosing("confirm", *command), tone="critical")
            options = ((confirm, partial(self.give, command, confirmed=True)), self._cancelling())
            self._open(joined((" ".join(command), verb.label), ": "), options, confirms=command)
        else:
            self._run.perform(Command(self._run.station.commands.inputs(command)))

    def _open(
        self,
        title: Words,
        options: Iterable[_Option],
        about: str | None = None,
        confirms: Spelled | None = None,
    ) -> None:
        options = list(options)
        self.menu = Menu(title, tuple(entry for entry, _ in options), about, confirms)
        self._effects = {entry.line: effect for entry, effect in options}

    def _arrive(self, thing: Thing, arrival: Arrival, for_menu: bool) -> None:
        """One route that ends here is set at once. If it is refused, storing it is offered.

        The menu has the other choices: to store it at once, or to go on to a later end point.
        """
        setting, storing, advised = arrival.setting, arrival.storing, self._aids.advised()
        routes, go_via = self.picker.routes(thing), partial(self.picker.go_via, thing)
        if not (ending := [command for command in routes if command in (*setting, *storing)]):
            go_via()
        elif len(setting) == 1 and not for_menu and (advised in setting or advised not in routes):
            refused = not self._run.foresight.is_obeyed(Command.of(setting[0]))
            self.give(setting[0])
            if refused and storing and not self.menu:
                title = msg("Refused. Store it until it can be set?")
                self._open(title, (*map(self._option, storing), self._cancelling()), thing.id)
        else:
            options = [self._option(command) for command in ending]
            if arrival.goes_on:
                via = Entry(msg("Go on, with this as the via point"), choosing("via", thing.id))
                options.append((via, go_via))
            title_of_route = joined((each.title for each in (*self.picker.picked, thing)), " – ")
            self._open(title_of_route, (*options, self._cancelling()), thing.id)

    def _options_of(self, thing: Thing) -> Iterator[_Option]:
        for verb in dict.fromkeys(command[0] for command in self.picker.routes(thing)):
            label = msg("{command}, from here …", command=self._verbs[verb].label)
            entry = Entry(label, choosing("begin", verb, thing.id), word=verb)
            yield entry, partial(self.picker.begin, thing, verb)
        yield from map(self._option, self._commands.menu_of(thing))
        if self._aids.gives_hints():
            entry = Entry(msg("Why?"), choosing("why", thing.id), word="?")
            yield entry, partial(self._aids.ask_why, thing)
        own = (thing.device, failure_of(thing.device)) if thing.device else ()
        yield from self._field((*own, *thing.inputs))

    def _option(self, command: Spelled) -> _Option:
        verb = self._verbs[command[0]]
        tone: Tone = "critical" if verb.critical else "plain"
        tone = tone if self._would_work(command) else "faint"
        entry = Entry(verb.label, choosing("command", *command), tone=tone, word=" ".join(command))
        return entry, partial(self.give, command)

    def _field(self, names: Iterable[str]) -> Iterator[_Option]:
        """One for each state that each of these, if it is an input, could be put in."""
        devices, states = self._run.station.devices, self._run.engine.states
        known = (devices[name] for name in dict.fromkeys(names) if name in devices)
        for device in (each for each in known if each.chart.is_input and self._aids.offers_field()):
            for state in besides(device.chart.states, states[device.name]):
                move, is_sprung = {device.name: state}, device.chart.role is Role.SPRUNG
                action = Hold(move, PRESS_MILLISECONDS) if is_sprung else Set(move)
                line = choosing("set", device.name, state)
                entry = Entry(device.says[state], line, tone="field", word=msg("Field"))
                yield entry, partial(self._run.perform, action)

    def _cancelling(self) -> _Option:
        return Entry(msg("Cancel"), CANCEL), self.cancel

    def _would_work(self, command: Spelled) -> bool:
        """A real workstation does not tell beforehand, so this is a hint."""
        return not self._aids.gives_hints() or self._run.foresight.is_obeyed(Command.of(command))
