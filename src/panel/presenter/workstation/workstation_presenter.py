"""One user at a workstation."""

from dataclasses import replace
from functools import partial

from panel.files.problems import choose, quoted
from panel.frozen import frozen
from panel.presenter.shown import Choice, Notice
from panel.presenter.station_presenter import Presenter, StationView
from panel.presenter.surroundings import ALONE, Surroundings
from panel.presenter.verbs import NOT_HERE, NotNowError, text_in
from panel.presenter.workstation.alarms import Events
from panel.presenter.workstation.diagram import Diagram, LiveDiagram
from panel.presenter.workstation.dialogue import CANCEL, Aids, Dialogue, Menu
from panel.presenter.workstation.highlights import Highlights, Rings
from panel.presenter.workstation.lists import TITLES, ListName, ShortList, ShortLists, WholeList
from panel.presenter.workstation.route_picker import Picking
from panel.presenter.workstation.screen_why import ScreenWhy
from panel.presenter.workstation.typed_commands import Prompt, TypedCommands
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.schematic.plan import Thing
from panel.schematic.plan_cache import screen_of
from panel.words import Words, msg

_OPENING_TIP = msg(
    "To set a route, click its first signal and then its end point. Right-click anything "
    "for its menu. Drag to pan, and turn the wheel to zoom."
)


@frozen
class Target:
    """An object or a box's name, with the line for each gesture. Those it does not take are ""."""

    id: str
    kind: str  # that of the thing, or "box"
    pick: Choice  # a click or a tap
    menu: str  # a right-click
    point: str  # the pointer comes over it


@frozen
class WorkstationView(StationView):
    """`cancel` is greyed unless the user is in the middle of something."""

    diagram: Diagram
    targets: tuple[Target, ...]
    rings: Rings
    outlined: str | None
    picking: Picking
    menu: Menu | None
    cancel: Choice
    prompt: Prompt
    alarms: ShortList
    lists: tuple[ShortList, ...]


