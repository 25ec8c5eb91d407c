"""Time from a lever's pin to its signal's lamp pin, through the firmware and the whole product.

The firmware runs in simavr at real time, at 115200 baud, and its debounce is included.
"""

import os
import platform
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "hardware" / "simulator"))

from simulated_board import SimulatedBoard, build

from panel.layout import load_station
from panel.link.wiring import Board, load_wiring

THROWS = 300
GOALS = (30, 50)  # milliseconds: the median, and the 99th percentile


def measure(kind: Board, with_window: bool, folder: Path) -> list[float]:
    wiring = load_wiring(load_station("narvik"), board=kind)
    build(wiring, folder)
    board = SimulatedBoard(wiring, folder, folder / "port")
    command = [sys.executable, "-m", "panel", "run", "narvik", "--serial", str(folder / "port")]
    command += ["--record", str(folder / "run.panel")]
    command += ["--size", "1920x1080"] if with_window else ["--no-window"]
    environment = os.environ | {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}
    product = subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    chance, times = random.Random(0), []
    try:
        if not board.wait_for(lambda lit: "lamp.block on" in lit and "signal.Z1 42" not in lit):
            sys.exit("The product did not take up the board.")
        time.sleep(2)
        for _ in range(THROWS):
            for closed, lamp in ((True, "signal.Z1 42"), (False, "signal.Z1 41")):
                time.sleep(chance.uniform(0.02, 0.06))
                start = time.monotonic()
                board.contact("lever.Z1 down", closed)
                if not board.wait_for({lamp}.issubset, 5):
                    sys.exit(f"{lamp} did not light.")
                times += [(board.changed_at - start) * 1000] if closed else []
    finally:
        product.terminate()
        product.wait()
        board.close()
    return times


def main() -> int:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(f"{'board':<6}{'window':<8}{'median':>8}{'99th':>8}  ms over {THROWS} throws")
    met = True
    boards: tuple[Board, ...] = ("mega", "uno")
    for kind in boards:
        for with_window in (True, False):
            with tempfile.TemporaryDirectory() as folder:
                times = measure(kind, with_window, Path(folder))
            median, worst = statistics.median(times), statistics.quantiles(times, n=100)[98]
            met &= median <= GOALS[0] and worst <= GOALS[1]
            print(f"{kind:<6}{'yes' if with_window else 'no':<8}{median:8.1f}{worst:8.1f}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
