use super::tests::load;
use super::*;

fn species<'a>(blocks: &'a Blocks, name: &str) -> &'a Species {
    blocks.species_named(name).unwrap()
}

#[test]
fn an_entry_changes_only_the_keys_it_gives_and_can_start_from_another() {
    let text = "[creatures.gloam]\nspeed = 5\n\
                [creatures.brute]\nlike = 'gloam'\ndrops = [{ item = 'apple', count = 3 }]\n\
                limbs.head = { boxes = [{ at = [0, 2, 0], size = [1, 1, 1], color = '#FF0033' }] }";
    let blocks = load(text).unwrap();
    let faster_gloam = Species { speed: 5.0, ..species(&Blocks::built_in(), "gloam").clone() };
    assert_eq!(*species(&blocks, "gloam"), faster_gloam);

    let brute = species(&blocks, "brute");
    assert_eq!(blocks.species(brute.id), brute);
    assert_eq!(brute.speed, 5.0);
    assert_eq!(brute.limbs.len(), 4);
    assert_eq!(brute.drops, [ItemDrop { item: "apple".into(), count: 3..=3 }]);
    let head = brute.limbs.iter().find(|limb| limb.name == "head").unwrap();
    assert_eq!(head.joint, Joint::Head);
    assert_eq!(head.solids.len(), 1);
    assert_eq!(head.solids[0].color, [1.0, 0.0, 0.2]);
}

#[test]
fn a_built_in_creature_drops_the_built_in_item_even_if_a_user_has_taken_its_name() {
    let blocks = load("[blocks.coal]\ntextures = 'stone'").unwrap();
    let dropped = blocks.item_id(&species(&blocks, "skitter").drops[0].item);
    assert_eq!(dropped, blocks.built_in_item("coal"));
    assert_ne!(dropped, blocks.item_id("coal"));
}

#[test]
fn the_manuals_example_loads() {
    let manual = include_str!("../../docs/creatures.md");
    let (_, from_example) = manual.split_once("```toml").unwrap();
    let (example, _) = from_example.split_once("```").unwrap();
    // Four species are built in, and the example adds two.
    assert_eq!(load(example).unwrap().all_species().len(), 6);
}

#[track_caller]
fn assert_mistake(text: &str, line: usize, cause: &str) {
    let error = Blocks::parse(text, "mine.toml").unwrap_err().to_string();
    assert!(error.starts_with(&format!("mine.toml, line {line},")), "{error}");
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    assert_mistake("[creatures.tufet]\nspeed = 1", 1, "or `like`; did you mean `tuffet`?");
    assert_mistake("[creatures.a]\nlike = 'glom'", 2, "`glom`; did you mean `gloam`?");
    assert_mistake("[creatures.gloam]\nheath = 1", 2, "did you mean `health`?");
    assert_mistake("[creatures.gloam]\ntemper = 'hostle'", 2, "did you mean `hostile`?");
    assert_mistake("[creatures.gloam]\nwidth = 2", 2, "from 0.2 to 0.9, not 2");
    assert_mistake("[creatures.gloam]\nstride = nan", 2, "from 0.1 to 8, not nan");
    assert_mistake("[creatures.gloam]\ngroup = [3, 1]", 2, "a range such as [1, 3], not [3, 1]");
    assert_mistake("[creatures.gloam]\n\ndrops = [{ item = 'embr' }]", 3, "did you mean `ember`?");
    assert_mistake("[creatures.gloam]\nground = ['apple']", 2, "`apple` is an item, not a block");
    assert_mistake("[creatures.a.limbs.b]\nboxes = [\n{ color = 'red' }]", 3, "a colour such as");

    let solid = "{ at = [0, 0, 0], size = [1, 1, 1], color = '#ffffff' },";
    let too_many_solids = format!("[creatures.a]\nlimbs.b.boxes = [{}]", solid.repeat(97));
    assert_mistake(&too_many_solids, 1, "at most 96 boxes and rods, not 97");

    // Four species are built in, so the last of these entries is the 257th. It starts on line 505.
    let too_many_species: String =
        (0..253).map(|index| format!("[creatures.c{index}]\nlike = 'gloam'\n")).collect();
    assert_mistake(&too_many_species, 505, "the limit is 256 kinds of creature");
}
