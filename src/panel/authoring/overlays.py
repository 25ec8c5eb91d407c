"""What goes on beside the desk for an author: reloading on save, and a script being shown."""

from collections.abc import Callable
from typing import Protocol

from panel.authoring.reloading import StationFiles, carried_over
from panel.files.languages import load_language
from panel.files.problems import InputError
from panel.logic.engine import UnsettledError
from panel.presenter.trainer import Trainer
from panel.records.script_session import ScriptSession
from panel.records.training_session import TrainingSession
from panel.words import Words, joined, msg

_LOOK_EVERY = 250  # milliseconds
_NEWS_LASTS = 2500


class FrontEnd(Protocol):
    """Whatever shows the trainer, such as the window's `App`."""

    trainer: Trainer


class Reloader:
    """Puts a saved station in the place of the one that is showing, or tells why it cannot."""

    patience = 2 * _LOOK_EVERY

    def __init__(self, files: StationFiles, reference: str, warn: Callable[[Words], None]) -> None:
        self.notice: Words | None = None
        self.is_trouble = False
        self._files = files
        self._reference = reference
        self._warn = warn
        self._since_look = self._since_news = 0

    def advance(self, app: FrontEnd, milliseconds: int) -> None:
        """Look at the files now and then. Good news fades, and trouble stays until it is mended."""
        self._since_look += milliseconds
        self._since_news += milliseconds
        if self._since_news > _NEWS_LASTS and not self.is_trouble:
            self.notice = None
        desk = app.trainer.at_station
        if desk and desk.station.reference == self._reference and self._since_look >= _LOOK_EVERY:
            self._since_look = 0
            if self._files.have_changed():
                self._reload(app.trainer, desk.session)

    def _reload(self, trainer: Trainer, old: TrainingSession) -> None:
        self._since_news, self.is_trouble = 0, True
        problem: Words
        try:
            run = carried_over(old.run, self._files.load())
        except InputError as error:
            if error.file:
                error.file = error.file.relative_to(error.file.parent)
            problem = error.describe(load_language(trainer.settings.language))
        except UnsettledError as error:
            problem = msg("the wiring of {names} never settles.", names=joined(error.devices))
        else:
            session = TrainingSession(run, self._warn, old.mode, old.trainee)
            session.paused, session.speed = old.paused, old.speed
            trainer.sit(session)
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

    def advance(self, app: FrontEnd, milliseconds: int) -> None:
        """There is no notice while another page is showing."""
        viewing, desk = self._viewing, app.trainer.at_station
        showing, watched = viewing.showing, desk is not None and desk.session is viewing
        self.patience = 1000 if showing.is_over or viewing.paused else 50
        self.notice = (
            showing.caption if watched and (viewing.paused or not showing.is_over) else None
        )
        self.is_trouble = showing.is_trouble
