//! The cells of a background as a level set sees them: boxes, simplices, and others that are split into simplices.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, noise_of};
use crate::grid::background::Background;
use crate::implicit::{Chart, CutElement, Figure, LagrangeNodes, MAX_LEVEL_SET_ORDER};
use crate::{Context, Mesh, Result};

/// A cone with less than this share of its cell's box is flat.
const FLAT_CONE: f64 = 1e-14;

/// The points at which a level set is given, one cell after another.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LevelSetNodes {
    /// Cell `i`, from 0, has the nodes `offsets[i]..offsets[i + 1]`.
    pub offsets: Vec<usize>,
    /// In the plane, z is 0.
    pub nodes: Vec<[f64; 3]>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LevelSetCell {
    /// It is parallel to the axes, and its faces may be split into rectangles.
    Box,
    Simplex,
    /// It is split into cones, from the mean of its vertices to the fans of its faces.
    Coned,
}

/// The form of each cell, and the places of its nodes among all.
pub struct CellForms {
    pub order: usize,
    pub dimension: usize,
    /// A rounding error of the background's coordinates. All cells take the same, so that they agree on what is zero.
    pub noise: Vector,
    /// Both are empty on a Cartesian grid.
    forms: Vec<LevelSetCell>,
    offsets: Vec<usize>,
}

/// The faces of a cell, each with its sign and the indices of its vertices.
fn faces_of<'a>(
    background: &'a Background,
    mesh: &'a Mesh,
    cell: usize,
) -> impl Iterator<Item = (usize, i8, impl ExactSizeIterator<Item = usize> + Clone)> {
    background.walls_of(cell).enumerate().map(move |(place, wall)| {
        let numbers = mesh.faces.face(mesh.faces.face_number(wall)).unwrap_or_default();
        (
            wall,
            background.signs_of(cell)[place],
            numbers.iter().map(|&number| (number - mesh.faces.base()) as usize),
        )
    })
}

/// Lists the indices of the vertices of a mesh's cell, in order.
pub fn list_vertices(background: &Background, mesh: &Mesh, cell: usize, out: &mut Vec<usize>) -> Result<()> {
    out.clear();
    faces_of(background, mesh, cell).flat_map(|face| face.2).try_for_each(|vertex| out.try_push(vertex))?;
    out.sort_unstable();
    out.dedup();
    Ok(())
}

/// Whether a face is a rectangle in a side of the box. It may have more vertices along its edges.
fn is_in_side([low, high]: Bounds, dimension: usize, corners: impl Iterator<Item = Point> + Clone) -> bool {
    let own = bounds_of(corners.clone());
    let is_side =
        |axis: usize| own[0][axis] == own[1][axis] && [low[axis], high[axis]].contains(&own[0][axis]);
    let ends = |point: Point| {
        (0..3).filter(|&axis| point[axis] == own[0][axis] || point[axis] == own[1][axis]).count()
    };
    (0..dimension).any(is_side)
        && corners.clone().all(|point| ends(point) >= 2)
        && corners.filter(|&point| ends(point) == 3).count() == 1 << (dimension - 1)
}

impl CellForms {
    pub fn new(background: &Background, order: u32, context: &mut Context) -> Result<Self> {
        if !(1..=MAX_LEVEL_SET_ORDER).contains(&order) {
            fail!(
                BadDegree,
                "the order of a level set is {order}; it must be from 1 to {MAX_LEVEL_SET_ORDER}"
            );
        }
        let (order, dimension, cells) = (order as usize, background.dimension(), 0..background.cell_count());
        let sound = cells.clone().filter(|&cell| background.check_cell(cell).is_ok());
        let of_cells = || bounds_of(sound.clone().flat_map(|cell| background.bounds_of_cell(cell)));
        let noise = noise_of(background.planes().map_or_else(of_cells, |planes| planes.bounds()));
        let mut own = Self { order, dimension, noise, forms: Vec::new(), offsets: Vec::new() };
        let Some(mesh) = &background.mesh() else { return Ok(own) };
        let vertices = &mut Vec::new();
        // A cell that failed keeps the nodes of its box, so that values need not know of failures.
        own.forms.refill(cells.len(), LevelSetCell::Box)?;
        for cell in cells.clone() {
            context.poll_at(cell)?;
            list_vertices(background, mesh, cell, vertices)?;
            let (bounds, point) = (background.bounds_of_cell(cell), |vertex| mesh.faces.vertices.get(vertex));
            if vertices.len() == dimension + 1 {
                own.forms[cell] = LevelSetCell::Simplex;
            } else if background.check_cell(cell).is_ok()
                && !faces_of(background, mesh, cell)
                    .all(|face| is_in_side(bounds, dimension, face.2.map(point)))
            {
                own.forms[cell] = LevelSetCell::Coned;
                if order > 1 {
                    fail!(
                        BadDegree,
                        "the order of the level set is {order}, but cell {} takes only order 1: it is no triangle or \
                         tetrahedron, and no box whose sides are exactly parallel to the axes",
                        context.number(cell)
                    );
                }
            }
        }
        // A box would be bilinear on a face that its neighbour splits into triangles.
        let has_cones = own.forms.contains(&LevelSetCell::Coned);
        own.offsets.refill(cells.len() + 1, 0)?;
        for cell in cells {
            let count = match own.forms[cell] {
                LevelSetCell::Simplex => LagrangeNodes::of(dimension, order)?.nodes.len(),
                _ if has_cones => {
                    own.forms[cell] = LevelSetCell::Coned;
                    list_vertices(background, mesh, cell, vertices).map(|()| vertices.len())?
                }
                _ => own.box_size(),
            };
            own.offsets[cell + 1] = own.offsets[cell] + count;
        }
        Ok(own)
    }

