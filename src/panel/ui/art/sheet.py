"""A small supersampled picture that shapes are painted onto, back to front.

A shape is its signed distance in board units: negative inside, positive outside.
"""

import math

import pygame

from panel.ui.art.materials import Field, Material, Rgb
from panel.ui.lazy_numpy import np

XY = tuple[float, float]
_Area = tuple[slice, slice]


class Sheet:
    """Its size is in board units, with (0, 0) in the middle. `scale` is pixels to a unit."""

    def __init__(self, width: float, height: float, scale: float) -> None:
        self._samples = 2 if scale < 1.8 else 1
        self._size = (2 * math.ceil(width * scale / 2) + 2, 2 * math.ceil(height * scale / 2) + 2)
        self.step = 1 / (scale * self._samples)
        columns, rows = (side * self._samples for side in self._size)
        self.x: Field
        self.y: Field
        self.x, self.y = np.meshgrid(
            (np.arange(columns, dtype=np.float32) - (columns - 1) / 2) * self.step,
            (np.arange(rows, dtype=np.float32) - (rows - 1) / 2) * self.step,
        )
        self._colour = np.zeros((3, rows, columns), np.float32)  # premultiplied
        self._alpha = np.zeros((rows, columns), np.float32)

    def disc(self, radius: float, at: XY = (0, 0)) -> Field:
        """The shape of a filled circle. Nothing is painted."""
        distance: Field = np.hypot(self.x - at[0], self.y - at[1])
        return distance - radius

    def ring(self, inner: float, outer: float, at: XY = (0, 0)) -> Field:
        """The shape between two radii."""
        return np.abs(self.disc((inner + outer) / 2, at)) - (outer - inner) / 2

    def box(self, size: XY, corner: float = 0, at: XY = (0, 0), degrees: float = 0) -> Field:
        """The shape of a rectangle around `at`, with rounded corners, turned by `degrees`."""
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        x, y = self.x[:1] - at[0], self.y[:, :1] - at[1]
        dx = np.abs(x * cos - y * sin) - size[0] / 2 + corner
        dy = np.abs(x * sin + y * cos) - size[1] / 2 + corner
        outside: Field = np.hypot(np.maximum(dx, 0), np.maximum(dy, 0))
        inside: Field = np.minimum(np.maximum(dx, dy), 0)
        return outside + inside - corner

    def stroke(self, start: XY, end: XY, width: float) -> Field:
        """The shape of a straight line with round ends."""
        dx, dy = end[0] - start[0], end[1] - start[1]
        size = (math.hypot(dx, dy) + width, width)
        middle = (start[0] + dx / 2, start[1] + dy / 2)
        return self.box(size, width / 2, middle, math.degrees(math.atan2(-dy, dx)))

    def polygon(self, *corners: XY) -> Field:
        """A convex one, with its corners clockwise."""
        edges = []
        for (ax, ay), (bx, by) in zip(corners, (*corners[1:], corners[0]), strict=True):
            across = (self.x - ax) * (by - ay) - (self.y - ay) * (bx - ax)
            edges.append(across / math.hypot(bx - ax, by - ay))
        return intersection(*edges)

    def cover(self, shape: Field) -> Field:
        """How much of each sample the shape covers, from 0 to 1, which smooths its edge."""
        return np.clip(0.5 - shape / self.step, 0, 1)

    def wash(self, opacity: Field, colour: Rgb | Field) -> None:
        """Lay colour over what is there, with an opacity for each sample."""
        if area := _around(opacity):
            rgb = np.asarray(colour, np.float32)
            if rgb.ndim > 1:
                rgb = np.broadcast_to(rgb, (*self._alpha.shape, 3))[area]
            self._wash_within(area, opacity[area], rgb)

    def fill(self, shape: Field, colour: Rgb | Field, opacity: float = 1) -> None:
        """Paint the shape flat, with no shading."""
        self.wash(self.cover(shape) * opacity, colour)

    def shadow(self, shape: Field, height: float, strength: float = 0.5) -> None:
        """The shadow of something that stands `height` above the panel."""
        down, right = (round(height * part / self.step) for part in (0.75, 0.5))
        fallen = np.pad(shape, ((down, 0), (right, 0)), constant_values=1e3)
        soft = np.clip(
            0.5 - fallen[: shape.shape[0], : shape.shape[1]] / (1.5 + 1.3 * height), 0, 1
        )
        contact = np.clip(1 - shape / 2.0, 0, 1) ** 2
        self.wash(np.maximum(soft * soft * (3 - 2 * soft), 0.6 * contact) * strength, (0, 0, 0))

    def solid(
        self, shape: Field, material: Material, bevel: float, relief: Field | None = None
    ) -> None:
        """A raised shape whose edge is rounded over `bevel`."""
        cover = self.cover(shape)
        if area := _around(cover):
            inset = np.clip(1 + shape[area] / bevel, 0, 0.995)
            height = bevel * np.sqrt(1 - inset * inset)
            dy, dx = np.gradient(height if relief is None else height + relief[area], self.step)
            nz = 1 / np.sqrt(dx * dx + dy * dy + 1)
            self._wash_within(area, cover[area], material.shade(-dx * nz, -dy * nz, nz))

    def _wash_within(self, area: _Area, opacity: Field, colour: Field) -> None:
        rgb = np.clip(np.asarray(colour, np.float32), 0, 1)
        for channel in range(3):  # numpy is slow along an axis of three
            layer = self._colour[channel][area]
            layer += (rgb[..., channel] - layer) * opacity
        self._alpha[area] += (1 - self._alpha[area]) * opacity

    def sprite(self) -> pygame.Surface:
        """The finished picture, averaged down to pixels, with its transparency."""
        n = self._samples
        layers = np.stack((*self._colour[::-1], self._alpha))
        mean = np.mean([layers[:, i::n, j::n] for i in range(n) for j in range(n)], axis=0)
        mean[:3] /= np.maximum(mean[3], 1e-4)
        pixels = (np.clip(mean, 0, 1) * 255 + 0.5).astype(np.uint8)
        return pygame.image.frombytes(np.dstack(tuple(pixels)).tobytes(), self._size, "BGRA")


def _around(marked: Field) -> _Area | None:
    """The box of all that is not 0, with one more sample on each side for its slopes."""
    rows, columns = (np.flatnonzero(marked.any(axis)).tolist() for axis in (1, 0))
    if not rows:
        return None
    return slice(max(rows[0] - 1, 0), rows[-1] + 2), slice(max(columns[0] - 1, 0), columns[-1] + 2)


def union(*shapes: Field) -> Field:
    """The shape of all that is inside any of them."""
    result: Field = np.minimum.reduce(shapes)
    return result


def intersection(*shapes: Field) -> Field:
    """The shape of what is inside them all. Negate a shape to cut it away."""
    result: Field = np.maximum.reduce(shapes)
    return result
