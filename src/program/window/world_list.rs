//! What the list of worlds shows of each, and the pictures that go with them.

use std::io::Cursor;
use std::sync::Arc;
use std::time::Duration;

use image::{ImageFormat, ImageReader, RgbaImage, imageops};

use crate::game::save::{WorldDetails, WorldEntry};
use crate::game::ui::{WorldCard, describe_mode, describe_scene};

const THUMBNAIL: [u32; 2] = [256, 144];

pub fn card(entry: WorldEntry) -> WorldCard {
    let png = entry.details.as_ref().ok().and_then(|details| details.thumbnail.as_ref());
    let thumbnail = png.and_then(|png| decode(png)).map(Arc::new);
    // Only their files tell namesakes apart.
    let file =
        if entry.has_namesake { format!(" · {}", entry.file_name()) } else { String::new() };
    let describe =
        |WorldDetails { mode, scene, seed, is_model, last_played, .. }: &WorldDetails| {
            let ([mode, _], [scene, _]) = (describe_mode(*mode), describe_scene(*scene));
            let played = ago(last_played.elapsed().unwrap_or_default());
            let land =
                if *is_model { "Model".to_owned() } else { format!("{scene} · seed {seed}") };
            format!("{mode} · {land}\nPlayed {played}{file}")
        };
    let trouble = if entry.is_locked { "Locked: " } else { "" };
    let details = entry.status().map(describe).map_err(|cause| format!("{trouble}{cause}{file}"));
    WorldCard { name: entry.name, path: entry.path, details, thumbnail }
}

fn ago(elapsed: Duration) -> String {
    let units = [(31_557_600, "year"), (86_400, "day"), (3600, "hour"), (60, "minute")];
    match units.map(|(size, unit)| (elapsed.as_secs() / size, unit)).iter().find(|(n, _)| *n > 0) {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "just now".into(),
    }
}

/// A picture that is damaged or oversized is only left out.
fn decode(png: &[u8]) -> Option<RgbaImage> {
    let mut limits = image::Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(1024), Some(1024));
    let mut reader = ImageReader::with_format(Cursor::new(png), ImageFormat::Png);
    reader.limits(limits);
    Some(reader.decode().ok()?.into_rgba8())
}

/// The middle of `frame`, made small, as a PNG.
pub fn thumbnail(frame: &RgbaImage) -> Option<Vec<u8>> {
    let [wide, high] = THUMBNAIL;
    let width = frame.width().min(frame.height() * wide / high).max(1);
    let height = (width * high / wide).max(1);
    let (x, y) = (frame.width().checked_sub(width)? / 2, frame.height().checked_sub(height)? / 2);
    let small = imageops::thumbnail(&*imageops::crop_imm(frame, x, y, width, height), wide, high);
    let mut png = Cursor::new(Vec::new());
    small.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(png.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_of_any_shape_gives_a_thumbnail_of_one_size() {
        for (width, height) in [(1280, 720), (300, 2000), (2000, 3), (1, 1)] {
            let frame = RgbaImage::from_pixel(width, height, image::Rgba([9, 99, 199, 255]));
            let small = decode(&thumbnail(&frame).unwrap()).unwrap();
            assert_eq!((small.dimensions(), small[(128, 72)]), (THUMBNAIL.into(), frame[(0, 0)]));
        }
        assert_eq!(decode(b"\x89PNG, but not really"), None);
    }
}
