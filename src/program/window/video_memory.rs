//! What to give up when video memory runs out.

/// Of the distance that had loaded when it ran out: the rest is room for hillier land.
const KEPT_SHARE: f64 = 0.75;
/// In chunks. Antialiasing goes before the distance falls below this.
const SHORT_DISTANCE: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cutback {
    Distance(u32),
    Antialiasing,
    FarTerrain,
}

impl Cutback {
    /// `loaded` is how far meshes had been uploaded, in chunks. `None` if nothing is left to give up.
    pub fn choose(distance: u32, loaded: f64, samples: u32, has_far_terrain: bool) -> Option<Self> {
        // Far terrain goes first if near land is whole, and before near land gets short.
        match Self::of_near_land(distance, loaded, samples) {
            _ if has_far_terrain && loaded >= distance.into() => Some(Self::FarTerrain),
            None | Some(Self::Distance(..=SHORT_DISTANCE)) if has_far_terrain => {
                Some(Self::FarTerrain)
            }
            near => near,
        }
    }

    fn of_near_land(distance: u32, loaded: f64, samples: u32) -> Option<Self> {
        let fitting = (loaded * KEPT_SHARE) as u32;
        // With hardly any land loaded, it is the picture that is too large.
        if samples > 1 && fitting.min(distance - 1) < SHORT_DISTANCE {
            return Some(Self::Antialiasing);
        }
        (distance > 1).then(|| Self::Distance(fitting.max(SHORT_DISTANCE).min(distance - 1)))
    }

    pub fn news(self) -> String {
        let change = match self {
            Self::Distance(chunks) => format!("the render distance is now {chunks}"),
            Self::Antialiasing => "antialiasing is now off".into(),
            Self::FarTerrain => "far terrain is now off".into(),
        };
        format!(
            "Video memory ran out, so {change}. That lasts until you quit, or change it in Options"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Cutback::{Antialiasing, Distance, FarTerrain};
    use super::*;

    #[test]
    fn the_distance_falls_to_what_fitted_and_there_is_an_end_to_cutting_back() {
        assert_eq!(Cutback::choose(32, 20.0, 4, false), Some(Distance(15)));
        assert_eq!(Cutback::choose(3, 4.5, 4, false), Some(Distance(2)));
        assert_eq!(Cutback::choose(12, 0.0, 4, false), Some(Antialiasing));
        assert_eq!(Cutback::choose(12, 0.0, 1, false), Some(Distance(2)));
        assert_eq!(Cutback::choose(2, 3.0, 1, false), Some(Distance(1)));
        assert_eq!(Cutback::choose(1, 2.0, 1, false), None);
        assert_eq!(Cutback::choose(32, 20.0, 4, true), Some(Distance(15)));
        assert_eq!(Cutback::choose(10, 10.6, 4, true), Some(FarTerrain));
        assert_eq!(Cutback::choose(12, 0.0, 1, true), Some(FarTerrain));
    }
}
