"""Which part of the diagram is in view."""

import pygame

from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import XY

_LARGEST_FIT, _LARGEST = 1.6, 4.5  # times the scale of the window's other parts


class Viewport:
    """It keeps its place and zoom when the window changes size."""

    def __init__(self) -> None:
        self.area = pygame.Rect(0, 0, 1, 1)
        self.zoom = 1.0  # 1 shows it all
        self._content = pygame.FRect(0, 0, 1, 1)
        self._centre: XY | None = None
        self._fit = self._most_zoom = 1.0

    @property
    def scale(self) -> float:
        """Pixels for each unit of the diagram."""
        return self._fit * self.zoom

    @property
    def origin(self) -> Pixel:
        """The pixel of the window at which the diagram's own origin lies."""
        x, y = self._centre or self._content.center
        return self.area.centerx - round(x * self.scale), self.area.centery - round(y * self.scale)

    def frame(self, content: pygame.FRect, area: pygame.Rect, usual_scale: float) -> None:
        """Show `content`, in units, in `area`, in pixels."""
        self.area, self._content = area, content
        self._fit = max(
            min(area.w / content.w, area.h / content.h, _LARGEST_FIT * usual_scale), 0.01
        )
        self._most_zoom = max(1.0, _LARGEST * usual_scale / self._fit)
        self.zoom = min(self.zoom, self._most_zoom)

    def fit(self) -> None:
        """Show the whole diagram."""
        self.zoom, self._centre = 1, None

    def pan(self, across: float, down: float) -> None:
        """Move the picture by so many pixels."""
        x, y = self._centre or self._content.center
        self.centre_on((x - across / self.scale, y - down / self.scale))

    def centre_on(self, at: XY) -> None:
        """The picture cannot be pushed more than a third of the view away from any side."""
        slack = [
            max(0.0, side - 2 * pixels / 3 / self.scale) / 2
            for side, pixels in zip(self._content.size, self.area.size, strict=True)
        ]
        x, y = (
            pygame.math.clamp(wanted, middle - most, middle + most)
            for wanted, middle, most in zip(at, self._content.center, slack, strict=True)
        )
        self._centre = (x, y)

    def zoom_by(self, factor: float, about: Pixel | None = None) -> None:
        """What is at the pixel `about` stays there, as far as it can."""
        about = about or self.area.center
        x, y = self.units(about)
        self.zoom = pygame.math.clamp(self.zoom * factor, 1, self._most_zoom)
        dx, dy = about[0] - self.area.centerx, about[1] - self.area.centery
        self.centre_on((x - dx / self.scale, y - dy / self.scale))
        if self.zoom == 1 and factor < 1:
            self.fit()

    def zoom_to(self, scale: float) -> None:
        """As near to this scale as the limits allow."""
        self.zoom = pygame.math.clamp(scale / self._fit, 1, self._most_zoom)

    def units(self, at: Pixel) -> XY:
        """From a pixel of the window to a point of the diagram."""
        x, y = self.origin
        return (at[0] - x) / self.scale, (at[1] - y) / self.scale

    def pixels(self, rect: pygame.FRect) -> pygame.Rect:
        """From a rectangle of the diagram to one of the window."""
        return pygame.Rect([round(side * self.scale) for side in rect]).move(self.origin)
