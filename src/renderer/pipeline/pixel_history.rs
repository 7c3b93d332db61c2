//! What each pass of a frame does to one pixel.

use crate::renderer::gl::{PixelRect, RenderTarget, TargetFormat};

pub struct PixelHistory {
    /// Its middle, from 0 to 1, from the bottom left.
    pub place: [f64; 2],
    pub changes: Vec<PixelChange>,
    /// The picture's channels once every pass has run.
    pub before_interface: Vec<f32>,
}

pub struct PixelChange {
    pub pass: String,
    pub target: String,
    /// The target's own name, since passes may know one by two.
    storage: String,
    pub is_depth: bool,
    pub value: Vec<f32>,
}

impl PixelHistory {
    /// `pixel` counts from the top left of a picture of `size`.
    pub fn new([x, y]: [u32; 2], size: [u32; 2]) -> Self {
        let share = |at: u32, side: u32| (f64::from(at) + 0.5) / f64::from(side);
        Self {
            place: [share(x, size[0]), 1.0 - share(y, size[1])],
            changes: Vec::new(),
            before_interface: Vec::new(),
        }
    }

    /// Which of so many equal strips it is in, from the left.
    pub fn strip(&self, count: usize) -> usize {
        (self.place[0] * count as f64) as usize
    }

    /// After `pass` has drawn into `target`, which it knows as `name`.
    pub(super) fn note(&mut self, pass: &str, name: &str, target: &RenderTarget) {
        let (value, is_depth) =
            (value_at(target, self.place), target.spec().format == TargetFormat::Depth24);
        let bits = |value: &[f32]| Vec::from_iter(value.iter().map(|channel| channel.to_bits()));
        let storage = target.spec().name.clone();
        let last = self.changes.iter().rfind(|change| change.storage == storage);
        let is_same = last.is_some_and(|last| bits(&last.value) == bits(&value));
        if !(is_same || is_depth && value == [1.0]) {
            self.changes.push(PixelChange {
                pass: pass.to_owned(),
                target: name.to_owned(),
                storage,
                is_depth,
                value,
            });
        }
    }
}

/// The channels of the texel at `place`, which runs from 0 to 1.
pub fn value_at(target: &RenderTarget, place: [f64; 2]) -> Vec<f32> {
    let [x, y] = [0, 1].map(|axis| (place[axis] * f64::from(target.spec().size[axis])) as i32);
    target.read_values(PixelRect { x, y, width: 1, height: 1 })
}
