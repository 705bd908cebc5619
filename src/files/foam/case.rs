//! Finds a mesh's files in a case. The folder of a time holds only those that have changed since the one before.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::base::error::fail;
use crate::files::reading::source::shown;

/// The `polyMesh` folders that make up one mesh, the latest first. Only the last can have the faces.
pub struct MeshFolders(Vec<PathBuf>);

impl MeshFolders {
    pub fn find(folder: &Path) -> Result<Self> {
        let named = match entry(folder, "polyMesh") {
            Some(inner) => inner,
            None if entry(folder, "constant").is_some() => mesh_of_case(folder)?,
            None if time_of(folder).is_some() && file_in(folder, "points").is_none() => {
                folder.join("polyMesh")
            }
            None => folder.to_owned(),
        };
        let mut folders = Vec::new();
        for folder in std::iter::once(named.clone()).chain(earlier_than(&named).unwrap_or_default()) {
            folders.push(folder);
            if file_in(&folders[folders.len() - 1], "faces").is_some() {
                break;
            }
        }
        Ok(Self(folders))
    }

    pub fn file(&self, name: &str) -> Option<PathBuf> {
        self.0.iter().find_map(|folder| file_in(folder, name))
    }
}

/// The only whole mesh of a case.
fn mesh_of_case(case: &Path) -> Result<PathBuf> {
    let meshes =
        instances(case).into_iter().filter_map(|(_, folder)| Some((entry(&folder, "polyMesh")?, folder)));
    let mut whole: Vec<_> = meshes.filter(|(mesh, _)| file_in(mesh, "faces").is_some()).collect();
    if whole.len() > 1 {
        let mut names: Vec<_> =
            whole.iter().filter_map(|own| Some(own.1.file_name()?.to_string_lossy())).collect();
        if names.len() > 12 {
            names.splice(8..names.len() - 3, ["...".into()]);
        }
        let (count, names) = (whole.len(), names.join(", "));
        fail!(
            BadFile,
            "the OpenFOAM case {} has {count} meshes; name one of its folders: {names}",
            shown(case)
        );
    }
    Ok(whole.pop().map_or_else(|| case.join("constant").join("polyMesh"), |(mesh, _)| mesh))
}

/// For `TIME/polyMesh` or `TIME/REGION/polyMesh`, the same folder at each earlier time, the latest first.
fn earlier_than(mesh: &Path) -> Option<Vec<PathBuf>> {
    let mesh = std::path::absolute(mesh).ok()?;
    let (instance, time) =
        mesh.ancestors().skip(1).take(2).find_map(|folder| Some((folder, time_of(folder)?)))?;
    let within = mesh.strip_prefix(instance).ok()?;
    let earlier = instances(instance.parent()?).into_iter().rev().filter(|own| own.0 < time);
    Some(earlier.map(|(_, folder)| folder.join(within)).collect())
}

/// A case's folder `constant` and those of its times, in their order.
fn instances(case: &Path) -> Vec<(f64, PathBuf)> {
    let folders = case.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut instances: Vec<_> = folders.filter_map(|folder| Some((time_of(&folder)?, folder))).collect();
    instances.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
    instances
}

fn time_of(folder: &Path) -> Option<f64> {
    match std::path::absolute(folder).ok()?.file_name()?.to_str()? {
        name if name.eq_ignore_ascii_case("constant") => Some(f64::NEG_INFINITY),
        name => name.parse().ok().filter(|time: &f64| time.is_finite()),
    }
}

fn file_in(folder: &Path, name: &str) -> Option<PathBuf> {
    entry(folder, name).or_else(|| entry(folder, &format!("{name}.gz")))
}

/// What the folder holds under `name`, in any letter case.
fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(name)).filter(|path| path.exists()).or_else(|| {
        let entries = folder.read_dir().ok()?.flatten();
        entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name)).map(|entry| entry.path()).min()
    })
}
