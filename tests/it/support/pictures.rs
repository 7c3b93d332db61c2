//! Simple measurements of pictures.

use std::collections::HashSet;

use image::RgbaImage;

/// Returns the fraction of pixels, from 0 to 1, whose red, green and blue each differ between the
/// two pictures by at most `tolerance`.
pub fn matching_fraction(first: &RgbaImage, second: &RgbaImage, tolerance: u8) -> f64 {
    assert_eq!(first.dimensions(), second.dimensions());
    let mut matching_pixels = 0;
    for (first_pixel, second_pixel) in first.pixels().zip(second.pixels()) {
        if (0..3).all(|channel| first_pixel[channel].abs_diff(second_pixel[channel]) <= tolerance) {
            matching_pixels += 1;
        }
    }
    f64::from(matching_pixels) / first.pixels().len() as f64
}

/// Counts the distinct colours in a picture.
pub fn colour_count(picture: &RgbaImage) -> usize {
    let colours: HashSet<_> = picture.pixels().collect();
    colours.len()
}
