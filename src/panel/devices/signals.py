"""What every signal has in common. A dark signal permits nothing, so it answers to `stop`."""

from collections.abc import Sequence

from panel.devices.spec import Device, Resolver, SourcedSpec
from panel.devices.traits import Trait
from panel.logic.charts import Chart, Role, Transition, besides, following
from panel.logic.conditions import NEVER, Condition
from panel.words import msg

Aspects = Sequence[tuple[str, Condition]]  # each with when it is shown

ON_THE_PANEL = Trait.ON_THE_DESK | Trait.UNDER_A_LEGEND
FOR_SHUNTING = msg(
    "This signal is for shunting: moving engines and wagons slowly about the station."
)

_LOCAL_SHUNTING = "46"  # neither stop nor proceed


class Signal(SourcedSpec, frozen=True, kw_only=True):
    """The base of every signal. Rules may ask any of them for `stop` and `proceed`."""

    noun = msg("signal {id}")
    description = msg(
        "A signal tells the driver to stop or go. The panel shows what the driver sees."
    )
    wording = {
        "20A": msg("{name} shows 20A, stop"),
        "20B": msg("{name} shows 20B, stop"),
        "21": msg("{name} shows 21, proceed at reduced speed"),
        "22": msg("{name} shows 22, proceed"),
        "23": msg("{name} shows 23, expect stop"),
        "24": msg("{name} shows 24, expect proceed at reduced speed"),
        "25": msg("{name} shows 25, expect proceed"),
        "41": msg("{name} shows 41, shunting forbidden"),
        "42": msg("{name} shows 42, shunting permitted"),
        "43": msg("{name} shows 43, movement forbidden"),
        "44": msg("{name} shows 44, move with caution"),
        "45": msg("{name} shows 45, movement permitted"),
        "46": msg("{name} shows 46, released for local shunting"),
        "55": msg("{name} shows 55, stop short of the crossing"),
        "56": msg("{name} shows 56, clear to cross"),
        "57": msg("{name} shows 57, expect stop"),
        "58": msg("{name} shows 58, expect clear"),
        "dark": msg("{name} is dark"),
    }

    def signal(
        self,
        name: str,
        resolver: Resolver,
        role: Role,
        aspects: tuple[str, ...],
        rows: tuple[Transition, ...],
        also_at_stop: tuple[str, ...] = (),
    ) -> Device:
        """A signal with these rows. `aspects` is the stop aspect, and then the others."""
        stop, others = aspects[0], aspects[1:]
        states = (*aspects, *also_at_stop, "dark")
        groups = {"stop": besides(states, *others), "proceed": besides(others, _LOCAL_SHUNTING)}
        shows = dict.fromkeys(also_at_stop, stop)
        source = resolver.source(self.source)
        return self.device(Chart(name, role, states, rows, shows, groups, source))

    def showing(
        self, name: str, resolver: Resolver, stop: str, cases: Aspects, dark: Condition = NEVER
    ) -> Device:
        """A signal with no memory. It shows the first of `cases` that holds, or else `stop`."""
        aspects = (stop, *sorted(aspect for aspect, _ in cases))
        # Order: dark is first, so that nothing takes an unlit signal to show proceed.
        cases = [("dark", ~resolver.powered | dark), *cases]
        rows = following((*aspects, "dark"), cases, stop, unwanted=("dark",))
        return self.signal(name, resolver, Role.FOLLOWER, aspects, rows)
