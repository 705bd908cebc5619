"""The functions on cut grids."""

import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import TETRAHEDRON, assert_close

PLANES = [0, 0.5, 1], [0, 1], [0, 1]


def test_every_form():
    grid = tfq.cut_grid(*TETRAHEDRON, PLANES)
    for given in ([grid], [TETRAHEDRON, PLANES], [*TETRAHEDRON, PLANES]):
        _, w, owner = tfq.grid_rules(*given, 2, space="tensor")
        assert_close(np.bincount(owner, w), [7 / 48, 1 / 48])
    assert_close(tfq.grid_fractions(grid), [7 / 24, 1 / 24])
    assert grid.shape.tolist() == [2, 1, 1] and grid.states.tolist() == [2, 2]


def test_the_surface():
    X, w, normals, _ = tfq.grid_surface_rules(*TETRAHEDRON, PLANES, 1)
    assert_close(w @ (X[:, 0] * normals[:, 0]), 1 / 6)


def test_a_mesh_with_sides_labels_and_walls():
    mesh = tfq.mesh_from_cells([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 2]], [[0, 1, 2, 3]])
    assert_close(tfq.grid_rules(*TETRAHEDRON, mesh, 2, side="outside").weights.sum(), 1 / 6)
    grid = tfq.cut_background(TETRAHEDRON, tfq.background_of_mesh(mesh))
    surface = tfq.grid_surface_rules(grid, 1, labels=[7, 7, 7, 7], beyond=True)
    assert set(surface.labels) == {7}
    assert_close(np.bincount(surface.beyond + 1, surface.weights), [1.5, 0.75**0.5])
    _, w, _, cells = tfq.grid_wall_rules(grid, 1, side="outside")
    assert_close(w.sum(), 2.5)
    assert (cells == [0, -1]).all()
    assert_close(tfq.grid_fractions(tfq.cut_grid(*TETRAHEDRON, mesh)), [1 / 2])
    with pytest.raises(tfq.Error, match="see mesh_from_cells"):
        tfq.grid_rules(TETRAHEDRON, (mesh.vertices, [[0, 1, 2, 3]]), 1)


def test_an_open_patch_in_the_plane():
    _, w, normals, _ = tfq.grid_surface_rules([[0, 0], [1, 1]], [[0, 1]], PLANES[:2], 1)
    assert_close(w @ normals, [1, -1])


def test_values_on_a_grid():
    planes = [np.linspace(0, 1, count) for count in (3, 4, 5)]
    x, y, z = np.meshgrid(*planes, indexing="ij")
    assert_close(tfq.validate(tfq.level_set_solid(x + 2 * y + 4 * z - 1, planes)).centroid, [1 / 4, 1 / 8, 1 / 16])
    with pytest.raises(tfq.Error, match="indexing='ij'"):
        tfq.level_set_solid(np.meshgrid(*planes)[0] - 0.5, planes)
