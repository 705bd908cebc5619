//! Level sets of any order, as the shape that cuts a background.

use super::workspace::with_twins;
use crate::grid::level_set;
pub use crate::grid::level_set::{LevelSetNodes, MAX_LEVEL_SETS};
pub use crate::implicit::MAX_LEVEL_SET_ORDER;
use crate::{Background, CutGrid, Options, Result};

with_twins!(
    /// The points of each cell at which a level set of an order is given.
    ///
    /// A box has the products of Gauss-Lobatto's points, with x running fastest. A triangle or a tetrahedron has evenly
    /// spaced ones, running fastest from its vertex of the lowest number toward the next. Any other cell takes order 1,
    /// and has its vertices by rising number.
    ///
    /// # Errors
    /// If the order is not from 1 to [`MAX_LEVEL_SET_ORDER`], or some cell cannot take it.
    pub fn level_set_nodes(background: &Background, order: u32) -> Result<LevelSetNodes> {
        |workspace, progress| {
            let context =
                &mut workspace.begin(&Options::default(), progress)?.counting_from(background.index_base);
            level_set::level_set_nodes(background, order, context)
        }
    }

    /// Finds how the region in which some level sets are all negative cuts a background, on [`Options::threads`] threads.
    ///
    /// Each level set has a value for each of the [`level_set_nodes`], and is the polynomial through those in each cell.
    /// Or it has one for each vertex, with x running fastest on a Cartesian grid. The order is then 1, or on such a grid
    /// 3 or 5, by centred stencils. The label of a surface node is the number of its level set.
    ///
    /// ```
    /// use tetrafreeq::{Kind, Options, background_of_planes, cut_by_level_set, grid_rules, level_set_nodes};
    ///
    /// let (planes, options) = ([-1.0, -0.3, 0.4, 1.0], Options::default());
    /// let background = background_of_planes(&[&planes, &planes, &planes])?;
    /// let nodes = level_set_nodes(&background, 2)?.nodes;
    /// let ball: Vec<f64> = nodes.iter().map(|[x, y, z]| x * x + y * y + z * z - 0.81).collect();
    /// let grid = cut_by_level_set(&[&ball], 2, &background, &options)?;
    ///
    /// let volume: f64 = grid_rules(&grid, .., Kind::Default, 2, true, &options)?.weights.iter().sum();
    /// assert!((volume - 0.972 * std::f64::consts::PI).abs() < 1e-12);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`level_set_nodes`]. Also if the values are too few or too many, or one is NaN, or is infinite in a cell where
    /// the sign changes.
    pub fn cut_by_level_set(
        values: &[&[f64]],
        order: u32,
        background: &Background,
        options: &Options,
    ) -> Result<CutGrid> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(background.index_base);
            level_set::cut_by_level_set(values, order, background, &mut workspace.report, context)
        }
    }
);
