"""What one user sees and can do, as plain data in and actions out. No pygame, pixels or colours."""

from __future__ import annotations

from typing import TYPE_CHECKING

from panel.presenter.surroundings import ALONE, Surroundings

if TYPE_CHECKING:
    from panel.presenter.station_presenter import Presenter
    from panel.records.training_session import TrainingSession
    from panel.records.user_settings import Settings


def presenter_for(
    session: TrainingSession, settings: Settings, surroundings: Surroundings = ALONE
) -> Presenter:
    """That of a desk or of a workstation, whichever the station has. Only that one is imported."""
    if session.run.station.is_worked_by_screen:
        from panel.presenter.workstation.workstation_presenter import WorkstationPresenter

        return WorkstationPresenter(session, settings, surroundings)
    from panel.presenter.desk_presenter import DeskPresenter

    return DeskPresenter(session, settings, surroundings)
