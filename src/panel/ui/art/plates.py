"""The large surfaces: the wall, the frame, the enamel, the painted field and the wood."""

import pygame

from panel.ui.art.levers import screw
from panel.ui.art.materials import BRASS, STEEL, Field, Rgb, ramp, tint
from panel.ui.lazy_numpy import np

_BASE: dict[str, Rgb] = {
    "wall": (0.150, 0.165, 0.170),
    "frame": (0.56, 0.57, 0.55),
    "enamel": (0.835, 0.828, 0.775),
    "green": (0.285, 0.455, 0.365),
    "wood": (0.46, 0.275, 0.135),
}
_GRAIN = {"wall": 3, "frame": 7, "enamel": 3, "green": 6, "wood": 5}
_LIGHT_MAP_WIDTH = 500


def noise(size: tuple[int, int], cells: tuple[float, float], seed: int) -> Field:
    """Smooth noise from -1 to 1, with about this many bumps across and down."""
    columns, rows = (max(2, round(count)) for count in cells)
    coarse = np.random.default_rng(seed).integers(0, 256, (columns, rows, 1), np.uint8)
    smooth = pygame.transform.smoothscale(pygame.surfarray.make_surface(coarse.repeat(3, 2)), size)
    return pygame.surfarray.array_red(smooth).T.astype(np.float32) / 127.5 - 1


def surface(finish: str, size: tuple[int, int], scale: float) -> pygame.Surface:
    """Shading is worked out small and stretched; only the grain needs every pixel."""
    shrink = min(1, _LIGHT_MAP_WIDTH / max(size)) if finish != "wood" else min(1, 1.5 / scale)
    small = (max(2, round(size[0] * shrink)), max(2, round(size[1] * shrink)))
    colour = _shading(finish, small, (size[0] / scale, size[1] / scale))
    pixels = (np.clip(colour, 0, 1) * 255).astype(np.uint8).swapaxes(0, 1)
    picture = pygame.Surface(size)
    picture.blit(pygame.transform.smoothscale(pygame.surfarray.make_surface(pixels), size))
    grain = _grain(finish, scale)
    for x in range(0, size[0], grain.get_width()):
        for y in range(0, size[1], grain.get_height()):
            picture.blit(grain, (x, y), special_flags=pygame.BLEND_RGB_ADD)
    return picture


def _shading(finish: str, size: tuple[int, int], units: tuple[float, float]) -> Field:
    u, v = np.meshgrid(*(np.linspace(0, 1, side, dtype=np.float32) for side in size))
    width, height = units
    light = 1.05 - 0.13 * np.hypot((u - 0.3) * 1.1, v * 0.75) ** 1.6
    light += 0.010 * noise(size, (width / 110, height / 110), seed=1)
    if finish == "wall":
        light = 1.3 - 0.55 * np.hypot(u - 0.42, v - 0.25) ** 1.5
    elif finish == "wood":
        wander = 2.4 * noise(size, (width / 70, height / 190), seed=2)
        rings = np.abs(np.sin(u * width / 4.2 + wander * 2.2)) ** 3
        light += 0.10 * noise(size, (width / 1.6, height / 50), seed=3) - 0.13 * rings
        light += 0.09 * noise(size, (width / 24, height / 300), seed=4)
    elif finish == "frame":
        light += 0.05 * np.sin(u * 9 + v * 2.5)
    else:
        # The room's window in the glaze, and the grime that gathers along the edges.
        slant = u * width + 0.55 * v * height
        light += 0.030 * ramp(np.abs(slant - 0.36 * width), 0.15 * width, 0.04 * width)
        edge = np.minimum(np.minimum(u, 1 - u) * width, np.minimum(v, 1 - v) * height)
        light -= ramp(edge, 34, 0) * (0.05 + 0.02 * noise(size, (width / 30, height / 30), seed=5))
    return tint(light, _BASE[finish]) - _GRAIN[finish] / 255


def _grain(finish: str, scale: float) -> pygame.Surface:
    side = max(32, round(256 * min(scale, 2)))
    size = (side, side)
    speckle = noise(size, size, seed=6)
    if finish == "frame":
        speckle = 0.35 * speckle + 0.65 * noise(size, (3, side), seed=7)
    elif finish == "green":  # hammer-finish paint
        dents = noise(size, (side / scale / 4.5,) * 2, seed=8)
        speckle = 0.3 * speckle + 1.1 * (dents - np.roll(dents, max(1, round(scale * 1.2)), (0, 1)))
    levels = (np.clip(speckle + 1, 0, 2) * _GRAIN[finish]).astype(np.uint8)
    return pygame.surfarray.make_surface(levels.T[..., None].repeat(3, 2))


