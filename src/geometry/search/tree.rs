//! A bounding volume hierarchy over triangles. Segments and points go in as triangles with repeated corners.
//!
//! Each node is halved across the middle of its triangles' centres (Ericson, "Real-time collision detection", 2005,
//! chapter 6). Axis-parallel boxes cannot tell long thin triangles apart, so a *bundle* of those is halved and bounded
//! along its own axes. No bound can tell apart the many triangles around one vertex, a *hub*, so those are kept in a
//! subtree of their own, and so are those between two hubs. A search stops at the first error of its visitor.

use nalgebra::Matrix3;

use super::bundle::{Bundle, axes_of};
use crate::base::memory::Grow;
use crate::geometry::primitives::boxes::{line_meets, overlap, triangle_meets};
use crate::geometry::primitives::vector::{
    Bounds, Point, Vector, bounds_of, bounds_of_triangle, corners_of, extent, normal_of,
};

const NONE: u32 = u32::MAX;

// A leaf is searched triangle by triangle. A bundle's bound costs about as much to test as a few leaves, and an ordinary
// vertex has far fewer triangles than a hub.
const LEAF_SIZE: usize = 6;
const LEAST_BUNDLE: usize = 20;
const LEAST_HUB_VALENCE: u32 = 32;

/// The triangles whose sizes decide how a node is halved.
const SAMPLE: usize = 5;

/// A triangle of this many times the mean area, like one of a slab under many cubes, is kept apart from the others.
const GIANT: f64 = 8.0;

/// Below this depth nodes are halved by count, which bounds the recursion.
const MOST_UNEVEN_DEPTH: u32 = 64;

#[derive(Clone, Copy, Default)]
struct TreeNode {
    bounds: Bounds,
    start: u32,
    end: u32,
    /// The second child, or 0 in a leaf. The first child is the next node.
    second: u32,
    bundle: u32,
}

/// Up to two hubs, the one with more triangles first, and `NONE` for the rest.
type Hubs = [u32; 2];

#[derive(Clone, Copy)]
struct TreeEntry {
    /// What the entry is sorted by: a hub of its own that its node does not share yet, or else its centre. Times 3.
    center: Point,
    item: u32,
    hubs: Hubs,
}

#[derive(Default)]
pub struct Tree {
    nodes: Vec<TreeNode>,
    /// Each with the hubs that all its triangles have.
    bundles: Vec<(Bundle, Hubs)>,
    entries: Vec<TreeEntry>,
    valences: Vec<u32>,
}

/// Items, as indices into points.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    pub points: &'a [Point],
    pub triangles: &'a [[u32; 3]],
}

impl Items<'_> {
    #[inline(always)]
    pub fn corners(&self, item: usize) -> [Vector; 3] {
        corners_of(self.points, self.triangles[item])
    }

    #[inline(always)]
    fn bounds(&self, item: u32) -> Bounds {
        bounds_of_triangle(&self.corners(item as usize))
    }

    #[inline]
    fn center(&self, item: usize) -> Point {
        let [a, b, c] = self.corners(item);
        (a + b + c).into()
    }
}

impl TreeEntry {
    /// Sets the centre for a node whose entries agree in the first `shared` places of their hubs.
    fn place(&mut self, items: Items, shared: usize) {
        self.center = match (shared, self.hubs) {
            (2, _) | (_, [NONE, _]) => items.center(self.item as usize),
            (0, [hub, _]) | (_, [hub, NONE] | [_, hub]) => items.points[hub as usize].map(|x| 3.0 * x),
        };
    }
}

impl Tree {
    pub fn build(&mut self, items: Items) -> crate::Result<()> {
        self.build_counting(items, &mut |_| Ok(()))
    }

    /// As [`Self::build`]. `spend` hears how many items each large node sorts, and may stop the work.
    pub fn build_counting(
        &mut self,
        items: Items,
        spend: &mut dyn FnMut(usize) -> crate::Result<()>,
    ) -> crate::Result<()> {
        self.valences.refill(items.points.len(), 0)?;
        items.triangles.as_flattened().iter().for_each(|&id| self.valences[id as usize] += 1);
        self.entries.assign(items.triangles.iter().enumerate().map(|(item, triangle)| {
            let mut entry = TreeEntry { center: [0.0; 3], item: item as u32, hubs: [NONE; 2] };
            let mut corners = triangle.map(|id| (self.valences[id as usize], id));
            if corners.iter().any(|corner| corner.0 >= LEAST_HUB_VALENCE) {
                corners.sort_unstable();
                let [_, (valence, second), (_, first)] = corners;
                entry.hubs =
                    [first, if valence >= LEAST_HUB_VALENCE && second != first { second } else { NONE }];
            }
            entry.place(items, 0);
            entry
        }))?;
        self.nodes.clear();
        self.bundles.clear();
        self.nodes.make_room(self.entries.len() / 2 + 1)?;
        self.grow(items, 0..self.entries.len(), 0, 0, spend).map(|_| ())
    }

