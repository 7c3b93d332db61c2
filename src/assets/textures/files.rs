//! The files of a pack, zipped or not, by paths in which letter case and the kind of slash do not matter.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use image::RgbaImage;

use super::archive::{Archive, MAX_ENTRIES};
use super::names::key;
use crate::assets::image_file::{self, IMAGE_ENDINGS};
use crate::assets::text;

const MAX_IMAGE_BYTES: u64 = 1 << 30;
const MAX_TEXT_BYTES: u64 = 4 << 20;
const MAX_IMAGE_TEXELS: u64 = 1 << 27;
/// Of all the images that are decoded.
const MAX_PACK_TEXELS: u64 = 1 << 31;

#[derive(Clone)]
pub(super) struct PackFile {
    /// Its path in the pack, as [`key`] spells it. An image's has no ending.
    pub key: String,
    /// For a zipped file, the archive's path and then its own.
    pub path: PathBuf,
    zip_index: Option<usize>,
}

#[derive(Default)]
pub(super) struct PackFiles {
    pub images: BTreeMap<String, PackFile>,
    /// `lava.png.mcmeta` is here as `lava.mcmeta`.
    pub others: BTreeMap<String, PackFile>,
    /// Whether the listing stopped at the limit. The files nearest the top are those in it.
    pub is_cut_short: bool,
    archive: Option<Archive>,
    texels: u64,
}

fn ending_rank(path: &Path) -> Option<usize> {
    let ending = path.extension()?;
    IMAGE_ENDINGS.iter().position(|known| ending.eq_ignore_ascii_case(known))
}

fn is_litter(name: &str) -> bool {
    name.starts_with('.') || name.eq_ignore_ascii_case("__MACOSX")
}

impl PackFile {
    /// As [`PackFiles::beside`] would list it.
    pub fn alone(path: &Path) -> Self {
        let key = key(&path.file_stem().unwrap_or_default().to_string_lossy());
        Self { key, path: path.to_owned(), zip_index: None }
    }

    /// The folder and the name in its key.
    pub fn place(&self) -> (&str, &str) {
        self.key.rsplit_once('/').unwrap_or(("", &self.key))
    }
}

impl PackFiles {
    pub fn of_zip(path: &Path) -> Result<Self> {
        let archive =
            Archive::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut files = Self::default();
        for (index, name) in archive.names().filter(|(_, name)| !name.ends_with(['/', '\\'])) {
            let steps =
                Vec::from_iter(name.split(['/', '\\']).filter(|it| !["", "."].contains(it)));
            if !steps.iter().any(|step| is_litter(step)) {
                let name = steps.join("/");
                files.add(&name, format!("{}/{name}", path.display()).into(), Some(index));
            }
        }
        Ok(Self { archive: Some(archive), ..files })
    }

    pub fn of_folder(root: &Path) -> Result<Self> {
        let mut files = Self::default();
        files.walk(root, "", true).with_context(|| format!("cannot read {}", root.display()))?;
        // A Minecraft pack's block folder stands for the pack, whose other parts are beside it.
        let real = root.canonicalize().unwrap_or_default();
        let name = key(&real.file_name().unwrap_or_default().to_string_lossy());
        if let Some(parent) = real.parent().filter(|_| name == "block" || name == "blocks") {
            for (folder, prefix) in [(parent, "../"), (&parent.join("colormap"), "../colormap/")] {
                files.walk(folder, prefix, false).ok();
            }
        }
        Ok(files)
    }

    /// The files in one image's folder, among which are its maps.
    pub fn beside(image: &Path) -> Self {
        let mut files = Self::default();
        let folder = image.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        // The image itself may still be readable.
        files.walk(folder, "", false).ok();
        files
    }

    fn walk(&mut self, root: &Path, prefix: &str, descends: bool) -> Result<()> {
        let mut waiting = VecDeque::from([(root.to_owned(), prefix.to_owned())]);
        // Links may lead round in a circle.
        let mut seen = BTreeSet::from_iter(root.canonicalize());
        let mut room = MAX_ENTRIES;
        while let Some((folder, prefix)) = waiting.pop_front() {
            let listing = match folder.read_dir() {
                Err(_) if folder != root => continue,
                listing => listing?,
            };
            let mut paths = Vec::from_iter(listing.flatten().take(room + 1).map(|it| it.path()));
            let Some(left) = room.checked_sub(paths.len()) else {
                self.is_cut_short = true;
                break;
            };
            room = left;
            paths.sort();
            for path in paths {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                if is_litter(&name) {
                    continue;
                }
                if !path.is_dir() {
                    self.add(&format!("{prefix}{name}"), path, None);
                } else if descends && path.canonicalize().is_ok_and(|real| seen.insert(real)) {
                    waiting.push_back((path, format!("{prefix}{name}/")));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, name: &str, path: PathBuf, zip_index: Option<usize>) {
        let rank = ending_rank(&path);
        if let Some((stem, _)) = name.rsplit_once('.').filter(|_| rank.is_some()) {
            let key = key(stem);
            if self.images.get(&key).is_none_or(|known| rank <= ending_rank(&known.path)) {
                self.images.insert(key.clone(), PackFile { key, path, zip_index });
            }
            return;
        }
        let mut key = key(name);
        if let Some(image) =
            key.strip_suffix(".mcmeta").filter(|it| image_file::is_image(Path::new(it)))
        {
            key = format!("{}.mcmeta", image.rsplit_once('.').map_or(image, |(stem, _)| stem));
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

    /// `check` is given its size before any texel is decoded.
    pub fn image_checked(
        &mut self,
        file: &PackFile,
        check: impl FnOnce(u32, u32) -> Result<()>,
    ) -> Result<RgbaImage> {
        let bytes = self.read(file, MAX_IMAGE_BYTES)?;
        let check = |width, height| {
            let texels = u64::from(width) * u64::from(height);
            check(width, height)?;
            ensure!(
                texels <= MAX_IMAGE_TEXELS,
                "it is {width}×{height}, and the limit is {MAX_IMAGE_TEXELS} texels"
            );
            self.texels += texels;
            ensure!(
                self.texels <= MAX_PACK_TEXELS,
                "with it, the images in use pass the limit of {MAX_PACK_TEXELS} texels"
            );
            Ok(())
        };
        image_file::decode(&bytes, check)
            .with_context(|| format!("cannot use {}", file.path.display()))
    }

    /// From the image's header alone.
    pub fn width_of(&mut self, file: &PackFile) -> Option<u32> {
        let (Some(archive), Some(index)) = (&mut self.archive, file.zip_index) else {
            let size = file.path.is_file().then(|| image::image_dimensions(&file.path).ok())?;
            return Some(size?.0);
        };
        let mut found = None;
        let stop = |width, _| {
            found = Some(width);
            bail!("only its header is wanted")
        };
        image_file::decode(&archive.read_start(index)?, stop).ok();
        found
    }
}

/// The key of `path`, which may start with `../`, as seen from `folder`.
pub(super) fn joined<'a>(mut folder: &'a str, mut path: &'a str) -> String {
    while let Some(rest) = path.strip_prefix("../").filter(|_| !folder.is_empty()) {
        (folder, path) = (folder.rsplit_once('/').map_or("", |(parent, _)| parent), rest);
    }
    if folder.is_empty() { path.to_owned() } else { format!("{folder}/{path}") }
}
