//! Boxes and simplices of up to three dimensions. Corner 0 is the origin, and corner a + 1 ends the edge along axis a.

use crate::geometry::primitives::vector::{Bounds, Vector, bounds_of};

/// From one corner to another.
pub type Direction = [usize; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Figure {
    pub dimension: usize,
    /// A segment counts as a box.
    pub is_simplex: bool,
}

/// A figure with its corners renumbered, or one of its faces.
#[derive(Clone, Copy)]
pub struct View {
    pub figure: Figure,
    /// The corner that becomes the origin, and the directions that become the axes.
    pub start: usize,
    pub axes: [Direction; 3],
}

impl View {
    /// A view of this view, which must be one of the whole figure.
    pub fn then(self, next: Self) -> Self {
        let corner = |own: usize| if own == 0 { self.start } else { self.axes[own - 1][1] };
        Self { start: corner(next.start), axes: next.axes.map(|direction| direction.map(corner)), ..next }
    }
}

impl Figure {
    pub fn new(dimension: usize, is_simplex: bool) -> Self {
        Self { dimension, is_simplex: is_simplex && dimension > 1 }
    }

    /// Those of its edges.
    pub fn directions(self) -> &'static [Direction] {
        match self.is_simplex {
            true => &[[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]][..3 * self.dimension - 3],
            false => &[[0, 1], [0, 2], [0, 3]][..self.dimension],
        }
    }

    /// Face a, for each axis a, is where that coordinate is 0. The others follow, in the order of the axes.
    pub fn face_count(self) -> usize {
        if self.is_simplex { self.dimension + 1 } else { 2 * self.dimension }
    }

    pub fn face(self, face: usize) -> View {
        let (is_far, axis) = (face >= self.dimension, face % self.dimension);
        let start = if is_far { axis + 1 } else { 0 };
        let ends = [0, 1, 2].map(|own| (own + 1 + usize::from(own >= axis)).min(3));
        let from = if self.is_simplex { start } else { 0 };
        View {
            figure: Self::new(self.dimension - 1, self.is_simplex),
            start,
            axes: ends.map(|to| [from, to]),
        }
    }

    /// The directions of the coordinates w, v and u. A simplex is 0 ≤ w ≤ v ≤ u ≤ 1 in them.
    pub fn chain(self, axis: usize) -> Direction {
        [if self.is_simplex && axis + 1 < self.dimension { axis + 2 } else { 0 }, axis + 1]
    }

    /// The faces at which lines along w begin and end.
    pub fn floor_and_ceiling(self) -> [View; 2] {
        [self.face(0), self.face(if self.is_simplex { 1 } else { self.dimension })]
    }

    /// The views in which w runs along `height`: one for each choice of v.
    pub fn upright(self, height: Direction) -> impl Iterator<Item = View> {
        let own = if self.is_simplex { height } else { [height[1]; 2] };
        let mut others =
            (usize::from(!self.is_simplex)..=self.dimension).filter(|other| !own.contains(other));
        let [a, b] = [(); 2].map(|()| others.next().unwrap_or(0));
        let view = move |[a, b]: [usize; 2]| match self.is_simplex {
            true => View { figure: self, start: a, axes: [own[0], own[1], b].map(|to| [a, to]) },
            false => View { figure: self, start: 0, axes: [own[0], a, b].map(|to| [0, to]) },
        };
        [[a, b], [b, a]].into_iter().take(if self.dimension == 3 { 2 } else { 1 }).map(view)
    }
}

/// A figure in its place. Only the first corners count, one more than its dimension.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chart {
    pub figure: Figure,
    pub corners: [Vector; 4],
}

impl Chart {
    /// The axis-parallel box, which has a dimension for each axis along which it extends.
    pub fn of_box([low, high]: Bounds) -> Self {
        let (mut corners, mut dimension) = ([Vector::from(low); 4], 0);
        for axis in (0..3).filter(|&axis| low[axis] < high[axis]) {
            dimension += 1;
            corners[dimension][axis] = high[axis];
        }
        Self { figure: Figure::new(dimension, false), corners }
    }

    pub fn unit(figure: Figure) -> Self {
        Self { figure, corners: [Vector::zeros(), Vector::x(), Vector::y(), Vector::z()] }
    }

    pub fn step(&self, [from, to]: Direction) -> Vector {
        self.corners[to] - self.corners[from]
    }

    /// The matrix of its edges, with the unit vectors for the axes that it lacks.
    pub fn edges(&self) -> nalgebra::Matrix3<f64> {
        let edge = |axis| {
            if axis < self.figure.dimension { self.step([0, axis + 1]) } else { Vector::ith(axis, 1.0) }
        };
        nalgebra::Matrix3::from_columns(&[0, 1, 2].map(edge))
    }

    pub fn volume(&self) -> f64 {
        self.edges().determinant().abs()
            / if self.figure.is_simplex { [2.0, 6.0][self.figure.dimension - 2] } else { 1.0 }
    }

    pub fn bounds(&self) -> Bounds {
        bounds_of(self.corners[..=self.figure.dimension].iter().map(|&corner| corner.into()))
    }

    pub fn view(&self, View { figure, start, axes }: View) -> Self {
        let origin = self.corners[start];
        let end = |[from, to]: Direction| match from == start {
            true => self.corners[to],
            false => origin + self.step([from, to]),
        };
        Self { figure, corners: [origin, end(axes[0]), end(axes[1]), end(axes[2])] }
    }

    /// The half at the start of the direction, and that at its end.
    pub fn halves(&self, direction @ [from, to]: Direction) -> [Self; 2] {
        let (half, [mut first, mut second]) = (self.step(direction) / 2.0, [*self; 2]);
        first.corners[to] -= half;
        for corner in (0..4).filter(|&own| if self.figure.is_simplex { own == from } else { own != to }) {
            second.corners[corner] += half;
        }
        [first, second]
    }
}
