"""What Drammen's instruction says that the screen shows."""

from panel.schematic import load_screen
from panel.schematic.indications import Indications
from support.drammen import Drammen


def test_the_quirks_are_drawn():
    desk = Drammen("LOT L6; DTV R56 R47; DTV R47035 37; DTV R95 35; HTV 47045 47023")
    plan = load_screen(desk.station, desk.run.operations.plans[0])
    things, indications = {t.name: t for t in plan.everything}, Indications(desk.station, plan)

    def look(thing):
        return indications.looks(desk.engine.states)[things.get(thing, thing)]

    assert things["marker.stop"].box == "Drammen"
    assert "signal.RepR57" not in things
    assert [things[f"signal.R{n}"].flashes for n in (47, 49, 56, 57)] == [True, False, False, False]
    assert look("marker.request").colour != "yellow"

    desk.do("command LOF L6; set neighbour.Sundland on togleder.stop on; wait 5")
    assert (desk["signal.R29"], look("signal.R29").colour) == ("43", "light_blue")
    assert look("marker.request").colour == "yellow"
    assert look("marker.stop_tunnel").colour == "red"
    ends = [thing for thing in plan.things if thing.words == ("35",)]
    assert [look(end).colour for end in ends] == ["red"] * 3
    desk.do("wait 10")
    assert look("signal.R29").colour != "light_blue"
