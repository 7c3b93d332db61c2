//! Tests of colliding with and aiming at models that are larger than their cells.

use std::sync::Arc;

use nalgebra_glm::Vec3;

use super::*;
use crate::assets::{ModelTransform, Models};
use crate::game::rules::cells::floor_centre;
use crate::game::rules::large_models::large_models_near;
use crate::voxels::block::KindId;
use crate::voxels::math::Aabb;

/// The six faces of a box, in OBJ syntax. Negative indices refer to the last eight vertices.
const BOX_FACES: &str = "f -8 -7 -5 -6\nf -4 -3 -1 -2\nf -8 -7 -3 -4\n\
                         f -6 -5 -1 -2\nf -8 -6 -2 -4\nf -7 -5 -1 -3\n";
const PYRAMID_OBJ: &str = "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nv 0.5 1 0.5\n\
                           f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5";
/// One face that rises along x with a slope of one half.
const RAMP_OBJ: &str = "v 0 0 0\nv 1 0.5 0\nv 1 0.5 1\nv 0 0 1\nf 1 2 3 4";

/// Returns the OBJ text of one box within the unit cube.
fn box_obj(min: [f32; 3], max: [f32; 3]) -> String {
    let mut obj = String::new();
    for corner in (Aabb { min: Vec3::from(min), max: Vec3::from(max) }).corners() {
        obj += &format!("v {} {} {}\n", corner.x, corner.y, corner.z);
    }
    obj + BOX_FACES
}

fn cube_obj() -> String {
    box_obj([0.0; 3], [1.0; 3])
}

/// Returns the OBJ text of an arch whose opening runs along x.
fn arch_obj() -> String {
    let north_pillar = box_obj([0.4, 0.0, 0.0], [0.6, 1.0, 0.2]);
    let south_pillar = box_obj([0.4, 0.0, 0.8], [0.6, 1.0, 1.0]);
    let lintel = box_obj([0.4, 0.8, 0.0], [0.6, 1.0, 1.0]);
    north_pillar + &south_pillar + &lintel
}

/// Starts a game on flat land that has one model at `model_pos`. `extra_keys` are added to the
/// model's entry in the blocks file. The player faces +X.
fn start_with_model(obj: &str, extra_keys: &str, model_pos: BlockPos, player_feet: DVec3) -> Rig {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("thing.obj"), obj).unwrap();
    let entry = format!("[blocks.thing]\nmodel = 'thing.obj'\n{extra_keys}");
    let blocks = Blocks::parse(&entry, folder.path().join("blocks.toml")).unwrap();
    let model = Block::new(blocks.kind_id("thing").unwrap());
    let block_at = |pos| if pos == model_pos { model } else { flat_block_at(pos) };
    let world = World::around_origin_with(Arc::new(blocks), block_at);

    let mut rig = Rig::load(world, &survival_state(), &SavedColumns::new());
    rig.stand_at(player_feet);
    // These first ticks read the model's file, so they must run before the folder is deleted.
    rig.wait(0.1);
    rig
}

fn targeted_kind(rig: &Rig) -> KindId {
    rig.game.targeted_block(&rig.world).unwrap().kind
}

#[test]
fn a_model_stops_the_player_and_items_where_it_is_seen_across_a_chunk_border() {
    let mut rig = start_with_model(&cube_obj(), "size = 5", cell(1, 0, 0), point(-5.0, 0.0, -1.0));
    rig.hold(&[Control::Forward], 2.0);
    // The model's west face is at x = −1, and half of the player's width is 0.3.
    assert_near(rig.feet().x, -1.3, 1e-4);

    rig.stand_at(point(-0.5, 6.0, -1.0));
    let dirt = stack("dirt", 1).unwrap();
    let pickup_delay = 9.0;
    rig.game.level.drop_item(dirt, point(3.5, 20.0, 2.5), DVec3::zeros(), pickup_delay);
    rig.wait(2.0);
    let top_of_model = FLOOR + 5.0;
    assert_near(rig.feet().y, top_of_model, 1e-4);
    assert_near(rig.first_dropped_item().body.feet.y, top_of_model, 1e-4);
}

#[test]
fn an_arch_is_open_even_in_its_own_cell() {
    let mut rig = start_with_model(&arch_obj(), "size = 4", cell(3, 0, 0), point(0.5, 0.0, 0.5));
    rig.look(0.0, -20.0);
    assert_eq!(targeted_kind(&rig), Block::DIRT.kind);
    rig.hold(&[Control::Forward], 2.0);
    assert!(rig.feet().x > 7.0);

    // This time the player walks into a pillar.
    rig.stand_at(point(0.5, 0.0, 2.0));
    rig.hold(&[Control::Forward], 2.0);
    assert_near(rig.feet().x, 2.8, 1e-4);
}

