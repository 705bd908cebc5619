//! One curved cell, validated, with its sign for each of its faces.

use super::sides::{LoopKey, key_of, keyed_sides};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::curved::bezier::Bezier;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::curved::jacobian::JacobianCheck;
use crate::geometry::curved::trapezoids::ArcTrapezoids;
use crate::measure::curved::{CurvedRegion, Elements};
use crate::mesh::tolerance::WIDEST_GAP;
use crate::{Context, Fill, Mesh, Result};

/// The last cell of isoparametric elements, with the scratch memory to load the next.
#[derive(Default)]
pub struct ElementCell {
    pub region: CurvedRegion<Elements>,
    pub signs: Vec<i8>,
    check: JacobianCheck,
    /// The sides of all elements, by their keys.
    sides: Vec<KeyedSide>,
    neighbor: MappedElement,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct KeyedSide {
    key: LoopKey,
    /// 1 if the loop of the key turns outward, and otherwise -1.
    turn: i8,
    place: [usize; 2],
}

impl ElementCell {
    /// Returns the volume of the cell at `index`, or `None` if it is the polytope of its faces.
    pub fn load(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<Option<f64>> {
        let (elements, own, mut is_flat) = (&mut self.region.pieces, mesh.elements_of_cell(index)?, true);
        elements.clear();
        self.sides.clear();
        for number in own.clone() {
            context.poll()?;
            let element = elements.spare()?;
            let sign = mesh.load_element(number, element).and_then(|()| self.check.sign(element, context));
            let sign = sign.map_err(|error| match mesh.nodes_of_element(number) {
                Ok((_, [first, ..])) if own.len() > 1 => {
                    error.about(format_args!("its element from vertex {first}"))
                }
                _ => error,
            })?;
            is_flat &= element.is_flat();
            if sign != 0 {
                elements.keep(sign);
            }
        }
        for (place, (element, sign)) in elements.all().iter().enumerate() {
            for (side, key, turn) in keyed_sides(element) {
                self.sides.try_push(KeyedSide { key, turn: turn * sign, place: [place, side] })?;
            }
        }
        self.sides.sort_unstable();
        for copies in self.sides.chunk_by(|a, b| a.key == b.key) {
            match copies {
                [only] => elements.outer_sides.try_push(only.place)?,
                [a, b] if a.turn != b.turn => {}
                _ => fail!(
                    SelfIntersection,
                    "its elements overlap beside vertex {}: the mesh is tangled",
                    copies[0].key[0]
                ),
            }
        }
        if is_flat {
            return Ok(None);
        } else if elements.all().is_empty() {
            fail!(NoVolume, "it is flat");
        }
        self.signs.clear();
        for face in mesh.faces_of_cell(index)? {
            let sign = self.sign_of(mesh, face.unsigned_abs())?;
            self.signs.try_push(sign)?;
        }
        self.region.weigh(context).map(Some)
    }

    fn sign_of(&mut self, mesh: &Mesh, face: u64) -> Result<i8> {
        let Some((key, turn)) = key_of(mesh.faces.face(face)?) else { return Ok(0) };
        let copies = self.sides[self.sides.partition_point(|side| side.key < key)..].iter();
        let mut copies = copies.take_while(|side| side.key == key).peekable();
        if copies.peek().is_some() {
            return Ok(copies.map(|side| side.turn * turn).sum());
        }
        // A finer neighbour's face, or that of an element which is pinched to nothing, lies on a side with other corners.
        let index = (face - mesh.faces.base() as u64) as usize;
        let Some((side, turn)) = mesh.side_of_face(index, &mut self.neighbor)? else { return Ok(0) };
        let (middle, at) =
            (self.neighbor.point_on(side, 0.5, 0.4), self.neighbor.topology().side(side).at(0.5, 0.4).0);
        let (normal, elements) = (self.neighbor.normal_at(side, at) * f64::from(turn), &self.region.pieces);
        let near = elements.outer_sides.iter().filter_map(|&[place, side]| {
            let (element, sign) = &elements.all()[place];
            let (at, gap) = element.may_hold(middle).then(|| element.project(side, middle))?;
            let along = element.normal_at(side, at).try_normalize(0.0)?.dot(&normal.try_normalize(0.0)?);
            (gap <= WIDEST_GAP * element.size() && along.abs() > 0.5)
                .then_some((gap, along.signum() as i8 * sign))
        });
        Ok(near.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, sign)| sign))
    }
}

/// The last polygon with Bézier sides, with the scratch memory to load the next.
#[derive(Default)]
pub struct BezierCell {
    pub region: CurvedRegion<ArcTrapezoids>,
    pub sides: Vec<Bezier>,
    pub signs: Vec<i8>,
    /// Pairs of a face's number and its place in the cell, of the faces that count.
    faces: Vec<(u64, usize)>,
    ends: Vec<[u64; 2]>,
}

impl BezierCell {
    /// As [`ElementCell::load`].
    pub fn load(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<Option<f64>> {
        let listed = mesh.faces_of_cell(index)?;
        self.faces.assign(listed.iter().enumerate().map(|(place, face)| (face.unsigned_abs(), place)))?;
        self.faces.sort_unstable();
        // An edge that is listed twice cancels.
        self.faces
            .dedup_by(|next, kept| next.0 == kept.0 && std::mem::replace(kept, (u64::MAX, 0)).0 == next.0);
        self.faces.retain(|&(face, _)| face != u64::MAX);
        self.sides.clear();
        for &(face, _) in &self.faces {
            mesh.faces.face(face)?;
            self.sides.try_push(mesh.curve_of_face((face - mesh.faces.base() as u64) as usize)?)?;
        }
        if self.sides.iter().all(|side| side.degree == 1) {
            return Ok(None);
        }
        let end = |end: usize| <[f64; 2]>::from(self.sides[end / 2].ends()[end % 2]).map(f64::to_bits);
        self.ends.assign((0..2 * self.sides.len()).map(end))?;
        self.ends.sort_unstable();
        if let Some(pair) = self.ends.chunks(2).find(|pair| pair[0] != pair[1]) {
            let [x, y] = pair[0].map(f64::from_bits);
            fail!(OpenSurface, "its edges do not close: an odd number of them meet at ({x}, {y})");
        }
        let area = self.weigh(context)?;
        self.signs.refill(listed.len(), 0)?;
        self.faces
            .iter()
            .zip(&self.region.pieces.signs)
            .for_each(|(&(_, place), &sign)| self.signs[place] = sign);
        Ok(Some(area))
    }

    /// Takes up [`Self::sides`], which close up, and returns their area.
    pub fn weigh(&mut self, context: &mut Context) -> Result<f64> {
        if context.options.fill != Fill::EvenOdd {
            fail!(
                BadOption,
                "a polygon with curves is what its rings enclose by the even-odd rule: it takes no other fill"
            );
        }
        self.region.pieces.load(&self.sides, context)?;
        self.region.weigh(context)
    }
}
