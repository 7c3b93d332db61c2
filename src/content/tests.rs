use anyhow::Result;

use super::*;
use crate::voxels::block::{Appearance, BlockId, KindId, MeshKind};
use crate::voxels::math::Face;

/// The built-in entries with fixed ids have all the ids below this one.
const FIRST_FREE_ID: u16 = 37;

pub(super) fn load(text: &str) -> Result<Blocks> {
    Blocks::parse(text, "blocks.toml")
}

pub(super) fn kind<'a>(blocks: &'a Blocks, name: &str) -> &'a BlockKind {
    blocks.kind(blocks.kind_id(name).unwrap())
}

pub(super) fn appearance<'a>(blocks: &'a Blocks, name: &str) -> &'a Appearance {
    blocks.item_appearance(blocks.item_id(name).unwrap())
}

/// Writes `count` empty entries under `table`, with names such as `blocks0` and `blocks1`.
pub(super) fn many_entries(table: &str, count: usize) -> String {
    (0..count).map(|index| format!("[{table}.{table}{index}]\n")).collect()
}

#[test]
fn an_entry_changes_only_the_keys_it_gives() {
    let blocks = load("[blocks.grass]\nlight = 7\ntextures = { top = 'snow' }").unwrap();
    let built_in = Blocks::built_in();
    let mut expected = appearance(&built_in, "grass").clone();
    expected.tiles[Face::Top as usize] = "snow".to_owned();
    assert_eq!(*appearance(&blocks, "grass"), expected);
    assert_eq!(kind(&blocks, "grass"), kind(&built_in, "grass"));
    assert!(blocks.items().eq(built_in.items()));
    assert_eq!(blocks.registry().light_properties(BlockId::GRASS.into()).emission, 7);
    assert_eq!(blocks.recipes(), built_in.recipes());
}

#[test]
fn new_entries_get_free_ids_and_may_name_each_other() {
    let text = format!(
        "[blocks.ruby_ore]\ntextures = 'stone'\ndrops = 'ruby'\n[items.ruby]\nid = {FIRST_FREE_ID}"
    );
    let blocks = load(&text).unwrap();
    let ore = kind(&blocks, "ruby_ore");
    assert_eq!(ore.id.0, FIRST_FREE_ID + 1);
    assert_eq!(ore.drops, blocks.item_id("ruby"));
    assert_eq!(appearance(&blocks, "ruby").id.0, FIRST_FREE_ID);
    assert_eq!(blocks.item(ore.item.unwrap()).label, "Ruby Ore");
    assert_eq!(appearance(&blocks, "ruby_ore").tiles, ["stone"; 6]);
}

#[test]
fn thousands_of_kinds_each_have_an_item_and_other_items_take_no_ids_from_them() {
    let blocks = load(&(many_entries("blocks", 5000) + &many_entries("items", 5000))).unwrap();
    let built_in = Blocks::built_in();
    assert_eq!(blocks.kinds().count(), built_in.kinds().count() + 5000);
    assert_eq!(blocks.items().count(), built_in.items().count() + 10_000);
    assert_eq!(blocks.appearances().count(), built_in.appearances().count() + 10_000);
    assert_eq!(blocks.kind_id("blocks4999"), Some(KindId(FIRST_FREE_ID + 4999)));
    for index in 0..5000 {
        let kind = kind(&blocks, &format!("blocks{index}"));
        assert_eq!(blocks.item(kind.item.unwrap()).places, Some(kind.id));
    }
    assert_eq!(blocks.item(blocks.item_id("items7").unwrap()).places, None);
    assert_eq!(blocks.kind_id("items7"), None);
    assert_eq!(blocks.id("items7"), None);
    // `Blocks::id` gives only ids below 256, and `FIRST_FREE_ID` plus 218 is 255.
    assert_eq!(blocks.id("blocks218"), Some(BlockId(255)));
    assert_eq!(blocks.id("blocks219"), None);
    assert_eq!(blocks.for_world(&blocks.id_tables()).unwrap().id_tables(), blocks.id_tables());
}

