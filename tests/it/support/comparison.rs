//! Compares pictures with stored ones, allowing for the ways in which GL drivers differ.

use std::fs;
use std::path::{Path, PathBuf};

use image::{Rgba, RgbaImage, imageops};

/// The number of levels, out of 255, by which a channel may differ. GL leaves the precision of
/// filtering, blending and `pow` to the driver, so another version of Mesa may move any pixel by a
/// few levels. A visible change of light or colour is larger.
const ROUNDING_TOLERANCE: u8 = 4;
/// The fraction of pixels that may be outliers, which differ by more than the tolerance. Rounding
/// decides which side of an edge, a cutout or a depth tie a pixel falls on, so a few pixels change
/// completely.
const MAX_OUTLIER_FRACTION: f64 = 0.002;
/// The side of the smallest square of outliers that counts as a difference. Rounding never fills
/// such a patch, but a missing or moved object does.
const PATCH_SIZE: u32 = 3;
/// The number of levels by which a channel's mean may move. Rounding errors cancel out in the mean,
/// but a faint tint over the whole picture does not.
const MAX_MEAN_SHIFT: f64 = 1.0;
/// A pixel's channels are red, green, blue and alpha.
const CHANNELS: usize = 4;

/// A batch of comparisons. It collects every failure, so that one run shows all the pictures that a
/// change has affected.
#[derive(Default)]
#[must_use]
pub struct Comparison {
    pictures_compared: usize,
    failures: Vec<String>,
}

impl Comparison {
    /// Compares a picture with a stored one, using [`difference`]. `name` must be unique among all
    /// tests, because it names the files that a failure leaves behind.
    pub fn add(&mut self, name: &str, actual: &RgbaImage, expected_path: &Path) {
        self.add_with(difference, name, actual, expected_path);
    }

    /// Compares a picture with a stored one. `compare` returns a description of how the two differ,
    /// or `None` if they are close enough.
    pub fn add_with(
        &mut self,
        compare: impl Fn(&RgbaImage, &RgbaImage) -> Option<String>,
        name: &str,
        actual: &RgbaImage,
        expected_path: &Path,
    ) {
        self.pictures_compared += 1;
        let expected = image::open(expected_path).map(|picture| picture.into_rgba8());
        let cause = match &expected {
            Ok(expected) => compare(actual, expected),
            Err(error) => Some(error.to_string()),
        };
        let Some(cause) = cause else { return };

        let mut failure = format!("{name}: {cause}\n  expected: {}", expected_path.display());
        let actual_path = save_for_inspection(&format!("{name}-actual.png"), actual);
        failure += &format!("\n  actual: {}", actual_path.display());
        if let Ok(expected) = expected
            && expected.dimensions() == actual.dimensions()
        {
            let heat_map = heat_map(actual, &expected);
            let heat_map_path = save_for_inspection(&format!("{name}-diff.png"), &heat_map);
            failure += &format!("\n  diff: {}", heat_map_path.display());
        }
        self.fail(failure);
    }

    pub fn fail(&mut self, failure: String) {
        self.failures.push(failure);
    }

    /// Panics with a list of the failures, if there were any.
    #[track_caller]
    pub fn finish(self) {
        assert!(self.pictures_compared > 0, "no picture was compared");
        assert!(
            self.failures.is_empty(),
            "{} failures, with {} pictures compared:\n{}",
            self.failures.len(),
            self.pictures_compared,
            self.failures.join("\n")
        );
    }
}

/// Describes how two pictures differ, or returns `None` if a driver's rounding could explain it.
pub fn difference(first: &RgbaImage, second: &RgbaImage) -> Option<String> {
    if first.dimensions() != second.dimensions() {
        return Some(format!(
            "the size is {:?}, not {:?}",
            first.dimensions(),
            second.dimensions()
        ));
    }

    let mut outliers = Vec::new();
    for (x, y, _) in first.enumerate_pixels() {
        if is_outlier(first, second, x, y) {
            outliers.push([x, y]);
        }
    }
    let count = outliers.len();
    if count as f64 > MAX_OUTLIER_FRACTION * first.pixels().len() as f64 {
        return Some(format!("{count} pixels are off by more than {ROUNDING_TOLERANCE}"));
    }
    for [x, y] in outliers {
        if is_patch_of_outliers(first, second, x, y) {
            return Some(format!("a patch differs at ({x}, {y})"));
        }
    }

    for channel in 0..CHANNELS {
        let shift = (channel_mean(first, channel) - channel_mean(second, channel)).abs();
        if shift > MAX_MEAN_SHIFT {
            return Some(format!("a channel's mean has moved by {shift:.1}"));
        }
    }
    None
}

