"""Commands that draw. pygame is imported only when one of them runs."""

from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from panel.cli.context import FAILED, asked_language, language, language_option, warn
from panel.cli.options import FILE, SEED, find_lesson, mqtt_options, parse_size, wiring_options
from panel.files.cache import close_cache, open_cache
from panel.files.loading import starting_up
from panel.files.problems import InputError
from panel.layout import Station, load_station
from panel.layout.listing import built_in_listings
from panel.link.mqtt_broker import BrokerOptions, find_broker
from panel.operations import Operations, load_operations
from panel.operations.actions import Setup
from panel.records.progress import MODES, Mode
from panel.records.training_session import TrainingSession, attempt_at
from panel.records.user_settings import settings_store
from panel.training import Run
from panel.words import msg

if TYPE_CHECKING:
    from panel.ui.widgets.banner import Overlay


def _use_cache() -> None:
    open_cache()
    click.get_current_context().call_on_close(close_cache)


@starting_up()
def _has_display() -> bool:
    from panel.ui.window import has_display

    return has_display()


def _is_built_in(station: Station) -> bool:
    return not Path(station.reference).is_absolute()


def _reloader_for(station: Station) -> "Overlay | None":
    """Only for a station that was given by its path."""
    if _is_built_in(station):
        return None
    from panel.authoring.overlays import Reloader
    from panel.authoring.reloading import StationFiles

    return Reloader(StationFiles(station), station.reference, warn)


def _resumed(
    operations: Operations, record: Path, asked: Setup, mode: Mode
) -> TrainingSession | None:
    from panel.cli.scripts import read_script_for
    from panel.records.report import title_of
    from panel.script.record import holds_a_run

    if not holds_a_run(record):
        return None
    read_script_for(operations, record)
    session = TrainingSession.resumed(record, warn)
    if unheeded := _options_against(session, asked, mode):
        warning = msg(
            "the file {file} already holds “{run}”, which is resumed without {options}. "
            "To begin afresh, record to another file.",
            file=record.name,
            run=title_of(session.run),
            options=", ".join(unheeded),
        )
        session.tell(warning)
    return session


def _options_against(session: TrainingSession, asked: Setup, mode: Mode) -> list[str]:
    """Those on the command line that ask for another run than this one."""
    held, source_of = session.run.setup, click.get_current_context().get_parameter_source
    differs = {
        "lesson": asked.lesson != held.lesson,
        "mode": mode != session.mode,
        "seed": asked.seed != held.seed,
        "faults": asked.faults != held.faults,
        "period": asked.period != held.period,
    }
    given = (name for name in differs if source_of(name) is ParameterSource.COMMANDLINE)
    return [f"--{name}" for name in given if differs[name]]


def open_chooser() -> None:
    """What a bare `panel` does: a window, or a demonstration if there is no display."""
    if _has_display():
        from panel.ui.window import Window

        _use_cache()
        Window(asked_language(), warn).run(built_in_listings)
    else:
        from panel.cli.scripts import demonstrate

        demonstrate()


