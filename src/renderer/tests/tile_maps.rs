//! A user's normal, gloss, height and emission maps.

use image::Rgba;

use super::*;

#[test]
fn maps_on_glass_and_water_that_a_pack_does_not_draw_are_named() {
    let tiles = TempDir::new().unwrap();
    for name in ["glass", "glass_normal", "water", "water_emission"] {
        let image = RgbaImage::from_pixel(4, 4, Rgba([30, 90, 200, 255]));
        image.save(tiles.path().join(format!("{name}.png"))).unwrap();
    }
    let options = SceneOptions { textures: Some(tiles.path().into()), ..options("harmonic") };
    let mut rig = Rig::built(&options, on_a_plain(|_| None));
    rig.shaders.follow_textures(&[]);
    let warning = rig.shaders.follow_textures(rig.session.renderer.output.tiles().extras());
    assert!(warning.unwrap().ends_with(": relief and gloss on glass, maps on liquids"));
}

#[test]
fn each_map_shows_in_just_the_packs_that_do_not_warn_of_it() {
    let stripes = |a, b| RgbaImage::from_fn(8, 8, |x, _| Rgba(if x % 4 < 2 { a } else { b }));
    let maps = [
        ("n", stripes([30, 128, 255, 255], [128, 30, 255, 255])),
        ("gloss", stripes([255; 4], [255; 4])),
        ("n", stripes([128, 128, 255, 255], [128, 128, 255, 0])),
        ("emission", stripes([0, 0, 255, 255], [0, 0, 0, 255])),
    ];
    for (pack, is_drawn) in [
        ("standard", [false, false, false, true]),
        ("harmonic", [true; 4]),
        ("cinematic", [true; 4]),
    ] {
        let draw = |map: Option<&(&str, RgbaImage)>| {
            let tiles = TempDir::new().unwrap();
            stripes([150, 60, 40, 255], [60, 60, 40, 255])
                .save(tiles.path().join("stone.png"))
                .unwrap();
            if let Some((suffix, map)) = map {
                map.save(tiles.path().join(format!("stone_{suffix}.png"))).unwrap();
            }
            let options = SceneOptions { textures: Some(tiles.path().into()), ..options(pack) };
            let mut rig = Rig::built(&options, on_a_plain(|_| None));
            let picture = rig.look_from([8.0, 11.6, 8.0], 30.0, -50.0);
            rig.shaders.follow_textures(&[]);
            let extras = rig.session.renderer.output.tiles().extras();
            (picture, rig.shaders.follow_textures(extras))
        };
        let plain = draw(None).0;
        for (map, is_drawn) in maps.iter().zip(is_drawn) {
            let (picture, warning) = draw(Some(map));
            let shows = changed(&plain, &picture, 3).len() > 500;
            assert_eq!((shows, warning.is_none()), (is_drawn, is_drawn), "{pack}, {}", map.0);
        }
    }
}
