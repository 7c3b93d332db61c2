//! Tests of the shader packs that the release exported, and of `woodcut`, a pack with passes that
//! was written for the release.

use std::fs;

use super::FROM_THE_SOUTH;
use crate::released::release::{A0F372D, ReleasedPicture, read_all_files};

#[test]
fn the_packs_pass_the_check() {
    let home = A0F372D.copy_home();
    // A pair is the vertex stage and the fragment stage of one program.
    for (pack, pairs) in [("standard", 17), ("cinematic", 23), ("woodcut", 7)] {
        let check = home.run(&format!("shaders check shaders/{pack}"));
        check.assert_success().assert_prints(&[&format!("\n{pairs} pairs pass, 0 fail")]);
    }
}

#[test]
fn the_exported_cinematic_draws_as_it_did() {
    let cinematic = format!("{FROM_THE_SOUTH} --time 60 --shaders shaders/cinematic");
    let pictures = [
        ReleasedPicture { name: "cinematic", arguments: &cinematic },
        ReleasedPicture { name: "cinematic-low", arguments: &format!("{cinematic} --preset low") },
    ];
    A0F372D.assert_drawn_the_same(&A0F372D.copy_home(), &pictures);
}

#[test]
fn a_pack_with_passes_options_and_presets_draws_as_it_did() {
    let woodcut = format!("{FROM_THE_SOUTH} --time 60 --shaders woodcut");
    let pictures = [
        ReleasedPicture {
            name: "woodcut",
            arguments: &format!("{woodcut} --option u_frame_red=0.5"),
        },
        ReleasedPicture {
            name: "woodcut-sketch",
            arguments: &format!("{woodcut} --preset sketch"),
        },
        ReleasedPicture { name: "woodcut-edges", arguments: &format!("{woodcut} --buffer edges") },
    ];
    A0F372D.assert_drawn_the_same(&A0F372D.copy_home(), &pictures);
}

/// A pack that lacks a `.glsl` file gets the built-in `standard`'s file of that name. Users' stages
/// therefore depend on the names of those files, and on the names that are declared in them.
#[test]
fn the_exported_stages_still_compile_with_the_built_in_includes() {
    let home = A0F372D.copy_home();
    for name in read_all_files(&home.path("shaders/standard")).keys() {
        if name.ends_with(".glsl") {
            fs::remove_file(home.path("shaders/standard").join(name)).unwrap();
            // The export of `cinematic` has its own copies of most of these files. The error for
            // one that it lacks is ignored.
            _ = fs::remove_file(home.path("shaders/cinematic").join(name));
        }
    }
    for pack in ["standard", "cinematic"] {
        let check = home.run(&format!("shaders check shaders/{pack}"));
        check.assert_success().assert_prints(&[" pairs pass, 0 fail"]);
    }
}
