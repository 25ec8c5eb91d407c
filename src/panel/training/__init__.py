"""Running a station with its world, and watching how the operator works it. No I/O."""

from panel.training.run import Run

__all__ = ["Run"]
