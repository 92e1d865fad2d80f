//! The program is a client of the public library.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The compiler keeps the program from the library's private items, but not from the crates behind it.
#[test]
fn the_program_names_no_inner_crate() {
    let files = [sources(Path::new("src/cli")), sources(Path::new("src/main.rs"))].concat();
    assert!(files.iter().any(|file| file.ends_with("commands/classify.rs")));
    for file in files {
        for line in fs::read_to_string(&file).unwrap().lines() {
            assert!(!line.contains("absorb_") && !line.contains("#[path"), "{}: {line}", file.display());
        }
    }
}
