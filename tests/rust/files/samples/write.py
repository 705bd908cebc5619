"""Has VTK write the samples of this folder. It needs the package vtk from PyPI; the tests do not.

The mixed mesh has a cell of each linear type, with the volumes 1, 6, 6, 3, 2, 15, 18 and 9.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import vtk  # type: ignore[import-not-found]

Point = tuple[int, int, int]


def prism(*base: tuple[int, int]) -> list[Point]:
    return [(x, y, z) for z in (0, 3) for x, y in base]


def make_grid() -> Any:
    cells: list[tuple[int, list[Point]]] = [
        (vtk.VTK_VERTEX, [(0, 0, 0)]),
        (vtk.VTK_TETRA, [(0, 0, 0), (2, 0, 0), (0, 1, 0), (0, 0, 3)]),
        (vtk.VTK_VOXEL, prism((0, 0), (2, 0), (0, 1), (2, 1))),
        (vtk.VTK_HEXAHEDRON, prism((0, 0), (2, 0), (3, 1), (1, 1))),
        (vtk.VTK_LINE, [(0, 0, 0), (1, 0, 0)]),
        (vtk.VTK_WEDGE, prism((0, 0), (2, 0), (0, 1))),
        (vtk.VTK_PYRAMID, [(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0), (0, 0, 3)]),
        (vtk.VTK_PENTAGONAL_PRISM, prism((0, 0), (2, 0), (2, 2), (1, 3), (0, 2))),
        (vtk.VTK_HEXAGONAL_PRISM, prism((1, -1), (2, 0), (2, 2), (1, 3), (0, 2), (0, 0))),
        (vtk.VTK_TRIANGLE, [(0, 0, 0), (1, 0, 0), (0, 1, 0)]),
        (vtk.VTK_POLYHEDRON, prism((0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2))),
    ]
    grid, points = vtk.vtkUnstructuredGrid(), vtk.vtkPoints()
    for place, (kind, corners) in enumerate(cells):
        ids = [points.InsertNextPoint(x, y, z + 4 * place) for x, y, z in corners]
        if kind == vtk.VTK_POLYHEDRON:
            sides = [[ids[i], ids[(i + 1) % 6], ids[(i + 1) % 6 + 6], ids[i + 6]] for i in range(6)]
            ids = [8, *(number for face in [ids[5::-1], ids[6:], *sides] for number in [len(face), *face])]
        stream = vtk.vtkIdList()
        for number in ids:
            stream.InsertNextId(number)
        grid.InsertNextCell(kind, stream)
    grid.SetPoints(points)
    points.GetData().GetRange(-1)  # This leaves metadata on the array.
    time, words = vtk.vtkDoubleArray(), vtk.vtkStringArray()
    time.InsertNextValue(0.5)
    time.SetComponentName(0, "seconds")
    for text in ("POINTS 3 float", "", "long " * 20):
        words.InsertNextValue(text)
    for name, array in (("time", time), ("notes", words)):
        array.SetName(name)
        grid.GetFieldData().AddArray(array)
    return grid


def make_curved(kinds: list[tuple[int, int]]) -> Any:
    """Reference cells, 2 apart along x, under the map that write_gmsh.py describes."""
    grid, points = vtk.vtkUnstructuredGrid(), vtk.vtkPoints()
    points.SetDataTypeToDouble()
    for place, (kind, count) in enumerate(kinds):
        cell = vtk.vtkGenericCell.InstantiateCell(kind)
        cell.GetPointIds().SetNumberOfIds(count)
        cell.GetPoints().SetNumberOfPoints(count)
        if hasattr(cell, "SetUniformOrderFromNumPoints"):
            cell.SetUniformOrderFromNumPoints(count)
        cell.Initialize()
        flat, ids = cell.GetParametricCoords(), []
        for x, y, z in zip(flat[0::3], flat[1::3], flat[2::3], strict=True):
            if kind == vtk.VTK_QUADRATIC_PYRAMID:
                x, y = x * (1 - z), y * (1 - z)
            # A cell that is linear along an axis cannot follow the whole map.
            bend = kind not in (vtk.VTK_QUADRATIC_LINEAR_QUAD, vtk.VTK_QUADRATIC_LINEAR_WEDGE)
            ids.append(points.InsertNextPoint(2 * place + x + x * y / 4 + bend * y * y / 8, y + bend * z * z / 8, z))
        grid.InsertNextCell(kind, count, ids)
    grid.SetPoints(points)
    return grid


def with_labels(data: Any) -> Any:
    labels = vtk.vtkIntArray()
    labels.SetName("r\u00e9gion & co")
    for cell in range(data.GetNumberOfCells()):
        labels.InsertNextValue(10 + cell)
    data.GetCellData().AddArray(labels)
    return data


def make_lattices() -> list[Any]:
    """Each has the volumes 2, 2, 2 and 2, or 1, 3, 1 and 3, and hides its third cell."""
    image, axes, structured = vtk.vtkImageData(), vtk.vtkRectilinearGrid(), vtk.vtkStructuredGrid()
    image.SetOrigin(5, 6, 7)
    image.SetSpacing(0.5, 1, 4)
    x, y, z, points = vtk.vtkDoubleArray(), vtk.vtkDoubleArray(), vtk.vtkDoubleArray(), vtk.vtkPoints()
    for array, values in ((x, (0, 1, 4)), (y, (0, 1, 2)), (z, (7, 8))):
        for value in values:
            array.InsertNextValue(value)
    axes.SetXCoordinates(x)
    axes.SetYCoordinates(y)
    axes.SetZCoordinates(z)
    for k in (0, 1):
        for j in (0, 1, 2):
            for i in (0, 1, 4):
                points.InsertNextPoint(i + j, j + k, k)
    structured.SetPoints(points)
    for lattice in (image, axes, structured):
        lattice.SetExtent(1, 3, 0, 2, 0, 1)
        with_labels(lattice).AllocateCellGhostArray().SetValue(2, vtk.vtkDataSetAttributes.HIDDENCELL)
    return [image, axes, structured]


def make_surface() -> Any:
    """A pyramid of volume 2, as a line, a polygon, a triangle and a strip."""
    surface, points = vtk.vtkPolyData(), vtk.vtkPoints()
    for point in ((0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0), (0, 0, 3)):
        points.InsertNextPoint(point)
    surface.SetPoints(points)
    surface.Allocate()
    for kind, ids in ((3, [0, 2]), (7, [3, 2, 1, 0]), (5, [3, 0, 4]), (6, [0, 1, 4, 2, 3])):
        surface.InsertNextCell(kind, len(ids), ids)
    return with_labels(surface)


def write(writer: Any, data: Any, name: str, *settings: str) -> None:
    writer.SetInputData(data)
    writer.SetFileName(str(Path(__file__).with_name(name)))
    for setting in settings:
        getattr(writer, setting)()
    writer.Write()


for name, *settings in (
    ("text.vtu", "SetDataModeToAscii"),
    ("base64.vtu", "SetDataModeToBinary", "SetCompressorTypeToNone", "SetByteOrderToBigEndian"),
    ("raw_zlib.vtu", "EncodeAppendedDataOff", "SetHeaderTypeToUInt64"),
    ("lz4.vtu", "SetCompressorTypeToLZ4"),
    ("lzma.vtu", "SetCompressorTypeToLZMA"),
):
    write(vtk.vtkXMLUnstructuredGridWriter(), make_grid(), name, *settings)
for version in (42, 51):
    for form, setting in (("text", "SetFileTypeToASCII"), ("binary", "SetFileTypeToBinary")):
        legacy = vtk.vtkUnstructuredGridWriter()
        legacy.SetFileVersion(version)
        write(legacy, make_grid(), f"{form}_{version / 10}.vtk", setting)
for data, ending in zip([*make_lattices(), make_surface()], ("vti", "vtr", "vts", "vtp"), strict=True):
    write(vtk.vtkXMLDataSetWriter(), data, f"labeled.{ending}")
    write(vtk.vtkDataSetWriter(), data, f"labeled_{ending}.vtk", "SetFileTypeToBinary")
solids = [(24, 10), (25, 20), (26, 15), (27, 13), (29, 27), (31, 12), (32, 18), (33, 24), (71, 35), (72, 64), (73, 40)]
polygons = [(22, 6), (23, 8), (28, 9), (30, 6), (34, 7), (69, 15), (70, 16)]
for name, kinds in (("curved.vtu", solids), ("curved_plane.vtu", polygons)):
    write(vtk.vtkXMLUnstructuredGridWriter(), make_curved(kinds), name, "EncodeAppendedDataOff")
