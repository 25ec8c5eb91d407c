"""The commands and their options. pygame is imported only by those that draw."""

import re
from pathlib import Path

import click

from panel.cli.context import (
    FAILED,
    UNUSABLE,
    Commands,
    asked_language,
    language,
    language_option,
    report,
    say,
    warn,
)
from panel.cli.playing import demonstrate, play_aloud, run_checked
from panel.files.problems import InputError, quoted
from panel.layout import built_in_stations, load_station
from panel.script import read_script
from panel.script.record import Recorder
from panel.words import msg

_SMALLEST, _LARGEST = (320, 180), (7680, 4320)

_FILE = click.Path(path_type=Path, readable=False)


def _size(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    found = re.fullmatch(r"\s*([0-9]{1,9})\s*[xX×]\s*([0-9]{1,9})\s*", text)
    width, height = (int(found[1]), int(found[2])) if found else (0, 0)
    if not (_SMALLEST[0] <= width <= _LARGEST[0] and _SMALLEST[1] <= height <= _LARGEST[1]):
        least, most = ("{}x{}".format(*size) for size in (_SMALLEST, _LARGEST))
        cause = msg("--size {text} is not a size from {least} to {most}, such as 1920x1080.")
        raise InputError(cause.about(text=quoted(text), least=least, most=most))
    return width, height


@click.group(
    cls=Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="stillerapparat")
@language_option
@click.pass_context
def main(context: click.Context) -> None:
    """Stillerapparat, an unofficial trainer for Norwegian railway signal panels.

    With no command it opens the station chooser. STATION is a built-in name or a path.
    """
    if context.invoked_subcommand is None:
        from panel.board.window import Window, has_display

        if has_display():
            Window(asked_language(), warn).run(built_in_stations)
        else:
            demonstrate()


@main.command()
@click.argument("station")
@click.option("--record", type=_FILE, metavar="FILE", help="Write the run to a new script.")
@click.option("--size", callback=_size, metavar="WxH", help="The window's size at the start.")
@language_option
def run(station: str, record: Path | None, size: tuple[int, int] | None) -> None:
    """Open one station in a window."""
    loaded = load_station(station)
    from panel.board.window import Window, has_display

    if not has_display():
        raise InputError(msg("there is no display. 'panel play' and 'panel screenshot' need none."))
    engine = loaded.start()
    recorder = Recorder(record, loaded, warn) if record else None
    if recorder:
        engine.subscribe(recorder.note)
    try:
        Window(asked_language(), warn, size).run(built_in_stations, first=(loaded, engine))
    finally:
        if recorder:
            recorder.close(engine.now)


@main.command()
@click.argument("scripts", nargs=-1, required=True, type=_FILE, metavar="SCRIPT...")
@language_option
@click.pass_context
def play(context: click.Context, scripts: tuple[Path, ...]) -> None:
    """Run scripts with no window and print what changed."""
    status = 0
    for path in scripts:
        try:
            if not play_aloud(read_script(path)):
                status = max(status, FAILED)
        except InputError as error:
            report(error)
            status = UNUSABLE
    context.exit(status)


@main.command()
@click.argument("station")
@click.option("-o", "--output", type=_FILE, required=True, metavar="FILE.png")
@click.option("--script", "script_path", type=_FILE, help="Draw the board as this leaves it.")
@click.option("--size", callback=_size, default="1920x1080", show_default=True, metavar="WxH")
@language_option
@click.pass_context
def screenshot(
    context: click.Context,
    station: str,
    output: Path,
    script_path: Path | None,
    size: tuple[int, int],
) -> None:
    """Draw the board to a picture. No display is needed."""
    loaded = load_station(station)
    script = read_script(script_path) if script_path else None
    if script and not loaded.has_devices_of(script.station):
        cause = msg(
            "the script is for {theirs}, not {ours}.", theirs=script.station.name, ours=loaded.name
        )
        raise InputError(cause, script.path, script.station_line)
    from panel.board.screenshot import Camera

    engine = loaded.start()
    camera = Camera(loaded, engine, language())
    failed = run_checked(script, engine) if script else 0
    camera.save(output, size)
    context.exit(FAILED if failed else 0)


@main.command()
@click.argument("station")
@language_option
def check(station: str) -> None:
    """Validate a station's files."""
    loaded = load_station(station)
    loaded.start()
    count = sum(not device.chart.auxiliary for device in loaded.devices.values())
    say(msg("{station}: {count} devices, no faults found.", station=loaded.name, count=count))
