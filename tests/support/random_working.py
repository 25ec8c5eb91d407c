"""Seeded inputs, faults and waits for any station."""

import random

from panel.logic.charts import Role

STEPS = 1000


def random_actions(station, seed, steps=STEPS):
    """Mostly towards rest, or the panel would stay jammed and nothing would ever clear."""
    chance = random.Random(seed)
    devices = (d for d in station.devices.values() if d.kind != "failure" or chance.random() < 0.1)
    charts = [device.chart for device in devices if device.chart.is_input]
    sprung = [chart for chart in charts if chart.role is Role.SPRUNG]
    charts = [chart for chart in charts if chart not in sprung and chance.random() < 0.9]
    busy = chance.uniform(0.1, 0.3) if len(charts) > 15 else chance.uniform(0.3, 0.6)
    for _ in range(steps):
        roll = chance.random()
        if roll < 0.15:
            yield chance.choice((1, 200, 3999, 4000, 8000, 20_000, 90_000))
        elif roll < 0.45:
            held = chance.sample(sprung, chance.randint(1, 4))
            yield {c.name: chance.choice(c.states[1:]) for c in held}
            if chance.random() < 0.9:
                yield {c.name: c.rest for c in sprung}
        else:
            moved = chance.sample(charts, chance.randint(1, 3))
            yield {c.name: c.states[1] if chance.random() < busy else c.rest for c in moved}
