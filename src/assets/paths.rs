//! Finding a file that another file names, perhaps written on another system.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::image_file::{IMAGE_ENDINGS, is_image};

/// For one name. See [`FileSearch::beside`].
pub(super) fn beside(referrer: &Path, name: &str) -> Option<PathBuf> {
    FileSearch::default().beside(referrer, name)
}

/// Lists each folder once, however many names are looked for in it.
#[derive(Default)]
pub(super) struct FileSearch {
    /// Each folder's entries, by their names in lower case.
    listings: RefCell<BTreeMap<PathBuf, BTreeMap<String, PathBuf>>>,
}

impl FileSearch {
    /// The file that `name` means in the file `referrer`. Either slash divides folders and letter
    /// case is ignored. A path that leads nowhere is tried again as a bare name beside `referrer`,
    /// since exporters write paths from their author's disk.
    pub fn beside(&self, referrer: &Path, name: &str) -> Option<PathBuf> {
        let folder = referrer.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let name = name.replace('\\', "/");
        let steps = || name.split('/').filter(|step| !step.is_empty());
        let existing = |path: PathBuf| path.is_file().then_some(path);
        existing(folder.join(&name))
            .or_else(|| {
                existing(steps().try_fold(folder.to_owned(), |at, step| self.child(&at, step))?)
            })
            .or_else(|| existing(self.child(folder, steps().next_back()?)?))
    }

    /// The same for an image, whose name may lack its ending.
    pub fn image_beside(&self, referrer: &Path, name: &str) -> Option<PathBuf> {
        let whole = is_image(Path::new(name)).then(|| name.to_owned());
        let mut names = whole.into_iter().chain(IMAGE_ENDINGS.map(|it| format!("{name}.{it}")));
        names.find_map(|name| self.beside(referrer, &name))
    }

    fn child(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        Some(folder.join(name)).filter(|exact| exact.exists()).or_else(|| {
            let mut listings = self.listings.borrow_mut();
            let listing = listings.entry(folder.to_owned()).or_insert_with(|| listing(folder));
            listing.get(&name.to_lowercase()).cloned()
        })
    }
}

/// Of names that differ only in case, the first in order is kept.
fn listing(folder: &Path) -> BTreeMap<String, PathBuf> {
    let mut entries = Vec::from_iter(folder.read_dir().into_iter().flatten().flatten());
    entries.sort_by_cached_key(|entry| entry.file_name());
    let entries = entries.iter().rev();
    entries.map(|it| (it.file_name().to_string_lossy().to_lowercase(), it.path())).collect()
}