#[test]
fn a_model_is_built_against_and_broken_where_it_is_seen() {
    let model_pos = cell(9, 0, 0);
    let keys = "size = 9\nsolid = false";
    let mut rig = start_with_model(&cube_obj(), keys, model_pos, point(0.5, 0.0, 3.5));
    rig.act(Action::SwitchMode);
    rig.game.player.inventory.pick(item("stone"), GameMode::Creative, &Blocks::built_in());
    rig.tap(Control::Place);
    assert_eq!(rig.block_at(cell(4, 1, 3)), Block::STONE);
    assert_eq!(targeted_kind(&rig), Block::STONE.kind);

    rig.teleport(point(0.5, 0.0, -2.5), 0.0, 10.0);
    rig.tap(Control::Break);
    assert_eq!(rig.block_at(model_pos), Block::AIR);
}

#[test]
fn a_player_inside_a_model_walks_out_and_cannot_walk_back_in() {
    let assert_is_no_trap = |obj: &str, size: u8| {
        let keys = format!("size = {size}");
        let mut rig = start_with_model(obj, &keys, cell(0, 0, 0), point(0.5, 0.0, 0.5));
        let edge_x = 0.5 + f64::from(size) / 2.0;
        rig.hold(&[Control::Forward], 2.5);
        assert!(rig.feet().x > edge_x + 1.0, "{size}: {}", rig.feet());
        assert_eq!(rig.feet().y, FLOOR, "{size}");
        rig.hold(&[Control::Back], 4.0);
        assert!(rig.feet().x > edge_x - 0.5, "{size}: {}", rig.feet());
    };
    assert_is_no_trap(&cube_obj(), 2);
    assert_is_no_trap(&cube_obj(), 16);
    assert_is_no_trap(PYRAMID_OBJ, 8);
}

#[test]
fn a_ramp_is_walked_up() {
    let mut rig = start_with_model(RAMP_OBJ, "size = 8", cell(6, 0, 0), point(0.5, 0.0, 0.5));
    rig.hold(&[Control::Forward], 2.0);
    assert!(rig.feet().x > 8.0, "{}", rig.feet());
    let distance_along_ramp = rig.feet().x - 2.5;
    assert_near(rig.feet().y - FLOOR, distance_along_ramp / 2.0, 0.4);
}

#[test]
fn a_palm_is_solid_where_it_is_drawn_and_open_under_its_crown() {
    let palm = block("palm");
    let blocks = Blocks::built_in();
    let models = Models::load(blocks.art(), |_| None).unwrap();
    // Each palm reaches across a border between chunks.
    for palm_pos in [cell(-1, 0, 0), BlockPos::new(5, 47, -1)] {
        let world = World::around_origin(|pos| if pos == palm_pos { palm } else { Block::AIR });
        let transform =
            ModelTransform::new(blocks.appearance(palm.kind), palm.state.into(), palm_pos.local());
        let chunk_origin = palm_pos.chunk().origin().corner();
        for vertex in &models.get(palm.kind.into()).unwrap().vertices {
            let position = chunk_origin + transform.apply(vertex.position.into()).cast();
            // The probe is a tiny cube that is centred on the vertex.
            let probe = Body::new(position - DVec3::y() * 0.01, 0.02, 0.02);
            assert!(probe.is_stuck(&world), "{position}");
        }

        for [x, z] in [[2, 0], [-2, 0], [0, 2], [0, -2]] {
            let feet = floor_centre(palm_pos.offset([x, 0, z]));
            assert!(!player_sized_body(feet).is_stuck(&world), "{feet}");
        }
        let far_away = palm_pos.offset([9, 0, 0]).centre();
        assert!(large_models_near(&world, Aabb { min: far_away, max: far_away }).is_empty());
    }
}

#[test]
fn no_speed_takes_a_body_into_a_turned_model() {
    // A model that sways in the wind is given a random rotation.
    let keys = "size = 7\nwind = 1";
    let rig = start_with_model(&cube_obj(), keys, cell(0, 0, 0), point(-9.0, 0.0, 0.5));
    let inside_model = point(0.5, 2.0, 0.5);
    let speed_factors = [1.0, 10.0, 100.0];
    let mut random = fastrand::Rng::with_seed(3);
    let mut body = player_sized_body(rig.feet());
    for _ in 0..3000 {
        // The target is up to 8 blocks from the point inside the model, along each axis.
        let target = inside_model + DVec3::from_fn(|_, _| random.f64() * 16.0 - 8.0);
        body.velocity = (target - body.feet) * speed_factors[random.usize(..speed_factors.len())];
        body.move_and_collide(&rig.world);
        assert!(!body.is_stuck(&rig.world), "{body:?}");
        assert!((body.centre() - inside_model).norm() > 2.8, "{body:?}");
    }
}
