//! Models that are larger than their cells.

use std::sync::Arc;

use super::*;
use crate::assets::{Models, Stance};
use crate::game::rules::body::Body;
use crate::game::rules::large_models::large_models_near;

/// Boxes within the unit cube, each as its lowest corner and its highest.
type BlockShape<'a> = &'a [[[f32; 3]; 2]];

const CUBE: BlockShape = &[[[0.0; 3], [1.0; 3]]];
/// Its opening runs along x.
const ARCH: BlockShape = &[
    [[0.4, 0.0, 0.0], [0.6, 1.0, 0.2]],
    [[0.4, 0.0, 0.8], [0.6, 1.0, 1.0]],
    [[0.4, 0.8, 0.0], [0.6, 1.0, 1.0]],
];

fn obj_of(shape: BlockShape) -> String {
    let faces = "f -8 -7 -5 -6\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -5 -1 -2\nf -8 -6 -2 -4\nf -7 -5 -1 -3\n";
    let text = |ends: &[[f32; 3]; 2]| {
        let vertex = |i: usize| {
            format!("v {} {} {}\n", ends[i & 1][0], ends[i >> 1 & 1][1], ends[i >> 2][2])
        };
        (0..8).map(vertex).collect::<String>() + faces
    };
    shape.iter().map(text).collect()
}

/// Flat land with the model in the cell at `x`, 0, and a player who faces +X from `start`.
fn beside(obj: &str, keys: &str, x: i32, start: [f64; 2]) -> Rig {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.obj"), obj).unwrap();
    let entry = format!("[blocks.thing]\nmodel = 'a.obj'\n{keys}");
    let blocks = Arc::new(Blocks::parse(&entry, folder.path().join("blocks.toml")).unwrap());
    let thing = Block::new(blocks.kind_id("thing").unwrap());
    let world = World::around_origin_with(blocks.clone(), |pos| match pos {
        _ if pos == BlockPos::new(x, GROUND, 0) => thing,
        _ if pos.y < GROUND => Block::DIRT,
        _ => Block::AIR,
    });
    let state = SavedState { mode: GameMode::Survival, ..SavedState::default() };
    let mut rig = Rig { game: Game::new(&state, &SavedColumns::new(), spawn(), blocks), world };
    rig.stand([start[0], FLOOR, start[1]], 0.0, 0.0);
    rig.wait(0.1);
    rig
}

#[test]
fn a_model_stops_the_player_and_items_where_it_is_seen_across_a_chunk_border() {
    let mut rig = beside(&obj_of(CUBE), "size = 5", 1, [-5.0, -1.0]);
    rig.hold(&[Control::Forward], 2.0);
    assert_near(rig.feet().x, -1.3, 1e-4);

    rig.stand([-0.5, FLOOR + 6.0, -1.0], 0.0, 0.0);
    rig.game.level.drop_item(
        stack("dirt", 1).unwrap(),
        DVec3::new(3.5, 30.0, 2.5),
        DVec3::zeros(),
        9.0,
    );
    rig.wait(2.0);
    assert_near(rig.feet().y, FLOOR + 5.0, 1e-4);
    assert_near(rig.game.level.entities.iter().next().unwrap().body.feet.y, FLOOR + 5.0, 1e-4);
}

#[test]
fn an_arch_is_open_even_in_its_own_cell() {
    let mut rig = beside(&obj_of(ARCH), "size = 4", 3, [0.5, 0.5]);
    rig.look(0.0, -20.0);
    assert_eq!(rig.game.target(&rig.world).unwrap().1, Block::DIRT.kind);
    rig.hold(&[Control::Forward], 2.0);
    assert!(rig.feet().x > 7.0);
    rig.stand([0.5, FLOOR, 2.0], 0.0, 0.0);
    rig.hold(&[Control::Forward], 2.0);
    assert_near(rig.feet().x, 2.8, 1e-4);
}

