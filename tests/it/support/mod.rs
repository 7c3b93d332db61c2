//! Helpers for running the binary and for checking what it prints, draws and saves.

pub mod comparison;
mod json;
mod pictures;
mod preload;
mod process;
mod sample_files;
mod sandbox;
mod save_file;
mod skip;

pub use json::{float, integer, span_names};
pub use pictures::{colour_count, matching_fraction};
pub use preload::KILLER;
pub use process::{Process, XServer};
pub use sample_files::{sandbox_with_export, sandbox_with_pyrite_save, slab_vox};
pub use sandbox::{Outcome, Sandbox, with_default_flag};
pub use save_file::SaveFile;
pub use skip::{shared, shared_files, skipped};

use std::time::Duration;

/// The longest that a test waits for anything. Only a failing test reaches this limit, so passing
/// does not depend on the machine's speed.
pub const TIMEOUT: Duration = Duration::from_secs(180);
