"""The builder's kit as files in a folder."""

from pathlib import Path

from panel.files.saving import save
from panel.files.templates import render_template
from panel.kit.electrics import current_budget
from panel.kit.faceplate import faceplate_svg
from panel.kit.parts_list import parts_list
from panel.kit.sketch import write_sketch
from panel.kit.wiring_diagram import diagram_svg
from panel.link.wiring import Wiring
from panel.words import Language, msg


def write_kit(wiring: Wiring, language: Language, folder: Path) -> None:
    """An SMINI is the builder's own, so it gets no parts, diagram or sketch."""
    station = wiring.station
    nodes = [node for node in wiring.nodes if node.board != "smini"]
    sections = [
        {
            "title": language(msg("Node {address}", address=node.address)),
            "parts": [(count, language(part)) for part, count in parts_list(station, node).items()],
            "budget": [(language(row.what), row) for row in current_budget(station, node)],
            "diagram": f"wiring-{node.address}.svg",
        }
        for node in nodes
    ]
    for node in nodes:
        write_sketch(wiring, node, folder / f"node_{node.address}")
        save(folder / f"wiring-{node.address}.svg", diagram_svg(station, node, language).encode())
    save(folder / "faceplate.svg", faceplate_svg(wiring, language).encode(), make_folder=True)
    labels = {
        "title": msg("A mock panel for {station}", station=station.name),
        "caution": msg(
            "This design was tested in a simulator, not on a physical board. "
            "The resistors assume typical LEDs; check yours."
        ),
        "parts": msg("Parts"),
        "sprung": msg("A position in parentheses springs back."),
        "budget": msg("Current, with every output on"),
        "limit": msg("Limit"),
        "faceplate": msg("Faceplate"),
    }
    say = {key: language(words) for key, words in labels.items()}
    save(
        folder / "kit.html",
        render_template("kit.html", language=language.code, say=say, sections=sections).encode(),
    )
