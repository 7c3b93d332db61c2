//! The `--profile` option, which writes a trace of every thread's work for the Perfetto viewer.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, bail};
use clap::Args;
use tracing_chrome::{ChromeLayerBuilder, FlushGuard};
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::prelude::*;

use super::output::write_file;

#[derive(Args)]
pub struct ProfileOption {
    /// Write a trace of where the time goes, which ui.perfetto.dev opens
    #[arg(long, value_name = "F.json")]
    profile: Option<PathBuf>,
}

/// A file that records its first write error instead of returning it, because the tracing library's
/// thread would panic at an error.
struct TraceFile {
    file: File,
    failure: Arc<OnceLock<io::Error>>,
}

impl Write for TraceFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.failure.get().is_none()
            && let Err(error) = self.file.write_all(bytes)
        {
            _ = self.failure.set(error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl ProfileOption {
    /// Runs `work`, and traces it if that was asked for. The trace is written as it goes.
    pub fn around(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let Some(path) = &self.profile else { return work() };
        // The trace's thread stores its first write error here.
        let failure = Arc::default();
        let trace = start(path, Arc::clone(&failure))?;
        let outcome = work();
        // Dropping the guard writes out the rest of the trace.
        drop(trace);
        outcome?;
        if let Some(error) = failure.get() {
            bail!("{}: cannot write: {error}", path.display());
        }
        Ok(())
    }
}

fn start(path: &Path, failure: Arc<OnceLock<io::Error>>) -> Result<FlushGuard> {
    // This makes the folder, and refuses to overwrite a save.
    write_file(path, "")?;
    let file = File::create(path).with_context(|| format!("{}: cannot write", path.display()))?;
    let builder = ChromeLayerBuilder::new().include_locations(false).include_args(true);
    let (layer, guard) = builder.writer(TraceFile { file, failure }).build();
    let only_this_crate = filter_fn(|span| span.target().starts_with(env!("CARGO_CRATE_NAME")));
    let subscriber = tracing_subscriber::registry().with(layer.with_filter(only_this_crate));
    tracing::subscriber::set_global_default(subscriber).context("cannot start the trace")?;
    Ok(guard)
}
