"""The user's arguments become the arrays of a call. An argument of the description's type T is read by `put_T`.

Each takes the call, the argument's name in `tfq_call`, the user's value, and the user's name for it. The library checks
shapes and values, so only what it cannot see is checked here.
"""

import functools
import os
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _meshio
from ._call import TYPE_CODES, Call, choice
from ._errors import Error
from ._generated.header import MESH_ARRAYS
from ._generated.results import CutGrid, LevelSetNodes, Mesh, MeshGeometry
from ._level_sets import LevelSet

Lists = ArrayLike | Sequence[ArrayLike]
Cells = Lists | Sequence[Lists]
SolidLike = tuple[ArrayLike, Lists] | _meshio.Mesh
MeshLike = Mesh | MeshGeometry | tuple[ArrayLike, Cells] | _meshio.Mesh
Axes = Sequence[ArrayLike]
Shape = SolidLike | LevelSet
Background = Axes | Mesh | MeshGeometry | _meshio.Mesh | CutGrid
T = TypeVar("T")


def _is_array(value: object) -> bool:
    """A tuple of two is vertices and their faces or cells, since no shape has only two vertices."""
    return hasattr(value, "__array__") or isinstance(value, list) or (isinstance(value, tuple) and len(value) != 2)


def spread(place: int, with_grid: bool = False) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Lets the tuple at `place` be given as separate arguments: vertices and faces, and then perhaps a grid."""

    def decorate(function: Callable[..., T]) -> Callable[..., T]:
        @functools.wraps(function)
        def wrapper(*given: Any, **keywords: Any) -> T:
            if len(given) > place + 1 and _is_array(given[place]):
                given = (*given[:place], given[place : place + 2], *given[place + 2 :])
            if with_grid and len(given) > place + 1 and not isinstance(given[place], CutGrid):
                given = (*given[:place], given[place : place + 2], *given[place + 2 :])
            return function(*given, **keywords)

        return wrapper

    return decorate


def _numbers(value: Any, label: str) -> NDArray[Any]:
    """An array that the library can read in place. What is masked becomes NaN, which pads a row and is refused elsewhere."""
    try:
        array = np.asarray(value.astype(float).filled(np.nan) if hasattr(value, "filled") else value)
    except ValueError:
        raise Error(f"{label} must be an array, but its rows differ in length") from None
    if array.dtype.kind not in "biuf":
        raise Error(f"{label} must hold real numbers, not {array.dtype if array.ndim else repr(value)}")
    if array.dtype in TYPE_CODES and array.flags.c_contiguous and array.flags.aligned:
        return array
    return np.array(array, array.dtype if array.dtype in TYPE_CODES else float, order="C")


def put_array(call: Call, name: str, value: Any, label: str | None) -> None:
    array = _numbers(value, label or name)
    if array.ndim > 2:
        raise Error(f"{label or name} must be a vector or a matrix, not of shape {array.shape}")
    call.put(name, array, label)


put_degree = put_degrees = put_dimension = put_whole = put_switch = put_point = put_parts = put_subset = put_array


def put_matrix(call: Call, name: str, value: Any, label: str) -> None:
    """A vector is one row."""
    array = _numbers(value, label)
    put_array(call, name, array[None] if array.ndim == 1 and array.size else array, label)


def put_choice(call: Call, name: str, value: Any, label: str, choices: Mapping[str, int]) -> None:
    put_array(call, name, choice(label, value, choices), label)


def put_path(call: Call, name: str, value: Any, label: str) -> None:
    call.put(name, os.fsencode(value), label)


def put_text(call: Call, name: str, value: Any, label: str) -> None:
    call.put(name, str.encode(value), label)


def put_fields(call: Call, name: str, value: Mapping[str, Any], label: str) -> None:
    for key, field in dict(value).items():
        if not isinstance(key, str) or "\0" in key:
            raise Error(f"{label} cannot have the name {key!r}")
        put_array(call, f"{name}.{key}", field, f"{label}[{key!r}]")


def _offsets(lists: Any, label: str) -> NDArray[np.int64]:
    try:
        return np.cumsum([0, *map(len, lists)], dtype=np.int64)
    except TypeError:
        raise Error(f"{label} must be a matrix, or a list of lists") from None


def _put_lists(call: Call, offsets: str, items: str, lists: Any, label: str) -> None:
    if isinstance(lists, _meshio.Packed):
        call.put(offsets, lists.offsets)
        put_array(call, items, lists.items, None)
    elif getattr(lists, "ndim", 0) == 2:
        put_array(call, items, lists, label)
    else:
        call.put(offsets, _offsets(lists, label))
        put_array(call, items, _numbers(list(chain.from_iterable(lists)), label), None)


def _pair(value: Any, label: str, forms: str) -> tuple[Any, Any]:
    if isinstance(value, tuple) and len(value) == 2:
        return value
    raise TypeError(f"{label} must be {forms}, not a {type(value).__name__}")


def put_solid(call: Call, name: str, value: Any, label: str) -> None:
    value = _meshio.solid(value) if _meshio.is_mesh(value) else value
    vertices, faces = _pair(value, label, "vertices and faces, or a surface from meshio")
    put_matrix(call, "vertices", vertices, "vertices")
    _put_lists(call, "face_offsets", "face_vertices", faces, "faces")


def put_cell_lists(call: Call, name: str, value: Any, label: str) -> None:
    _put_lists(call, "cell_offsets", "cell_vertices", value, label)


def _depth(value: Any) -> int:
    """How deeply its first number is nested."""
    if isinstance(value, list | tuple | range) or getattr(value, "dtype", None) == np.dtype(object):
        return 1 + next((_depth(item) for item in value if np.isscalar(item) or len(item)), 0)
    return np.ndim(value)


def put_mesh(call: Call, name: str, value: Any, label: str) -> None:
    if isinstance(value, Mesh | MeshGeometry):
        for array in vars(value).keys() & MESH_ARRAYS:
            put_array(call, array, getattr(value, array), None)
        if isinstance(value, MeshGeometry) and (np.diff(value.face_offsets) == 2).all():
            put_array(call, "dimension", 2, None)
        return
    if _meshio.is_mesh(value):
        *pair, orders = _meshio.mesh(value)
        value = tuple(pair)
        if orders is not None:
            building = Call("mesh_from_cells", call.options)
            put_mesh(building, name, value, label)
            building.put("order", orders)
            put_mesh(call, name, building.run(Mesh), label)
            return
    vertices, cells = _pair(value, label, "a Mesh, vertices and cells, or a mesh from meshio")
    put_matrix(call, "vertices", vertices, "vertices")
    if _depth(cells) < 3:
        put_cell_lists(call, name, cells, "cells")
        return
    offsets = _offsets(cells, "cells")
    _put_lists(call, "face_offsets", "face_vertices", list(chain.from_iterable(cells)), "each cell")
    call.put("cell_offsets", offsets)
    call.put("cell_faces", np.arange(offsets[-1]))
    put_array(call, "merge_faces", True, None)


def put_mesh_vertices(call: Call, name: str, value: Any, label: str) -> None:
    """A whole mesh goes as it is, so that the library sees its curves."""
    if isinstance(value, Mesh | MeshGeometry):
        put_mesh(call, name, value, label)
    else:
        put_matrix(call, "vertices", value, label)


def put_curves(call: Call, name: str, value: Any, label: str) -> None:
    call.put("curve_offsets", _offsets(value, label))
    put_matrix(call, "curve_points", list(chain.from_iterable(value)), label)


def put_polygon(call: Call, name: str, value: Any, label: str) -> None:
    if _depth(value) == 3:
        call.put("ring_offsets", _offsets(value, label))
        value = list(chain.from_iterable(value))
    put_matrix(call, "vertices", value, label)


put_rings = put_polygon


def put_rules(call: Call, name: str, value: Any, label: str) -> None:
    for array, given in zip(("nodes", "weights", "owners"), value, strict=True):
        put_array(call, array, given, array)


def put_axes(call: Call, name: str, value: Any, label: str) -> None:
    if len(value) not in (2, 3) or any(_depth(coordinates) != 1 for coordinates in value):
        raise Error(
            f"{label} must have a vector of coordinates for each of 2 or 3 axes; for a mesh, see mesh_from_cells"
        )
    for axis, coordinates in zip("xyz", value, strict=False):
        put_array(call, axis, coordinates, axis)
    if "values" in call.kept and call.shape_of_values != (
        shape := tuple(call.kept[axis].size for axis in "xyz"[: len(value)])
    ):
        raise Error(f"values must have the grid's shape {shape}, as from meshgrid with indexing='ij'")


def put_grid_values(call: Call, name: str, value: Any, label: str) -> None:
    values = _numbers(value, label)
    call.shape_of_values = values.shape
    call.put(name, values.ravel(order="F"), label)


def put_background(call: Call, name: str, value: Any, label: str) -> None:
    if not isinstance(value, CutGrid):
        is_mesh = isinstance(value, Mesh | MeshGeometry) or _meshio.is_mesh(value)
        checking = Call("background_of_mesh" if is_mesh else "background_of_planes", call.options)
        (put_mesh if is_mesh else put_axes)(checking, name, value, label)
        value = checking.run(CutGrid)
    call.background = value
    call.put(name, value.grid)


def _values(phi: Any, background: CutGrid) -> NDArray[Any]:
    """In the library's order: cell after cell, or at the vertices with x running fastest."""
    values = _numbers(phi, "phi")
    of_vertices = tuple((background.shape[: values.ndim] + 1).tolist())
    if values.ndim < 2 or values.shape == of_vertices:
        return values.ravel(order="F")
    if values.shape[:-1] == background.states.shape:
        return values.ravel()
    raise Error(
        f"phi has the shape {values.shape}; it must be a vector, have a row for each cell, or have the shape of a "
        "grid's vertices, as from meshgrid with indexing='ij'"
    )


