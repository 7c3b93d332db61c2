//! Measures and compares pictures.

use image::{Rgba, RgbaImage};

/// The size of a picture, unless a test chooses another.
pub const SIZE: [u32; 2] = [WIDTH, HEIGHT];
pub const WIDTH: u32 = 320;
pub const HEIGHT: u32 = 180;
pub const CENTER: PixelPos = (WIDTH / 2, HEIGHT / 2);

// These are the indices of a pixel's channels.
pub const RED: usize = 0;
pub const GREEN: usize = 1;
pub const BLUE: usize = 2;

/// The colour of a pixel on which nothing was drawn.
pub const BLACK: Rgba<u8> = Rgba([0, 0, 0, 255]);

/// A pixel's x and y, counted from the top left. An image is indexed by this pair.
pub type PixelPos = (u32, u32);

pub fn rgb(pixel: Rgba<u8>) -> [u8; 3] {
    [pixel[RED], pixel[GREEN], pixel[BLUE]]
}

/// Returns the largest difference between two pixels in red, green or blue.
pub fn difference(first: Rgba<u8>, second: Rgba<u8>) -> u8 {
    let [red, green, blue] =
        [RED, GREEN, BLUE].map(|channel| first[channel].abs_diff(second[channel]));
    red.max(green).max(blue)
}

/// Returns the positions at which two pictures differ by more than `tolerance` in some channel.
pub fn changed_pixels(first: &RgbaImage, second: &RgbaImage, tolerance: u8) -> Vec<PixelPos> {
    let mut changed = Vec::new();
    for (x, y, &pixel) in first.enumerate_pixels() {
        if difference(pixel, second[(x, y)]) > tolerance {
            changed.push((x, y));
        }
    }
    changed
}

/// Counts the pixels in which two pictures differ by more than `tolerance` in some channel.
pub fn count_changed(first: &RgbaImage, second: &RgbaImage, tolerance: u8) -> usize {
    changed_pixels(first, second, tolerance).len()
}

pub fn count_pixels(picture: &RgbaImage, is_counted: impl Fn(Rgba<u8>) -> bool) -> usize {
    picture.pixels().filter(|&&pixel| is_counted(pixel)).count()
}

/// Returns the mean of the green channel, which stands for a picture's brightness.
pub fn mean_green(picture: &RgbaImage) -> f64 {
    let sum: f64 = picture.pixels().map(|pixel| f64::from(pixel[GREEN])).sum();
    sum / f64::from(picture.width() * picture.height())
}