    pub fn is_hub(&self, point: u32) -> bool {
        self.valences[point as usize] >= LEAST_HUB_VALENCE
    }

    /// Adds the subtree of some entries, which agree in the first `shared` places of their hubs. Returns the sum of the
    /// sizes of their boxes.
    fn grow(
        &mut self,
        items: Items,
        std::ops::Range { start, end }: std::ops::Range<usize>,
        mut shared: usize,
        depth: u32,
        spend: &mut dyn FnMut(usize) -> crate::Result<()>,
    ) -> crate::Result<f64> {
        let (index, count) = (self.nodes.len(), end - start);
        self.nodes.try_push(TreeNode::default())?;
        let mut node = TreeNode { start: start as u32, end: end as u32, bundle: NONE, ..TreeNode::default() };
        let entries = &mut self.entries[start..end];
        let mut sizes = 0.0;
        if count <= LEAF_SIZE {
            let boxes = entries.iter().map(|entry| items.bounds(entry.item));
            node.bounds = bounds_of(boxes.inspect(|&own| sizes += extent(own).max()).flatten());
        } else {
            let hubs = entries[0].hubs;
            while shared < 2
                && hubs[0] != NONE
                && entries.iter().all(|entry| entry.hubs[shared] == hubs[shared])
            {
                shared += 1;
                entries.iter_mut().for_each(|entry| entry.place(items, shared));
            }
            let giants = if depth == 0 { giants_first(items, entries) } else { 0 };
            let middle =
                start + if giants > 0 { giants } else { halve(items, entries, depth < MOST_UNEVEN_DEPTH) };
            sizes = self.grow(items, start..middle, shared, depth + 1, spend)?;
            node.second = self.nodes.len() as u32;
            sizes += self.grow(items, middle..end, shared, depth + 1, spend)?;
            let children = [index + 1, node.second as usize];
            node.bounds = bounds_of(children.into_iter().flat_map(|child| self.nodes[child].bounds));
        }
        if count >= LEAST_BUNDLE {
            spend(count)?;
            if shared > 0 || 2.0 * sizes > count as f64 * extent(node.bounds).max() {
                let entries = &self.entries[start..end];
                let corners = entries.iter().flat_map(|entry| items.corners(entry.item as usize));
                let bundle = Bundle::around(corners, &typical(items, entries));
                node.bundle = self.bundles.len() as u32;
                self.bundles
                    .try_push((bundle, [0, 1].map(|k| if k < shared { entries[0].hubs[k] } else { NONE })))?;
            }
        }
        self.nodes[index] = node;
        Ok(sizes)
    }

    fn entries_of(&self, node: &TreeNode) -> &[TreeEntry] {
        &self.entries[node.start as usize..node.end as usize]
    }

    /// Visits the items of the leaves under `index` that are reached through nodes that `admits` accepts.
    fn descend<E>(
        &self,
        index: usize,
        admits: &impl Fn(&TreeNode, Option<&(Bundle, Hubs)>) -> bool,
        visit: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let node = &self.nodes[index];
        if node.start == node.end || !admits(node, self.bundles.get(node.bundle as usize)) {
            return Ok(());
        }
        if node.second == 0 {
            return self.entries_of(node).iter().try_for_each(|entry| visit(entry.item as usize));
        }
        self.descend(index + 1, admits, visit)?;
        self.descend(node.second as usize, admits, visit)
    }

    /// Visits at least the items within `margin` of a triangle.
    pub fn near<E>(
        &self,
        shape: [Vector; 3],
        margin: f64,
        mut visit: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        self.descend(0, &|node, bundle| reaches(&shape, node, bundle, margin), &mut visit)
    }

