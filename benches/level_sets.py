#!/usr/bin/env python3
"""Compare this library's rules on a level set with those of ngsxfem, on one thread.

Both get an ellipsoid's quadratic level set and a mesh of tetrahedra, and integrate a polynomial of degree 4 over the
inside. ngsxfem cuts by the linear interpolant and bends the mesh at some order. The times are processor times, and
include all but making and validating the mesh. The nodes are those of a cut cell.

    pip install . -r benches/requirements.txt
    python benches/level_sets.py
"""

import os

# The libraries read this as they load.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import ngsolve  # type: ignore[import-untyped]
import numpy as np
import tetrafreeq as tfq
import xfem  # type: ignore[import-untyped]
from ngsolve.meshes import MakeStructured3DMesh  # type: ignore[import-untyped]
from xfem.lsetcurv import LevelSetMeshAdaptation  # type: ignore[import-untyped]

CENTRE, RADII, DEGREE, SIDE = (0.03, -0.05, 0.07), (0.85, 0.6, 0.5), 4, 10
EXACT = 4 * np.pi * np.prod(RADII) * (1 / 3 + 1 / 105)
Outcome = tuple[float, Callable[[], float]]


def squares(*point: Any) -> list[Any]:
    return [((x - centre) / radius) ** 2 for x, centre, radius in zip(point, CENTRE, RADII, strict=True)]


def phi(*point: Any) -> Any:
    return sum(squares(*point)) - 1


def integrand(*point: Any) -> Any:
    x, y, _ = squares(*point)
    return 1 + x * y


def ours(background: tfq.CutGrid, kind: Any, tolerance: float) -> Outcome:
    """The integral, and a function that counts the nodes of a cut cell."""
    values = phi(*tfq.level_set_nodes(background, 2).nodes.T)
    grid = tfq.cut_by_level_set(values, 1, 2, background, threads=1)
    nodes, weights, owners = tfq.grid_rules(grid, DEGREE, kind=kind, tolerance=tolerance, threads=1)
    is_cut = grid.states == 2
    return weights @ integrand(*nodes.T), lambda: is_cut[owners].sum() / is_cut.sum()


def theirs(mesh: ngsolve.Mesh, order: int) -> Outcome:
    point = ngsolve.x, ngsolve.y, ngsolve.z
    adaptation = LevelSetMeshAdaptation(mesh, order=order, threshold=10, discontinuous_qn=True)
    deformation = adaptation.CalcDeformation(phi(*point))
    measure = partial(xfem.dCut, adaptation.lset_p1, xfem.NEG, order=DEGREE + 2 * (order - 1))

    def count() -> float:
        cut = xfem.CutInfo(mesh, adaptation.lset_p1).GetElementsOfType(xfem.IF)
        nodes: list[Any] = []
        domain = {"levelset": adaptation.lset_p1, "domain_type": xfem.NEG, "order": DEGREE + 2 * (order - 1)}
        xfem.Integrate(levelset_domain=domain, cf=1, mesh=mesh, ip_container=nodes)
        return float(sum(cut[node.nr] for node in nodes) / cut.NumSet())

    return ngsolve.Integrate(integrand(*point) * measure(deformation=deformation), mesh), count


def main() -> None:
    ngsolve.ngsglobals.msg_level = 0
    mesh = MakeStructured3DMesh(
        hexes=False, nx=SIDE, ny=SIDE, nz=SIDE, mapping=lambda *at: tuple(2 * x - 1 for x in at)
    )
    cells = [[vertex.nr for vertex in cell.vertices] for cell in mesh.Elements()]
    background = tfq.background_of_mesh(tfq.mesh_from_cells([vertex.point for vertex in mesh.vertices], cells))
    rivals = {f"ngsxfem, order {order}": partial(theirs, mesh, order) for order in (1, 2, 4, 6)}
    for kind, tolerance in (("dense", 1e-7), ("dense", 1e-14), ("default", 1e-14), ("compact", 1e-14)):
        rivals[f"{kind}, to {10 * tolerance:.0e}"] = partial(ours, background, kind, tolerance)
    print(f"\nAn ellipsoid in {len(cells)} tetrahedra, at degree {DEGREE}\n{'':20}   nodes        s     error")
    for name, rival in rivals.items():
        start = time.process_time()
        integral, count = rival()
        seconds = time.process_time() - start
        print(f"{name:20}{count():8.0f}{seconds:9.3f}{abs(integral / EXACT - 1):10.0e}")


if __name__ == "__main__":
    main()
