#!/usr/bin/env python3
"""Compare this library's rules for the cut cells of a grid with mlhp's, and on tetrahedra with ngsxfem's, on one thread.

All get a torus and a background around it, and make rules for Q2 on the cut cells. ngsxfem takes no triangles, and cuts
by the linear interpolant of the torus's level set, so its error is that of the geometry. The times are processor times,
and the rivals take turns. They include all preparation, but for making ngsxfem's mesh. The errors are those of the sums
over all cells, against the divergence theorem; beside mlhp, whole cells get this library's rules.

    make python
    pip install -r benches/requirements.txt
    PYTHONPATH=python python benches/grids.py
"""

from __future__ import annotations

import os

# The libraries read this as they load.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
import functools
import itertools
import time
from collections.abc import Callable
from typing import Any, Literal

import mlhp  # type: ignore[import-untyped]
import ngsolve  # type: ignore[import-untyped]
import numpy as np
import tetrafreeq as tfq
import xfem  # type: ignore[import-untyped]
from netgen.meshing import Mesh as NetgenMesh  # type: ignore[import-untyped]
from numpy.typing import NDArray

Doubles = NDArray[np.float64]
Integers = NDArray[np.int64]
Rule = tuple[Doubles, Doubles]

DEGREE = 2
STATE_CUT = 2
RING, TUBE = 0.65, 0.28


def torus(around: int, across: int) -> tuple[Doubles, Integers]:
    """Outward triangles of a tilted ring within [-1, 1]^3."""
    i, j = (index.ravel() for index in np.indices((around, across)))
    u, v = 2 * np.pi * i / around, 2 * np.pi * j / across
    x, y, z = (RING + TUBE * np.cos(v)) * np.cos(u), (RING + TUBE * np.cos(v)) * np.sin(u), TUBE * np.sin(v)
    a, b, c, d = ((i + di) % around * across + (j + dj) % across for di, dj in [(0, 0), (1, 0), (1, 1), (0, 1)])
    return np.column_stack([x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z]), np.r_[np.c_[a, b, c], np.c_[a, c, d]]


def sums(rule: Rule) -> Doubles:
    """A rule's sums of the monomials of Q2."""
    x, y, z = (np.vander(axis, DEGREE + 1, increasing=True) for axis in rule[0].T)
    return np.asarray(np.einsum("q,qi,qj,qk->ijk", rule[1].astype(np.longdouble), x, y, z), dtype=np.float64)


def exact_sums(corners: Doubles) -> Doubles:
    """The integrals of those monomials, as the fluxes of their primitives along x."""
    t, w = np.polynomial.legendre.leggauss(2 * DEGREE + 2)
    a, b = (grid.ravel() for grid in np.meshgrid((t + 1) / 2, (t + 1) / 2, indexing="ij"))
    points = np.einsum("cq,tcd->tqd", np.array([a, (1 - a) * b, (1 - a) * (1 - b)]), corners).reshape(-1, 3)
    shadows = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 0]
    weights = np.outer(shadows, np.outer(w, w).ravel() * (1 - a) / 4).ravel() * points[:, 0]
    return sums((points, weights)) / np.arange(1, DEGREE + 2)[:, None, None]


def kuhn_tetrahedra(planes: Doubles) -> tuple[Doubles, Integers]:
    """The vertices of a grid, and six tetrahedra in each of its cells."""
    numbers = np.arange(len(planes) ** 3).reshape((len(planes),) * 3)
    paths = [np.cumsum([0, *steps]) for steps in itertools.permutations([1, len(planes), len(planes) ** 2])]
    vertices = np.stack(np.meshgrid(planes, planes, planes, indexing="ij"), axis=-1).reshape(-1, 3)
    return vertices, (numbers[:-1, :-1, :-1].reshape(-1, 1, 1) + paths).reshape(-1, 4)


class Problem:
    """A torus in a grid, or in that grid's tetrahedra."""

    def __init__(self, cells: int, has_tetrahedra: bool) -> None:
        self.solid, self.planes = torus(60, 24), np.linspace(-1, 1, cells + 1)
        self.tetrahedra = kuhn_tetrahedra(self.planes) if has_tetrahedra else None

    def cut(self) -> tfq.CutGrid:
        if self.tetrahedra is None:
            return tfq.cut_grid(self.solid, [self.planes] * 3)
        return tfq.cut_background(self.solid, tfq.background_of_mesh(self.tetrahedra, threads=1))

    def rules(self, kind: Literal["default", "compact"], full: bool = False) -> Rule:
        found = tfq.grid_rules(self.cut(), DEGREE, kind=kind, full=full, space="tensor", threads=1)
        return found.nodes, found.weights

    def by_mlhp(self, cells: Integers, depth: int) -> Rule:
        """Its moments come from an octree of this depth in each box. It has no rules for cut tetrahedra."""
        domain = mlhp.rayIntersectionDomain(mlhp.triangulation(*(array.tolist() for array in self.solid)))
        orders = [DEGREE + 1] * 3
        quadrature = mlhp.momentFittingQuadrature(domain, depth, 0.0, cutOrders=mlhp.absoluteQuadratureOrder(orders))
        mesh = mlhp.makeGrid([self.planes.tolist()] * 3)
        # It numbers cells with z running fastest.
        shape = (len(self.planes) - 1,) * 3
        cells = np.ravel_multi_index(np.unravel_index(cells, shape, order="F"), shape)
        parts = list(itertools.chain.from_iterable(quadrature.evaluate(mesh, int(cell), orders) for cell in cells))
        return np.concatenate([np.reshape(p.xyz, (-1, 3)) for p in parts]), np.concatenate([p.weights for p in parts])


