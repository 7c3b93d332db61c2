use super::*;

fn load(text: &str) -> Blocks {
    Blocks::parse(text, "blocks.toml").unwrap()
}

fn species<'a>(blocks: &'a Blocks, name: &str) -> &'a Species {
    blocks.species_called(name).unwrap()
}

#[test]
fn an_entry_changes_only_the_keys_it_gives_and_can_start_from_another() {
    let blocks = load(
        "[creatures.gloam]\nspeed = 5\n\
         [creatures.brute]\nlike = 'gloam'\ndrops = [{ item = 'apple', count = 3 }]\n\
         limbs.head = { boxes = [{ at = [0, 2, 0], size = [1, 1, 1], color = '#FF0033' }] }",
    );
    let gloam = Species { speed: 5.0, ..species(&Blocks::built_in(), "gloam").clone() };
    assert_eq!(*species(&blocks, "gloam"), gloam);
    let brute = species(&blocks, "brute");
    assert_eq!((blocks.species(brute.id), brute.speed, brute.limbs.len()), (brute, 5.0, 4));
    assert_eq!(brute.drops, [ItemDrop { item: "apple".into(), count: [3, 3] }]);
    let head = brute.limbs.iter().find(|limb| limb.name == "head").unwrap();
    assert_eq!((head.joint, head.solids.len()), (Joint::Head, 1));
    assert_eq!(head.solids[0].color, [1.0, 0.0, 0.2]);
}

#[test]
fn built_in_ones_leave_built_in_items_where_an_older_file_has_their_names() {
    let blocks = load("[blocks.coal]\ntextures = 'stone'");
    let dropped = blocks.item_id(&species(&blocks, "skitter").drops[0].item);
    assert!(dropped == blocks.own_item("coal") && dropped != blocks.item_id("coal"));
}

#[test]
fn the_manuals_example_loads() {
    let manual = include_str!("../../docs/creatures.md");
    let example = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(load(example).all_species().len(), 6);
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    let solid = "{ at = [0, 0, 0], size = [1, 1, 1], color = '#ffffff' },";
    let crowded = format!("[creatures.a]\nlimbs.b.boxes = [{}]", solid.repeat(97));
    let many: String = (0..253).map(|n| format!("[creatures.c{n}]\nlike = 'gloam'\n")).collect();
    for (text, line, cause) in [
        ("[creatures.tufet]\nspeed = 1", 1, "or `like`; did you mean `tuffet`?"),
        ("[creatures.a]\nlike = 'glom'", 2, "`glom`; did you mean `gloam`?"),
        ("[creatures.gloam]\nheath = 1", 2, "did you mean `health`?"),
        ("[creatures.gloam]\ntemper = 'hostle'", 2, "did you mean `hostile`?"),
        ("[creatures.gloam]\nwidth = 2", 2, "from 0.2 to 0.9, not 2"),
        ("[creatures.gloam]\nstride = nan", 2, "from 0.1 to 8, not nan"),
        ("[creatures.gloam]\ngroup = [3, 1]", 2, "a range such as [1, 3], not [3, 1]"),
        ("[creatures.gloam]\n\ndrops = [{ item = 'embr' }]", 3, "did you mean `ember`?"),
        ("[creatures.gloam]\nground = ['apple']", 2, "`apple` is an item, not a block"),
        ("[creatures.a.limbs.b]\nboxes = [\n{ color = 'red' }]", 3, "a colour such as"),
        (&crowded, 1, "at most 96 boxes and rods, not 97"),
        (&many, 505, "the limit is 256 kinds of creature"),
    ] {
        let error = Blocks::parse(text, "mine.toml").unwrap_err().to_string();
        assert!(error.starts_with(&format!("mine.toml, line {line},")), "{error}");
        assert!(error.contains(cause), "{error}");
    }
}
