//! Tests of each reader on inputs from a seeded random generator.

use std::iter::repeat_n;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use image::RgbaImage;

use super::support::*;
use crate::assets::textures::files::PackFiles;
use crate::assets::textures::sheet::{self, GridCell, SheetLayout};
use crate::assets::textures::timeline::{Step, Timeline};

/// Overwrites a few bytes at random, and sometimes cuts off the end as well.
fn damaged(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let index = rng.usize(..bytes.len());
        bytes[index] = rng.u8(..);
    }
    if rng.u8(..4) == 0 {
        bytes.truncate(rng.usize(..bytes.len()));
    }
    bytes
}

fn read_all_images(zip: &Path) -> Result<Vec<RgbaImage>> {
    let mut files = PackFiles::from_zip(zip)?;
    files.images.clone().values().map(|file| files.image(file)).collect()
}

#[test]
fn a_damaged_zip_gives_its_true_texels_or_an_error_with_its_name() {
    let whole = Pack::new().in_folder("a").plain("dirt.png", RED).plain("sand.png", RED).to_zip();
    let folder = Folder::new();
    let mut rng = Rng::with_seed(1);
    let mut successes = 0;
    let mut failures = 0;
    for _ in 0..2000 {
        folder.write("pack.zip", damaged(&whole, &mut rng));
        match read_all_images(&folder.path("pack.zip")) {
            Ok(images) => {
                successes += 1;
                assert!(images.iter().all(|image| is_all(image, RED)));
            }
            Err(error) => {
                failures += 1;
                assert!(error.to_string().contains("pack.zip"), "{error:#}");
            }
        }
    }
    assert!(successes > 50 && failures > 50, "{successes} successes and {failures} failures");
}

fn as_mcmeta(steps: &[Step]) -> String {
    let to_json = |Step { frame, ticks }: &Step| format!(r#"{{"index":{frame},"time":{ticks}}}"#);
    let frames: Vec<_> = steps.iter().map(to_json).collect();
    format!(r#"{{"animation":{{"frames":[{}]}}}}"#, frames.join(","))
}

fn as_list(steps: &[Step]) -> String {
    steps.iter().map(|step| format!("{}*{},", step.frame, step.ticks)).collect()
}

fn without_repeats(frames: &[u32]) -> Vec<u32> {
    let mut frames = frames.to_vec();
    frames.dedup();
    frames
}

#[test]
fn any_timeline_keeps_its_length_and_shows_each_frame_at_its_time() {
    const FRAME_COUNT: u32 = 9;
    const MAX_MOMENTS: usize = 128;
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let steps: Vec<_> = (0..rng.usize(2..200))
            .map(|_| Step { frame: rng.u32(..FRAME_COUNT), ticks: rng.u32(1..6) })
            .collect();
        assert_eq!(Timeline::from_list(&as_list(&steps)).unwrap().steps, steps);

        let mcmeta = as_mcmeta(&steps);
        let timeline = Timeline::from_mcmeta(&mcmeta).unwrap().unwrap();
        let samples = timeline.sample(FRAME_COUNT, MAX_MOMENTS);
        let frame_by_tick: Vec<_> =
            steps.iter().flat_map(|step| repeat_n(step.frame, step.ticks as usize)).collect();
        let millis_per_tick = 50;
        assert_eq!(samples.millis, millis_per_tick * frame_by_tick.len() as u64);

        let shown: Vec<_> = samples.moments.iter().map(|moment| moment.frame).collect();
        if frame_by_tick.len() <= MAX_MOMENTS || steps.len() > MAX_MOMENTS {
            // With a moment for each tick, or too few for the steps, the samples are evenly spaced.
            let due = |moment: usize| frame_by_tick[moment * frame_by_tick.len() / shown.len()];
            assert_eq!(shown, Vec::from_iter((0..shown.len()).map(due)));
        } else {
            // There is a moment for each step, though not for each tick, so no step is skipped.
            assert_eq!(without_repeats(&shown), without_repeats(&frame_by_tick));
        }

        let broken = String::from_utf8_lossy(&damaged(mcmeta.as_bytes(), &mut rng)).into_owned();
        if let Ok(Some(timeline)) = Timeline::from_mcmeta(&broken) {
            let frame_count = 5;
            let max_moments = 16;
            let moments = timeline.sample(frame_count, max_moments).moments;
            assert!((1..=max_moments).contains(&moments.len()));
            let exists = |frame: u32| frame < frame_count;
            assert!(moments.iter().all(|moment| exists(moment.frame) && exists(moment.next_frame)));
        }
    }
}

#[test]
fn a_grid_is_cut_at_any_scale_and_no_size_is_cut_out_of_bounds() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let cell_size = rng.u32(1..25);
        let cell = GridCell { column: rng.u32(..16), row: rng.u32(..16) };
        let image = grid(cell_size);
        assert_eq!(
            sheet::choose_layout(&image, "terrain", None).unwrap().layout,
            SheetLayout::Grid
        );
        let expected =
            RgbaImage::from_pixel(cell_size, cell_size, cell_color(cell.column, cell.row));
        assert!(cell.cut_from(&image) == Some(expected));

        let any_size = patterned(rng.u32(1..99), rng.u32(1..99));
        let forced = rng.bool().then_some(SheetLayout::Grid);
        let top_right = GridCell { column: 15, row: 0 };
        match sheet::choose_layout(&any_size, "terrain", forced).map(|choice| choice.layout) {
            Ok(SheetLayout::Grid) => assert!(top_right.cut_from(&any_size).is_some()),
            Ok(_) => assert!(forced.is_none()),
            Err(error) => assert!(error.to_string().contains(&any_size.width().to_string())),
        }
    }
}