def put_shape(call: Call, name: str, value: Any, label: str) -> None:
    """The call must have its background."""
    if not isinstance(value, LevelSet):
        put_solid(call, name, value, label)
        return
    finding = Call("level_set_nodes", {})
    put_background(finding, "grid", call.background, label)
    put_array(finding, "order", value.order, "order")
    nodes = finding.run(LevelSetNodes).nodes if any(map(callable, value.functions)) else np.empty(0)
    found = (phi(*nodes.T) if callable(phi) else phi for phi in value.functions)
    columns = [_values(np.full(len(nodes), phi) if np.isscalar(phi) else phi, call.background) for phi in found]
    if len({len(column) for column in columns}) != 1:
        raise Error("there must be some level sets, each with as many values")
    call.put("values", np.concatenate(columns), "phi")
    put_array(call, "count", len(columns), "the number of level sets")
    put_array(call, "order", value.order, "order")


def put_grid(call: Call, name: str, value: Any, label: str) -> None:
    if not isinstance(value, CutGrid):
        shape, background = _pair(value, label, "a CutGrid, or a shape and a background")
        cutting = Call("cut_grid", {"open_patch": call.function == "grid_surface_rules", **call.options})
        put_background(cutting, "grid", background, "the background")
        put_shape(cutting, "shape", shape, "the shape")
        value = cutting.run(CutGrid)
    call.put(name, value.grid)