#[test]
fn a_fallback_is_the_one_named_or_else_the_closest_likeness_below_128() {
    let text = "
        blocks.named = { id = 200, stand_in = 'cactus', textures = 'dirt' }
        blocks.alike = { id = 201, textures = 'dirt' }
        blocks.pane = { id = 300, render = 'translucent' }
        blocks.oil = { id = 301, render = 'liquid' }
        blocks.lamp = { id = 302, emissive = true }
        blocks.plain = { id = 5000 }
        blocks.low = { id = 127, stand_in = 'dirt' }
        items.pear = { id = 303, model = 'apple' }";
    let blocks = load(text).unwrap();
    let fallback_of = |name| &blocks.appearance(appearance(&blocks, name).fallback).name;
    assert_eq!(fallback_of("named"), "cactus");
    assert_eq!(fallback_of("alike"), "dirt");
    assert_eq!(fallback_of("pane"), "glass");
    assert_eq!(fallback_of("oil"), "water");
    assert_eq!(fallback_of("lamp"), "glowstone");
    assert_eq!(fallback_of("plain"), "stone");
    assert_eq!(fallback_of("low"), "low");
    assert_eq!(fallback_of("pear"), "apple");

    let cactus_id = 14;
    // The argument is a shader's limit on ids. An id that is not below it gives the fallback's id.
    assert_eq!(appearance(&blocks, "named").voxel_id(128), cactus_id);
    assert_eq!(appearance(&blocks, "named").voxel_id(256), 200);
}

#[test]
fn a_recipe_replaces_one_of_the_same_shape_wherever_it_is_drawn() {
    let item = |name| Blocks::built_in().item_id(name).unwrap();
    let one_sand = [[Some(item("sand")), None, None], [None; 3], [None; 3]];
    let recipes_from_one_sand = |count: u8| {
        let text =
            format!("[[recipes]]\npattern = [[], ['', 'sand']]\nmakes = 'snow'\ncount = {count}");
        let mut recipes = load(&text).unwrap().recipes().to_vec();
        recipes.retain(|recipe| recipe.pattern == one_sand);
        recipes
    };
    assert_eq!(
        recipes_from_one_sand(3),
        [Recipe { pattern: one_sand, makes: item("snow"), count: 3 }]
    );
    assert_eq!(recipes_from_one_sand(0), []);
}

/// Checks that a block with the key in `line` is refused, with a message that names the file, the
/// line and `key`, and ends in `ending`.
#[track_caller]
fn assert_mistake(line: &str, key: &str, ending: &str) {
    let message = load(&format!("[blocks.ruby]\n\n{line}\n")).unwrap_err().to_string();
    let place = format!("blocks.toml, line 3, key `blocks.ruby.{key}`: ");
    assert!(message.contains(&place) && message.ends_with(ending), "{message}");
}

#[test]
fn mistakes_name_the_file_line_key_and_cure() {
    assert_mistake("hardnes = 1", "hardnes", "did you mean `hardness`?");
    assert_mistake("render = 'cutuot'", "render", "did you mean `cutout`?");
    assert_mistake("drops = 'cobelstone'", "drops", "did you mean `cobblestone`?");
    assert_mistake("textures = { tpo = 'a' }", "textures.tpo", "did you mean `top`?");
    assert_mistake("tool = 'Pickaxe'", "tool", "did you mean `pickaxe`?");
    assert_mistake("light = 16", "light", "from 0 to 15, not 16");
    assert_mistake("frames = 0", "frames", "from 1 to 64, not 0");
    assert_mistake("stack = 1.5", "stack", "from 1 to 64, not 1.5");
    assert_mistake("span = 5", "span", "24 or 48, not 5");
    assert_mistake("wind = nan", "wind", "from 0 to 1, not nan");
    assert_mistake("hardness = -inf", "hardness", "or inf, not -inf");
    assert_mistake("tool_speed = 0", "tool_speed", "from 1 to 100, not 0");
    assert_mistake(
        "bonus_drop = { item = 'apple', chance = 5 }",
        "bonus_drop.chance",
        "0 to 1, not 5",
    );
    assert_mistake("durability = 70000", "durability", "from 0 to 65535, not 70000");
    assert_mistake("station = 'furnase'", "station", "did you mean `furnace`?");
    assert_mistake("shape = 'stair'", "shape", "did you mean `stairs`?");
    assert_mistake("smelts_to = 'lit_furnace'", "smelts_to", "`lit_furnace` has no item");
    assert_mistake(
        "grows = { into = 'apple', seconds = 1 }",
        "grows.into",
        "`apple` is an item, not a block",
    );
    assert_mistake("id = 16384", "id", "from 0 to 16383, not 16384");
    assert_mistake("stand_in = 'ston'", "stand_in", "did you mean `stone`?");
    assert_mistake("id = 4", "id", "`stone` has this id; leave `id` out to be given a free one");
}

