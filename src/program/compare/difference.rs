//! Measures how far apart two pictures are.

use image::{Rgba, RgbaImage};

pub struct Difference {
    /// The number of pixels in which some channel differs by more than the tolerance.
    pub differing: usize,
    pub pixels: usize,
    /// The largest difference in any one channel, out of 255.
    pub largest_error: u8,
    /// The peak signal-to-noise ratio in decibels. It is infinite for equal pictures.
    pub psnr: f64,
    /// The first picture, dimmed, with errors from blue through red to yellow.
    pub heat_map: RgbaImage,
}

impl Difference {
    /// Compares two pictures of the same size.
    pub fn between(a: &RgbaImage, b: &RgbaImage, tolerance: u8) -> Self {
        let mut differing = 0;
        let mut largest_error = 0;
        let mut squared_error_sum = 0u64;
        let heat_map = RgbaImage::from_fn(a.width(), a.height(), |x, y| {
            // The red, green and blue channels are compared, and alpha is ignored.
            let errors = [0, 1, 2].map(|channel| a[(x, y)][channel].abs_diff(b[(x, y)][channel]));
            let error = errors.into_iter().fold(0, u8::max);
            squared_error_sum += errors.iter().map(|&error| u64::from(error).pow(2)).sum::<u64>();
            differing += usize::from(error > tolerance);
            largest_error = largest_error.max(error);
            // The green channel stands in for brightness, and is dimmed to a fifth.
            let grey = a[(x, y)][1] / 5;
            if error > tolerance { heat(error) } else { Rgba([grey, grey, grey, u8::MAX]) }
        });
        let pixels = a.pixels().len();
        // PSNR = 10 log10(255² / the mean squared error of a channel).
        let channel_count = (3 * pixels) as f64;
        let psnr = 10.0 * (255.0f64.powi(2) * channel_count / squared_error_sum as f64).log10();
        Self { differing, pixels, largest_error, psnr, heat_map }
    }

    pub fn percent(&self) -> f64 {
        100.0 * self.differing as f64 / self.pixels as f64
    }
}

/// Colours an error on a logarithmic scale, so that one of 2 is as easy to find as one of 200.
fn heat(error: u8) -> Rgba<u8> {
    // An error of 1 to 255 has a logarithm of 0 to 8, so the level runs from 0 (blue) through
    // 1 (red) to 2 (yellow). Channels outside 0 to 1 are clamped by the cast.
    let level = f32::from(error).log2() / 4.0;
    let red = level;
    let green = level - 1.0;
    let blue = 1.0 - level;
    Rgba([red, green, blue, 1.0].map(|channel| (channel * 255.0) as u8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_figures_are_the_textbook_ones() {
        let a = RgbaImage::from_pixel(2, 2, Rgba([10, 10, 10, 255]));
        assert_eq!(Difference::between(&a, &a, 0).psnr, f64::INFINITY);
        let mut b = a.clone();
        b[(0, 0)] = Rgba([10, 13, 10, 255]);
        b[(1, 1)] = Rgba([6, 10, 10, 255]);
        let difference = Difference::between(&a, &b, 3);
        assert_eq!(difference.differing, 1);
        assert_eq!(difference.largest_error, 4);
        assert_eq!(difference.percent(), 25.0);
        // The errors are 3 and 4, among 12 channels, so the PSNR is 10 log10(255² × 12 / 25).
        assert!((difference.psnr - 44.943).abs() < 0.001, "{}", difference.psnr);
    }
}
