//! Writes commands' results to stdout and to files, and their progress to stderr.

use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use image::{ImageFormat, RgbaImage};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::game::save::is_database;

/// Prints a line as `println!` does, but returns an error instead of panicking if stdout is closed.
macro_rules! say {
    ($($argument:tt)*) => {{
        use std::io::Write as _;
        writeln!(std::io::stdout(), $($argument)*)
    }};
}
pub(super) use say;

/// Returns whether the program that was reading stdout has closed it, as `head` does.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

/// Shows a bar on stderr, if that is a terminal. Call the result with values from 0 to 1, and drop
/// it to clear the bar.
pub fn progress_bar(label: &str) -> impl FnMut(f32) + use<> {
    const STEPS: u64 = 1000;
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(STEPS)
        .with_style(style)
        .with_message(label.to_owned())
        .with_finish(ProgressFinish::AndClear);
    move |done| bar.set_position((done * STEPS as f32) as u64)
}

pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    // A slip such as `--out world.db` must not cost anyone a world.
    ensure!(!is_database(path), "{}: is a save, and is not overwritten", path.display());
    let failure = || format!("{}: cannot write", path.display());
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).with_context(failure)?;
    }
    std::fs::write(path, contents).with_context(failure)
}

pub fn write_png(path: &Path, image: &RgbaImage) -> Result<()> {
    let mut bytes = io::Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png)?;
    write_file(path, bytes.into_inner())
}
