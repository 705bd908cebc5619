//! Finds the starting rules of `src/reference/starts/`.
//!
//! A rule of a shape is a good start if Gauss-Newton needs little work from it on cells like that shape. So
//! random rules are made exact on the shape and tried on random cells, and the best is varied and tried again.

use std::error::Error;
use std::f64::consts::TAU;
use std::fmt::Write;

use fastrand::Rng;
use nalgebra::Matrix3;

use crate::geometry::primitives::packed::splat;
use crate::geometry::primitives::vector::{Point, Vector, orthonormal};
use crate::measure::moments::Moments;
use crate::measure::walls::Walls;
use crate::measure::{Interior, Loader};
use crate::numerics::simd::{Isa, LANES};
use crate::reference::starts::{Start, StartBlock, StartNode};
use crate::solvers::gauss_newton::start::Placement;
use crate::solvers::gauss_newton::{GaussNewton, Problem, factorization_cost};
use crate::space::PolynomialSpace;
use crate::{Context, Options, Polyhedron, Report, Result, Rule};

/// The nodes from degree 2 on. In space they are about 1.15 N/4, and a multiple of eight where one is near. In the plane
/// they are about a tenth more than the triangle's stored rule has.
const SPACE_COUNTS: &[usize] = &[4, 6, 11, 16, 24, 35, 48, 64, 85];
const PLANE_COUNTS: &[usize] = &[3, 5, 7, 8, 12, 14, 18, 21, 26, 30, 35, 40, 45, 52, 58, 64, 72, 79, 86];

/// On a cube, no rule of degree 3 with fewer nodes than this can follow a change of the shape.
const CUBE_CUBIC: usize = 7;

/// A start must follow this share of a mesh cell's change of shape with the work of so many factorizations. Rules on a cube
/// tend to have a singular Jacobian, and those fail here.
const DENT: f64 = 1e-5;
const DENT_WORK: f64 = 5.0;

/// The cells that a rule is tried on, and the factorizations that a stall counts as.
const CELLS: usize = 256;
const STALL: f64 = 30.0;
/// About the deviation of one cell's work, over the mean.
const LUCK: f64 = 0.5;

/// The large rules of the plane are tried on fewer cells.
const MANY_NODES: usize = 26;
const FEW_CELLS: usize = 20;

/// The faces of a polyhedron, or the edges of a polygon, that is like a shape: nearly the shape itself for a
/// `roughness` of 0, and like a mesh cell for 1.
type ShapeFamily = fn(&mut Rng, f64) -> Vec<Vec<Point>>;

/// Each with its name, its variables and its round axes.
const FAMILIES: [(&str, usize, usize, ShapeFamily); 4] =
    [("ball", 3, 3, ball), ("cylinder", 3, 2, cylinder), ("cube", 3, 0, cube), ("disc", 2, 2, disc)];

/// The angle between successive seeds of a sunflower.
const GOLDEN_ANGLE: f64 = 2.399_963;

fn jitter(random: &mut Rng) -> Vector {
    Vector::from_fn(|_, _| 2.0 * random.f64() - 1.0)
}

/// The corners of a regular polygon slide along its circle.
fn disc(random: &mut Rng, roughness: f64) -> Vec<Vec<Point>> {
    let count = if roughness < 1.0 { 24 } else { random.usize(4..9) };
    let angles = (0..count).map(|k| TAU * (k as f64 + 0.8 * roughness * random.f64()) / count as f64);
    let corners: Vec<Point> = angles.map(|angle| [angle.cos(), angle.sin(), 0.0]).collect();
    (0..count).map(|k| vec![corners[k], corners[(k + 1) % count]]).collect()
}

