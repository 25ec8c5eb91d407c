"""How a surface with a given slope looks under the room's light."""

from panel.frozen import frozen
from panel.ui.lazy_numpy import Field as Field
from panel.ui.lazy_numpy import np

Rgb = tuple[float, float, float]

LIGHT = (-0.44, -0.62, 0.65)
_WHITE = (1, 1, 1)

PAINTS: dict[str, Rgb] = {
    "red": (0.74, 0.07, 0.06),
    "green": (0.07, 0.56, 0.20),
    "blue": (0.07, 0.24, 0.66),
    "yellow": (0.93, 0.70, 0.10),
    "white": (0.92, 0.90, 0.84),
    "black": (0.075, 0.075, 0.08),
}


def ramp(value: Field, start: float, end: float) -> Field:
    """0 at `start`, 1 at `end`, and smooth between."""
    t = np.clip((value - start) / (end - start), 0, 1)
    smooth: Field = t * t * (3 - 2 * t)
    return smooth


def tint(amount: Field, colour: Rgb) -> Field:
    """Each channel lies whole in memory, since numpy is slow along an axis of three."""
    return np.moveaxis(np.multiply.outer(np.array(colour, np.float32), amount), 0, -1)


@frozen
class Material:
    """A colour, and how it gives back the light: as a metal, or with a gloss."""

    colour: Rgb
    metal: bool = False
    gloss: float = 0.7

    def shade(self, nx: Field, ny: Field, nz: Field) -> Field:
        """The colour at each point, from the three parts of the surface's normal there."""
        facing = nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2]
        rx, ry, rz = 2 * nz * nx, 2 * nz * ny, 2 * nz * nz - 1
        towards_lamp = rx * LIGHT[0] + ry * LIGHT[1] + rz * LIGHT[2]
        lamp = ramp(towards_lamp, 0.86, 0.95)
        window = ramp(rx * 0.78 - ry * 0.1 + rz * 0.1, 0.62, 0.8)
        if self.metal:
            ceiling = ramp(-ry - 0.35 * rx, -0.25, 0.45)
            room = 0.17 + 0.58 * ceiling + 0.30 * ramp(rz, 0.5, 1) + 0.3 * window
            room += 0.28 * ramp(ry, 0.7, 0.95)  # the panel's own light, thrown back
            return tint(room, self.colour) + tint(lamp * self.gloss * 0.6, _WHITE)
        body = 0.36 + 0.82 * np.clip(facing, 0, 1) + 0.14 * ramp(ny, 0.5, 1)
        shine = 0.8 * lamp + 0.13 * window + 0.13 * ramp(towards_lamp, 0.2, 1)
        return tint(body, self.colour) + tint(shine * self.gloss, _WHITE)


CHROME = Material((0.90, 0.91, 0.93), metal=True)
STEEL = Material((0.72, 0.72, 0.70), metal=True, gloss=0.4)
BRASS = Material((1.25, 0.98, 0.47), metal=True)
BAKELITE = Material(PAINTS["black"], gloss=0.4)


def paint(colour: str) -> Material:
    """The glossy material for a colour that a board file names."""
    return Material(PAINTS[colour])
