//! Writes screenshots on threads of their own, so that they do not hold up the frame.

use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};

pub struct Screenshots {
    folder: PathBuf,
    /// The threads that are writing a screenshot each.
    writers: Vec<JoinHandle<Result<PathBuf>>>,
}

impl Screenshots {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, writers: Vec::new() }
    }

    pub fn save(&mut self, picture: RgbaImage) {
        let folder = self.folder.clone();
        self.writers.push(thread::spawn(move || {
            write_screenshot(&folder, &picture)
                .with_context(|| format!("cannot save a screenshot in {}", folder.display()))
        }));
    }

    /// Returns the path or the error of each screenshot that has finished since the last call.
    pub fn take_finished(&mut self) -> impl Iterator<Item = Result<PathBuf>> {
        let finished = self.writers.extract_if(.., |writer| writer.is_finished());
        finished.filter_map(|writer| writer.join().ok())
    }
}

impl Drop for Screenshots {
    /// Waits for the screenshots that are still being written.
    fn drop(&mut self) {
        for writer in self.writers.drain(..) {
            if let Ok(Err(error)) = writer.join() {
                log::warn!("{error:#}");
            }
        }
    }
}

/// Writes a temporary file, and then gives it the first numbered name that is free. No other
/// program can therefore see half a screenshot.
fn write_screenshot(folder: &Path, picture: &RgbaImage) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions. tempfile's own would be for the owner alone.
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    write_png(temporary.as_file(), picture)?;
    let mut number = 1;
    loop {
        let path = folder.join(format!("marcasite-{number:04}.png"));
        let Err(failure) = temporary.persist_noclobber(&path) else { return Ok(path) };
        if failure.error.kind() != ErrorKind::AlreadyExists {
            return Err(failure.error.into());
        }
        temporary = failure.file;
        number += 1;
    }
}

fn write_png(file: &File, picture: &RgbaImage) -> Result<()> {
    let mut writer = BufWriter::new(file);
    picture.write_to(&mut writer, ImageFormat::Png)?;
    writer.flush()?;
    Ok(())
}
