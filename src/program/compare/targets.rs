//! Compares what two packs leave in their targets, by the values themselves and not by pictures of them.

use anyhow::Result;

use crate::renderer::FrameRenderer;
use crate::renderer::gl::{TargetFormat, TargetSpec};
use crate::renderer::shader::pack_pipeline::COLOR;

/// Nearly all of a depth buffer's range is in its later digits.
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
    /// 0 for the first pack, and 1 for the second.
    OnlyIn(usize),
    /// In size or in channels, as the text says.
    Unlike(String),
    Compared {
        percent: f64,
        largest_error: f32,
    },
}

impl TargetValues {
    /// Those of the last frame, but for the picture itself.
    pub fn of(renderer: &FrameRenderer) -> Result<Vec<Self>> {
        let picture = renderer.target(COLOR)?;
        let mut all = Vec::new();
        for name in renderer.target_names() {
            let target = renderer.target(name)?;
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

    /// `tolerance` is out of 255.
    fn compare(&self, other: &Self, tolerance: u8) -> TargetVerdict {
        let format = self.spec.format;
        let channels = self.spec.format.channels();
        if (self.spec.size, channels) != (other.spec.size, other.spec.format.channels()) {
            let [a, b] = [self, other].map(|Self { spec, .. }| {
                format!("{}×{} {:?}", spec.size[0], spec.size[1], spec.format).to_lowercase()
            });
            return TargetVerdict::Unlike(format!("{a} and {b}"));
        }
        let allowed = match format {
            TargetFormat::Depth24 => DEPTH_TOLERANCE,
            _ => (f32::from(tolerance) + 1e-3) / 255.0,
        };
        let error = |(a, b): (&f32, &f32)| match (a - b).abs() {
            _ if a == b || a.is_nan() && b.is_nan() => 0.0,
            error if error.is_nan() => f32::INFINITY,
            error => error,
        };
        let texels = self.values.chunks(channels).zip(other.values.chunks(channels));
        let errors =
            Vec::from_iter(texels.map(|(a, b)| a.iter().zip(b).map(error).fold(0.0, f32::max)));
        let differing = errors.iter().filter(|&&error| error > allowed).count();
        let percent = 100.0 * differing as f64 / errors.len() as f64;
        TargetVerdict::Compared { percent, largest_error: errors.into_iter().fold(0.0, f32::max) }
    }
}

impl TargetDifference {
    pub fn between(a: &[TargetValues], b: &[TargetValues], tolerance: u8) -> Vec<Self> {
        let find = |all: &[TargetValues], name: &str| all.iter().position(|it| it.name == name);
        let of_a = a.iter().map(|own| {
            let compared = find(b, &own.name).map(|other| own.compare(&b[other], tolerance));
            Self { name: own.name.clone(), verdict: compared.unwrap_or(TargetVerdict::OnlyIn(0)) }
        });
        let only_in_b = b.iter().filter(|own| find(a, &own.name).is_none());
        of_a.chain(
            only_in_b.map(|own| Self { name: own.name.clone(), verdict: TargetVerdict::OnlyIn(1) }),
        )
        .collect()
    }

    /// Whether both packs have it, and it is not the same in both.
    pub fn differs(&self) -> bool {
        !matches!(
            self.verdict,
            TargetVerdict::OnlyIn(_) | TargetVerdict::Compared { percent: 0.0, .. }
        )
    }
}