/// One of `count` nodes on a spiral in the unit disc, which crowd toward its rim, and its weight. From nodes that are
/// spread at random, the steps stall at the highest degrees.
fn sunflower(node: usize, count: usize) -> (Point, f64) {
    let height = 1.0 - (node as f64 + 0.5) / count as f64;
    let (radius, angle) = (0.97 * (1.0 - height * height).sqrt(), GOLDEN_ANGLE * node as f64);
    ([radius * angle.cos(), radius * angle.sin(), 0.0], height + 0.1)
}

/// The faces of the Voronoi cell of the origin among `sites`.
fn voronoi_cell(sites: &[Vector]) -> Vec<Vec<Point>> {
    let corner = |i: usize, j: usize, k: usize| {
        let rows = [i, j, k].map(|site| sites[site]);
        let matrix = Matrix3::from_columns(&rows).transpose();
        let point = matrix.lu().solve(&Vector::from(rows.map(|site| site.norm_squared() / 2.0)))?;
        sites.iter().all(|site| site.dot(&point) < site.norm_squared() / 2.0 + 1e-10).then_some(point)
    };
    let mut faces = vec![Vec::new(); sites.len()];
    for (i, j) in (0..sites.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        for (k, point) in (0..j).filter_map(|k| Some((k, corner(i, j, k)?))) {
            [i, j, k].into_iter().for_each(|face| faces[face].push(point));
        }
    }
    let ordered = |(mut face, site): (Vec<Vector>, &Vector)| {
        let middle = face.iter().sum::<Vector>() / face.len() as f64;
        let [_, u, v] = orthonormal(*site, Vector::new(0.3, 0.5, 0.7));
        let angle = |point: &Vector| (point - middle).dot(&u).atan2((point - middle).dot(&v));
        face.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        face.into_iter().map(Point::from).collect::<Vec<_>>()
    };
    faces.into_iter().zip(sites).map(ordered).filter(|face| face.len() > 2).collect()
}

fn ball(random: &mut Rng, roughness: f64) -> Vec<Vec<Point>> {
    let (count, shake) = if roughness < 1.0 { (60, 1e-3) } else { (random.usize(9..19), 0.25) };
    let site = |k: usize| {
        let (z, angle) = (1.0 - (2 * k + 1) as f64 / count as f64, GOLDEN_ANGLE * k as f64);
        Vector::new((1.0 - z * z).sqrt() * angle.cos(), (1.0 - z * z).sqrt() * angle.sin(), z)
            + jitter(random) * shake
    };
    voronoi_cell(&(0..count).map(site).collect::<Vec<_>>())
}

fn cylinder(random: &mut Rng, roughness: f64) -> Vec<Vec<Point>> {
    let (count, shake) = if roughness < 1.0 { (24, 1e-3) } else { (random.usize(4..8), 0.25) };
    let mut sites = vec![Vector::z(), -Vector::z()];
    sites.extend(
        (0..count)
            .map(|k| TAU * f64::from(k as u8) / count as f64)
            .map(|a| Vector::new(a.cos(), a.sin(), 0.0)),
    );
    let shaken = |site: &Vector| {
        site + jitter(random).component_mul(&Vector::new(1.0, 1.0, 0.3)) * shake * (1.2 - site.z.abs())
    };
    voronoi_cell(&sites.iter().map(shaken).collect::<Vec<_>>())
}

fn cube(random: &mut Rng, roughness: f64) -> Vec<Vec<Point>> {
    let shake = 0.28 * roughness * random.f64();
    let corners: Vec<Point> = (0..8)
        .map(|k| (Vector::from_fn(|axis, _| f64::from(k >> axis & 1)) + jitter(random) * shake).into())
        .collect();
    let faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
    faces.iter().map(|face| face.iter().map(|&corner| corners[corner]).collect()).collect()
}

#[derive(Default)]
struct TrainingCell {
    loader: Loader,
    moments: Moments,
}

