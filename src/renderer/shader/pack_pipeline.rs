//! The targets, shadows and passes that a pack adds to a frame.

use super::option_entries::{Amount, Condition};
use crate::renderer::gl::TargetFormat;
use crate::renderer::scene::PackOption;

/// The picture so far. Each pass with no other output replaces it.
pub const COLOR: &str = "color";
/// The picture as the world's programs left it, before any pass.
pub const WORLD: &str = "world";
pub const DEPTH: &str = "depth";
/// In far terrain's own projection.
pub const FAR_DEPTH: &str = "far_depth";
/// Copies from just before water and glass are drawn.
pub const OPAQUE_COLOR: &str = "opaque_color";
pub const OPAQUE_DEPTH: &str = "opaque_depth";
/// Every cascade, side by side.
pub const SHADOW: &str = "shadow";
pub const ENGINE_TARGETS: [&str; 7] =
    [COLOR, WORLD, DEPTH, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, SHADOW];

/// A sampler's name, and the target that it reads.
pub type TargetInput = (String, String);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackPipeline {
    /// Of [`WORLD`], while any pass runs.
    pub color_format: TargetFormat,
    pub targets: Vec<PackTarget>,
    /// For the programs that draw the world.
    pub inputs: Vec<TargetInput>,
    pub shadows: Option<PackShadows>,
    pub passes: Vec<PackPass>,
    /// In degrees.
    pub sun_tilt: Option<Amount>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackTarget {
    pub name: String,
    pub format: TargetFormat,
    pub size: TargetSize,
    pub is_smooth: bool,
    /// Until it is written in a frame, it holds what it did in the last.
    pub is_kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TargetSize {
    /// Times the picture's.
    Scaled(f32),
    Fixed([u32; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackPass {
    pub name: String,
    /// What its files are called.
    pub shader: String,
    pub inputs: Vec<TargetInput>,
    pub output: String,
    /// Of the [`COLOR`] that it makes.
    pub format: TargetFormat,
    pub when: Condition,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackShadows {
    pub when: Condition,
    pub cascades: usize,
    /// Texels along a cascade's side.
    pub resolution: Amount,
    /// In blocks: the radius of the last cascade, and of one more for far terrain, unless that is 0.
    pub distance: Amount,
    pub far_distance: Amount,
}

impl PackPipeline {
    /// The options that it depends on.
    pub fn options(&self) -> impl Iterator<Item = &String> {
        let shadows = self.shadows.iter();
        let amounts =
            shadows.clone().flat_map(|it| [&it.resolution, &it.distance, &it.far_distance]);
        let conditions =
            self.passes.iter().map(|pass| &pass.when).chain(shadows.map(|it| &it.when));
        amounts
            .chain(&self.sun_tilt)
            .filter_map(Amount::option)
            .chain(conditions.flat_map(|it| &it.0))
    }

    /// The most video memory that it can add to a picture of `size`, with no antialiasing.
    pub fn bytes(&self, size: [u32; 2], options: &[PackOption]) -> u64 {
        let area = |[width, height]: [u32; 2]| u64::from(width) * u64::from(height);
        let of_target = |target: &PackTarget| {
            area(target.size.for_picture(size))
                * target.format.bytes()
                * (1 + u64::from(target.is_kept))
        };
        let of_shadows = |shadows: &PackShadows| {
            let tiles = shadows.cascades + usize::from(shadows.far_distance.largest(options) > 0.0);
            let side = shadows.resolution.largest(options) as u64;
            area(shadow_grid(tiles)) * side * side * TargetFormat::Depth24.bytes()
        };
        // The world and its opaque copy, and two of each format for `color` to take turns in.
        let mut formats = Vec::new();
        for pass in self.passes.iter().filter(|pass| pass.output == COLOR) {
            if formats.iter().filter(|&&format| format == pass.format).count() < 2 {
                formats.push(pass.format);
            }
        }
        formats.extend([self.color_format, self.color_format, TargetFormat::Depth24]);
        area(size) * formats.into_iter().map(TargetFormat::bytes).sum::<u64>()
            + self.targets.iter().map(of_target).sum::<u64>()
            + self.shadows.iter().map(of_shadows).sum::<u64>()
    }
}

impl TargetSize {
    pub fn for_picture(self, picture: [u32; 2]) -> [u32; 2] {
        match self {
            Self::Scaled(scale) => {
                picture.map(|side| ((side as f32 * scale).round() as u32).max(1))
            }
            Self::Fixed(size) => size,
        }
    }
}

/// The columns and rows that so many cascades take in [`SHADOW`].
pub fn shadow_grid(tiles: usize) -> [u32; 2] {
    let rows = if tiles < 4 { 1 } else { 2 };
    [(tiles as u32).div_ceil(rows), rows]
}

pub fn holds_depth(target: &str) -> bool {
    [DEPTH, FAR_DEPTH, OPAQUE_DEPTH, SHADOW].contains(&target)
}
