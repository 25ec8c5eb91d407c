"""An action that cannot be taken leaves no trace, and one that is taken replays."""

import pytest

from panel.files.problems import InputError
from panel.operations.actions import (
    Answer,
    Command,
    Filled,
    Hold,
    Ring,
    Say,
    Send,
    Set,
    Strike,
    Unlisted,
    Wait,
    Write,
)
from panel.script.record import Recorder, resume
from support.scripted_station import Desk

Z1 = {"lever.Z1": "down"}
ROUTE = {"train": "93", "track": "2"}
NOTE = Filled("note", {})


def route(**values):
    return Say("signalgiver", Filled("route", values))


AT_NARVIK = [
    (Set({"lever.Q": "down"}), "no device 'lever.Q'"),
    (Set({**Z1, "lever.Z2": "sideways"}), "lever.Z2 has no value 'sideways'"),
    (Set({**Z1, "signal.B": "21"}), "signal.B is worked by the relays"),
    (Set({**Z1, "LEVER.Z1": "normal"}), "two values"),
    (Hold({**Z1, "lever.Q": "down"}, 200), "no device 'lever.Q'"),
    (Hold(Z1, -200), "'-0.2' is not a number of seconds"),
    (Wait(-1), "'-0.001' is not a number of seconds"),
    (Wait(float("nan")), "'nan' is not a number of seconds"),
    (Command(Z1), "no command"),
    (Command({}), "no command"),
    (Unlisted(("SIS", "B"), ("signal.B",)), "takes no commands"),
    (Say("nobody", Filled("route", ROUTE)), "'nobody' is not known"),
    (Say("driver", Filled("route", ROUTE)), "'route' is not known"),
    (Say("driver", Filled("hello", {})), "'hello' is not known"),
    (route(train="93", track="99"), "'99' is not known"),
    (route(train="9 3", track="2"), "not a train number"),
    (route(train="93"), "'track' is missing"),
    (route(**ROUTE, colour="red"), "'colour' is not known"),
    (Ring("signalgiver", Filled("route", ROUTE)), "'route' is not known"),
    (Answer("nobody"), "'nobody' is not known"),
    (Write(Filled("poem", {})), "'poem' is not known"),
    (Write(NOTE, "x" * 501), "over 500 characters"),
    (Write(NOTE, "\ud800"), "must be text"),
    (Strike(-1), "strike NUMBER"),
    (Send("zeppelin"), "'zeppelin' is not known"),
]
AT_DRAMMEN = [
    (Command.of(("SIS", "nowhere")), "no device 'command.nowhere'"),
    (Command.of(("FLY", "47003")), "no value 'FLY'"),
    (Command.of(("idle", "47003")), "no command"),
    (Unlisted(("SIS", "47003"), ()), "no command"),
    (Unlisted((), ()), "command WORD"),
]


def everything(run):
    world = run.world
    calls = list(world.telephone.waiting), world.telephone.read_back
    records = list(run.history), list(run.journal), list(world.books.entries), run.digest()
    return run.now, run.engine.snapshot(), run.engine.latest_refusals, calls, records


@pytest.mark.slow
@pytest.mark.parametrize(
    ("station", "action", "cause"),
    [("narvik", *row) for row in AT_NARVIK] + [("drammen", *row) for row in AT_DRAMMEN],
)
def test_a_rejected_action_leaves_no_trace(tmp_path, station, action, cause):
    lesson = "narvik-exit" if station == "narvik" else None
    run, path, heard = Desk(station, lesson=lesson).do("wait 9").run, tmp_path / "run.panel", []
    recorder = Recorder(path, run, pytest.fail)
    run.subscribe(lambda *told: heard.append(told))
    run.engine.subscribe(heard.append)
    before, recorded = everything(run), path.read_bytes()
    with pytest.raises(InputError, match=cause) as raised:
        run.perform(action)
    assert (everything(run), path.read_bytes(), heard) == (before, recorded, [])
    assert isinstance(raised.value, ValueError)
    assert isinstance(raised.value, KeyError)
    recorder.close()


@pytest.mark.slow
def test_a_run_resumes_and_rewinds_after_rejected_and_untidy_actions(tmp_path):
    run = Desk("narvik").run
    recorder = Recorder(tmp_path / "run.panel", run, pytest.fail)
    with pytest.raises(ValueError, match="sideways"):
        run.set({"lever.Z1": "sideways"})
    with pytest.raises(TypeError, match="not an action"):
        run.perform("set lever.Z1 down")
    for action in (route(track=2, train=93), Write(NOTE, "a\nb"), Wait(500.0), Strike(7), Set(Z1)):
        run.perform(action)
    recorder.close()
    assert run.history[0] == (0, route(**ROUTE))
    assert resume(recorder.path).digest() == run.rewound(501).digest() == run.digest()


def test_the_history_keeps_what_was_given_whatever_the_caller_does_next():
    run, inputs, values = Desk("narvik").run, dict(Z1), dict(ROUTE)
    run.set(inputs)
    run.perform(Say("signalgiver", Filled("route", values)))
    inputs["lever.Z1"], values["track"] = "normal", "3"
    assert run.history == [(0, Set(Z1)), (0, route(**ROUTE))]
    assert run.world.telephone.read_back.heard.values == ROUTE


def test_the_engine_moves_nothing_of_a_half_valid_set():
    engine, heard = Desk("narvik").engine, []
    engine.subscribe(heard.append)
    before = engine.snapshot()
    for wrong in ({"lever.Q": "down"}, {"lever.Z2": "sideways"}, {"signal.B": "21"}):
        with pytest.raises(ValueError, match=next(iter(wrong))):
            engine.set(Z1 | wrong)
    assert (engine.snapshot(), heard) == (before, [])


@pytest.mark.parametrize("milliseconds", [-1, float("nan")])
def test_time_cannot_run_backwards(milliseconds):
    run = Desk("narvik").run
    with pytest.raises(ValueError, match="backwards"):
        run.advance(milliseconds, until=lambda: True)
    assert run.now == 0
