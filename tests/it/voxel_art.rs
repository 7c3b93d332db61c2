//! `.vox` files through the commands.

use crate::support::Sandbox;

/// A red slab of 6 × 4 × 1 with a white post on it, in the default palette.
pub fn slab() -> Vec<u8> {
    let ints = |numbers: &[i32]| Vec::from_iter(numbers.iter().flat_map(|it| it.to_le_bytes()));
    let voxels = (0..24).map(|it| [it % 6, it / 6, 0, 216]).chain([[0, 3, 1, 1]]);
    let parts: [&[u8]; _] = [
        b"VOX ",
        &ints(&[150]),
        b"MAIN",
        &ints(&[0, 140]),
        b"SIZE",
        &ints(&[12, 0, 6, 4, 2]),
        b"XYZI",
        &ints(&[104, 0, 25]),
        &Vec::from_iter(voxels.flatten()),
    ];
    parts.concat()
}

#[test]
fn a_model_is_framed_imported_and_exported_with_nothing_lost() {
    let home = Sandbox::new();
    home.write("Slab.VOX", slab());
    let direct = home.render("--size 320x200 --world Slab.VOX", &[]);
    assert!(!home.path("worlds").exists(), "drawing makes no world");
    let red = direct.enumerate_pixels().filter(|(.., it)| it[0] > 120 && it[1].max(it[2]) < 50);
    let (xs, ys): (Vec<_>, Vec<_>) = red.map(|(x, y, _)| (x, y)).unzip();
    let [left, right, foot] =
        [xs.iter().min(), xs.iter().max(), ys.iter().max()].map(|it| *it.unwrap());
    assert!(left > 0 && right < 319 && foot < 199 && right - left > 220, "{left} {right} {foot}");

    home.run("world import Slab.VOX", &[]).expect(0).says(&["Imported as `Slab`"]);
    home.run("world list", &[]).expect(0).says(&["creative, model"]);
    home.run("world check Slab", &[]).expect(0).says(&["stored chunks: 1"]);
    assert!(home.render("--size 320x200 --world Slab", &[]) == direct);
    home.run("world export Slab --out again.vox", &[]).expect(0).says(&["0,0,0,5,1,3"]);
    assert!(home.render("--size 320x200 --world again.vox", &[]) == direct);
    home.run("world export Slab --out part.glb --box 2,9,1,-1,-4,2", &[])
        .expect(0)
        .says(&["4 × 10 × 2"]);
    assert!(std::fs::read(home.path("part.glb")).unwrap().starts_with(b"glTF"));
}

#[test]
fn a_model_too_large_for_any_view_is_drawn_smaller_whole_and_with_no_fog() {
    let home = Sandbox::new();
    home.write("slab.vox", slab());
    // Through so narrow a lens, the slab is as far off as a model thousands wide would be.
    for pack in ["standard", "reference"] {
        let words = format!(
            "render --world slab.vox --size 16x1600 --fov 10 --shaders {pack} --out far.png"
        );
        home.run(&words, &[]).expect(0).says(&["each block drawn stands for"]);
        let picture = image::open(home.path("far.png")).unwrap().into_rgb8();
        assert!(picture.pixels().any(|it| it[0] > 120 && it[1].max(it[2]) < 50), "{pack}");
    }
}

#[test]
fn a_glb_export_names_the_maps_that_it_leaves_out() {
    let home = Sandbox::new();
    home.write("slab.vox", slab());
    for tile in ["tiles/dirt.png", "tiles/dirt_emission.png"] {
        home.write(tile, include_bytes!("../../assets/tiles/dirt.png"));
    }
    let export = home.run("world export slab.vox --out out.glb --textures tiles", &[]);
    export.expect(0).says(&["maps are left out: emission maps"]);
}

#[test]
fn bad_files_and_bad_requests_are_refused_and_write_nothing() {
    let home = Sandbox::new();
    home.write("slab.vox", slab());
    home.write("cut.vox", &slab()[..70]);
    for (words, status, says) in [
        ("world import cut.vox", 1, "cut.vox: it is cut short"),
        ("render --world cut.vox --out out.vox", 1, "cut.vox: it is cut short"),
        ("world export slab.vox --out slab.vox", 1, "not overwritten"),
        ("world export slab.vox --out out.vox --box 50,0,0,60,5,5", 1, "no cubes"),
        ("world export slab.vox --out out.vox --box -1e9,0,-1e9,1e9,5,1e9", 1, "the limit is 4096"),
        ("world export slab.vox --out out.vox --box 0,300,0,1,301,1", 2, "outside the world"),
        ("world export slab.vox --out out.vox --box 0,0,0,1.5,1,1", 2, "whole numbers"),
        ("world export slab.vox --out out.obj", 2, ".vox or .glb"),
    ] {
        home.run(words, &[]).expect(status).says(&[says]);
    }
    assert_eq!(home.path("").read_dir().unwrap().count(), 2);
}
