//! Pointers and counts become checked slices, and arrays to write to.

use std::ffi::CStr;
use std::ops::Range;
use std::{ptr, slice};

use libc::c_char;

use super::constants::{TFQ_MAX_COUNT, TFQ_MAX_FACES};
use super::handles;
use super::overlaps::{Access, claim};
use super::sized::{self, check_pointer};
use super::types::{tfq_mesh, tfq_subset};
use crate::base::error::fail;
use crate::base::memory::collect;
use crate::{CurvedArrays, IndexBase, MAX_CORNERS, Mesh, Points, Polyhedron, Result, Status, Subset};

/// The most items of any array: more than a machine holds, and few enough that no address overflows.
pub const MAX_LENGTH: i64 = if usize::BITS < 64 { isize::MAX as i64 / 32 } else { 1 << 39 };

pub fn checked_length(name: &str, length: i64, limit: i64) -> Result<usize> {
    let limit = limit.min(MAX_LENGTH);
    if length < 0 {
        fail!(BadArgument, "{name} is {length}; it cannot be negative");
    }
    if length > limit {
        fail!(TooLarge, "{name} is {length}; the limit is {limit}");
    }
    Ok(length as usize)
}

pub fn checked_count(name: &str, count: i64) -> Result<usize> {
    checked_length(name, count, TFQ_MAX_COUNT)
}

pub fn checked_face_count(face_count: i64) -> Result<usize> {
    checked_length("face_count", face_count, TFQ_MAX_FACES)
}

pub fn checked_capacity(capacity: i64) -> Result<usize> {
    checked_length("capacity", capacity, MAX_LENGTH)
}

/// # Safety
/// `start` is null, or has `length` items that stay unchanged for `'a`.
pub unsafe fn input<'a, T>(name: &str, start: *const T, length: usize) -> Result<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check_pointer(name, start)?;
    claim(name, start, length, Access::Read)?;
    // SAFETY: the caller's promise, and the pointer is neither null nor misaligned.
    Ok(unsafe { slice::from_raw_parts(start, length) })
}

/// # Safety
/// `start` is null, or text that ends with a zero and stays unchanged for `'a`.
pub unsafe fn text<'a>(name: &str, start: *const c_char) -> Result<&'a str> {
    check_pointer(name, start)?;
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(start) }.to_str().or_else(|_| fail!(BadArgument, "{name} is not UTF-8"))
}

/// How the caller numbers and stores its arrays.
#[derive(Clone, Copy, Default)]
pub struct Convention {
    pub index_base: IndexBase,
    pub column_major: bool,
}

/// The five arguments that give a solid, or the faces of a mesh.
#[derive(Clone, Copy)]
pub struct RawFaces {
    pub vertices: *const f64,
    pub vertex_count: i64,
    pub face_offsets: *const i64,
    pub face_vertices: *const i64,
    pub face_count: i64,
}

impl Convention {
    pub fn base(self) -> i64 {
        self.index_base as i64
    }

    /// The caller's offsets, counted from 0. Those that were under the base become too large for any array.
    pub fn offsets(self, given: &[i64]) -> Result<Vec<usize>> {
        collect(given.iter().map(|offset| offset.wrapping_sub(self.base()) as usize))
    }

