"""Isoparametric cells and Bezier sides."""

import meshio
import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import TETRAHEDRON, assert_close

ARC = [[1, 0, 1], [1, 1, 0.5**0.5], [0, 1, 1]]
# The reference tetrahedron with z stretched by 1 + x, which makes its volume 1/6 + 1/24. Its base stays flat.
EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]
NODES = np.r_[TETRAHEDRON[0], TETRAHEDRON[0][EDGES].mean(axis=1)]
NODES[:, 2] *= 1 + NODES[:, 0]
WITH_NEIGHBOR = meshio.Mesh(np.r_[NODES, [[0, 0, -1]]], [("tetra", [[0, 2, 1, 10]]), ("tetra10", [range(10)])])


def test_isoparametric_cells():
    for mesh in tfq.mesh_from_cells(NODES, [range(10)], order=2), tfq.mesh_from_cells_of_order(NODES, [range(10)], [2]):
        for form in mesh, tfq.mesh_geometry(mesh):
            assert_close(tfq.mesh_rules(form, 2, kind="compact").weights.sum(), 5 / 24)
            with pytest.raises(tfq.Error, match="curved"):
                tfq.edge_rules(form, EDGES, 1)


def test_curved_meshes_from_meshio():
    assert_close(tfq.validate_mesh(WITH_NEIGHBOR).cell_volume, [1 / 6, 5 / 24])
    # A parabola adds two thirds of its chord times its height.
    points = [[0, 0], [1, 0], [0, 1], [0.5, -0.3], [0.5, 0.5], [0, 0.5]]
    for given in points, np.c_[points, np.zeros(6)]:
        assert_close(tfq.mesh_rules(meshio.Mesh(given, [("triangle6", [range(6)])]), 1).weights.sum(), 0.7)
    with pytest.raises(tfq.Error, match="tetra20 are not taken: read the file with read_mesh"):
        tfq.mesh_rules(meshio.Mesh(np.ones((20, 3)), [("tetra20", [range(20)])]), 1)


def test_curved_files(tmp_path):
    tfq.write_mesh(tmp_path / "a.vtu", WITH_NEIGHBOR)
    meshio.Mesh(NODES, WITH_NEIGHBOR.cells[1:]).write(tmp_path / "a.msh", "gmsh")
    for read in tfq.read_mesh, meshio.read:
        assert_close(tfq.validate_mesh(read(tmp_path / "a.vtu")).cell_volume, [1 / 6, 5 / 24])
    for mesh in tfq.read_mesh(tmp_path / "a.msh"), meshio.read(tmp_path / "a.msh", "gmsh"):
        assert_close(tfq.validate_mesh(mesh).volume, 5 / 24)


def test_bezier_sides():
    V, cells = [[0, 0], [1, 0], [0, 1], [1, 1]], [[0, 1, 2], [1, 3, 2]]
    for X, w in tfq.polygon_rule(V[:3], 2, curves=[ARC]), tfq.polygon_rule_with_curves(V[:3], [ARC], 2):
        assert_close(w @ X[:, 0] ** 2, np.pi / 16)
    for mesh in tfq.mesh_from_polygons(V, cells, curves=[ARC]), tfq.mesh_with_curves(V, cells, [ARC]):
        assert_close(tfq.mesh_geometry(mesh).cell_volume, [np.pi / 4, 1 - np.pi / 4])
