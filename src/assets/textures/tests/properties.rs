//! Each reader, on inputs from a seeded generator.

use fastrand::Rng;

use super::super::files::PackFiles;
use super::super::sheet;
use super::super::timeline::Timeline;
use super::other_games::{grid, plain, zipped};
use super::*;

fn damaged(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        bytes[at] = rng.u8(..);
    }
    bytes.truncate(if rng.u8(..4) == 0 { rng.usize(..bytes.len()) } else { usize::MAX });
    bytes
}

#[test]
fn a_damaged_zip_gives_its_true_texels_or_an_error_with_its_name() {
    let whole = zipped(&["a/dirt.png", "a/sand.png"].map(|name| (name.into(), plain(RED))).into());
    let (home, mut rng) = (folder(&[]), Rng::with_seed(1));
    let (path, mut counts) = (home.path().join("pack.zip"), [0; 2]);
    for _ in 0..2000 {
        std::fs::write(&path, damaged(&whole, &mut rng)).unwrap();
        let read = PackFiles::of_zip(&path).and_then(|mut files| {
            files.images.clone().values().map(|it| files.image(it)).collect::<Result<Vec<_>>>()
        });
        counts[usize::from(read.is_ok())] += 1;
        match read {
            Ok(images) => assert!(images.iter().flat_map(RgbaImage::pixels).all(|it| *it == RED)),
            Err(error) => assert!(error.to_string().contains("pack.zip"), "{error:#}"),
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn any_timeline_keeps_its_length_and_shows_each_frame_at_its_time() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let steps = Vec::from_iter((0..rng.usize(2..200)).map(|_| (rng.u32(..9), rng.u32(1..6))));
        let listed =
            steps.iter().map(|(index, time)| format!(r#"{{"index":{index},"time":{time}}}"#));
        let source =
            format!(r#"{{"animation":{{"frames":[{}]}}}}"#, Vec::from_iter(listed).join(","));
        let samples = Timeline::of_mcmeta(&source).unwrap().unwrap().sample(9, 128);
        let list = String::from_iter(steps.iter().map(|(index, time)| format!("{index}*{time},")));
        assert_eq!(Timeline::of_list(&list).unwrap().steps, steps);
        let ticks = Vec::from_iter(steps.iter().flat_map(|&(it, time)| vec![it; time as usize]));
        assert_eq!(samples.millis, 50 * ticks.len() as u64);
        let shown = Vec::from_iter(samples.moments.iter().map(|moment| moment.0));
        if ticks.len() <= 128 || steps.len() > 128 {
            let due = |index: usize| ticks[index * ticks.len() / shown.len()];
            assert_eq!(shown, Vec::from_iter((0..shown.len()).map(due)));
        } else {
            // There is a moment for each step, if not for each tick, so none is passed over.
            let changes =
                |frames: &[u32]| Vec::from_iter(frames.chunk_by(u32::eq).map(|run| run[0]));
            assert_eq!(changes(&shown), changes(&ticks));
        }
        let broken = String::from_utf8_lossy(&damaged(source.as_bytes(), &mut rng)).into_owned();
        if let Ok(Some(timeline)) = Timeline::of_mcmeta(&broken) {
            let moments = timeline.sample(5, 16).moments;
            assert!((1..=16).contains(&moments.len()));
            assert!(moments.iter().all(|&(from, to, _)| from.max(to) < 5));
        }
    }
}

#[test]
fn a_grid_is_cut_at_any_scale_and_no_size_is_cut_out_of_bounds() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let (size, place) = (rng.u32(1..25), [rng.u32(..16), rng.u32(..16)]);
        let image = grid(size);
        assert_eq!(sheet::choose(&image, "terrain", None).unwrap().0, SheetLayout::Grid);
        let color = Rgba([place[0] as u8 * 16, place[1] as u8 * 16, 40, 255]);
        assert!(sheet::cell(&image, place) == Some(RgbaImage::from_pixel(size, size, color)));

        let odd = numbered(rng.u32(1..99), rng.u32(1..99));
        let forced = rng.bool().then_some(SheetLayout::Grid);
        match sheet::choose(&odd, "terrain", forced) {
            Ok((SheetLayout::Grid, _)) => assert!(sheet::cell(&odd, [15, 0]).is_some()),
            Ok(_) => assert!(forced.is_none()),
            Err(error) => assert!(error.to_string().contains(&odd.width().to_string())),
        }
    }
}
