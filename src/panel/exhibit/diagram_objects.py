"""The objects of a screen station's diagram, by the keys that the kiosk knows them by."""

from panel.operations.actions import Command
from panel.schematic import ScreenPlan
from panel.schematic.object_commands import ObjectCommands
from panel.schematic.plan import Spelled, Thing
from panel.schematic.plan_cache import screen_of
from panel.training import Run

BOX = "box"  # the station's name, which stands for commands that no object has


class Objects:
    """A plan and its commands, as far as a visitor can reach them with no menu."""

    def __init__(self, plan: ScreenPlan, repertoire: ObjectCommands) -> None:
        self.plan = plan
        self.repertoire = repertoire
        self.things = {thing.key: thing for thing in reversed(plan.everything)}

    def touches(self, command: Spelled) -> list[str]:
        """What a visitor touches to give it, in order."""
        return [each[0].key for each in self.repertoire.objects_of(command)] or [BOX]

    def is_control(self, thing: Thing) -> bool:
        """Whether a touch on it begins a route or gives a command."""
        worked = thing.kind == "points" or thing.symbol == "button"
        commands = self.repertoire
        return bool(commands.routes_through([thing]) or (worked and commands.menu_of(thing)))

    def usual_command(self, run: Run, thing: Thing) -> Spelled | None:
        """What a touch on points or a button does. If all would be refused, the first shows why."""
        commands = self.repertoire.menu_of(thing) if thing.kind != "signal" else []
        if thing.kind == "points":
            commands = commands[:1]
        elif thing.symbol != "button":
            return None
        obeyed = (each for each in commands if run.foresight.is_obeyed(Command.of(each)))
        return next(obeyed, commands[0] if commands else None)


def objects_of(run: Run) -> Objects:
    """For a run at a screen station. The plan is worked out once for all its runs."""
    return Objects(*screen_of(run.station, run.world.yard.plan))
