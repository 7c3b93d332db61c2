//! Works out where in a folder or a zip the tiles are, and whose names they have.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{PackFile, PackFiles, joined};
use super::maps;
use super::names::{self, NAMES, Naming, key};
use crate::assets::BlockArt;
use crate::voxels::block::BlockRegistry;

pub(super) struct PackContents {
    pub naming: &'static Naming,
    /// The key of the folder that the tiles are in.
    pub folder: String,
    /// By name.
    pub images: FxHashMap<String, PackFile>,
    pub grid: Option<PackFile>,
    /// Whether only the names, and not the folders, say whose pack it is.
    pub is_loose: bool,
    /// Where there are other tiles, with nearly as good a claim.
    pub passed_over: Vec<String>,
}

/// The names that images have, by folder.
type Listing<'a> = BTreeMap<&'a str, Vec<&'a str>>;

impl PackContents {
    /// `root` is the pack's own path, whose last folders may be a Minecraft pack's.
    pub fn find(files: &PackFiles, root: &str, blocks: &BlockArt) -> Self {
        let mut listing = Listing::new();
        for file in files.images.values().filter(|file| !file.key.starts_with("../")) {
            listing.entry(file.place().0).or_default().push(file.place().1);
        }
        let (families, judge) = (&NAMES.families, Judge::new(blocks));
        let root = key(&root.replace('\\', "/"));
        let folders = |is_wanted: &dyn Fn(&str, &[&str]) -> bool| {
            let wanted = listing.iter().filter(|(folder, names)| is_wanted(folder, names));
            let mut wanted = Vec::from_iter(wanted.map(|(folder, _)| *folder));
            wanted.sort_by_key(|folder| folder.split('/').count() - usize::from(folder.is_empty()));
            wanted
        };
        let is_blocks = |folder: &str, parent: &str| {
            let path = format!("{root}/{folder}");
            let path = path.trim_end_matches('/');
            path.strip_suffix('s').unwrap_or(path).ends_with(&format!("{parent}/block"))
        };
        let java = folders(&|folder, _| is_blocks(folder, "/minecraft/textures"));
        let top = listing.get("").map_or(&[][..], Vec::as_slice);
        let has_grid = top.contains(&"terrain");
        // In a Classic pack, `snow` is what falls from the sky.
        let is_classic = has_grid && families.classic.signs.iter().any(|it| top.contains(&&**it));
        let own =
            judge.best(top, &families.ours).filter(|_| !is_classic && java.first() != Some(&""));
        let rival =
            java.first().and_then(|folder| judge.best(&listing[folder], &families.minecraft));
        if let Some((naming, _)) = own.filter(|own| own.1 > rival.map_or(0, |it| it.1)) {
            let mut contents = Self::of(files, naming, &[&[""], &java[..]].concat());
            contents.passed_over.extend(has_grid.then(|| "terrain.png".to_owned()));
            return Self { is_loose: true, ..contents };
        }
        if !java.is_empty() {
            let mut contents = Self::of(files, &families.minecraft, &java);
            contents.passed_over.extend(own.map(|_| "its top folder".to_owned()));
            return contents;
        }
        let has_file = |name: &str| files.others.values().any(|file| file.place().1 == name);
        let best_of = |folders: Vec<&'_ str>, favourite| {
            let judged = folders
                .into_iter()
                .filter_map(|it| Some((it, judge.best(&listing[it], favourite)?)));
            let mut judged = Vec::from_iter(judged);
            judged.sort_by_key(|(_, (_, score))| Reverse(*score));
            let (_, (naming, best)) = *judged.first()?;
            let rivals = judged.iter().take_while(|(_, (_, score))| 2 * score > best);
            Some(Self::of(files, naming, &Vec::from_iter(rivals.map(|(folder, _)| *folder))))
        };
        let others = folders(&|folder, _| is_blocks(folder, "/textures"));
        let is_old = has_file("pack.txt") && !has_file("pack.mcmeta");
        let likeliest = if is_old { &families.minecraft_1_5 } else { &families.minecraft };
        if let Some(contents) = best_of(others, likeliest) {
            return contents;
        }
        let grids = folders(&|_, names| names.contains(&"terrain"));
        if let Some(folder) = grids.first() {
            let grid = files.images.get(&joined(folder, "terrain")).cloned();
            return Self { grid, ..Self::of(files, &families.terrain, &grids) };
        }
        // A Minecraft pack's other folders hold such things as falling snow.
        let is_minecrafts = ["pack.mcmeta", "pack.txt", "manifest.json"].into_iter().any(has_file);
        let has_tiles = |names: &[&str]| names.iter().any(|name| families.luanti.has(name));
        let anywhere = folders(&|_, names| !is_minecrafts || has_tiles(names));
        let found = best_of(anywhere, &families.ours);
        Self { is_loose: true, ..found.unwrap_or_else(|| Self::of(files, &families.ours, &[""])) }
    }

    /// One image that is a grid.
    pub fn of_grid(grid: PackFile) -> Self {
        let none = Self::of(&PackFiles::default(), &NAMES.families.terrain, &[""]);
        Self { grid: Some(grid), ..none }
    }

    /// The first of `folders` is the one to use.
    fn of(files: &PackFiles, naming: &'static Naming, folders: &[&str]) -> Self {
        let folder = folders[0];
        // A pack for several versions has both `block` and `blocks`, and MCPatcher's have `anim`.
        let also = [format!("{folder}s"), joined(folder, "anim")];
        let is_read =
            |other: &str| other == folder || !naming.is_ours() && also.iter().any(|it| it == other);
        // Luanti looks in every folder of a pack.
        let is_flat = !naming.prefixes.is_empty();
        let mut wanted =
            Vec::from_iter(files.images.values().filter(|file| is_flat || is_read(file.place().0)));
        // The later of two is kept.
        wanted.sort_by_key(|file| (file.place().0 == folder, Reverse(file.key.len())));
        let images = wanted.into_iter().map(|file| (file.place().1.to_owned(), file.clone()));
        let images = FxHashMap::from_iter(images);
        let is_hidden = |file: &&PackFile| {
            let name = file.place().1;
            naming.has(name) && images.get(name).is_some_and(|used| used.key != file.key)
        };
        let passed_over: BTreeSet<_> = if is_flat {
            files.images.values().filter(is_hidden).map(|file| file.place().0).collect()
        } else {
            folders.iter().copied().filter(|other| !is_read(other)).collect()
        };
        Self {
            naming,
            folder: folder.to_owned(),
            images,
            grid: None,
            is_loose: false,
            passed_over: passed_over.into_iter().map(str::to_owned).collect(),
        }
    }
}

