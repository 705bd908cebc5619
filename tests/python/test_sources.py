"""The options source and power."""

import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import CUBE, assert_close, hexahedra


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
