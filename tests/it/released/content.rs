//! A blocks file and a texture strip made for the release.

use marcasite::{BlockId, Blocks};

use super::fixtures::{assert_drawn_as_released, fixture, released_home};

/// Users' strips go by these numbers, so they hold even for entries that never asked for one.
#[test]
fn blocks_and_items_are_numbered_together_in_the_order_of_the_file() {
    let blocks = Blocks::load(&fixture("home/blocks.toml")).unwrap();
    let ids = [
        ("stone", 4),
        ("ruby", 37),
        ("marble", 38),
        ("ruby_ore", 39),
        ("chisel", 40),
        ("statue", 41),
        ("berry", 42),
        ("beacon", 43),
        ("hedge", 44),
        ("ice", 45),
        ("oil", 46),
        ("mist", 47),
        ("fern", 48),
        ("die", 100),
    ];
    assert_eq!(
        ids.map(|(name, _)| (name, blocks.id(name))),
        ids.map(|(name, id)| (name, Some(BlockId(id))))
    );
}

#[test]
fn each_block_shows_its_own_tiles_or_its_row_of_a_strip() {
    let gallery = "--scene showcase --generator 1 --camera 0.5,68,2,-90,-18 --size 320x180";
    let with_strip = format!("{gallery} --textures strip.png");
    let cases = [("gallery", gallery), ("gallery-with-strip", &with_strip)];
    assert_drawn_as_released(&released_home(), &cases);
}

#[test]
fn the_blocks_and_settings_files_load_with_no_warning() {
    let home = released_home();
    let report = home.run("doctor", &[]).expect(0).stdout;
    for check in ["Settings check", "Blocks check"] {
        let verdict = report.lines().find_map(|line| line.strip_prefix(check));
        assert_eq!(verdict.map(str::trim), Some("ok"), "{report}");
    }
    let render = "render --world Homestead --size 16x9 --render-distance 1 --out frame.png";
    let log = home.run(render, &[]).expect(0).stderr;
    assert!(!log.contains("warning: "), "{log}");
}