impl TrainingCell {
    fn new(faces: &[Vec<Point>], space: PolynomialSpace) -> Result<Self> {
        let (mut cell, vertices, context) = (Self::default(), faces.concat(), &mut Context::default());
        let ends = faces.iter().scan(0, |end, face| Some(std::mem::replace(end, *end + face.len() as i64)));
        let offsets: Vec<i64> = ends.chain([vertices.len() as i64]).collect();
        let indices: Vec<i64> = (0..vertices.len() as i64).collect();
        let view = Polyhedron::new(&vertices, &offsets, &indices);
        cell.loader.load_cell(&view, space.variables(), &mut Report::default(), context)?;
        let (region, moments) = cell.parts()?;
        moments.load(region, space, context)?;
        Ok(cell)
    }

    fn parts(&mut self) -> Result<(&mut dyn Interior, &mut Moments)> {
        let region = self.loader.measure()?.interior(&mut Context::default())?;
        Ok((region.expect("a cell has an inside"), &mut self.moments))
    }
}

struct Trainer {
    space: PolynomialSpace,
    round_axes: usize,
    solver: GaussNewton,
    rule: Rule,
}

impl Trainer {
    /// The work from `table` on a cell, in factorizations. The rule is then at hand, unless that needed more nodes.
    fn solve(&mut self, table: &[StartNode], cell: &mut TrainingCell) -> Result<Option<f64>> {
        let ((region, moments), context) = (cell.parts()?, &mut Context::default());
        let problem = &mut Problem { region, moments, rule: &mut self.rule, residual: &mut 0.0, context };
        self.solver.build_walls(problem)?;
        let nodes: &Vec<_> =
            &(0..table.len()).step_by(LANES).map(|first| StartBlock::new(table, first)).collect();
        let (axes, before) = (if self.space.variables() == 2 { 2..3 } else { 0..3 }, self.solver.work());
        let starts = axes.map(|axis| Start { nodes, axis, round_axes: self.round_axes });
        let is_solved = self.solver.solve_from_stored(starts, problem)? && self.rule.len() == table.len();
        let work =
            (self.solver.work() - before) as f64 / f64::from(factorization_cost(self.space.dimension()));
        Ok(is_solved.then_some(work))
    }

    /// The table of local points of `cell`, with their weights.
    fn table_of(&self, cell: &mut TrainingCell, nodes: &[(Point, f64)]) -> Result<Vec<StartNode>> {
        let ((region, moments), mut walls) = (cell.parts()?, Walls::default());
        walls.surround(Isa::Portable, region, self.space)?;
        let mut placement = Placement::default();
        assert!(placement.load(moments, &walls)?, "the shape is convex");
        let Placement { centroid, stretch, outlook, .. } = placement;
        let total: f64 = nodes.iter().map(|node| node.1).sum();
        let entry = |&(point, weight): &(Point, f64)| {
            let way = Vector::from(point) - Vector::from(centroid);
            let share = outlook.gauge(splat(pulp::Scalar, way.into()), false).largest();
            let ray = stretch.solve_lower_triangular(&(way / share)).unwrap_or_default();
            StartNode {
                ray: ray.map(|x| x as f32).into(),
                share: share as f32,
                weight: (weight / total) as f32,
            }
        };
        Ok(nodes.iter().map(entry).collect())
    }

