//! Named arrays that the library owns, and the arrays that each result of the Rust interface becomes.

use std::any::Any;
use std::ffi::CStr;
use std::ptr;

use libc::{c_char, c_void};

use super::array::*;
use super::mesh_arguments::CURVED_INDICES;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect, zeros};
use crate::ffi::call::{Call, shielded, status_code};
use crate::ffi::constants::{TFQ_OK, TFQ_UNKNOWN_CELL};
use crate::ffi::grid::tfq_grid;
use crate::ffi::pointers::{Convention, Output};
use crate::ffi::sized::{Target, check_pointer};
use crate::ffi::{handles, sized};
use crate::{
    CurvedArrays, Error, Failure, Mesh, MeshGeometry, MeshMoments, OwnedMesh, OwnedPolytope, Result, Rule,
    Status,
};

/// The named arrays that tfq_call gives. It never changes, so threads may share it. End with tfq_result_free.
pub struct tfq_result {
    arrays: Vec<OwnedArray>,
    convention: Convention,
}

struct OwnedArray {
    name: &'static CStr,
    view: tfq_array,
    /// What `view` points into.
    storage: Box<dyn Any>,
}

/// A type that the arrays of a result can have.
pub trait Item: Copy + 'static {
    const CODE: i32;
}

macro_rules! items {
    ($($type:ty: $code:ident),*) => { $(impl Item for $type { const CODE: i32 = $code; })* };
}
items!(f64: TFQ_TYPE_FLOAT64, i64: TFQ_TYPE_INT64, i32: TFQ_TYPE_INT32, i8: TFQ_TYPE_INT8, bool: TFQ_TYPE_BOOL, u8: TFQ_TYPE_TEXT);

impl tfq_result {
    pub fn new(convention: Convention) -> Self {
        Self { arrays: Vec::new(), convention }
    }

