//! Computes `u_fog_density` for each model of fog.

use super::conventions::FogModel;

// Pyrite gives these densities to its shipped shaders. In air, it divides them by the square of the
// render distance in chunks.
const TERRAIN_IN_AIR: f32 = 0.002;
const CLOUDS_IN_AIR: f32 = 0.000_036;
const TERRAIN_UNDER_WATER: f32 = 0.0015;
const CLOUDS_UNDER_WATER: f32 = 0.0002;

/// The facts about a frame that its fog depends on.
pub struct FogConditions {
    /// The distance at which fog should start, in blocks.
    pub start: f32,
    /// The render distance, in chunks.
    pub render_distance: u32,
    pub is_under_water: bool,
    /// This flag is set if the frame asks for no fog in air.
    pub is_air_clear: bool,
}

impl FogConditions {
    pub(super) fn density(&self, model: FogModel, is_for_clouds: bool) -> f32 {
        match model {
            FogModel::Start => self.start,
            FogModel::Exp2 => self.exp2_density(is_for_clouds),
        }
    }

    fn exp2_density(&self, is_for_clouds: bool) -> f32 {
        if self.is_under_water {
            return if is_for_clouds { CLOUDS_UNDER_WATER } else { TERRAIN_UNDER_WATER };
        }
        if self.is_air_clear {
            return 0.0;
        }
        let density = if is_for_clouds { CLOUDS_IN_AIR } else { TERRAIN_IN_AIR };
        density / self.render_distance.max(1).pow(2) as f32
    }
}
