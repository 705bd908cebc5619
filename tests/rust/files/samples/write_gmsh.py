"""Has Gmsh write the .msh samples of this folder. It needs the package gmsh from PyPI; the tests do not.

The curved ones hold reference cells, 2 apart along x, under the map (x + x y / 4 + y^2 / 8, y + z^2 / 8, z).
"""

from __future__ import annotations

from pathlib import Path

import gmsh  # type: ignore[import-not-found]

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
# By the types of order 1.
CORNERS = {
    2: TRIANGLE,
    3: SQUARE,
    4: [*TRIANGLE, (0, 0, 1)],
    5: [(x, y, z) for z in (0, 1) for x, y, _ in SQUARE],
    6: [(x, y, z) for z in (0, 1) for x, y, _ in TRIANGLE],
    7: [*SQUARE, (0, 0, 1)],
}


def write(name: str, version: float, is_binary: bool) -> None:
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", is_binary)
    gmsh.write(str(Path(__file__).with_name(name)))


def add_element(dimension: int, kind: int, coordinates: list[float]) -> None:
    entity, first = gmsh.model.addDiscreteEntity(dimension), gmsh.model.mesh.getMaxNodeTag() + 1
    tags = range(first, first + len(coordinates) // 3)
    gmsh.model.mesh.addNodes(dimension, entity, tags, coordinates)
    gmsh.model.mesh.addElementsByType(entity, kind, [], tags)


def make_curved(dimension: int, kinds: list[tuple[int, int, bool]]) -> None:
    elements = []
    for place, (linear, order, is_incomplete) in enumerate(kinds):
        gmsh.clear()
        add_element(dimension, linear, [x for corner in CORNERS[linear] for x in corner])
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", is_incomplete)
        gmsh.model.mesh.setOrder(order)
        (kind,), _, (nodes,) = gmsh.model.mesh.getElements(dimension)
        points = [gmsh.model.mesh.getNode(node)[0] for node in nodes]
        moved = [(2 * place + x + x * y / 4 + y * y / 8, y + z * z / 8, z) for x, y, z in points]
        elements.append((kind, [x for point in moved for x in point]))
    gmsh.clear()
    for kind, coordinates in elements:
        add_element(dimension, kind, coordinates)


def make_boxes() -> None:
    """Two boxes of volumes 1 and 2, along x. Groups overlap, and have tags that other dimensions have too."""
    gmsh.clear()
    short, long = gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1), gmsh.model.occ.addBox(1, 0, 0, 2, 1, 1)
    gmsh.model.occ.fragment([(3, short)], [(3, long)])
    gmsh.model.occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(curve, 2)
    for _, surface in gmsh.model.getEntities(2):
        gmsh.model.mesh.setTransfiniteSurface(surface)
        gmsh.model.mesh.setRecombine(2, surface)
    for _, volume in gmsh.model.getEntities(3):
        gmsh.model.mesh.setTransfiniteVolume(volume)
    walls = [abs(tag) for _, tag in gmsh.model.getBoundary(gmsh.model.getEntities(3))]
    gmsh.model.addPhysicalGroup(3, [1, 2], 1, "all")
    gmsh.model.addPhysicalGroup(3, [2], 7, "the long box")
    gmsh.model.addPhysicalGroup(2, walls, 1, "walls")
    gmsh.model.addPhysicalGroup(2, [1], 7, "inlet")
    gmsh.model.addPhysicalGroup(2, [2], 30)
    gmsh.model.mesh.generate(3)


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
make_boxes()
for version in (2.2, 4.1):
    write(f"text_{version}.msh", version, False)
    write(f"binary_{version}.msh", version, True)
orders = [(2, False), (2, True), (3, True), (4, False)]
make_curved(3, [(7, 2, False), (7, 2, True), *((kind, *order) for kind in (4, 5, 6) for order in orders)])
write("curved.msh", 4.1, True)
make_curved(2, [(kind, *order) for kind in (2, 3) for order in orders])
write("curved_plane.msh", 2.2, False)
