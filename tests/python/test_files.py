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


def test_meshio_reads_a_written_mesh(tmp_path):
    V = np.array(TWO_TETRAHEDRA[0])
    tfq.write_mesh(tmp_path / "a.vtu", *TWO_TETRAHEDRA, cell_fields={"p": [1, 2]}, vertex_fields={"z": V[:, 2]})
    written = meshio.read(tmp_path / "a.vtu")
    assert np.array_equal(written.points, V) and np.array_equal(written.point_data["z"], V[:, 2])
    assert [len(faces) for faces in written.cells[0].data] == [4, 4] and written.cell_data["p"][0].tolist() == [1, 2]


def test_vtk_finds_the_volumes_of_a_written_mesh(tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLUnstructuredGridReader()
    sizes = pytest.importorskip("vtkmodules.vtkFiltersVerdict").vtkCellSizeFilter()
    tfq.write_mesh(tmp_path / "a.vtu", *TWO_TETRAHEDRA, cell_fields={"p": [1, 2]})
    reader.SetFileName(str(tmp_path / "a.vtu"))
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    volumes, p = (sizes.GetOutput().GetCellData().GetArray(name) for name in ("Volume", "p"))
    assert_close([[array.GetValue(cell) for cell in (0, 1)] for array in (volumes, p)], [[1 / 6, 1 / 3], [1, 2]])


def test_labels(tmp_path):
    V, cells = TWO_TETRAHEDRA
    tags = [[5], [9, 4]]
    data, names = {"gmsh:physical": tags, "gmsh:geometrical": tags}, {"base": [5, 2], "acier trempé": [9, 3]}
    given = meshio.Mesh(V, [("triangle", [[0, 1, 2]]), ("tetra", cells)], cell_data=data, field_data=names)
    given.write(tmp_path / "a.msh", "gmsh22")
    mesh = tfq.read_mesh(tmp_path / "a.msh")
    assert (mesh.cell_label_values.tolist(), mesh.cell_label_names) == ([9], ["acier trempé"])
    given.field_data.clear()
    given.write(tmp_path / "a.vtu", compression="lzma")
    for each in mesh, tfq.read_mesh(tmp_path / "a.vtu", label_array="gmsh:physical"):
        assert each.cell_labels.tolist() == [9, 4]
        assert_close(tfq.mesh_geometry(each).face_area[each.face_labels == 5], [0.5])
    (tmp_path / "a.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\ng lid\nf 3 2 1\n")
    solid = tfq.read_solid(tmp_path / "a.obj")
    assert [solid.names[label] for label in solid.labels] == ["", "lid"]


def test_rules(tmp_path):
    X, w = tfq.rule(PYRAMID, 2)
    tfq.write_rule(tmp_path / "a.vtu", X, w, fields={"twice": 2 * X})
    written = meshio.read(tmp_path / "a.vtu")
    assert np.array_equal(written.points, X) and np.array_equal(written.point_data["twice"], 2 * X)


def test_a_missing_file(tmp_path):
    with pytest.raises(tfq.Error, match="absent.stl") as caught:
        tfq.read_solid(tmp_path / "absent.stl")
    assert caught.value.status == tfq.Status.CANNOT_ACCESS_FILE
