"""What goes on beside the desk for an author: reloading on save, and a script being shown."""

from collections.abc import Callable

from panel.authoring.reloading import StationFiles, carried_over
from panel.files.languages import load_language
from panel.files.problems import InputError
from panel.logic.engine import UnsettledError
from panel.records.script_session import ScriptSession
from panel.records.training_session import TrainingSession
from panel.ui.app import App
from panel.words import Words, joined, msg

_LOOK_EVERY = 250  # milliseconds
_NEWS_LASTS = 2500


class Reloader:
    patience = 2 * _LOOK_EVERY

    def __init__(self, files: StationFiles, reference: str, warn: Callable[[Words], None]) -> None:
        self.notice: Words | None = None
        self.is_trouble = False
        self._files = files
        self._reference = reference
        self._warn = warn
        self._since_look = self._since_news = 0

    def advance(self, app: App, milliseconds: int) -> None:
        self._since_look += milliseconds
        self._since_news += milliseconds
        if self._since_news > _NEWS_LASTS and not self.is_trouble:
            self.notice = None
        desk = app.at_desk
        if (
            desk
            and desk.run.station.reference == self._reference
            and self._since_look >= _LOOK_EVERY
        ):
            self._since_look = 0
            if self._files.have_changed():
                self._reload(app, desk.session)

    def _reload(self, app: App, old: TrainingSession) -> None:
        self._since_news, self.is_trouble = 0, True
        problem: Words
        try:
            run = carried_over(old.run, self._files.load())
        except InputError as error:
            if error.file:
                error.file = error.file.relative_to(error.file.parent)
            problem = error.describe(load_language(app.settings.language))
        except UnsettledError as error:
            problem = msg("the wiring of {names} never settles.", names=joined(error.devices))
        else:
            session = TrainingSession(run, self._warn, old.mode, old.trainee)
            session.paused, session.speed = old.paused, old.speed
            app.sit(session)
            self.notice, self.is_trouble = msg("The station has been reloaded."), False
            return
        self.notice = joined((problem, msg("The desk still shows the station as it was.")), "\n")


class ScriptOverlay:
    """Tells what the script that is being watched has just done."""

    def __init__(self, viewing: ScriptSession) -> None:
        self.notice: Words | None = viewing.showing.caption
        self.is_trouble = False
        self.patience = 50
        self._viewing = viewing

    def advance(self, app: App, milliseconds: int) -> None:
        viewing, desk = self._viewing, app.at_desk
        showing, watched = viewing.showing, desk is not None and desk.session is viewing
        self.patience = 1000 if showing.is_over or viewing.paused else 50
        self.notice = (
            showing.caption if watched and (viewing.paused or not showing.is_over) else None
        )
        self.is_trouble = showing.is_trouble