    fn train(&mut self, family: ShapeFamily, count: usize, attempts: usize) -> Result<(Vec<StartNode>, f64)> {
        let (random, variables) = (&mut Rng::with_seed(count as u64), self.space.variables());
        let mut ideal = TrainingCell::new(&family(&mut random.clone(), 0.0), self.space)?;
        let mut dented = TrainingCell::new(&family(random, DENT), self.space)?;
        let cell_count = if variables == 2 && count > MANY_NODES { FEW_CELLS } else { CELLS };
        let mut cells: Vec<TrainingCell> =
            std::iter::repeat_with(|| TrainingCell::new(&family(random, 1.0), self.space))
                .filter_map(Result::ok)
                .take(cell_count)
                .collect();
        let (mut best, mut least) = (Vec::<(Point, f64)>::new(), f64::INFINITY);
        for attempt in 0..attempts {
            let is_fresh = best.is_empty() || 4 * attempt < attempts;
            let (size, mut guess) =
                (0.6 * random.f64() / (count as f64).powf(1.0 / variables as f64), Vec::new());
            while guess.len() < count {
                let ((centre, weight), scatter) = match is_fresh {
                    true if variables == 2 => (sunflower(guess.len(), count), size / 4.0),
                    true => (([0.0; 3], 1.0), 1.0),
                    false => (best[guess.len()], size),
                };
                let mut point: Point = (Vector::from(centre) + jitter(random) * scatter).into();
                point[variables..].fill(0.0);
                if ideal.parts()?.0.admits(point)? {
                    guess.push((point, weight));
                }
            }
            if self.solve(&self.table_of(&mut ideal, &guess)?, &mut ideal)?.is_none() {
                continue;
            }
            let local = self.rule.nodes.iter().map(|&node| ideal.moments.frame().to_local(node));
            let exact: Vec<(Point, f64)> = local.zip(self.rule.weights.iter().copied()).collect();
            let (table, mut cost) = (self.table_of(&mut ideal, &exact)?, 0.0);
            if self.solve(&table, &mut dented)?.is_none_or(|work| work > DENT_WORK) {
                continue;
            }
            for (tried, cell) in cells.iter_mut().enumerate() {
                cost += self.solve(&table, cell)?.unwrap_or(STALL);
                // A rule that is far behind needs no more cells.
                let tried = (tried + 1) as f64;
                if cost > least / cell_count as f64 * (tried + LUCK * tried.sqrt()) + STALL {
                    cost = f64::INFINITY;
                    break;
                }
            }
            if cost < least {
                (best, least) = (exact, cost);
            }
        }
        Ok((self.table_of(&mut ideal, &best)?, least / cell_count as f64))
    }
}

/// Writes the starts of these shapes and degrees, or of all. `effort` multiplies the rules that are tried.
pub fn regenerate(names: &[String], degrees: &[u32], effort: f64) -> std::result::Result<(), Box<dyn Error>> {
    if let Some(unknown) = names.iter().find(|name| FAMILIES.iter().all(|family| family.0 != *name)) {
        return Err(format!("{unknown} is no shape that has starts").into());
    }
    let is_named = |name: &str| names.is_empty() || names.iter().any(|own| own == name);
    for (name, variables, round_axes, family) in FAMILIES.into_iter().filter(|family| is_named(family.0)) {
        let counts = if variables == 2 { PLANE_COUNTS } else { SPACE_COUNTS };
        for (degree, &count) in
            (2..).zip(counts).filter(|(degree, _)| degrees.is_empty() || degrees.contains(degree))
        {
            let space = PolynomialSpace::in_variables(variables, degree, &Options::default())?;
            let mut trainer =
                Trainer { space, round_axes, solver: GaussNewton::default(), rule: Rule::default() };
            let count = if name == "cube" && degree == 3 { CUBE_CUBIC } else { count };
            let (table, cost) =
                trainer.train(family, count, (effort * (12.0 + 4e4 / (count * count) as f64)) as usize)?;
            if table.is_empty() {
                return Err(format!("no start on the {name} at degree {degree}: raise the effort").into());
            }
            println!(
                "start on the {name}, degree {degree}: {} nodes, the work of {cost:.2} factorizations",
                table.len()
            );
            let mut text =
                String::from("// Written by `src/generator`: rays, shares of them, and weights.\n&[\n");
            for StartNode { ray: [x, y, z], share, weight } in table {
                writeln!(text, "node({x:.4}, {y:.4}, {z:.4}, {share:.4}, {weight:.6}),")?;
            }
            let path = format!("{}/src/reference/starts/{name}_{degree:02}.in", env!("CARGO_MANIFEST_DIR"));
            std::fs::write(path, text + "]\n")?;
        }
    }
    Ok(())
}
