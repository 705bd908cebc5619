//! Curved cells. The samples hold reference cells under a map whose Jacobian is 1 + y / 4.

use tetrafreeq::{read_mesh, read_solid};

use super::{assert_bad, assert_volumes, joined, mesh_of, sample};

/// From the volume of a reference cell, and the y of its centroid.
const fn mapped(volume: f64, y: f64) -> f64 {
    volume * (1.0 + y / 4.0)
}

const TET: f64 = mapped(1.0 / 6.0, 0.25);
/// These are also the areas of the quadrilateral and of the triangle.
const HEX: f64 = mapped(1.0, 0.5);
const WEDGE: f64 = mapped(0.5, 1.0 / 3.0);
const PYRAMID: f64 = mapped(1.0 / 3.0, 0.375);

#[test]
fn gmshs_and_vtks_elements_have_their_exact_volumes() {
    let check = |name, volumes: &[f64]| assert_volumes(&read_mesh(sample(name)).unwrap(), volumes);
    check("curved.msh", &[&[PYRAMID; 2][..], &[TET; 4], &[HEX; 4], &[WEDGE; 4]].concat());
    check("curved_plane.msh", &[[WEDGE; 4], [HEX; 4]].concat());
    check("curved.vtu", &[TET, HEX, WEDGE, PYRAMID, HEX, WEDGE, WEDGE, HEX, TET, HEX, WEDGE]);
    check("curved_plane.vtu", &[WEDGE, HEX, HEX, HEX, WEDGE, WEDGE, HEX]);
    assert_bad(read_solid(sample("curved_plane.vtu")), "cell 0 is curved, but the faces of a solid are flat");
}

/// One cell on these nodes, each of which is three digits.
fn cell(code: i32, nodes: &str, map: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let place = |node: &str| map([0, 1, 2].map(|axis| f64::from(node.as_bytes()[axis] - b'0') / 2.0));
    let (count, points) = (nodes.split(' ').count(), joined(nodes.split(' ').flat_map(place)));
    format!(
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {count} double\n{points}\n\
         CELLS 1 {}\n{count} {}\nCELL_TYPES 1\n{code}\n",
        count + 1,
        joined(0..count)
    )
}

const CUBE: &str = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 \
                    011 211 101 121 110 112 111";

#[test]
fn a_lagrange_hexahedron_may_have_the_order_of_vtk_8() {
    for nodes in [CUBE, &CUBE.replace("221 021", "021 221")] {
        let text = cell(72, nodes, |[x, y, z]| [x + x * y / 4.0, y + z * z, z]);
        assert_volumes(&mesh_of(&text).unwrap(), &[HEX]);
        let unequal = text + "CELL_DATA 1\nFIELD f 1\nHigherOrderDegrees 3 1 int\n2 2 1\n";
        assert_bad(mesh_of(unequal), "with one order up to 10 along all axes");
    }
    assert_bad(mesh_of(cell(79, CUBE, |point| point)), "only Lagrange's are read");
}

#[test]
fn elements_make_a_flat_mesh_only_if_that_is_the_same_region() {
    let is_curved = |map: fn([f64; 3]) -> [f64; 3]| mesh_of(cell(29, CUBE, map)).unwrap().view().is_curved();
    assert!(!is_curved(|[x, y, z]| [1e6 + x / 3.0 + x * y / 7.0, y, z / 3.0]));
    assert!(is_curved(|[x, y, z]| [x + 1e-11 * y * y, y, z]));
    assert!(is_curved(|[x, y, z]| [x, y, z + x * y]));
}
