//! Works out where the tiles are in a folder or a zip file, and which game's names they have.
//!
//! A *family* is all the packs that name their images in one way, such as Minecraft's or Luanti's.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{PackFile, PackFiles, join_key};
use super::maps;
use super::names::{self, NAMES, Naming, normalise};
use crate::assets::BlockArt;
use crate::voxels::block::BlockRegistry;

/// The key of a pack's top folder.
const TOP: &str = "";
/// The name of the image that holds a grid of tiles.
const GRID_NAME: &str = "terrain";

/// The images of a pack that are used as tiles.
pub(super) struct PackContents {
    pub naming: &'static Naming,
    /// The key of the folder that the tiles are in.
    pub folder: String,
    /// The images are keyed by their names.
    pub images: FxHashMap<String, PackFile>,
    /// The `terrain.png` that holds the tiles, if the pack is of that kind.
    pub grid: Option<PackFile>,
    /// This flag is set if the family was guessed from the images' names and not from the folders.
    pub is_loose: bool,
    /// The other places in the pack that have tiles, and that were not chosen.
    pub skipped: Vec<String>,
}

impl PackContents {
    /// Finds the tiles among `files`. `root` is the pack's own path, which matters because a user
    /// may give a folder from deep inside a Minecraft pack.
    pub fn find(files: &PackFiles, root: &str, art: &BlockArt) -> Self {
        let survey = Survey::new(files, root, art);
        survey
            .top_folder_or_java_edition()
            .or_else(|| survey.other_minecraft_edition())
            .or_else(|| survey.grid())
            .unwrap_or_else(|| survey.any_folder())
    }

    /// Returns the contents of a pack that is a single grid.
    pub fn from_grid(grid: PackFile) -> Self {
        let empty = Self::from_folders(&PackFiles::default(), &NAMES.families.terrain, &[TOP]);
        Self { grid: Some(grid), ..empty }
    }

    /// Takes the tiles from the first of `folders`. The other folders are listed as skipped.
    fn from_folders(files: &PackFiles, naming: &'static Naming, folders: &[&str]) -> Self {
        let chosen = folders[0];
        // A pack for several versions has both `block` and `blocks`. One for the mod MCPatcher has
        // its animations in `anim`.
        let companions = [format!("{chosen}s"), join_key(chosen, "anim")];
        let is_companion = |folder: &str| companions.iter().any(|companion| companion == folder);
        let is_read =
            |folder: &str| folder == chosen || (!naming.is_native() && is_companion(folder));
        // Luanti, which is the only family with prefixes, looks in every folder of a pack.
        let reads_all_folders = !naming.prefixes.is_empty();

        let mut candidates: Vec<_> = files.images.values().collect();
        candidates.retain(|file| reads_all_folders || is_read(file.folder()));
        // A later image replaces an earlier one of its name. So the chosen folder wins, and after
        // that the shortest path.
        candidates.sort_by_key(|file| (file.folder() == chosen, Reverse(file.key.len())));
        let images: FxHashMap<_, _> =
            candidates.into_iter().map(|file| (file.name().to_owned(), file.clone())).collect();

        let mut skipped = BTreeSet::new();
        if reads_all_folders {
            for file in files.images.values().filter(|file| naming.has(file.name())) {
                if images.get(file.name()).is_some_and(|used| used.key != file.key) {
                    skipped.insert(file.folder());
                }
            }
        } else {
            skipped.extend(folders.iter().copied().filter(|folder| !is_read(folder)));
        }
        Self {
            naming,
            folder: chosen.to_owned(),
            images,
            grid: None,
            is_loose: false,
            skipped: skipped.into_iter().map(str::to_owned).collect(),
        }
    }
}

/// A pack's images by folder, with a method for each of the ways in which packs are laid out.
struct Survey<'a> {
    files: &'a PackFiles,
    /// The pack's own path, normalised.
    root: String,
    names_by_folder: BTreeMap<&'a str, Vec<&'a str>>,
    guesser: FamilyGuesser,
}

/// A folder, with the family that its images seem to belong to.
struct FolderGuess<'a> {
    folder: &'a str,
    guess: Guess,
}

