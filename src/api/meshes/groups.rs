//! Rules on groups of faces.

use crate::api::batches::Source;
use crate::api::workspace::with_twins;
use crate::mesh::groups::FaceGroups;
use crate::{Degrees, Kind, Mesh, Options, Result, Rules};

/// The rules of groups of faces.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupRules {
    /// The groups that have faces, in rising order.
    pub groups: Vec<i64>,
    /// A rule for each of those.
    pub rules: Rules<true>,
}

with_twins! {
    /// One positive rule, with unit normals, on each group of a mesh's faces.
    ///
    /// `groups` has an entry for each face: its group k, which counts from 1 whatever the index base; -k if its normals
    /// are to be turned; or 0 for none. A rule is exact on the polynomials, and on their products with the normal up to
    /// [`Options::normal_degree`]. It has at most 4 or 9 times [`space_size`](crate::space_size) nodes, unless it is
    /// dense. A list of degrees has one for each group that has faces.
    ///
    /// ```
    /// use tetrafreeq::{Kind, Mesh, Options, face_group_rules};
    ///
    /// let vertices = [[0., 0., 0.], [2., 0., 0.], [2., 3., 0.], [0., 3., 0.]];
    /// let mesh = Mesh::new(&vertices, &[0, 3, 6], &[0, 1, 2, 0, 3, 2], &[], &[]);
    /// let found = face_group_rules(&mesh, &[7, -7], Kind::Default, 2, &Options::default())?;
    /// let (_nodes, weights, normals) = found.rules.get(0)?;
    /// assert!(found.groups == [7] && (weights.iter().sum::<f64>() - 6.0).abs() < 1e-14);
    /// assert!(normals.iter().all(|normal| *normal == [0., 0., 1.]));
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn face_group_rules<'a>(
        mesh: &Mesh,
        groups: &[i64],
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<GroupRules> {
        |workspace, progress| {
            let groups = FaceGroups::new(*mesh, groups)?;
            let request = Source::Groups(&groups).select((..).into(), mesh.faces.index_base);
            let rules = workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)?;
            Ok(GroupRules { groups: groups.numbers, rules })
        }
    }
}

/// The source of the rules of groups, for as long as `work` needs it.
pub(crate) fn with_groups<T>(
    mesh: Mesh,
    groups: &[i64],
    work: impl FnOnce(Source) -> Result<T>,
) -> Result<T> {
    work(Source::Groups(&FaceGroups::new(mesh, groups)?))
}
