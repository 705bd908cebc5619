//! Dense matrices and the few kernels on them that the rules need.
//!
//! Most matrices here have 10 to 300 columns. At that size a general library spends its time on packing
//! operands, so these are stored packed from the start, in panels of eight rows. `benches/faer` measures that.

mod cholesky;
mod gram;
mod matrix;
mod pivoted;
mod single;
mod tile;
mod vector;

pub use cholesky::Cholesky;
pub use gram::gram_of_columns;
pub use matrix::Matrix;
pub use pivoted::PivotedCholesky;
pub use single::{LEAST_SINGLE_SHIFT, SingleFactor, SingleMatrix, combine_singles};
pub use vector::{add_product, add_products, copy_row, dot, transposed_product, transposed_products};

#[cfg(test)]
mod tests;
