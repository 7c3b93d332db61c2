//! An empty sky around an imported model, and the view that shows all of it.

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::fixed_scene::{FixedScene, standing_on};
use crate::voxels::math::{BlockBox, BlockPos, Camera};
use crate::voxels::world::{Structure, empty_column};

/// From the front, which is towards +z, and a little from the left and above. In degrees.
const YAW: f32 = -58.0;
const PITCH: f32 = -24.0;
/// How much of the picture's width or height the model takes.
const FILL: f64 = 0.88;
/// The window's usual view, in degrees.
const PLAYERS_FOV: f32 = 70.0;

/// What the generator knows of a model whose blocks are all in the save.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModelSite {
    /// Its lowest corner is at 0, 0, 0.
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

    /// With all of its box in view.
    fn framed(self, fov: f32, aspect: f64) -> Camera {
        let corner = |bits: usize| {
            std::array::from_fn(|axis| (self.size[axis] - 1) * (bits >> axis & 1) as i32).into()
        };
        framing((0..8).map(corner), fov, aspect)
    }

    pub(super) fn scene(self) -> FixedScene {
        let whole = self.framed(PLAYERS_FOV.to_radians(), 4.0 / 3.0);
        FixedScene {
            columns: FxHashMap::default(),
            surroundings: empty_column(),
            tint: |_| [1.0; 3],
            spawn: standing_on(self.perch, [0, 1]),
            arrival: Some(whole),
            viewpoints: vec![(
                "whole",
                self.framed(Camera::REFERENCE_FOV_DEGREES.to_radians(), 4.0 / 3.0),
            )],
        }
    }
}

/// The nearest camera that has all of `blocks` in a picture of this shape. `fov` is in radians.
pub fn framing(blocks: impl Iterator<Item = BlockPos>, fov: f32, aspect: f64) -> Camera {
    let camera = Camera { fov, ..Camera::from_degrees(DVec3::zeros(), YAW, PITCH) };
    let forward = camera.forward().cast::<f64>();
    let right = camera.right().cast::<f64>();
    let up = right.cross(&forward);
    let slope = FILL * f64::from(fov / 2.0).tan();
    let axes = [(right, slope * aspect), (up, slope)];
    // Each side of the view closes in until it touches a block. A pair of them then says how far
    // across the eye is, and how far back it must be at least.
    let normals = axes.map(|(across, slope)| [across, -across].map(|side| side - forward * slope));
    let mut reaches = [[f64::MIN; 2]; 2];
    for block in blocks {
        for (reach, normal) in reaches.as_flattened_mut().iter_mut().zip(normals.as_flattened()) {
            *reach = reach.max(normal.dot(&block.centre()) + normal.abs().sum() / 2.0);
        }
    }
    let mut eye = DVec3::zeros();
    let mut back = f64::MIN;
    for ((across, slope), [one, other]) in axes.into_iter().zip(reaches) {
        eye += across * (one - other) / 2.0;
        back = back.max((one + other) / (2.0 * slope));
    }
    Camera { eye: eye - forward * back, ..camera }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_of_any_shape_fills_a_picture_of_any_shape() {
        for size in [[1, 1, 1], [3, 240, 2], [900, 1, 40], [7, 30, 500]] {
            for (degrees, aspect) in [(50.0f32, 16.0 / 9.0), (20.0, 0.4), (110.0, 1.0)] {
                let camera = ModelSite { size, perch: [0; 3] }.framed(degrees.to_radians(), aspect);
                let to_picture = camera.projection(aspect as f32) * camera.view();
                let reach = (0..8).map(|corner| {
                    let at = DVec3::from_fn(|axis, _| f64::from(size[axis] * (corner >> axis & 1)));
                    let clip = to_picture * (at - camera.eye).cast().push(1.0);
                    assert!(clip.w > 0.0);
                    clip.xy().amax() / clip.w
                });
                let reach = f64::from(reach.fold(0.0, f32::max));
                assert!((reach - FILL).abs() < 0.01, "{size:?} at {degrees}: {reach}");
            }
        }
    }
}
