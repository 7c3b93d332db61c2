//! Tests of the effects of the `cinematic` shader pack, other than shadows.

use super::*;

const ALL_BUT_CLOUDS: [Layer; 4] = [Layer::Sky, Layer::Terrain, Layer::Water, Layer::Items];

/// Opens a lake whose surface is at a height of 20. Its sandy bed falls away along z, and a wall
/// of `wall` stands in it at x = 12.
fn lake(wall: Block) -> Rig {
    let block_at = move |pos: BlockPos| {
        let bed_height = 19 - pos.z.clamp(0, 12);
        if pos.y < bed_height {
            Block::SAND
        } else if pos.x == 12 && pos.y < 26 {
            wall
        } else if pos.y < 20 {
            Block::WATER
        } else {
            Block::AIR
        }
    };
    Rig::with_blocks(&options_for("cinematic"), block_at).showing(&ALL_BUT_CLOUDS)
}

#[test]
fn each_option_changes_the_picture_and_each_preset_is_told_from_the_others() {
    // The showcase under a low sun has something for every effect to change.
    let showcase = SceneOptions {
        scene: Some(Scene::Showcase),
        time: Some(120.0),
        ..options_for("cinematic")
    };
    let mut rig = Rig::new(&showcase);
    let usual = rig.look_from([-18.0, 62.0, 4.0], 90.0, -5.0);

    let mut switches = rig.shaders.options().to_vec();
    // The effects are the on/off options that are compiled into the shaders as constants.
    switches.retain(|option| option.is_switch && option.is_constant);
    assert_eq!(switches.len(), 8);
    for switch in switches {
        let switched_off = rig.picture_with(&switch.name, 0.0);
        assert!(count_changed(&usual, &switched_off, 1) > 50, "{}", switch.name);
    }
    assert!(rig.picture() == usual);

    let presets = rig.shaders.pack().presets().to_vec();
    for preset in presets.iter().rev() {
        rig.shaders.set_all(&preset.values).unwrap();
        let active = presets.iter().filter(|other| other.is_active(rig.shaders.options()));
        assert_eq!(Vec::from_iter(active), [preset]);
        let is_default = preset.name == "Medium";
        assert_eq!(rig.picture() == usual, is_default);
    }
}

#[test]
fn water_mirrors_the_land() {
    let mut rig = lake(block_named("lava"));
    let with_reflections = rig.look_from([0.5, 21.5, 20.5], 0.0, 0.0);
    let without_reflections = rig.picture_with("u_reflections", 0.0);
    // The water in front of the wall of lava should turn red.
    let mirror_image = rig.pixel_of([12.0, 18.0, 20.5]);
    let reflecting = with_reflections[mirror_image];
    assert!(reflecting[RED] > without_reflections[mirror_image][RED] + 40, "{reflecting:?}");
    assert!(reflecting[RED] > reflecting[BLUE], "{reflecting:?}");
}

#[test]
fn water_deepens_in_color() {
    let mut rig = lake(Block::GLASS);
    let picture = rig.look_from([0.5, 40.0, 6.0], 0.0, -89.9);
    let color_at = |z| picture[rig.pixel_of([0.5, 18.0, z])];
    let shallow = color_at(0.5);
    let middle = color_at(3.5);
    let deep = color_at(14.0);
    // Water absorbs red first and then green, which leaves blue.
    assert!(shallow[RED] > middle[RED] + 15, "{shallow:?} {middle:?}");
    assert!(middle[GREEN] > deep[GREEN], "{middle:?} {deep:?}");
    assert!(deep[BLUE] > deep[RED] + 30, "{deep:?}");
}

#[test]
fn glass_shows_under_water() {
    // The eye looks down on one block at the bottom of water that is two blocks deep.
    let picture_of = |sunken: Block| {
        let pool = move |BlockPos { x, y, z }| match (x, y, z) {
            (0, 10, 0) => sunken,
            (_, ..12, _) => Block::WATER,
            _ => Block::AIR,
        };
        let mut rig = Rig::with_blocks(&options_for("cinematic"), on_a_plain(pool));
        rig.look_from([0.5, 14.0, 0.5], 0.0, -89.9)
    };
    assert!(count_changed(&picture_of(Block::GLASS), &picture_of(Block::WATER), 12) > 100);
}

#[test]
fn lava_blooms_on_to_what_is_beside_it() {
    // One block of lava floats in the dark, and its edge is at z = 1.
    let lava = lone_block(block_named("lava"), [6, 20, 0]);
    let mut rig = Rig::with_blocks(&options_for("cinematic"), lava);
    rig.session.frame.time = MIDNIGHT;
    let with_bloom = rig.look_from([0.5, 20.5, 0.5], 0.0, 0.0);
    let without_bloom = rig.picture_with("u_bloom", 0.0);
    let red_added_at = |z: f64| {
        let pixel = rig.pixel_of([6.0, 20.5, z]);
        i32::from(with_bloom[pixel][RED]) - i32::from(without_bloom[pixel][RED])
    };
    let beside = red_added_at(1.2);
    let nearby = red_added_at(2.0);
    let far_off = red_added_at(4.8);
    assert!(beside > 40, "{beside}");
    assert!(beside > nearby, "{beside} and {nearby}");
    assert!(far_off < 8, "{far_off}");
}

#[test]
fn the_eye_adapts_to_a_cave_by_degrees() {
    // The cave is the gap between the ground and an endless roof.
    let cave = filled_where(Block::STONE, |pos| pos.y < 10 || pos.y == 14);
    let mut rig = Rig::with_blocks(&options_for("cinematic"), cave).showing(&ALL_BUT_CLOUDS);
    let in_the_cave = camera_at([0.5, 12.0, 0.5], 0.0, -40.0);
    let on_the_roof = camera_at([0.5, 17.0, 0.5], 0.0, -40.0);
    // In a still picture, the eye adapts at once.
    let adapted = mean_green(&rig.look_through(in_the_cave));
    rig.look_through(on_the_roof);

    // Setting the time between frames makes the eye adapt gradually, as it does in play.
    rig.session.frame.elapsed = Some(0.5);
    let mut brightness = Vec::new();
    for _ in 0..16 {
        brightness.push(mean_green(&rig.look_through(in_the_cave)));
    }
    assert!(brightness.is_sorted(), "{brightness:?}");
    assert!(brightness[0] < 0.75 * adapted, "it should start dark: {brightness:?} to {adapted}");
    assert!(brightness[15] > 0.97 * adapted, "it should end adapted: {brightness:?} to {adapted}");
}

#[test]
fn light_shafts_show_only_where_the_sun_gets_through() {
    // A roof has one slot in it, and there is only blackness behind the beam.
    let is_slot = |pos: BlockPos| pos.z.abs() < 2 && (4..12).contains(&pos.x);
    let roof = filled_where(Block::STONE, move |pos| pos.y == 24 && !is_slot(pos));
    let mut rig = Rig::with_blocks(&options_for("cinematic"), roof);
    rig.shaders.set_option("u_sun_tilt", 0.0).unwrap();
    let picture = rig.look_from([0.5, 18.0, 0.5], 0.0, -10.0);
    let in_beam = picture[rig.pixel_of([6.0, 17.0, 0.5])][GREEN];
    let beside_beam = picture[rig.pixel_of([6.0, 17.0, 4.5])][GREEN];
    assert!(in_beam > beside_beam + 8, "{in_beam} and {beside_beam}");
}
