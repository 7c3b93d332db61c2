//! Finds a file that another file names, even if the name was written on another system.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::image_file::{IMAGE_ENDINGS, is_image};

/// Looks for a single file. See [`FileSearch::beside`].
pub(super) fn beside(referrer: &Path, name: &str) -> Option<PathBuf> {
    FileSearch::default().beside(referrer, name)
}

/// Returns the folder that holds `file`, which is `.` if the path names no folder.
pub(super) fn folder_of(file: &Path) -> &Path {
    // The parent of a bare file name is an empty path, which has no components.
    let folder = file.parent().filter(|folder| folder.components().next().is_some());
    folder.unwrap_or(Path::new("."))
}

/// A folder's entries, keyed by their names in lower case.
type Listing = BTreeMap<String, PathBuf>;

/// A search that lists each folder only once, however many names are looked for in it.
#[derive(Default)]
pub(super) struct FileSearch {
    listings: RefCell<BTreeMap<PathBuf, Listing>>,
}

impl FileSearch {
    /// Returns the file that `name` means when it is written in the file `referrer`. Either kind of
    /// slash divides folders, and letter case is ignored.
    pub fn beside(&self, referrer: &Path, name: &str) -> Option<PathBuf> {
        let folder = folder_of(referrer);
        let name = name.replace('\\', "/");
        let exact = folder.join(&name);
        if exact.is_file() {
            return Some(exact);
        }
        let components: Vec<_> = name.split('/').filter(|part| !part.is_empty()).collect();
        if let Some(path) = self.follow(folder, &components)
            && path.is_file()
        {
            return Some(path);
        }
        // Exporters write paths from their author's disk, so the bare file name is tried too.
        self.child(folder, components.last()?).filter(|path| path.is_file())
    }

    /// Works like [`Self::beside`] for an image, whose name may lack its ending.
    pub fn image_beside(&self, referrer: &Path, name: &str) -> Option<PathBuf> {
        if is_image(Path::new(name))
            && let Some(path) = self.beside(referrer, name)
        {
            return Some(path);
        }
        IMAGE_ENDINGS.iter().find_map(|ending| self.beside(referrer, &format!("{name}.{ending}")))
    }

    fn follow(&self, folder: &Path, components: &[&str]) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for component in components {
            path = self.child(&path, component)?;
        }
        Some(path)
    }

    /// Returns the entry of `folder` called `name`, in that letter case or else in any other.
    fn child(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let exact = folder.join(name);
        if exact.exists() {
            return Some(exact);
        }
        let mut listings = self.listings.borrow_mut();
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| list(folder));
        listing.get(&name.to_lowercase()).cloned()
    }
}

/// Lists `folder`. If several names differ only in case, the one that sorts first is kept.
fn list(folder: &Path) -> Listing {
    let mut listing = Listing::new();
    let Ok(entries) = folder.read_dir() else { return listing };
    let mut entries: Vec<_> = entries.flatten().collect();
    entries.sort_by_cached_key(|entry| entry.file_name());
    for entry in entries {
        let lower_case = entry.file_name().to_string_lossy().to_lowercase();
        listing.entry(lower_case).or_insert_with(|| entry.path());
    }
    listing
}