    fn add(
        &mut self,
        name: &'static CStr,
        code: i32,
        shape: [usize; 2],
        data: *const c_void,
        storage: Box<dyn Any>,
    ) -> Result<()> {
        let ([rows, columns], size) = (shape.map(|length| length as i64), size_of::<tfq_array>() as i64);
        let (r#type, label) = (code.into(), ptr::null());
        let view = tfq_array {
            size,
            name: name.as_ptr(),
            r#type,
            data,
            rows,
            columns,
            row_stride: columns,
            column_stride: 1,
            label,
        };
        self.arrays.try_push(OwnedArray { name, view, storage })
    }

    pub fn matrix<T: Item>(&mut self, name: &'static CStr, items: Vec<T>, columns: usize) -> Result<()> {
        self.add(name, T::CODE, [items.len() / columns, columns], items.as_ptr().cast(), Box::new(items))
    }

    pub fn column<T: Item>(&mut self, name: &'static CStr, items: Vec<T>) -> Result<()> {
        self.matrix(name, items, 1)
    }

    pub fn list<T: Item>(
        &mut self,
        name: &'static CStr,
        items: impl ExactSizeIterator<Item = T>,
    ) -> Result<()> {
        self.column(name, collect(items)?)
    }

    pub fn row<T: Item>(&mut self, name: &'static CStr, items: &[T]) -> Result<()> {
        self.matrix(name, collect(items.iter().copied())?, items.len())
    }

    /// The first `columns` of each row.
    pub fn rows<T: Item, const WIDTH: usize>(
        &mut self,
        name: &'static CStr,
        rows: Vec<[T; WIDTH]>,
        columns: usize,
    ) -> Result<()> {
        let (count, mut items) = (rows.len(), rows.into_flattened());
        if columns < WIDTH {
            (0..count).for_each(|row| items.copy_within(row * WIDTH..row * WIDTH + columns, row * columns));
            items.truncate(count * columns);
        }
        self.matrix(name, items, columns)
    }

    /// Indices or offsets that start at 0, as the caller counts them.
    pub fn indices(&mut self, name: &'static CStr, indices: &[usize]) -> Result<()> {
        let base = self.convention.base();
        self.list(name, indices.iter().map(|&index| index as i64 + base))
    }

    pub fn exponents<const WIDTH: usize>(
        &mut self,
        name: &'static CStr,
        exponents: impl ExactSizeIterator<Item = [u32; WIDTH]>,
        columns: usize,
    ) -> Result<()> {
        self.rows(name, collect(exponents.map(|powers| powers.map(|power| power as i32)))?, columns)
    }

    pub fn grid(&mut self, grid: tfq_grid) -> Result<()> {
        let grid = Box::new(grid);
        self.add(c"grid", TFQ_TYPE_GRID, [1, 1], ptr::from_ref(&*grid).cast(), grid)
    }

    pub fn rule<const D: usize>(&mut self, rule: &Rule<D>, columns: usize) -> Result<()> {
        self.rows(c"nodes", collect(rule.nodes.iter().copied())?, columns)?;
        self.list(c"weights", rule.weights.iter().copied())
    }

    /// The status of each of `count` items, and the numbers of those that failed.
    pub fn statuses(
        &mut self,
        names: [&'static CStr; 2],
        count: usize,
        failures: &[Failure],
        negligible: &[usize],
    ) -> Result<()> {
        let mut statuses = collect(std::iter::repeat_n(TFQ_OK, count))?;
        negligible.iter().for_each(|&position| statuses[position] = Status::NoVolume as i32);
        failures.iter().for_each(|failure| statuses[failure.position] = failure.error.status() as i32);
        self.column(names[0], statuses)?;
        self.list(names[1], failures.iter().map(|failure| failure.number))
    }

    /// A line for each failure.
    pub fn messages(&mut self, failures: &[Failure]) -> Result<()> {
        self.lines(c"messages", failures.iter().map(|failure| failure.error.message()))
    }

    /// One text, with a line for each of `texts`.
    pub fn lines<'a>(&mut self, name: &'static CStr, texts: impl Iterator<Item = &'a str>) -> Result<()> {
        let mut text = Vec::new();
        let lines = texts.flat_map(|line| line.bytes().chain(*b"\n"));
        lines.chain([0]).try_for_each(|byte| text.try_push(byte))?;
        self.add(name, u8::CODE, [text.len() - 1, 1], text.as_ptr().cast(), Box::new(text))
    }

    pub fn solid<const D: usize>(&mut self, solid: Option<OwnedPolytope<D>>) -> Result<()> {
        let OwnedPolytope { vertices, mut face_offsets, mut face_vertices, labels, names } =
            solid.unwrap_or_default();
        if !labels.is_empty() {
            let base = self.convention.base();
            self.list(c"labels", labels.iter().map(|label| label + base))?;
            self.lines(c"names", names.iter().map(String::as_str))?;
        }
        face_offsets.try_resize(face_offsets.len().max(1), 0)?;
        face_offsets.iter_mut().chain(&mut face_vertices).for_each(|index| *index += self.convention.base());
        self.rows(c"vertices", vertices, D)?;
        self.column(c"face_offsets", face_offsets)?;
        self.column(c"face_vertices", face_vertices)
    }

    pub fn vertices(&mut self, mesh: &Mesh, columns: usize) -> Result<()> {
        self.rows(c"vertices", mesh.faces.vertices.to_vec()?, columns)
    }

    /// A mesh in the caller's index base. Its cells and faces have the numbers that they had in `origin`, or their own.
    pub fn mesh(&mut self, mesh: &Mesh, origin: Option<&OwnedMesh>, columns: usize) -> Result<()> {
        let base = self.convention.base();
        let own = |count| collect((0..count).map(|index: usize| index as i64 + base));
        let (cells, faces) = (own(mesh.cell_count())?, own(mesh.face_count())?);
        self.vertices(mesh, columns)?;
        self.row(c"dimension", &[mesh.dimension() as i64])?;
        self.curved_arrays(mesh.curved_arrays())?;
        [
            (c"face_offsets", mesh.faces.face_offsets),
            (c"face_vertices", mesh.faces.face_vertices),
            (c"cell_offsets", mesh.cell_offsets),
            (c"cell_faces", mesh.cell_faces),
            (c"cell_numbers", origin.map_or(&cells[..], OwnedMesh::cell_numbers)),
            (c"face_numbers", origin.map_or(&faces[..], OwnedMesh::face_numbers)),
        ]
        .into_iter()
        .try_for_each(|(name, items)| self.list(name, items.iter().copied()))
    }

    /// Those that are not empty.
    fn curved_arrays(&mut self, arrays: CurvedArrays) -> Result<()> {
        let mut indices =
            CURVED_INDICES.into_iter().zip(arrays.indices()).filter(|(_, items)| !items.is_empty());
        indices.try_for_each(|(name, items)| self.list(name, items.iter().copied()))?;
        if arrays.has_curves() {
            self.rows(c"face_curve_points", arrays.face_curve_points.to_vec()?, 3)
        } else {
            Ok(())
        }
    }

    pub fn owned_mesh(&mut self, mesh: OwnedMesh, columns: usize) -> Result<()> {
        let mesh = mesh.with_index_base(self.convention.index_base);
        self.mesh(&mesh.view(), Some(&mesh), columns)
    }

    pub fn geometry(&mut self, found: MeshGeometry, columns: usize) -> Result<()> {
        self.curved_arrays(found.curved.view())?;
        self.statuses(CELL_STATUSES, found.cell_volume.len(), &found.cell_failures, &[])?;
        self.statuses(FACE_STATUSES, found.face_area.len(), &found.face_failures, &[])?;
        self.column(c"cell_volume", found.cell_volume)?;
        self.rows(c"cell_centroid", found.cell_centroid, columns)?;
        self.column(c"cell_diameter", found.cell_diameter)?;
        self.column(c"cell_mended", found.cell_mended)?;
        self.column(c"cell_offsets", found.cell_offsets)?;
        self.column(c"cell_faces", found.cell_faces)?;
        self.list(c"cell_signs", found.cell_signs.into_iter().map(i32::from))?;
        self.column(c"cell_edge_offsets", found.cell_edge_offsets)?;
        self.column(c"cell_edges", found.cell_edges)?;
        self.column(c"cell_vertex_offsets", found.cell_vertex_offsets)?;
        self.column(c"cell_vertices", found.cell_vertices)?;
        self.column(c"face_numbers", found.face_numbers)?;
        self.column(c"face_area", found.face_area)?;
        self.rows(c"face_centroid", found.face_centroid, columns)?;
        self.rows(c"face_normal", found.face_normal, columns)?;
        self.column(c"face_diameter", found.face_diameter)?;
        self.rows(c"face_tangent", found.face_tangent, columns)?;
        if columns == 3 {
            self.rows(c"face_bitangent", found.face_bitangent, columns)?;
        }
        self.rows(c"face_neighbors", found.face_neighbors, 2)?;
        self.column(c"face_offsets", found.face_offsets)?;
        self.column(c"face_vertices", found.face_vertices)?;
        self.column(c"face_edges", found.face_edges)?;
        self.rows(c"edges", found.edges, 2)
    }

    pub fn moments(&mut self, found: MeshMoments, columns: usize) -> Result<()> {
        let (cell_width, face_width) = (found.cell_exponents.len(), found.face_exponents.len());
        self.statuses(CELL_STATUSES, found.cell_moments.len() / cell_width, &found.cell_failures, &[])?;
        self.statuses(FACE_STATUSES, found.face_moments.len() / face_width, &found.face_failures, &[])?;
        self.matrix(c"cell_moments", found.cell_moments, cell_width)?;
        self.matrix(c"face_moments", found.face_moments, face_width)?;
        self.exponents(c"cell_exponents", found.cell_exponents.into_iter(), columns)?;
        self.exponents(c"face_exponents", found.face_exponents.into_iter(), columns - 1)
    }

    fn find(&self, name: &[u8]) -> Result<&tfq_array> {
        let found = self.arrays.iter().find(|array| array.name.to_bytes() == name).map(|array| &array.view);
        found.ok_or(Error::new(Status::BadArgument, "the result has no such array"))
    }

    pub fn data<T>(&self, name: &str) -> *const T {
        self.find(name.as_bytes()).map_or(ptr::null(), |array| array.data.cast())
    }

    pub fn row_count(&self, name: &str) -> i64 {
        self.find(name.as_bytes()).map_or(0, |array| array.rows)
    }

    /// Stores the matrices in the caller's layout.
    pub fn lay_out(&mut self) -> Result<()> {
        for OwnedArray { name, view, storage } in &mut self.arrays {
            if self.convention.column_major && view.columns > 1 {
                let mut words: Vec<u64> = zeros((view.rows * view.columns) as usize)?;
                let turned = tfq_array {
                    data: words.as_mut_ptr().cast(),
                    row_stride: 1,
                    column_stride: view.rows,
                    ..*view
                };
                // SAFETY: no item is larger than a word.
                unsafe { copy(name, view, &turned, true) }?;
                (*view, *storage) = (turned, Box::new(words));
            }
        }
        Ok(())
    }
}

/// Gives the caller the result that `work` fills, also if only some cells or faces failed.
pub fn hand_over<Handle>(
    call: &mut Call,
    mut output: Output<*mut Handle>,
    work: impl FnOnce(&mut Call, &mut tfq_result) -> Result<()>,
    wrap: impl FnOnce(tfq_result) -> Result<Handle>,
) -> Result<()> {
    let mut result = tfq_result::new(call.convention);
    let outcome = work(call, &mut result);
    if outcome.as_ref().err().is_none_or(|error| error.status() == Status::SomeFailed) {
        output.give(wrap(result)?)?;
    }
    outcome
}

const CELL_STATUSES: [&CStr; 2] = [c"cell_statuses", c"failed_cells"];
const FACE_STATUSES: [&CStr; 2] = [c"face_statuses", c"failed_faces"];

/// # Safety
/// Both describe memory of their own, and that of `target` is writable.
unsafe fn copy(name: &CStr, source: &tfq_array, target: &tfq_array, column_major: bool) -> Result<()> {
    // SAFETY: the caller's promise.
    let (source, mut target) =
        unsafe { (Numbers::new("the array", source, false)?, Numbers::new("target", target, column_major)?) };
    if source.is_vector() && target.rows != source.rows {
        target = target.transposed();
    }
    if (target.rows, target.columns) != (source.rows, source.columns)
        || (source.is_real() && !target.is_real())
    {
        fail!(BadArgument, "the target has another shape, or cannot hold real numbers");
    }
    let unknown =
        if name == c"face_neighbors" && target.is_real() { TFQ_UNKNOWN_CELL as f64 } else { f64::NAN };
    // SAFETY: the caller's promise.
    let stored = unsafe { target.copy_from(&source, unknown) };
    stored.ok_or_else(|| Error::new(Status::TooLarge, "the target's type cannot hold a number"))
}

/// # Safety
/// The pointers are null, or as the header describes them.
unsafe fn find<'a>(result: *const tfq_result, name: *const c_char) -> Result<&'a tfq_array> {
    check_pointer("name", name)?;
    // SAFETY: the caller's promise.
    unsafe { handles::borrow("result", result)?.find(CStr::from_ptr(name).to_bytes()) }
}

/// The first item of the array of this name, or NULL if there is none. Arrays are packed row after row whatever the
/// layout, have the call's index base, and last until the result is freed. rows may be NULL; otherwise it receives the
/// number of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_result_data(
    result: *const tfq_result,
    name: *const c_char,
    rows: *mut i64,
) -> *const c_void {
    // SAFETY: the header's contract.
    let found = shielded(|| unsafe {
        let array = find(result, name)?;
        Output::optional("rows", rows, 1)?.write(0, [array.rows]);
        Ok(array.data)
    });
    found.unwrap_or(ptr::null())
}

