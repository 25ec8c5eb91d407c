"""A session in which a script works the desk. It is nobody's run, so nothing of it is kept."""

from collections.abc import Callable

from panel.records.training_session import TrainingSession
from panel.script import Script
from panel.script.slow_play import SlowPlay
from panel.words import Words


class ScriptSession(TrainingSession):
    """Plays a script slowly at the session's speed, and records nothing."""

    def __init__(self, script: Script, warn: Callable[[Words], None], danger: str = "") -> None:
        super().__init__(script.start(), warn)
        self.showing = SlowPlay(script, self.run, danger)
        self.close()

    def pass_time(self, real_milliseconds: int) -> None:
        """Play on, and pause at the script's end. After that, time passes as usual."""
        if self.paused:
            return
        if self.showing.is_over:
            self.run.advance(real_milliseconds * self.speed)
        else:
            self.showing.pass_time(real_milliseconds * self.speed)
            self.paused = self.showing.is_over  # so that the last state stays to be looked at
