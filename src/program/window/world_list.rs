//! The text and the thumbnail that the list of worlds shows for each world.

use std::io::Cursor;
use std::sync::Arc;
use std::time::Duration;

use image::{ImageFormat, ImageReader, RgbaImage, imageops};

use crate::game::save::{WorldDetails, WorldEntry};
use crate::game::ui::{WorldCard, describe_mode, describe_scene};

const THUMBNAIL_WIDTH: u32 = 256;
const THUMBNAIL_HEIGHT: u32 = 144;
/// A stored thumbnail with a longer side than this is not decoded.
const MAX_THUMBNAIL_SIDE: u32 = 1024;

struct TimeUnit {
    name: &'static str,
    seconds: u64,
}

/// The units in which a world's age is given, from the largest to the smallest.
const TIME_UNITS: [TimeUnit; 4] = [
    TimeUnit { name: "year", seconds: 31_557_600 },
    TimeUnit { name: "day", seconds: 86_400 },
    TimeUnit { name: "hour", seconds: 3600 },
    TimeUnit { name: "minute", seconds: 60 },
];

pub fn card(entry: WorldEntry) -> WorldCard {
    let mut thumbnail = None;
    if let Ok(details) = &entry.details
        && let Some(png) = &details.thumbnail
    {
        thumbnail = decode_thumbnail(png).map(Arc::new);
    }
    // Two worlds with the same name can be told apart only by their files.
    let file_suffix =
        if entry.has_duplicate_name { format!(" · {}", entry.file_name()) } else { String::new() };
    let details = match entry.status() {
        Ok(details) => Ok(format!("{}{file_suffix}", describe(details))),
        Err(cause) if entry.is_locked => Err(format!("Locked: {cause}{file_suffix}")),
        Err(cause) => Err(format!("{cause}{file_suffix}")),
    };
    WorldCard { name: entry.name, path: entry.path, details, thumbnail }
}

fn describe(details: &WorldDetails) -> String {
    let mode = describe_mode(details.mode).name;
    let land = if details.is_model {
        "Model".to_owned()
    } else {
        format!("{} · seed {}", describe_scene(details.scene).name, details.seed)
    };
    let last_played = describe_age(details.last_played.elapsed().unwrap_or_default());
    format!("{mode} · {land}\nPlayed {last_played}")
}

/// Describes an age in the largest unit that fits into it, such as "3 days ago".
fn describe_age(age: Duration) -> String {
    for unit in TIME_UNITS {
        match age.as_secs() / unit.seconds {
            0 => {}
            1 => return format!("1 {} ago", unit.name),
            count => return format!("{count} {}s ago", unit.name),
        }
    }
    "just now".to_owned()
}

/// Returns `None` for a picture that is damaged or too large, which the list then leaves out.
fn decode_thumbnail(png: &[u8]) -> Option<RgbaImage> {
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(MAX_THUMBNAIL_SIDE);
    limits.max_image_height = Some(MAX_THUMBNAIL_SIDE);
    let mut reader = ImageReader::with_format(Cursor::new(png), ImageFormat::Png);
    reader.limits(limits);
    Some(reader.decode().ok()?.into_rgba8())
}

/// Crops the middle of `frame` to the shape of a thumbnail, shrinks it, and encodes it as a PNG.
pub fn encode_thumbnail(frame: &RgbaImage) -> Option<Vec<u8>> {
    // The crop is as wide as the frame, unless the frame is too short for the thumbnail's shape.
    let crop_width = frame.width().min(frame.height() * THUMBNAIL_WIDTH / THUMBNAIL_HEIGHT).max(1);
    let crop_height = (crop_width * THUMBNAIL_HEIGHT / THUMBNAIL_WIDTH).max(1);
    let left = frame.width().checked_sub(crop_width)? / 2;
    let top = frame.height().checked_sub(crop_height)? / 2;
    let cropped = imageops::crop_imm(frame, left, top, crop_width, crop_height);
    let thumbnail = imageops::thumbnail(&*cropped, THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT);
    let mut png = Cursor::new(Vec::new());
    thumbnail.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(png.into_inner())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_of_any_shape_gives_a_thumbnail_of_one_size() {
        let color = image::Rgba([9, 99, 199, 255]);
        for [width, height] in [[1280, 720], [300, 2000], [2000, 3], [1, 1]] {
            let frame = RgbaImage::from_pixel(width, height, color);
            let thumbnail = decode_thumbnail(&encode_thumbnail(&frame).unwrap()).unwrap();
            assert_eq!(thumbnail.width(), THUMBNAIL_WIDTH);
            assert_eq!(thumbnail.height(), THUMBNAIL_HEIGHT);
            assert_eq!(*thumbnail.get_pixel(THUMBNAIL_WIDTH / 2, THUMBNAIL_HEIGHT / 2), color);
        }
        assert_eq!(decode_thumbnail(b"\x89PNG, but not really"), None);
    }
}
