"""The SAT solver, which some platforms lack, and which must leave Ctrl-C to Python."""

from typing import Any

from panel.words import ENGLISH, Words, msg

_CONFLICTS = 10_000  # between two chances for Python to act on a signal


class NoSolverError(ImportError):
    """python-sat cannot be imported. `cause` tells the user so."""

    def __init__(self, cause: Words) -> None:
        super().__init__(ENGLISH(cause))
        self.cause = cause


def new_solver() -> Any:
    """A pysat solver with no clauses."""
    try:
        from pysat.solvers import Solver
    except ImportError as error:
        cause = msg(
            "the package python-sat cannot be loaded ({error}). It is not built for every "
            "platform, such as Windows on ARM. Everything but the proof works without it. "
            "Verify on another computer, or try 'pip install python-sat'",
            error=str(error),
        )
        raise NoSolverError(cause) from error
    return Solver(name="gluecard4")  # it takes "at most one" as it is


def solve(solver: Any, assumptions: list[int]) -> bool:
    """Whether there is a solution.

    pysat's plain `solve` takes SIGINT for itself, and jumps out of the solver in mid-step.
    """
    found: bool | None = None
    while found is None:
        assert solver.nof_vars() is not None, "a deleted solver never answers"
        solver.conf_budget(_CONFLICTS)
        found = solver.solve_limited(assumptions, expect_interrupt=True)
    return found
