"""The `panel` command. Exit status: 0 success, 1 an expectation failed, 2 unusable input."""

from panel.cli.commands import main

__all__ = ["main"]
