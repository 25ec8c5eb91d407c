"""Arguments that several commands take."""

import re
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from panel.files.problems import InputError, choose, quoted
from panel.files.shipped import LAYOUTS
from panel.layout import built_in_stations, load_station
from panel.layout.load import built_in_names
from panel.link import SPEEDS
from panel.link.mqtt_broker import PASSWORD_VARIABLE, BrokerOptions
from panel.operations import Operations, load_operations
from panel.operations.services import lesson_titles
from panel.words import msg

_SMALLEST, _LARGEST = (320, 180), (7680, 4320)

SEED = click.IntRange(-(10**39), 10**39)
FILE = click.Path(path_type=Path, readable=False)

Command = TypeVar("Command", bound=Callable[..., Any])


def wiring_options(command: Command) -> Command:
    """A decorator that adds `--wiring`, `--address`, `--baud` and `--stop-bits`."""
    options = (
        click.option(
            "--wiring",
            "wiring_path",
            type=FILE,
            metavar="FILE",
            help="Use this wiring file, not the station's own.",
        ),
        click.option("--address", type=click.IntRange(0, 127), help="The first node's address."),
        click.option(
            "--baud", "--speed", "baud", type=click.Choice(SPEEDS), help="The line's speed."
        ),
        click.option("--stop-bits", type=click.IntRange(1, 2)),
    )
    for option in reversed(options):
        command = option(command)
    return command


def mqtt_options(command: Callable[..., None]) -> Callable[..., None]:
    """The options for a broker, which the command gets as one argument, `mqtt`."""

    @click.option(
        "--mqtt", metavar="HOST[:PORT]", help="Join an MQTT broker. Write mqtts://HOST for TLS."
    )
    @click.option("--mqtt-name", metavar="NAME", help="Put this in the topics, not the station.")
    @click.option("--mqtt-user", metavar="NAME", help="Log in to the broker as this user.")
    @click.option(
        "--mqtt-password-file",
        type=FILE,
        metavar="FILE",
        help=f"The user's password. By default it is taken from {PASSWORD_VARIABLE}.",
    )
    @click.option(
        "--mqtt-ca", type=FILE, metavar="FILE", help="Use TLS, and trust only this certificate."
    )
    @wraps(command)
    def gathered(*arguments: object, **options: Any) -> None:
        names = ("mqtt", "mqtt_name", "mqtt_user", "mqtt_password_file", "mqtt_ca")
        mqtt = BrokerOptions(*(options.pop(name, None) for name in names))
        command(*arguments, **options, mqtt=mqtt)

    return gathered


def parse_size(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    """A click callback for `1920x1080`. A size out of range is an `InputError`."""
    if text is None:
        return None
    found = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    width, height = (int(found[1]), int(found[2])) if found else (0, 0)
    if not (_SMALLEST[0] <= width <= _LARGEST[0] and _SMALLEST[1] <= height <= _LARGEST[1]):
        least, most = ("{}x{}".format(*size) for size in (_SMALLEST, _LARGEST))
        cause = msg("--size {text} is not a size from {least} to {most}, such as 1920x1080.")
        raise InputError(cause.about(text=quoted(text), least=least, most=most))
    return width, height


def operations_at(station: str | None) -> list[Operations]:
    """Of this station, or else of every built-in one."""
    return list(map(load_operations, [load_station(station)] if station else built_in_stations()))


def station_with(lesson: str) -> str:
    """The built-in one that has this lesson."""
    owners = {name: each for each in built_in_names() for name in lesson_titles(LAYOUTS / each)}
    return owners[_spelling(lesson, owners)]


def find_lesson(name: str, offered: list[Operations]) -> tuple[Operations, str]:
    """The station that has it, and its ID as that station spells it."""
    owners = {lesson: operations for operations in offered for lesson in operations.lessons}
    lesson = _spelling(name, owners)
    return owners[lesson], lesson


def _spelling(name: str, lessons: Iterable[str]) -> str:
    return choose(name, lessons, msg("there is no lesson {name}.", name=quoted(name)))