    fn box_size(&self) -> usize {
        (self.order + 1).pow(self.dimension as u32)
    }

    pub fn form(&self, cell: usize) -> LevelSetCell {
        self.forms.get(cell).copied().unwrap_or(LevelSetCell::Box)
    }

    /// The number of the nodes of the cells before this one.
    pub fn offset(&self, cell: usize) -> usize {
        self.offsets.get(cell).copied().unwrap_or_else(|| cell.saturating_mul(self.box_size()))
    }

    /// A bound on the interpolant in a cell, where the values are within 1 of zero.
    pub fn lebesgue(&self, cell: usize) -> Result<f64> {
        Ok(match self.form(cell) {
            LevelSetCell::Box => LagrangeNodes::of(1, self.order)?.lebesgue.powi(self.dimension as i32),
            _ => LagrangeNodes::of(self.dimension, self.order)?.lebesgue,
        })
    }

    /// Appends the nodes of a cell. One that two cells share has the same bits in both. `vertices` is scratch memory.
    pub fn add_nodes(
        &self,
        background: &Background,
        cell: usize,
        vertices: &mut Vec<usize>,
        out: &mut Vec<Point>,
    ) -> Result<()> {
        out.make_room(self.offset(cell + 1) - self.offset(cell))?;
        let Some(mesh) = background.mesh().filter(|_| self.form(cell) != LevelSetCell::Box) else {
            let ([low, high], shares) =
                (background.bounds_of_cell(cell), &LagrangeNodes::of(1, self.order)?.nodes);
            let along = |axis: usize| {
                let at = move |&[share, ..]: &Point| {
                    if share == 1.0 { high[axis] } else { low[axis] + (high[axis] - low[axis]) * share }
                };
                shares.iter().take(if axis < self.dimension { shares.len() } else { 1 }).map(at)
            };
            along(2).for_each(|z| along(1).for_each(|y| out.extend(along(0).map(|x| [x, y, z]))));
            return Ok(());
        };
        list_vertices(background, &mesh, cell, vertices)?;
        let corners = vertices.iter().map(|&vertex| Vector::from(mesh.faces.vertices.get(vertex)));
        if self.order == 1 {
            out.extend(corners.map(Point::from));
            return Ok(());
        }
        for &[u, v, w] in &LagrangeNodes::of(self.dimension, self.order)?.nodes {
            let shares = corners.clone().zip([1.0 - u - v - w, u, v, w]);
            let mut used = shares.filter(|(_, share)| *share * self.order as f64 > 0.5);
            let first = used.next().unwrap_or_default().0;
            out.push(used.fold(first, |sum, (corner, share)| sum + (corner - first) * share).into());
        }
        Ok(())
    }
}

