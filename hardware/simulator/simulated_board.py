"""Compiles the firmware and runs that binary in simavr, with its pins named as in the wiring."""

import shutil
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path

from panel.kit.sketch import write_sketch
from panel.link.wiring import LINK_LAMP_PIN, Line, Wiring

_CHIPS = {"mega": ("atmega2560", "mega:cpu=atmega2560"), "uno": ("atmega328p", "uno")}
_SIMAVR_HEADERS = Path("/usr/include/simavr")

# The port and bit behind each of the Mega's pins, from 0 to 53.
_MEGA_DIGITAL = (
    "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
    "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0"
)
_MEGA = {str(n): (name[0], int(name[1])) for n, name in enumerate(_MEGA_DIGITAL.split())}
_MEGA |= {f"A{n}": ("FK"[n // 8], n % 8) for n in range(16)}


def has_toolchain() -> bool:
    return (
        all(map(shutil.which, ("arduino-builder", "avr-gcc", "gcc"))) and _SIMAVR_HEADERS.is_dir()
    )


def build(wiring: Wiring, folder: Path, source: Path | None = None) -> None:
    """Leaves the firmware and the simulator in `folder`. A `source` stands in for our sketch."""
    node = wiring.nodes[0]
    sketch = write_sketch(wiring, node, folder / "node")
    if source:
        shutil.copy(source, sketch)
    (folder / "build").mkdir()
    compile_sketch = [
        *("arduino-builder", "-compile", "-tools", "/usr/bin"),
        *("-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"),
        "-prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__",
        *("-fqbn", f"arduino:avr:{_CHIPS[node.board][1]}"),
        *("-build-path", str(folder / "build"), str(sketch)),
    ]
    compile_simulator = [
        "gcc",
        "-O2",
        f"-I{_SIMAVR_HEADERS}",
        str(Path(__file__).with_name("board.c")),
        "-o",
        str(folder / "board"),
        "-lsimavr",
        "-lutil",
    ]
    for command in (compile_sketch, compile_simulator):
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode:
            raise RuntimeError(result.stdout + result.stderr)


class SimulatedBoard:
    def __init__(self, wiring: Wiring, built: Path, port: Path) -> None:
        self.node = node = wiring.nodes[0]
        self.changed_at = 0.0  # on the monotonic clock
        self.history: list[set[str]] = []
        self.events: list[tuple[str, float]] = []  # opened, reset or served, in simulated seconds
        self._ports: dict[str, int] = {}
        self._chips = 0
        self._change = threading.Condition()
        firmware = built / "build" / "node.ino.elf"
        chips = (node.input_chips, node.output_chips) if node.board == "uno" else ()
        command = map(str, (built / "board", _CHIPS[node.board][0], firmware, port, *chips))
        self._process = subprocess.Popen(
            list(command), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def lit(self) -> set[str]:
        """Such as "signal.B 21", and "link" for the link lamp."""
        link = _MEGA[str(LINK_LAMP_PIN)] if self.node.board == "mega" else ("B", 5)
        lamps = {f"{line.name} {line.value}" for line in self.node.outputs if self._is_lit(line)}
        return lamps | ({"link"} if self._level(*link) else set())

    def contact(self, name: str, closed: bool) -> None:
        line = next(each for each in self.node.inputs if f"{each.name} {each.value}" == name)
        if self.node.board == "uno":
            self.order(f"chip {line.bit} {int(not closed)}")
        else:
            self.order("pin {} {} {}".format(*_MEGA[str(line.pin)], int(not closed)))

    def bounce(self, name: str, closed: bool, milliseconds: int, times: int) -> None:
        """Keep leaving the state `closed` for a moment of simulated time."""
        for state in (not closed, closed) * times:
            self.contact(name, state)
            self.order(f"after {milliseconds}")

    def order(self, order: str) -> None:
        assert self._process.stdin
        print(order, file=self._process.stdin, flush=True)

    def wait_for(self, condition: Callable[[set[str]], object], seconds: float = 30) -> bool:
        with self._change:
            return bool(self._change.wait_for(lambda: condition(self.lit), seconds))

    def close(self) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        self._process.wait(10)
        self._listener.join()

    def _level(self, port: str, bit: int) -> bool:
        return bool(self._ports.get(port, 0) >> bit & 1)

    def _is_lit(self, line: Line) -> bool:
        if self.node.board == "uno":
            return bool(self._chips >> line.bit & 1)
        return self._level(*_MEGA[str(line.pin)])

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as reports:
            for report in reports:
                with self._change:
                    match report.split():
                        case ["port", port, value, time]:
                            self._ports[port], self.changed_at = int(value), float(time)
                        case ["event", name, time]:
                            self.events.append((name, float(time)))
                        case ["chips", value, time]:
                            self._chips, self.changed_at = int(value, 16), float(time)
                    self.history.append(self.lit)
                    self._change.notify_all()
