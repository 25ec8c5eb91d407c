"""What the bar, the card and the keypad say and offer, in each phase of the kiosk's day."""

from panel.exhibit.challenge_play import ChallengePlay
from panel.exhibit.exhibit import Exhibit, Phase
from panel.exhibit.kiosk_view import Bar, Card, Keypad
from panel.exhibit.staff_exit import StaffExit
from panel.presenter.shown import Choice
from panel.words import Words, msg

_LANGUAGES = {"nb": "Norsk", "en": "English"}
_DIGITS = tuple(Choice(digit, f"pin {digit}") for digit in "0123456789")
_INVITATION = (Choice(msg("Touch the screen to try it"), "wake", advised=True),)


def bar_of(exhibit: Exhibit, sounds: Words | None) -> Bar:
    """The way back is offered only in a challenge."""
    return Bar(
        exhibit.settings.title or exhibit.station.name,
        Choice(msg("Back"), "menu") if exhibit.phase is Phase.CHALLENGE else None,
        tuple(
            Choice(name, f"language {code}", chosen=code == exhibit.language)
            for code, name in _LANGUAGES.items()
        ),
        sounds,
    )


def card_of(exhibit: Exhibit) -> Card:
    """The choices that a visitor is expected to take next are `advised`."""
    activity = exhibit.act
    if exhibit.phase is Phase.MENU:
        return _menu(exhibit)
    if exhibit.phase is Phase.CHALLENGE and isinstance(activity, ChallengePlay):
        return _challenge(activity)
    if exhibit.phase is Phase.DEMONSTRATION:
        heading = msg("The panel is working by itself")
        return Card("demonstration", heading, activity.headline, activity.caption, _INVITATION)
    usual = msg("With a panel like this, one person tells the trains when to stop and when to go.")
    return Card("welcome", msg("Welcome!"), exhibit.settings.text or usual, "", _INVITATION)


def keypad_of(door: StaffExit) -> Keypad:
    """Its heading tells of a wrong try, and of the wait after several."""
    heading = msg("Wrong PIN") if door.was_wrong else msg("Staff: enter the PIN")
    return Keypad(
        msg("Wait a minute, then try again") if door.is_barred else heading,
        len(door.typed),
        _DIGITS,
        rub_out=Choice("", "pin erase"),
        enter=Choice("OK", "pin enter", advised=True),
        back=Choice(msg("Back"), "pin cancel"),
    )


def _menu(exhibit: Exhibit) -> Card:
    choices = tuple(
        Choice(each.title, f"start {each.name}", chosen=each.name in exhibit.won, advised=True)
        for each in exhibit.programme.challenges
    )
    heading = msg("Choose a task") if choices else msg("Try the panel")
    usual = msg("You can touch any lamp or lever to find out what it is.")
    if exhibit.station.is_worked_by_screen:
        usual = msg("Touch a signal to make a route for a train. Slide to see more of the station.")
    return Card("menu", heading, exhibit.act.caption or usual, "", choices)


def _challenge(play: ChallengePlay) -> Card:
    challenge, total = play.challenge, len(play.challenge.asks)
    if play.is_won:
        again = Choice(msg("Again"), f"start {challenge.name}")
        more = Choice(msg("More tasks"), "menu", advised=True)
        return Card("won", msg("Well done!"), challenge.ending, "", (again, more))
    if play.is_asking:
        turn = msg("Your turn: step {n} of {total}", n=total - len(play.asks_left) + 1, total=total)
        show = Choice(msg("Show me how"), "show how")
        return Card("asking", turn, play.headline, play.caption, (show,))
    nothing = Choice(msg("Watch what happens …"))
    return Card("watching", challenge.title, play.headline, play.caption, (nothing,))