impl<'a> Survey<'a> {
    fn new(files: &'a PackFiles, root: &str, art: &BlockArt) -> Self {
        let mut names_by_folder = BTreeMap::<_, Vec<_>>::new();
        // A key that starts with `../` is for a file outside the pack's folder, which is no tile.
        for file in files.images.values().filter(|file| !file.key.starts_with("../")) {
            names_by_folder.entry(file.folder()).or_default().push(file.name());
        }
        let root = normalise(&root.replace('\\', "/"));
        Self { files, root, names_by_folder, guesser: FamilyGuesser::new(art) }
    }

    /// Chooses between the images in the top folder and those in Minecraft Java Edition's block
    /// folder. The top folder wins only if it has more known names.
    fn top_folder_or_java_edition(&self) -> Option<PackContents> {
        let families = &NAMES.families;
        let java_folders = self.block_folders_under("/minecraft/textures");
        let java_guess =
            java_folders.first().and_then(|folder| self.guess(folder, &families.minecraft));

        let top_names = self.names_in(TOP);
        let has_grid = top_names.contains(&GRID_NAME);
        // Minecraft Classic's packs have images beside their grid that are not tiles. For example,
        // `snow` is the snow that falls from the sky.
        let is_classic = has_grid
            && families.classic.signs.iter().any(|sign| top_names.contains(&sign.as_str()));
        let top_is_java = java_folders.first() == Some(&TOP);
        let top_guess =
            if is_classic || top_is_java { None } else { self.guess(TOP, &families.native) };

        if let Some(top_guess) = top_guess
            && top_guess.score > java_guess.map_or(0, |guess| guess.score)
        {
            let folders = [vec![TOP], java_folders].concat();
            let mut contents = PackContents::from_folders(self.files, top_guess.naming, &folders);
            contents.is_loose = true;
            if has_grid {
                contents.skipped.push("terrain.png".to_owned());
            }
            return Some(contents);
        }
        if java_folders.is_empty() {
            return None;
        }
        let mut contents =
            PackContents::from_folders(self.files, &families.minecraft, &java_folders);
        if top_guess.is_some() {
            contents.skipped.push("its top folder".to_owned());
        }
        Some(contents)
    }

    /// Looks for `textures/blocks`, where Bedrock Edition and Minecraft 1.5 keep their tiles.
    fn other_minecraft_edition(&self) -> Option<PackContents> {
        let families = &NAMES.families;
        let is_1_5 = self.has_file("pack.txt") && !self.has_file("pack.mcmeta");
        let likeliest = if is_1_5 { &families.minecraft_1_5 } else { &families.minecraft };
        self.best_of(self.block_folders_under("/textures"), likeliest)
    }

    fn grid(&self) -> Option<PackContents> {
        let folders = self.folders_where(|folder| self.names_in(folder).contains(&GRID_NAME));
        let grid = self.files.images.get(&join_key(folders.first()?, GRID_NAME)).cloned();
        let contents = PackContents::from_folders(self.files, &NAMES.families.terrain, &folders);
        Some(PackContents { grid, ..contents })
    }

    /// Takes whichever folder has the most known names, or the top folder if none has any.
    fn any_folder(&self) -> PackContents {
        let families = &NAMES.families;
        // A Minecraft pack's other folders hold no tiles, but such things as falling snow. They
        // count only if they have Luanti's names.
        let manifests = ["pack.mcmeta", "pack.txt", "manifest.json"];
        let is_minecraft_pack = manifests.iter().any(|name| self.has_file(name));
        let has_luanti_names =
            |folder: &str| self.names_in(folder).iter().any(|name| families.luanti.has(name));
        let folders = self.folders_where(|folder| !is_minecraft_pack || has_luanti_names(folder));
        let contents = self
            .best_of(folders, &families.native)
            .unwrap_or_else(|| PackContents::from_folders(self.files, &families.native, &[TOP]));
        PackContents { is_loose: true, ..contents }
    }

