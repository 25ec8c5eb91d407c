"""Someone who works a station at random: wrong routes, releases, stops, orders and faults."""

import random
from collections.abc import Callable, Mapping

from panel.logic.charts import Chart, Role
from panel.operations.actions import Action, Command, Filled, Hold, Reply, Say, Set
from panel.operations.speech import SIGNAL, TIME, TRAIN, Phrase
from panel.railway.journeys import signals_ahead
from panel.railway.task import Task
from panel.training.move import Move, deed_of, telephone_move
from panel.training.run import Run
from panel.training.way_on import way_on

_ORDERS = ("pass", "pass", "go_on", "draw_back", "change_ends", "wait")
_WHOLE_STATION = ("fault.power", "fault.earth", "togleder.stop")
_PAUSES = (1000, 3000, 8000, 20_000, 40_000)


class RandomWorker:
    """Half of what it does is right, or no train would come far enough to be led astray."""

    def __init__(self, run: Run, seed: int) -> None:
        self._run, self._chance = run, random.Random(seed)
        inputs = [each for each in run.station.devices.values() if each.chart.is_input]
        self._faults = [d.chart for d in inputs if d.kind == "failure" or d.name in _WHOLE_STATION]
        self._controls = [
            each.chart
            for each in inputs
            if each.chart.role is not Role.FIELD and each.name not in run.in_the_field
            if each.kind != "command"
        ]
        self._commands = run.station.commands.arguments
        self._broken: list[Chart] = []

    def work(self, milliseconds: int) -> None:
        """At the end the faults that it gave are mended, as a technician would."""
        shares = {
            self._right: 46,
            self._early: 6,
            self._panel: 16,
            self._near_a_train: 16,
            self._order: 8,
            self._phrase: 4,
            self._fault: 4,
        }
        end = self._run.now + milliseconds
        while self._run.now < end:
            self._chance.choices([*shares], [*shares.values()])[0]()
            self._run.advance(self._chance.choice(_PAUSES))
        self._run.set({chart.name: chart.rest for chart in self._broken})

    def _right(self) -> None:
        for _ in range(3):
            move = telephone_move(self._run) or way_on(self._run, may_search=False)
            if isinstance(move, Move):
                self._run.perform(move.action)

    def _early(self) -> None:
        """Any step of any job, in turn or not."""
        if steps := [(step, task) for task in self._run.world.tasks for step in task.job.steps]:
            self._do(deed_of(*self._chance.choice(steps)))

    def _panel(self) -> None:
        choice = self._chance.choice
        if self._commands:
            verb = choice([verb for verb, takes in self._commands.items() if takes])
            self._do(Command.of((verb, *choice(self._commands[verb]))))
        elif (first := choice(self._controls)).role is Role.SPRUNG:
            held = (first, choice([each for each in self._controls if each.role is Role.SPRUNG]))
            self._do(Hold({each.name: choice(each.states[1:]) for each in held}, 1000))
        else:
            self._do(Set({first.name: choice(first.states)}))

    def _near_a_train(self) -> None:
        """A route, a release or a blocking at one of the next signals of some movement."""
        names = {name for task in self._run.world.tasks for name in self._signals(task)}
        every = ((verb, *words) for verb, takes in self._commands.items() for words in takes)
        if commands := [each for each in every if each[1] in names]:
            self._do(Command.of(self._chance.choice(commands)))
        else:
            self._panel()

    def _order(self) -> None:
        if tasks := [task for task in self._run.world.tasks if task.job.journey]:
            task, purpose = self._chance.choice(tasks), self._chance.choice(_ORDERS)
            signal = next(iter(self._signals(task)), "–")
            self._say(lambda phrase: phrase.purpose == purpose, {**task.values, SIGNAL: signal})

    def _phrase(self) -> None:
        """Anything but an order, about any track or points."""
        if tasks := self._run.world.tasks:
            own = self._chance.choice(tasks).values
            self._say(lambda phrase: not phrase.purpose, {key: own[key] for key in (TRAIN, TIME)})

    def _fault(self) -> None:
        if self._broken and self._chance.random() < 0.6:
            chart = self._broken.pop(0)
            self._run.set({chart.name: chart.rest})
        elif self._faults:
            wide = [chart for chart in self._faults if chart.name in _WHOLE_STATION]
            is_wide = wide and self._chance.random() < 0.25
            self._broken.append(chart := self._chance.choice(wide if is_wide else self._faults))
            self._run.set({chart.name: chart.states[1]})

    def _signals(self, task: Task) -> list[str]:
        return [stop.name for stop in signals_ahead(task, self._run.world.yard)][:4]

    def _say(self, suits: Callable[[Phrase], bool], known: Mapping[str, str]) -> None:
        speech = self._run.operations.speech
        if phrases := [each for each in speech.phrases.values() if each.to and suits(each)]:
            phrase, values = self._chance.choice(phrases), {}
            for slot in phrase.slots:
                choices = list(speech.slots[slot].choices) if slot in speech.slots else []
                is_known = slot in known and (not choices or known[slot] in choices)
                values[slot] = known[slot] if is_known else self._chance.choice(choices or ["1"])
            self._do(Say(phrase.to[0], Filled(phrase.name, values)))

    def _do(self, action: Action) -> None:
        self._run.perform(action)
        while read_back := self._run.world.telephone.read_back:
            self._run.perform(Reply(read_back.is_right))
