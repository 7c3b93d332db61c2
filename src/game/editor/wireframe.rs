//! A coarse wireframe of the top surface of the clipboard's contents. It shows the player which way
//! the contents are turned.

use nalgebra_glm::DVec3;

use super::clipboard::Clipboard;
use crate::voxels::block::KindId;

/// The most points along each side of the wireframe.
const MAX_POINTS_PER_SIDE: i32 = 16;

/// The two ends of a straight line.
pub type Line = [DVec3; 2];

/// Returns the lines of the wireframe, relative to the lowest corner of the contents.
pub fn top_wireframe(clipboard: &Clipboard) -> Vec<Line> {
    let [width, _, depth] = clipboard.size();
    let mut rows = Vec::new();
    for z in sample_coordinates(depth) {
        let row: Vec<_> = sample_coordinates(width).map(|x| top_point(clipboard, x, z)).collect();
        rows.push(row);
    }

    // Each point is joined to its neighbours along x, and then to its neighbours along z.
    let mut lines = Vec::new();
    for row in &rows {
        for &[west, east] in row.array_windows() {
            lines.extend(line_between(west, east));
        }
    }
    for [north_row, south_row] in rows.array_windows() {
        for (&north, &south) in north_row.iter().zip(south_row) {
            lines.extend(line_between(north, south));
        }
    }
    lines
}

/// Divides a side of `length` blocks into equal parts, and returns the block in the middle of each.
fn sample_coordinates(length: i32) -> impl Iterator<Item = i32> {
    let parts = length.min(MAX_POINTS_PER_SIDE);
    // The middle of a part is at (part + ½) × length / parts. Doubling keeps that in integers.
    (0..parts).map(move |part| (2 * part + 1) * length / (2 * parts))
}

/// Returns the centre of the top face of the highest block at `x` and `z`, if there is any block.
fn top_point(clipboard: &Clipboard, x: i32, z: i32) -> Option<DVec3> {
    let [_, height, _] = clipboard.size();
    let y = (0..height).rfind(|&y| clipboard.block([x, y, z]).kind != KindId::AIR)?;
    Some(DVec3::new(f64::from(x) + 0.5, f64::from(y) + 1.0, f64::from(z) + 0.5))
}

fn line_between(start: Option<DVec3>, end: Option<DVec3>) -> Option<Line> {
    Some([start?, end?])
}
