//! How opaque each material is, from `d` and `Tr`, on whose meanings exporters disagree.

/// What one material gives. By the standard, `d` is opacity and `Tr` is 1 − `d`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dissolve {
    pub d: Option<f32>,
    pub tr: Option<f32>,
}

impl Dissolve {
    /// `None` if it gives neither.
    pub fn opacity(self) -> Option<f32> {
        match (self.d, self.tr) {
            // One of the two is a default that nobody set.
            (Some(0.0), Some(tr)) => Some(1.0 - tr),
            (d, tr) => d.or(tr.map(|tr| 1.0 - tr)),
        }
    }

    /// Whether both are given, and no exporter's habit explains the difference.
    pub fn is_contradictory(self) -> bool {
        let Self { d: Some(d), tr: Some(tr) } = self else { return false };
        let is_near = |a: f32, b: f32| (a - b).abs() < 0.02;
        d > 0.0 && tr > 0.0 && !is_near(d, tr) && !is_near(d, 1.0 - tr)
    }
}

/// Whether a file's exporter has the scale the wrong way round: at least half of its materials
/// would be invisible, and none says that it is opaque. At just half, a `d` above 0.5 says so too.
pub(super) fn is_inverted(all: &[Dissolve]) -> bool {
    let count = |opacity| all.iter().filter(|it| it.opacity() == Some(opacity)).count();
    let is_nearly_solid = all.iter().any(|it| it.d > Some(0.5));
    count(0.0) > 0 && count(1.0) == 0 && 2 * count(0.0) >= all.len() + usize::from(is_nearly_solid)
}
