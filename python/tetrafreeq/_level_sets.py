"""Level sets as the shape of a cut grid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

Phi = Callable[..., ArrayLike] | ArrayLike


@dataclass(frozen=True)
class LevelSet:
    """The region where all of some functions are negative. Make it with `level_set`."""

    functions: tuple[Phi, ...]
    order: int


def level_set(phi: Phi | Sequence[Phi], order: int) -> LevelSet:
    """The region where phi < 0, which takes the place of a solid in a cut grid.

    In each cell it stands for a polynomial of an order from 1 to 10. phi is a function of the arrays x, y and perhaps z,
    or an array of its values: at `level_set_nodes`, perhaps with a row for each cell, or at the vertices. A list or a
    tuple of such is the region where all are negative, and the labels of its surface count them.

    >>> import numpy as np, tetrafreeq
    >>> t = np.linspace(-1.1, 1.1, 6)
    >>> disc = level_set(lambda x, y: x**2 + y**2 - 1, 2)
    >>> print(f"{tetrafreeq.grid_rules(disc, (t, t), 2).weights.sum():.12f}")
    3.141592653590
    """
    is_several = isinstance(phi, list | tuple) and all(
        callable(own) or hasattr(own, "shape") and own.shape for own in phi
    )
    return LevelSet(tuple(phi) if is_several else (phi,), order)  # type: ignore[arg-type]
