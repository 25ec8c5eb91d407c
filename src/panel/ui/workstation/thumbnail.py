"""A small picture of a screen station, for the chooser."""

from dataclasses import replace

import pygame

from panel.layout import Station
from panel.schematic import load_screen
from panel.schematic.reader import first_track
from panel.schematic.sample import sample_looks
from panel.ui.widgets import theme
from panel.ui.workstation import palette
from panel.ui.workstation.drawing import Drawing
from panel.ui.workstation.shapes import Writing, paint
from panel.words import Language

_LEAST_TEXT = 6  # pixels


def draw_portrait(
    target: pygame.Surface, station: Station, area: pygame.Rect, language: Language
) -> None:
    """The whole diagram in `area`, with a few routes set and no labels."""
    plan = load_screen(station, first_track(station))
    plan = replace(plan, things=tuple(replace(thing, label="") for thing in plan.things))
    drawing = Drawing(plan, language)
    looks = sample_looks(station, plan)
    figures = [figure for _, figure in drawing.backdrop()]
    figures += (
        drawing.figure(k, look, True) for k, look in looks.items() if not getattr(k, "box", None)
    )
    inner = area.inflate(-area.h // 14, -area.h // 14)
    scale = max(min(inner.w / drawing.bounds.w, inner.h / drawing.bounds.h), 0.001)
    shapes = [
        shape
        for _, each in sorted(figures, key=lambda figure: figure[0])
        for shape in each
        if not isinstance(shape, Writing) or shape.size * scale >= _LEAST_TEXT
    ]
    view = inner.move_to(center=[round(side * scale) for side in drawing.bounds.center])
    theme.rounded(target, area, palette.GROUND, area.h // 28)
    if view.w > 0 and view.h > 0:
        target.blit(paint(shapes, view, scale, palette.GROUND), inner)
    theme.rounded(target, area, theme.TILE, area.h // 28, max(1, area.h // 70))
