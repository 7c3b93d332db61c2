//! Arranges the cascades that a pack asks for within the shadow map.

use super::cascade::CascadeSpec;
use crate::renderer::gl::PixelRect;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Shaders;
use crate::renderer::shader::pack_pipeline::shadow_grid;

/// Each near cascade reaches this many times as far as the one before.
const RADIUS_RATIO: f32 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub struct ShadowLayout {
    /// The cascades run from the nearest to the farthest.
    pub(super) cascades: Vec<CascadeSpec>,
    /// The size of the target that holds them all.
    pub size: [u32; 2],
}

impl ShadowLayout {
    /// Returns `None` if the frame has no shadows. `max_size` is the driver's limit on the side of
    /// a target.
    pub fn of(shaders: &Shaders, frame: &Frame, max_size: u32) -> Option<Self> {
        let shadows = shaders.pack().pipeline().shadows.as_ref()?;
        let options = shaders.options();
        if !frame.options.view.is_shaded() || !shadows.when.holds(options) {
            return None;
        }
        let far_radius =
            shadows.far_distance.value(options).min(shaders.far_distance(frame) as f32);
        let has_far_cascade = far_radius > 0.0;
        let [columns, rows] = shadow_grid(shadows.cascades + usize::from(has_far_cascade));
        let side = (shadows.resolution.value(options) as u32).min(max_size / columns);
        let tile_of = |index: usize| PixelRect {
            x: (index as u32 % columns * side) as i32,
            y: (index as u32 / columns * side) as i32,
            width: side,
            height: side,
        };

        let mut cascades = Vec::new();
        for index in 0..shadows.cascades {
            let steps_to_last = (shadows.cascades - 1 - index) as i32;
            let radius = shadows.distance.value(options) / RADIUS_RATIO.powi(steps_to_last);
            cascades.push(CascadeSpec { radius, tile: tile_of(index), is_far: false });
        }
        if has_far_cascade {
            let tile = tile_of(shadows.cascades);
            cascades.push(CascadeSpec { radius: far_radius, tile, is_far: true });
        }
        Some(Self { cascades, size: [columns * side, rows * side] })
    }
}
