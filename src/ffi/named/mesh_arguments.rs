//! The arguments of calls on many cells or faces: a mesh in any form, a subset, and its degrees.

use std::ffi::CStr;

use super::argument::{Argument, PackedLists};
use super::arguments::Arguments;
use super::array::TFQ_TYPE_BOOL;
use crate::api::meshes::{MeshForm, reads_whole_mesh};
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::ffi::call::Call;
use crate::ffi::pointers::checked_count;
use crate::{
    CurvedArrays, Curves, Error, MAX_DEGREE, MAX_ORDER, Mesh, Options, Points, Polyhedron, Progress, Result,
    Space, Status, Subset,
};

/// The names of a subset's two forms: a list or a mask, and a range.
pub type SubsetNames = [&'static str; 2];
pub const SOME_CELLS: SubsetNames = ["cells", "cell_range"];
pub const SOME_FACES: SubsetNames = ["faces", "face_range"];

/// The arrays of indices of a curved mesh, in the order of [`CurvedArrays`].
pub const CURVED_INDICES: [&CStr; 6] = [
    c"element_offsets",
    c"element_nodes",
    c"element_orders",
    c"cell_elements",
    c"face_elements",
    c"face_curve_offsets",
];

impl Arguments<'_> {
    pub fn has_subset(&self, names: SubsetNames) -> bool {
        names.iter().any(|name| self.find(name).is_some())
    }

    /// Some of `total` cells or faces.
    pub fn subset(&self, [list, range]: SubsetNames, total: usize) -> Result<Subset<'_>> {
        let base = self.convention.base();
        match (self.find(list), self.find(range)) {
            (None, None) => Ok(Subset::All),
            (Some(_), Some(_)) => fail!(BadArgument, "give {list} or {range}, but not both"),
            (Some(mask), None) if mask.code == TFQ_TYPE_BOOL => {
                if !mask.is_vector() || mask.len() != total {
                    return mask.refuse(mask.option_status(), &format!("a mask of {total} entries"));
                }
                let mut numbers = Vec::new();
                (0..total)
                    .filter(|&item| mask.at(item) != 0.0)
                    .try_for_each(|item| numbers.try_push(item as i64 + base))?;
                Ok(Subset::List(mask.keep(numbers)))
            }
            (Some(list), None) if !list.is_vector() => {
                list.refuse(list.option_status(), "a vector of indices, or a mask")
            }
            (Some(list), None) => list.indices(list.range(Some(total))).map(Subset::List),
            (None, Some(range)) => {
                let &[first, count] = range.indices(i64::MIN..=i64::MAX)? else {
                    return range.refuse(Status::BadArgument, "the first number and a count");
                };
                if count > 0 && !(base..=base + total as i64 - count).contains(&first) {
                    fail!(
                        BadIndex,
                        "the range of {count} from {first} on is not among the {total}, which are numbered from {base}"
                    );
                }
                let count = checked_count("the count of the range", count)?;
                Ok(if count == 0 { Subset::List(&[]) } else { Subset::Range { first, count } })
            }
        }
    }

    /// Whether each cell or face has a degree of its own. The shape alone decides, so that a call does not change its
    /// meaning when it happens to have three cells.
    pub fn has_degree_for_each(&self, options: &Options) -> bool {
        self.find("degree")
            .is_none_or(|given| given.len() != 1 && (options.space != Space::Tensor || given.columns <= 1))
    }

    /// The argument `degree`, or `degrees`.
    fn degrees(&self) -> Result<&Argument<'_>> {
        match (self.find("degree"), self.find("degrees")) {
            (Some(_), Some(_)) => fail!(BadArgument, "give degree or degrees, but not both"),
            (_, each) => each.map_or_else(|| self.get("degree"), Ok),
        }
    }

    /// The degree of each of `count` cells or faces.
    pub fn degree_for_each(&self, count: usize) -> Result<Vec<u32>> {
        let given = self.degrees()?;
        if given.name == "degrees" && given.len() != count {
            fail!(BadArgument, "there are {} degrees for a subset of {count}", given.len());
        }
        if !given.is_vector() || given.len() != count {
            return given.refuse(
                Status::BadDegree,
                &format!("one degree, or a vector of {count}, one for each rule"),
            );
        }
        let mut degrees = collect(std::iter::repeat_n(0, count))?;
        for (position, degree) in degrees.iter_mut().enumerate() {
            *degree = given.degree(position)?;
            if *degree > MAX_DEGREE && given.is_strict() {
                fail!(
                    BadDegree,
                    "{} is {degree}; it must be from 0 to {MAX_DEGREE}",
                    given.vector_entry(position)
                );
            }
        }
        Ok(degrees)
    }

    /// The degree that all cells or faces share.
    pub fn degree_for_all(&self, axes: usize, options: &mut Options) -> Result<u32> {
        let given = self.degrees()?;
        if given.len() != 1 && given.len() != axes {
            let forms = format!(
                "a row with a degree for each of the {axes} axes, or a column with one for each rule"
            );
            return given.refuse(Status::BadDegree, &forms);
        }
        self.degree(axes, options)
    }

    /// Whether the mesh lies in the plane.
    fn is_plane(&self) -> Result<bool> {
        let dimension = self.integer("dimension", 0, 0..=3)?;
        match (dimension, self.columns("vertices")?) {
            (0 | 2, 2) | (2, 3) => Ok(true),
            (0 | 3, 3) => Ok(false),
            (_, columns) => {
                fail!(BadArgument, "the dimension is {dimension}, and the vertices have {columns} columns")
            }
        }
    }

    /// The mesh of the arguments' vertices with these lists.
    pub fn view<'s>(&'s self, faces: PackedLists<'s>, cells: PackedLists<'s>) -> Result<Mesh<'s>> {
        let mesh = Mesh::new(
            self.points_in_space("vertices")?,
            faces.offsets,
            faces.items,
            cells.offsets,
            cells.items,
        )
        .with_curved_arrays(self.curved_arrays()?);
        Ok(if self.is_plane()? { mesh.in_plane() } else { mesh }.with_index_base(self.convention.index_base))
    }

    /// The rows of x, y and a weight of an argument that may be absent.
    fn control_points(&self, name: &str) -> Result<Points<'_>> {
        self.find(name).map_or(Ok(Points::row_major(&[])), Argument::points)
    }

    /// The library checks each index when it comes to it.
    fn indices_or_none(&self, name: &str) -> Result<&[i64]> {
        self.find(name)
            .filter(|given| given.len() > 0)
            .map_or(Ok(&[]), |given| given.indices(-1..=*given.range(None).end()))
    }

    fn curved_arrays(&self) -> Result<CurvedArrays<'_>> {
        let mut indices: [&[i64]; 6] = Default::default();
        for (array, name) in indices.iter_mut().zip(CURVED_INDICES) {
            *array = self.indices_or_none(name.to_str().unwrap_or_default())?;
        }
        Ok(CurvedArrays::of(indices, self.control_points("face_curve_points")?))
    }

    pub fn curves(&self) -> Result<Curves<'_>> {
        Ok(Curves::new(self.indices_or_none("curve_offsets")?, self.control_points("curve_points")?))
    }

    /// The orders of isoparametric cells, if they are given.
    fn orders(&self) -> Result<Option<Vec<u32>>> {
        let Some(given) = self.find("order") else { return Ok(None) };
        let orders = (0..given.vector()?.len()).map(|cell| given.at(cell));
        if let Some(order) = orders.clone().find(|&order| !(1..=MAX_ORDER).any(|own| f64::from(own) == order))
        {
            let cause =
                format!("{} has {order}; an order is a whole number from 1 to {MAX_ORDER}", given.label);
            return Err(Error::new(given.option_status(), cause));
        }
        collect(orders.map(|order| order as u32)).map(Some)
    }

    fn list_count(&self, offsets: &str, items: &str) -> Result<usize> {
        self.find(offsets)
            .map_or_else(|| Ok(self.get(items)?.rows), |offsets| Ok(offsets.len().saturating_sub(1)))
    }

    /// The mesh of faces and of cells that list faces. Of the cells that are not `picked`, nothing is converted.
    fn listed_mesh(&self, picked: Option<&[i64]>) -> Result<Mesh<'_>> {
        let index = |number: &i64| number.unsigned_abs().wrapping_sub(self.convention.base() as u64) as usize;
        let picked_cells = picked.map(|numbers| collect(numbers.iter().map(index))).transpose()?;
        let face_count = self.list_count("face_offsets", "face_vertices")?;
        let cells = match self.find("cell_faces") {
            Some(_) => self.lists("cell_offsets", "cell_faces", Some(face_count), picked_cells.as_deref())?,
            None => PackedLists::default(),
        };
        let mut picked_faces = Vec::new();
        for &cell in picked_cells.iter().flatten() {
            let Some(&[start, end, ..]) = cells.offsets.get(cell..) else { continue };
            let faces = cells.items.get(index(&start)..index(&end)).unwrap_or_default();
            faces.iter().try_for_each(|face| picked_faces.try_push(index(face)))?;
        }
        // A vertex beyond the last fails only its own cells.
        self.view(
            self.lists("face_offsets", "face_vertices", None, picked.map(|_| &picked_faces[..]))?,
            cells,
        )
    }

    /// In how many forms the cells are given.
    fn cell_forms(&self) -> usize {
        ["cell_faces", "cell_vertices", "face_owners"].iter().filter(|name| self.find(name).is_some()).count()
    }

    /// The form that the library must build a mesh from, unless the cells list their faces.
    fn other_form<'s>(&'s self, orders: Option<&'s [u32]>) -> Result<Option<MeshForm<'s>>> {
        let given = self.get("vertices")?;
        if self.cell_forms() != 1 {
            fail!(
                BadArgument,
                "the cells need one of cell_faces, cell_vertices and face_owners, and only one"
            );
        }
        if self.find("cell_faces").is_none()
            && self.view(PackedLists::default(), PackedLists::default())?.is_curved()
        {
            fail!(BadArgument, "the arrays of a curved mesh need its cell_faces");
        }
        if self.find("cell_vertices").is_some() {
            let cells = self.lists("cell_offsets", "cell_vertices", Some(given.rows), None)?;
            let PackedLists { offsets: cell_offsets, items: cell_vertices } = cells;
            return Ok(Some(match (orders, given.columns) {
                (Some(orders), _) => MeshForm::Elements {
                    vertices: self.points_in_space("vertices")?,
                    cell_offsets,
                    cell_vertices,
                    orders,
                },
                (_, 2) => MeshForm::Polygons { vertices: given.points()?, cell_offsets, cell_vertices },
                _ => MeshForm::Cells { vertices: given.points()?, cell_offsets, cell_vertices },
            }));
        }
        let Some(owners) = self.find("face_owners") else { return Ok(None) };
        let lists = self.lists("face_offsets", "face_vertices", Some(given.rows), None)?;
        let faces = Polyhedron::new(given.points()?, lists.offsets, lists.items);
        let cell_or_none = -1..=*owners.range(None).end();
        let neighbors = self.find("face_neighbors").map(|neighbors| neighbors.indices(cell_or_none.clone()));
        Ok(Some(MeshForm::Owners {
            faces: faces.with_index_base(self.convention.index_base),
            owners: owners.indices(cell_or_none)?,
            neighbors: neighbors.transpose()?.unwrap_or_default(),
        }))
    }

    /// The part of each of `count` cells. NaN or a negative number is none.
    fn parts(&self, count: usize) -> Result<&[i64]> {
        let given = self.get("parts")?;
        if !given.is_vector() || given.len() != count {
            fail!(
                BadArgument,
                "the partition has {} entries for {count} cells; it must be a vector of {count} numbers",
                given.len()
            );
        }
        let (mut parts, range) = (collect(std::iter::repeat_n(-1, count))?, given.range(None));
        for cell in (0..count).filter(|&cell| given.at(cell) >= 0.0) {
            if given.at(cell) < *range.start() as f64 && given.is_strict() {
                fail!(
                    BadIndex,
                    "{} is {}. If the parts count from 0, as METIS's do, add 1 to all; if it means no part, make it NaN or -1",
                    given.entry(cell),
                    given.at(cell)
                );
            }
            parts[cell] = given.index(cell, &range)?;
        }
        Ok(given.keep(parts))
    }

    /// The whole mesh, in whichever form it was given, with its faces merged and its cells united if that was asked.
    pub fn mesh(&self, call: &mut Call) -> Result<Mesh<'_>> {
        let orders = self.orders()?;
        // The progress that the caller hears is that of the work on the mesh.
        let mut build = |step: usize, form| {
            self.built[step]
                .get_or_try_init(|| call.workspace.build_mesh(form, &mut Progress::none()))
                .map(|mesh| mesh.view())
        };
        let mut mesh = self
            .other_form(orders.as_deref())?
            .map_or_else(|| self.listed_mesh(None), |form| build(0, form))?;
        let (stated, found) = (self.integer("dimension", 0, 0..=3)?, mesh.dimension());
        if stated != 0 && stated as usize != found {
            fail!(
                BadArgument,
                "the dimension is {stated}, but that of the cells as they are given is {found}"
            );
        }
        if self.switch("merge_faces", false)? {
            mesh = build(1, MeshForm::Polyhedra(mesh))?;
        }
        if self.find("curve_points").is_some() {
            mesh = build(2, MeshForm::Curves(mesh, self.curves()?))?;
        }
        if self.find("parts").is_some() {
            mesh = build(3, MeshForm::Partition { fine: mesh, parts: self.parts(mesh.cell_count())? })?;
        }
        Ok(mesh)
    }

    /// As [`Self::mesh`], for a call that also takes faces without cells.
    pub fn mesh_or_faces(&self, call: &mut Call) -> Result<Mesh<'_>> {
        let needs_cells = ["cell_offsets", "merge_faces", "parts", "curve_points"]
            .iter()
            .any(|name| self.find(name).is_some());
        if self.cell_forms() == 0 && !needs_cells { self.listed_mesh(None) } else { self.mesh(call) }
    }

    /// A mesh and a subset of its cells, for a call that reads no others. Its cost is then that of the subset.
    pub fn some_cells(&self, call: &mut Call) -> Result<(Mesh<'_>, Subset<'_>)> {
        let is_listed = self.cell_forms() == 1
            && self.find("cell_faces").is_some()
            && self.find("parts").is_none()
            && !self.switch("merge_faces", false)?;
        if is_listed
            && let cells @ Subset::List(picked) =
                self.subset(SOME_CELLS, self.list_count("cell_offsets", "cell_faces")?)?
            && !reads_whole_mesh(self.list_count("cell_offsets", "cell_faces")?, picked.len())
        {
            return Ok((self.listed_mesh(Some(picked))?, cells));
        }
        let mesh = self.mesh(call)?;
        Ok((mesh, self.subset(SOME_CELLS, mesh.cell_count())?))
    }
}
