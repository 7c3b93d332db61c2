//! Compares the values that two packs leave in their render targets.

use anyhow::Result;

use crate::renderer::FrameRenderer;
use crate::renderer::gl::{TargetFormat, TargetSpec};
use crate::renderer::shader::pack_pipeline::COLOR;

/// Depths lie very close together near 1, so they need a much finer tolerance than colours.
const DEPTH_TOLERANCE: f32 = 1e-6;

pub struct TargetValues {
    name: String,
    spec: TargetSpec,
    values: Vec<f32>,
}

pub struct TargetDifference {
    pub name: String,
    pub verdict: TargetVerdict,
}

#[derive(Debug, PartialEq)]
pub enum TargetVerdict {
    /// Only one pack has the target. The index is 0 for the first pack, and 1 for the second.
    OnlyIn(usize),
    /// The two targets differ in size or in channels, as the text describes.
    Unlike(String),
    Compared {
        percent: f64,
        largest_error: f32,
    },
}

impl TargetValues {
    /// Reads back every target of the last frame, except for the picture itself.
    pub fn of(renderer: &FrameRenderer) -> Result<Vec<Self>> {
        let picture = renderer.target(COLOR)?;
        let mut all = Vec::new();
        for name in renderer.target_names() {
            let target = renderer.target(name)?;
            // A spec includes its name, so only the picture itself has the same spec as `picture`.
            if target.spec() != picture.spec() {
                let spec = target.spec().clone();
                all.push(Self {
                    name: name.clone(),
                    values: target.read_values(spec.area()),
                    spec,
                });
            }
        }
        Ok(all)
    }

    /// Compares two targets of the same name. `tolerance` is out of 255.
    fn compare(&self, other: &Self, tolerance: u8) -> TargetVerdict {
        let channels = self.spec.format.channels();
        if self.spec.size != other.spec.size || channels != other.spec.format.channels() {
            return TargetVerdict::Unlike(format!("{} and {}", self.describe(), other.describe()));
        }
        let allowed = match self.spec.format {
            TargetFormat::Depth24 => DEPTH_TOLERANCE,
            // The small margin keeps rounding from failing a difference of exactly the tolerance.
            _ => (f32::from(tolerance) + 1e-3) / 255.0,
        };
        let texels = self.values.chunks(channels).zip(other.values.chunks(channels));
        let errors: Vec<f32> = texels.map(|(a, b)| texel_error(a, b)).collect();
        let differing = errors.iter().filter(|&&error| error > allowed).count();
        let percent = 100.0 * differing as f64 / errors.len() as f64;
        TargetVerdict::Compared { percent, largest_error: errors.into_iter().fold(0.0, f32::max) }
    }

    fn describe(&self) -> String {
        let [width, height] = self.spec.size;
        format!("{width}×{height} {:?}", self.spec.format).to_lowercase()
    }
}

/// Returns the largest difference in any channel. Two NaNs count as equal, and so do two infinities
/// of the same sign. A NaN against a number is an infinite error.
fn texel_error(texel_a: &[f32], texel_b: &[f32]) -> f32 {
    let mut largest = 0.0f32;
    for (a, b) in texel_a.iter().zip(texel_b) {
        let is_same = a == b || (a.is_nan() && b.is_nan());
        if !is_same {
            let error = (a - b).abs();
            largest = largest.max(if error.is_nan() { f32::INFINITY } else { error });
        }
    }
    largest
}

impl TargetDifference {
    pub fn between(a: &[TargetValues], b: &[TargetValues], tolerance: u8) -> Vec<Self> {
        let mut differences = Vec::new();
        for target in a {
            let verdict = match b.iter().find(|other| other.name == target.name) {
                Some(other) => target.compare(other, tolerance),
                None => TargetVerdict::OnlyIn(0),
            };
            differences.push(Self { name: target.name.clone(), verdict });
        }
        for target in b {
            if a.iter().all(|other| other.name != target.name) {
                differences
                    .push(Self { name: target.name.clone(), verdict: TargetVerdict::OnlyIn(1) });
            }
        }
        differences
    }

    /// Returns whether both packs have the target, and it is not the same in both.
    pub fn differs(&self) -> bool {
        !matches!(
            self.verdict,
            TargetVerdict::OnlyIn(_) | TargetVerdict::Compared { percent: 0.0, .. }
        )
    }
}
