"""The instructor's drawer: send a train, make a call, give and clear faults."""

from collections.abc import Callable
from functools import partial

from panel.operations.actions import Send
from panel.operations.speech import TRAIN
from panel.railway.journal import time_of_day
from panel.training import Run
from panel.ui.forms.composer import Drawer
from panel.ui.widgets import theme
from panel.ui.widgets.pane import Sketch, cell
from panel.words import Words, joined, msg

_ROWS, _PITCH = 13, 36


class InstructorForm(Drawer):
    def __init__(self, run: Run, close: Callable[[], None], make_call: Callable[[], None]) -> None:
        super().__init__(run, close)
        self._make_call = make_call

    def compose(self, sketch: Sketch) -> None:
        self.frame(sketch, msg("Instructor"))
        ring = self._make_call if self.speech.people else None
        sketch.button(msg("Ring the operator"), (1160, 10, 250, 44), ring, "ring")
        self._services(sketch)
        self._faults(sketch)
        sketch.heading(msg("Under way and to come"), 1196, 60, 370)
        for n, words in enumerate(happenings(self.run)[:_ROWS]):
            sketch.text(words, cell((1196, 94, 370, 0), n, 1, _PITCH), 17, theme.INK)

    def _services(self, sketch: Sketch) -> None:
        run = self.run
        sketch.heading(msg("Send"), 24, 60, 150)
        services = [s for s in run.operations.services.values() if s.itineraries[run.setup.period]]
        for n, service in enumerate(sketch.page("services", services, _ROWS, (150, 60, 226, 30))):
            send, place = (
                partial(run.perform, Send(service.name)),
                cell((24, 94, 346, 0), n, 1, _PITCH),
            )
            sketch.button(service.label, place, send, ("send", service.name), centred=False)

    def _faults(self, sketch: Sketch) -> None:
        run, devices = self.run, self.run.station.devices.values()
        sketch.heading(msg("Faults and signals from outside: press to give or clear"), 390, 60, 550)
        faults = [
            device
            for kind in ("switch", "failure")
            for device in devices
            if device.kind == kind and run.is_from_outside(device)
        ]
        for n, device in enumerate(sketch.page("faults", faults, 2 * _ROWS, (950, 60, 226, 30))):
            is_on = run.engine.is_(device.name, "on")
            words = device.says["on"] if device.kind == "failure" else device.label
            toggle = partial(run.set, {device.name: "off" if is_on else "on"})
            place = cell((390, 94, 786, 0), n, 2, _PITCH, downwards=_ROWS)
            sketch.button(words, place, toggle, device.name, chosen=is_on, centred=False)


def happenings(run: Run) -> list[Words]:
    """What is under way, and then what is to come."""
    world = run.world
    lines: list[Words] = []
    for task in world.tasks:
        label = run.operations.speech.wording(task.job.label, task.values)
        lines.append(joined((task.values[TRAIN], label), ": ") if task.job.names_a_train else label)
    waiting = (each for each in world.timetable.workings if each.task is None)
    lines += [msg("{service}: waiting for room", service=each.service.label) for each in waiting]
    return lines + [
        joined((time_of_day(due), s.label), "  ") for due, s in world.timetable.coming()
    ]
