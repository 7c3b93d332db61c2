//! Tests of a version 2 blocks file and a texture pack that were made for the release.

use marcasite::{Blocks, KindId};

use crate::released::release::{A0F372D, ReleasedPicture};

#[test]
fn a_users_entries_and_the_built_in_ones_after_them_keep_their_ids() {
    let blocks = Blocks::load(&A0F372D.path("home/blocks.toml")).unwrap();
    for (name, id) in [
        ("amber_ore", 38),
        ("obelisk", 39),
        ("quince_shoot", 42),
        ("hedge", 43),
        ("signal", 44),
        ("kiln", 45),
        ("lit_kiln", 46),
        ("urn", 47),
        ("tile_slab", 48),
        ("resin", 49),
        ("syrup", 50),
        ("mist", 51),
        ("die", 300),
        ("coal_ore", 52),
        ("chest", 58),
        // The user's `trowel` asks for id 60, so the built-in entries skip that id.
        ("bed", 61),
        ("glass_pane", 69),
        ("daystar", 75),
    ] {
        assert_eq!(blocks.kind_id(name), Some(KindId(id)), "{name}");
    }
}

#[test]
fn each_block_shows_its_own_tiles_or_those_of_a_texture_pack() {
    let pictures = [
        ReleasedPicture {
            name: "gallery",
            arguments: "--scene showcase --generator 2 --camera 0.5,69,2,-90,-14 --size 320x180",
        },
        ReleasedPicture {
            name: "hamlet-with-chalk",
            arguments: "--world Hamlet --camera 120,80,191,0,-90 --fov 80 --textures chalk",
        },
    ];
    A0F372D.assert_drawn_the_same(&A0F372D.copy_home(), &pictures);
}

#[test]
fn the_blocks_and_settings_files_load_with_no_warning() {
    A0F372D.assert_loads_with_no_warning("Hamlet");
}
