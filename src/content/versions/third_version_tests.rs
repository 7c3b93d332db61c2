//! Adds a made-up version 3 by changing nothing but data, and checks that what users made for
//! versions 1 and 2 is unaffected.

use std::path::{Path, PathBuf};

use anyhow::Result;
use image::{Rgba, RgbaImage};
use tempfile::TempDir;

use crate::assets::{BlockTextures, Models, TextureLimits};
use crate::content::long_name::is_long_name;
use crate::content::source::Source;
use crate::content::tests::{appearance, kind, many_entries};
use crate::content::{Blocks, IdTables, ItemId, Pattern};
use crate::voxels::block::KindId;
use crate::voxels::math::Face;

const VERSIONS: &str = include_str!("../../../assets/versions.toml");
const BLOCKS: &str = include_str!("../../../assets/blocks.toml");
const CREATURES: &str = include_str!("../../../assets/creatures.toml");

const VERSION_3: &str = "[[versions]]\nnumber = 3\nadds = ['ruby_ore', 'ruby', 'marble']";

/// These entries go in the middle of the built-in file, to show that their place does not matter.
const ENTRIES_OF_VERSION_3: &str = "
    [blocks.ruby_ore]
    textures = 'gold_ore'
    drops = 'ruby'

    [items.ruby]
    model = 'ember'

    [blocks.marble]
    textures = 'snow'

    [[recipes]]
    pattern = [['gravel'], ['snow']]
    makes = 'marble'
";

/// A user's file. Version 3 goes on to use two of its names and the pattern of its first recipe.
/// Its second recipe has the pattern of the crafting table.
const USERS_ENTRIES: &str = "
    [blocks.ruby_ore]
    drops = 'ruby'

    [items.ruby]

    [blocks.chest]
    hardness = 7

    [[recipes]]
    pattern = [['gravel'], ['snow']]
    makes = 'ruby'

    [[recipes]]
    pattern = [['planks', 'planks'], ['stick', 'stick']]
    makes = 'ruby_ore'
";

const RED: Rgba<u8> = Rgba([200, 10, 10, 255]);

fn built_in_with(versions: &str, blocks: &str) -> Result<Blocks> {
    let files = [Source::new("blocks.toml", blocks), Source::new("creatures.toml", CREATURES)];
    Blocks::from_built_in_files(Source::new("versions.toml", versions), &files)
}

fn blocks_file_of_version_3() -> String {
    BLOCKS.replacen("[blocks.sand]", &format!("{ENTRIES_OF_VERSION_3}\n[blocks.sand]"), 1)
}

fn version_3() -> Blocks {
    built_in_with(&format!("{VERSIONS}\n{VERSION_3}"), &blocks_file_of_version_3()).unwrap()
}

/// Returns the real content with the ladder and the bread moved to a version 3. A test cannot embed
/// new files, so this is how version 3 comes to have a tile and a model of its own.
fn version_3_with_art() -> Blocks {
    let version_2 = VERSIONS.replace("\"ladder\",", "").replace("\"bread\",", "");
    let versions = format!("{version_2}\n[[versions]]\nnumber = 3\nadds = ['ladder', 'bread']");
    built_in_with(&versions, BLOCKS).unwrap()
}

/// A user's folder, with a red image for each of some tile names.
struct UsersFolder(TempDir);

impl UsersFolder {
    fn with_images(names: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        for name in names {
            let path = folder.path().join(format!("{name}.png"));
            RgbaImage::from_pixel(4, 4, RED).save(path).unwrap();
        }
        Self(folder)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Loads a blocks file of `version` from this folder, on top of `built_in`.
    fn load(&self, built_in: &Blocks, version: u8, entries: &str) -> Blocks {
        let text = format!("version = {version}\n{entries}");
        built_in.with_user_file(Source { path: &self.path("blocks.toml"), text: &text }).unwrap()
    }
}

fn textures(blocks: &Blocks, pack: Option<&Path>, layers: u32) -> BlockTextures {
    let limits = TextureLimits { layers, driver: "a small GPU" };
    BlockTextures::load(blocks.art(), pack, None, None, limits).unwrap()
}

/// A recipe in a form that does not depend on ids.
#[derive(Debug, PartialEq)]
struct NamedRecipe<'a> {
    pattern: Pattern<&'a str>,
    product: &'a str,
    count: u8,
}

