"""Which click leads to the command that the guide advises."""

import re
from collections.abc import Hashable

from panel.frozen import frozen
from panel.presenter.workstation.dialogue import Dialogue
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled
from panel.words import ENGLISH, Words, joined, msg


@frozen
class NextClick:
    target: str | None = None  # the id of a thing or a box
    tag: Hashable = None  # of a menu's entry


def next_click(command: Spelled, dialogue: Dialogue, repertoire: ObjectCommands) -> NextClick:
    objects, menu = repertoire.objects_of(command), dialogue.menu
    on_the_way = command in dialogue.picker.routes()
    if menu and menu.confirms:
        return NextClick(tag="yes" if menu.confirms == command else "no")
    if menu:
        tags = [entry.tag for entry in menu.entries]
        if command in tags:
            return NextClick(tag=command)
        if menu.thing and "via" in tags and command in dialogue.picker.routes(menu.thing):
            return NextClick(tag="via")
        return NextClick(tag="no")
    if on_the_way and len(dialogue.picker.picked) < len(objects):
        return NextClick(objects[len(dialogue.picker.picked)][0].id)
    if dialogue.picker.picked and not (objects and dialogue.picker.picked[-1] in objects[0]):
        return NextClick(tag="no")
    return NextClick(objects[0][0].id if objects else repertoire.first_box)


def directions(command: Spelled, repertoire: ObjectCommands, step: Words = "") -> Words:
    """How to give the command, without repeating the ends of a route that the step has named."""
    objects, words = repertoire.objects_of(command), " ".join(command)
    if repertoire.is_route(command):
        if set(command[1:]) <= set(re.findall(r"\w+", ENGLISH(step))):
            return msg("Click in the green ring, or type {command}", command=words)
        names = joined((each[0].title for each in objects), msg(", then "))
        return msg("{command}: click {names}", command=words, names=names)
    if not objects:
        return msg("{command}: click the station's name", command=words)
    thing = objects[0][0]
    if thing.kind == "marker":
        return msg("{command}: click {names}", command=words, names=thing.title)
    return msg("{command}: right-click {name} for its menu", command=words, name=thing.title)
