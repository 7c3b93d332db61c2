//! The files of a pack, whether it is zipped or not.
//!
//! Each file has a *key*, which is its path inside the pack, normalised and with forward slashes.
//! An image's key has no extension.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use image::RgbaImage;

use super::archive::{Archive, MAX_ENTRIES};
use super::names::normalise;
use crate::assets::image_file::{self, IMAGE_ENDINGS};
use crate::assets::{paths, text};

const MAX_IMAGE_BYTES: u64 = 1 << 30;
const MAX_TEXT_BYTES: u64 = 4 << 20;
const MAX_IMAGE_TEXELS: u64 = 1 << 27;
/// The most texels that may be decoded from all of a pack's images together.
const MAX_PACK_TEXELS: u64 = 1 << 31;

#[derive(Clone)]
pub(super) struct PackFile {
    pub key: String,
    /// The file's path on disk. For a zipped file this is the zip's path followed by the file's
    /// own, and it serves only for messages.
    pub path: PathBuf,
    zip_index: Option<usize>,
}

#[derive(Default)]
pub(super) struct PackFiles {
    pub images: BTreeMap<String, PackFile>,
    /// The files that are not images. The key of `lava.png.mcmeta` is `lava.mcmeta`.
    pub others: BTreeMap<String, PackFile>,
    /// This flag is set if the listing stopped at its limit. It then has the files nearest the top.
    pub is_cut_short: bool,
    archive: Option<Archive>,
    decoded_texels: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Subfolders {
    Include,
    Skip,
}

/// A folder that is waiting to be listed.
struct PendingFolder {
    path: PathBuf,
    /// The text that goes in front of a file's name to make its path inside the pack.
    prefix: String,
}

impl PackFile {
    /// Describes a single image, with the key that [`PackFiles::beside`] would give it.
    pub fn alone(path: &Path) -> Self {
        let key = normalise(&path.file_stem().unwrap_or_default().to_string_lossy());
        Self { key, path: path.to_owned(), zip_index: None }
    }

    /// Returns the key of the file's folder, which is empty for the top of the pack.
    pub fn folder(&self) -> &str {
        parent_key(&self.key)
    }

    /// Returns the last part of the file's key.
    pub fn name(&self) -> &str {
        self.key.rsplit_once('/').map_or(&self.key, |(_, name)| name)
    }
}

impl PackFiles {
    pub fn from_zip(path: &Path) -> Result<Self> {
        let archive =
            Archive::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut files = Self::default();
        for (index, name) in archive.names().enumerate() {
            let is_folder = name.ends_with(['/', '\\']);
            let components: Vec<_> =
                name.split(['/', '\\']).filter(|part| !part.is_empty() && *part != ".").collect();
            if is_folder || components.iter().any(|component| is_hidden(component)) {
                continue;
            }
            let name = components.join("/");
            files.add(&name, format!("{}/{name}", path.display()).into(), Some(index));
        }
        files.archive = Some(archive);
        Ok(files)
    }

    pub fn from_folder(root: &Path) -> Result<Self> {
        let mut files = Self::default();
        files
            .add_folder(root, "", Subfolders::Include)
            .with_context(|| format!("cannot read {}", root.display()))?;
        // A user may give only a Minecraft pack's block folder. The pack's colormaps and its list
        // of animations are then just outside that folder, if it has them.
        let real_root = root.canonicalize().unwrap_or_default();
        let name = normalise(&real_root.file_name().unwrap_or_default().to_string_lossy());
        if (name == "block" || name == "blocks")
            && let Some(parent) = real_root.parent()
        {
            files.add_folder(parent, "../", Subfolders::Skip).ok();
            files.add_folder(&parent.join("colormap"), "../colormap/", Subfolders::Skip).ok();
        }
        Ok(files)
    }

    /// Lists the files in the folder of `image`, which is where that image's maps would be.
    pub fn beside(image: &Path) -> Self {
        let mut files = Self::default();
        // An error is ignored, since the image may be readable even if its folder cannot be listed.
        files.add_folder(paths::folder_of(image), "", Subfolders::Skip).ok();
        files
    }

