"""What is drawn over the station: rings, the note about what was touched, and notices."""

from collections.abc import Iterator, Sequence

from panel.exhibit.descriptions import describe
from panel.exhibit.exhibit import Exhibit
from panel.logic.charts import Role
from panel.logic.clock import flash_is_lit
from panel.presenter.held_controls import THROWS
from panel.ui.kiosk.cards import FACE
from panel.ui.kiosk.station_view import StationView
from panel.ui.kiosk.widgets import Card, Label, Marker, Widget
from panel.ui.widgets import theme
from panel.ui.widgets.scaling import XY, Box, Stage
from panel.words import Language, Words, joined, msg

_NOTE = (380, 150)
_INK = (30, 28, 24)
_ARROWS: dict[tuple[float, float], str] = {(0, 1): "down", (-1, 0): "left", (1, 0): "right"}
_MOST_NAMED = 3
_BY_HAND = (Role.SPRUNG, Role.LATCHING)
_WORTH_A_DETOUR = 120  # units, to leave one more control or signal uncovered


class Pointing:
    def __init__(self, exhibit: Exhibit, face: StationView, stage: Stage) -> None:
        self._exhibit = exhibit
        self._face = face
        self._stage = stage
        self._placed: tuple[object, XY] = (None, (0, 0))

    def widgets(self, language: Language, left_over: Sequence[str], now: int) -> Iterator[Widget]:
        exhibit = self._exhibit
        for name, state in exhibit.act.pointing.items():
            badge = self._badge(name, state) if state or exhibit.has_visitor else ""
            yield from self._marker(name, theme.GUIDE, badge, flash_is_lit(now))
        for name in left_over:
            yield from self._marker(name, theme.BREACH, "warning")
        if exhibit.told_about:
            yield from self._note(exhibit.told_about, language)
        if notice := self._notice(left_over):
            yield Card((152, 64, 720, 56), theme.PANEL, theme.AMBER)
            yield Label((168, 67, 688, 50), language(notice), 23, bold=True, centred=True)

    def _notice(self, left_over: Sequence[str]) -> Words | None:
        if self._exhibit.is_about_to_reset:
            return msg("Still there? Touch the screen to go on.")
        labels = [self._exhibit.station.devices[name].label for name in left_over]
        named = joined([*labels[:_MOST_NAMED], *["…"] * (len(labels) > _MOST_NAMED)])
        return msg("Please put back {names} on the real panel.", names=named) if labels else None

    def _badge(self, name: str, state: str) -> str:
        device = self._exhibit.station.devices.get(name)
        if device is None or device.kind != "lever":
            return "hand"
        if state == device.chart.rest and self._exhibit.act.run.engine.states[name] == "down":
            return "up"
        return _ARROWS.get(THROWS.get(state, (0, 0)), "hand")

    def _box_of(self, name: str) -> Box | None:
        rect, scale, (x, y) = self._face.rect_of(name), self._stage.scale, self._stage.origin
        if rect is None:
            return None
        return (rect.x - x) / scale, (rect.y - y) / scale, rect.w / scale, rect.h / scale

    def _marker(
        self, name: str, colour: tuple[int, int, int], badge: str = "", swollen: bool = False
    ) -> Iterator[Widget]:
        if box := self._box_of(name):
            (x, y, width, height), margin = box, Marker.MARGIN
            around = (x - margin, y - margin, width + 2 * margin, height + 2 * margin)
            yield Marker(around, colour, badge, swollen)

    def _note(self, name: str, language: Language) -> Iterator[Widget]:
        exhibit, (width, height) = self._exhibit, _NOTE
        told = describe(exhibit.programme, exhibit.act.run, name)
        situation = (name, *exhibit.act.pointing)
        if self._placed[0] != situation:
            self._placed = (situation, self._place_for(name))
        x, y = self._placed[1]
        if name not in exhibit.act.pointing:
            yield from self._marker(name, theme.PAPER)
        yield Card((x, y, width, height), theme.PAPER, _INK)
        x, width = x + 16, width - 32
        yield Label((x, y + 7, width, 32), language.capitalised(told.name), 22, _INK, bold=True)
        yield Label((x, y + 37, width, 70), language(told.purpose), 17, _INK)
        state = language.capitalised(told.state)
        yield Label((x, y + 105, width, 40), state, 16, (112, 62, 0), bold=True)

    def _place_for(self, name: str) -> XY:
        """Near the device, clear of what matters next, and over few controls."""
        engine, (width, height) = self._exhibit.act.run.engine, _NOTE
        own = self._box_of(name) or (512, 400, 0, 0)
        answering = (
            n for n, c in engine.charts.items() if "proceed" in c.words and name in c.watches
        )
        next_ones = (name, *self._exhibit.act.pointing, *engine.partners(name), *answering)
        controls = (
            n for n, c in engine.charts.items() if c.role in _BY_HAND or "proceed" in c.words
        )
        kept_clear, avoided = (
            list(filter(None, map(self._box_of, n))) for n in (next_ones, controls)
        )

        def cost(at: XY) -> tuple[int, float]:
            cx, cy = at[0] + width / 2, at[1] + height / 2

            def covered(boxes: list[Box], margin: float) -> int:
                return sum(
                    abs(x + w / 2 - cx) < (w + width) / 2 + margin
                    and abs(y + h / 2 - cy) < (h + height) / 2 + margin
                    for x, y, w, h in boxes
                )

            distance = abs(own[0] + own[2] / 2 - cx) + abs(own[1] + own[3] / 2 - cy)
            return covered(kept_clear, 12), distance + _WORTH_A_DETOUR * covered(avoided, -12)

        left, top, across, down = FACE
        columns = range(round(left + 12), round(left + across - width), 31)
        rows = range(round(top + 8), round(top + down - height), 31)
        return min(((x, y) for x in columns for y in rows), key=cost)
