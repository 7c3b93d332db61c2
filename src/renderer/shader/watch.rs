//! Notices when the files of a pack's folder are saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::pack::ShaderPack;

const WATCHED_EXTENSIONS: [&str; 4] = ["vert", "geom", "frag", "toml"];

#[derive(Clone, Copy, PartialEq)]
struct FileStamp {
    length: u64,
    modified: SystemTime,
}

/// The state of a pack's files at one moment. A file that could not be examined has no stamp.
#[derive(Clone, Default, PartialEq)]
pub struct FolderSnapshot(BTreeMap<PathBuf, Option<FileStamp>>);

impl FolderSnapshot {
    /// Stamps the stages and the manifest in `folder`.
    pub fn of_folder(folder: &Path) -> Self {
        let mut snapshot = Self::default();
        let Ok(entries) = folder.read_dir() else { return snapshot };
        for path in entries.flatten().map(|entry| entry.path()) {
            let extension = path.extension().unwrap_or_default();
            if WATCHED_EXTENSIONS.iter().any(|watched| extension == *watched) {
                snapshot.add(path);
            }
        }
        snapshot
    }

    /// Stamps the files of `pack`, with those that it includes. A built-in pack has none.
    pub fn of_pack(pack: &ShaderPack) -> Self {
        let Some(folder) = pack.folder() else { return Self::default() };
        let mut snapshot = Self::of_folder(folder);
        for path in pack.included_files() {
            if path.starts_with(folder) {
                snapshot.add(path.to_owned());
            }
        }
        snapshot
    }

    /// Stamps a pack that has just been loaded. A file that `before_loading` knows keeps the stamp
    /// that it had then, so that a save during the load is still noticed.
    pub fn after_loading(pack: &ShaderPack, before_loading: &Self) -> Self {
        let mut snapshot = Self::of_pack(pack);
        for (path, stamp) in &mut snapshot.0 {
            if let Some(earlier) = before_loading.0.get(path) {
                *stamp = *earlier;
            }
        }
        snapshot
    }

    fn add(&mut self, path: PathBuf) {
        let stamp = stamp_of(&path);
        self.0.insert(path, stamp);
    }
}

fn stamp_of(path: &Path) -> Option<FileStamp> {
    let metadata = path.metadata().ok()?;
    Some(FileStamp { length: metadata.len(), modified: metadata.modified().ok()? })
}
