"""The instructor's drawer: send a train, make a call, give and clear faults."""

from panel.devices.spec import Device
from panel.frozen import frozen
from panel.operations.speech import TRAIN
from panel.presenter.drawer import Drawer, DrawerView
from panel.presenter.shown import Choice, Offer
from panel.railway.journal import time_of_day
from panel.training import Run
from panel.words import Words, joined, msg


@frozen
class InstructorView(DrawerView):
    """A fault that is on is `chosen`, and its line clears it."""

    ring: Choice
    services: tuple[Choice, ...]
    faults: tuple[Choice, ...]
    happenings: tuple[Words, ...]


class InstructorDrawer(Drawer):
    """All that it offers is script lines, so it has no verbs of its own."""

    def view(self, offer: Offer) -> InstructorView:
        """Only the services that run in this period are listed."""
        run = self._run
        services = (s for s in run.operations.services.values() if s.itineraries[run.setup.period])
        faults = (
            device
            for kind in ("switch", "failure")
            for device in run.station.devices.values()
            if device.kind == kind and run.is_from_outside(device)
        )
        return InstructorView(
            "instructor",
            msg("Instructor"),
            self._close(offer),
            ring=offer(msg("Ring the operator"), "open ring"),
            services=tuple(offer(each.label, f"send {each.name}") for each in services),
            faults=tuple(self._fault(device, offer) for device in faults),
            happenings=tuple(happenings(run)),
        )

    def _fault(self, device: Device, offer: Offer) -> Choice:
        is_on = self._run.engine.is_(device.name, "on")
        words = device.says["on"] if device.kind == "failure" else device.label
        return offer(words, f"set {device.name} {'off' if is_on else 'on'}", is_on)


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
