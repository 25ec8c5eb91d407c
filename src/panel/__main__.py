"""The `panel` program. It sees to Ctrl-C first, so its imports are inside the functions."""

import sys


def main() -> None:
    """Run the command line as the whole of this process. `panel.cli.main` is for other programs."""
    try:
        try:
            _run()
        finally:
            _finish()
    except KeyboardInterrupt:
        _finish()
        sys.exit("\nAborted!")  # as click says it, and with its status


def _run() -> None:
    from panel.files import interrupts

    interrupts.take_over()
    try:
        from panel import cli

        interrupts.stop_if_put_off()
        cli.main(prog_name="panel")
    except SystemExit as end:
        if not end.code:
            interrupts.stop_if_put_off()
        raise
    except Exception:
        interrupts.stop_if_interrupted()  # a library may have made another error of it
        raise


def _finish() -> None:
    import contextlib
    import signal

    with contextlib.suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()  # while Ctrl-C can still end a wait on a full pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)


if __name__ == "__main__":
    main()
