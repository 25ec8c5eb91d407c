"""The bar above the station and the cards below it, in each phase of the kiosk's day."""

from collections.abc import Iterator
from functools import partial

from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.exhibit import Exhibit, Phase
from panel.ui.kiosk.widgets import Button, Card, Label, Symbol, Widget
from panel.ui.widgets import theme
from panel.ui.widgets.scaling import Box
from panel.words import Language, Words, msg

# One unit is one pixel on the smallest screen.
SIZE = (1024, 600)
BAR: Box = (0, 0, 1024, 58)
FACE: Box = (0, 58, 1024, 352)
FOOT: Box = (0, 410, 1024, 190)
LINESIDE: Box = (616, 414, 400, 124)

_CARD: Box = (8, 414, 600, 180)
_SLOT: Box = (616, 544, 400, 50)
_LANGUAGES = {"nb": "Norsk", "en": "English"}


def bar(exhibit: Exhibit, language: Language, sounds: Words | None) -> Iterator[Widget]:
    left = 14
    if exhibit.phase is Phase.CHALLENGE:
        yield Button((8, 4, 136, 50), language(msg("Back")), exhibit.show_menu, icon="left")
        left = 158
    title = language(exhibit.settings.title or exhibit.station.name)
    yield Label((left, 4, 456 - left, 50), title, 25, bold=True)
    if sounds:
        yield Card((464, 6, 260, 46))
        yield Label((474, 6, 242, 46), language.capitalised(sounds), 16, icon="sound")
    for n, (code, name) in enumerate(_LANGUAGES.items()):
        chosen, choose = code == exhibit.language, partial(setattr, exhibit, "language", code)
        yield Button((732 + 145 * n, 4, 139, 50), name, choose, 22, chosen, "tick" * chosen)


def foot(exhibit: Exhibit, language: Language) -> Iterator[Widget]:
    act = exhibit.act
    if exhibit.phase is Phase.MENU:
        yield from _menu(exhibit, language)
    elif exhibit.phase is Phase.CHALLENGE and isinstance(act, ChallengePlay):
        yield from (_ending if act.is_won else _challenge)(exhibit, act, language)
    else:
        if exhibit.phase is Phase.WELCOME:
            yield from _welcome(exhibit, language)
        else:
            heading = msg("The panel is working by itself")
            yield from _card(language, heading, act.headline, act.caption)
        invitation = language(msg("Touch the screen to try it"))
        yield Button(_SLOT, invitation, exhibit.notice_visitor, 22, bright=True, icon="hand")


def _card(
    language: Language, heading: Words, text: Words, caption: Words, urgent: bool = False
) -> Iterator[Widget]:
    yield Card(_CARD, edge=theme.GUIDE if urgent else None)
    colour, icon = (theme.GUIDE, "hand") if urgent else (theme.AMBER, "")
    yield Label((26, 420, 564, 28), language(heading), 17, colour, bold=True, icon=icon)
    yield Label((26, 446, 564, 114), language.capitalised(text), 28, bold=True)
    yield Label((26, 558, 564, 32), language.capitalised(caption), 18, theme.DIM)


def _welcome(exhibit: Exhibit, language: Language) -> Iterator[Widget]:
    usual = msg("With a panel like this, one person tells the trains when to stop and when to go.")
    yield Card(_CARD)
    yield Label((26, 420, 564, 46), language(msg("Welcome!")), 30, theme.AMBER, bold=True)
    yield Label((26, 464, 564, 122), language(exhibit.settings.text or usual), 25)


def _challenge(exhibit: Exhibit, play: ChallengePlay, language: Language) -> Iterator[Widget]:
    total = len(play.challenge.asks)
    turn = msg("Your turn: step {n} of {total}", n=total - len(play.asks_left) + 1, total=total)
    heading = turn if play.is_asking else play.challenge.title
    yield from _card(language, heading, play.headline, play.caption, play.is_asking)
    if play.is_asking:
        yield Button(_SLOT, language(msg("Show me how")), play.show_how)
    else:
        yield Label(_SLOT, language(msg("Watch what happens …")), 20, theme.DIM, centred=True)


def _ending(exhibit: Exhibit, play: ChallengePlay, language: Language) -> Iterator[Widget]:
    yield Card(_CARD, edge=theme.AMBER)
    yield Symbol((28, 448, 108, 108), "star", theme.AMBER)
    yield Label((156, 422, 436, 52), language(msg("Well done!")), 36, theme.AMBER, bold=True)
    yield Label((156, 472, 436, 112), language(play.challenge.ending), 24)
    again = partial(exhibit.start, play.challenge)
    yield Button((616, 544, 170, 50), language(msg("Again")), again)
    yield Button((792, 544, 224, 50), language(msg("More tasks")), exhibit.show_menu, bright=True)


def _menu(exhibit: Exhibit, language: Language) -> Iterator[Widget]:
    challenges = exhibit.programme.challenges
    width = 340 if challenges else 1008
    heading = msg("Choose a task") if challenges else msg("Try the panel")
    usual = msg("You can touch any lamp or lever to find out what it is.")
    if exhibit.station.is_worked_by_screen:
        usual = msg("Touch a signal to make a route for a train. Slide to see more of the station.")
    text = exhibit.act.caption or usual
    yield Card((8, 414, width, 180))
    yield Label((26, 422, width - 36, 46), language(heading), 29, theme.AMBER, bold=True)
    yield Label((26, 468, width - 36, 118), language.capitalised(text), 22 if challenges else 28)
    columns = 1 if len(challenges) < 4 else 2
    rows = -(-len(challenges) // columns)
    for n, challenge in enumerate(challenges):
        across, down = 668 / columns, 188 / rows
        box = (356 + n % columns * across, 414 + n // columns * down, across - 8, down - 8)
        won, start = challenge.name in exhibit.won, partial(exhibit.start, challenge)
        yield Button(box, language(challenge.title), start, 24, bright=True, icon="star" * won)
