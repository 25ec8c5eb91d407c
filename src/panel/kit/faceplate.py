"""The faceplate at full size, from the same places as the screen."""

import math
import textwrap
from collections.abc import Iterator

from panel.devices.spec import Device
from panel.files.templates import render_template
from panel.frozen import frozen
from panel.kit.electrics import led_size
from panel.layout import Station
from panel.layout.board_plan import Part
from panel.layout.signal_heads import HEADS, TURNING_BOXES
from panel.link.wiring import Wiring
from panel.logic.charts import Role
from panel.words import Language, msg

MILLIMETRES_PER_UNIT = 0.5

_HOLES = {"lever": 12, "button": 16, "key": 4, "collar": 4, "bell": 4, "lamp": 5}
_HOOK, _TOGGLE, _KEY_SWITCH = 4, 6, 12
_HOLES |= {"padlock": _HOOK, "key switch": _KEY_SWITCH}
_SPARE_HEIGHT = 110  # units, under the desk, for what the screen has in the field strip
_SPARE_PITCH = 170
_BESIDE = 120  # a lever this near a lock shares its heading
_LETTERS_A_LINE = 18


@frozen
class Hole:
    """One to be drilled: its place in the board's units, and its diameter."""

    device: str
    x: float
    y: float
    millimetres: int


@frozen
class Caption:
    """Lettering on the faceplate, at a place in the board's units."""

    x: float
    y: float
    size: int
    lines: list[str]


def holes_for(part: Part, kind: str) -> Iterator[Hole]:
    """One for a control or a lamp, and more for a signal that has several LEDs."""
    x, y = part.at
    if kind in TURNING_BOXES and not part.lit:  # one LED for each aspect
        yield from (Hole(part.device, x + dx, y, _HOLES["lamp"]) for dx in (-17, 17))
        return
    if part.lit or kind not in HEADS:
        kind = "key" if part.holds_a_key else "lamp" if part.lit else kind
        rise = {"key": 24, "collar": 10, "padlock": 17}.get(kind, 0)
        yield Hole(part.device, x, y - rise, _HOLES.get(kind, _TOGGLE))
        return
    for lens in HEADS[kind].lenses:
        angle = math.radians(lens.degrees)
        for reach in (-lens.length / 2 - 2, lens.length / 2 + 2) if lens.length else (0,):
            dx, dy = lens.at[0] + reach * math.cos(angle), lens.at[1] - reach * math.sin(angle)
            yield Hole(part.device, x + dx, y + dy, led_size(lens.radius))


def _hardware(device: Device, part: Part) -> str:
    """The kind of thing that a builder mounts for it."""
    if device.kind == "key" and device.chart.rest == "out" and not part.lit:
        return "key switch"
    is_gesture = device.kind == "hand_signal" and device.chart.role is Role.SPRUNG
    return "button" if is_gesture else device.kind


def _captions(station: Station, language: Language) -> Iterator[Caption]:
    """For parts that the screen tells apart by their shapes, but that are only holes here."""
    parts = {part: _hardware(station.devices[part.device], part) for part in station.board.parts}
    locks = [part.at for part, hardware in parts.items() if hardware == "key switch"]
    for part, hardware in parts.items():
        if part.tag:
            continue
        label, hole = station.devices[part.device].label, next(holes_for(part, hardware))
        x, below = part.at[0], hole.y + hole.millimetres / MILLIMETRES_PER_UNIT / 2 + 15
        by_a_lock = any(
            y == part.at[1] and math.dist((at, y), part.at) < _BESIDE for at, y in locks
        )
        if hardware in TURNING_BOXES and not part.lit:
            yield Caption(x, below, 9, [language.capitalised(label)])
        elif hardware == "padlock":
            yield Caption(x, below, 11, [language(msg("Padlock"))])
        elif part.holds_a_key or (by_a_lock and hardware in ("key switch", "lever")):
            yield Caption(x, below, 11, textwrap.wrap(language.capitalised(label), _LETTERS_A_LINE))


def faceplate_svg(wiring: Wiring, language: Language) -> str:
    """A drilling template, with a place for each wired control that the desk lacks."""
    station: Station = wiring.station
    board, devices = station.board, station.devices
    kinds = {part: "lamp" if part.lit else devices[part.device].kind for part in board.parts}
    holes = [
        hole
        for part in board.parts
        for hole in holes_for(part, _hardware(devices[part.device], part))
    ]
    on_desk = {part.device for part in board.parts if part.lit is None}
    wired = dict.fromkeys(line.name for node in wiring.nodes for line in node.inputs)
    spares = [(language(msg("link lamp")), 5)]
    spares += [
        (n, {"button": 16, "key": 12}.get(devices[n].kind, 6)) for n in wired if n not in on_desk
    ]
    across = max(1, int(board.size[0] // _SPARE_PITCH))
    spare_holes = [
        Hole(
            name,
            _SPARE_PITCH * (n % across + 0.5),
            board.size[1] + 40 + _SPARE_HEIGHT * (n // across),
            size,
        )
        for n, (name, size) in enumerate(spares)
    ]
    captions = list(_captions(station, language))
    for hole in spare_holes:
        name = devices[hole.device].label if hole.device in wired else hole.device
        lines = textwrap.wrap(language.capitalised(name), _LETTERS_A_LINE)
        captions.append(Caption(hole.x, hole.y + 36, 14, lines))
    return render_template(
        "faceplate.svg",
        board=board,
        kinds=kinds,
        heads=HEADS,
        holes=holes + spare_holes,
        captions=captions,
        scale=MILLIMETRES_PER_UNIT,
        height=spare_holes[-1].y + _SPARE_HEIGHT,
        note=language(
            msg("Print at 100 %: this line is 100 mm. The red figures are drill sizes in mm.")
        ),
    )