    /// # Safety
    /// As [`input`], for `D * count` coordinates.
    pub unsafe fn points<'a, const D: usize>(
        self,
        name: &str,
        start: *const f64,
        count: usize,
    ) -> Result<Points<'a, D>> {
        // SAFETY: the caller's promise.
        let coordinates = unsafe { input(name, start, D * count) }?;
        Ok(if self.column_major {
            Points::column_major(coordinates)
        } else {
            Points::row_major(coordinates.as_chunks().0)
        })
    }

    /// The offsets of `count` lists, and their items. The last offset gives the number of those, up to `limit`.
    ///
    /// # Safety
    /// As [`input`], for `count + 1` offsets and for the items.
    unsafe fn lists<'a>(
        self,
        [offsets_name, items_name]: [&str; 2],
        offsets: *const i64,
        items: *const i64,
        count: usize,
        limit: i64,
    ) -> Result<[&'a [i64]; 2]> {
        let base = self.index_base as i64;
        if count == 0 {
            return Ok([if base == 0 { &[0] } else { &[1] }, &[]]);
        }
        // SAFETY: the caller's promise.
        let offsets = unsafe { input(offsets_name, offsets, count + 1) }?;
        let last = offsets[count];
        if !(base..=MAX_LENGTH).contains(&last) {
            fail!(BadIndex, "the last of {offsets_name} is {last}; it must be the end of {items_name}");
        }
        if last - base > limit {
            fail!(TooLarge, "{offsets_name} gives {items_name} {} items; the limit is {limit}", last - base);
        }
        // SAFETY: the caller's promise.
        Ok([offsets, unsafe { input(items_name, items, (last - base) as usize) }?])
    }

    /// Any number of faces, as a mesh has.
    ///
    /// # Safety
    /// As [`input`], for the arrays that the header describes.
    pub unsafe fn faces<'a>(self, raw: RawFaces, most_corners: i64) -> Result<Polyhedron<'a>> {
        let vertex_count = checked_count("vertex_count", raw.vertex_count)?;
        let face_count = checked_count("face_count", raw.face_count)?;
        // SAFETY: the caller's promise.
        let (vertices, [offsets, corners]) = unsafe {
            let (names, vertices) =
                (["face_offsets", "face_vertices"], self.points("vertices", raw.vertices, vertex_count)?);
            (vertices, self.lists(names, raw.face_offsets, raw.face_vertices, face_count, most_corners)?)
        };
        Ok(Polyhedron::new(vertices, offsets, corners).with_index_base(self.index_base))
    }

    /// # Safety
    /// As [`Self::faces`].
    pub unsafe fn solid<'a>(self, raw: RawFaces) -> Result<Polyhedron<'a>> {
        checked_face_count(raw.face_count)?;
        // SAFETY: the caller's promise.
        unsafe { self.faces(raw, MAX_CORNERS as i64) }
    }

    /// The offsets of `count` cells, and the items that they list.
    ///
    /// # Safety
    /// As [`Self::faces`].
    pub unsafe fn cells<'a>(
        self,
        offsets: *const i64,
        name: &str,
        items: *const i64,
        count: i64,
    ) -> Result<[&'a [i64]; 2]> {
        // SAFETY: the caller's promise.
        unsafe {
            self.lists(
                ["cell_offsets", name],
                offsets,
                items,
                checked_count("cell_count", count)?,
                MAX_LENGTH,
            )
        }
    }

    /// A mesh without its cells, which are not read.
    ///
    /// # Safety
    /// `mesh` is null, or as the header describes it.
    pub unsafe fn mesh_faces<'a>(self, mesh: *const tfq_mesh) -> Result<Mesh<'a>> {
        // SAFETY: the caller's promise.
        unsafe {
            self.view(tfq_mesh {
                cell_count: 0,
                ..sized::read("mesh", mesh, tfq_mesh::default(), Status::BadArgument)?
            })
        }
    }

    /// # Safety
    /// As [`Self::mesh_faces`].
    pub unsafe fn mesh<'a>(self, mesh: *const tfq_mesh) -> Result<Mesh<'a>> {
        // SAFETY: the caller's promise.
        unsafe { self.view(sized::read("mesh", mesh, tfq_mesh::default(), Status::BadArgument)?) }
    }

    /// The counts of faces and cells have been checked.
    unsafe fn curved_arrays<'a>(self, raw: tfq_mesh) -> Result<CurvedArrays<'a>> {
        let (mut arrays, count) =
            (CurvedArrays::default(), checked_count("element_count", raw.element_count)?);
        let (faces, cells) = (raw.face_count as usize, raw.cell_count as usize);
        // SAFETY: the caller's promise.
        unsafe {
            if count > 0 {
                let names = ["element_offsets", "element_nodes"];
                [arrays.element_offsets, arrays.element_nodes] =
                    self.lists(names, raw.element_offsets, raw.element_nodes, count, MAX_LENGTH)?;
                arrays.element_orders = input("element_orders", raw.element_orders, count)?;
                arrays.cell_elements =
                    input("cell_elements", raw.cell_elements, cells + usize::from(cells > 0))?;
                arrays.face_elements = input("face_elements", raw.face_elements, faces)?;
            }
            if !raw.face_curve_offsets.is_null() {
                arrays.face_curve_offsets = input("face_curve_offsets", raw.face_curve_offsets, faces + 1)?;
                let rows = arrays.face_curve_offsets[faces].saturating_sub(self.index_base as i64);
                let rows = checked_count("the last of face_curve_offsets", rows)?;
                arrays.face_curve_points = self.points("face_curve_points", raw.face_curve_points, rows)?;
            }
        }
        Ok(arrays)
    }

    unsafe fn view<'a>(self, raw: tfq_mesh) -> Result<Mesh<'a>> {
        let tfq_mesh { vertices, vertex_count, face_offsets, face_vertices, face_count, dimension, .. } = raw;
        if ![0, 2, 3].contains(&dimension) {
            fail!(BadArgument, "the mesh's dimension is {dimension}; it must be 2 or 3, or 0 for 3");
        }
        // SAFETY: the caller's promise.
        let (faces, [cell_offsets, cell_faces]) = unsafe {
            let faces = self.faces(
                RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count },
                MAX_LENGTH,
            )?;
            (faces, self.cells(raw.cell_offsets, "cell_faces", raw.cell_faces, raw.cell_count)?)
        };
        // SAFETY: the caller's promise.
        let curved = unsafe { self.curved_arrays(raw) }?;
        let mesh =
            Mesh::new(faces.vertices, faces.face_offsets, faces.face_vertices, cell_offsets, cell_faces)
                .with_curved_arrays(curved);
        Ok(if dimension == 2 { mesh.in_plane() } else { mesh }.with_index_base(self.index_base))
    }
}