fn named_recipes(blocks: &Blocks) -> Vec<NamedRecipe<'_>> {
    let name_of = |item: ItemId| blocks.item_appearance(item).name.as_str();
    let name_row = |row: [Option<ItemId>; 3]| row.map(|cell| cell.map(name_of));
    let mut recipes = Vec::new();
    for recipe in blocks.recipes() {
        let pattern = recipe.pattern.map(name_row);
        recipes.push(NamedRecipe { pattern, product: name_of(recipe.makes), count: recipe.count });
    }
    recipes
}

/// Checks that `after` has every name, id, recipe and image that `before` has.
fn assert_nothing_is_lost(before: &Blocks, after: &Blocks) {
    let tables_before = before.id_tables();
    let tables_after = after.id_tables();
    assert!(tables_before.blocks.iter().all(|entry| tables_after.blocks.contains(entry)));
    assert!(tables_before.items.iter().all(|entry| tables_after.items.contains(entry)));

    let recipes_after = named_recipes(after);
    for recipe in named_recipes(before) {
        assert!(recipes_after.contains(&recipe), "{recipe:?}");
    }

    let textures_before = textures(before, None, 2048);
    let textures_after = textures(after, None, 2048);
    for entry in before.appearances() {
        assert_eq!(after.appearance(entry.id), entry);
        for face in Face::ALL {
            let tile_before = textures_before.face_tile(entry.id, face);
            assert!(tile_before == textures_after.face_tile(entry.id, face), "{}", entry.name);
        }
    }
    assert_eq!(textures_before.warnings(), textures_after.warnings());
}

#[test]
fn files_of_older_versions_keep_their_names_ids_recipes_and_images() {
    let folder = UsersFolder::with_images(&["ruby_ore", "ruby", "chest"]);
    let version_3 = version_3();
    assert_nothing_is_lost(&Blocks::built_in(), &version_3);
    for file_version in [1, 2] {
        let before = folder.load(&Blocks::built_in(), file_version, USERS_ENTRIES);
        let after = folder.load(&version_3, file_version, USERS_ENTRIES);
        assert_nothing_is_lost(&before, &after);

        // The new entries work beside the user's, and the new recipe has been turned upside down.
        let built_in_ore = after.kind(after.built_in_kind("ruby_ore").unwrap());
        assert_ne!(built_in_ore.id, kind(&after, "ruby_ore").id);
        assert_eq!(built_in_ore.drops, after.item_id("marcasite:ruby"));
        let recipes = named_recipes(&after);
        let marble = recipes.iter().find(|recipe| recipe.product == "marble").unwrap();
        assert_eq!(marble.pattern[0][0], Some("snow"));
    }
}

#[test]
fn a_file_of_the_third_version_changes_the_entries_of_that_version() {
    let version_3 = version_3();
    let blocks = UsersFolder::with_images(&[]).load(&version_3, 3, USERS_ENTRIES);
    assert_eq!(blocks.id_tables(), version_3.id_tables());
    assert!(named_recipes(&blocks).iter().all(|recipe| recipe.product != "marble"));

    let error = version_3.with_user_file(Source::new("blocks.toml", "version = 4")).unwrap_err();
    assert!(error.to_string().ends_with("from 1 to 3, not 4"), "{error}");
}

/// Returns the tables as version 1 saved them, when no entry floated.
fn tables_of_version_1(blocks: &Blocks) -> IdTables {
    let tables = blocks.without_floating_entries().unwrap().id_tables();
    assert!(!tables.names().any(is_long_name));
    tables
}

/// Checks that each id in `saved` has the same name and appearance in `after` as in `before`.
fn assert_saved_ids_are_kept(saved: &IdTables, before: &Blocks, after: &Blocks) {
    let tables = after.id_tables();
    assert!(saved.blocks.iter().all(|entry| tables.blocks.contains(entry)));
    assert!(saved.items.iter().all(|entry| tables.items.contains(entry)));
    for &(id, _) in &saved.blocks {
        assert_eq!(after.appearance(KindId(id)), before.appearance(KindId(id)));
    }
}

