use super::history::FIRST_VERSION;
use crate::content::tests::{appearance, assert_refused, kind, load};
use crate::content::{Blocks, Station};

#[test]
fn a_file_of_the_first_version_keeps_names_and_ids_that_are_now_built_in() {
    let text = "[items.chest]\n[blocks.coal]\nid = 38\n[blocks.furnace]\ndrops = 'coal'";
    let blocks = load(text).unwrap();
    // The first free id is 37, and coal asks for 38.
    assert_eq!(["chest", "coal", "furnace"].map(|name| blocks.id(name).unwrap().0), [37, 38, 39]);
    let users_furnace = kind(&blocks, "furnace");
    assert_eq!(users_furnace.station, None);
    assert_eq!(users_furnace.hardness, 1.0);
    assert_eq!(users_furnace.drops, blocks.item_id("coal"));
    assert_eq!(appearance(&blocks, "furnace").tiles, ["furnace"; 6]);

    // The built-in entries go on working, and still refer to each other.
    let built_in = |name| blocks.kind(blocks.built_in_kind(name).unwrap());
    assert_eq!(built_in("furnace").station, Some(Station::Furnace));
    assert_eq!(built_in("lit_furnace").drops, built_in("furnace").item);
    assert_ne!(blocks.built_in_item("coal"), blocks.item_id("coal"));
    assert_eq!(built_in("coal_ore").drops, blocks.built_in_item("coal"));
    assert_eq!(blocks.recipes().len(), Blocks::built_in().recipes().len());
    assert!(blocks.recipes().iter().any(|recipe| Some(recipe.makes) == built_in("chest").item));
}

#[test]
fn a_file_of_the_second_version_changes_what_is_built_in() {
    let blocks = load("version = 2\n[blocks.furnace]\nhardness = 9").unwrap();
    let furnace = kind(&blocks, "furnace");
    assert_eq!(furnace.station, Some(Station::Furnace));
    assert_eq!(furnace.hardness, 9.0);
    assert_eq!(blocks.id_tables(), Blocks::built_in().id_tables());

    assert_refused("version = 2\n[items.chest]", "belongs under [blocks.chest]");
    assert_refused("version = 2\n[blocks.chest]\nid = 90", "takes the first id that is left free");
}

#[test]
fn a_version_that_does_not_exist_is_refused() {
    let start = "blocks.toml, line 2, key `version`: must be a whole number from 1 to 2";
    for given in ["3", "0", "1.5", "\"2\""] {
        assert_refused(&format!("\nversion = {given}"), &format!("{start}, not {given}"));
    }
}

#[test]
fn a_world_never_takes_a_users_entry_for_its_built_in_namesake_or_the_reverse() {
    let assert_kept_apart = |made_with: &Blocks, opened_with: &Blocks| {
        let reopened = opened_with.for_world(&made_with.id_tables()).unwrap();
        let built_in_chest = reopened.built_in_kind("chest").unwrap();
        assert_eq!(Some(built_in_chest), made_with.built_in_kind("chest"));
        assert_eq!(reopened.kind(built_in_chest).station, Some(Station::Chest));
        assert_eq!(kind(&reopened, "chest").station, None);
        let reopened_again = opened_with.for_world(&reopened.id_tables()).unwrap();
        assert_eq!(reopened_again.id_tables(), reopened.id_tables());
    };
    let with_users_chest = load("[blocks.chest]").unwrap();
    assert_kept_apart(&with_users_chest, &Blocks::built_in());
    assert_kept_apart(&Blocks::built_in(), &with_users_chest);
}

#[test]
fn an_unnamed_id_of_a_world_goes_only_to_an_entry_that_asks_for_it() {
    let not_asking = load("[blocks.lamp]").unwrap();
    let id = not_asking.kind_id("lamp").unwrap();
    let mut saved = Blocks::built_in().without_floating_entries().unwrap().id_tables();
    saved.reserve_unnamed(id.0);
    let placeholder = format!("unnamed_{}", id.0);
    assert_eq!(not_asking.for_world(&saved).unwrap().kind_id(&placeholder), Some(id));

    let asking = load(&format!("version = 2\n[blocks.lamp]\nid = {}\nitem = false", id.0)).unwrap();
    let claimed = asking.for_world(&saved).unwrap();
    assert_eq!(claimed.kind_id("lamp"), Some(id));
    let placeholder_item = claimed.item_id(&placeholder).map(|item| item.0);
    assert_eq!(placeholder_item, Some(id.0), "stacks of it are kept");

    let saved_with_lamp = not_asking.for_world(&saved).unwrap().id_tables();
    let too_late = asking.for_world(&saved_with_lamp).unwrap();
    assert_eq!(too_late.kind_id(&placeholder), Some(id), "the world has the lamp under another id");
}

#[test]
fn a_file_of_the_first_version_cannot_take_the_only_way_to_a_crafting_table() {
    let text = "[[recipes]]\npattern = [['planks', 'planks'], ['stick', 'stick']]\nmakes = 'dirt'";
    let blocks = load(text).unwrap();
    let top_left_of_recipe_for = |name| {
        let product = blocks.item_id(name).unwrap();
        blocks.recipes().iter().find(|recipe| recipe.makes == product).unwrap().pattern[0][0]
    };
    assert_eq!(top_left_of_recipe_for("dirt"), blocks.item_id("planks"));
    // The crafting table's recipe has been turned upside down.
    assert_eq!(top_left_of_recipe_for("crafting_table"), blocks.item_id("stick"));

    // A file can still delete that recipe on purpose, and then it has neither recipe.
    let deleted = load(&format!("{text}\ncount = 0")).unwrap();
    assert_eq!(deleted.recipes().len() + 2, blocks.recipes().len());
}

/// Users' files depend on these versions, so a change to a built-in entry must not move its art
/// from one version to another.
#[test]
fn the_art_of_the_first_two_versions_stays_in_those_versions() {
    let history = &Blocks::built_in().history;
    let tiles_of = |version| history.tiles.values().filter(|&&since| since == version).count();
    let models_of = |version| history.models.values().filter(|&&since| since == version).count();
    assert_eq!(tiles_of(FIRST_VERSION), 37);
    assert_eq!(tiles_of(2), 22);
    assert_eq!(models_of(FIRST_VERSION), 9);
    assert_eq!(models_of(2), 31);
}
