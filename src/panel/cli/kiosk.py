"""Museum mode."""

from dataclasses import astuple, replace
from pathlib import Path

import click

from panel.cli.context import asked_language, language_option, say
from panel.cli.options import FILE, mqtt_options, parse_size
from panel.cli.panel_wiring import wiring_options
from panel.cli.stop_signals import stop_requests
from panel.exhibit.challenges import challenge_titles, load_programme
from panel.exhibit.counts import Counts, kiosk_folder
from panel.exhibit.exhibit import Exhibit
from panel.exhibit.kiosk_settings import read_settings, usual_settings_path
from panel.exhibit.log import Log
from panel.files.languages import load_language, system_language
from panel.files.problems import InputError
from panel.layout import load_station
from panel.layout.listing import Offered, built_in_listings
from panel.link.mqtt_broker import BrokerOptions, find_broker
from panel.link.panel_link import PanelLink
from panel.link.serial_line import SerialLine
from panel.link.wiring import load_wiring
from panel.operations import load_operations
from panel.words import Words, msg


@click.command()
@click.argument("station", required=False)
@click.option(
    "--settings", "settings_path", type=FILE, metavar="FILE", help="The kiosk's settings."
)
@click.option("--serial", "port", metavar="PORT", help="Join a physical panel here, or `auto`.")
@click.option("--size", callback=parse_size, metavar="WxH", help="Try it in a window of this size.")
@click.option("--counts", type=FILE, metavar="FILE.csv", help="Only write the daily counts.")
@click.option("--check", is_flag=True, help="Only check the settings and the challenges.")
@wiring_options
@mqtt_options
@language_option
def kiosk(
    station: str | None,
    settings_path: Path | None,
    port: str | None,
    size: tuple[int, int] | None,
    counts: Path | None,
    check: bool,
    wiring_path: Path | None,
    address: int | None,
    baud: int | None,
    stop_bits: int | None,
    mqtt: BrokerOptions,
) -> None:
    """Run full screen for a museum's visitors. Staff leave with Ctrl+Alt+Shift+Q."""
    settings = read_settings(settings_path)
    code = asked_language() or settings.language or system_language()
    settings = replace(settings, language=code)
    shown = load_station(station) if station else settings.station
    if counts:
        known: list[Offered] = [*built_in_listings(), *filter(None, [shown])]
        titles = {each.name: challenge_titles(each.folder) for each in known}
        Counts(kiosk_folder(), _refuse).export(counts, load_language(code), titles)
        say(msg("Wrote {file}", file=str(counts)))
        return
    if shown is None:
        cause = msg("no station is named. Give one to the command, or set 'station' in this file.")
        raise InputError(cause, settings_path or usual_settings_path())
    programme, log, link = load_programme(load_operations(shown)), Log(kiosk_folder()), None
    if port := port or settings.serial:
        wiring = load_wiring(shown, wiring_path).adjusted(address, baud, stop_bits)
        link = PanelLink(wiring, SerialLine(wiring, port), log.note)
    pairs = zip(astuple(mqtt), astuple(settings.mqtt), strict=True)
    mqtt, broker = BrokerOptions(*(kept if given is None else given for given, kept in pairs)), None
    if found := find_broker(mqtt):
        from panel.link.mqtt_link import join_broker

        broker = join_broker(found, shown, log.note, mqtt.name, wiring_path)
    if check:
        verdict = msg("{station}: {count} challenges, no faults found.")
        say(verdict.about(station=shown.name, count=len(programme.challenges)))
        return
    from panel.ui.kiosk.kiosk_window import run_kiosk
    from panel.ui.window import has_display

    with stop_requests() as is_stopped:
        if not has_display():
            raise InputError(msg("there is no display for the kiosk."))
        log.note(msg("the kiosk has started at {station}.", station=shown.name))
        exhibit = Exhibit(programme, settings, Counts(kiosk_folder(), log.note), log)
        run_kiosk(exhibit, link, size, is_stopped, broker)
        log.note(msg("the kiosk was stopped."))


def _refuse(problem: Words) -> None:
    raise InputError(problem)
