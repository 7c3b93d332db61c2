//! Works out a material's opacity from `d` and `Tr`, whose meanings exporters disagree about.

/// Two values that differ by less than this count as equal.
const TOLERANCE: f32 = 0.02;

/// The values that one material gives. By the standard, `d` is opacity and `Tr` is 1 − `d`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dissolve {
    pub d: Option<f32>,
    pub tr: Option<f32>,
}

impl Dissolve {
    /// Returns `None` if the material gives neither value.
    pub fn opacity(self) -> Option<f32> {
        match (self.d, self.tr) {
            // If the material also has a `Tr`, a `d` of 0 is a default that nobody set.
            (Some(0.0) | None, Some(tr)) => Some(1.0 - tr),
            (d, _) => d,
        }
    }

    /// Returns true if both values are given, and no exporter's habit explains how they differ.
    pub fn is_contradictory(self) -> bool {
        let Self { d: Some(d), tr: Some(tr) } = self else { return false };
        let is_near_d = |value: f32| (d - value).abs() < TOLERANCE;
        d > 0.0 && tr > 0.0 && !is_near_d(tr) && !is_near_d(1.0 - tr)
    }
}

/// Returns true if a file's exporter has the scale the wrong way round. The sign of that is that at
/// least half of the file's materials would be invisible, while none says that it is fully opaque.
pub(super) fn is_inverted(materials: &[Dissolve]) -> bool {
    let count_with = |opacity: f32| {
        materials.iter().filter(|material| material.opacity() == Some(opacity)).count()
    };
    let invisible_count = count_with(0.0);
    if invisible_count == 0 || count_with(1.0) > 0 {
        return false;
    }
    // If exactly half are invisible, any `d` above 0.5 shows that the scale is the right way round.
    if 2 * invisible_count == materials.len() {
        return !materials.iter().any(|material| material.d > Some(0.5));
    }
    2 * invisible_count > materials.len()
}