@click.command()
@click.argument("station")
@click.option(
    "--record",
    type=FILE,
    metavar="FILE",
    help="Record here. A recording that is there already is resumed.",
)
@click.option("--lesson", metavar="ID", help="Begin with this lesson.")
@click.option("--mode", type=click.Choice(MODES, case_sensitive=False), default="guided")
@click.option("--seed", type=SEED, metavar="N", help="Begin with this shift of timetabled traffic.")
@click.option("--faults", is_flag=True, help="Let the shift have faults.")
@click.option("--period", default="1", metavar="N", help="The track period.")
@click.option("--size", callback=parse_size, metavar="WxH", help="The window's size at the start.")
@click.option(
    "--serial", "port", metavar="PORT", help="Join a physical panel on this port, or `auto`."
)
@click.option("--no-window", is_flag=True, help="Run at the physical panel or the broker alone.")
@wiring_options
@mqtt_options
@language_option
def run(
    station: str,
    record: Path | None,
    lesson: str | None,
    mode: Mode,
    seed: int | None,
    faults: bool,
    period: str,
    size: tuple[int, int] | None,
    port: str | None,
    no_window: bool,
    wiring_path: Path | None,
    address: int | None,
    baud: int | None,
    stop_bits: int | None,
    mqtt: BrokerOptions,
) -> None:
    """Open one station in a window."""
    _use_cache()
    with starting_up():
        loaded = load_station(station)
        # A user's own is checked whole before a window opens, and a built-in one just after.
        operations = load_operations(loaded, on_demand=_is_built_in(loaded) and not no_window)
    if lesson and (seed is not None or faults):
        raise InputError(msg("a run has one lesson, or traffic, but not more."))
    lesson = lesson and find_lesson(lesson, [operations])[1]
    setup = Setup(
        operations.period_named(period), lesson, 1 if faults and seed is None else seed, faults
    )
    link = None
    if port:
        from panel.link.panel_link import PanelLink
        from panel.link.serial_line import SerialLine
        from panel.link.wiring import load_wiring

        wiring = load_wiring(operations.station, wiring_path).adjusted(address, baud, stop_bits)
        link = PanelLink(wiring, SerialLine(wiring, port), warn)
    broker = None
    if found := find_broker(mqtt):
        from panel.link.mqtt_link import join_broker

        broker = join_broker(found, operations.station, warn, mqtt.name, wiring_path)
    windowed = not no_window and _has_display()
    if not (windowed or link or broker):
        if no_window:
            raise InputError(msg("--no-window needs a --serial panel or an --mqtt broker."))
        raise InputError(
            msg(
                "there is no display, no --serial panel and no --mqtt broker. "
                "'panel play' and 'panel screenshot' need none of them."
            )
        )
    session = record and _resumed(operations, record, setup, mode)
    if not session:
        trainee = settings_store(lambda _: None).load().trainee
        session = TrainingSession(Run(operations, attempt_at(setup, mode)), warn, mode, trainee)
        if record:
            session.record_to(record)
    if windowed:
        from panel.ui.window import Window

        reloader = _reloader_for(session.run.station)
        window = Window(asked_language(), warn, size)
        window.run(built_in_listings, session, link, reloader, broker)
    else:
        from panel.cli.headless import run_without_window

        run_without_window(session, link, broker)


@click.command()
@click.argument("path", type=FILE, metavar="SCRIPT")
@click.option("--size", callback=parse_size, metavar="WxH", help="The window's size at the start.")
@language_option
def watch(path: Path, size: tuple[int, int] | None) -> None:
    """Show a script, such as a counterexample, slowly on the board."""
    from panel.script.parse import read_script

    script = read_script(path)
    if not _has_display():
        raise InputError(msg("there is no display. 'panel play' needs none."))
    from panel.authoring.overlays import ScriptOverlay
    from panel.records.script_session import ScriptSession
    from panel.ui.window import Window

    _use_cache()
    viewing = ScriptSession(script, warn, script.danger)
    Window(asked_language(), warn, size).run(
        built_in_listings, viewing, None, ScriptOverlay(viewing)
    )


@click.command()
@click.argument("station")
@click.option("-o", "--output", type=FILE, required=True, metavar="FILE.png")
@click.option("--script", "script_path", type=FILE, help="Draw the board as this leaves it.")
@click.option("--size", callback=parse_size, default="1920x1080", show_default=True, metavar="WxH")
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
    from panel.cli.scripts import read_script_for, run_checked

    operations = load_operations(load_station(station))
    script = read_script_for(operations, script_path) if script_path else None
    from panel.ui.screenshot import Camera

    subject = script.start() if script else Run(operations)
    camera = Camera(subject, language())
    failed = run_checked(script, subject) if script else 0
    camera.save(output, size)
    for overlap in camera.overlaps():
        warn(overlap)
    context.exit(FAILED if failed else 0)
