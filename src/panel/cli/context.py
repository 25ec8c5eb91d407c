"""What all commands share: the language, and one way of reporting a user's mistake."""

import io
import sys
from typing import Any

import click

from panel.files.languages import load_language, system_language
from panel.files.problems import InputError, quoted, reason, with_nearest
from panel.logic.engine import UnsettledError
from panel.words import LANGUAGES, Language, Words, joined, msg

FAILED, UNUSABLE = 1, 2


def _remember_language(context: click.Context, _: click.Parameter, code: str | None) -> None:
    if code:
        context.meta["language"] = code


language_option = click.option(
    "--lang",
    type=click.Choice(list(LANGUAGES), case_sensitive=False),
    callback=_remember_language,
    expose_value=False,
    help="Bokmål or English. The default follows the system.",
)


def asked_language() -> str | None:
    """The code that was given with `--lang`, if any was."""
    code: str | None = click.get_current_context().meta.get("language")
    return code


def language() -> Language:
    """The one that was asked for, or else the system's."""
    return load_language(asked_language() or system_language())


def say(words: Words) -> None:
    """Print a line on standard output, in the command's language."""
    click.echo(language()(words))


def warn(words: Words) -> None:
    """Print a sentence on standard error, in the command's language."""
    click.echo(language().capitalised(words), err=True)


def report(error: InputError) -> None:
    """Print a user's mistake on standard error, with its file and line."""
    click.echo(error.describe(language()), err=True)


class Commands(click.Group):
    """A group of commands that reports mistakes in words, with no traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        """Run the command. Unusable input gets a message and exit status 2."""
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")  # not every console has § and ø
        try:
            return super().invoke(ctx)
        except InputError as error:
            report(error)
        except UnsettledError as error:
            warn(msg("the wiring of {names} never settles.", names=joined(error.devices)))
        except MemoryError:
            warn(msg("there is not enough memory for this station or file."))
        except BrokenPipeError:
            raise  # click ends quietly
        except OSError as error:
            warn(msg("the system refused: {reason}.", reason=reason(error)))
            sys.stdout = io.StringIO()  # what is left in a failed stream would fail again at exit
        raise click.exceptions.Exit(UNUSABLE)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """An unknown command is an `InputError` that suggests the nearest."""
        if args[0] not in self.commands and not ctx.resilient_parsing:
            cause = msg("there is no command {word}.", word=quoted(args[0]))
            raise InputError(with_nearest(cause, args[0], self.commands))
        return super().resolve_command(ctx, args)
