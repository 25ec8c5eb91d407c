"""The one file in which a museum sets up its kiosk."""

import os
import re
from dataclasses import field
from pathlib import Path
from typing import Annotated, Literal

import platformdirs
from msgspec import Meta, Struct, structs

from panel.devices.spec import Written
from panel.exhibit.opening_hours import Hours, Span, parse_spans
from panel.frozen import frozen
from panel.layout import Station, load_station
from panel.layout.convert import convert
from panel.layout.document import Document
from panel.link.mqtt_broker import BrokerOptions, parse_address
from panel.words import Text, msg

LONGEST_PIN = 12
_LONGEST = {"title": 60, "text": 300}  # what can be read on the smallest screen
_SHORT_FOR = {"hours": "daily", "mqtt": "broker"}  # a text in place of a table


class _Week(Struct, frozen=True):
    daily: Written | None = None
    monday: Written | None = None
    tuesday: Written | None = None
    wednesday: Written | None = None
    thursday: Written | None = None
    friday: Written | None = None
    saturday: Written | None = None
    sunday: Written | None = None


class _Mqtt(Struct, frozen=True):
    broker: Written
    name: str | None = None
    user: str | None = None
    password_file: str | None = None
    ca_file: str | None = None


class _File(Struct, frozen=True):
    station: Written | None = None
    language: Literal["nb", "en"] | None = None
    volume: Annotated[int, Meta(ge=0, le=100)] = 70
    idle_seconds: Annotated[int, Meta(ge=15, le=3600)] = 60
    title: Text | None = None
    text: Text | None = None
    pin: str | int = ""
    serial: str = ""
    hours: _Week = _Week()
    mqtt: _Mqtt | None = None


@frozen
class KioskSettings:
    """What the curator has chosen. See docs/kiosk-files.md."""

    station: Station | None = None
    language: str | None = None
    volume: int = 70  # per cent
    idle_seconds: int = 60
    title: Text | None = None
    text: Text | None = None
    pin: str = ""
    serial: str = ""
    hours: Hours = field(default_factory=Hours)
    mqtt: BrokerOptions = field(default_factory=BrokerOptions)


def usual_settings_path() -> Path:
    """In the user's settings folder. The file need not exist."""
    return platformdirs.user_config_path("stillerapparat", appauthor=False) / "kiosk.toml"


def read_settings(path: Path | None) -> KioskSettings:
    """With no path, from the usual file if there is one."""
    document = Document(path or usual_settings_path(), optional=path is None)
    tables = {
        key: {_SHORT_FOR[key.casefold()]: value}
        if key.casefold() in _SHORT_FOR and isinstance(value, str)
        else value
        for key, value in document.tables.items()
    }
    file = convert(document, (), tables, _File)
    for key, limit in _LONGEST.items():
        check_length(document, (key,), getattr(file, key), limit)
    pin = str(file.pin)
    if pin and not re.fullmatch(f"[0-9]{{4,{LONGEST_PIN}}}", pin):
        raise document.error(("pin",), msg("the PIN must be 4 to {n} digits.", n=LONGEST_PIN))
    station = None
    if file.station:
        with document.at(file.station.place):
            station = load_station(file.station.text.strip(), document.path.parent)
    return KioskSettings(
        station=station,
        language=file.language,
        volume=file.volume,
        idle_seconds=file.idle_seconds,
        title=file.title,
        text=file.text,
        pin=pin,
        serial=file.serial.strip(),
        hours=_hours(document, file.hours),
        mqtt=_broker(document, file.mqtt),
    )


def check_length(
    document: Document, place: tuple[str | int, ...], text: Text | None, limit: int
) -> None:
    """Raise `InputError` if either language has more than `limit` characters."""
    if text and max(len(text.nb), len(text.en)) > limit:
        raise document.error(place, msg("the text is over {limit} characters.", limit=limit))


def _broker(document: Document, mqtt: _Mqtt | None) -> BrokerOptions:
    if mqtt is None:
        return BrokerOptions()
    with document.at(mqtt.broker.place):
        parse_address(mqtt.broker.text)
    password_file, ca_file = (
        document.path.parent / os.path.expanduser(name.strip()) if name else None  # noqa: PTH111
        for name in (mqtt.password_file, mqtt.ca_file)
    )
    return BrokerOptions(mqtt.broker.text, mqtt.name, mqtt.user, password_file, ca_file)


def _hours(document: Document, week: _Week) -> Hours:
    def spans(written: Written | None, otherwise: tuple[Span, ...]) -> tuple[Span, ...]:
        if written is None:
            return otherwise
        with document.at(written.place):
            return parse_spans(written.text)

    if week == _Week():
        return Hours()
    daily, *days = structs.astuple(week)
    usual = spans(daily, ())
    return Hours(tuple(spans(day, usual) for day in days))
