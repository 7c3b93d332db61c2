//! The file that a panic leaves, for a bug report.

use std::backtrace::Backtrace;
use std::fs::{self, File};
use std::io::Write;
use std::panic::{self, PanicHookInfo};
use std::path::PathBuf;
use std::sync::{Mutex, Once, OnceLock, PoisonError};

use anyhow::{Context, Result};

use crate::game::panics;
use crate::game::settings::Folders;

/// Workers outlive their panics, so one fault could otherwise fill the disk.
const MOST_PANICS: usize = 10;

static DRIVER: OnceLock<String> = OnceLock::new();
static WRITTEN: OnceLock<PathBuf> = OnceLock::new();

/// From now on each panic is written down, in place of those of an earlier run.
pub fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let print = panic::take_hook();
        let count = Mutex::new(0);
        panic::set_hook(Box::new(move |info| {
            if panics::is_expected() {
                return;
            }
            print(info);
            let mut count = count.lock().unwrap_or_else(PoisonError::into_inner);
            *count += 1;
            if *count <= MOST_PANICS
                && let Err(error) = write(info, *count == 1)
            {
                log::warn!("{error:#}");
            }
        }));
    });
}

pub fn note_driver(description: String) {
    DRIVER.set(description).ok();
}

/// What to tell the user after a panic.
pub fn apology() -> String {
    let place = WRITTEN.get().map(|path| format!(" Please report it with {}", path.display()));
    format!("Marcasite stopped on a fault of its own.{}", place.unwrap_or_default())
}

fn write(info: &PanicHookInfo, is_first: bool) -> Result<()> {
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
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let open =
        |()| if is_first { File::create(&path) } else { File::options().append(true).open(&path) };
    let written = folder.and_then(open).and_then(|mut file| file.write_all(text.as_bytes()));
    written.with_context(|| format!("cannot write {}", path.display()))?;
    WRITTEN.set(path).ok();
    Ok(())
}