#[track_caller]
pub(super) fn assert_refused(text: &str, cause: &str) {
    let message = load(text).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn what_would_break_the_game_is_refused() {
    assert_refused("[blocks.air]\nsolid = true", "air cannot be changed");
    assert_refused("[blocks.stone]\nid = 90", "which is fixed");
    assert_refused("[items.stone]", "belongs under [blocks.stone]");
    assert_refused("[blocks.a]\nrender = 'model'", "needs a `model`");
    assert_refused("[[recipes]]\npattern = [['']]\nmakes = 'sand'", "the pattern is empty");
    assert_refused(
        "[[recipes]]\npattern = [[], [], [], []]\nmakes = 'sand'",
        "three rows of three",
    );
    assert_refused(
        "[[recipes]]\npattern = [['dirt']]\nmakes = 'wooden_pickaxe'\ncount = 2",
        "holds 1",
    );
    assert_refused("[blocks.a]\nid = 128\n[blocks.b]\nstand_in = 'a'", "needs an id below 128");
    assert_refused("[blocks.a]\nstand_in = 'stick'", "must be a cube too");
    assert_refused("[blocks.a]\nstand_in = 'torch'", "must be a cube too");
    assert_refused("[blocks.'marcasite:chest']", "the game's own");
    assert_refused("[blocks.a]\nloot = [{ item = 'coal', count = 1 }]", "looted for ever");
    assert_refused(&many_entries("blocks", KindId::LIMIT), "the limit is 16384 kinds");
}

#[test]
fn a_world_keeps_its_ids_when_the_file_changes() {
    let saved = load("[blocks.ruby]\n[blocks.jade]").unwrap().id_tables();
    let text = "[blocks.jade]\ndrops = 'opal'\n[blocks.opal]\n\
                [[recipes]]\npattern = [['jade']]\nmakes = 'opal'";
    let blocks = load(text).unwrap().for_world(&saved).unwrap();
    let tables = blocks.id_tables();
    assert!(saved.blocks.iter().all(|entry| tables.blocks.contains(entry)));
    assert!(saved.items.iter().all(|entry| tables.items.contains(entry)));
    assert_eq!(appearance(&blocks, "ruby").tiles, [Appearance::UNKNOWN_TILE; 6]);

    let jade = kind(&blocks, "jade");
    let opal = kind(&blocks, "opal");
    let recipe = blocks.recipes().last().unwrap();
    assert_eq!(jade.drops, opal.item);
    assert_eq!(recipe.pattern[0][0], jade.item);
    assert_eq!(Some(recipe.makes), opal.item);
}

#[test]
fn an_item_that_is_no_longer_defined_keeps_its_id() {
    let with_gem = load(&(many_entries("blocks", 200) + "[items.gem]")).unwrap();
    let without_gem = load("[items.other]").unwrap().for_world(&with_gem.id_tables()).unwrap();
    assert_eq!(without_gem.item_id("gem"), with_gem.item_id("gem"));
    assert_eq!(without_gem.kind_id("gem"), None);
    assert_ne!(without_gem.item_id("other"), with_gem.item_id("gem"));
}

#[test]
fn a_placed_block_that_has_become_an_item_breaks_into_it() {
    let as_block = load("[blocks.gem]\nid = 300").unwrap();
    let as_item = load("[items.gem]").unwrap().for_world(&as_block.id_tables()).unwrap();
    assert!(as_item.kind_id("gem").is_none() && !as_item.has_kind(KindId(300)));
    let placed = as_item.kind(KindId(300));
    assert_eq!(placed.mesh_kind, MeshKind::Cube);
    assert_eq!(placed.drops, as_item.item_id("gem"));
}

#[test]
fn a_damaged_table_of_names_is_refused() {
    let entry = |id: u16, name: &str| (id, name.to_owned());
    let zero_is_not_air = vec![entry(0, "a"), entry(9, "b")];
    let repeated_id = vec![entry(9, "a"), entry(9, "b")];
    let repeated_name = vec![entry(8, "a"), entry(9, "a")];
    let id_out_of_range = vec![entry(7, "a"), entry(40_000, "b")];
    for table in [zero_is_not_air, repeated_id, repeated_name, id_out_of_range] {
        let as_blocks = IdTables { blocks: table.clone(), items: Vec::new() };
        let as_items = IdTables { blocks: Vec::new(), items: table };
        for tables in [as_blocks, as_items] {
            assert!(Blocks::built_in().for_world(&tables).is_err(), "{tables:?}");
        }
    }
}
