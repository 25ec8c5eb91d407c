"""The `panel` command. Exit status: 0 success, 1 an expectation failed, 2 unusable input."""

import sys

from panel.cli.stop_signals import guard_start_up

guard_start_up(sys.argv[1:])

from panel.cli.commands import main  # noqa: E402

__all__ = ["main"]
