"""The statements of a script: a user's actions, and what is expected to come of them."""

from panel.operations.actions import Action
from panel.operations.expectations import Expect, ExpectRefusal

__all__ = [
    "DANGER_MARK",
    "FORMAT",
    "RECORDING_MARK",
    "SCRIPT_MARK",
    "Expect",
    "ExpectRefusal",
    "Statement",
]

FORMAT = 1
SCRIPT_MARK = "# stillerapparat script, format"
DANGER_MARK = "# Unsafe:"  # in a counterexample
RECORDING_MARK = "# stillerapparat recording, format"

Statement = Action | Expect | ExpectRefusal
