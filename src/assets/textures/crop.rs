//! Cuts a rectangle out of an image.

use image::RgbaImage;

const BYTES_PER_TEXEL: usize = 4;

/// Copies the rectangle whose top left corner is at `x` and `y`. It must lie inside `image`.
///
/// The image crate copies one texel at a time, which is slow for an animation of many large frames.
/// This function copies whole rows.
pub(super) fn crop(image: &RgbaImage, x: u32, y: u32, width: u32, height: u32) -> RgbaImage {
    assert!(x + width <= image.width() && y + height <= image.height());
    let row_bytes = width as usize * BYTES_PER_TEXEL;
    let mut bytes = Vec::with_capacity(row_bytes * height as usize);
    for row in y..y + height {
        let start = (row as usize * image.width() as usize + x as usize) * BYTES_PER_TEXEL;
        bytes.extend_from_slice(&image.as_raw()[start..start + row_bytes]);
    }
    RgbaImage::from_raw(width, height, bytes).expect("every row has been copied")
}

#[cfg(test)]
mod tests {
    use image::{GenericImageView, Rgba};

    use super::*;

    #[test]
    fn it_gives_the_same_texels_as_the_image_crate() {
        let image = RgbaImage::from_fn(7, 5, |x, y| Rgba([x as u8, y as u8, 1, 2]));
        assert_eq!(crop(&image, 2, 1, 5, 3), image.view(2, 1, 5, 3).to_image());
        assert_eq!(crop(&image, 0, 0, 7, 5), image);
    }
}