class Xfem:
    """ngsxfem on some tetrahedra. It keeps no rules, so its time is that of integrating 1 at the total degree of Q2."""

    def __init__(self, vertices: Doubles, tetrahedra: Integers) -> None:
        mesh = NetgenMesh(dim=3)
        mesh.AddPoints(vertices)
        mesh.AddElements(dim=3, index=mesh.AddRegion("all", dim=3), data=tetrahedra.astype(np.int32), base=0)
        self.mesh = ngsolve.Mesh(mesh)
        self.values = ngsolve.GridFunction(ngsolve.H1(self.mesh, order=1))
        x, y, z = vertices.T
        self.values.vec.FV().NumPy()[:] = np.hypot(np.hypot(x, 0.8 * y + 0.6 * z) - RING, 0.8 * z - 0.6 * y) - TUBE
        self.inside = functools.partial(xfem.dCut, self.values, xfem.NEG, order=3 * DEGREE)

    def integrate(self) -> Any:
        """Returns the cut cells."""
        cut = xfem.CutInfo(self.mesh, self.values).GetElementsOfType(xfem.IF)
        ngsolve.Integrate(ngsolve.CoefficientFunction(1) * self.inside(definedonelements=cut), self.mesh)
        return cut

    def node_count(self, cut: Any) -> int:
        """It shows its nodes, but not their weights."""
        nodes: list[Any] = []
        domain = {"levelset": self.values, "domain_type": xfem.NEG, "order": 3 * DEGREE}
        xfem.Integrate(levelset_domain=domain, cf=1, mesh=self.mesh, ip_container=nodes)
        return sum(cut[node.nr] for node in nodes)

    def sums(self) -> Doubles:
        powers = itertools.product(range(DEGREE + 1), repeat=3)
        monomials = (ngsolve.x**i * ngsolve.y**j * ngsolve.z**k for i, j, k in powers)
        return np.reshape([ngsolve.Integrate(own * self.inside(), self.mesh) for own in monomials], (DEGREE + 1,) * 3)


def compare(cells: int, has_tetrahedra: bool, depths: list[int]) -> None:
    problem = Problem(cells, has_tetrahedra)
    (vertices, triangles), cut = problem.solid, np.flatnonzero(problem.cut().states == STATE_CUT)
    exact, whole = (
        exact_sums(vertices[triangles]),
        sums(problem.rules("default", True)) - sums(problem.rules("default")),
    )
    rivals: dict[str, Callable[[], Any]] = {
        "tetrafreeq, default": lambda: problem.rules("default"),
        "tetrafreeq, compact": lambda: problem.rules("compact"),
    } | {f"mlhp, depth {depth}": functools.partial(problem.by_mlhp, cut, depth) for depth in depths}
    if other := problem.tetrahedra and Xfem(*problem.tetrahedra):
        rivals["ngsxfem"] = other.integrate
    seconds, rules = dict.fromkeys(rivals, np.inf), {}
    for _, (name, make) in itertools.product(range(2), rivals.items()):
        start = time.process_time()
        rules[name] = make()
        seconds[name] = min(seconds[name], time.process_time() - start)

    noun = "tetrahedra" if has_tetrahedra else "boxes"
    print(f"\nQ{DEGREE} on the {len(cut)} cut {noun} of a torus of {len(triangles)} triangles in {cells}^3 cells")
    print(
        f"{'':20} {'us a cell':>10} {'ratio':>6} {'nodes':>6} {'negative':>9} {'volume error':>13} {'worst moment':>13}"
    )
    for name, rule in rules.items():
        if other and name == "ngsxfem":
            count, nodes, negative, found = rule.NumSet(), other.node_count(rule), np.nan, other.sums()
        else:
            count, nodes, negative, found = len(cut), len(rule[1]), np.mean(rule[1] < 0), sums(rule) + whole
        errors = abs(found - exact) / exact[0, 0, 0]
        print(
            f"{name:20} {1e6 * seconds[name] / count:10.0f} {seconds[name] / min(seconds.values()):6.1f} "
            f"{nodes / count:6.1f} {negative:9.0%} {errors[0, 0, 0]:13.1e} {errors.max():13.1e}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cells", type=int, default=16, help="along each axis")
    cells = parser.parse_args().cells
    compare(cells, False, [2, 3])
    compare(cells, True, [])
    # Ten times as many tetrahedra.
    compare(round(cells * 10 ** (1 / 3)), True, [])


if __name__ == "__main__":
    main()