    /// Adds the files under `root`, breadth first, with `prefix` in front of their keys. It fails
    /// only if `root` itself cannot be listed.
    fn add_folder(&mut self, root: &Path, prefix: &str, subfolders: Subfolders) -> Result<()> {
        let mut queue = VecDeque::new();
        queue.push_back(PendingFolder { path: root.to_owned(), prefix: prefix.to_owned() });
        // Each real folder is visited only once, because links may lead round in a circle.
        let mut visited = BTreeSet::from_iter(root.canonicalize());
        let mut entries_left = MAX_ENTRIES;
        while let Some(folder) = queue.pop_front() {
            let listing = match folder.path.read_dir() {
                Ok(listing) => listing,
                Err(error) if folder.path == root => return Err(error.into()),
                Err(_) => continue,
            };
            let mut paths: Vec<_> =
                listing.flatten().take(entries_left + 1).map(|entry| entry.path()).collect();
            if paths.len() > entries_left {
                self.is_cut_short = true;
                break;
            }
            entries_left -= paths.len();
            paths.sort();
            for path in paths {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                if is_hidden(&name) {
                    continue;
                }
                let name_in_pack = format!("{}{name}", folder.prefix);
                if !path.is_dir() {
                    self.add(&name_in_pack, path, None);
                } else if subfolders == Subfolders::Include
                    && let Ok(real_path) = path.canonicalize()
                    && visited.insert(real_path)
                {
                    queue.push_back(PendingFolder { path, prefix: format!("{name_in_pack}/") });
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, name: &str, path: PathBuf, zip_index: Option<usize>) {
        let rank = extension_rank(&path);
        if rank.is_some()
            && let Some((stem, _extension)) = name.rsplit_once('.')
        {
            let key = normalise(stem);
            // Of two images with one name, the one whose extension ranks earlier is kept.
            if self.images.get(&key).is_none_or(|known| rank <= extension_rank(&known.path)) {
                self.images.insert(key.clone(), PackFile { key, path, zip_index });
            }
            return;
        }
        let mut key = normalise(name);
        if let Some(image_name) = key.strip_suffix(".mcmeta")
            && image_file::is_image(Path::new(image_name))
        {
            let stem = image_name.rsplit_once('.').map_or(image_name, |(stem, _)| stem);
            key = format!("{stem}.mcmeta");
        }
        self.others.insert(key.clone(), PackFile { key, path, zip_index });
    }

    fn read(&mut self, file: &PackFile, max_bytes: u64) -> Result<Vec<u8>> {
        match (&mut self.archive, file.zip_index) {
            (Some(archive), Some(index)) => archive
                .read(index, max_bytes)
                .with_context(|| format!("cannot read {}", file.path.display())),
            _ => text::read_bytes(&file.path, max_bytes),
        }
    }

    pub fn text(&mut self, file: &PackFile) -> Result<String> {
        Ok(text::decode(&self.read(file, MAX_TEXT_BYTES)?))
    }

    pub fn image(&mut self, file: &PackFile) -> Result<RgbaImage> {
        self.image_checked(file, |_, _| Ok(()))
    }

    /// Decodes an image. `check_size` is given its width and height before any texel is decoded.
    pub fn image_checked(
        &mut self,
        file: &PackFile,
        check_size: impl FnOnce(u32, u32) -> Result<()>,
    ) -> Result<RgbaImage> {
        let bytes = self.read(file, MAX_IMAGE_BYTES)?;
        let check_all = |width, height| {
            check_size(width, height)?;
            self.count_texels(width, height)
        };
        image_file::decode(&bytes, check_all)
            .with_context(|| format!("cannot use {}", file.path.display()))
    }

    /// Counts an image that is about to be decoded, and fails if it passes a limit.
    fn count_texels(&mut self, width: u32, height: u32) -> Result<()> {
        let texels = u64::from(width) * u64::from(height);
        ensure!(
            texels <= MAX_IMAGE_TEXELS,
            "it is {width}×{height}, and the limit is {MAX_IMAGE_TEXELS} texels"
        );
        self.decoded_texels += texels;
        ensure!(
            self.decoded_texels <= MAX_PACK_TEXELS,
            "with it, the images in use pass the limit of {MAX_PACK_TEXELS} texels"
        );
        Ok(())
    }

    /// Returns the width of an image, reading only its header.
    pub fn width_of(&mut self, file: &PackFile) -> Option<u32> {
        if let Some(archive) = &mut self.archive
            && let Some(index) = file.zip_index
        {
            // The size check is made to fail, which stops the decoder after the header.
            let mut found_width = None;
            let record_and_stop = |width, _height| {
                found_width = Some(width);
                bail!("only its header is wanted")
            };
            image_file::decode(&archive.read_start(index)?, record_and_stop).ok();
            return found_width;
        }
        if !file.path.is_file() {
            return None;
        }
        let (width, _) = image::image_dimensions(&file.path).ok()?;
        Some(width)
    }
}

/// Returns the place of an image's extension in [`IMAGE_ENDINGS`], or `None` if it is no image.
fn extension_rank(path: &Path) -> Option<usize> {
    let extension = path.extension()?;
    IMAGE_ENDINGS.iter().position(|known| extension.eq_ignore_ascii_case(known))
}

/// Returns true for hidden files, and for the folder of metadata that macOS adds to zip files.
fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.eq_ignore_ascii_case("__MACOSX")
}

fn parent_key(key: &str) -> &str {
    key.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// Returns the key that `path`, which may start with `../`, has when it is followed from `folder`.
pub(super) fn join_key(mut folder: &str, mut path: &str) -> String {
    while !folder.is_empty()
        && let Some(rest) = path.strip_prefix("../")
    {
        folder = parent_key(folder);
        path = rest;
    }
    if folder.is_empty() { path.to_owned() } else { format!("{folder}/{path}") }
}
