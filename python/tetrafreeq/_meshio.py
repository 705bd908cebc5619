"""meshio's meshes as vertices with faces or cells. meshio itself is never imported."""

from dataclasses import dataclass
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ._errors import Error

LINEAR_TYPES = {"line", "triangle", "quad", "polygon", "tetra", "pyramid", "wedge", "hexahedron"}
# meshio puts the nodes of these in VTK's order. Those of other curved types keep the order of whatever file they came from.
QUADRATIC_TYPES = {"triangle6", "quad8", "quad9", "tetra10", "pyramid13", "wedge15", "hexahedron20", "hexahedron27"}


class Mesh(Protocol):
    points: Any
    cells: Any


@dataclass
class Packed:
    """Lists that follow each other."""

    offsets: NDArray[np.int64]
    items: NDArray[Any]


def is_mesh(value: object) -> bool:
    """Other packages' meshes also have points and cells, in other forms."""
    return hasattr(value, "cell_sets")


def _highest(given: Mesh) -> tuple[int, list[Any]]:
    """The highest dimension among the blocks, and those that have it. The others only mark boundaries."""
    blocks = [block for block in given.cells if len(block)]
    if not blocks:
        raise Error("the mesh from meshio has no cells")
    dimension = max(block.dim for block in blocks)
    return dimension, [block for block in blocks if block.dim == dimension]


def _packed(blocks: list[Any], types: set[str], refusal: str) -> Packed:
    for block in blocks:
        if block.type not in types:
            raise Error(f"meshio's cells of the type {block.type} {refusal}")
    lengths = [np.full(len(block), block.data.shape[1]) for block in blocks]
    return Packed(np.cumsum(np.concatenate([[0], *lengths])), np.concatenate([block.data.ravel() for block in blocks]))


def solid(given: Mesh) -> tuple[Any, Packed]:
    dimension, blocks = _highest(given)
    is_flat = not given.points[:, 2:].any()
    if dimension != (1 if is_flat else 2):
        raise Error(
            f"a solid is given by its boundary, but this has cells of the type {blocks[0].type}: see mesh_rules"
        )
    return given.points[:, : dimension + 1], _packed(blocks, LINEAR_TYPES, "are no flat faces, which a solid needs")


def mesh(given: Mesh) -> tuple[Any, Any, NDArray[np.int64] | None]:
    """Its vertices and cells, and if any cell is curved the order of each."""
    dimension, blocks = _highest(given)
    if dimension < (3 if given.points[:, 2:].any() else 2):
        raise Error(f"cells of the type {blocks[0].type} fill neither space nor the plane z = 0: for a solid, see rule")
    if all(block.type.startswith("polyhedron") for block in blocks):
        return given.points, list(chain.from_iterable(block.data for block in blocks)), None
    refusal = "are not taken: read the file with read_mesh, or give nodes in VTK's order to mesh_from_cells"
    cells = _packed(blocks, LINEAR_TYPES | QUADRATIC_TYPES, refusal)
    orders = np.repeat([1 + (block.type in QUADRATIC_TYPES) for block in blocks], [len(block) for block in blocks])
    return given.points, cells, orders if orders.max() > 1 else None
