"""Level sets of any order."""

import meshio
import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import assert_close

PLANES = [0, 0.4, 0.7, 1.2], [0, 0.5, 0.8, 1, 1.3]


def test_functions_and_values_agree():
    nodes, _ = tfq.level_set_nodes(PLANES, 2)
    at_nodes, (x, y) = (nodes**2).sum(1) - 1, np.meshgrid(*PLANES, indexing="ij")
    for phi, order in ((lambda x, y: x**2 + y**2 - 1, 2), (at_nodes.reshape(-1, 9), 2), (x**2 + y**2 - 1, 3)):
        assert_close(tfq.grid_rules(tfq.level_set(phi, order), PLANES, 2).weights.sum(), np.pi / 4)
    grid = tfq.cut_by_level_set(at_nodes, 1, 2, tfq.background_of_planes(PLANES))
    assert_close(tfq.grid_surface_rules(grid, 2).weights.sum(), np.pi / 2)
    with pytest.raises(tfq.Error, match="indexing='ij'"):
        tfq.grid_rules(tfq.level_set(x.T, 1), PLANES, 1)


def test_labels():
    ring = tfq.level_set([lambda x, y: x**2 + y**2 - 1, lambda x, y: 0.25 - x**2 - y**2], 2)
    surface = tfq.grid_surface_rules(ring, PLANES, 1)
    assert_close(np.bincount(surface.labels, surface.weights), [np.pi / 2, np.pi / 4])


def test_every_background():
    V, cells = [[0, 0], [1.2, 0], [0, 1.3], [1.2, 1.3]], [[0, 1, 2], [1, 3, 2]]
    mesh, disc = tfq.mesh_from_polygons(V, cells), tfq.level_set(lambda x, y: x**2 + y**2 - 1, 2)
    for background in PLANES, mesh, meshio.Mesh(V, [("triangle", cells)]), tfq.background_of_mesh(mesh):
        grid = tfq.cut_grid(disc, background)
        assert_close(tfq.grid_rules(grid, 2, side="outside").weights.sum(), 1.56 - np.pi / 4)
        walls = tfq.grid_wall_rules(disc, background, 1)
        assert_close(walls.weights[walls.cells[:, 1] < 0].sum(), 2)
    # Two rows of three values are as many as the vertices of a grid of two cells.
    rows = tfq.level_set_nodes(mesh, 1).nodes[:, 0].reshape(2, 3) - 0.5
    assert_close(tfq.grid_rules(tfq.level_set(rows, 1), mesh, 1).weights.sum(), 0.65)


def test_a_constant_function():
    shape = tfq.level_set([lambda x, y: -1.0, lambda x, y: x - 0.25], 1)
    assert abs(tfq.grid_rules(shape, [[0, 1], [0, 1]], 1).weights.sum() - 0.25) < 1e-15