#[test]
fn older_saves_keep_their_ids_with_or_without_their_blocks_file() {
    let folder = UsersFolder::with_images(&["ruby_ore", "ruby", "chest"]);
    let version_3 = version_3();
    for file_version in [1, 2] {
        let before = folder.load(&Blocks::built_in(), file_version, USERS_ENTRIES);
        let after = folder.load(&version_3, file_version, USERS_ENTRIES);
        // A save of version 1 holds no ids for the entries of version 2, so only those may move.
        let tables_of_version_2 = before.id_tables();
        for saved in [&tables_of_version_1(&before), &tables_of_version_2] {
            let reopen = |blocks: &Blocks| blocks.for_world(saved).unwrap();
            assert_saved_ids_are_kept(saved, &reopen(&before), &reopen(&after));

            // Without the file, the user's ore becomes a placeholder and not the built-in ore.
            let without_file = reopen(&version_3);
            assert_saved_ids_are_kept(saved, &reopen(&Blocks::built_in()), &without_file);
            assert_eq!(without_file.kind_id("ruby_ore"), before.kind_id("ruby_ore"));
            assert_ne!(without_file.built_in_kind("ruby_ore"), before.kind_id("ruby_ore"));
        }
        let reopen = |blocks: &Blocks| blocks.for_world(&tables_of_version_2).unwrap();
        assert_nothing_is_lost(&reopen(&before), &reopen(&after));
        assert_nothing_is_lost(&reopen(&Blocks::built_in()), &reopen(&version_3));
    }
}

#[test]
fn an_older_generator_shows_only_the_kinds_that_it_knew() {
    let version_3 = version_3();
    for version in [1, 2] {
        assert!(
            version_3
                .kinds_up_to_version(version)
                .eq(Blocks::built_in().kinds_up_to_version(version))
        );
    }
    assert_eq!(version_3.kinds_up_to_version(3).count(), version_3.kinds().count());
}

#[test]
fn a_users_file_wins_over_newer_art_of_the_same_name() {
    let folder = UsersFolder::with_images(&["ladder"]);
    std::fs::write(folder.path("bread.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3").unwrap();
    // The door and the egg are of version 2, so they may mean the user's files by these names.
    let entries = "[blocks.door]\ntextures = 'ladder'\n[items.egg]\nmodel = 'bread'";
    let blocks = folder.load(&version_3_with_art(), 2, entries);

    let textures = textures(&blocks, None, 256);
    let is_red = |name| textures.top_tile(appearance(&blocks, name).id)[(0, 0)] == RED;
    assert!(is_red("door") && !is_red("ladder"));

    let models = Models::load(blocks.art(), |_| None).unwrap();
    let is_one_triangle =
        |name| models.get(appearance(&blocks, name).id).unwrap().vertices.len() == 3;
    assert!(is_one_triangle("egg") && !is_one_triangle("bread"));
}

#[test]
fn a_pack_is_not_told_that_it_lacks_the_tiles_of_a_newer_version() {
    let pack = UsersFolder::with_images(&["dirt", "coal_ore"]);
    let warning = textures(&version_3_with_art(), Some(&pack.path("")), 256).warnings().concat();
    assert!(warning.contains("iron_ore") && !warning.contains("ladder"), "{warning}");
}

#[test]
fn newer_entries_are_the_first_to_go_without_texture_layers() {
    // With this many blocks, the items of version 2 come after the blocks of version 3 by id.
    let entries = many_entries("blocks", 100);
    let folder = UsersFolder::with_images(&[]);
    // No other block has the pack's tile for marble, so marble cannot share another block's layer.
    let pack = UsersFolder::with_images(&["dirt"]);
    let blue = Rgba([10u8, 10, 200, 255]);
    RgbaImage::from_pixel(4, 4, blue).save(pack.path("marble.png")).unwrap();
    let pack_path = pack.path("");
    let before = folder.load(&Blocks::built_in(), 2, &entries);
    let layers_needed = textures(&before, Some(&pack_path), 2048).square_layers().layers;

    let after = folder.load(&version_3(), 2, &entries);
    let warning = textures(&after, Some(&pack_path), layers_needed).warnings().concat();
    assert!(
        warning.contains("for 1 of the built-in blocks and items, such as `marble`"),
        "{warning}"
    );
}

#[test]
fn a_built_in_entry_that_belongs_to_no_version_is_refused() {
    let error = built_in_with(VERSIONS, &blocks_file_of_version_3()).unwrap_err().to_string();
    assert!(error.contains("`ruby_ore` needs either a fixed `id` or a place in"), "{error}");
}
