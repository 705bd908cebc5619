//! What a shape cuts: the cells and the walls of a Cartesian grid or of a mesh, in space or in the plane z = 0.

mod cells;

use std::sync::Arc;

use self::cells::MeshCells;
use super::planes::Planes;
use crate::base::results::Summary;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::batch::subset::{Selection, Subset};
use crate::geometry::primitives::simplex::reference_size;
use crate::geometry::primitives::vector::{Bounds, Point, extent};
use crate::measure::{Cuboid, Loader};
use crate::{Context, IndexBase, Kind, Mesh, Report, Result};

/// A cell that lacks no more than this share of its box is that box.
const BOX_WITHIN: f64 = 8.0 * f64::EPSILON;

/// The cells and the walls of a Cartesian grid or of a mesh, validated, for any number of shapes to cut.
///
/// Make it with [`background_of_planes`](crate::background_of_planes) or
/// [`background_of_mesh`](crate::background_of_mesh). It never changes, so copies share it, and so may threads.
#[derive(Clone, Debug)]
pub struct Background {
    layout: Arc<Tiling>,
    pub(crate) index_base: IndexBase,
}

#[derive(Debug)]
enum Tiling {
    Planes(Planes),
    Mesh(Box<MeshCells>),
}

/// Scratch memory for the measures of whole cells and walls.
#[derive(Default)]
pub struct WholeScratch {
    cell: Loader,
    wall: <Mesh<'static> as Cells>::Scratch,
}

impl Background {
    pub(crate) fn of_planes(planes: &[&[f64]], index_base: IndexBase, context: &Context) -> Result<Self> {
        Ok(Self { layout: Arc::new(Tiling::Planes(Planes::new(planes, context)?)), index_base })
    }

    /// Validates every cell. The report gets their volume.
    pub(crate) fn of_mesh(mesh: &Mesh, report: &mut Report, context: &mut Context) -> Result<Self> {
        let index_base = mesh.faces.index_base;
        let mut cells = MeshCells::new(mesh, report, context)?;
        cells.mesh = cells.mesh.with_index_base(index_base);
        Ok(Self { layout: Arc::new(Tiling::Mesh(Box::new(cells))), index_base })
    }

    /// 2 in the plane, and otherwise 3.
    pub fn dimension(&self) -> usize {
        match &*self.layout {
            Tiling::Planes(planes) => planes.dimension(),
            Tiling::Mesh(cells) => cells.mesh.view().dimension(),
        }
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        match &*self.layout {
            Tiling::Planes(planes) => planes.cell_count(),
            Tiling::Mesh(cells) => cells.bounds.len(),
        }
    }

    /// The number of walls. Those of a mesh are its faces. A Cartesian grid has first those across x, then y, then z,
    /// each with x running fastest.
    pub fn wall_count(&self) -> usize {
        match &*self.layout {
            Tiling::Planes(planes) => planes.wall_count(),
            Tiling::Mesh(cells) => cells.sides.len(),
        }
    }

