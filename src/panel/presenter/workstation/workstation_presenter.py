"""One user at a workstation."""

from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.shown import Offer
from panel.presenter.station_presenter import Presenter
from panel.presenter.surroundings import ALONE, Surroundings
from panel.presenter.workstation.alarms import Events
from panel.presenter.workstation.lists import TITLES, ListName
from panel.presenter.workstation.screen_why import ScreenWhy
from panel.records.training_session import TrainingSession
from panel.records.user_settings import Settings
from panel.schematic.plan_cache import screen_of
from panel.training import Run
from panel.words import msg


class WholeList(Drawer):
    """The drawer that shows all of one list."""

    def __init__(self, run: Run, name: ListName) -> None:
        super().__init__(run)
        self._name = name

    def view(self, offer: Offer) -> DrawerView:
        """Its kind is the list's name."""
        return DrawerView(self._name, TITLES[self._name], self._close(offer))


class WorkstationPresenter(Presenter):
    """Adds the alarms and the lists."""

    field_tip = msg("Let the menus occupy sections and give faults.")
    sound_tip = msg("Alarms and the telephone.")

    def __init__(
        self, session: TrainingSession, settings: Settings, surroundings: Surroundings = ALONE
    ) -> None:
        run = session.run
        self.plan, self.commands = screen_of(run.station, run.world.yard.plan)
        self.events = Events(run, self.plan)
        self.why = ScreenWhy(run.station, run.engine, self.events.note_refusal)
        super().__init__(session, settings, surroundings, self.why)
        self.verbs.add("open trains", lambda: self.pull_out(WholeList(run, "trains")))
        self.verbs.add("open alarms", lambda: self.pull_out(WholeList(run, "alarms")))
        self.verbs.add("open log", lambda: self.pull_out(WholeList(run, "log")))

    def _ringing(self) -> set[str]:
        return super()._ringing() | ({"alarm"} if self.events.is_sounding else set())
