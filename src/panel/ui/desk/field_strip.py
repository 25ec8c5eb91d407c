"""What cannot be seen from the desk: the sections, the neighbours and the faults."""

from collections.abc import Hashable, Iterator

import pygame

from panel.presenter.indications import Indications
from panel.ui.art.field_icons import icon
from panel.ui.desk.part_base import DeviceView
from panel.ui.widgets import theme, typeface
from panel.ui.widgets.scaling import Box, Stage, stamp
from panel.words import Language

_GAP = 6
_TITLE_WIDTH = 118
_WIDEST_TILE = 290


class TileView(DeviceView):
    """One thing in the field, as an icon with its name and its keys."""

    def __init__(
        self, indications: Indications, number: int, label: str, stage: Stage, box: Box
    ) -> None:
        super().__init__(indications, number)
        self.bounds = self.hit = stage.rect(box)
        self._kind = indications.station.devices[self.device].kind
        self._stage = stage
        self._label = typeface.fitted(
            label, stage.length(17), self.hit.w - stage.length(6), theme.INK
        )

    def look(self, now: int) -> Hashable:
        """The device's value."""
        return self.read().value

    def draw(self, target: pygame.Surface) -> None:
        """One that can be worked has a ground, which is warm while it is away from rest."""
        unit, area, value = self._stage.length, self.hit, self.read().value
        if self.workable:
            theme.rounded(
                target, area, theme.TILE if self.read().at_rest else theme.ACTIVE, unit(7)
            )
        stamp(target, icon(self._stage.scale, self._kind, value), (area.centerx, area.y + unit(27)))
        stamp(target, self._label, (area.centerx, area.bottom - unit(14)))
        for key in self.keys:
            cap = typeface.render(theme.key_name(key), unit(14), theme.DIM, bold=True)
            target.blit(cap, (area.x + unit(6), area.y + unit(2)))

    def chores(self) -> Iterator[object]:
        """The icon for each value."""
        values = dict.fromkeys(map(self.chart.value, self.chart.states))
        return (icon(self._stage.scale, self._kind, value) for value in values)


def lay_out_strip(
    still: pygame.Surface,
    indications: Indications,
    stage: Stage,
    box: Box,
    language: Language,
) -> list[TileView]:
    """Draws the strip's ground and titles, and gives its tiles."""
    theme.rounded(still, stage.rect(box), theme.PANEL, stage.length(10))
    left, top, width, height = box
    row_height = (height - 3 * _GAP) / 2
    station, views = indications.station, []
    for row in (1, 2):
        groups = [group for group in station.board.field if group.row == row]
        count = sum(len(group.tiles) for group in groups)
        pitch = min(_WIDEST_TILE, (width - _GAP - len(groups) * _TITLE_WIDTH) / max(count, 1))
        x, y = left + _GAP, top + _GAP + (row - 1) * (row_height + _GAP)
        for group in groups:
            room = stage.rect((x + 8, y, _TITLE_WIDTH - 14, row_height))
            title = typeface.paragraph(
                language(group.title), stage.length(16), room.w, theme.DIM, bold=True
            )
            title = title.subsurface(title.get_bounding_rect().clip((0, 0), room.size))
            still.blit(title, title.get_rect(midright=(room.right - stage.length(6), room.centery)))
            x += _TITLE_WIDTH
            for tile in group.tiles:
                device = station.devices[tile.device]
                label = language.capitalised(tile.label or device.label)
                place = (x, y, max(pitch - _GAP, 8), row_height)
                views.append(
                    TileView(indications, indications.number_of(tile), label, stage, place)
                )
                x += pitch
    return views