    pub(crate) fn all_cells(&self) -> Result<Selection<'static>> {
        Selection::within("grid", "cell", Subset::All, self.cell_count(), self.index_base)
    }

    pub(crate) fn planes(&self) -> Option<&Planes> {
        if let Tiling::Planes(planes) = &*self.layout { Some(planes) } else { None }
    }

    fn mesh_cells(&self) -> Option<&MeshCells> {
        if let Tiling::Mesh(cells) = &*self.layout { Some(cells) } else { None }
    }

    /// The caller's mesh, but with the faces on its boundary turned outward.
    pub(crate) fn mesh(&self) -> Option<Mesh<'_>> {
        self.mesh_cells().map(|cells| cells.mesh.view())
    }

    /// For each face that a cell of [`Self::mesh`] lists: 1 if it turns outward, -1 if inward, 0 if it does not count.
    pub(crate) fn signs_of(&self, cell: usize) -> &[i8] {
        self.mesh_cells().map_or(&[], |cells| &cells.signs[cells.span(cell)])
    }

    pub(crate) fn bounds(&self) -> Bounds {
        match &*self.layout {
            Tiling::Planes(planes) => planes.bounds(),
            Tiling::Mesh(cells) => cells.whole_bounds,
        }
    }

    pub(crate) fn bounds_of_cell(&self, cell: usize) -> Bounds {
        match &*self.layout {
            Tiling::Planes(planes) => planes.bounds_of_cell(cell),
            Tiling::Mesh(cells) => cells.bounds[cell],
        }
    }

    /// The cells that are no valid solids, in order, with the reason. The status of a flat one is `NoVolume`.
    pub(crate) fn faults(&self) -> &[(usize, crate::Error)] {
        self.mesh_cells().map_or(&[], |cells| &cells.faults)
    }

    /// Fails for a cell among the [`Self::faults`].
    pub(crate) fn check_cell(&self, cell: usize) -> Result<()> {
        let faults = self.faults();
        faults
            .binary_search_by_key(&cell, |fault| fault.0)
            .map_or(Ok(()), |place| Err(faults[place].1.clone()))
    }

    /// On a mesh, in the order of the cell's faces.
    pub(crate) fn walls_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        let listed = self.mesh_cells().into_iter().flat_map(move |cells| cells.walls_of(cell));
        self.planes().into_iter().flat_map(move |planes| planes.walls_of(cell)).chain(listed)
    }

    /// The cell that a wall's normal leaves, and the one that it enters. A wall of no area has neither.
    pub(crate) fn cells_at(&self, wall: usize) -> [Option<usize>; 2] {
        match &*self.layout {
            Tiling::Planes(planes) => planes.cells_at(wall),
            Tiling::Mesh(cells) => cells.sides[wall].map(|cell| cell.map(|cell| cell as usize)),
        }
    }

    /// The other cell at a wall of `cell`.
    pub(crate) fn beyond(&self, cell: usize, wall: usize) -> Option<usize> {
        self.cells_at(wall).into_iter().flatten().find(|&other| other != cell)
    }

    pub(crate) fn neighbors_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.walls_of(cell).filter_map(move |wall| self.beyond(cell, wall))
    }

    /// Calls `work` with a mesh that has the wall as a face, and the index of that face.
    pub(crate) fn with_wall<T>(&self, wall: usize, work: impl FnOnce(&Mesh, usize) -> T) -> T {
        match &*self.layout {
            Tiling::Planes(planes) => {
                let (corners, is_flat) = (planes.corners_of_wall(wall), planes.dimension() == 2);
                let offsets = [0, if is_flat { 2 } else { 4 }];
                let face = Mesh::new(&corners, &offsets, &[0, 1, 2, 3], &[], &[]);
                work(&if is_flat { face.in_plane() } else { face }, 0)
            }
            Tiling::Mesh(cells) => work(&cells.mesh.view(), wall),
        }
    }

    /// The corners of a wall, whose normal follows the right-hand rule. In the plane it is to the right of the two.
    pub(crate) fn read_wall(&self, wall: usize, corners: &mut Vec<Point>) -> Result<()> {
        self.with_wall(wall, |mesh, face| mesh.faces.read_face(mesh.faces.face_number(face), corners))
    }

    /// Loads a cell of a mesh as it was validated, whatever the options of the present call.
    pub(crate) fn load_cell(
        &self,
        cell: usize,
        loader: &mut Loader,
        context: &mut Context,
    ) -> Result<Summary> {
        self.mesh_cells().map_or(Ok(Summary::default()), |cells| cells.load(cell, loader, context))
    }

    /// A box gets Gauss's rule and a tetrahedron its stored one, unless fewer nodes are asked for.
    pub(super) fn yield_cell(
        &self,
        cell: usize,
        scratch: &mut WholeScratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        let (bounds, found) = (self.bounds_of_cell(cell), self.load_cell(cell, &mut scratch.cell, context)?);
        let fill = extent(bounds).iter().take(self.dimension()).fold(found.volume, |rest, side| rest / side);
        if self.planes().is_some() || fill >= 1.0 - BOX_WITHIN {
            return maker.make(&mut Cuboid::new(bounds), found, context);
        }
        let space = maker.space(context)?;
        let has_stored_rule = self.dimension() == 3
            && scratch.cell.solid.triangles().len() == 4
            && reference_size(3, space.total_degree()) <= space.dimension();
        let kind = if has_stored_rule && maker.kind() == Kind::Default { Kind::Dense } else { maker.kind() };
        maker.make_of_kind(kind, scratch.cell.measure()?, found, context)
    }

    pub(super) fn yield_wall(
        &self,
        wall: usize,
        scratch: &mut WholeScratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        self.with_wall(wall, |mesh, face| {
            mesh.yield_measure(Part::Walls, face, &mut scratch.wall, maker, context)
        })
    }
}
