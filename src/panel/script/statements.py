"""The statements of a script: a user's actions, and what is expected to come of them."""

from panel.frozen import frozen
from panel.operations.actions import Action

FORMAT = 1
SCRIPT_MARK = "# stillerapparat script, format"
DANGER_MARK = "# Unsafe:"  # in a counterexample
RECORDING_MARK = "# stillerapparat recording, format"


@frozen
class Expect:
    device: str
    word: str
    negated: bool


@frozen
class ExpectRefusal:
    device: str


Statement = Action | Expect | ExpectRefusal
