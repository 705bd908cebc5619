//! Holds the source to the map in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The code of each module, such as `geometry/solid/load`, without comments and unit tests.
type Sources = BTreeMap<String, String>;

fn read(folder: &Path, prefix: &str, sources: &mut Sources) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() {
            read(&path, &format!("{prefix}{stem}/"), sources);
        } else if path.extension().is_some_and(|ending| ending == "rs") && !["tests", "lib"].contains(&stem) {
            let text = fs::read_to_string(&path).unwrap().replace('\r', "");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let module =
                if stem == "mod" { prefix.trim_end_matches('/').into() } else { format!("{prefix}{stem}") };
            sources.insert(
                module,
                code.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n"),
            );
        }
    }
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    sources
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The names of a module's top-level items of these kinds.
fn items<'a>(code: &'a str, kinds: &'a [&str]) -> impl Iterator<Item = &'a str> {
    code.lines().filter(|line| !line.starts_with(' ')).filter_map(|line| {
        let mut words = line.split(|letter| !is_in_name(letter)).skip_while(|word| !kinds.contains(word));
        words.find(|word| !word.is_empty() && !kinds.contains(word))
    })
}

/// The modules that `module` names by a path. A name that is re-exported counts for the module that defines it.
fn imports<'a>(module: &str, sources: &'a Sources) -> BTreeSet<&'a str> {
    let (code, mut found) = (&sources[module], BTreeSet::new());
    for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        let rest = &code[start..];
        let (path, after) = rest.split_at(rest.find(|letter| !is_in_name(letter) && letter != ':').unwrap());
        let list = after.strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
        for leaf in list.split(',').map(|leaf| leaf.split_whitespace().next().unwrap_or("")) {
            let (mut place, mut name): (Vec<&str>, _) = (module.split('/').collect(), "");
            for step in path.split("::").chain(leaf.split("::")).filter(|step| !["", "self"].contains(step)) {
                match step {
                    "crate" => place.clear(),
                    "super" => drop(place.pop()),
                    _ if sources.contains_key(&[&place[..], &[step]].concat().join("/")) => place.push(step),
                    _ if name.is_empty() => name = step,
                    _ => {}
                }
            }
            let folder = place.join("/");
            let kinds = ["struct", "enum", "trait", "type", "const", "fn"];
            let mut within = sources.iter().filter(|(other, _)| other.starts_with(&folder));
            let home = within.find(|(_, code)| items(code, &kinds).any(|item| item == name));
            found.extend(home.or(sources.get_key_value(&folder)).map(|(other, _)| other.as_str()));
        }
    }
    found.retain(|other| *other != module);
    found
}

#[test]
fn each_folder_uses_only_those_above_it_on_the_map() {
    let map = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/architecture.md")).unwrap();
    let rows = map.lines().skip_while(|line| !line.starts_with("| Under `src/`")).skip(2);
    let layers: Vec<&str> = rows.map_while(|row| row.strip_prefix("| `")?.split('`').next()).collect();
    let rank = |module: &str| {
        let rank = layers.iter().position(|&layer| module.split('/').next() == Some(layer));
        rank.unwrap_or_else(|| panic!("{module} is not on the map"))
    };
    let sources = sources();
    assert!(layers.iter().all(|&layer| sources.contains_key(layer)), "{layers:?}");
    assert!(imports("rules/fitter", &sources).contains("base/report"), "re-exports are followed");
    for module in sources.keys() {
        for other in imports(module, &sources) {
            assert!(rank(other) <= rank(module), "{module} uses {other}");
        }
    }
}

/// A folder's own module and the files under it may use each other: they make up one type.
#[test]
fn no_files_import_each_other_in_a_circle() {
    let sources = sources();
    let mut left: BTreeMap<&str, BTreeSet<&str>> =
        sources.keys().map(|module| (module.as_str(), imports(module, &sources))).collect();
    left.iter_mut()
        .for_each(|(module, others)| others.retain(|other| !module.starts_with(&format!("{other}/"))));
    let is_loose = |left: &BTreeMap<&str, BTreeSet<&str>>, module: &str| {
        !left[module].iter().any(|other| left.contains_key(other))
            || !left.values().any(|others| others.contains(module))
    };
    while let Some(module) = left.keys().copied().find(|module| is_loose(&left, module)) {
        left.remove(module);
    }
    assert!(left.is_empty(), "{:?}", left.keys());
}

#[test]
fn no_type_name_is_defined_twice() {
    let (sources, mut homes) = (sources(), BTreeMap::<&str, Vec<&str>>::new());
    for (module, code) in &sources {
        items(code, &["struct", "enum", "trait", "type"])
            .for_each(|name| homes.entry(name).or_default().push(module));
    }
    assert!(homes.contains_key("Workspace"));
    homes.retain(|_, modules| modules.len() > 1);
    assert!(homes.is_empty(), "{homes:?}");
}

/// Whatever `ffi` takes from the crate's root or from `api` is defined in `api` or `base`, or is public. So no re-export
/// lets it reach a lower layer further than any Rust program can.
#[test]
fn the_c_interface_uses_only_api_and_base() {
    let sources = sources();
    let root = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lib.rs")).unwrap();
    let re_exports = |code: &str, start: &str| -> Vec<String> {
        code.lines().filter_map(|line| Some(line.trim().strip_prefix(start)?.into())).collect()
    };
    assert!(re_exports(&root, "use ").iter().all(|path| path.starts_with("base::")));
    assert!(!root.contains("pub(crate)"));
    let mut named = 0;
    for (module, code) in &sources {
        let mut steps = module.split('/');
        match (steps.next(), steps.next()) {
            (Some("api"), Some(file)) => {
                assert!(!code.contains("pub(crate) use"), "{module}");
                let is_public = root.contains(&format!("pub use api::{file}::*;"));
                assert!(is_public || re_exports(code, "pub use ").is_empty(), "{module}");
            }
            (Some("ffi"), _) => {
                for rest in code.split("crate::").skip(1) {
                    let end = if rest.starts_with('{') {
                        rest.find(';')
                    } else {
                        rest.find(|letter| !is_in_name(letter))
                    };
                    for word in rest[..end.unwrap()].split(|letter| !is_in_name(letter) && letter != ':') {
                        let first = word.split("::").next().unwrap();
                        assert!(
                            !sources.contains_key(first) || ["api", "base", "ffi"].contains(&first),
                            "{module} uses {first}"
                        );
                        named += usize::from(first == "api");
                    }
                }
            }
            _ => {}
        }
    }
    assert!(named > 0);
}

/// All else counts from 0, and asks a view or the context for the caller's number.
#[test]
fn only_the_border_names_the_index_base() {
    let border = ["base/", "api/", "ffi/"];
    let views = [
        "geometry/input/polyhedron",
        "geometry/input/access",
        "rules/composite",
        "batch/subset",
        "mesh/input",
        "mesh/owned",
        "grid/background",
        "grid/cut",
    ];
    for (module, code) in sources() {
        let is_allowed =
            border.iter().any(|folder| module.starts_with(folder)) || views.contains(&&module[..]);
        assert!(is_allowed || !(code.contains("IndexBase") || code.contains("index_base")), "{module}");
    }
}
