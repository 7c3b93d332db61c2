use anyhow::Result;

use super::*;

fn load(text: &str) -> Result<Blocks> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("blocks.toml");
    std::fs::write(&path, text)?;
    Blocks::load(&path)
}

fn named<'a>(blocks: &'a Blocks, name: &str) -> &'a Definition {
    blocks.get(blocks.id(name).unwrap())
}

#[test]
fn an_entry_changes_only_the_keys_it_gives() {
    let blocks = load("[blocks.grass]\nlight = 7\ntextures = { top = 'snow' }").unwrap();
    let mut expected = Blocks::built_in().get(BlockId::GRASS).clone();
    (expected.light, expected.tiles[2]) = (7, "snow".to_owned());
    assert_eq!(*blocks.get(BlockId::GRASS), expected);
    assert_eq!(blocks.optics(BlockId::GRASS).emission, 7);
    assert_eq!(blocks.recipes(), Blocks::built_in().recipes());
}

#[test]
fn new_entries_get_free_ids_and_may_name_each_other() {
    let free = Blocks::built_in().names().len() as u8;
    let text =
        format!("[blocks.ruby_ore]\ntextures = 'stone'\ndrops = 'ruby'\n[items.ruby]\nid = {free}");
    let blocks = load(&text).unwrap();
    let ore = named(&blocks, "ruby_ore");
    assert_eq!((ore.id.0, ore.drops.0, ore.label.as_str()), (free + 1, free, "Ruby Ore"));
    assert_eq!(ore.tiles, ["stone"; 6]);
}

#[test]
fn a_recipe_replaces_one_of_the_same_shape_wherever_it_is_drawn() {
    let made_from_sand = |count: u8| {
        let text =
            format!("[[recipes]]\npattern = [[], ['', 'sand']]\nmakes = 'snow'\ncount = {count}");
        let pattern = [[BlockId::SAND, BlockId::AIR], [BlockId::AIR; 2]];
        let blocks = load(&text).unwrap();
        let matching = blocks.recipes().iter().filter(|recipe| recipe.pattern == pattern);
        matching.map(|recipe| (recipe.makes, recipe.count)).collect::<Vec<_>>()
    };
    assert_eq!(made_from_sand(3), [(BlockId::SNOW, 3)]);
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
        ("id = 128", "id", "from 0 to 127, not 128"),
        ("id = 4", "id", "`stone` has this id; leave `id` out to be given a free one"),
    ] {
        let message = load(&format!("[blocks.ruby]\n\n{line}\n")).unwrap_err().to_string();
        let place = format!("blocks.toml, line 3, key `blocks.ruby.{key}`: ");
        assert!(message.contains(&place) && message.ends_with(cure), "{message}");
    }
}

#[test]
fn what_would_break_the_game_is_refused() {
    let too_many: String = (0..BlockId::LIMIT).map(|n| format!("[blocks.b{n}]\n")).collect();
    for (text, cause) in [
        ("[blocks.air]\nsolid = true", "air cannot be changed"),
        ("[blocks.stone]\nid = 90", "which is fixed"),
        ("[items.stone]", "belongs under [blocks.stone]"),
        ("[blocks.a]\nrender = 'model'", "needs a `model`"),
        ("[[recipes]]\npattern = [['']]\nmakes = 'sand'", "the pattern is empty"),
        ("[[recipes]]\npattern = [[], [], []]\nmakes = 'sand'", "two rows of two"),
        ("[[recipes]]\npattern = [['dirt']]\nmakes = 'wooden_pickaxe'\ncount = 2", "holds 1"),
        (&too_many, "the limit is 128"),
    ] {
        let message = load(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_world_keeps_its_ids_when_the_file_changes() {
    let saved = load("[blocks.ruby]\n[blocks.jade]").unwrap().names();
    let text = "[blocks.jade]\ndrops = 'opal'\n[blocks.opal]\n\
                [[recipes]]\npattern = [['jade']]\nmakes = 'opal'";
    let blocks = load(text).unwrap().for_world(&saved).unwrap();
    assert_eq!(blocks.names()[..saved.len()], saved);
    assert_eq!(named(&blocks, "ruby").tiles, [Definition::UNKNOWN_TILE; 6]);
    let (jade, opal) = (named(&blocks, "jade"), named(&blocks, "opal"));
    let recipe = blocks.recipes().last().unwrap();
    assert_eq!((jade.drops, recipe.pattern[0][0], recipe.makes), (opal.id, jade.id, opal.id));
}

#[test]
fn a_damaged_table_of_names_is_refused() {
    for table in [[(0, "a"), (9, "b")], [(9, "a"), (9, "b")], [(8, "a"), (9, "a")], [(200, "a"); 2]]
    {
        let table = table.map(|(id, name)| (id, name.to_owned()));
        assert!(Blocks::built_in().for_world(&table).is_err());
    }
}

#[test]
fn every_crafted_thing_can_be_made_from_what_the_land_drops() {
    let blocks = Blocks::built_in();
    let land = ["wood", "sand", "stone", "leaves", "poppy"];
    let mut owned = Vec::from(land.map(|name| named(&blocks, name).drops));
    owned.push(BlockId::AIR);
    while let Some(recipe) = blocks.recipes().iter().find(|recipe| {
        !owned.contains(&recipe.makes) && recipe.pattern.iter().flatten().all(|i| owned.contains(i))
    }) {
        owned.push(recipe.makes);
    }
    assert!(blocks.recipes().iter().all(|recipe| owned.contains(&recipe.makes)));
}
