"""The functions on meshes, and meshio's meshes."""

import meshio
import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import CUBE, ELL, PYRAMID, TWO_TETRAHEDRA, assert_close, edges_of, faces_of, hexahedra

V, CELLS = TWO_TETRAHEDRA
FACES = [[1, 2, 3], [0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]]
FORMS = {
    "matrix": lambda: (V, CELLS),
    "lists": lambda: (V, CELLS.tolist()),
    "nested": lambda: (V, faces_of(CELLS)),
    "three axes": lambda: (V, np.array(faces_of(CELLS))),
    "from cells": lambda: [tfq.mesh_from_cells(V, CELLS)],
    "from polyhedra": lambda: [tfq.mesh_from_polyhedra(V, faces_of(CELLS))],
    "from owners": lambda: [tfq.mesh_from_owners(V, FACES, [0, 0, 0, 0, 1, 1, 1], [1])],
    "own arrays": lambda: [tfq.Mesh(vertices=V, face_vertices=FACES, cell_faces=[[0, 1, 2, 3], [0, 4, 5, 6]])],
    "meshio": lambda: [meshio.Mesh(V, [("triangle", FACES[1:]), ("tetra", CELLS[:1]), ("tetra", CELLS[1:])])],
    "meshio's polyhedra": lambda: [meshio.Mesh(V, [("polyhedron4", faces_of(CELLS))])],
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    mesh = FORMS[form]()
    _, w, owner = tfq.mesh_rules(*mesh, 2)
    assert_close(np.bincount(owner, w), [1 / 6, 1 / 3])
    assert len(tfq.mesh_geometry(*mesh).face_area) == 7
    assert_close(tfq.validate_mesh(*mesh).volume, 1 / 2)


def test_subsets_degrees_and_partitions():
    mesh = tfq.mesh_from_cells(*hexahedra(2))
    rules = tfq.mesh_rules(mesh, [0, 3], cells=[5, 2], kind="compact")
    assert rules.offsets[:2].tolist() == [0, 1] and rules.owners[[0, -1]].tolist() == [5, 2]
    assert set(tfq.mesh_rules(mesh, 1, cells=np.arange(8) > 5).owners) == {6, 7}
    assert tfq.mesh_rules(mesh, 1, cells=[]).nodes.shape == (0, 3)
    parts = [0, 0, 0, 1, 1, 1, 1, -1]
    assert_close(tfq.mesh_geometry(mesh, partition=parts).cell_volume, [3 / 8, 1 / 2])
    assert_close(tfq.validate_mesh(tfq.mesh_from_partition(mesh, parts)).cell_volume, [3 / 8, 1 / 2])


def test_the_divergence_theorem():
    mesh = tfq.mesh_from_cells(V, CELLS)
    X, w, normals, face = tfq.face_rules(mesh, 1)
    signs, offsets = tfq.face_signs(mesh)
    flux = np.bincount(face, w * X[:, 0] * normals[:, 0])
    assert_close(np.add.reduceat(signs * flux[mesh.cell_faces], offsets[:-1]), [1 / 6, 1 / 3])


def test_geometry_moments_and_edges():
    g = tfq.mesh_geometry(V, CELLS)
    assert_close(g.cell_centroid[0], [0.25] * 3)
    assert (g.face_neighbors == -1).sum() == 6
    assert_close(tfq.mesh_moments(V, CELLS, 2).cell_moments[0, 4], 1 / 320)
    assert_close(tfq.mesh_moments(V, CELLS, 0)[0], [[1 / 6], [1 / 3]])
    _, w, edge = tfq.edge_rules(V, g.edges, 3, kind="lobatto")
    assert_close(w[edge == 0], [1 / 6, 2 / 3, 1 / 6])


def test_refitting():
    mesh = tfq.mesh_from_cells(V, CELLS)
    before = tfq.mesh_rules(mesh, 3)
    mesh.vertices[4, 2] = 1.2
    _, w, owner = tfq.mesh_refit_rules(mesh, 3, before)
    assert_close(np.bincount(owner, w), [1 / 6, 11 / 30])


def test_the_plane():
    points, cells = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [2, 0.0]]), [[0, 1, 2, 3], [1, 4, 2]]
    with_zeros = meshio.Mesh(
        np.c_[points, np.zeros(5)], [("quad", cells[:1]), ("line", [[0, 1]]), ("triangle", cells[1:])]
    )
    for mesh in (
        (points, cells),
        tfq.mesh_from_polygons(points, cells),
        with_zeros,
        tfq.mesh_from_polyhedra(with_zeros),
        tfq.mesh_geometry(with_zeros),
    ):
        X, w, _ = tfq.mesh_rules(mesh, 1)
        assert_close(w @ X[:, 0], 7 / 6)


def test_surfaces_from_meshio():
    surface = meshio.Mesh(PYRAMID[0], [("quad", PYRAMID[1][:1]), ("triangle", PYRAMID[1][1:])])
    assert_close(tfq.rule(surface, 2).weights.sum(), 1 / 3)
    outline = meshio.Mesh(np.c_[ELL, np.zeros(6)], [("line", edges_of(ELL))])
    assert_close(tfq.validate(outline).volume, 3)


def test_a_surface_is_no_mesh_and_a_mesh_no_surface():
    # Warped quadrilaterals would pass for tetrahedra.
    warped = meshio.Mesh(CUBE[0] + 0.1 * np.sin(np.arange(24).reshape(8, 3)), [("quad", CUBE[1])])
    with pytest.raises(tfq.Error, match="quad fill neither"):
        tfq.mesh_rules(warped, 1)
    with pytest.raises(tfq.Error, match="tetra: see mesh_rules"):
        tfq.rule(meshio.Mesh(V, [("tetra", CELLS)]), 1)