/// Counts how many of a folder's names each family knows.
struct Judge {
    built_in: FxHashSet<String>,
    /// Of the user's blocks, which any pack may have tiles for.
    added: FxHashSet<String>,
}

impl Judge {
    fn new(blocks: &BlockArt) -> Self {
        let names_of = |blocks: &BlockRegistry| {
            names::of_blocks(blocks.appearances().filter(|block| block.model.is_none()))
        };
        let (mut built_in, mut added) = (names_of(&blocks.built_in), names_of(&blocks.registry));
        built_in.extend(NAMES.treatments.values().filter_map(|it| it.overlay.clone()));
        added.retain(|name| !built_in.contains(name));
        Self { built_in, added }
    }

    /// The family that knows most of `names`, and how many. `favourite` wins a tie.
    fn best(&self, names: &[&str], favourite: &'static Naming) -> Option<(&'static Naming, usize)> {
        let score = |naming: &Naming| {
            let knows = |name: &str| {
                self.added.contains(name)
                    || if naming.is_ours() {
                        self.built_in.contains(name)
                    } else {
                        naming.has(name)
                    }
            };
            names
                .iter()
                .filter(|name| knows(name) || maps::tile_of(name).is_some_and(knows))
                .count()
        };
        let all = &NAMES.families;
        // Most of 1.5's names are ours or a later version's too, with other meanings.
        let is_only_old = |name: &&str| {
            all.minecraft_1_5.has(name)
                && !all.minecraft.has(name)
                && !self.built_in.contains(*name)
        };
        let old = names.iter().any(is_only_old).then_some(&all.minecraft_1_5);
        let families = [favourite, &all.ours, &all.minecraft, &all.luanti].into_iter().chain(old);
        families
            .map(|naming| (naming, score(naming)))
            .filter(|(_, score)| *score > 0)
            .min_by_key(|(_, score)| Reverse(*score))
    }
}