#[test]
fn a_model_is_built_against_and_broken_where_it_is_seen() {
    let mut rig = beside(&obj_of(CUBE), "size = 9\nsolid = false", 9, [0.5, 3.5]);
    rig.act(Action::SwitchMode);
    rig.game.player.inventory.pick(item("stone"), true, &Blocks::built_in());
    rig.tap(Control::Place);
    assert_eq!(rig.block(4, GROUND + 1, 3), Block::STONE);
    assert_eq!(rig.game.target(&rig.world).unwrap().1, Block::STONE.kind);
    rig.stand([0.5, FLOOR, -2.5], 0.0, 10.0);
    rig.tap(Control::Break);
    assert_eq!(rig.block(9, GROUND, 0), Block::AIR);
}

#[test]
fn a_player_inside_a_model_walks_out_and_cannot_walk_back_in() {
    let pyramid =
        "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nv 0.5 1 0.5\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5";
    for (obj, size) in [(&*obj_of(CUBE), 2), (&obj_of(CUBE), 16), (pyramid, 8)] {
        let mut rig = beside(obj, &format!("size = {size}"), 0, [0.5, 0.5]);
        rig.hold(&[Control::Forward], 2.5);
        let edge = 0.5 + f64::from(size) / 2.0;
        assert!(rig.feet().x > edge + 1.0 && rig.feet().y == FLOOR, "{size}: {}", rig.feet());
        rig.hold(&[Control::Back], 4.0);
        assert!(rig.feet().x > edge - 0.5, "{size}: {}", rig.feet());
    }
}

#[test]
fn a_ramp_is_walked_up() {
    let ramp = "v 0 0 0\nv 1 0.5 0\nv 1 0.5 1\nv 0 0 1\nf 1 2 3 4";
    let mut rig = beside(ramp, "size = 8", 6, [0.5, 0.5]);
    rig.hold(&[Control::Forward], 2.0);
    assert!(rig.feet().x > 8.0, "{}", rig.feet());
    assert_near(rig.feet().y - FLOOR, (rig.feet().x - 2.5) / 2.0, 0.4);
}

#[test]
fn a_palm_is_solid_where_it_is_drawn_and_open_under_its_crown() {
    let (palm, blocks) = (id("palm"), Blocks::built_in());
    let models = Models::load(blocks.art(), |_| None).unwrap();
    for pos in [BlockPos::new(-1, GROUND, 0), BlockPos::new(5, 47, -1)] {
        let world = World::around_origin(|at| if at == pos { palm } else { Block::AIR });
        let stance = Stance::new(blocks.appearance(palm.kind), palm.state.into(), pos.local());
        for vertex in &models.get(palm.kind.into()).unwrap().vertices {
            let at = pos.chunk().origin().corner() + stance.place(vertex.position.into()).cast();
            assert!(Body::new(at - DVec3::y() * 0.01, 0.02, 0.02).is_stuck(&world), "{at}");
        }
        for [x, z] in [[2, 0], [-2, 0], [0, 2], [0, -2]] {
            let feet = pos.offset([x, 0, z]).centre() - DVec3::y() * 0.5;
            assert!(!Body::new(feet, 0.6, 1.8).is_stuck(&world), "{feet}");
        }
        assert!(large_models_near(&world, [pos.offset([9, 0, 0]).centre(); 2]).is_empty());
    }
}

#[test]
fn no_speed_takes_a_body_into_a_turned_model() {
    let rig = beside(&obj_of(CUBE), "size = 7\nwind = 1", 0, [-9.0, 0.5]);
    let (mut random, middle) = (fastrand::Rng::with_seed(3), DVec3::new(0.5, FLOOR + 2.0, 0.5));
    let mut body = Body::new(rig.feet(), 0.6, 1.8);
    for _ in 0..3000 {
        let aside = DVec3::from_fn(|_, _| random.f64() * 16.0 - 8.0);
        body.velocity = (middle + aside - body.feet) * [1.0, 10.0, 100.0][random.usize(..3)];
        body.travel(&rig.world);
        assert!(!body.is_stuck(&rig.world) && (body.centre() - middle).norm() > 2.8, "{body:?}");
    }
}
