//! Tests of a blocks file and a texture strip that were made for the release.

use marcasite::{BlockId, Blocks};

use crate::released::release::{D2BDEE1, ReleasedPicture};

/// The rows of a user's texture strip follow these ids, so the ids must stay the same even for
/// entries that did not ask for one.
#[test]
fn blocks_and_items_are_numbered_together_in_the_order_of_the_file() {
    let blocks = Blocks::load(&D2BDEE1.path("home/blocks.toml")).unwrap();
    for (name, id) in [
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
    ] {
        assert_eq!(blocks.id(name), Some(BlockId(id)), "{name}");
    }
}

#[test]
fn each_block_shows_its_own_tiles_or_its_row_of_a_strip() {
    let gallery = "--scene showcase --generator 1 --camera 0.5,68,2,-90,-18 --size 320x180";
    let with_strip = format!("{gallery} --textures strip.png");
    let pictures = [
        ReleasedPicture { name: "gallery", arguments: gallery },
        ReleasedPicture { name: "gallery-with-strip", arguments: &with_strip },
    ];
    D2BDEE1.assert_drawn_the_same(&D2BDEE1.copy_home(), &pictures);
}

#[test]
fn the_blocks_and_settings_files_load_with_no_warning() {
    D2BDEE1.assert_loads_with_no_warning("Homestead");
}