def draw_plate(target: pygame.Surface, finish: str, area: pygame.Rect, scale: float) -> None:
    """A worn surface that fills `area`. A frame or wood is raised, and has screws."""
    raised = finish in ("frame", "wood")
    if raised:
        drop_shadow(target, area, 12 * scale)
    face = surface(finish, area.size, scale)
    _scuff(face, scale)
    target.blit(face, area)
    if raised:
        _bevel(target, area, 5 * scale, upper=(255, 255, 245, 130), lower=(0, 0, 0, 170))
        _bevel(target, area, scale, upper=(0, 0, 0, 110), lower=(0, 0, 0, 150))
        _screws(target, area, scale, brass=finish == "wood")
    else:
        lip = round(2.5 * scale)
        _bevel(target, area.inflate(2 * lip, 2 * lip), lip, (0, 0, 0, 110), (255, 255, 255, 120))
        _bevel(target, area, 8 * scale, upper=(0, 0, 0, 125), lower=(0, 0, 0, 25))
        _bevel(target, area, scale, upper=(0, 0, 0, 170), lower=(0, 0, 0, 170))


def _scuff(face: pygame.Surface, scale: float) -> None:
    """Faint scratches and specks, the same at every size."""
    width, height = face.get_size()
    marks = np.random.default_rng(9).random((round(width * height / scale**2 / 2500), 5))
    layer = pygame.Surface((round(70 * scale) + 3,) * 2, pygame.SRCALPHA)
    for u, v, turn, length, kind in marks.tolist():
        reach = pygame.Vector2(max(1.2, 66 * length**4) * scale, 0).rotate(turn * 90)
        colour = (255, 255, 250) if kind > 0.5 else (40, 32, 20)
        layer.fill((*colour, 0))
        pygame.draw.aaline(layer, colour, (1, 1), reach + pygame.Vector2(1, 1))
        layer.set_alpha(round((42 - 26 * length) * min(scale, 1.6)))
        face.blit(pygame.transform.flip(layer, kind % 0.2 > 0.1, False), (u * width, v * height))


def drop_shadow(target: pygame.Surface, area: pygame.Rect, depth: float) -> None:
    """A soft one, down and to the right of `area`. `depth` is in pixels."""
    cell = max(depth, 1)
    soft = pygame.Surface((round(area.w / cell) + 4, round(area.h / cell) + 4), pygame.SRCALPHA)
    soft.fill((0, 0, 0, 170), soft.get_rect().inflate(-4, -4))
    reach = area.inflate(4 * cell, 4 * cell).move(0.9 * cell, 1.1 * cell)
    target.blit(pygame.transform.smoothscale(soft, reach.size), reach)


def _bevel(
    target: pygame.Surface,
    area: pygame.Rect,
    width: float,
    upper: tuple[int, int, int, int],
    lower: tuple[int, int, int, int],
) -> None:
    """Light or shade that fades inwards from the upper left edges and the lower right ones."""
    steps = max(1, round(width))
    for step in range(steps):
        box = area.inflate(-2 * step, -2 * step)
        edges = (
            (upper, (box.x, box.y, box.w, 1)),
            (upper, (box.x, box.y + 1, 1, box.h - 1)),
            (lower, (box.x + 1, box.bottom - 1, box.w - 1, 1)),
            (lower, (box.right - 1, box.y + 1, 1, box.h - 2)),
        )
        for (red, green, blue, alpha), (x, y, w, h) in edges:
            line = pygame.Surface((max(w, 0), max(h, 0)), pygame.SRCALPHA)
            line.fill((red, green, blue, round(alpha * (1 - step / steps) ** 2)))
            target.blit(line, (x, y))


def _screws(target: pygame.Surface, area: pygame.Rect, scale: float, brass: bool) -> None:
    inset = (13 if brass else 11) * scale
    columns = max(1, round(area.w / scale / 280))
    for column in range(columns + 1):
        x = area.x + inset + (area.w - 2 * inset) * column / columns
        for row, y in enumerate((area.y + inset, area.bottom - inset)):
            head = screw(
                scale, (column * 2 + row * 3) % 5 * 37 + 10, 5.6, BRASS if brass else STEEL
            )
            target.blit(head, head.get_rect(center=(round(x), round(y))))