    /// Visits at least the items within `margin` of a line.
    pub fn along<E>(
        &self,
        origin: Vector,
        direction: Vector,
        margin: f64,
        mut visit: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let admits = |node: &TreeNode, bundle: Option<&(Bundle, Hubs)>| {
            line_meets(origin, direction, node.bounds, margin)
                && bundle.is_none_or(|(own, _)| own.may_meet_line(origin, direction, margin))
        };
        self.descend(0, &admits, &mut visit)
    }

    /// Visits at least the items within `margin` of a line through a point along a direction, unless `admits` refuses a
    /// box around them.
    pub fn within<E>(
        &self,
        [origin, direction]: [Vector; 2],
        margin: f64,
        admits: impl Fn(Bounds) -> bool,
        mut visit: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let admits = |node: &TreeNode, bundle: Option<&(Bundle, Hubs)>| {
            admits(node.bounds) && bundle.is_none_or(|(own, _)| own.may_meet_line(origin, direction, margin))
        };
        self.descend(0, &admits, &mut visit)
    }

    /// Visits at least the pairs of items that come within `margin` of each other away from their common corners, and from
    /// a common side between two hubs. A pair may come twice.
    pub fn pairs<E>(
        &self,
        items: Items,
        margin: f64,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        self.pairs_between(0, 0, items, margin, &mut visit)?;
        let mut at_hubs = self.entries.iter().filter(|entry| entry.hubs[0] != NONE);
        at_hubs.try_for_each(|entry| self.pairs_of(entry.item as usize, items, margin, &mut visit))
    }

    /// Visits the pairs of one item that has a hub.
    fn pairs_of<E>(
        &self,
        item: usize,
        items: Items,
        margin: f64,
        visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (whole, triangle) = (items.corners(item), items.triangles[item]);
        let admits = |node: &TreeNode, bundle: Option<&(Bundle, Hubs)>| {
            let hubs = bundle.map_or([NONE; 2], |(_, hubs)| *hubs);
            match hubs.map(|hub| triangle.iter().position(|&id| id == hub)) {
                [None, None] => reaches(&whole, node, bundle, margin),
                [Some(_), Some(_)] => false,
                // Two triangles at a hub meet elsewhere only if the far side of one reaches the other.
                [Some(at), _] | [_, Some(at)] => {
                    reaches(&[1, 2, 2].map(|k| whole[(at + k) % 3]), node, bundle, margin)
                }
            }
        };
        self.descend(0, &admits, &mut |other| if other == item { Ok(()) } else { visit(item, other) })
    }

    fn has_hub(&self, node: &TreeNode) -> bool {
        self.bundles.get(node.bundle as usize).is_some_and(|(_, hubs)| hubs[0] != NONE)
    }

    /// Visits the pairs of an item under node `i` and one under `j`, but not all of those in which one has a hub.
    fn pairs_between<E>(
        &self,
        i: usize,
        j: usize,
        items: Items,
        margin: f64,
        visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (a, b) = (&self.nodes[i], &self.nodes[j]);
        if !overlap(&a.bounds, &b.bounds, margin) || self.has_hub(a) || self.has_hub(b) {
            return Ok(());
        }
        let split_a = b.second == 0 || (a.second != 0 && extent(a.bounds).sum() >= extent(b.bounds).sum());
        let (i, j, a, b) = if split_a { (i, j, a, b) } else { (j, i, b, a) };
        if a.bundle != NONE {
            return self.pairs_with_bundle(i, j, items, margin, visit);
        }
        let (left, right) = (i + 1, a.second as usize);
        if a.second == 0 {
            let (mut near, mut count) = ([(Bounds::default(), 0); LEAF_SIZE], 0);
            for entry in self.entries_of(b) {
                near[count] = (items.bounds(entry.item), entry.item);
                count += usize::from(overlap(&near[count].0, &a.bounds, margin));
            }
            for (place, entry) in self.entries_of(a).iter().enumerate().take_while(|_| count > 0) {
                let bounds = items.bounds(entry.item);
                for (its_bounds, other) in &near[if i == j { place + 1 } else { 0 }..count] {
                    if overlap(&bounds, its_bounds, margin) {
                        visit(entry.item as usize, *other as usize)?;
                    }
                }
            }
            Ok(())
        } else if i == j {
            [(left, left), (right, right), (left, right)]
                .into_iter()
                .try_for_each(|(i, j)| self.pairs_between(i, j, items, margin, visit))
        } else {
            self.pairs_between(left, j, items, margin, visit)?;
            self.pairs_between(right, j, items, margin, visit)
        }
    }

