//! Writes screenshots without holding up the frame.

use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};

pub struct Screenshots {
    folder: PathBuf,
    writing: Vec<JoinHandle<Result<PathBuf>>>,
}

impl Screenshots {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, writing: Vec::new() }
    }

    pub fn save(&mut self, picture: RgbaImage) {
        let folder = self.folder.clone();
        self.writing.push(std::thread::spawn(move || {
            write(&folder, &picture)
                .with_context(|| format!("cannot save a screenshot in {}", folder.display()))
        }));
    }

    /// Where each one finished since the last call went.
    pub fn finished(&mut self) -> impl Iterator<Item = Result<PathBuf>> {
        self.writing
            .extract_if(.., |thread| thread.is_finished())
            .filter_map(|thread| thread.join().ok())
    }
}

impl Drop for Screenshots {
    fn drop(&mut self) {
        for thread in self.writing.drain(..) {
            if let Ok(Err(error)) = thread.join() {
                log::warn!("{error:#}");
            }
        }
    }
}

/// The file appears whole, under the first number that is free.
fn write(folder: &Path, picture: &RgbaImage) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    // Created as any other file is, since a temporary one could be read by its owner alone.
    let mut draft =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    let mut writer = BufWriter::new(draft.as_file());
    picture.write_to(&mut writer, ImageFormat::Png)?;
    writer.flush()?;
    drop(writer);
    let mut number = 1;
    loop {
        let path = folder.join(format!("marcasite-{number:04}.png"));
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => draft = taken.file,
            Err(failure) => return Err(failure.error.into()),
        }
        number += 1;
    }
}
