"""The `panel` command and its subcommands."""

import importlib
from collections.abc import Iterator, MutableMapping

import click

from panel.cli.context import Commands, language_option
from panel.files.loading import starting_up

_HOMES = {
    "run": "windows.run",
    "screenshot": "windows.screenshot",
    "watch": "windows.watch",
    "play": "scripts.play",
    "check": "scripts.check",
    "lesson": "lessons.lesson",
    "simulate": "lessons.simulate",
    "report": "lessons.write_report",
    "wiring": "panel_wiring.show_wiring",
    "kiosk": "kiosk.kiosk",
    "import": "new_station.import_table",
    "new": "new_station.new",
    "verify": "verify.prove",
    "table": "station_docs.print_table",
    "schema": "station_docs.write_schemas",
    "diagram": "station_docs.print_diagrams",
}


class _Subcommands(MutableMapping[str, click.Command]):
    """Each is imported when it is asked for. Importing them all adds 15 % to start-up."""

    def __init__(self) -> None:
        self._entries: dict[str, str | click.Command] = dict(_HOMES)

    def __getitem__(self, name: str) -> click.Command:
        entry = self._entries[name]
        if isinstance(entry, click.Command):
            return entry
        module, _, attribute = entry.partition(".")
        with starting_up():
            home = importlib.import_module(f"panel.cli.{module}")
        command: click.Command = getattr(home, attribute)
        return command

    def __setitem__(self, name: str, command: click.Command) -> None:
        self._entries[name] = command

    def __delitem__(self, name: str) -> None:
        del self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


@click.group(
    cls=Commands,
    commands=_Subcommands(),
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
        from panel.cli.windows import open_chooser

        open_chooser()
