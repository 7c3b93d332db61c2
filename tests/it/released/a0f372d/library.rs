//! A program that uses what the release added to the library under the feature `game`. If this file
//! has to be edited to compile or pass, so do users' programs.
//!
//! `tests/engine/released.rs` uses the additions that need no feature.

use image::RgbaImage;
use marcasite::{BlockId, Headless, HeadlessOptions, KindId, Region, Shot};

use super::PLAYED_WORLD;
use crate::released::mesh_digest::MeshDigest;
use crate::released::release::A0F372D;
use crate::support::comparison::Comparison;

#[test]
fn a_region_of_a_format_2_world_gives_the_same_chunks() {
    let home = A0F372D.copy_home();
    let region = Region::open(home.path(PLAYED_WORLD)).unwrap();
    assert_eq!(region.chunks().collect::<Vec<_>>(), [[2, 1, 3], [2, 1, 4]]);
    assert_eq!(
        MeshDigest::of_region(&region),
        MeshDigest { unit_faces: 18898, quads: 6724, crc: 2801370057 }
    );

    let blocks = region.blocks();
    assert_eq!(blocks.id("amber_ore"), Some(BlockId(38)), "a save brings its own names");
    assert_eq!(blocks.kind_id("die"), Some(KindId(300)));
}

#[test]
fn headless_draws_far_terrain() {
    let mut options = HeadlessOptions::default();
    assert_eq!(options.far_distance, None::<u32>);

    let home = A0F372D.copy_home();
    options.seed = Some("7".to_owned());
    options.shaders = Some(home.path("shaders/standard").display().to_string());
    options.size = Some([240, 135]);
    options.render_distance = Some(1);
    options.far_distance = Some(1500);
    let mut shot = Shot::new([120.0, 150.0, 190.0], 200.0, -20.0);
    shot.fov = 50.0;
    let picture = Headless::new(&options).unwrap().draw(&shot).unwrap();

    let pixels = RgbaImage::from_raw(240, 135, picture.rgba().to_vec()).unwrap();
    let mut comparison = Comparison::default();
    comparison.add("a0f372d-library", &pixels, &A0F372D.path("expected/library.png"));
    comparison.finish();

    options.far_distance = Some(65_537);
    let Err(error) = Headless::new(&options) else { panic!("the distance is past its limit") };
    assert!(error.to_string().contains("65536"), "{error}");
}
