"""The still part of a desk: its plates, tracks and lettering."""

from itertools import pairwise

import pygame

from panel.layout import Station
from panel.layout.board_plan import Lettering, Mark, Part, Track
from panel.layout.signal_heads import HEADS
from panel.ui.art.house import house
from panel.ui.art.levers import screw
from panel.ui.art.materials import BAKELITE, Rgb
from panel.ui.art.plates import draw_plate
from panel.ui.art.sheet import Sheet, union
from panel.ui.widgets import typeface
from panel.ui.widgets.scaling import XY, Stage, stamp

_TRACK_WIDTH = 11
_TRACK_GREY = (112, 116, 116)
_BLACK: Rgb = (0.09, 0.09, 0.085)
_CREAM = (240, 234, 214)


def draw_desk(target: pygame.Surface, station: Station, stage: Stage) -> None:
    """All that never moves, from the plates upwards."""
    board = station.board
    for plate in board.plates:
        draw_plate(target, plate.finish, stage.rect((*plate.at, *plate.size)), stage.scale)
    for mark in board.marks:
        if mark.shape == "road":
            stamp(target, _road(stage.scale), stage.point(mark.at))
    _draw_tracks(target, board.tracks, stage)
    for mark in board.marks:
        if mark.shape == "house":
            stamp(target, house(stage.scale), stage.point(mark.at))
        elif mark.shape != "road":
            stamp(target, _symbol(mark, stage.scale), stage.point(mark.at))
    for lettering in board.lettering:
        _draw_lettering(target, lettering, stage)
    for part in (each for each in board.parts if each.shape != "legend"):  # those bear their tags
        as_lamp = part.lit and not part.holds_a_key
        _draw_setting(target, part, "lamp" if as_lamp else station.devices[part.device].kind, stage)


def _draw_tracks(target: pygame.Surface, tracks: tuple[Track, ...], stage: Stage) -> None:
    """Painted lines in a shallow groove, drawn large and shrunk."""
    runs = [[stage.point(at) for at in track.through] for track in tracks]
    if not runs:
        return
    margin = stage.length(2 * _TRACK_WIDTH)
    spots = [pygame.Rect(point, (1, 1)) for run in runs for point in run]
    area = spots[0].unionall(spots).inflate(margin, margin)
    samples = 3 if stage.scale < 1.5 else 2
    large = pygame.Surface((area.w * samples, area.h * samples), pygame.SRCALPHA)
    large.fill((*_CREAM, 0))
    coats = (((255, 254, 246), 1.2, 0.7), ((38, 40, 40), 1.0, 0), (_TRACK_GREY, -0.2, 0.3))
    for colour, grow, drop in coats:
        radius = (_TRACK_WIDTH / 2 + grow) * stage.scale * samples
        shift = pygame.Vector2(drop * stage.scale) - area.topleft
        for run in runs:
            for start, end in pairwise((shift + point) * samples for point in run):
                if start != end:
                    side = (end - start).rotate(90).normalize() * radius
                    corners = (start + side, end + side, end - side, start - side)
                    pygame.draw.polygon(large, colour, corners)
                    for point in (start, end):
                        pygame.draw.circle(large, colour, point + pygame.Vector2(0.5), radius)
    target.blit(pygame.transform.smoothscale(large, area.size), area)


def _road(scale: float) -> pygame.Surface:
    sheet = Sheet(44, 160, scale)
    sheet.fill(sheet.box((36, 152)), (0.62, 0.58, 0.48), 0.5)
    sheet.fill(union(*(sheet.box((2, 152), 0, (x, 0)) for x in (-18, 18))), _BLACK)
    for y in (-60, -42, 42, 60):
        sheet.fill(sheet.box((2, 10), 0, (0, y)), (0.96, 0.95, 0.9))
    for y in (-24, 24):
        sheet.fill(sheet.box((42, 6.5), 1, (0, y)), _BLACK)
        for x in range(-16, 17, 8):
            sheet.fill(
                sheet.box((8, 4), 0, (x, y)), (0.95, 0.8, 0.2) if x % 16 else (0.75, 0.1, 0.08)
            )
    return sheet.sprite()


def _symbol(mark: Mark, scale: float) -> pygame.Surface:
    sheet = Sheet(40, 40, scale)
    match mark.shape:
        case "joint":
            shape = sheet.box((2.6, 26))
        case "buffer":
            shape = sheet.box((12, 28), 1)
        case "derailer":
            shape = union(sheet.box((4, 28)), sheet.polygon((-1, -14), (13, -8), (-1, -2)))
        case _:
            way = 1 if mark.shape == "arrow_right" else -1
            head = sheet.polygon((11 * way, 0), (0, 6 * way), (0, -6 * way))
            shape = union(head, sheet.box((14, 3), 0, (-4 * way, 0)))
    sheet.fill(shape, _BLACK)
    return sheet.sprite()


def engrave(target: pygame.Surface, text: str, at: XY, size: float, stage: Stage) -> None:
    """Dark letters with a bright lower edge, as if cut into enamel."""
    x, y = stage.point(at)
    edge = typeface.lettering(text, size * stage.scale, (255, 255, 250))
    edge.set_alpha(170)
    stamp(target, edge, (x, y + stage.length(0.8)))
    stamp(target, typeface.lettering(text, size * stage.scale, (24, 24, 22)), (x, y))


def _draw_lettering(target: pygame.Surface, lettering: Lettering, stage: Stage) -> None:
    if lettering.style == "engraved":
        engrave(target, lettering.text, lettering.at, lettering.size, stage)
        return
    text = typeface.lettering(lettering.text, lettering.size * stage.scale, _CREAM)
    width = max(72, text.get_width() / stage.scale + 36)
    sheet = Sheet(width + 12, lettering.size + 22, stage.scale)
    plate = sheet.box((width, lettering.size + 9), 2.5)
    sheet.shadow(plate, 2)
    sheet.fill(plate, (0.78, 0.77, 0.72))  # the laminate's white core shows at the chamfer
    sheet.solid(plate + 1, BAKELITE, 1.2)
    x, y = lettering.at
    stamp(target, sheet.sprite(), stage.point((x, y)))
    stamp(target, text, stage.point((x, y - 0.5)))
    for side, angle in ((-1, 30), (1, 110)):
        stamp(target, screw(stage.scale, angle, 2.8), stage.point((x + side * (width / 2 - 8), y)))


def _draw_setting(target: pygame.Surface, part: Part, kind: str, stage: Stage) -> None:
    """What is painted around a part: a signal's mast, lying as it faces, and the part's tag."""
    x, y = part.at
    if kind in HEADS:
        behind = -1 if part.facing == "right" else 1
        foot = behind * (HEADS[kind].size[0] / 2 + 18)
        sheet = Sheet(2 * abs(foot) + 8, 28, stage.scale)
        sheet.fill(
            union(sheet.stroke((0, 0), (foot, 0), 3.4), sheet.box((4, 20), 0, (foot, 0))), _BLACK
        )
        stamp(target, sheet.sprite(), stage.point(part.at))
        width = typeface.font(19, bold=True).size(part.tag)[0]
        engrave(target, part.tag, (x + foot + behind * (8 + width / 2), y), 19, stage)
    elif part.tag and kind != "reminder":  # a reminder bears its own
        dx, dy = {"key": (0, -48), "collar": (-35, 0)}.get(kind, (0, -44))
        for colour, drop in (((30, 16, 6), 1), (_CREAM, 0)):
            tag = typeface.lettering(part.tag, 17 * stage.scale, colour)
            stamp(target, tag, stage.point((x + dx + drop, y + dy + drop)))
