//! The targets, shadows and passes that a pack adds to a frame.
//!
//! A *target* is a named texture that a pass draws into. The constants here name the engine's own.

use super::option_entries::{Amount, Condition};
use crate::renderer::gl::TargetFormat;
use crate::renderer::scene::PackOption;

/// The picture so far. Each pass that names no other output replaces it.
pub const COLOR: &str = "color";
/// The picture as the world's programs left it, before any of the pack's passes.
pub const WORLD: &str = "world";
pub const DEPTH: &str = "depth";
/// The depth of far terrain, in far terrain's own projection.
pub const FAR_DEPTH: &str = "far_depth";
/// A copy of the picture from just before water and glass are drawn.
pub const OPAQUE_COLOR: &str = "opaque_color";
/// A copy of the depth from just before water and glass are drawn.
pub const OPAQUE_DEPTH: &str = "opaque_depth";
/// The shadow map, which holds every cascade side by side.
pub const SHADOW: &str = "shadow";
pub const ENGINE_TARGETS: [&str; 7] =
    [COLOR, WORLD, DEPTH, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, SHADOW];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackPipeline {
    /// The format that [`WORLD`] has while any pass runs.
    pub color_format: TargetFormat,
    pub targets: Vec<PackTarget>,
    /// The inputs of the programs that draw the world.
    pub inputs: Vec<TargetInput>,
    pub shadows: Option<PackShadows>,
    pub passes: Vec<PackPass>,
    /// The tilt of the sun's path, in degrees.
    pub sun_tilt: Option<Amount>,
}

/// A sampler, and the target that it reads.
#[derive(Clone, Debug, PartialEq)]
pub struct TargetInput {
    pub sampler: String,
    pub target: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackTarget {
    pub name: String,
    pub format: TargetFormat,
    pub size: TargetSize,
    /// This flag is set if the target is sampled with linear filtering.
    pub is_smooth: bool,
    /// A kept target holds its contents from the last frame, until a pass of this frame writes it.
    pub is_kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TargetSize {
    /// The size is the picture's, multiplied by this factor.
    Scaled(f32),
    Fixed([u32; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackPass {
    pub name: String,
    /// The name of the pass's files, without their extensions.
    pub shader: String,
    pub inputs: Vec<TargetInput>,
    pub output: String,
    /// The format of the output, if the output is [`COLOR`].
    pub format: TargetFormat,
    pub when: Condition,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PackShadows {
    pub when: Condition,
    /// The number of cascades for near terrain.
    pub cascades: usize,
    /// The number of texels along a cascade's side.
    pub resolution: Amount,
    /// The radius of the last near cascade, in blocks.
    pub distance: Amount,
    /// The radius of one more cascade for far terrain, in blocks. There is none if this is 0.
    pub far_distance: Amount,
}

impl PackPipeline {
    pub fn target(&self, name: &str) -> Option<&PackTarget> {
        self.targets.iter().find(|target| target.name == name)
    }

    /// Returns whether any pass has `target` as its output.
    pub fn writes(&self, target: &str) -> bool {
        self.passes.iter().any(|pass| pass.output == target)
    }

    pub fn depends_on(&self, option_name: &str) -> bool {
        self.sun_tilt.as_ref().is_some_and(|tilt| tilt.depends_on(option_name))
            || self.shadows.as_ref().is_some_and(|shadows| shadows.depends_on(option_name))
            || self.passes.iter().any(|pass| pass.when.depends_on(option_name))
    }

    /// Returns the most video memory that the pipeline can add to a picture of `size`, with no
    /// antialiasing.
    pub fn max_bytes(&self, size: [u32; 2], options: &[PackOption]) -> u64 {
        // Passes that write `color` take turns between two targets of each format.
        let mut picture_formats = Vec::new();
        for pass in self.passes.iter().filter(|pass| pass.output == COLOR) {
            if picture_formats.iter().filter(|&&format| format == pass.format).count() < 2 {
                picture_formats.push(pass.format);
            }
        }
        // These three are for `world`, `opaque_color` and `opaque_depth`.
        picture_formats.extend([self.color_format, self.color_format, TargetFormat::Depth24]);

        let mut bytes = 0;
        for format in picture_formats {
            bytes += area(size) * format.bytes();
        }
        for target in &self.targets {
            // A kept target may need a second copy, which holds its contents from the last frame.
            let copies = if target.is_kept { 2 } else { 1 };
            bytes += copies * area(target.size.for_picture(size)) * target.format.bytes();
        }
        if let Some(shadows) = &self.shadows {
            bytes += shadows.max_bytes(options);
        }
        bytes
    }
}

impl PackPass {
    pub fn reads(&self, target: &str) -> bool {
        self.inputs.iter().any(|input| input.target == target)
    }
}

impl PackShadows {
    fn depends_on(&self, option_name: &str) -> bool {
        let amounts = [&self.resolution, &self.distance, &self.far_distance];
        self.when.depends_on(option_name)
            || amounts.iter().any(|amount| amount.depends_on(option_name))
    }

    fn max_bytes(&self, options: &[PackOption]) -> u64 {
        let has_far_cascade = self.far_distance.max_value(options) > 0.0;
        let grid = shadow_grid(self.cascades + usize::from(has_far_cascade));
        let side = self.resolution.max_value(options) as u64;
        area(grid) * side * side * TargetFormat::Depth24.bytes()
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

/// Returns the width and height of the grid that the cascades make in [`SHADOW`], in cascades.
pub fn shadow_grid(cascade_count: usize) -> [u32; 2] {
    // Up to three cascades lie in one row, and any more are split between two rows.
    let rows = if cascade_count < 4 { 1 } else { 2 };
    let columns = (cascade_count as u32).div_ceil(rows);
    [columns, rows]
}

pub fn holds_depth(target: &str) -> bool {
    [DEPTH, FAR_DEPTH, OPAQUE_DEPTH, SHADOW].contains(&target)
}

fn area(size: [u32; 2]) -> u64 {
    let [width, height] = size.map(u64::from);
    width * height
}
