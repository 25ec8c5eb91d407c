"""The moving parts of the desk, each showing one device."""

from collections.abc import Hashable, Iterator

import pygame

from panel.devices.controls.lever import collar_of
from panel.layout.signal_heads import FAST, HEADS, Lens
from panel.presenter.held_controls import THROWS
from panel.presenter.indications import Indications
from panel.ui.art import ironwork as lineside
from panel.ui.art import keys, lamps, levers
from panel.ui.desk.hand_parts import (
    HandLeverView,
    HandSignalView,
    LockView,
    PadlockView,
    ReminderView,
    SwitchView,
    TurningBoxView,
)
from panel.ui.desk.legend_key import LegendKeyView
from panel.ui.desk.part_base import DeviceView as DeviceView
from panel.ui.desk.part_base import HangingView
from panel.ui.desk.part_base import PartView as PartView
from panel.ui.widgets.glide import Glide, filament
from panel.ui.widgets.scaling import Stage

_LEVER_STEPS = 4


class LeverView(PartView):
    """A handle that travels to its position, with its collar and padlock."""

    size = (levers.LEVER_SIZE, levers.LEVER_SIZE)

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        self._throws = tuple(THROWS[state] for state in self.chart.states[1:])
        if any(dx for dx, _ in self._throws):
            self.hit = stage.around(self.part.at, (124, 72))
        else:
            self.hit = stage.around((self.part.at[0], self.part.at[1] + 12), (76, 90))
        self._lean = (Glide(80, 90, _LEVER_STEPS), Glide(80, 90, _LEVER_STEPS))
        self._has_collar = collar_of(self.device) in indications.station.devices

    def look(self, now: int) -> Hashable:
        """How far it leans, and what hangs on it."""
        goal = THROWS.get(self.position(now), (0, 0))
        lean = tuple(axis.towards(share, now) for axis, share in zip(self._lean, goal, strict=True))
        self.animating |= any(axis.moving for axis in self._lean)
        return lean, self.read().collared, self.read().padlocked

    def draw(self, target: pygame.Surface) -> None:
        """The collar lies under the handle, and the padlock over it."""
        self.put(target, levers.lever_base(self.scale, self._throws))
        if self.read().collared:
            self.put(target, levers.collar(self.scale), (0, -5))
        lean = (self._lean[0].shown, self._lean[1].shown)
        self.put(target, levers.lever_handle(self.scale, self.part.colour, lean))
        if self.read().padlocked:
            self.put(target, lineside.padlock(self.scale, shut=True), (0, 26))

    def chores(self) -> Iterator[object]:
        """The handle at each step of each throw."""
        for dx, dy in self._throws:
            for step in range(_LEVER_STEPS + 1):
                lean = (round(dx * step) / _LEVER_STEPS, round(dy * step) / _LEVER_STEPS)
                yield levers.lever_handle(self.scale, self.part.colour, lean)
        if self._has_collar:
            yield levers.collar(self.scale)


class ButtonView(PartView):
    """A button that sinks, and that may have a lamp in its cap."""

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        self._pressed = False
        self._glow = filament()

    def look(self, now: int) -> Hashable:
        """Whether it is pressed, and how bright its lamp is."""
        self._pressed = self.position(now) == "down"
        glow = self._glow.towards(self.is_lit(now), now)
        self.animating |= self._glow.moving
        return self._pressed, glow

    def draw(self, target: pygame.Surface) -> None:
        """The light moves down with the cap."""
        self.put(
            target, levers.button(self.scale, self.part.colour, self._pressed, bool(self.part.lamp))
        )
        at, radius = levers.button_cap(self._pressed)
        self.shine(target, Lens(self.part.colour, radius - 1, at), self._glow.shown)

    def chores(self) -> Iterator[object]:
        """Up and down, and the light for each."""
        for pressed in (False, True):
            yield levers.button(self.scale, self.part.colour, pressed, bool(self.part.lamp))
            if self.part.lamp:
                at, radius = levers.button_cap(pressed)
                yield lamps.light(self.scale, Lens(self.part.colour, radius - 1, at))


