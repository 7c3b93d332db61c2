use anyhow::Result;

use super::*;
use crate::voxels::block::{Appearance, BlockId, KindId, MeshKind};

fn load(text: &str) -> Result<Blocks> {
    Blocks::parse(text, "blocks.toml")
}

fn kind<'a>(blocks: &'a Blocks, name: &str) -> &'a BlockKind {
    blocks.kind(blocks.kind_id(name).unwrap())
}

fn appearance<'a>(blocks: &'a Blocks, name: &str) -> &'a Appearance {
    blocks.item_appearance(blocks.item_id(name).unwrap())
}

fn many(table: &str, count: usize) -> String {
    (0..count).map(|n| format!("[{table}.{table}{n}]\n")).collect()
}

#[test]
fn an_entry_changes_only_the_keys_it_gives() {
    let (blocks, built_in) = (
        load("[blocks.grass]\nlight = 7\ntextures = { top = 'snow' }").unwrap(),
        Blocks::built_in(),
    );
    let mut expected = appearance(&built_in, "grass").clone();
    expected.tiles[2] = "snow".to_owned();
    assert_eq!(*appearance(&blocks, "grass"), expected);
    assert_eq!(kind(&blocks, "grass"), kind(&built_in, "grass"));
    assert!(blocks.items().eq(built_in.items()));
    assert_eq!(blocks.registry().light_properties(BlockId::GRASS.into()).emission, 7);
    assert_eq!(blocks.recipes(), built_in.recipes());
}

#[test]
fn new_entries_get_free_ids_and_may_name_each_other() {
    let free = 37;
    let text =
        format!("[blocks.ruby_ore]\ntextures = 'stone'\ndrops = 'ruby'\n[items.ruby]\nid = {free}");
    let blocks = load(&text).unwrap();
    let ore = kind(&blocks, "ruby_ore");
    assert_eq!((ore.id.0, ore.drops), (free + 1, blocks.item_id("ruby")));
    assert_eq!(appearance(&blocks, "ruby").id.0, free);
    assert_eq!(blocks.item(ore.item.unwrap()).label, "Ruby Ore");
    assert_eq!(appearance(&blocks, "ruby_ore").tiles, ["stone"; 6]);
}

#[test]
fn thousands_of_kinds_each_have_an_item_and_other_items_take_no_ids_from_them() {
    let blocks = load(&(many("blocks", 5000) + &many("items", 5000))).unwrap();
    let counts = |it: &Blocks| [it.kinds().count(), it.items().count(), it.appearances().count()];
    let [kinds, items, appearances] = counts(&Blocks::built_in());
    assert_eq!(counts(&blocks), [kinds + 5000, items + 10_000, appearances + 10_000]);
    assert_eq!(blocks.kind_id("blocks4999"), Some(KindId(5036)));
    for kind in blocks.kinds().filter(|kind| blocks.appearance(kind.id).since == 0) {
        assert_eq!(blocks.item(kind.item.unwrap()).places, Some(kind.id));
    }
    assert_eq!(blocks.item(blocks.item_id("items7").unwrap()).places, None);
    assert_eq!((blocks.kind_id("items7"), blocks.id("items7")), (None, None));
    assert_eq!([218, 219].map(|n| blocks.id(&format!("blocks{n}"))), [Some(BlockId(255)), None]);
    assert_eq!(blocks.for_world(&blocks.id_tables()).unwrap().id_tables(), blocks.id_tables());
}

#[test]
fn a_stand_in_is_the_one_named_or_else_the_closest_likeness_below_128() {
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
    let names = ["named", "alike", "pane", "oil", "lamp", "plain", "low", "pear"];
    let fallbacks = names.map(|name| &blocks.appearance(appearance(&blocks, name).fallback).name);
    assert_eq!(
        fallbacks,
        ["cactus", "dirt", "glass", "water", "glowstone", "stone", "low", "apple"]
    );
    assert_eq!([128, 256].map(|limit| appearance(&blocks, "named").voxel_id(limit)), [14, 200]);
}

#[test]
fn a_recipe_replaces_one_of_the_same_shape_wherever_it_is_drawn() {
    let item = |name| Blocks::built_in().item_id(name).unwrap();
    let made_from_sand = |count: u8| {
        let text =
            format!("[[recipes]]\npattern = [[], ['', 'sand']]\nmakes = 'snow'\ncount = {count}");
        let pattern = [[Some(item("sand")), None, None], [None; 3], [None; 3]];
        let blocks = load(&text).unwrap();
        let matching = blocks.recipes().iter().filter(|recipe| recipe.pattern == pattern);
        matching.map(|recipe| (recipe.makes, recipe.count)).collect::<Vec<_>>()
    };
    assert_eq!(made_from_sand(3), [(item("snow"), 3)]);
    assert_eq!(made_from_sand(0), []);
}

