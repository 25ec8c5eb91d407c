"""The shopping list for one node."""

from collections import Counter

from panel.kit.electrics import LINK_LAMP, PIVOT_LAMP, load_of, pivot_lamps
from panel.layout import Station
from panel.link.wiring import Node
from panel.logic.charts import Role
from panel.words import Words, msg

COLOURS = {
    "red": msg("red"),
    "yellow": msg("yellow"),
    "green": msg("green"),
    "blue": msg("blue"),
    "white": msg("white"),
    "violet": msg("violet"),
}


def parts_list(station: Station, node: Node) -> Counter[Words]:
    """How many of each thing to buy, from the board down to the resistors."""
    parts: Counter[Words] = Counter(
        {"Arduino Uno R3" if node.board == "uno" else "Arduino Mega 2560": 1}
    )
    parts[msg("USB cable")] = 1
    if node.board == "uno":
        parts["74HC165"], parts["74HC595"] = node.input_chips, node.output_chips
        parts[msg("100 nF capacitor, one at each chip")] = node.input_chips + node.output_chips
        parts[_resistor(10_000)] = 8 * node.input_chips + 1
    parts.update(
        _control(station, name) for name in dict.fromkeys(line.name for line in node.inputs)
    )
    loads = [LINK_LAMP, *(load_of(station, line) for line in node.outputs)]
    loads += [PIVOT_LAMP] * pivot_lamps(station, node)
    parts[msg("1N4148 diode")] += 2 * sum(len(load.borrowed) for load in loads)
    loads = [load for load in loads if load.leds]
    for load in loads:
        if load.colour and load.flash:
            led = msg("Self-flashing LED, {colour}, {size} mm, about {rate} flashes a minute")
            rate = round(60_000 / load.flash.period)
            parts[led.about(colour=COLOURS[load.colour], size=load.size, rate=rate)] += 1
        elif load.colour:
            parts[msg("LED, {colour}, {size} mm", colour=COLOURS[load.colour], size=load.size)] += (
                load.leds
            )
        else:
            parts.update(
                (
                    msg("5 V active buzzer, at most 30 mA"),
                    msg("BC337 transistor"),
                    msg("1N4148 diode"),
                )
            )
    parts.update(map(_resistor, sorted(load.ohms for load in loads)))
    return +parts


def _resistor(ohms: int) -> Words:
    return msg("Resistor, {ohms} Ω, ¼ W", ohms=ohms)


def _control(station: Station, name: str) -> Words:
    device = station.devices[name]
    if device.kind == "button" or (
        device.kind == "hand_signal" and device.chart.role is Role.SPRUNG
    ):
        lit = any(part.device == name and part.lamp for part in station.board.parts)
        return (
            msg("Push button with a clear cap and room for an LED, 16 mm")
            if lit
            else msg("Push button, 16 mm")
        )
    if device.kind == "key" and device.chart.rest == "out":
        return msg("Key switch, closed when the key is in")
    if device.kind == "key":
        on_hook = device.chart.rest == "hook"
        return (
            msg("Hook on a microswitch, closed when the key is off")
            if on_hook
            else msg("Key switch, closed when the key is out")
        )
    if device.kind != "lever":
        return msg("Small toggle switch, off–on")
    on = "(on)" if device.chart.role is Role.SPRUNG else "on"
    action = f"{on}–off–{on}" if len(device.chart.states) > 2 else f"off–{on}"
    return msg("Toggle switch, 12 mm, {action}", action=action)
