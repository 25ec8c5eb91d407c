"""Finds the first move towards a condition, by reasoning back from it.

The charts tell what moves a device, and the jobs tell who does what on being asked. No move is
offered that breaches a duty or hinders a movement: what the duty requires is sought first.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from panel.devices.failure import failure_of
from panel.logic.charts import Chart, Role, Transition
from panel.logic.conditions import (
    NEVER,
    AllOf,
    AnyOf,
    Condition,
    Is,
    all_of,
    any_of,
    conjuncts,
    is_,
)
from panel.operations.actions import (
    FLICK_MILLISECONDS,
    PRESS_MILLISECONDS,
    Action,
    Command,
    Filled,
    Hold,
    Ring,
    Say,
    Set,
    Write,
)
from panel.operations.cues import Await, Cue, Put
from panel.operations.jobs import Job, agree
from panel.operations.speech import TRAIN, Phrase
from panel.railway.task import Facts, Task
from panel.training.consequences import Consequences, held_for
from panel.training.move import Delay, Move, Outcome, best, deed_of, rank
from panel.training.run import Run

_DEEPEST = 14  # conditions within conditions


class Planner:
    """Answers for one job, in one instant."""

    def __init__(
        self,
        run: Run,
        task: Task,
        consequences: Consequences,
        may_set: Collection[str] = (),
        keep: Sequence[Condition] = (),
    ) -> None:
        """Of the table's routes it sets only those that it `may_set`.

        It spoils none of the conditions that it is to `keep`.
        """
        self._run, self._task, self._consequences = run, task, consequences
        self._may_set, self._keep = may_set, keep
        self._found: dict[tuple[str, frozenset[str], bool], Outcome] = {}
        self._tried: dict[object, Outcome] = {}
        self._untried: list[Action] = []
        self._depth = 0

    def keeping(self, conditions: Iterable[Condition], task: Task | None = None) -> "Planner":
        """One that also leaves these as they are, if they hold."""
        task = task or self._task
        keep = [*self._keep, *(each for each in conditions if each.holds(task.facts))]
        planner = Planner(self._run, task, self._consequences, self._may_set, keep)
        planner._depth = self._depth + 3
        return planner

    def seek(self, condition: Condition) -> Outcome:
        """The condition must not hold yet. Trying a move is costly, so only the chosen one is."""
        while isinstance(found := self._seek(condition), Move):
            action = found.action
            if not isinstance(action, Set | Hold) or not self._is_untried(action):
                break
            offered = self._tried[_key_of(action)] = self.offer(action)
            if isinstance(offered, Move) and offered.action == action:
                return replace(found, is_lawful=offered.is_lawful)
            self._found = {}
        return found

    def _is_untried(self, action: Set | Hold) -> bool:
        return action in self._untried and _key_of(action) not in self._tried

    def _propose(self, action: Set | Hold) -> Outcome:
        self._untried.append(action)
        return self._tried.get(_key_of(action), Move(action, task=self._task))

    def _seek(self, condition: Condition) -> Outcome:
        if isinstance(condition, Is):
            return self._term(condition)
        assert isinstance(condition, AllOf | AnyOf)
        if isinstance(condition, AnyOf):
            return best(map(self._seek, condition.parts))
        return self._all([part for part in condition.parts if not part.holds(self._task.facts)])

    def offer(self, action: Action) -> Outcome:
        """The action itself if it is lawful and harmless, or else the way to make it so."""
        task, consequences = self._task, self._consequences
        for stage in consequences.stages(action, task):
            if not all(each.holds(Facts(stage, task.facts)) for each in self._keep):
                return Delay.NO_WAY
        if consequences.hinders(action, task):
            return Delay.OTHERS
        raised = [*consequences.duties_raised(action)]
        for owner, duty in ((owner, duty) for owner, duty, is_met in raised if not is_met):
            outcome: Outcome = Delay.NO_WAY
            if self._depth <= _DEEPEST and not duty.require.holds((owner or task).facts):
                required = (each.require for whose, each, _ in raised if whose in (None, owner))
                outcome = self.keeping(conjuncts(all_of(required)), owner).seek(duty.require)
            if self._depth <= _DEEPEST and outcome is Delay.NO_WAY:
                outcome = self._forestall(duty.on, action)
            if outcome is not Delay.NO_WAY or consequences.excused is not (owner or task):
                return outcome
        return Move(action, task=task, is_lawful=all(is_met for _, _, is_met in raised))

    def _forestall(self, event: Condition, action: Action) -> Outcome:
        """A lever that was left thrown can make an action clear a signal by the way."""
        engine, own = self._run.engine, action.inputs if isinstance(action, Set | Hold) else ()
        charts = (engine.charts[name] for name in event.devices() if name in engine.charts)
        watched = (engine.charts[name] for chart in charts for name in chart.watches)
        left = [
            is_(chart.name, chart.rest)
            for chart in watched
            if chart.role is Role.LATCHING and engine.states[chart.name] != chart.rest
            if own and chart.name not in own
        ]
        return self.keeping(()).seek(any_of(left))

    def say(self, phrase: Phrase, values: Mapping[str, str], person: str | None = None) -> Outcome:
        """The job's own values fill the slots that `values` leaves open."""
        values = {**self._task.values, **values}
        if not phrase.to or any(slot not in values for slot in phrase.slots):
            return Delay.NO_WAY
        message = Filled(phrase.name, {slot: values[slot] for slot in phrase.slots})
        return self.offer(Say(person if person in phrase.to else phrase.to[0], message))

    def _all(self, parts: list[Condition]) -> Outcome:
        """Nothing is touched while any part is out of the operator's hands."""
        outcomes, parts = [], sorted(parts, key=self._is_a_lever)
        for part in parts:
            outcomes.append(self._seek(part))
            if outcomes[-1] is Delay.NO_WAY:
                break
        worst = max(outcomes, key=rank, default=Delay.NO_WAY)
        if not isinstance(worst, Move):
            return worst
        moves = [(m, part) for m, part in zip(outcomes, parts, strict=True) if isinstance(m, Move)]
        for move, part in moves:
            if all(m is move or m.relies_on.isdisjoint(part.devices()) for m, _ in moves):
                return move
        return worst

    def _is_a_lever(self, part: Condition) -> bool:
        """It is thrown last, when all else is ready."""
        device = self._run.station.devices.get(part.device) if isinstance(part, Is) else None
        return bool(device and device.kind == "lever")

    def _term(self, term: Is) -> Outcome:
        key = term.device, term.states, term.negated
        if key not in self._found:
            if self._depth > _DEEPEST or self._is_barred(term):
                return Delay.NO_WAY
            self._found[key] = Delay.NO_WAY  # nothing can be the way to itself
            self._depth += 1
            self._found[key] = self._way_to(term)
            self._depth -= 1
        return self._found[key]

    def _is_barred(self, term: Is) -> bool:
        """Whether it takes a route that nobody wants, or a movement into one."""
        interlocking = self._run.station.interlocking
        if interlocking is None:
            return False
        if term.device in interlocking.table.routes:
            if term.accepts("free") or term.accepts("stopped") or term.accepts("stuck"):
                return False
            if term.accepts("cleared") or term.accepts("setting"):
                return term.device not in self._may_set
            return all(state.startswith("passing") for state in term.states)
        itinerary = interlocking.table.itineraries.get(term.device)
        if itinerary is None or term.accepts("idle"):
            return False
        ways = (way for n, way in enumerate(itinerary.ways, 1) if term.accepts(f"way_{n}"))
        return not any(all(route in self._may_set for route in way) for way in ways)

    def _way_to(self, term: Is) -> Outcome:
        chart = self._run.engine.charts.get(term.device)
        if chart is None:
            is_ours = term.device.startswith(("said.", "book."))
            return self._by_message(term) if is_ours else self._by_others(term)
        if not chart.is_input:
            outcome, device = self._by_relays(chart, term), self._run.station.devices[chart.name]
            if isinstance(outcome, Move) and not (
                outcome.obstacle or chart.auxiliary or device.kind == "itinerary"
            ):
                return replace(outcome, obstacle=device.says[self._run.engine.states[chart.name]])
            return outcome
        if not self._is_ours(chart):
            return self._from_outside(chart, term)
        if self._run.engine.states.get(failure_of(chart.name)) == "on":
            return Delay.FAULT
        if (outcome := self._by_others(term, may_ask=False)) is not Delay.NO_WAY:
            return outcome
        return best(self._work({chart.name: state}) for state in filter(term.accepts, chart.states))

    def _is_ours(self, chart: Chart) -> bool:
        return chart.role is not Role.FIELD and chart.name not in self._run.in_the_field

    def _work(self, inputs: Mapping[str, str]) -> Outcome:
        """Move these controls together, once nothing holds them."""
        engine, devices = self._run.engine, self._run.station.devices
        for name, state in inputs.items():
            rows = [row for row in engine.charts[name].transitions if row.dest == state]
            if rows and not any(row.when.holds(engine.states) for row in rows):
                return best(self._seek(row.when) for row in rows)
        name, state = next(iter(inputs.items()))
        if devices[name].kind == "command":
            return self._propose(Command(inputs))
        if engine.charts[name].role is not Role.SPRUNG or state == engine.charts[name].rest:
            return self._propose(Set(inputs))
        is_press = len(inputs) == 1 and devices[name].kind == "button"
        return self._propose(Hold(inputs, PRESS_MILLISECONDS if is_press else FLICK_MILLISECONDS))

    def _by_relays(self, chart: Chart, term: Is) -> Outcome:
        """By the shortest way through the device's states that has any hope."""
        state = self._run.engine.states[chart.name]
        rows = [row for row in chart.transitions if state in row.sources and row.dest != state]
        if term.accepts(chart.rest) and (tidying := self._while_it_lasts(chart)):
            return tidying
        reached = set(filter(term.accepts, chart.states))
        found: list[Outcome] = []
        nearest = set(reached)
        while nearest:
            leading = [row for row in rows if row.dest in nearest and row.guard != NEVER]
            leading = [row for row in leading if not self._is_barred(is_(chart.name, row.dest))]
            for are_asked_for in (True, False):
                group = (row for row in leading if _is_asked_for(row) == are_asked_for)
                found.append(best(map(self._fire, group)))
                if rank(found[-1]) < Delay.STANDING:
                    return found[-1]
            if chart.role is Role.FOLLOWER:
                break
            onward = (
                row for row in chart.transitions if row.dest in nearest and row.guard != NEVER
            )
            nearest = {source for row in onward for source in row.sources} - reached - {state}
            reached |= nearest
        return best(found)

    def _while_it_lasts(self, chart: Chart) -> Move | None:
        """A remedy that takes this state, as a release after a power cut may take signal stop."""
        states = self._run.engine.states
        for name, row in self._run.foresight.remedies_needing(chart.name):
            is_open = states[name] in row.sources and row.when.holds(states)
            if is_open and isinstance(move := self._fire(row), Move):
                return replace(move, obstacle=self._run.station.devices[name].says[states[name]])
        return None

    def _fire(self, row: Transition) -> Outcome:
        states = self._run.engine.states
        if row.on is None or row.on.waits:
            return Delay.RELAYS if row.guard.holds(states) else self._seek(row.guard)
        if row.on.condition.holds(states):
            asking = self._seek(~row.on.condition)  # it has been used up, and must be made anew
        elif row.when.holds(states):
            asking = self._ask(row.on.condition)
        else:
            asking = Delay.RELAYS if self._can_ask(row.on.condition) else Delay.NO_WAY
        if not row.when.holds(states) and rank(asking) < Delay.OTHERS:
            return self._seek(row.when)
        if isinstance(asking, Move):
            return replace(asking, relies_on=asking.relies_on.union(row.when.devices()))
        return asking

    def _can_ask(self, trigger: Condition) -> bool:
        """Whether it is worth clearing the way for: a train or a fault cannot be sent for."""
        if isinstance(trigger, AllOf | AnyOf):
            parts = (p.holds(self._task.facts) or self._can_ask(p) for p in trigger.parts)
            return all(parts) if isinstance(trigger, AllOf) else any(parts)
        assert isinstance(trigger, Is)
        chart = self._run.engine.charts[trigger.device]
        if not chart.is_input:
            return not self._is_barred(trigger)
        return self._is_ours(chart) or self._by_others(trigger) is not Delay.NO_WAY

    def _ask(self, trigger: Condition) -> Outcome:
        """Sprung controls only count while they are held together, so they come last."""
        if isinstance(trigger, AnyOf):
            return best(map(self._ask, trigger.parts))
        charts, held, rest = self._run.engine.charts, {}, []
        for part in conjuncts(trigger):
            chart = charts[part.device] if isinstance(part, Is) else None
            if chart and chart.role is Role.SPRUNG and self._is_ours(chart):
                held[chart.name] = next(s for s in chart.states if part.holds({chart.name: s}))
            elif not part.holds(self._task.facts):
                rest.append(part)
        if not held:
            return (
                self._ask(rest[0])
                if len(rest) == 1 and isinstance(rest[0], AnyOf)
                else self._all(rest)
            )
        return Delay.NO_WAY if rest else self._work(held)

    def _from_outside(self, chart: Chart, term: Is) -> Outcome:
        run = self._run
        if run.station.devices[chart.name].kind == "section":
            return self._clearing_of(chart.name) if term.accepts(chart.rest) else Delay.NO_WAY
        if not term.accepts(chart.rest) and run.station.devices[chart.name].kind == "failure":
            return Delay.NO_WAY
        outcome = self._by_others(term)
        is_fault = term.accepts(chart.rest) and run.is_from_outside(run.station.devices[chart.name])
        return (
            Delay.FAULT
            if is_fault and outcome in (Delay.NO_WAY, Delay.OTHERS) and not self._is_a_train(term)
            else outcome
        )

    def _is_a_train(self, term: Is) -> bool:
        return any(
            t.job.journey and any(_brings(c, term) for c in t.cues) for t in self._run.world.tasks
        )

    def _clearing_of(self, section: str) -> Delay:
        world = self._run.world
        there = [
            m for m in world.yard.movements.values() if any(e.section == section for e in m.edges)
        ]
        if any(each.number == self._task.values[TRAIN] for each in there):
            return Delay.NO_WAY
        if not there:
            return Delay.FAULT
        return Delay.OTHERS if all(each.moving for each in there) else Delay.STANDING

    def _by_message(self, term: Is) -> Outcome:
        """A step that says or writes it tells how, and when."""
        task, (how, _, form) = self._task, term.device.partition(".")
        if not term.accepts("yes"):
            return Delay.NO_WAY
        for step in task.job.steps:
            deed = deed_of(step, task)
            message = (
                deed.message
                if isinstance(deed, Say)
                else deed.entry
                if isinstance(deed, Write)
                else None
            )
            if message and message.form == form and isinstance(deed, Say) == (how == "said"):
                if not step.when.holds(task.facts):
                    return self._seek(step.when)
                outcome = self.offer(deed)
                is_it = isinstance(outcome, Move) and outcome.action == deed
                return Move(deed, step, task) if is_it else outcome
        phrase = self._run.operations.speech.phrases.get(form) if how == "said" else None
        return self.say(phrase, {}) if phrase and not phrase.purpose else Delay.NO_WAY

    def _by_others(self, term: Is, may_ask: bool = True) -> Outcome:
        """By someone who is already at it, or else by someone who can be asked."""
        run, task = self._run, self._task
        for other in (each for each in run.world.tasks if each is not task):
            is_concerned = term.device not in task.facts or agree(other.job.values, task.values)
            is_helper = not other.job.steps or term.device not in task.facts
            if is_concerned and is_helper and any(_brings(cue, term) for cue in other.cues):
                return self._urge(other)
        if term.device.startswith("others."):
            return self._end_of_claim(term)
        return best(self._ask_for(job) for job in self._helpers(term)) if may_ask else Delay.NO_WAY

    def _end_of_claim(self, term: Is) -> Delay:
        area, tasks = term.device.partition(".")[2], self._run.world.tasks
        claiming = (
            t for t in tasks if t is not self._task and not term.accepts(t.claims.get(area, "free"))
        )
        return (
            Delay.STANDING
            if any(held_for(self._run, t) is not None for t in claiming)
            else Delay.OTHERS
        )

    def _urge(self, other: Task) -> Outcome:
        """Someone who has no steps of their own may be waiting for a word."""
        cue = other.cues[0]
        if held_for(self._run, other) is None:
            return Delay.OTHERS
        if other.job.steps or not isinstance(cue, Await) or cue.condition.holds(other.facts):
            return Delay.STANDING
        outcome = self.keeping((), other).seek(cue.condition)
        return replace(outcome, task=self._task) if isinstance(outcome, Move) else outcome

    def _helpers(self, term: Is) -> Iterator[Job]:
        """The jobs that bring it about. Nobody is sent to another job's points or track."""
        world = self._run.world
        idle = (
            j
            for j in (*world.on_order, *world.on_condition)
            if all(t.job is not j for t in world.tasks)
        )
        able = [job for job in idle if any(_brings(cue, term) for cue in job.cues)]
        return (job for job in able if job.started_when or job.fits(self._task.values))

    def _ask_for(self, job: Job) -> Outcome:
        if job.started_by:
            return self.say(self._run.operations.speech.phrases[job.started_by], job.values)
        starter = job.started_when
        return (
            self._seek(starter) if starter and not starter.holds(self._task.facts) else Delay.NO_WAY
        )


def _key_of(action: Set | Hold) -> object:
    return tuple(action.inputs.items())


def _brings(cue: Cue, term: Is) -> bool:
    if isinstance(cue, Ring):
        return term.device == f"heard.{cue.message.form}" and term.accepts("yes")
    return (
        isinstance(cue, Put) and term.device in cue.values and term.accepts(cue.values[term.device])
    )


def _is_asked_for(row: Transition) -> bool:
    """The rest happen by the way, as when signal stop drops a route."""
    return bool(row.remedy or row.after or (row.on and not row.on.quiet))
