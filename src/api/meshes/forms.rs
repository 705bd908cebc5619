//! Meshes as other codes hold them. Each function takes linear time, and copies what it is given.

pub use crate::geometry::curved::MAX_ORDER;
pub use crate::mesh::curved::arrays::CurvedArrays;
pub use crate::mesh::curved::curves::Curves;
use crate::mesh::curved::outline::outline;
use crate::mesh::forms::{self, Connectivity};
pub use crate::mesh::owned::OwnedMesh;
use crate::{IndexBase, Mesh, Options, Points, Polyhedron, Progress, Result, Workspace};

/// A mesh of tetrahedra, pyramids, wedges and hexahedra, which have 4, 5, 6 and 8 vertices in VTK's order.
///
/// Cell `c` has the vertices `cell_vertices[cell_offsets[c]..cell_offsets[c + 1]]`. Shapes may be mixed, and a cell may
/// be collapsed by repeating a vertex. Faces are numbered as they first appear. If every z is 0, the cells are polygons.
///
/// ```
/// use tetrafreeq::{IndexBase, mesh_from_cells};
///
/// let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 3.], [0., 0., -6.]];
/// let mesh = mesh_from_cells(&vertices, &[0, 4, 8], &[0, 1, 2, 3, 0, 1, 2, 4], IndexBase::Zero)?;
/// assert_eq!(mesh.view().face_count(), 7);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn mesh_from_cells<'a>(
    vertices: impl Into<Points<'a>>,
    cell_offsets: &[i64],
    cell_vertices: &[i64],
    index_base: IndexBase,
) -> Result<OwnedMesh> {
    MeshForm::Cells { vertices: vertices.into(), cell_offsets, cell_vertices }.build(index_base)
}

/// A mesh of isoparametric cells, with their nodes in VTK's order. It lies in the plane if every z is 0, or there is none.
///
/// `orders` has one order for all cells, or one for each, from 1 to [`MAX_ORDER`]. A cell's number of nodes tells its
/// shape, and whether it is a serendipity form. At order 1, a hexahedron is trilinear.
///
/// ```
/// use tetrafreeq::{IndexBase, Options, mesh_from_cells_of_order, validate_mesh};
///
/// // A triangle, one of whose sides is a parabola.
/// let vertices = [[0., 0.], [2., 0.], [0., 2.], [1., -0.3], [1., 1.], [0., 1.]];
/// let mesh = mesh_from_cells_of_order(&vertices, &[0, 6], &[0, 1, 2, 3, 4, 5], &[2], IndexBase::Zero)?;
/// assert!((validate_mesh(&mesh.view(), &Options::default())?.volume - 2.4).abs() < 1e-14);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn mesh_from_cells_of_order<'a, const D: usize>(
    vertices: impl Into<Points<'a, D>>,
    cell_offsets: &[i64],
    cell_vertices: &[i64],
    orders: &[u32],
    index_base: IndexBase,
) -> Result<OwnedMesh> {
    MeshForm::Elements { vertices: vertices.into().in_space(), cell_offsets, cell_vertices, orders }
        .build(index_base)
}

/// A mesh in the plane, with rational Bézier curves in the place of some of its edges.
pub fn mesh_with_curves(mesh: &Mesh, curves: Curves) -> Result<OwnedMesh> {
    MeshForm::Curves(*mesh, curves).build(mesh.faces.index_base)
}

/// A mesh in the plane, whose cells are loops of vertices that turn either way. Its faces are their edges, numbered as
/// they first appear, and its vertices get z = 0.
pub fn mesh_from_polygons<'a>(
    vertices: impl Into<Points<'a, 2>>,
    cell_offsets: &[i64],
    cell_vertices: &[i64],
    index_base: IndexBase,
) -> Result<OwnedMesh> {
    MeshForm::Polygons { vertices: vertices.into(), cell_offsets, cell_vertices }.build(index_base)
}

