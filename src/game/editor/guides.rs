//! The lines that show what is selected, and what would be pasted.

use nalgebra_glm::DVec3;

use super::clipboard::Clipboard;
use crate::renderer::scene::Guide;
use crate::voxels::block::KindId;
use crate::voxels::math::BlockBox;

pub const SELECTED: [f32; 3] = [1.0, 0.85, 0.25];
pub const TO_PASTE: [f32; 3] = [0.3, 0.9, 1.0];
/// The most places along each side at which a clipboard's height is looked up.
const SAMPLES: i32 = 16;

pub fn outline(bounds: BlockBox, color: [f32; 3]) -> impl Iterator<Item = Guide> {
    let ends = [bounds.min.corner(), bounds.max.corner().add_scalar(1.0)];
    let corner = move |bits: usize| DVec3::from_fn(|axis, _| ends[bits >> axis & 1][axis]);
    // An edge joins two corners that differ in one bit.
    let edges = (0..8).flat_map(|from| [1, 2, 4].map(|bit| [from, from | bit]));
    edges.filter(|[from, to]| from != to).map(move |edge| Guide { ends: edge.map(corner), color })
}

/// A net over the top of what it holds, from its lowest corner, which shows which way it is turned.
pub fn net_over(clipboard: &Clipboard) -> Vec<[DVec3; 2]> {
    let [width, height, depth] = clipboard.size();
    let (across, along) = (width.min(SAMPLES), depth.min(SAMPLES));
    let knot = |index: i32| {
        let place = |step: i32, steps: i32, side: i32| (2 * step + 1) * side / (2 * steps);
        let (x, z) = (place(index % across, across, width), place(index / across, along, depth));
        let top = (0..height).rfind(|&y| clipboard.block([x, y, z]).kind != KindId::AIR)?;
        Some(DVec3::new(f64::from(x) + 0.5, f64::from(top) + 1.0, f64::from(z) + 0.5))
    };
    let knots = Vec::from_iter((0..across * along).map(knot));
    let across = across as usize;
    let to_east =
        (0..knots.len()).filter(|index| (index + 1) % across != 0).map(|index| [index, index + 1]);
    let to_south = (across..knots.len()).map(|index| [index - across, index]);
    to_east.chain(to_south).filter_map(|[from, to]| Some([knots[from]?, knots[to]?])).collect()
}
