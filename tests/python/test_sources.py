"""The options source and power."""

import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import CUBE, ELL, TWO_TETRAHEDRA, assert_close, edges_of, hexahedra


def test_solids_and_polygons():
    X, w = tfq.rule(CUBE, 3, source=np.ones(3), power=-1)
    assert len(w) <= 20 and (w > 0).all() and tfq.contains(CUBE, X).all()
    assert_close(w.sum(), 1.5 * np.log(2 + 3**0.5) - np.pi / 4)
    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    assert_close(tfq.polygon_rule(square, 4, source=(1, 0), power=-1).weights.sum(), 2 * np.arcsinh(1))


@pytest.mark.parametrize(
    "source, power", [((0, 0, 0), None), (None, -1), ((0, 0), -1), ((0,), -1), ((0, 0, 0, 0), -1), ((0, 0, 0), -3)]
)
def test_refusals(source, power):
    with pytest.raises(tfq.Error, match="source"):
        tfq.rule(CUBE, 2, source=source, power=power)


def test_meshes_and_grids():
    exact, at_corner = 1.5 * np.log(2 + 3**0.5) - np.pi / 4, {"source": (0, 0, 0), "power": -1}
    assert_close(tfq.mesh_rules(*hexahedra(2), 2, **at_corner).weights.sum(), exact)
    assert_close(tfq.grid_rules(CUBE, [[-1, 0.3, 2]] * 3, 2, **at_corner).weights.sum(), exact)


@pytest.mark.parametrize("space", ["total", "tensor"])
@pytest.mark.parametrize("in_plane", [False, True])
def test_each_part_of_a_cut_mesh_holds_the_weight(in_plane, space):
    """With the power 2, the rules of degree 1 must agree with ordinary ones of degree 3, cell by cell."""
    if in_plane:
        shape, mesh = (ELL / 3 + 0.1, edges_of(ELL)), tfq.mesh_from_polygons(CUBE[0][:4, :2], [[0, 1, 3], [0, 3, 2]])
    else:
        shape, mesh = (0.5 * CUBE[0] + 0.15, CUBE[1]), tfq.mesh_from_cells(*TWO_TETRAHEDRA)
    source = np.array([0.3, 0.2, 0.4])[: 3 - in_plane]

    def sums(rules, factor):
        values = rules.weights * factor(rules.nodes) * (1 + rules.nodes[:, 0])
        return np.array([part.sum() for part in np.split(values, rules.offsets[1:-1])])

    calls = [(tfq.grid_surface_rules, {})]
    calls += [
        (call, {"side": side}) for call in (tfq.grid_rules, tfq.grid_wall_rules) for side in ("inside", "outside")
    ]
    for call, options in calls:
        weighted = call(shape, mesh, 1, source=source, power=2, space=space, **options)
        plain = call(shape, mesh, 3, space=space, **options)
        assert_close(sums(weighted, lambda X: 1), sums(plain, lambda X: ((X - source) ** 2).sum(1)))


def test_fractions_hold_no_weight():
    grid = tfq.cut_grid(CUBE, ([0, 2], [0, 1], [0, 1]))
    assert_close(tfq.grid_fractions(grid, source=(0, 0, 0), power=-1), [0.5])
