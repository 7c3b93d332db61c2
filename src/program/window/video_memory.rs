//! Decides which setting to lower when video memory runs out.

use crate::game::settings::Settings;

/// The new render distance is this fraction of the distance that had loaded when memory ran out.
/// The rest is left as room for hillier land.
const KEPT_FRACTION: f64 = 0.75;
/// Antialiasing is turned off before the render distance falls below this many chunks.
const SHORT_DISTANCE: u32 = 2;

/// The things that were using video memory when it ran out.
#[derive(Clone, Copy, Debug)]
pub struct MemoryUse {
    pub render_distance: u32,
    /// The distance out to which meshes had been uploaded, in chunks.
    pub loaded_distance: f64,
    pub samples: u32,
    pub has_far_terrain: bool,
}

/// A change to the settings that saves video memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Downgrade {
    /// The render distance falls to this many chunks.
    RenderDistance(u32),
    NoAntialiasing,
    NoFarTerrain,
}

impl MemoryUse {
    /// Returns the next thing to give up, or `None` if nothing is left.
    pub fn choose_downgrade(self) -> Option<Downgrade> {
        let near_downgrade = self.choose_near_downgrade();
        // Far terrain goes first if all the near land fitted, and before the near land gets short.
        let near_land_fitted = self.loaded_distance >= f64::from(self.render_distance);
        let near_land_would_be_short = match near_downgrade {
            Some(Downgrade::RenderDistance(chunks)) => chunks <= SHORT_DISTANCE,
            Some(_) => false,
            None => true,
        };
        if self.has_far_terrain && (near_land_fitted || near_land_would_be_short) {
            Some(Downgrade::NoFarTerrain)
        } else {
            near_downgrade
        }
    }

    /// Returns what to give up if far terrain is left out of account.
    fn choose_near_downgrade(self) -> Option<Downgrade> {
        let fitting_distance = (self.loaded_distance * KEPT_FRACTION) as u32;
        let one_chunk_less = self.render_distance - 1;
        // If hardly any land had loaded, it is the picture itself that is too large.
        if self.samples > 1 && fitting_distance.min(one_chunk_less) < SHORT_DISTANCE {
            return Some(Downgrade::NoAntialiasing);
        }
        if one_chunk_less == 0 {
            return None;
        }
        Some(Downgrade::RenderDistance(fitting_distance.max(SHORT_DISTANCE).min(one_chunk_less)))
    }
}

impl Downgrade {
    pub fn apply(self, settings: &mut Settings) {
        match self {
            Self::RenderDistance(chunks) => settings.render_distance = chunks,
            Self::NoAntialiasing => settings.samples = 1,
            Self::NoFarTerrain => settings.far_distance = 0,
        }
    }

    /// Returns the message that tells the player of the change.
    pub fn message(self) -> String {
        let change = match self {
            Self::RenderDistance(chunks) => format!("the render distance is now {chunks}"),
            Self::NoAntialiasing => "antialiasing is now off".to_owned(),
            Self::NoFarTerrain => "far terrain is now off".to_owned(),
        };
        format!(
            "Video memory ran out, so {change}. That lasts until you quit, or change it in Options"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Downgrade::{NoAntialiasing, NoFarTerrain, RenderDistance};
    use super::*;

    /// Describes near land alone, with no antialiasing.
    fn plain(render_distance: u32, loaded_distance: f64) -> MemoryUse {
        MemoryUse { render_distance, loaded_distance, samples: 1, has_far_terrain: false }
    }

    fn antialiased(render_distance: u32, loaded_distance: f64) -> MemoryUse {
        MemoryUse { samples: 4, ..plain(render_distance, loaded_distance) }
    }

    fn with_far_terrain(near: MemoryUse) -> MemoryUse {
        MemoryUse { has_far_terrain: true, ..near }
    }

    #[test]
    fn the_distance_falls_to_what_fitted_and_there_is_an_end_to_downgrading() {
        assert_eq!(antialiased(32, 20.0).choose_downgrade(), Some(RenderDistance(15)));
        assert_eq!(antialiased(3, 4.5).choose_downgrade(), Some(RenderDistance(2)));
        assert_eq!(antialiased(12, 0.0).choose_downgrade(), Some(NoAntialiasing));
        assert_eq!(plain(12, 0.0).choose_downgrade(), Some(RenderDistance(2)));
        assert_eq!(plain(2, 3.0).choose_downgrade(), Some(RenderDistance(1)));
        assert_eq!(plain(1, 2.0).choose_downgrade(), None);
    }

    #[test]
    fn far_terrain_goes_if_the_near_land_fitted_or_would_get_short() {
        let choose = |near| with_far_terrain(near).choose_downgrade();
        assert_eq!(choose(antialiased(32, 20.0)), Some(RenderDistance(15)));
        assert_eq!(choose(antialiased(10, 10.6)), Some(NoFarTerrain));
        assert_eq!(choose(plain(12, 0.0)), Some(NoFarTerrain));
    }
}
