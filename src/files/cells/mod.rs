//! VTK and Gmsh both list cells of any dimension by their points. Such a list becomes a mesh, or the faces of a solid.

mod hull;
pub mod labels;
pub mod list;
pub mod mesh;
pub mod solid;
mod straight;
mod welding;
