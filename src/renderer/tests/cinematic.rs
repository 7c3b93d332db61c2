//! The effects of `cinematic` other than shadows.

use super::*;

const ALL: [Layer; 4] = [Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items];

fn brightness(picture: &RgbaImage) -> f64 {
    picture.pixels().map(|pixel| f64::from(pixel[1])).sum::<f64>() / picture.pixels().len() as f64
}

/// Water up to a height of 20 over sand that falls away along z, with `wall` standing in it at x = 12.
fn lake(wall: Block) -> Rig {
    let block_at = move |pos: BlockPos| match pos.y {
        y if y < 19 - pos.z.clamp(0, 12) => Block::SAND,
        ..26 if pos.x == 12 => wall,
        ..20 => Block::WATER,
        _ => Block::AIR,
    };
    Rig::built(&options("cinematic"), block_at).showing(&ALL)
}

#[test]
fn each_option_changes_the_picture_and_each_preset_is_told_from_the_others() {
    let showcase = SceneOptions {
        scene: Some(crate::game::generator::Scene::Showcase),
        time: Some(120.0),
        ..options("cinematic")
    };
    let mut rig = Rig::new(&showcase);
    let usual = rig.look_from([-18.0, 62.0, 4.0], 90.0, -5.0);
    let switches = Vec::from_iter(
        rig.shaders.options().iter().filter(|it| it.is_switch && it.is_constant).cloned(),
    );
    assert_eq!(switches.len(), 8);
    for switch in switches {
        assert!(
            changed(&usual, &rig.picture_with(&switch.name, 0.0), 1).len() > 50,
            "{}",
            switch.name
        );
    }
    assert!(rig.picture() == usual);
    let presets = rig.shaders.pack().presets().to_vec();
    for preset in presets.iter().rev() {
        rig.shaders.set_all(&preset.values).unwrap();
        let in_force =
            Vec::from_iter(presets.iter().filter(|it| it.is_in_force(rig.shaders.options())));
        assert_eq!(in_force, [preset]);
        assert_eq!(rig.picture() == usual, preset.name == "Medium");
    }
}

#[test]
fn water_mirrors_the_land() {
    let mut rig = lake(id("lava"));
    let with = rig.look_from([0.5, 21.5, 20.5], 0.0, 0.0);
    let without = rig.picture_with("u_reflections", 0.0);
    let pixel = rig.pixel_of([12.0, 18.0, 20.5]);
    assert!(
        with[pixel][0] > without[pixel][0] + 40 && with[pixel][0] > with[pixel][2],
        "{:?}",
        with[pixel]
    );
}

#[test]
fn water_deepens_in_colour_and_glass_shows_in_it() {
    let mut rig = lake(Block::GLASS);
    let picture = rig.look_from([0.5, 40.0, 6.0], 0.0, -89.9);
    let [shallow, middle, deep] = [0.5, 3.5, 14.0].map(|z| picture[rig.pixel_of([0.5, 18.0, z])]);
    assert!(
        shallow[0] > middle[0] + 15 && middle[1] > deep[1] && deep[2] > deep[0] + 30,
        "{shallow:?} {middle:?} {deep:?}"
    );

    let [with, without] = [Block::GLASS, Block::WATER].map(|sunk| {
        let above = move |pos: BlockPos| {
            (pos.y < 12).then_some(if pos == BlockPos::new(0, 10, 0) { sunk } else { Block::WATER })
        };
        Rig::built(&options("cinematic"), on_a_plain(above)).look_from([0.5, 14.0, 0.5], 0.0, -89.9)
    });
    assert!(changed(&with, &without, 12).len() > 100);
}

#[test]
fn lava_blooms_on_to_what_is_beside_it() {
    let lava = id("lava");
    let mut rig = Rig::built(&options("cinematic"), move |pos| {
        if pos == BlockPos::new(6, 20, 0) { lava } else { Block::AIR }
    });
    rig.session.frame.time = MIDNIGHT;
    let with = rig.look_from([0.5, 20.5, 0.5], 0.0, 0.0);
    let without = rig.picture_with("u_bloom", 0.0);
    let added = |z: f64| {
        i32::from(with[rig.pixel_of([6.0, 20.5, z])][0])
            - i32::from(without[rig.pixel_of([6.0, 20.5, z])][0])
    };
    assert!(
        added(1.2) > 40 && added(1.2) > added(2.0) && added(4.8) < 8,
        "{:?}",
        [1.2, 2.0, 4.8].map(added)
    );
}

#[test]
fn the_eye_adapts_to_a_cave_by_degrees() {
    let mut rig = Rig::built(&options("cinematic"), |pos| {
        if pos.y < 10 || pos.y == 14 { Block::STONE } else { Block::AIR }
    })
    .showing(&ALL);
    let adapted = brightness(&rig.look_from([0.5, 12.0, 0.5], 0.0, -40.0));
    rig.look_from([0.5, 17.0, 0.5], 0.0, -40.0);
    rig.session.frame.elapsed = Some(0.5);
    let steps =
        Vec::from_iter((0..16).map(|_| brightness(&rig.look_from([0.5, 12.0, 0.5], 0.0, -40.0))));
    assert!(
        steps.is_sorted() && steps[0] < 0.75 * adapted && steps[15] > 0.97 * adapted,
        "{steps:?} to {adapted}"
    );
}

#[test]
fn light_shafts_show_only_where_the_sun_gets_through() {
    // A roof with one slot in it, and nothing behind the beam but blackness.
    let mut rig = Rig::built(&options("cinematic"), |pos| {
        if pos.y == 24 && !(pos.z.abs() < 2 && (4..12).contains(&pos.x)) {
            Block::STONE
        } else {
            Block::AIR
        }
    });
    rig.shaders.set_option("u_sun_tilt", 0.0).unwrap();
    let picture = rig.look_from([0.5, 18.0, 0.5], 0.0, -10.0);
    let [beam, beside] = [0.5, 4.5].map(|z| picture[rig.pixel_of([6.0, 17.0, z])][1]);
    assert!(beam > beside + 8, "{beam} and {beside}");
}
