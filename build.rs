//! With the feature `header`, writes the C header to `OUT_DIR`. `make header` copies it to `include/`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    header::write();
}

#[cfg(feature = "header")]
mod header {
    use std::env;
    use std::path::{Path, PathBuf};

    /// The modules of `src/ffi` that declare something for C, in the header's order. cbindgen reads no others,
    /// so a change elsewhere does not run it again. It reads all of a module that is a folder.
    const DECLARATIONS: &[&str] = &["constants", "types", "library", "workspace", "grid", "typed", "named"];

    const CONFIGURATION: &str = "cbindgen.toml";

    fn cargo_variable(name: &str) -> String {
        env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
    }

    fn version_macros() -> String {
        let mut text =
            String::from("\n/// The version of this header. tfq_version_number gives that of the library.\n");
        for part in ["MAJOR", "MINOR", "PATCH"] {
            text += &format!(
                "#define TFQ_VERSION_{part} {}\n",
                cargo_variable(&format!("CARGO_PKG_VERSION_{part}"))
            );
        }
        text + "#define TFQ_VERSION_NUMBER (10000 * TFQ_VERSION_MAJOR + 100 * TFQ_VERSION_MINOR + TFQ_VERSION_PATCH)"
    }

    pub fn write() {
        println!("cargo::rerun-if-changed={CONFIGURATION}");
        let mut config = cbindgen::Config::from_file(CONFIGURATION).expect("cbindgen.toml is valid");
        config.after_includes = Some(version_macros() + &config.after_includes.unwrap_or_default());
        let mut builder = cbindgen::Builder::new().with_config(config);
        for name in DECLARATIONS {
            let (folder, file) = (format!("src/ffi/{name}"), format!("src/ffi/{name}.rs"));
            let (watched, root) = if Path::new(&file).exists() {
                (&file, file.clone())
            } else {
                (&folder, format!("{folder}/mod.rs"))
            };
            println!("cargo::rerun-if-changed={watched}");
            builder = builder.with_src(root);
        }
        match builder.generate() {
            Ok(header) => {
                header.write_to_file(PathBuf::from(cargo_variable("OUT_DIR")).join("tetrafreeq.h"));
            }
            // The compiler describes a syntax error better.
            Err(cbindgen::Error::ParseSyntaxError { .. }) => {}
            Err(error) => panic!("the header could not be generated: {error}"),
        }
    }
}