class LampView(PartView):
    """A round or slotted lens, which fades like a filament."""

    hit_size = (44, 44)

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        slot = self.part.shape == "slot"
        self._lens = (
            Lens(self.part.colour, 6.5, length=30) if slot else Lens(self.part.colour, 11.5)
        )
        if slot:
            self.hit = stage.around(self.part.at, (64, 36))
        self._glow = filament()

    def look(self, now: int) -> Hashable:
        """How bright it is."""
        glow = self._glow.towards(self.is_lit(now), now)
        self.animating = self._glow.moving
        return glow

    def draw(self, target: pygame.Surface) -> None:
        """The unlit lens, with the light over it."""
        self.put(target, lamps.lamp(self.scale, self._lens))
        self.shine(target, self._lens, self._glow.shown)

    def chores(self) -> Iterator[object]:
        """The light, which is not needed while it is off."""
        yield lamps.light(self.scale, self._lens)


class RepeaterView(PartView):
    """A signal in small, which shows its true aspect."""

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        head = HEADS[indications.station.devices[indications.of(number).device].kind]
        self.hit_size = (head.size[0] + 12, head.size[1] + 12)
        super().__init__(indications, number, stage)
        self._head = head
        self._glows = [filament() for _ in head.lenses]

    def look(self, now: int) -> Hashable:
        """How bright each lens is. An aspect may flash at its own rate."""
        aspect = self.read().value
        flash = dict(self._head.flashes).get(aspect)
        lit = dict(self._head.aspects).get(aspect, ()) if not flash or flash.is_lit(now) else ()
        levels = tuple(glow.towards(n in lit, now) for n, glow in enumerate(self._glows))
        # The window wakes by itself every half second, which is often enough for a slow flash.
        self.animating = flash == FAST or any(glow.moving for glow in self._glows)
        return levels

    def draw(self, target: pygame.Surface) -> None:
        """The dark head, with the lights over it."""
        self.put(target, lamps.repeater(self.scale, self._head))
        for lens, glow in zip(self._head.lenses, self._glows, strict=True):
            self.shine(target, lens, glow.shown)

    def chores(self) -> Iterator[object]:
        """The light of each lens."""
        return (lamps.light(self.scale, lens) for lens in self._head.lenses)


class KeyView(HangingView):
    """A hook, with a key on it or not."""

    size = (64, 124)
    hit_size = (52, 112)

    def draw(self, target: pygame.Surface) -> None:
        """The hook goes through the key's bow."""
        if self.look(0):
            self.put(target, keys.key(self.scale))
        self.put(target, keys.hook(self.scale), (0, keys.HOOK_HEIGHT + 2))


class CollarView(HangingView):
    """The peg that a collar hangs on while it is on no lever."""

    hit_size = (76, 56)

    def __init__(self, indications: Indications, number: int, stage: Stage) -> None:
        super().__init__(indications, number, stage)
        self.hit.move_ip(-stage.length(12), 0)

    def draw(self, target: pygame.Surface) -> None:
        """It is smaller here than on its lever."""
        if self.look(0):
            self.put(target, levers.collar(self.scale * 0.72), (0, -4))
        self.put(target, keys.hook(self.scale), (0, -10))


class BellView(PartView):
    """A gong whose clapper swings while it rings."""

    size = (170, 120)
    hit_size = (92, 96)
    _swing = 0

    def look(self, now: int) -> Hashable:
        """Whether it rings, and where the clapper is."""
        self.animating = self.read().light == "on"
        self._swing = now // 45 % 2 if self.animating else 0
        return self.animating, self._swing

    def draw(self, target: pygame.Surface) -> None:
        """As at the latest look."""
        self.put(target, keys.bell(self.scale, self._swing, self.animating))

    def chores(self) -> Iterator[object]:
        """Both ends of the swing."""
        return (keys.bell(self.scale, swing, True) for swing in (0, 1))


_BY_KIND: dict[str, type[PartView]] = {
    "lever": LeverView,
    "button": ButtonView,
    "lamp": LampView,
    "repeater": RepeaterView,
    "legend": LegendKeyView,
    "key": KeyView,
    "hook": KeyView,
    "lock": LockView,
    "collar": CollarView,
    "bell": BellView,
    "padlock": PadlockView,
    "switch": SwitchView,
    "hand_lever": HandLeverView,
    "hand_signal": HandSignalView,
    "reminder": ReminderView,
    "turning_box": TurningBoxView,
}


def part_view(indications: Indications, number: int, stage: Stage) -> PartView:
    """The view that draws this part of the board plan."""
    return _BY_KIND[indications.of(number).drawn_as](indications, number, stage)


def part_views(indications: Indications, stage: Stage) -> list[PartView]:
    """One for each part of the desk."""
    return [part_view(indications, n, stage) for n in range(len(indications.station.board.parts))]
