//! The benchmarks. `cargo bench --bench bench -- degrees stages` runs those topics alone.

mod accuracy;
mod assembly;
mod compact;
mod compress;
mod degrees;
mod faces;
mod files;
mod geometry;
mod grids;
mod level_sets;
mod memory;
mod meshes;
mod polygons;
mod scaling;
mod slivers;
mod sources;
mod stages;
#[path = "../../tests/rust/support/mod.rs"]
mod support;
mod timing;

use std::process::ExitCode;

const TOPICS: &[(&str, fn())] = &[
    // First, while the allocator holds no memory that would hide a peak.
    ("memory", memory::run),
    ("degrees", degrees::run),
    ("assembly", assembly::run),
    ("stages", stages::run),
    ("accuracy", accuracy::run),
    ("compact", compact::run),
    ("compress", compress::run),
    ("faces", faces::run),
    ("meshes", meshes::run),
    ("scaling", scaling::run),
    ("slivers", slivers::run),
    ("sources", sources::run),
    ("polygons", polygons::run),
    ("files", files::run),
    ("grids", grids::run),
    ("level_sets", level_sets::run),
    ("geometry", geometry::run),
];

fn main() -> ExitCode {
    // Cargo adds flags of its own.
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names: Vec<&str> = TOPICS.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no topic {unknown}; the topics are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    for (name, run) in TOPICS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
    ExitCode::SUCCESS
}
