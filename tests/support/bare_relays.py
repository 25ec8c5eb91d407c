"""A few devices with no station around them, for testing one kind by itself."""

from panel.devices.spec import Rule
from panel.layout.document import Document
from panel.layout.interlocking import read_devices
from panel.logic.engine import Engine


def relays(folder, tables):
    """An engine for these device tables. `switch.cut` cuts the power, if they have it."""
    (path := folder / "station.toml").write_text(f"format = 1\n{tables}", "utf-8")
    power = Rule("switch.cut off [assumed]", ()) if "[switch.cut]" in tables else None
    return Engine(device.chart for device in read_devices(Document(path), power, ()).values())


def work(engine, steps):
    """`a on b off; 2.5` sets two inputs in one instant, and then waits so many seconds."""
    for words in map(str.split, steps.split(";")):
        if len(words) == 1:
            engine.advance(round(float(words[0]) * 1000))
        else:
            engine.set(dict(zip(words[::2], words[1::2], strict=True)))
    return engine
