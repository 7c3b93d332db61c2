//! Tests of a user's normal, gloss, height and emission maps.

use super::*;

/// Opens a plain of stone, with the tiles in `tiles`.
fn plain_with_tiles(pack: &str, tiles: &TempDir) -> Rig {
    let options = SceneOptions { textures: Some(tiles.path().into()), ..options_for(pack) };
    Rig::with_blocks(&options, empty_plain)
}

/// Returns the pack's warning about the maps that it does not draw, if there are any.
fn warning_about_maps(rig: &mut Rig) -> Option<String> {
    // A pack warns only when the maps change, so it is first told that there are none.
    rig.shaders.sync_textures(&[]);
    rig.shaders.sync_textures(rig.session.renderer.frame_renderer.tiles().extras())
}

#[test]
fn maps_on_glass_and_water_that_a_pack_does_not_draw_are_named() {
    let tiles = TempDir::new().unwrap();
    for name in ["glass", "glass_normal", "water", "water_emission"] {
        let image = RgbaImage::from_pixel(4, 4, Rgba([30, 90, 200, 255]));
        image.save(tiles.path().join(format!("{name}.png"))).unwrap();
    }
    let warning = warning_about_maps(&mut plain_with_tiles("harmonic", &tiles)).unwrap();
    assert!(warning.ends_with(": relief and gloss on glass, maps on liquids"));
}

fn stripes(first: [u8; 4], second: [u8; 4]) -> RgbaImage {
    RgbaImage::from_fn(8, 8, |x, _| Rgba(if x % 4 < 2 { first } else { second }))
}

/// Creates a folder of tiles that holds a striped tile for stone, and no maps.
fn striped_stone() -> TempDir {
    let tiles = TempDir::new().unwrap();
    stripes([150, 60, 40, 255], [60, 60, 40, 255]).save(tiles.path().join("stone.png")).unwrap();
    tiles
}

#[test]
fn each_map_shows_in_just_the_packs_that_do_not_warn_of_it() {
    struct Map {
        kind: &'static str,
        file_name: &'static str,
        image: RgbaImage,
    }
    let maps = [
        Map {
            kind: "normal",
            file_name: "stone_n.png",
            image: stripes([30, 128, 255, 255], [128, 30, 255, 255]),
        },
        Map { kind: "gloss", file_name: "stone_gloss.png", image: stripes([255; 4], [255; 4]) },
        // Height is stored in the alpha channel of a normal map.
        Map {
            kind: "height",
            file_name: "stone_n.png",
            image: stripes([128, 128, 255, 255], [128, 128, 255, 0]),
        },
        Map {
            kind: "emission",
            file_name: "stone_emission.png",
            image: stripes([0, 0, 255, 255], [0, 0, 0, 255]),
        },
    ];
    let camera = camera_at([8.0, 11.6, 8.0], 30.0, -50.0);
    for pack in ["standard", "harmonic", "cinematic"] {
        let without_map = plain_with_tiles(pack, &striped_stone()).look_through(camera);
        for Map { kind, file_name, image } in &maps {
            let tiles = striped_stone();
            image.save(tiles.path().join(file_name)).unwrap();
            let mut rig = plain_with_tiles(pack, &tiles);
            let shows = count_changed(&without_map, &rig.look_through(camera), 3) > 500;
            // The only maps that `standard` draws are emission maps.
            let should_show = pack != "standard" || *kind == "emission";
            assert_eq!(shows, should_show, "{pack}, {kind}");
            assert_eq!(warning_about_maps(&mut rig).is_none(), should_show, "{pack}, {kind}");
        }
    }
}