#[test]
fn mistakes_name_the_file_line_key_and_cure() {
    for (line, key, cure) in [
        ("hardnes = 1", "hardnes", "did you mean `hardness`?"),
        ("render = 'cutuot'", "render", "did you mean `cutout`?"),
        ("drops = 'cobelstone'", "drops", "did you mean `cobblestone`?"),
        ("textures = { tpo = 'a' }", "textures.tpo", "did you mean `top`?"),
        ("tool = 'Pickaxe'", "tool", "did you mean `pickaxe`?"),
        ("light = 16", "light", "from 0 to 15, not 16"),
        ("frames = 0", "frames", "from 1 to 64, not 0"),
        ("stack = 1.5", "stack", "from 1 to 64, not 1.5"),
        ("span = 5", "span", "24 or 48, not 5"),
        ("wind = nan", "wind", "from 0 to 1, not nan"),
        ("hardness = -inf", "hardness", "or inf, not -inf"),
        ("tool_speed = 0", "tool_speed", "from 1 to 100, not 0"),
        ("bonus_drop = { item = 'apple', chance = 5 }", "bonus_drop.chance", "0 to 1, not 5"),
        ("durability = 70000", "durability", "from 0 to 65535, not 70000"),
        ("station = 'furnase'", "station", "did you mean `furnace`?"),
        ("shape = 'stair'", "shape", "did you mean `stairs`?"),
        ("smelts_to = 'lit_furnace'", "smelts_to", "`lit_furnace` has no item"),
        (
            "grows = { into = 'apple', seconds = 1 }",
            "grows.into",
            "`apple` is an item, not a block",
        ),
        ("id = 16384", "id", "from 0 to 16383, not 16384"),
        ("stand_in = 'ston'", "stand_in", "did you mean `stone`?"),
        ("id = 4", "id", "`stone` has this id; leave `id` out to be given a free one"),
    ] {
        let message = load(&format!("[blocks.ruby]\n\n{line}\n")).unwrap_err().to_string();
        let place = format!("blocks.toml, line 3, key `blocks.ruby.{key}`: ");
        assert!(message.contains(&place) && message.ends_with(cure), "{message}");
    }
}