/// Describes the array of this name in view, whose size must be set. Returns TFQ_BAD_ARGUMENT if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_result_view(
    result: *const tfq_result,
    name: *const c_char,
    view: *mut tfq_array,
) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe { Target::required("view", view)?.put_all(find(result, name)?) }))
}

/// Copies the array that has the target's name into the target's memory, in its type and with its strides. Returns a
/// status: TFQ_BAD_ARGUMENT unless the shapes agree, though a vector may be turned, and TFQ_TOO_LARGE if the type cannot
/// hold an index, which may leave the target partly written. Real numbers need a real type, and in a real type
/// TFQ_UNKNOWN_CELL becomes NaN. Text and grids cannot be copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_result_copy(result: *const tfq_result, target: *const tfq_array) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let target = sized::read("target", target, tfq_array::default(), Status::BadArgument)?;
        let source = find(result, target.name)?;
        copy(CStr::from_ptr(target.name), source, &target, (*result).convention.column_major)
    }))
}

/// The name of the array at a place, from 0, or NULL past the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_result_name(result: *const tfq_result, place: i64) -> *const c_char {
    // SAFETY: the header's contract.
    let result = unsafe { handles::borrow("result", result) };
    let array = result.ok().and_then(|result| result.arrays.get(usize::try_from(place).ok()?));
    array.map_or(ptr::null(), |array| array.view.name)
}

/// Frees a result. result may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_result_free(result: *mut tfq_result) {
    // SAFETY: the header's contract.
    unsafe { handles::free(result) }
}
