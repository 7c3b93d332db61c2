//! Finding a file that another file names, perhaps written on another system.

use std::path::{Path, PathBuf};

/// The file that `name` means in the file `referrer`. Either slash divides folders and letter
/// case is ignored. A path that leads nowhere is tried again as a bare name beside `referrer`,
/// since exporters write paths from their author's disk.
pub(super) fn beside(referrer: &Path, name: &str) -> Option<PathBuf> {
    let folder = referrer.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    let name = name.replace('\\', "/");
    let steps = || name.split('/').filter(|step| !step.is_empty());
    let existing = |path: PathBuf| path.is_file().then_some(path);
    existing(folder.join(&name))
        .or_else(|| existing(steps().try_fold(folder.to_owned(), |at, step| child(&at, step))?))
        .or_else(|| existing(child(folder, steps().next_back()?)?))
}

fn child(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(name)).filter(|exact| exact.exists()).or_else(|| {
        let name = name.to_lowercase();
        let entries = folder.read_dir().ok()?.flatten();
        let alike = entries.filter(|e| e.file_name().to_string_lossy().to_lowercase() == name);
        alike.map(|entry| entry.path()).min()
    })
}