#[test]
fn what_would_break_the_game_is_refused() {
    let too_many = many("blocks", KindId::LIMIT);
    for (text, cause) in [
        ("[blocks.air]\nsolid = true", "air cannot be changed"),
        ("[blocks.stone]\nid = 90", "which is fixed"),
        ("[items.stone]", "belongs under [blocks.stone]"),
        ("[blocks.a]\nrender = 'model'", "needs a `model`"),
        ("[[recipes]]\npattern = [['']]\nmakes = 'sand'", "the pattern is empty"),
        ("[[recipes]]\npattern = [[], [], [], []]\nmakes = 'sand'", "three rows of three"),
        ("[[recipes]]\npattern = [['dirt']]\nmakes = 'wooden_pickaxe'\ncount = 2", "holds 1"),
        ("[blocks.a]\nid = 128\n[blocks.b]\nstand_in = 'a'", "needs an id below 128"),
        ("[blocks.a]\nstand_in = 'stick'", "must be a cube too"),
        ("[blocks.a]\nstand_in = 'torch'", "must be a cube too"),
        ("[blocks.'marcasite:chest']", "the game's own"),
        ("[blocks.a]\nloot = [{ item = 'coal', count = 1 }]", "looted for ever"),
        ("version = 3", "from 1 to 2, not 3"),
        ("version = 2\n[items.chest]", "belongs under [blocks.chest]"),
        (&too_many, "the limit is 16384 kinds"),
    ] {
        let message = load(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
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
    let (jade, opal) = (kind(&blocks, "jade"), kind(&blocks, "opal"));
    let recipe = blocks.recipes().last().unwrap();
    assert_eq!(
        (jade.drops, recipe.pattern[0][0], Some(recipe.makes)),
        (opal.item, jade.item, opal.item)
    );
}

#[test]
fn an_item_that_is_no_longer_defined_keeps_its_id() {
    let with_gem = load(&(many("blocks", 200) + "[items.gem]")).unwrap();
    let without = load("[items.other]").unwrap().for_world(&with_gem.id_tables()).unwrap();
    assert_eq!(without.item_id("gem"), with_gem.item_id("gem"));
    assert_eq!(without.kind_id("gem"), None);
    assert_ne!(without.item_id("other"), with_gem.item_id("gem"));
}

#[test]
fn a_placed_block_that_has_become_an_item_breaks_into_it() {
    let as_block = load("[blocks.gem]\nid = 300").unwrap();
    let as_item = load("[items.gem]").unwrap().for_world(&as_block.id_tables()).unwrap();
    assert!(as_item.kind_id("gem").is_none() && !as_item.has_kind(KindId(300)));
    let leftover = as_item.kind(KindId(300));
    assert_eq!((leftover.shape, leftover.drops), (MeshKind::Cube, as_item.item_id("gem")));
}

#[test]
fn a_damaged_table_of_names_is_refused() {
    for table in [
        [(0, "a"), (9, "b")],
        [(9, "a"), (9, "b")],
        [(8, "a"), (9, "a")],
        [(7, "a"), (40_000, "b")],
    ] {
        let table = table.map(|(id, name)| (id, name.to_owned())).to_vec();
        let as_blocks = IdTables { blocks: table.clone(), items: Vec::new() };
        for tables in [as_blocks, IdTables { blocks: Vec::new(), items: table }] {
            assert!(Blocks::built_in().for_world(&tables).is_err(), "{tables:?}");
        }
    }
}

#[test]
fn a_file_of_the_first_version_keeps_names_and_ids_that_are_now_built_in() {
    let text = "[items.chest]\n[blocks.coal]\nid = 38\n[blocks.furnace]\ndrops = 'coal'";
    let blocks = load(text).unwrap();
    assert_eq!(["chest", "coal", "furnace"].map(|name| blocks.id(name).unwrap().0), [37, 38, 39]);
    let theirs = kind(&blocks, "furnace");
    assert_eq!(
        (theirs.station, theirs.hardness, theirs.drops),
        (None, 1.0, blocks.item_id("coal"))
    );
    assert_eq!(appearance(&blocks, "furnace").tiles, ["furnace"; 6]);

    // The game's own go on working, with each other.
    let own = |name| blocks.kind(blocks.own_kind(name).unwrap());
    assert_eq!(own("furnace").station, Some(Station::Furnace));
    assert_eq!(own("lit_furnace").drops, own("furnace").item);
    assert_ne!(blocks.own_item("coal"), blocks.item_id("coal"));
    assert_eq!(own("coal_ore").drops, blocks.own_item("coal"));
    assert_eq!(blocks.recipes().len(), Blocks::built_in().recipes().len());
    assert!(blocks.recipes().iter().any(|recipe| Some(recipe.makes) == own("chest").item));
}

#[test]
fn a_file_of_the_second_version_changes_what_is_built_in() {
    let blocks = load("version = 2\n[blocks.furnace]\nhardness = 9").unwrap();
    let furnace = kind(&blocks, "furnace");
    assert_eq!((furnace.station, furnace.hardness), (Some(Station::Furnace), 9.0));
    assert_eq!(blocks.id_tables(), Blocks::built_in().id_tables());
}

#[test]
fn a_world_never_takes_a_users_entry_for_its_built_in_namesake_or_the_reverse() {
    let (theirs, plain) = (load("[blocks.chest]").unwrap(), Blocks::built_in());
    for (made_with, opened_with) in [(&theirs, &*plain), (&plain, &theirs)] {
        let reopened = opened_with.for_world(&made_with.id_tables()).unwrap();
        let own = reopened.own_kind("chest").unwrap();
        assert_eq!(Some(own), made_with.own_kind("chest"));
        assert_eq!(reopened.kind(own).station, Some(Station::Chest));
        assert_eq!(kind(&reopened, "chest").station, None);
        let again = opened_with.for_world(&reopened.id_tables()).unwrap();
        assert_eq!(again.id_tables(), reopened.id_tables());
    }
}

#[test]
fn an_unnamed_id_of_a_world_goes_only_to_an_entry_that_asks_for_it() {
    let unasked = load("[blocks.lamp]").unwrap();
    let id = unasked.kind_id("lamp").unwrap();
    let mut saved = Blocks::built_in().without_newcomers().unwrap().id_tables();
    saved.hold_unnamed(id.0);
    let unnamed = format!("unnamed_{}", id.0);
    assert_eq!(unasked.for_world(&saved).unwrap().kind_id(&unnamed), Some(id));

    let text = format!("version = 2\n[blocks.lamp]\nid = {}\nitem = false", id.0);
    let claimed = load(&text).unwrap().for_world(&saved).unwrap();
    assert_eq!(claimed.kind_id("lamp"), Some(id));
    assert_eq!(claimed.item_id(&unnamed).map(|item| item.0), Some(id.0), "stacks of it are kept");

    let known = unasked.for_world(&saved).unwrap().id_tables();
    let too_late = load(&text).unwrap().for_world(&known).unwrap();
    assert_eq!(too_late.kind_id(&unnamed), Some(id), "the world has the lamp under another id");
}

#[test]
fn a_file_of_the_first_version_cannot_take_the_only_way_to_a_crafting_table() {
    let text = "[[recipes]]\npattern = [['planks', 'planks'], ['stick', 'stick']]\nmakes = 'dirt'";
    let blocks = load(text).unwrap();
    // Only by asking for just that.
    let removed = load(&format!("{text}\ncount = 0")).unwrap();
    assert_eq!(removed.recipes().len() + 2, blocks.recipes().len());
    let top_left = |name| {
        let recipe = blocks.recipes().iter().find(|it| Some(it.makes) == blocks.item_id(name));
        recipe.unwrap().pattern[0][0]
    };
    assert_eq!(
        ["dirt", "crafting_table"].map(top_left),
        ["planks", "stick"].map(|it| blocks.item_id(it))
    );
}
