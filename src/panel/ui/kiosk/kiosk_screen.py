"""The kiosk's picture at one size, and what lies under a finger."""

from collections.abc import Iterator, Sequence

import pygame

from panel.exhibit.activity import Touch
from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.exhibit import Exhibit, Phase
from panel.exhibit.staff_exit import StaffExit
from panel.files.languages import load_language
from panel.ui.art.plates import surface
from panel.ui.kiosk import cards
from panel.ui.kiosk.captioned_sounds import CaptionedSounds
from panel.ui.kiosk.keypad import keypad
from panel.ui.kiosk.lineside import Lineside
from panel.ui.kiosk.overlay import Pointing
from panel.ui.kiosk.station_view import station_view_for
from panel.ui.kiosk.touch_targets import enlarged
from panel.ui.kiosk.widgets import Button, Card, Label, Layer, Marker, Widget
from panel.ui.widgets import theme
from panel.ui.widgets.gestures import Pixel
from panel.ui.widgets.scaling import Stage
from panel.ui.widgets.views import Scene, View
from panel.words import Language, msg

_ALL = (0, 0, *cards.SIZE)
_OVER_FACE = (0, 40, 1024, 390)  # a ring may reach a little outside


class KioskScreen:
    def __init__(
        self, exhibit: Exhibit, door: StaffExit, sounds: CaptionedSounds, size: Pixel
    ) -> None:
        self.size = size
        self.stage = Stage.fitting(cards.SIZE, pygame.Rect((0, 0), size))
        self.face = station_view_for(exhibit.station, self.stage.rect(cards.FACE))
        self.left_over: Sequence[str] = ()
        self.layers: list[Layer] = []
        self.is_dark = True  # as last drawn
        self._exhibit = exhibit
        self._door = door
        self._sounds = sounds
        self._still = surface("wall", size, max(size[1] / 900, 0.2))
        self.face.draw_still(self._still)
        self._built: tuple[object, Scene] | None = None

    @property
    def language(self) -> Language:
        return load_language(self._exhibit.language)

    @property
    def scene(self) -> Scene:
        exhibit = self._exhibit
        recipe = (exhibit.act, exhibit.phase, exhibit.language, self._door.is_asking)
        if self._built is None or self._built[0] != recipe:
            self._built = (recipe, self._build())
        return self._built[1]

    def buttons(self) -> list[tuple[Button, pygame.Rect]]:
        """Those that were drawn last."""
        widgets = (widget for layer in self.layers for widget in layer.widgets)
        return [(w, enlarged(self.stage.rect(w.box))) for w in widgets if isinstance(w, Button)]

    def button_at(self, at: Pixel) -> Button | None:
        return next((button for button, rect in self.buttons() if rect.collidepoint(at)), None)

    def touch_at(self, at: Pixel) -> Touch | None:
        """A control that is pointed at has the whole of its ring, however near its neighbours."""
        if self.is_dark:
            return None
        touch, pointing = self.face.touch_at(at), self._exhibit.act.pointing
        if touch and touch.is_control and touch.device in pointing:
            return touch
        reach = 2 * self.stage.length(4 if touch else Marker.MARGIN)  # to take in the badge
        for name in pointing:
            rect = self.face.rect_of(name)
            if rect and rect.inflate(reach, reach).collidepoint(at):
                return Touch(name, is_control=True)
        cards_over = (each for each in self.layers[-1].widgets if isinstance(each, Card))
        covered = any(self.stage.rect(card.box).collidepoint(at) for card in cards_over)
        return None if covered else touch

    def _build(self) -> Scene:
        exhibit, stage, language, act = self._exhibit, self.stage, self.language, self._exhibit.act
        views: list[View] = list(self.face.show(act.run, language, lambda: act.attention))
        self.is_dark = self._door.is_asking or exhibit.phase is Phase.CLOSED
        if self.is_dark:
            self.layers = [Layer(stage, _ALL, lambda now: list(self._in_the_dark(now)))]
            return Scene(pygame.Surface(self.size), self.layers)
        if exhibit.phase is not Phase.MENU:
            shown = (
                (act.challenge,) if isinstance(act, ChallengePlay) else exhibit.programme.challenges
            )
            train = shown[0].train if shown else "goods"
            lineside = Lineside(act.run, train, stage, cards.LINESIDE, language)
            lineside.shows_train = act.is_over or exhibit.phase is Phase.WELCOME
            views.append(lineside)
        pointing, sounds = Pointing(exhibit, self.face, stage), self._sounds
        self.layers = [
            Layer(stage, cards.BAR, lambda _: list(cards.bar(exhibit, language, sounds.caption))),
            Layer(stage, cards.FOOT, lambda _: list(cards.foot(exhibit, language))),
            Layer(
                stage, _OVER_FACE, lambda now: list(pointing.widgets(language, self.left_over, now))
            ),
        ]
        return Scene(self._still, [*views, *self.layers])

    def _in_the_dark(self, now: int) -> Iterator[Widget]:
        if self._door.is_asking:
            yield from keypad(self._door, self.language)
            return
        minute = now // 60_000  # the words wander, so that they do not burn in
        box = (20 + minute * 131 % 480, 20 + minute * 197 % 480, 500, 80)
        text = self.language(msg("Closed for now. Touch the screen to wake the panel."))
        yield Label(box, text, 24, theme.DIM)
