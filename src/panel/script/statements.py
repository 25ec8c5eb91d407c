"""The statements of a script: a user's actions, and what is expected to come of them."""

from dataclasses import dataclass

from panel.operations.actions import Action

FORMAT = 1
SCRIPT_MARK = "# stillerapparat script, format"
RECORDING_MARK = "# stillerapparat recording, format"


@dataclass(frozen=True)
class Expect:
    device: str
    word: str
    negated: bool


@dataclass(frozen=True)
class ExpectRefusal:
    device: str


Statement = Action | Expect | ExpectRefusal
