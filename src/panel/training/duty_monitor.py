"""Watches the duties and the hazards, and reports breaches. It never stops anything."""

from collections.abc import Iterator

from panel.frozen import frozen
from panel.logic.conditions import ASSUMED
from panel.operations import Operations
from panel.operations.actions import Action, Say, Strike, Write
from panel.operations.duties import Step
from panel.operations.speech import TRAIN
from panel.operations.standard_phrases import ANSWERS
from panel.railway.journal import Happening
from panel.railway.task import Task
from panel.railway.world import World
from panel.training.blame import Blame, amiss_in
from panel.training.duty_checks import DutyCheck, DutyChecks
from panel.training.hazard_words import Hazard
from panel.training.hazards import HazardWatch
from panel.training.procedure import Procedure
from panel.words import msg

GRACE = 600_000  # for the last entries, once the others have finished a job
TO_STRIKE = 60_000  # an entry that was made too soon; assumed


@frozen
class _Slip:
    """A breach that is nothing but an entry, and is withdrawn if that is struck through next."""

    strike: Strike
    until: int
    counts_against: int  # the journal's, just after it
    duties: tuple[str, ...]
    blamed: tuple[tuple[Procedure, Step], ...]


def _is_granting(task: Task | None, check: DutyCheck, step: Step, procedure: Procedure) -> bool:
    """Not an entry, nor a slip in another job that is being seen to once the caller has heard."""
    is_entry = all(name.startswith("book.") for name in check.duty.on.devices())
    return not is_entry and (task in (None, procedure.task) or step in procedure.remaining)


