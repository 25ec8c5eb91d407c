"""The wiring diagram, as one block for the Mega or for each shift register."""

from panel.files.templates import render_template
from panel.frozen import frozen
from panel.kit.electrics import LINK_LAMP, PIVOT_LAMP, Load, load_of, pivot_lamps
from panel.layout import Station
from panel.link.wiring import LINK_LAMP_PIN, SHIFT_PINS, Line, Node
from panel.words import Language, Words, msg

# The legs of the DIP packages, for bits 0 to 7.
_LEGS_165 = (11, 12, 13, 14, 3, 4, 5, 6)
_LEGS_595 = (15, 1, 2, 3, 4, 5, 6, 7)


@frozen
class Row:
    """One wire: the pin or leg, what it is for, and the load if it is an output."""

    terminal: str
    label: str
    load: Load | None = None


@frozen
class Block:
    """One board or chip in the drawing, with a row for each wire."""

    title: str
    rows: list[Row]
    notes: list[str]


def terminal_of(node: Node, line: Line, is_input: bool) -> str:
    """Where the wire goes: a shift register's leg, a Mega's pin, or else the bit's number."""
    chip, bit = divmod(line.bit, 8)
    if node.board == "uno":
        return f"165 #{chip + 1} D{bit}" if is_input else f"595 #{chip + 1} Q{bit}"
    return str(line.pin if node.board == "mega" else line.bit)


def diagram_svg(station: Station, node: Node, language: Language) -> str:
    """One node's drawing, with every wire named and a resistor for each LED."""

    def rows(lines: tuple[Line, ...], chip: int | None) -> list[Row]:
        found = []
        for line in (each for each in lines if chip in (None, each.bit // 8)):
            is_input, bit = lines is node.inputs, line.bit % 8
            leg = f"D{bit} ({_LEGS_165[bit]})" if is_input else f"Q{bit} ({_LEGS_595[bit]})"
            load = None if is_input else load_of(station, line)
            found.append(
                Row(str(line.pin) if chip is None else leg, f"{line.name} {line.value}", load)
            )
        return found

    def block(title: str, own: list[Row], *notes: Words) -> Block:
        shared = [
            msg("{line} also lights the LED of {aspect}.", line=row.label, aspect=aspect)
            for row in own
            for aspect, _ in (row.load.borrowed if row.load else ())
        ]
        how = msg("Feed a shared LED's resistor from both outputs, through a 1N4148 each.")
        return Block(title, own, list(map(language, (*notes, *shared, *[how] * bool(shared)))))

    extras = [Row(str(LINK_LAMP_PIN), language(msg("link lamp")), LINK_LAMP)]
    extras += [Row("5 V", language(msg("a dwarf's corner lamp")), PIVOT_LAMP)] * pivot_lamps(
        station, node
    )
    if node.board != "uno":
        inputs = [
            block("Mega 2560", rows(node.inputs, None), msg("The pins' own pull-ups are used."))
        ]
        outputs = [block("Mega 2560", rows(node.outputs, None) + extras)]
    else:
        pin = {name: f"Uno {number}" for name, number in SHIFT_PINS.items()}
        inputs = [
            block(
                f"74HC165 #{n + 1}",
                rows(node.inputs, n),
                f"PL (1): {pin['LOAD']}    CP (2): {pin['IN_CLOCK']}    "
                f"CE (15), GND (8): GND    VCC (16): 5 V",
                f"Q7 (9): {f'#{n} DS (10)' if n else pin['IN_DATA']}"
                + "    DS (10): 5 V" * (n + 1 == node.input_chips),
                msg("10 kΩ from each of D0 to D7 to 5 V, used or not."),
            )
            for n in range(node.input_chips)
        ]
        outputs = [
            block(
                f"74HC595 #{n + 1}",
                rows(node.outputs, n),
                f"SHCP (11): {pin['OUT_CLOCK']}    STCP (12): {pin['LATCH']}    "
                f"OE (13): {pin['ENABLE']}",
                f"DS (14): {f'#{n} Q7S (9)' if n else pin['OUT_DATA']}    "
                f"MR (10), VCC (16): 5 V    GND (8): GND",
            )
            for n in range(node.output_chips)
        ]
        outputs.append(
            block("Uno R3", extras, msg("10 kΩ from pin {pin} to 5 V.", pin=SHIFT_PINS["ENABLE"]))
        )
    return render_template(
        "diagram.svg",
        title=language(
            msg("{station}, node {address}", station=station.name, address=node.address)
        ),
        columns=(inputs, outputs),
        buzzer_note=language(
            msg(
                "BC337: collector to the buzzer's −, whose + goes to 5 V; "
                "1N4148 across it, cathode to +."
            )
        ),
    )
