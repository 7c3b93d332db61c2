//! Puts the sheet of clouds in the same place, however a `clouds` shader moves its vertices.

use nalgebra_glm::{DVec2, DVec3, vec3};

/// The shader in Pyrite's manual drifts the sheet by this many cells a second, along x and z.
const MANUAL_DRIFT: DVec2 = DVec2::new(0.1, 0.05);

/// The place where the sheet of clouds should appear. The sheet holds its pattern twice each way.
pub struct CloudSheet {
    /// The sheet's centre relative to the eye, in blocks.
    pub centre: DVec3,
    /// The width of a cell, in blocks.
    pub cell_size: f64,
    /// The width of the pattern, in cells.
    pub pattern_cells: f64,
    /// The value of `u_time`.
    pub time: f32,
}

/// The values that make one program draw the sheet where it should be.
pub struct CloudUniforms {
    /// The translation to append to `m_view`.
    pub view_shift: DVec3,
    pub player_pos: DVec3,
}

/// The way in which a `clouds` shader moves its vertices.
#[derive(Clone, Copy)]
pub(super) struct CloudConventions {
    /// This flag is set if the shader scales `player_pos` along with the vertices, and adds a
    /// drift.
    pub scales_everything: bool,
    /// This flag is set if the shader ignores `player_pos`, and leaves the sheet's centre at
    /// `center`. The original tutorial does that.
    pub ignores_player_pos: bool,
}

impl CloudConventions {
    pub fn uniforms(self, sheet: &CloudSheet) -> CloudUniforms {
        let pattern = sheet.pattern_cells;
        let mut offset = sheet.centre.xz();
        if self.scales_everything {
            // The drift grows without end, so it must be wound back by whole patterns.
            let drift = MANUAL_DRIFT * f64::from(sheet.time);
            let in_cells = offset / sheet.cell_size;
            let whole_patterns =
                (in_cells + drift).map(|cells| (cells / pattern).round() * pattern);
            // This shader does not subtract `center`, which is one pattern, so that is done here.
            offset = (in_cells - whole_patterns).add_scalar(-pattern);
        }
        let mut view_shift = vec3(0.0, sheet.centre.y, 0.0);
        if self.ignores_player_pos {
            // The view moves the sheet instead, and takes off `center`, which is one pattern.
            view_shift += vec3(offset.x - pattern, 0.0, offset.y - pattern);
        }
        CloudUniforms { view_shift, player_pos: vec3(offset.x, 0.0, offset.y) }
    }
}
