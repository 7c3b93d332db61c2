//! Records what each pass of a frame does to one pixel.

use crate::renderer::gl::{PixelRect, RenderTarget, TargetFormat};

pub struct PixelHistory {
    /// The texture coordinates of the pixel's centre. They run from 0 to 1, from the bottom left.
    pub uv: [f64; 2],
    pub changes: Vec<PixelChange>,
    /// The pixel's channels once every pass has run, but before the interface is drawn.
    pub before_interface: Vec<f32>,
}

pub struct PixelChange {
    pub pass: String,
    /// The name that the pass knows the target by. It may be an alias.
    pub target: String,
    /// The target's own name.
    storage: String,
    pub is_depth: bool,
    pub value: Vec<f32>,
}

impl PixelHistory {
    /// `pixel` is counted from the top left of the picture.
    pub fn new(pixel: [u32; 2], picture_size: [u32; 2]) -> Self {
        let centre_along =
            |axis: usize| (f64::from(pixel[axis]) + 0.5) / f64::from(picture_size[axis]);
        Self {
            uv: [centre_along(0), 1.0 - centre_along(1)],
            changes: Vec::new(),
            before_interface: Vec::new(),
        }
    }

    /// Returns the index of the view that has the pixel, when the screen is split into equal
    /// strips.
    pub fn view_index(&self, view_count: usize) -> usize {
        (self.uv[0] * view_count as f64) as usize
    }

    /// Records the pixel's value in `target`, if `pass` has just changed it. `name` is the name
    /// that the pass knows the target by.
    pub(super) fn record(&mut self, pass: &str, name: &str, target: &RenderTarget) {
        let value = read_texel(target, self.uv);
        let storage = &target.spec().name;
        let is_depth = target.spec().format == TargetFormat::Depth24;
        let is_cleared_depth = is_depth && value == [1.0];
        let last = self.changes.iter().rfind(|change| change.storage == *storage);
        let is_unchanged = last.is_some_and(|last| have_same_bits(&last.value, &value));
        if is_unchanged || is_cleared_depth {
            return;
        }
        self.changes.push(PixelChange {
            pass: pass.to_owned(),
            target: name.to_owned(),
            storage: storage.clone(),
            is_depth,
            value,
        });
    }
}

/// Reads the channels of the texel at the texture coordinates `uv`.
pub fn read_texel(target: &RenderTarget, uv: [f64; 2]) -> Vec<f32> {
    let [x, y] = [0, 1].map(|axis| (uv[axis] * f64::from(target.spec().size[axis])) as i32);
    target.read_values(PixelRect { x, y, width: 1, height: 1 })
}

/// Compares values by their bits, so that a NaN which stays a NaN counts as unchanged.
fn have_same_bits(first: &[f32], second: &[f32]) -> bool {
    let bits = |channel: &f32| channel.to_bits();
    first.iter().map(bits).eq(second.iter().map(bits))
}
