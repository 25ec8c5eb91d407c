"""The desk's sounds, made from decaying tones and noise. No sound device is no error."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from time import monotonic

import pygame

from panel.ui import mixer
from panel.ui.lazy_numpy import Wave as Wave
from panel.ui.lazy_numpy import np
from panel.ui.sprite_cache import kept_bytes
from panel.words import Words, msg

RATE = mixer.RATE

_ENDLESS = ("bell", "telephone", "alarm")

# Seconds.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 5  # between tries for a device
_SLOW_DEVICE = 3  # one that has not answered by then is said to be missing


def _struck(seconds: float, rasp: float, *partials: tuple[float, float, float]) -> Wave:
    """Each partial is a pitch, a loudness and a time to die away."""
    time = np.arange(round(seconds * RATE)) / RATE
    wave: Wave = rasp * np.random.default_rng(0).uniform(-1, 1, len(time)) * np.exp(-time / 0.003)
    for hertz, loudness, decay in partials:
        wave += loudness * np.sin(2 * np.pi * hertz * time) * np.exp(-time / decay)
    return wave


def _relay() -> Wave:
    click = _struck(0.12, 0.14, (1850, 0.09, 0.006), (620, 0.08, 0.012))
    return np.roll(click, RATE // 25) + 0.5 * np.roll(click, RATE // 16)  # the contacts bounce


def _bell() -> Wave:
    """One second of strokes, each ringing on into the loop's start so that it has no seam."""
    stroke = _struck(1, 0.03, (1319, 0.07, 0.16), (3011, 0.05, 0.1), (5147, 0.03, 0.05))
    return sum((np.roll(stroke, n * RATE // 14) for n in range(14)), np.zeros(RATE))


def _telephone() -> Wave:
    """Two gongs for a second, then a rest."""
    gongs = [
        _struck(3, 0.02, (hertz, 0.05, 0.09), (hertz * 2.7, 0.025, 0.05)) for hertz in (880, 1090)
    ]
    return sum((np.roll(gongs[n % 2], n * RATE // 24) for n in range(24)), np.zeros(3 * RATE))


def _alarm() -> Wave:
    """Two falling tones, then a rest."""
    tones = [_struck(1.5, 0, (hertz, 0.22, 0.13), (hertz * 2, 0.05, 0.08)) for hertz in (988, 784)]
    return tones[0] + np.roll(tones[1], RATE // 4)


WAVES: dict[str, Callable[[], Wave]] = {
    "lever": partial(
        _struck, 0.15, 0.35, (190, 0.3, 0.02), (940, 0.16, 0.012), (2600, 0.08, 0.008)
    ),
    "button": partial(_struck, 0.08, 0.18, (420, 0.18, 0.008), (1500, 0.08, 0.005)),
    "key": partial(_struck, 0.4, 0.08, (3400, 0.1, 0.07), (5230, 0.08, 0.05), (7100, 0.05, 0.04)),
    "collar": partial(_struck, 0.15, 0.15, (760, 0.18, 0.02), (2100, 0.1, 0.02)),
    "relay": _relay,
    "bell": _bell,
    "telephone": _telephone,
    "alarm": _alarm,
}


class Speaker:
    """While there is no device it looks for one, for as long as `ring` or `play` is called."""

    def __init__(
        self,
        volume: float = 1,
        later: bool = False,
        patience: float = 10,
        tell: Callable[[Words], None] = lambda _: None,
    ) -> None:
        """With `later`, each sound is made by `chores`, or else when it is first wanted.

        Its first use waits for the device for at most `patience` seconds, and no other use waits.
        `tell` hears once that there is no sound, and once that it has come.
        """
        self._volume = volume
        self._patience = patience
        self._tell = tell
        self._made: dict[str, bytes] = {}
        self._sounds: dict[str, pygame.mixer.Sound] = {}
        self._ringing: set[str] = set()
        self._tried, self._pause = -math.inf, _FIRST_PAUSE
        self._is_missed = False
        for _ in () if later else self.chores():
            pass

    def chores(self) -> Iterator[object]:
        """Each step makes one sound."""
        return map(self._sound, WAVES)

    def play(self, name: str) -> None:
        """A short sound, once. An unknown name is silent."""
        if sound := self._sound(name):
            sound.play()

    def ring(self, ringing: set[str]) -> None:
        """Keep these of the endless sounds going, and no others."""
        if not self._has_device():
            return
        for channel, name in enumerate(_ENDLESS):
            if name in ringing - self._ringing and (sound := self._sound(name)):
                pygame.mixer.Channel(channel).play(sound, loops=-1)
                self._ringing.add(name)
            elif name in self._ringing - ringing:
                pygame.mixer.Channel(channel).fadeout(250)
                self._ringing.remove(name)

    def close(self) -> None:
        """Let the device go, without waiting for one that hangs."""
        self._forget_device()
        mixer.close()

    def _has_device(self) -> bool:
        if not mixer.is_open():
            self._forget_device()
            self._look_for_device()
            if not mixer.is_open():
                return False
        if self._is_missed:
            self._is_missed, self._pause = False, _FIRST_PAUSE
            self._tell(msg("a sound device has answered, and the sound is on."))
        return True

    def _look_for_device(self) -> None:
        if self._tried == -math.inf:
            self._tried = monotonic()
            if not mixer.is_busy():
                mixer.begin_opening()
            mixer.wait(self._patience)
        waited = monotonic() - self._tried
        if (mixer.is_busy() and waited < _SLOW_DEVICE) or mixer.is_open():
            return
        if not self._is_missed:
            self._is_missed = True
            self._tell(msg("there is no sound: no sound device answers. The search goes on."))
        if waited >= self._pause and not mixer.is_busy() and not mixer.is_open():
            self._tried, self._pause = monotonic(), min(2 * self._pause, _LONGEST_PAUSE)
            mixer.begin_opening()

    def _forget_device(self) -> None:
        self._sounds.clear()
        self._ringing.clear()

    def _sound(self, name: str) -> "pygame.mixer.Sound | None":
        if name not in WAVES:
            return None
        if name not in self._made:
            key = ("sound", name, self._volume)
            self._made[name] = kept_bytes(key, partial(self._samples, name))
        if self._has_device() and name not in self._sounds:
            pygame.mixer.set_reserved(len(_ENDLESS))
            self._sounds[name] = pygame.mixer.Sound(buffer=self._made[name])
        return self._sounds.get(name)

    def _samples(self, name: str) -> bytes:
        return (np.clip(WAVES[name](), -1, 1) * 32_000 * self._volume).astype(np.int16).tobytes()
