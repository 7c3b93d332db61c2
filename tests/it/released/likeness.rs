//! Comparing pictures with stored ones.

use std::fs;
use std::path::Path;

use image::{Rgba, RgbaImage, imageops};

/// GL leaves the precision of filtering, blending and `pow` to the driver, so another version of
/// Mesa may move any pixel by a few levels. A change of light or colour that can be seen is larger.
const ROUNDING: u8 = 4;
/// Rounding also decides which side of an edge, a cutout or a tie in depth a pixel falls on, and
/// then it changes wholly. Those are few, and never fill a patch as a missing or moved thing does.
const STRAY_SHARE: f64 = 0.002;
const PATCH: u32 = 3;
/// Rounding goes both ways, so a channel's mean stays put. A faint tint over everything moves it.
const DRIFT: f64 = 1.0;

/// Gathers every picture that differs, so that one run shows all that a change has touched.
#[derive(Default)]
#[must_use]
pub struct Comparison {
    compared: usize,
    failures: Vec<String>,
}

impl Comparison {
    /// `name` must be unique among all tests, since it names the files that a failure leaves.
    pub fn add(&mut self, name: &str, actual: &RgbaImage, stored: &Path) {
        self.add_by(difference, name, actual, stored);
    }

    /// `difference` says how two pictures differ, if that matters.
    pub fn add_by(
        &mut self,
        difference: impl Fn(&RgbaImage, &RgbaImage) -> Option<String>,
        name: &str,
        actual: &RgbaImage,
        stored: &Path,
    ) {
        self.compared += 1;
        let expected = image::open(stored).map(|expected| expected.into_rgba8());
        let Some(cause) = expected
            .as_ref()
            .map_or_else(|error| Some(error.to_string()), |expected| difference(actual, expected))
        else {
            return;
        };
        let mut failure = format!("{name}: {cause}\n  expected: {}", stored.display());
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
        fs::create_dir_all(&folder).unwrap();
        let mut keep = |kind: &str, picture: &RgbaImage| {
            let path = folder.join(format!("{name}-{kind}.png"));
            picture.save(&path).unwrap();
            failure += &format!("\n  {kind}: {}", path.display());
        };
        keep("actual", actual);
        if let Some(expected) = expected.ok().filter(|it| it.dimensions() == actual.dimensions()) {
            keep("diff", &heat_map(actual, &expected));
        }
        self.fail(failure);
    }

    pub fn fail(&mut self, failure: String) {
        self.failures.push(failure);
    }

    #[track_caller]
    pub fn finish(self) {
        let Self { compared, failures } = self;
        assert!(compared > 0, "no picture was compared");
        let (count, list) = (failures.len(), failures.join("\n"));
        assert!(count == 0, "{count} failures, with {compared} pictures compared:\n{list}");
    }
}

/// How two pictures differ, if it is by more than drivers do.
pub fn difference(a: &RgbaImage, b: &RgbaImage) -> Option<String> {
    if a.dimensions() != b.dimensions() {
        return Some(format!("the size is {:?}, not {:?}", a.dimensions(), b.dimensions()));
    }
    let area = a.pixels().len() as f64;
    let differs = |x, y| x < a.width() && y < a.height() && gap(a[(x, y)], b[(x, y)]) > ROUNDING;
    let strays: Vec<_> =
        a.enumerate_pixels().map(|(x, y, _)| (x, y)).filter(|&(x, y)| differs(x, y)).collect();
    if strays.len() as f64 > STRAY_SHARE * area {
        return Some(format!("{} pixels are off by more than {ROUNDING}", strays.len()));
    }
    let starts_patch =
        |&&(x, y): &&(u32, u32)| (0..PATCH * PATCH).all(|i| differs(x + i % PATCH, y + i / PATCH));
    if let Some(corner) = strays.iter().find(starts_patch) {
        return Some(format!("a patch differs at {corner:?}"));
    }
    let mean = |of: &RgbaImage, c: usize| of.pixels().map(|p| f64::from(p[c])).sum::<f64>() / area;
    let drift = (0..4).map(|c| (mean(a, c) - mean(b, c)).abs()).fold(0.0, f64::max);
    (drift > DRIFT).then(|| format!("a channel's mean has moved by {drift:.1}"))
}

/// For another rasteriser, which picks its own mip levels and its own pixels for a line: only the
/// mean of each tile has to agree, to within `levels`.
pub fn coarse_difference(a: &RgbaImage, b: &RgbaImage, levels: u8) -> Option<String> {
    const TILE: u32 = 15;
    let [a, b] = [a, b].map(|it| imageops::thumbnail(it, it.width() / TILE, it.height() / TILE));
    let mut tiles = a.enumerate_pixels();
    let (x, y, _) = tiles.find(|&(x, y, &mean)| gap(mean, b[(x, y)]) > levels)?;
    Some(format!("the tile at {:?} is off by more than {levels}", (x * TILE, y * TILE)))
}

fn gap(a: Rgba<u8>, b: Rgba<u8>) -> u8 {
    (0..4).map(|c| a[c].abs_diff(b[c])).fold(0, u8::max)
}

/// Red past the tolerance and blue within it, over a dim copy of the picture.
fn heat_map(actual: &RgbaImage, expected: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(actual.width(), actual.height(), |x, y| {
        let dim = expected[(x, y)][1] / 3;
        Rgba(match gap(actual[(x, y)], expected[(x, y)]) {
            0 => [dim, dim, dim, 255],
            1..=ROUNDING => [dim, dim, 200, 255],
            _ => [255, 0, 0, 255],
        })
    })
}

#[test]
fn rounding_passes_and_small_real_changes_do_not() {
    let grey = |level: fn(u32, u32) -> u8| {
        RgbaImage::from_fn(240, 135, |x, y| Rgba([level(x, y), 100, 100, 255]))
    };
    let plain = grey(|_, _| 100);
    let verdict = |level| difference(&grey(level), &plain).unwrap_or_default();
    assert_eq!(verdict(|x, y| if (x + y) % 2 == 0 { 96 } else { 104 }), "");
    assert_eq!(verdict(|x, y| if x % 30 == 0 && y % 30 == 0 { 255 } else { 100 }), "");
    assert!(verdict(|_, y| if y == 7 { 105 } else { 100 }).starts_with("240 pixels"));
    assert!(verdict(|x, y| if x < 3 && y < 3 { 105 } else { 100 }).contains("patch"));
    assert!(verdict(|_, _| 102).contains("mean"));
    assert!(difference(&RgbaImage::new(1, 1), &plain).unwrap().contains("size"));

    let coarse = |level| coarse_difference(&grey(level), &plain, 7);
    assert_eq!(coarse(|x, _| if x % 2 == 0 { 60 } else { 140 }), None);
    assert!(coarse(|x, y| if x < 5 && y < 5 { 200 } else { 100 }).is_some());
}
