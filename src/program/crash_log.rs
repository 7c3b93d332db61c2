//! The file that a panic leaves, for a bug report.

use std::backtrace::Backtrace;
use std::fs::{self, File};
use std::io::{self, Write};
use std::panic::{self, PanicHookInfo};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, OnceLock, PoisonError};

use anyhow::{Context, Result};

use crate::game::panics;
use crate::game::settings::Folders;

/// Only this many panics are logged. Worker threads survive their panics, so one fault could
/// otherwise fill the disk.
const MAX_LOGGED_PANICS: usize = 10;

static DRIVER: OnceLock<String> = OnceLock::new();
/// The path of the log, once a panic has been written to it.
static WRITTEN: OnceLock<PathBuf> = OnceLock::new();

/// Logs every panic from now on. The first one replaces the log of an earlier run.
pub fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let default_hook = panic::take_hook();
        let count = Mutex::new(0);
        panic::set_hook(Box::new(move |info| {
            if panics::is_expected() {
                return;
            }
            default_hook(info);
            let mut count = count.lock().unwrap_or_else(PoisonError::into_inner);
            *count += 1;
            let is_first = *count == 1;
            if *count <= MAX_LOGGED_PANICS
                && let Err(error) = log_panic(info, is_first)
            {
                log::warn!("{error:#}");
            }
        }));
    });
}

pub fn note_driver(description: String) {
    DRIVER.set(description).ok();
}

/// Returns the message that the user is shown after a panic.
pub fn apology() -> String {
    let place = WRITTEN.get().map(|path| format!(" Please report it with {}", path.display()));
    format!("Marcasite stopped on a fault of its own.{}", place.unwrap_or_default())
}

fn log_panic(info: &PanicHookInfo, is_first: bool) -> Result<()> {
    let mut text = String::new();
    if is_first {
        let version = env!("CARGO_PKG_VERSION");
        let driver = DRIVER.get().map_or("", String::as_str);
        text = format!(
            "Marcasite {version}, {} on {}\n{driver}\n",
            std::env::consts::OS,
            std::env::consts::ARCH
        );
    }
    let thread = std::thread::current();
    let trace = Backtrace::force_capture();
    text += &format!("\nThread `{}` {info}\n{trace}", thread.name().unwrap_or_default());

    let path = Folders::find()?.crash_log;
    write_log(&path, &text, is_first)
        .with_context(|| format!("cannot write {}", path.display()))?;
    WRITTEN.set(path).ok();
    Ok(())
}

fn write_log(path: &Path, text: &str, is_first: bool) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut file =
        if is_first { File::create(path)? } else { File::options().append(true).open(path)? };
    file.write_all(text.as_bytes())
}