    /// Sends each item of node `j` down the bundle `i`.
    fn pairs_with_bundle<E>(
        &self,
        i: usize,
        j: usize,
        items: Items,
        margin: f64,
        visit: &mut impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        for (place, entry) in (self.nodes[j].start..).zip(self.entries_of(&self.nodes[j])) {
            if entry.hubs[0] != NONE {
                continue;
            }
            let (item, whole) = (entry.item as usize, items.corners(entry.item as usize));
            let admits = |node: &TreeNode, bundle: Option<&(Bundle, Hubs)>| {
                (i != j || node.end > place + 1)
                    && !self.has_hub(node)
                    && reaches(&whole, node, bundle, margin)
            };
            self.descend(i, &admits, &mut |other| if other == item { Ok(()) } else { visit(item, other) })?;
        }
        Ok(())
    }
}

fn sample(entries: &[TreeEntry]) -> impl Iterator<Item = u32> {
    (0..SAMPLE).map(|k| entries[(2 * k + 1) * entries.len() / (2 * SAMPLE)].item)
}

/// The largest triangle of a sample, whose axes rounding has tilted least.
fn typical(items: Items, entries: &[TreeEntry]) -> [Vector; 3] {
    let size = |[a, b, c]: &[Vector; 3]| (b - a).cross(&(c - a)).norm_squared();
    let corners = sample(entries).map(|item| items.corners(item as usize));
    corners.max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_default()
}

/// Moves the triangles far larger than the mean to the front, and returns their number. Among the others, each would
/// swell the boxes on its whole path.
fn giants_first(items: Items, entries: &mut [TreeEntry]) -> usize {
    let area = |entry: &TreeEntry| normal_of(&items.corners(entry.item as usize)).abs().sum();
    let (bar, mut giants) = (GIANT * entries.iter().map(area).sum::<f64>() / entries.len() as f64, 0);
    for index in 0..entries.len() {
        if area(&entries[index]) > bar {
            entries.swap(giants, index);
            giants += 1;
        }
    }
    giants
}

/// Reorders the entries into two groups, and returns the size of the first.
fn halve(items: Items, entries: &mut [TreeEntry], by_value: bool) -> usize {
    let mut bounds = bounds_of(entries.iter().map(|entry| entry.center));
    let (mut axes, mut axis) = (Matrix3::identity(), extent(bounds).imax());
    let sizes = || sample(entries).map(|item| extent(items.bounds(item)).max()).sum::<f64>();
    if entries.len() >= LEAST_BUNDLE && 3.0 * sizes() > SAMPLE as f64 * extent(bounds).max() {
        // The triangles are longer than their centres are apart. The halves overlap least along the axis on which
        // the centres spread most, relative to the triangles' own extents.
        axes = axes_of(&typical(items, entries));
        bounds = bounds_of(entries.iter().map(|entry| (axes * Vector::from(entry.center)).into()));
        let turned =
            |item: u32| extent(bounds_of_triangle(&items.corners(item as usize).map(|corner| axes * corner)));
        let extents: Vector = sample(entries).map(turned).sum();
        axis = extent(bounds).component_div(&extents.add_scalar(f64::EPSILON.sqrt() * extents.max())).imax();
    }
    let direction = axes.row(axis).transpose();
    let key = |entry: &TreeEntry| direction.dot(&Vector::from(entry.center));
    let (middle, mut first) = ((bounds[0][axis] + bounds[1][axis]) / 2.0, 0);
    if by_value {
        for index in 0..entries.len() {
            let low = key(&entries[index]) < middle;
            entries.swap(first, index);
            first += usize::from(low);
        }
    }
    if first == 0 || first == entries.len() {
        first = entries.len() / 2;
        entries.select_nth_unstable_by(first, |a, b| key(a).total_cmp(&key(b)));
    }
    first
}

#[inline]
fn reaches(shape: &[Vector; 3], node: &TreeNode, bundle: Option<&(Bundle, Hubs)>, margin: f64) -> bool {
    match bundle {
        None => triangle_meets(shape, node.bounds, margin),
        Some((own, _)) => {
            overlap(&bounds_of_triangle(shape), &node.bounds, margin) && own.may_meet_triangle(shape, margin)
        }
    }
}
