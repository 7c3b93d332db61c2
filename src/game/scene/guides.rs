//! The editor's guides, which are the lines that show the selection and the next paste.

use nalgebra_glm::DVec3;

use crate::game::editor::{BoxTools, Gaze};
use crate::game::world::World;
use crate::renderer::scene::Guide;
use crate::voxels::math::BlockBox;

const SELECTION_COLOR: [f32; 3] = [1.0, 0.85, 0.25];
const PASTE_COLOR: [f32; 3] = [0.3, 0.9, 1.0];

/// Returns the outline of the selected box, and the outline and the wireframe of what a paste would
/// put down.
pub fn editor_guides(tools: &BoxTools, gaze: Gaze, world: &World) -> Vec<Guide> {
    let mut guides = Vec::new();
    if let Some(selection) = tools.selected(gaze, world) {
        add_outline(selection, SELECTION_COLOR, &mut guides);
    }
    if !tools.is_marking()
        && let Some(bounds) = tools.paste_bounds(gaze, world)
    {
        add_outline(bounds, PASTE_COLOR, &mut guides);
        for line in tools.clipboard_wireframe() {
            let ends = line.map(|end| end + bounds.min.corner());
            guides.push(Guide { ends, color: PASTE_COLOR });
        }
    }
    guides
}

/// Adds the twelve edges of `bounds` to `guides`.
fn add_outline(bounds: BlockBox, color: [f32; 3], guides: &mut Vec<Guide>) {
    let min = bounds.min.corner();
    // `max` is the last block inside the box, so the box ends at that block's far corner.
    let max = bounds.max.corner().add_scalar(1.0);
    for z in [min.z, max.z] {
        for y in [min.y, max.y] {
            for x in [min.x, max.x] {
                // Each edge is added from the corner at its low end.
                let corner = DVec3::new(x, y, z);
                for axis in (0..3).filter(|&axis| corner[axis] == min[axis]) {
                    let mut far_end = corner;
                    far_end[axis] = max[axis];
                    guides.push(Guide { ends: [corner, far_end], color });
                }
            }
        }
    }
}