class WorkstationPresenter(Presenter):
    """Adds the diagram, route picking, menus, the command line, the alarms and the lists."""

    field_tip = msg("Let the menus occupy sections and give faults.")
    sound_tip = msg("Alarms and the telephone.")

    def __init__(
        self, session: TrainingSession, settings: Settings, surroundings: Surroundings = ALONE
    ) -> None:
        run = session.run
        self.plan, commands = screen_of(run.station, run.world.yard.plan)
        self.list_names: tuple[ListName, ...] = (  # besides the alarms, the most useful first
            ("trains", "log") if run.has_traffic else ("log", "trains")
        )
        self._events = Events(run, self.plan)
        why = ScreenWhy(run.station, run.engine, self._events.note_refusal)
        super().__init__(session, settings, surroundings, why)
        aids = Aids(
            ask_why=why.ask,
            gives_hints=lambda: self.coach.gives_hints,
            offers_field=lambda: settings.field and not run.lesson,
            advised=lambda: self._highlights.advised,
        )
        self._live = LiveDiagram(run, self.plan)
        self._dialogue = Dialogue(run, commands, aids)
        self._highlights: Highlights = Highlights(
            run, self._live, commands, self._dialogue, self.coach
        )
        self._typed = TypedCommands(run.station.commands, self._dialogue.give)
        self._lists = ShortLists(run, self._events)
        self._boxes = {box.id: box for box in self.plan.boxes}
        add = self.verbs.add
        add("pick [OBJECT]", self._pick, self.hands_off)
        add("menu OBJECT", partial(self._pick, for_menu=True), self.hands_off)
        add("point [OBJECT]", self._point)
        add("choose ENTRY...", self._dialogue.choose, self.hands_off)
        add(CANCEL, self.let_go)
        add('type "TEXT"', self._type, self.hands_off)
        add("complete", self._typed.complete, self._not_typing)
        add("recall earlier", partial(self._typed.recall, 1), self._not_typing)
        add("recall later", partial(self._typed.recall, -1), self._not_typing)
        add("enter", self._typed.enter, self._not_typing)
        add("untype", self._typed.close)
        add("acknowledge", self._events.acknowledge, self._no_new_alarm)
        for name in TITLES:
            add(f"open {name}", partial(self._open_list, name), self.behind_card)

    def let_go(self) -> None:
        """The menu, the route that is half picked, and the command line's text."""
        self._dialogue.cancel()
        self._typed.close()

    def advised(self) -> set[str]:
        """A command is reached one click at a time."""
        click = None if self.pulled_out or self.has_card else self._highlights.next_click
        return {click.line} if click else super().advised()

    def view(self) -> WorkstationView:
        """It refers to the static `plan` by the ids of things and the numbers of tracks."""
        return WorkstationView(
            **vars(super().view()),
            diagram=self.diagram(),
            targets=self.targets(),
            rings=self.rings(),
            outlined=self.outlined(),
            picking=self.picking(),
            menu=self.menu(),
            cancel=self.cancel(),
            prompt=self.prompt(),
            alarms=self.short_list("alarms"),
            lists=tuple(map(self.short_list, self.list_names)),
        )

    def diagram(self) -> Diagram:
        """Each indication, and the train numbers."""
        return self._live.view()

    def targets(self) -> tuple[Target, ...]:
        """All that is shown now. A front end that has the plan can spell these lines itself."""
        advised, picked, takes_input = self.advised(), self.picking().picked, self.takes_input

        def target(name: str, kind: str, title: Words) -> Target:
            pick, menu = (f"pick {name}", f"menu {name}") if takes_input else ("", "")
            choice = Choice(title, pick, name in picked, pick in advised)
            return Target(name, kind, choice, menu, "" if kind == "box" else f"point {name}")

        return (
            *(target(box.id, "box", box.title) for box in self.plan.boxes),
            *(target(t.id, t.kind, t.title) for t in self.plan.everything if self._is_shown(t)),
        )

    def rings(self) -> Rings:
        """There are none under a drawer or a card."""
        return {} if self.pulled_out or self.has_card else self._highlights.rings()

    def outlined(self) -> str | None:
        """The id of the thing whose area is to be marked: the menu's, or that under the pointer."""
        menu, pointed_at = self._dialogue.menu, self._highlights.pointed_at
        return menu.about if menu else pointed_at.id if pointed_at else None

    def picking(self) -> Picking:
        """The route that is being picked, which may be none."""
        return self._highlights.picking()

    def menu(self) -> Menu | None:
        """That which is open, with the guide's entry marked."""
        menu = self._dialogue.menu if self.takes_input else None
        if menu and (advised := self.advised()):
            entries = (replace(e, advised=True) if e.line in advised else e for e in menu.entries)
            return replace(menu, entries=tuple(entries))
        return menu

    def cancel(self) -> Choice:
        """What Esc does, and the cross of a menu that has no Cancel."""
        is_busy = self._dialogue.is_open or self._typed.view.is_active
        return self.offer(msg("Cancel"), CANCEL if is_busy else "")

    def prompt(self) -> Prompt:
        """The command line, with its completions."""
        return self._typed.view

    def short_list(self, name: ListName) -> ShortList:
        """The first rows of a list."""
        return self._lists.view(name, self.offer, self.has_card)

    def notice(self) -> Notice | None:
        """A mistake in the command line comes before the teaching."""
        mistake = self._typed.view.mistake
        about_the_line = Notice(msg("Command line"), "caution", mistake) if mistake else None
        return self.warning() or about_the_line or self._highlights.notice()

    def tip(self, pointed_at: Words = "") -> Words:
        """`pointed_at` are the words of a button that is under the user's pointer, if one is."""
        return self._highlights.description() or pointed_at or super().tip() or _OPENING_TIP

    def _ringing(self) -> set[str]:
        return super()._ringing() | ({"alarm"} if self._events.is_sounding else set())

    def _is_shown(self, thing: Thing) -> bool:
        """A marker in a box keeps its place there while it is dark."""
        return bool(thing.box) or self.diagram().objects[thing.id].colour != "none"

    def _known(self, name: str) -> str:
        """Ids that differ only in their letter case are told apart by it."""
        if name in self.plan.by_id:
            return name
        complaint = msg("{word} is not known here.", word=quoted(name))
        return choose(name, (*self.plan.by_id, *self._boxes), complaint)

    def _pick(self, name: str | None = None, for_menu: bool = False) -> None:
        """With no name it is a click on bare ground."""
        name = name and self._known(name)
        thing = self.plan.by_id.get(name or "")
        if thing and not self._is_shown(thing):
            raise NotNowError(msg("{word} is not shown now.", word=quoted(thing.id)))
        self.pulled_out = None
        self._typed.close()
        self.coach.why.forget()
        if thing:
            self._dialogue.press(thing, for_menu)
        elif name:
            self._dialogue.press_box(self._boxes[name])
        else:
            self._dialogue.cancel()

    def _point(self, name: str | None = None) -> None:
        self._highlights.pointed_at = self.plan.by_id.get(self._known(name)) if name else None

    def _type(self, word: str) -> None:
        self._typed.type(text_in(word))
        self.pulled_out = None
        self._dialogue.cancel()

    def _open_list(self, name: ListName) -> None:
        self.pull_out(WholeList(self._run, self._events, name))

    def _not_typing(self) -> Words | None:
        return self.hands_off() or (None if self._typed.view.is_active else NOT_HERE)

    def _no_new_alarm(self) -> Words | None:
        if not self._events.unacknowledged:
            return msg("there is no alarm to acknowledge.")
        return self.behind_card()
