//! Small C libraries that are loaded into the game to make the system misbehave.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// For `LD_PRELOAD`. Each source says what it does.
pub static MOCK_DRIVER: LazyLock<PathBuf> = LazyLock::new(|| compile("mock_driver"));
pub static KILLER: LazyLock<PathBuf> = LazyLock::new(|| compile("killer"));

fn compile(name: &str) -> PathBuf {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/it/support/{name}.c"));
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.so"));
    // Another run of the tests may be using the last one.
    let draft = library.with_extension(std::process::id().to_string());
    let mut compiler = Command::new("cc");
    compiler.args(["-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-o"]).args([&draft, &source]);
    assert!(compiler.status().unwrap().success());
    fs::rename(draft, &library).unwrap();
    library
}
