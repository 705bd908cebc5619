//! The named arrays of a call become the arguments of the Rust interface.

use std::ops::RangeInclusive;

use once_cell::unsync::OnceCell;

use super::argument::{Argument, PackedLists};
use super::array::{TFQ_TYPE_BOOL, tfq_array};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::ffi::pointers::{Convention, checked_count};
use crate::ffi::{options, sized};
use crate::{Kind, Options, OwnedMesh, Points, Polytope, Result, Space, Status};

/// All arguments of a call.
pub struct Arguments<'a> {
    list: Vec<Argument<'a>>,
    pub convention: Convention,
    /// The meshes that were built in turn: from another form, by merging faces, with curves, and by uniting cells.
    pub(super) built: [OnceCell<OwnedMesh>; 4],
}

impl<'a> Arguments<'a> {
    /// # Safety
    /// `first` points to `count` arguments as the header describes them, which last for `'a`.
    pub unsafe fn read(first: *const tfq_array, count: i64, convention: Convention) -> Result<Self> {
        let mut list = Vec::new();
        // SAFETY: the caller's promise.
        unsafe {
            for raw in sized::read_all("arguments", first, checked_count("count", count)?)? {
                list.try_push(Argument::new(raw, convention)?)?;
            }
        }
        Ok(Self { list, convention, built: Default::default() })
    }

    pub fn check_names(&self, function: &str, known: &[&str]) -> Result<()> {
        for (place, &Argument { name, .. }) in self.list.iter().enumerate() {
            let stem = name.split_inclusive('.').next();
            if !known.iter().flat_map(|names| names.split(' ')).any(|own| Some(own) == stem) {
                fail!(BadArgument, "{function} has no argument '{name}'; it takes: {}", known.join(" "));
            }
            if self.list[..place].iter().any(|other| other.name == name) {
                fail!(BadArgument, "the argument '{name}' is given twice");
            }
        }
        Ok(())
    }

    pub fn all(&self) -> &[Argument<'a>] {
        &self.list
    }

    pub fn find(&self, name: &str) -> Option<&Argument<'a>> {
        self.list.iter().find(|argument| argument.name == name)
    }

    pub fn get(&self, name: &str) -> Result<&Argument<'a>> {
        self.find(name).map_or_else(|| fail!(BadArgument, "the argument '{name}' is missing"), Ok)
    }

    /// A whole number within `range`.
    pub fn integer(&self, name: &str, default: i32, range: RangeInclusive<i32>) -> Result<i32> {
        let Some(argument) = self.find(name) else { return Ok(default) };
        if argument.len() != 1 {
            return argument.refuse(Status::BadArgument, "one number");
        }
        match argument.at(0) {
            value if f64::from(value as i32) == value && range.contains(&(value as i32)) => Ok(value as i32),
            value => fail!(
                BadArgument,
                "{} is {value}; it must be from {} to {}",
                argument.label,
                range.start(),
                range.end()
            ),
        }
    }

    pub fn switch(&self, name: &str, default: bool) -> Result<bool> {
        let is_bool = self.find(name).is_some_and(|given| given.code == TFQ_TYPE_BOOL);
        Ok(self.integer(name, default.into(), 0..=if is_bool { u8::MAX.into() } else { 1 })? != 0)
    }

    /// The code of a kind, which whoever knows the kinds will check.
    pub fn kind_code(&self) -> Result<i32> {
        self.integer("kind", 0, i32::MIN..=i32::MAX)
    }

    pub fn kind(&self) -> Result<Kind> {
        options::kind(self.kind_code()?)
    }

    /// One degree, or the largest of one for each of so many `axes`. Those go into the options.
    pub fn degree(&self, axes: usize, options: &mut Options) -> Result<u32> {
        let given = self.get("degree")?;
        if given.len() == 1 {
            return given.degree(0);
        }
        if given.len() != axes {
            return given
                .refuse(Status::BadDegree, &format!("one degree, or one for each of the {axes} axes"));
        }
        if options.space != Space::Tensor {
            fail!(
                BadDegree,
                "a degree for each axis needs the tensor-product space: in Matlab, 'Space', 'tensor'"
            );
        }
        (0..axes).try_fold(0, |largest, axis| {
            Ok(largest.max(*options.axis_degrees[axis].insert(given.degree(axis)?)))
        })
    }

    /// The lists of `items`, each of which numbers one of `count` things. Without `offsets`, each row is a list.
    pub fn lists(
        &self,
        offsets: &str,
        items: &str,
        count: Option<usize>,
        picked: Option<&[usize]>,
    ) -> Result<PackedLists<'_>> {
        let items = self.get(items)?;
        match self.find(offsets) {
            Some(offsets) => items.cut_into_lists(offsets, items.range(count), picked),
            None => items.rows_as_lists(items.range(count)),
        }
    }

    pub fn solid<const D: usize>(&self) -> Result<Polytope<'_, D>> {
        let vertices = self.get("vertices")?.points::<D>()?;
        let faces = self.lists("face_offsets", "face_vertices", Some(vertices.len()), None)?;
        Ok(Polytope::new(vertices, faces.offsets, faces.items).with_index_base(self.convention.index_base))
    }

    /// A weight for each of the nodes.
    pub fn weights(&self) -> Result<&[f64]> {
        let (nodes, weights) = (self.get("nodes")?, self.get("weights")?);
        if !weights.is_vector() || weights.len() != nodes.rows {
            let (count, rows) = (weights.len(), nodes.rows);
            fail!(
                BadArgument,
                "there are {count} weights for {rows} nodes; {} must be a vector with a weight for each of the {rows} rows of {}",
                weights.label,
                nodes.label
            );
        }
        weights.reals()
    }

    /// The points of an argument with 2 or 3 columns. Those of the plane get z = 0.
    pub fn points_in_space(&self, name: &str) -> Result<Points<'_>> {
        let given = self.get(name)?;
        if given.columns == 2 { given.points::<2>().map(Points::in_space) } else { given.points() }
    }

    /// 2 if the points of an argument have two columns, and otherwise 3.
    pub fn columns(&self, name: &str) -> Result<usize> {
        Ok(if self.get(name)?.columns == 2 { 2 } else { 3 })
    }
}