/// # Safety
/// `subset` is null, or as the header describes it.
pub unsafe fn read_subset<'a>(subset: *const tfq_subset) -> Result<Subset<'a>> {
    if subset.is_null() {
        return Ok(Subset::All);
    }
    // SAFETY: the caller's promise.
    let raw = unsafe { sized::read("the subset", subset, tfq_subset::default(), Status::BadArgument) }?;
    let count = checked_count("the subset's count", raw.count)?;
    // An empty list may be null, and its `first` then means nothing.
    if raw.list.is_null() && count > 0 {
        return Ok(Subset::Range { first: raw.first, count });
    }
    // SAFETY: the caller's promise.
    Ok(Subset::List(unsafe { input("the subset's list", raw.list, count) }?))
}

/// An array of the caller's to write to. It is never a slice, since it may be uninitialized.
pub struct Output<T> {
    /// Null for an optional array that the caller left out, which ignores what is written.
    start: *mut T,
    length: usize,
}

// SAFETY: the caller lends the array for the whole call, and writing takes `&mut self`.
unsafe impl<T: Send> Send for Output<T> {}

impl<T: Copy> Output<T> {
    /// # Safety
    /// `start` is null, or has room for `length` items that nothing else uses while they are written.
    pub unsafe fn required(name: &str, start: *mut T, length: usize) -> Result<Self> {
        if length > 0 {
            check_pointer(name, start)?;
        }
        claim(name, start, length, Access::Write)?;
        Ok(Self { start, length })
    }

    /// # Safety
    /// As [`Self::required`].
    pub unsafe fn optional(name: &str, start: *mut T, length: usize) -> Result<Self> {
        if !start.is_null() {
            check_pointer(name, start)?;
        }
        claim(name, start, length, Access::Write)?;
        Ok(Self { start, length })
    }

    /// An array that the function does not have.
    pub fn absent() -> Self {
        Self { start: ptr::null_mut(), length: 0 }
    }

    /// Writes the one item of an output that is a number.
    pub fn set(&mut self, item: T) -> Result<()> {
        self.write(0, [item]);
        Ok(())
    }

    /// False for an optional array that the caller left out.
    pub fn is_wanted(&self) -> bool {
        !self.start.is_null()
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// Writes `items` from the place `first` on.
    pub fn write(&mut self, first: usize, items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>) {
        if self.start.is_null() {
            return;
        }
        let items = items.into_iter();
        let end = first + items.len();
        assert!(end <= self.length, "the capacity is checked before writing");
        for (place, item) in (first..end).zip(items) {
            // SAFETY: the place is within the array.
            unsafe { self.start.add(place).write(item) }
        }
    }

    /// Moves `rows` to the earlier row `first`, where the array is a matrix of `width` columns.
    pub fn move_rows(&mut self, convention: Convention, width: usize, rows: Range<usize>, first: usize) {
        let (runs, step) = if convention.column_major { (width, 1) } else { (1, width) };
        for run in (0..runs).filter(|_| self.is_wanted() && first < rows.start) {
            assert!(rows.end * width <= self.length, "those rows have been written");
            // SAFETY: both spans are within the array.
            unsafe {
                let start = self.start.add(run * (self.length / width));
                ptr::copy(start.add(rows.start * step), start.add(first * step), rows.len() * step);
            }
        }
    }

    /// Writes `rows` from the row `first` on, where the array is a matrix of `D` columns.
    pub fn write_rows<const D: usize>(&mut self, convention: Convention, first: usize, rows: &[[T; D]]) {
        if convention.column_major {
            for column in 0..D {
                self.write(column * (self.length / D) + first, rows.iter().map(|row| row[column]));
            }
        } else {
            self.write(D * first, rows.as_flattened().iter().copied());
        }
    }
}

impl<T> Output<*mut T> {
    /// Hands `value` over to the caller. It must be the call's last step that can fail.
    pub fn give(&mut self, value: T) -> Result<()> {
        if self.is_wanted() { self.set(handles::new(value)?) } else { Ok(()) }
    }
}