/// The same cells, with each face stored once where each cell had a copy of its own. Copies may start anywhere and
/// turn either way. Faces are numbered as they first appear in the cells, and turn as they do there.
pub fn mesh_from_polyhedra(mesh: &Mesh) -> Result<OwnedMesh> {
    MeshForm::Polyhedra(*mesh).build(mesh.faces.index_base)
}

/// A mesh whose face `f` lies between the cells `owners[f]` and `neighbors[f]`, as in OpenFOAM and code_saturne.
///
/// A number under the index base of `faces` stands for no cell. `neighbors` may stop after the last inner face.
/// Faces keep their numbers.
pub fn mesh_from_owners(faces: &Polyhedron, owners: &[i64], neighbors: &[i64]) -> Result<OwnedMesh> {
    MeshForm::Owners { faces: *faces, owners, neighbors }.build(faces.index_base)
}

/// A mesh whose cell `p` is the union of the cells of `fine` whose entry of `parts` is `p`.
///
/// A cell whose entry is under the index base is left out. A part need not be connected. The faces are those of `fine`
/// that bound a part, and [`OwnedMesh::face_numbers`] has their numbers there.
pub fn mesh_from_partition(fine: &Mesh, parts: &[i64]) -> Result<OwnedMesh> {
    MeshForm::Partition { fine: *fine, parts }.build(fine.faces.index_base)
}

/// The arguments of one of the functions above.
pub(crate) enum MeshForm<'a> {
    Cells {
        vertices: Points<'a>,
        cell_offsets: &'a [i64],
        cell_vertices: &'a [i64],
    },
    Polygons {
        vertices: Points<'a, 2>,
        cell_offsets: &'a [i64],
        cell_vertices: &'a [i64],
    },
    Elements {
        vertices: Points<'a>,
        cell_offsets: &'a [i64],
        cell_vertices: &'a [i64],
        orders: &'a [u32],
    },
    Curves(Mesh<'a>, Curves<'a>),
    /// A flat mesh that looks like a curved one.
    Outline(Mesh<'a>),
    Polyhedra(Mesh<'a>),
    Owners {
        faces: Polyhedron<'a>,
        owners: &'a [i64],
        neighbors: &'a [i64],
    },
    Partition {
        fine: Mesh<'a>,
        parts: &'a [i64],
    },
}

impl MeshForm<'_> {
    fn build(self, index_base: IndexBase) -> Result<OwnedMesh> {
        Workspace { index_base, ..Workspace::new() }.build_mesh(self, &mut Progress::none())
    }
}

impl Workspace {
    pub(crate) fn build_mesh(&mut self, form: MeshForm, progress: &mut Progress) -> Result<OwnedMesh> {
        let context = &mut self.begin(&Options::default(), progress)?;
        let cells = |offsets, vertices| Connectivity { offsets, vertices };
        let mesh = match form {
            MeshForm::Cells { vertices, cell_offsets, cell_vertices } => {
                forms::from_cells(vertices, cells(cell_offsets, cell_vertices), context)
            }
            MeshForm::Polygons { vertices, cell_offsets, cell_vertices } => {
                forms::from_polygons(vertices, cells(cell_offsets, cell_vertices), context)
            }
            MeshForm::Elements { vertices, cell_offsets, cell_vertices, orders } => {
                forms::from_elements(vertices, cells(cell_offsets, cell_vertices), orders, context)
            }
            MeshForm::Curves(mesh, curves) => forms::with_curves(&mesh, curves, context),
            MeshForm::Outline(mesh) => outline(&mesh, context).map(|(flat, _)| flat),
            MeshForm::Polyhedra(mesh) => forms::from_polyhedra(&mesh, context),
            MeshForm::Owners { faces, owners, neighbors } => {
                forms::from_owners(&faces, owners, neighbors, context)
            }
            MeshForm::Partition { fine, parts } => forms::from_partition(&fine, parts, context),
        }?;
        Ok(mesh.with_index_base(self.index_base))
    }
}
