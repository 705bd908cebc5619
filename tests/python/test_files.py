"""The functions on files."""

import meshio
import numpy as np
import pytest
import tetrafreeq as tfq
from shapes import PYRAMID, TETRAHEDRON, TWO_TETRAHEDRA, assert_close


def test_solids(tmp_path):
    meshio.write_points_cells(tmp_path / "é.stl", TETRAHEDRON[0], [("triangle", TETRAHEDRON[1])])
    V, F = tfq.read_solid(tmp_path / "é.stl")
    assert F.shape == (4, 3)
    assert_close(tfq.validate(V, F).volume, 1 / 6)
    meshio.write_points_cells(tmp_path / "a.obj", PYRAMID[0], [("quad", PYRAMID[1][:1]), ("triangle", PYRAMID[1][1:])])
    assert [face.tolist() for face in tfq.read_solid(str(tmp_path / "a.obj")).faces] == PYRAMID[1]


def test_meshes(tmp_path):
    tfq.write_mesh(tmp_path / "a.vtu", *TWO_TETRAHEDRA, cell_fields={"p": [1, 2]}, vertex_fields={"u": np.ones((5, 3))})
    assert_close(tfq.mesh_geometry(tfq.read_mesh(tmp_path / "a.vtu")).cell_volume, [1 / 6, 1 / 3])


def test_rules(tmp_path):
    X, w = tfq.rule(PYRAMID, 2)
    tfq.write_rule(tmp_path / "a.vtu", X, w, fields={"twice": 2 * X})
    written = meshio.read(tmp_path / "a.vtu")
    assert np.array_equal(written.points, X) and np.array_equal(written.point_data["twice"], 2 * X)


def test_a_missing_file(tmp_path):
    with pytest.raises(tfq.Error, match="absent.stl") as caught:
        tfq.read_solid(tmp_path / "absent.stl")
    assert caught.value.status == tfq.Status.CANNOT_ACCESS_FILE
