//! An empty sky around an imported model, and the view that shows all of it.

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::block_buffer::Cell;
use super::fixed_scene::{FixedScene, NamedView, standing_on};
use crate::voxels::math::{BlockBox, BlockPos, Camera, MAX_COORDINATE};
use crate::voxels::world::{Structure, empty_column};

/// The camera looks at the model's front, which faces +z, from a little to the left and above.
const YAW_DEGREES: f32 = -58.0;
const PITCH_DEGREES: f32 = -24.0;
/// The model takes up this fraction of the picture's width or height.
const FILL: f64 = 0.88;
/// The window's default field of view.
const PLAYER_FOV_DEGREES: f32 = 70.0;
/// The shape of picture that the scene's own cameras are placed for.
const ASPECT: f64 = 4.0 / 3.0;

/// The generator's record of an imported model, whose blocks are all in the save.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelSite {
    /// The size of the model, whose lowest corner is at the origin.
    pub size: [i32; 3],
    /// The block that a new player stands on.
    pub perch: [i32; 3],
}

impl ModelSite {
    pub fn of(model: &Structure) -> Self {
        let highest = model.blocks().map(|(pos, _)| pos).max_by_key(|pos| pos.y);
        Self { size: model.bounds.size(), perch: highest.unwrap_or_default().into() }
    }

    pub fn bounds(self) -> BlockBox {
        BlockBox::of_size(BlockPos::default(), self.size)
    }

    /// Returns whether a site that was read from a save has a usable size and perch.
    pub(super) fn is_valid(self) -> bool {
        self.size.iter().all(|&side| side > 0 && f64::from(side) <= MAX_COORDINATE / 16.0)
            && self.bounds().contains(self.perch.into())
    }

    /// Returns a camera that has the model's whole bounding box in view.
    fn framed(self, fov: f32, aspect: f64) -> Camera {
        let last_block = self.size.map(|side| side - 1);
        framing(box_corners(last_block).into_iter().map(BlockPos::from), fov, aspect)
    }

    pub(super) fn scene(self) -> FixedScene {
        let reference_fov = Camera::REFERENCE_FOV_DEGREES.to_radians();
        let facing_positive_z = [0, 1];
        FixedScene {
            columns: FxHashMap::default(),
            surroundings: empty_column(),
            // A tint of white leaves the colour of foliage unchanged.
            tint: |_| [1.0; 3],
            spawn: standing_on(self.perch, facing_positive_z),
            flying_spawn: Some(self.framed(PLAYER_FOV_DEGREES.to_radians(), ASPECT)),
            views: vec![NamedView { name: "whole", camera: self.framed(reference_fov, ASPECT) }],
        }
    }
}

/// Returns the corners of the box from the origin to the given cell.
fn box_corners([x, y, z]: Cell) -> [Cell; 8] {
    [[0, 0, 0], [x, 0, 0], [0, y, 0], [x, y, 0], [0, 0, z], [x, 0, z], [0, y, z], [x, y, z]]
}

/// One of the four planes that bound the view.
struct SidePlane {
    /// The normal points out of the view, and is not of unit length.
    normal: DVec3,
    /// The greatest dot product of the normal with any point that must be in view.
    offset: f64,
}

/// The horizontal or the vertical axis of the picture.
struct PictureAxis {
    direction: DVec3,
    /// The tangent of half the angle of view along this axis.
    slope: f64,
    /// The plane on the side that `direction` points to, and the one opposite.
    sides: [SidePlane; 2],
}

/// Returns the nearest camera that has all of `blocks` in view. `fov` is in radians, and `aspect`
/// is the picture's width divided by its height.
pub fn framing(blocks: impl Iterator<Item = BlockPos>, fov: f32, aspect: f64) -> Camera {
    let camera = Camera { fov, ..Camera::from_degrees(DVec3::zeros(), YAW_DEGREES, PITCH_DEGREES) };
    let forward = camera.forward().cast::<f64>();
    let right = camera.right().cast::<f64>();
    let up = right.cross(&forward);
    let picture_axis = |direction: DVec3, slope: f64| {
        let plane = |side: DVec3| SidePlane { normal: side - forward * slope, offset: f64::MIN };
        PictureAxis { direction, slope, sides: [plane(direction), plane(-direction)] }
    };
    let vertical_slope = FILL * f64::from(fov / 2.0).tan();
    let mut axes = [picture_axis(right, vertical_slope * aspect), picture_axis(up, vertical_slope)];

    // Each plane is pushed outwards until every block is inside it.
    for block in blocks {
        for side in axes.iter_mut().flat_map(|axis| &mut axis.sides) {
            // The second term is how far a block's corner reaches past its centre along the normal.
            let farthest_corner = side.normal.dot(&block.centre()) + side.normal.abs().sum() / 2.0;
            side.offset = side.offset.max(farthest_corner);
        }
    }

    // Two opposite planes meet in a line. That line fixes the eye's position along their axis, and
    // the least distance that the eye must be back.
    let mut eye = DVec3::zeros();
    let mut distance_back = f64::MIN;
    for axis in axes {
        let [positive, negative] = axis.sides.map(|side| side.offset);
        eye += axis.direction * (positive - negative) / 2.0;
        distance_back = distance_back.max((positive + negative) / (2.0 * axis.slope));
    }
    Camera { eye: eye - forward * distance_back, ..camera }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_fills_picture(size: [i32; 3], fov_degrees: f32, aspect: f64) {
        let camera = ModelSite { size, perch: [0; 3] }.framed(fov_degrees.to_radians(), aspect);
        let to_picture = camera.projection(aspect as f32) * camera.view();
        // A corner's distance from the middle of the picture is 1 at the picture's edge.
        let mut reach = 0.0f32;
        for corner in box_corners(size) {
            let from_eye = BlockPos::from(corner).corner() - camera.eye;
            let clip = to_picture * from_eye.cast().push(1.0);
            assert!(clip.w > 0.0);
            // `amax` gives the larger of the absolute values of x and y.
            reach = reach.max(clip.xy().amax() / clip.w);
        }
        assert!((f64::from(reach) - FILL).abs() < 0.01, "{size:?} at {fov_degrees}: {reach}");
    }

    #[test]
    fn a_model_of_any_shape_fills_a_picture_of_any_shape() {
        for size in
            [[1, 1, 1], [3, crate::voxels::math::WORLD_HEIGHT, 2], [900, 1, 40], [7, 30, 500]]
        {
            assert_fills_picture(size, 50.0, 16.0 / 9.0);
            assert_fills_picture(size, 20.0, 0.4);
            assert_fills_picture(size, 110.0, 1.0);
        }
    }
}