/// Describes how two pictures differ, looking only at the mean colour of each small square tile.
/// This suits another rasteriser, which picks its own mip levels and its own pixels for a line.
pub fn coarse_difference(first: &RgbaImage, second: &RgbaImage, tolerance: u8) -> Option<String> {
    const TILE_SIZE: u32 = 15;
    let tile_means = |picture: &RgbaImage| {
        imageops::thumbnail(picture, picture.width() / TILE_SIZE, picture.height() / TILE_SIZE)
    };
    let first_means = tile_means(first);
    let second_means = tile_means(second);
    for (x, y, &mean) in first_means.enumerate_pixels() {
        if largest_channel_difference(mean, second_means[(x, y)]) > tolerance {
            let left = x * TILE_SIZE;
            let top = y * TILE_SIZE;
            return Some(format!("the tile at ({left}, {top}) is off by more than {tolerance}"));
        }
    }
    None
}

/// Returns whether a pixel lies inside the pictures and differs by more than the tolerance.
fn is_outlier(first: &RgbaImage, second: &RgbaImage, x: u32, y: u32) -> bool {
    let is_inside = x < first.width() && y < first.height();
    is_inside && largest_channel_difference(first[(x, y)], second[(x, y)]) > ROUNDING_TOLERANCE
}

/// Returns whether every pixel of the patch with this top left corner is an outlier.
fn is_patch_of_outliers(first: &RgbaImage, second: &RgbaImage, left: u32, top: u32) -> bool {
    for y in top..top + PATCH_SIZE {
        for x in left..left + PATCH_SIZE {
            if !is_outlier(first, second, x, y) {
                return false;
            }
        }
    }
    true
}

fn largest_channel_difference(first: Rgba<u8>, second: Rgba<u8>) -> u8 {
    (0..CHANNELS).map(|channel| first[channel].abs_diff(second[channel])).fold(0, u8::max)
}

fn channel_mean(picture: &RgbaImage, channel: usize) -> f64 {
    let sum: f64 = picture.pixels().map(|pixel| f64::from(pixel[channel])).sum();
    sum / picture.pixels().len() as f64
}

/// Draws a dim copy of the expected picture, with outliers in red and smaller differences in blue.
fn heat_map(actual: &RgbaImage, expected: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(actual.width(), actual.height(), |x, y| {
        let Rgba([_, green, _, _]) = expected[(x, y)];
        let dim = green / 3;
        match largest_channel_difference(actual[(x, y)], expected[(x, y)]) {
            0 => Rgba([dim, dim, dim, 255]),
            1..=ROUNDING_TOLERANCE => Rgba([dim, dim, 200, 255]),
            _ => Rgba([255, 0, 0, 255]),
        }
    })
}

/// Saves a picture where it outlives the test, and returns its path.
fn save_for_inspection(file_name: &str, picture: &RgbaImage) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join(file_name);
    picture.save(&path).unwrap();
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Builds a grey picture of level 100, and replaces its red channel with `red_at(x, y)`.
    fn grey_with_red(red_at: fn(u32, u32) -> u8) -> RgbaImage {
        RgbaImage::from_fn(240, 135, |x, y| Rgba([red_at(x, y), 100, 100, 255]))
    }

    #[test]
    fn rounding_passes_and_small_real_changes_do_not() {
        let plain = grey_with_red(|_, _| 100);

        let dithered = grey_with_red(|x, y| if (x + y) % 2 == 0 { 96 } else { 104 });
        assert_eq!(difference(&dithered, &plain), None);
        let speckled = grey_with_red(|x, y| if x % 30 == 0 && y % 30 == 0 { 255 } else { 100 });
        assert_eq!(difference(&speckled, &plain), None);

        let with_line = grey_with_red(|_, y| if y == 7 { 105 } else { 100 });
        assert!(difference(&with_line, &plain).unwrap().starts_with("240 pixels"));
        let with_patch = grey_with_red(|x, y| if x < 3 && y < 3 { 105 } else { 100 });
        assert!(difference(&with_patch, &plain).unwrap().contains("patch"));
        let tinted = grey_with_red(|_, _| 102);
        assert!(difference(&tinted, &plain).unwrap().contains("mean"));
        assert!(difference(&RgbaImage::new(1, 1), &plain).unwrap().contains("size"));
    }

    #[test]
    fn a_coarse_comparison_ignores_fine_detail_but_not_a_bright_patch() {
        let plain = grey_with_red(|_, _| 100);
        let striped = grey_with_red(|x, _| if x % 2 == 0 { 60 } else { 140 });
        assert_eq!(coarse_difference(&striped, &plain, 7), None);
        let with_patch = grey_with_red(|x, y| if x < 5 && y < 5 { 200 } else { 100 });
        assert!(coarse_difference(&with_patch, &plain, 7).is_some());
    }
}
