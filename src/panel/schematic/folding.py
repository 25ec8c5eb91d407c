"""A long plan is cut into rows. Files give positions as they are before the cut."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from panel.operations.track import XY
from panel.schematic.screen_file import Fold


class Rows:
    """Moves what lies beyond each fold to where its row is drawn."""

    def __init__(self, folds: Iterable[Fold]) -> None:
        self._folds = sorted(folds, key=lambda fold: fold.after)

    def point(self, at: XY) -> XY:
        """Where a position of the uncut plan ends up."""
        return self._in_row(at, self._row_of(at))

    def lines(self, points: Sequence[XY]) -> tuple[tuple[XY, ...], ...]:
        """One line from left to right, as a piece in each row that it runs through."""
        row = self._row_of(points[0])
        pieces = [[self._in_row(points[0], row)]]
        for (x0, y0), (x1, y1) in pairwise(points):
            while row < self._row_of((x1, y1)):
                x = self._folds[row].after
                cut = (x, y0 + (y1 - y0) * (x - x0) / (x1 - x0))
                pieces[-1].append(self._in_row(cut, row))
                row += 1
                pieces.append([self._in_row(cut, row)])
            pieces[-1].append(self._in_row((x1, y1), row))
        distinct = (tuple(dict.fromkeys(piece)) for piece in pieces)
        return tuple(piece for piece in distinct if len(piece) > 1)

    def _row_of(self, at: XY) -> int:
        return sum(fold.after < at[0] for fold in self._folds)

    def _in_row(self, at: XY, row: int) -> XY:
        across, down = self._folds[row - 1].shift if row else (0, 0)
        return at[0] + across, at[1] + down
