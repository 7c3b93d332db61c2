//! Small C libraries that `LD_PRELOAD` loads into the game to make the system misbehave.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The library that makes Mesa behave like other GL drivers. See `mock_driver.c`.
pub static MOCK_DRIVER: LazyLock<PathBuf> = LazyLock::new(|| compile("mock_driver"));
/// The library that kills the game in the middle of a save. See `killer.c`.
pub static KILLER: LazyLock<PathBuf> = LazyLock::new(|| compile("killer"));

/// Compiles a C file in this folder into a shared library, and returns the library's path.
fn compile(name: &str) -> PathBuf {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/it/support/{name}.c"));
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.so"));
    // Another test process may be using the library, so the new one is built under a temporary
    // name and then renamed into place.
    let temporary = library.with_extension(std::process::id().to_string());
    let mut compiler = Command::new("cc");
    compiler.args(["-O2", "-Wall", "-Werror", "-shared", "-fPIC"]);
    compiler.arg("-o").arg(&temporary).arg(&source);
    assert!(compiler.status().unwrap().success());
    fs::rename(temporary, &library).unwrap();
    library
}