class DutyMonitor:
    """Follows each job's steps and duties, and closes the job when its work is done."""

    def __init__(self, operations: Operations, world: World, waits_for_steps: bool) -> None:
        """A lesson waits for every step. In free practice the traffic must go on."""
        self.procedures: dict[Task, Procedure] = {}
        self.movements_completed = 0
        self.jobs_recalled = 0
        self._speech = operations.speech
        self._world = world
        self._waits_for_steps = waits_for_steps
        self._checks: dict[Task | None, DutyChecks] = {
            None: DutyChecks(operations.duties, world.bystander, world.wanted, world.engine)
        }
        self._hazards = HazardWatch(operations, world)
        self._blame = Blame(world)
        self._closing: dict[Task, int] = {}
        self._action = -1, 0  # when the latest began, and the journal's length then
        self._is_writing = False
        self._slip: _Slip | None = None

    def deadlines(self) -> Iterator[int]:
        """When a step or a duty becomes late, or a job stops waiting for its last steps."""
        yield from self._closing.values()
        if self._slip:
            yield self._slip.until
        for checks in self._checks.values():
            if checks.deadlines:
                yield from checks.deadlines
        for procedure in self.procedures.values():
            if procedure.is_timed:
                yield from procedure.deadlines()

    def begin_action(self, now: int, action: Action) -> None:
        """All that goes wrong from here until time passes or the next action is one mistake."""
        journal, slip, self._slip = self._world.journal, self._slip, None
        if slip and action == slip.strike and slip.counts_against == journal.counts_against:
            journal.withdraw_breach()
            self._blame.forget(slip.duties)
            for procedure, step in slip.blamed:
                procedure.blamed.discard(step)
        self._action, self._is_writing = (now, len(journal)), isinstance(action, Write)
        for procedure in self.procedures.values() if self._waits_for_steps else ():
            procedure.note(action)

    def look(self, now: int) -> bool:
        """Tell whether a job was closed."""
        if self._slip and now >= self._slip.until:
            self._slip = None
        for task in self._world.tasks:
            procedure = self.procedures.get(task)
            if procedure is None or procedure.job is not task.job:
                self.procedures[task] = Procedure(task, procedure)
                self._checks.pop(task, None)
                if task.job.duties:
                    self._checks[task] = DutyChecks(task.job.duties, task.facts, self._world.wanted)
        breached = [(t, check) for t, each in self._checks.items() for check in each.breached(now)]
        for procedure in self.procedures.values():
            for step in procedure.update(now):
                self._report_step(step, procedure)
        hazards = self._hazards.look()
        if (breached or hazards) and (owed := self._refusal_owed()):
            granting = [each for each in breached if _is_granting(*each, *owed)]
            faults = [check.duty.name for _, check in granting] + [each.kind for each in hazards]
            if faults:
                self._report_step(*owed)
                self._world.journal.put_down_to_breach(owed[0].name, faults)
            breached, hazards = [each for each in breached if each not in granting], []
        if breached:
            self._report_duties(breached, now)
        self._is_writing = False
        if hazards:
            for hazard in {each.kind: each for each in reversed(hazards)}.values():
                self._report_hazard(hazard, now)
        for task, procedure in self.procedures.items():
            if (self._closing or not task.cues) and self._try_closing(procedure, now):
                return True
        return False

    def left_undone(self, now: int) -> list[Happening]:
        """The breaches that there would be if the run ended now, besides those that there are."""
        procedures = self.procedures.values()
        omitted = [(step, each) for each in procedures for step in each.omitted()]
        # What was refused, or went stale while a train was kept waiting, follows from the rest.
        untried = [(step, each) for step, each in omitted if not each.was_tried(step)]
        has_breach = self._world.journal.has_breach_since(0)
        if omitted or has_breach:
            causes = untried if untried or has_breach else omitted[:1]
            return [self._missed(step, each.task, now) for step, each in causes]
        if self._world.telephone.waiting:
            return [Happening(now, "breach", msg("Answer the telephone."), ASSUMED, "answer")]
        left = ((s, p.task) for p in procedures for s in p.remaining)  # they never became due
        return [self._missed(s, task, now) for s, task in left if not s.optional][:1]

    def _refusal_owed(self) -> tuple[Step, Procedure] | None:
        """A step of saying no whose reason holds. To grant the request is then one mistake."""
        for procedure in self.procedures.values():
            for step in () if procedure.task.recalled else procedure.job.steps:
                phrase = isinstance(step.deed, Say) and self._speech.phrases[step.deed.message.form]
                if phrase and phrase.purpose in ANSWERS and step.when.holds(procedure.task.facts):
                    return step, procedure
        return None

    def _is_same_mistake(self, now: int) -> bool:
        if self._action[0] != now:
            self._action = -1, 0
        journal, latest = self._world.journal, self._world.journal.latest_breach
        return latest is not None and journal[latest].time == now and latest >= self._action[1]

    def _report_duties(self, breached: list[tuple[Task | None, DutyCheck]], now: int) -> None:
        journal, traced, blamed = self._world.journal, [], []
        self._slip = None
        for task, check in breached:
            amiss = amiss_in(check.duty.require, check.facts)
            procedures = [self.procedures[task]] if task else self.procedures.values()
            traced.append((self._blame.steps_behind(amiss, procedures), amiss, task, check))
        for steps, amiss, task, check in sorted(traced, key=lambda each: not each[0]):
            duty = check.duty
            is_new = self._blame.is_new(duty, amiss, check.facts)
            if steps:
                is_new = not any(step in procedure.blamed for procedure, step in steps)
            for procedure, step in (each for each in steps if each[1] not in each[0].blamed):
                procedure.blamed.add(step)
                blamed.append((procedure, step))
            values = task.values if task else {}
            should = self._speech.wording(duty.should, values)
            if self._is_same_mistake(now) and not (steps and is_new):
                journal.add_to_breach(duty.name, should, duty.source)
            elif is_new:
                names = tuple(step.name for _, step in steps)
                journal.breach(duty.name, should, duty.source, values.get(TRAIN, ""), names)
        if self._is_writing and sum(h.kind == "breach" for h in journal[self._action[1] :]) == 1:
            strike = Strike(len(self._world.books.entries))
            duties = tuple(check.duty.name for _, check in breached)
            self._slip = _Slip(strike, now + TO_STRIKE, journal.counts_against, duties, (*blamed,))

    def _report_hazard(self, hazard: Hazard, now: int) -> None:
        """One that the operator did not bring about just now may stem from an earlier breach."""
        journal, self._slip = self._world.journal, None
        since = min((task.first_happening for task in self._world.tasks), default=len(journal))
        if self._is_same_mistake(now):
            journal.add_to_breach(hazard.kind, hazard.words, hazard.source)
        elif self._action[0] != now and journal.has_breach_since(since):
            journal.note("movement", hazard.words)
        else:
            journal.breach(hazard.kind, hazard.words, hazard.source)

    def _report_step(self, step: Step, procedure: Procedure) -> None:
        self._slip = None
        if step not in procedure.blamed:
            procedure.blamed.add(step)
            task = procedure.task
            why = self._speech.wording(step.why, task.values)
            self._world.journal.breach(step.name, why, step.source, task.values[TRAIN])

    def _missed(self, step: Step, task: Task, now: int) -> Happening:
        return Happening(
            now, "breach", self._speech.wording(step.why, task.values), step.source, step.name
        )

    def _try_closing(self, procedure: Procedure, now: int) -> bool:
        task = procedure.task
        if task.cues or task.partner in self._world.tasks:
            self._closing.pop(task, None)
            return False
        if self._slip and self._waits_for_steps:
            return False
        if not procedure.complete:
            if self._waits_for_steps or now < self._closing.setdefault(task, now + GRACE):
                return False
            for step in procedure.omitted():
                # A fault can make a step impossible, and another route can serve as well.
                if step.when.holds(task.facts) and not (step.sets_a_route and task.has_moved):
                    self._report_step(step, procedure)
        self._slip = None
        self.movements_completed += task.has_moved and not task.recalled
        self.jobs_recalled += task.recalled
        del self.procedures[task]
        self._checks.pop(task, None)
        self._closing.pop(task, None)
        self._world.close(task)
        return True
