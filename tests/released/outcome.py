"""What came of a script, as plain data with no wording. All that it reads of a run is read here."""

from panel.railway.journal import time_of_day
from panel.script import play
from panel.training.grading import final_verdict, verdict


def outcome_of(script):
    """Play the script to its end. A lesson's trains then run on, as when it is graded."""
    run = script.start()
    at_start = device_values(run.engine)
    run.agent = movements = _Movements(run)
    failures = play(script, run)
    result = final_verdict(run) if run.lesson else verdict(run)
    movements.act()
    return {
        "movements": movements.lines(),
        "books": books_of(run),
        "verdict": {
            "passed": result.passed,
            "finished": result.finished,
            "movements_completed": run.watch.movements_completed,
            "breaches": sorted(f"{_clock(b.time)} {b.duty}" for b in result.breaches),
            "failed_lines": [failure.line for failure in failures],
        },
        "changed_devices": dict(sorted(device_values(run.engine).items() - at_start.items())),
    }


def device_values(engine):
    """Every device's value, by its name."""
    return {name: engine.value(name) for name in sorted(engine.charts)}


def books_of(run):
    """One line for each entry: its time, number, book, form and values."""
    lines = []
    for entry in run.world.books.entries:
        words = [_clock(entry.time), str(entry.number), entry.book, entry.content.form]
        words += [f"{slot}={value}" for slot, value in sorted(entry.content.values.items())]
        if entry.remark:
            words.append(f"remark={entry.remark}")
        if entry.struck_at is not None:
            words.append(f"struck={_clock(entry.struck_at)}")
        lines.append(" ".join(words))
    return lines


def _clock(time):
    return f"{time_of_day(time, seconds=True)}.{time % 1000:03}"


class _Movements:
    """An agent that only looks. The last look in each instant counts, so order in it is free."""

    deadline = None

    def __init__(self, run):
        self._run = run
        self._seen = {}

    def act(self):
        self._seen[self._run.now] = {
            number: (each.moving, each.edges[-1].place or each.edges[-1].section or "-")
            for number, each in self._run.world.yard.movements.items()
        }

    def lines(self):
        """When each train appears, starts, stops and leaves, and where its head then is."""
        lines, before = [], {}
        for time, present in self._seen.items():
            for number in sorted(before.keys() | present.keys()):
                was_moving, last_place = before.get(number, (False, None))
                moving, place = present.get(number, (was_moving, last_place))
                events = {
                    "appears": number not in before,
                    "starts": moving and not was_moving,
                    "stops": was_moving and not moving,
                    "leaves": number not in present,
                }
                lines += [f"{_clock(time)} {number} {e} {place}" for e in events if events[e]]
            before = present
        return lines
