"""A linear program that is built from arrays and solved by HiGHS."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from desktop_app.core.determinants.local_calendar import Indexes
from desktop_app.core.usage.load import Readings

Term = tuple[Indexes, ArrayLike]
"""Columns, and their coefficients."""
_PIVOTS_BETWEEN_CHECKS = 5000
_DEVEX = 1


class LinearProgram:
    """Rows and columns may be added after a solve, and the next starts from that solution."""

    def __init__(self) -> None:
        import highspy  # Only the best case needs it, so it stays out of start-up.

        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._status = highspy.HighsModelStatus
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")  # It would not survive the pauses.
        self._highs.setOptionValue("solver", "simplex")
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_BETWEEN_CHECKS)

    def columns(self, low: ArrayLike, high: ArrayLike, cost: ArrayLike = 0) -> Indexes:
        """New variables, in the shape that the arguments have together."""
        shape = np.broadcast(low, high, cost).shape
        cost, low, high = (_flat(each, shape) for each in (cost, low, high))
        first, none = self._highs.getNumCol(), np.zeros(0, np.int32)
        self._highs.addCols(len(cost), cost, low, high, 0, none, none, np.zeros(0))
        return np.arange(first, first + len(cost)).reshape(shape)

    def rows(self, low: ArrayLike, high: ArrayLike, *terms: Term) -> Indexes:
        """low ≤ the sum of the terms ≤ high: a row for each element."""
        shape = np.broadcast_shapes(*(columns.shape for columns, _ in terms))
        numbers = np.arange(np.prod(shape, dtype=int)).reshape(shape)
        return self.sums(numbers.size, low, high, [(numbers, *term) for term in terms])

    def sums(
        self,
        count: int,
        low: ArrayLike,
        high: ArrayLike,
        entries: list[tuple[Indexes, Indexes, ArrayLike]],
    ) -> Indexes:
        """`count` rows, from entries that each give rows, columns and coefficients."""
        first, width = self._highs.getNumRow(), self._highs.getNumCol()
        spread = [np.broadcast_arrays(rows * width + columns, by) for rows, columns, by in entries]
        places, repeats = np.unique(
            np.concatenate([each.ravel() for each, _ in spread]), return_inverse=True
        )
        values = np.bincount(repeats, np.concatenate([by.ravel() for _, by in spread]))
        kept = np.abs(values) > 1e-9
        rows, columns = np.divmod(places[kept], width)
        self._highs.addRows(
            count,
            _flat(low, (count,)),
            _flat(high, (count,)),
            len(rows),
            np.searchsorted(rows, np.arange(count)).astype(np.int32),
            columns.astype(np.int32),
            values[kept].astype(float),
        )
        return np.arange(first, first + count)

    def bound_row(self, row: int, low: float, high: float) -> None:
        self._highs.changeRowBounds(row, low, high)

    def solve(self, pause: Callable[[], None]) -> Readings | None:
        """Each column's value at the lowest cost, or None if there is no solution.

        HiGHS works without the GIL, and stops now and then for `pause`, which may raise.
        """
        while True:
            pause()
            self._highs.run()
            status = self._highs.getModelStatus()
            if status == self._status.kOptimal:
                return np.array(self._highs.getSolution().col_value)
            if status != self._status.kIterationLimit:
                return None


def _flat(values: ArrayLike, shape: tuple[int, ...]) -> Readings:
    return np.broadcast_to(np.asarray(values, dtype=float), shape).flatten()
