"""Which click leads to the command that the guide advises."""

import re

from panel.frozen import frozen
from panel.presenter.workstation.dialogue import CANCEL, Dialogue, choosing
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import ScreenPlan, Spelled
from panel.words import ENGLISH, Words, joined, msg


@frozen
class NextClick:
    """The line that the click sends, and the id of the thing or box if it is on one."""

    line: str
    target: str | None = None


def next_click(
    command: Spelled, dialogue: Dialogue, plan: ScreenPlan, commands: ObjectCommands
) -> NextClick:
    """From wherever the user has got to. If that is astray, the way back is to cancel."""
    objects, menu, picker = commands.objects_of(command), dialogue.menu, dialogue.picker
    if menu:
        wanted = [choosing("confirm", *command), choosing("command", *command)]
        if menu.about and command in picker.routes(plan.by_id[menu.about]):
            wanted.append(choosing("via", menu.about))
        offered = {entry.line for entry in menu.entries}
        return NextClick(next((line for line in wanted if line in offered), CANCEL))
    if command in picker.routes() and len(picker.picked) < len(objects):
        target = objects[len(picker.picked)][0].id
    elif picker.picked and not (objects and picker.picked[-1] in objects[0]):
        return NextClick(CANCEL)
    else:
        target = objects[0][0].id if objects else commands.first_box
    return NextClick(f"pick {target}", target)


def directions(command: Spelled, commands: ObjectCommands, step: Words = "") -> Words:
    """How to give the command, without repeating the ends of a route that the step has named."""
    objects, words = commands.objects_of(command), " ".join(command)
    if commands.is_route(command):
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