pub fn level_set_nodes(background: &Background, order: u32, context: &mut Context) -> Result<LevelSetNodes> {
    let (forms, count) = (CellForms::new(background, order, context)?, background.cell_count());
    let (mut own, vertices) = (LevelSetNodes::default(), &mut Vec::new());
    own.nodes.make_room(forms.offset(count))?;
    own.offsets.assign((0..count + 1).map(|cell| forms.offset(cell)))?;
    // Values for as many points are taken as those at the vertices, so the two must be the same.
    if let Some(mesh) =
        background.mesh().filter(|mesh| order == 1 && mesh.faces.vertices.len() == forms.offset(count))
    {
        return Ok(LevelSetNodes { nodes: mesh.faces.vertices.to_vec()?, ..own });
    }
    for cell in 0..count {
        context.poll_at(cell)?;
        forms.add_nodes(background, cell, vertices, &mut own.nodes)?;
    }
    Ok(own)
}

/// Makes the elements of cells.
#[derive(Default)]
pub struct ElementLoader {
    /// For each element of a coned cell, the wall that its last face lies in.
    pub walls: Vec<usize>,
    vertices: Vec<usize>,
}

impl ElementLoader {
    /// `values` has those of each level set in turn, at the cell's nodes.
    pub fn load(
        &mut self,
        (background, forms): (&Background, &CellForms),
        cell: usize,
        values: &[f64],
        out: &mut Vec<CutElement>,
        context: &Context,
    ) -> Result<()> {
        let (dimension, bounds) = (forms.dimension, background.bounds_of_cell(cell));
        let sets = values.chunks_exact(forms.offset(cell + 1) - forms.offset(cell));
        out.clear();
        self.walls.clear();
        let mut chart = Chart::of_box(bounds);
        if let Some(mesh) = &background.mesh().filter(|_| forms.form(cell) != LevelSetCell::Box) {
            list_vertices(background, mesh, cell, &mut self.vertices)?;
            chart.figure = Figure::new(dimension, true);
            if forms.form(cell) == LevelSetCell::Coned {
                return self.load_cones((background, forms), mesh, cell, sets, out, context);
            }
            chart.corners =
                [0, 1, 2, 3].map(|own| mesh.faces.vertices.get(self.vertices[own.min(dimension)]).into());
        }
        let mut element = CutElement::new(chart, forms.noise);
        sets.into_iter().try_for_each(|own| element.interpolate(forms.order, own, context.isa))?;
        out.try_push(element)
    }

    /// The value at a mean of vertices is the mean of theirs, so a linear level set stays what it is.
    fn load_cones<'v>(
        &mut self,
        (background, forms): (&Background, &CellForms),
        mesh: &Mesh,
        cell: usize,
        sets: impl Iterator<Item = &'v [f64]> + Clone,
        out: &mut Vec<CutElement>,
        context: &Context,
    ) -> Result<()> {
        let (dimension, all, mut ring) = (forms.dimension, &self.vertices[..], Vec::new());
        let sides = extent(background.bounds_of_cell(cell)).map(|side| if side > 0.0 { side } else { 1.0 });
        let centre = |group: &[usize]| {
            let point = |vertex: usize| Vector::from(mesh.faces.vertices.get(vertex));
            let offsets = group.iter().map(|&vertex| point(vertex) - point(group[0]));
            point(group[0]) + offsets.sum::<Vector>() / group.len() as f64
        };
        for (wall, sign, corners) in faces_of(background, mesh, cell).filter(|face| face.1 != 0) {
            ring.assign(corners)?;
            let (count, one) = (ring.len(), |place: usize| &ring[place % ring.len()..][..1]);
            for side in 0..if count > dimension { count } else { 1 } {
                let groups = [all, one(side), one(side + 1), if count > dimension { &ring } else { one(2) }];
                let chart = Chart { figure: Figure::new(dimension, true), corners: groups.map(centre) };
                let share = f64::from(sign)
                    * (nalgebra::Matrix3::from_diagonal(&sides.map(f64::recip)) * chart.edges())
                        .determinant();
                let noise = FLAT_CONE + forms.noise.component_div(&sides).rows(0, dimension).sum();
                if share < -noise {
                    fail!(
                        NotStarShaped,
                        "a level set cuts it, and needs the mean of its vertices to see all of face {}: split it into \
                         convex cells",
                        context.number(wall)
                    );
                } else if share > noise {
                    let mut element = CutElement::new(chart, forms.noise);
                    for values in sets.clone() {
                        let value = |vertex: &usize| values[all.binary_search(vertex).unwrap_or(0)];
                        let mean =
                            |group: &[usize]| group.iter().map(|own| value(own) / group.len() as f64).sum();
                        element.interpolate(1, &groups.map(mean)[..=dimension], context.isa)?;
                    }
                    out.try_push(element)?;
                    self.walls.try_push(wall)?;
                }
            }
        }
        Ok(())
    }
}