    /// Takes the one of `folders` that has the most known names. Any other that has more than half
    /// as many is listed as skipped.
    fn best_of(&self, folders: Vec<&str>, likeliest: &'static Naming) -> Option<PackContents> {
        let mut ranked = Vec::new();
        for folder in folders {
            if let Some(guess) = self.guess(folder, likeliest) {
                ranked.push(FolderGuess { folder, guess });
            }
        }
        ranked.sort_by_key(|entry| Reverse(entry.guess.score));
        let best = ranked.first()?.guess;
        ranked.retain(|entry| 2 * entry.guess.score > best.score);
        let folders: Vec<_> = ranked.iter().map(|entry| entry.folder).collect();
        Some(PackContents::from_folders(self.files, best.naming, &folders))
    }

    fn names_in(&self, folder: &str) -> &[&'a str] {
        self.names_by_folder.get(folder).map_or(&[], Vec::as_slice)
    }

    fn guess(&self, folder: &str, likeliest: &'static Naming) -> Option<Guess> {
        self.guesser.best_guess(self.names_in(folder), likeliest)
    }

    /// Returns true if any folder has a file called `name` that is not an image.
    fn has_file(&self, name: &str) -> bool {
        self.files.others.values().any(|file| file.name() == name)
    }

    /// Lists the folders whose full paths end in `parent/block` or `parent/blocks`.
    fn block_folders_under(&self, parent: &str) -> Vec<&'a str> {
        self.folders_where(|folder| {
            let path = format!("{}/{folder}", self.root);
            let path = path.trim_end_matches('/');
            path.strip_suffix('s').unwrap_or(path).ends_with(&format!("{parent}/block"))
        })
    }

    /// Lists the folders that have images and pass `is_wanted`, with the shallowest first.
    fn folders_where(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&'a str> {
        let mut folders: Vec<_> = self.names_by_folder.keys().copied().collect();
        folders.retain(|folder| is_wanted(folder));
        folders.sort_by_key(|&folder| if folder == TOP { 0 } else { folder.split('/').count() });
        folders
    }
}

/// A family of packs, with the number of a folder's image names that the family knows.
#[derive(Clone, Copy)]
struct Guess {
    naming: &'static Naming,
    score: usize,
}

/// Guesses which family a folder belongs to from the names of its images.
struct FamilyGuesser {
    built_in_names: FxHashSet<String>,
    /// The names of images for the user's own blocks, which a pack of any family may have.
    user_names: FxHashSet<String>,
}

impl FamilyGuesser {
    fn new(art: &BlockArt) -> Self {
        let names_in = |registry: &BlockRegistry| {
            names::image_names(registry.appearances().filter(|block| block.model.is_none()))
        };
        let mut built_in_names = names_in(&art.built_in);
        let overlays = NAMES.treatments.values().filter_map(|treatment| treatment.overlay.clone());
        built_in_names.extend(overlays);
        let mut user_names = names_in(&art.registry);
        user_names.retain(|name| !built_in_names.contains(name));
        Self { built_in_names, user_names }
    }

    /// Returns the family that knows the most of `names`, if any knows one. `likeliest` wins a tie.
    fn best_guess(&self, names: &[&str], likeliest: &'static Naming) -> Option<Guess> {
        let families = &NAMES.families;
        let mut candidates =
            vec![likeliest, &families.native, &families.minecraft, &families.luanti];
        // Most of Minecraft 1.5's names have other meanings in other families, so that family needs
        // a name that it alone has.
        if names.iter().any(|name| self.is_unique_to_minecraft_1_5(name)) {
            candidates.push(&families.minecraft_1_5);
        }
        let mut best: Option<Guess> = None;
        for naming in candidates {
            let score = names.iter().filter(|name| self.is_tile_or_map(naming, name)).count();
            if score > best.map_or(0, |best| best.score) {
                best = Some(Guess { naming, score });
            }
        }
        best
    }

    fn is_unique_to_minecraft_1_5(&self, name: &str) -> bool {
        NAMES.families.minecraft_1_5.has(name)
            && !NAMES.families.minecraft.has(name)
            && !self.built_in_names.contains(name)
    }

    fn is_tile_or_map(&self, naming: &Naming, name: &str) -> bool {
        self.is_tile(naming, name)
            || maps::tile_of(name).is_some_and(|tile| self.is_tile(naming, tile))
    }

    fn is_tile(&self, naming: &Naming, name: &str) -> bool {
        if self.user_names.contains(name) {
            true
        } else if naming.is_native() {
            self.built_in_names.contains(name)
        } else {
            naming.has(name)
        }
    }
}
