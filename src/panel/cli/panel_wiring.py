"""Commands and options for a physical panel."""

import json
from pathlib import Path
from typing import get_args

import click

from panel.cli.context import language, language_option, say, warn
from panel.cli.options import FILE
from panel.cli.options import Command as Command
from panel.cli.options import wiring_options as wiring_options
from panel.layout import load_station
from panel.link.wiring import Board, Line, Node, load_wiring
from panel.words import Words, msg


@click.command("wiring")
@click.argument("station")
@click.option("--json", "as_json", is_flag=True, help="Print only JSON.")
@click.option("--board", type=click.Choice(get_args(Board), case_sensitive=False))
@click.option("--sketch", type=FILE, metavar="FOLDER", help="Write a sketch for the Arduino IDE.")
@click.option(
    "--kit", type=FILE, metavar="FOLDER", help="Write the parts list, drawings and sketch."
)
@wiring_options
@language_option
def show_wiring(
    station: str,
    as_json: bool,
    board: Board | None,
    sketch: Path | None,
    kit: Path | None,
    wiring_path: Path | None,
    address: int | None,
    baud: int | None,
    stop_bits: int | None,
) -> None:
    """Print which bit is which contact or lamp, and write what a builder needs."""
    from panel.kit.booklet import write_kit
    from panel.kit.sketch import write_sketch

    wiring = load_wiring(load_station(station), wiring_path, board).adjusted(
        address, baud, stop_bits
    )
    written = []
    for node in wiring.nodes if sketch else ():
        assert sketch
        folder = sketch if len(wiring.nodes) == 1 else sketch / f"node_{node.address}"
        written.append(write_sketch(wiring, node, folder))
    if kit:
        write_kit(wiring, language(), kit)
        written.append(kit / "kit.html")
    if as_json:
        first, *others = map(_as_json, wiring.nodes)
        click.echo(json.dumps(first | ({"other_nodes": others} if others else {}), indent=1))
    elif written:
        for path in written:
            say(msg("Wrote {file}", file=str(path)))
    else:
        for node in wiring.nodes:
            _print_node(node, wiring.baud)
    for node in wiring.nodes:
        # Whoever asks for our sketch has no use for another library.
        if node.dropped_by_set_bit and (node.board == "smini" or not written):
            warn(_set_bit_warning(node))


def _set_bit_warning(node: Node) -> Words:
    warning = msg(
        "warning: if node {address} runs the ArduinoCMRI library, its set_bit ignores these "
        "inputs: {inputs}. Declare it as CMRI cmri({address}, {bits_in}, {bits_out}), or use "
        "set_byte. Our own sketch is not affected."
    )
    return warning.about(
        address=node.address,
        inputs=", ".join(f"{line.bit} ({line.name})" for line in node.dropped_by_set_bit),
        bits_in=8 * (node.input_bytes + 1),
        bits_out=8 * node.output_bytes,
    )


def _as_json(node: Node) -> dict[str, object]:
    def entries(lines: tuple[Line, ...]) -> list[dict[str, object]]:
        return [{"bit": line.bit, "name": line.name, "value": line.value} for line in lines]

    return {
        "address": node.address,
        "inputs": entries(node.inputs),
        "outputs": entries(node.outputs),
    }


def _print_node(node: Node, baud: int) -> None:
    from panel.kit.wiring_diagram import terminal_of

    say(
        msg(
            "Node {address}: {board}, {baud} baud",
            address=node.address,
            board=node.board,
            baud=baud,
        )
    )
    for title, lines in (
        (msg("Inputs: bit, pin, contact"), node.inputs),
        (msg("Outputs: bit, pin, lamp"), node.outputs),
    ):
        say(title)
        for line in lines:
            click.echo(
                f"{line.bit:>5}  {terminal_of(node, line, lines is node.inputs):<10} "
                f"{line.name} {line.value}"
            )
