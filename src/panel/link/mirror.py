"""From real contacts to the run's inputs, and from its indications to real lamps. No I/O.

Only a contact that moves is acted on. Where a real control and the emulator disagree, the user is
asked to put it right, so that catching up can never clear a signal.
"""

from collections.abc import Callable, Iterator, Mapping

from panel.link.polling import Reading
from panel.link.wiring import Line, Wiring
from panel.logic.charts import Role
from panel.training import Run
from panel.words import Words, msg

_BOTH_WAYS = "both ways"

Mover = Callable[[Mapping[str, str]], None]


class Mirror:
    """Remembers where each real control was last seen, so as to pass on only its moves."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.contacts: dict[int, int] = {}  # by address, of the nodes that are answering
        self._devices = wiring.station.devices
        self._in_the_field = wiring.station.board.in_the_field
        self._real: dict[str, str] = {}  # as last seen, also through a break
        self._held: set[str] = set()

    def closed(self) -> Iterator[Line]:
        """The contacts that are made, on the nodes that are answering."""
        for node in self.wiring.nodes:
            bits = self.contacts.get(node.address, 0)
            yield from (line for line in node.inputs if bits >> line.bit & 1)

    def contradictory(self) -> set[str]:
        """Levers that seem to lie two ways at once."""
        names = [line.name for line in self.closed()]
        return {name for name in names if names.count(name) > 1}

    def out_of_normal(self) -> dict[str, str]:
        """The operator's real controls that are not at rest, and where each is."""
        return {
            line.name: line.value
            for line in self.closed()
            if line.value != self._devices[line.name].chart.rest
            and self._devices[line.name].chart.role is not Role.FIELD
            and line.name not in self._in_the_field
        }

    def take(
        self, reading: Reading, run: Run | None, listening: bool, mover: Mover | None = None
    ) -> None:
        """While not `listening`, controls can be let go but nothing else.

        A `mover` is given what has moved, in place of the run.
        """
        node = next(each for each in self.wiring.nodes if each.address == reading.address)
        names = dict.fromkeys(line.name for line in node.inputs)
        moves = {}
        if reading.contacts is None:
            self.contacts.pop(reading.address, None)
            moves = {name: self._devices[name].chart.rest for name in names if name in self._held}
        else:
            self.contacts[reading.address] = reading.contacts
            moves = self._moves(names, reading.baseline, run if listening else None)
        self._held -= moves.keys()
        self._held |= {
            n
            for n, state in moves.items()
            if self.is_sprung(n) and state != self._devices[n].chart.rest
        }
        if mover:
            if moves:
                mover(moves)
        elif run:
            run.set(
                {name: state for name, state in moves.items() if run.engine.states[name] != state}
            )

    def _moves(self, names: Mapping[str, None], baseline: bool, run: Run | None) -> dict[str, str]:
        over, confused = {line.name: line.value for line in self.closed()}, self.contradictory()
        moves = {}
        for name in names:
            rest = self._devices[name].chart.rest
            before = self._real.get(name)
            now = self._real[name] = _BOTH_WAYS if name in confused else over.get(name, rest)
            if now == before:
                continue
            if name in self._held and (run is None or now in (rest, _BOTH_WAYS)):
                moves[name] = rest
            elif run is None or now == _BOTH_WAYS or (run.lesson and name in self._in_the_field):
                continue
            elif not baseline:
                # Of two closed contacts, the one that is left may be the stuck one.
                moves |= {name: now} if before != _BOTH_WAYS or now == rest else {}
            elif (
                before
                and now == rest
                and self._devices[name].kind == "lever"
                and not run.engine.waiting
            ):
                moves[name] = rest  # restored during a break, and no signal is waiting for that
        return moves

    def disagreements(self, run: Run) -> dict[str, Words]:
        """What to do about each real control that is not as the emulator has it."""
        found: dict[str, Words] = {}
        live = (
            line.name
            for node in self.wiring.nodes
            if node.address in self.contacts
            for line in node.inputs
        )
        for name in dict.fromkeys(live):
            device, real, state = self._devices[name], self._real[name], run.engine.states[name]
            if real == _BOTH_WAYS:
                found[name] = msg("two contacts of {name} are closed at once", name=device.label)
            elif (
                real == state
                or device.chart.role is Role.FIELD
                or (name in self._in_the_field and run.has_traffic)
            ):
                continue
            elif state == device.chart.rest:
                found[name] = msg("restore {name} on the real panel", name=device.label)
            elif not self.is_sprung(name):
                found[name] = msg(
                    "{state} here, but not on the real panel", state=device.says[state]
                )
        return found

    def outputs(self, run: Run | None, flash_is_lit: bool) -> dict[int, int]:
        """With no run, every signal shows stop."""
        if run is None:
            return {node.address: self.wiring.lamps(node, "stop") for node in self.wiring.nodes}

        def is_lit(line: Line) -> bool:
            flashes = line.value == "on" and run.engine.value(line.name) == "flash"
            return flash_is_lit if flashes else run.engine.is_(line.name, line.value)

        return {
            n.address: sum(1 << line.bit for line in n.outputs if is_lit(line))
            for n in self.wiring.nodes
        }

    def is_sprung(self, name: str) -> bool:
        """Whether the control goes back to rest when it is let go."""
        return self._devices[name].chart.role is Role.SPRUNG
