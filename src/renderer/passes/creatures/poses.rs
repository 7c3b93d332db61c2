//! Every pose of a species, as vertices.
//!
//! The contract's `obj` has no skinning, so poses are baked. The body, the head, the legs and the arms
//! each have a series of their own, and a creature is one run from each, drawn in a single call.

use std::f32::consts::TAU;
use std::ops::Range;

use nalgebra_glm::{self as glm, Mat4, Vec3};

use super::solids::triangles_of;
use crate::assets::ModelVertex;
use crate::content::{Joint, Limb, Species};
use crate::renderer::meshes::ObjVertex;
use crate::renderer::scene::CreaturePose;

/// Poses in one cycle of the legs, at each of so many paces.
const PHASES: usize = 32;
const PACES: usize = 3;
/// Poses beyond the one at rest, in each way that a head or an arm moves.
const STEPS: usize = 16;
/// Radians.
const HEAD_TURN: f32 = 0.75;
/// The share of its swing that an arm moves through in a walk.
const ARM_SWAY: f32 = 0.14;
/// How far a leg is drawn up as it comes forwards, as a share of its pivot's height.
const LEG_LIFT: f32 = 0.16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Series {
    Body,
    Head,
    Legs,
    Arms,
}

impl Series {
    const ALL: [Self; 4] = [Self::Body, Self::Head, Self::Legs, Self::Arms];

    fn of(joint: Joint) -> Self {
        match joint {
            Joint::Fixed => Self::Body,
            Joint::Head => Self::Head,
            Joint::Leg => Self::Legs,
            Joint::Arm | Joint::Wing => Self::Arms,
        }
    }

    /// The poses that are baked, in order.
    fn poses(self) -> Vec<CreaturePose> {
        let rest = CreaturePose::default();
        let share = |step: usize, steps: usize| step as f32 / steps as f32;
        let steps = (1..=STEPS).map(|step| share(step, STEPS));
        let both_ways = (0..=2 * STEPS).map(|step| share(step, STEPS) - 1.0);
        let walks = (0..PACES * PHASES).map(|index| CreaturePose {
            pace: share(index / PHASES + 1, PACES),
            stride: share(index % PHASES, PHASES),
            ..rest
        });
        match self {
            Self::Body => vec![rest],
            Self::Head => (both_ways.map(|turn| CreaturePose { turn, ..rest }))
                .chain(steps.map(|dip| CreaturePose { dip, ..rest }))
                .collect(),
            Self::Legs => [rest].into_iter().chain(walks).collect(),
            Self::Arms => ([rest].into_iter().chain(walks))
                .chain(steps.map(|raise| CreaturePose { raise, ..rest }))
                .collect(),
        }
    }

    /// The place in [`Self::poses`] of the one that is most like `pose`.
    fn nearest(self, pose: &CreaturePose) -> usize {
        let step = |share: f32, steps: usize| ((share * steps as f32 + 0.5) as usize).min(steps);
        let walk = || match step(pose.pace, PACES) {
            0 => 0,
            pace => 1 + (pace - 1) * PHASES + step(pose.stride, PHASES) % PHASES,
        };
        match self {
            Self::Body => 0,
            Self::Head => match step(pose.dip, STEPS) {
                0 => step((pose.turn + 1.0) / 2.0, 2 * STEPS),
                dip => 2 * STEPS + dip,
            },
            Self::Legs => walk(),
            Self::Arms => match step(pose.raise, STEPS) {
                0 => walk(),
                raise => PACES * PHASES + raise,
            },
        }
    }
}

/// Where each pose is among the vertices.
pub struct BakedPoses {
    /// For each series: its first vertex, and the vertices in one of its poses.
    series: [(u32, u32); Series::ALL.len()],
    /// No vertex is farther than this from between the feet.
    pub radius: f32,
}

impl BakedPoses {
    /// The colours of what glows are multiplied by `glare`.
    pub fn new(species: &Species, glare: f32) -> (Self, Vec<ObjVertex>) {
        let mut vertices = Vec::new();
        let series = Series::ALL.map(|series| {
            let limbs = species.limbs.iter().filter(|limb| Series::of(limb.joint) == series);
            let limbs: Vec<_> = limbs.map(|limb| (limb, at_rest(limb, glare))).collect();
            let (first, poses) = (vertices.len(), series.poses());
            for pose in &poses {
                for (limb, rest) in &limbs {
                    add_posed(&mut vertices, limb, rest, pose);
                }
            }
            (first as u32, ((vertices.len() - first) / poses.len()) as u32)
        });
        let reaches = vertices.iter().map(|vertex| Vec3::from(vertex.model.position).norm());
        (Self { series, radius: reaches.fold(0.0, f32::max) }, vertices)
    }

    pub fn runs(&self, pose: &CreaturePose) -> impl Iterator<Item = Range<u32>> {
        let all = Series::ALL.into_iter().zip(self.series);
        all.filter(|(_, (_, count))| *count > 0).map(|(series, (first, count))| {
            let start = first + series.nearest(pose) as u32 * count;
            start..start + count
        })
    }
}

/// One side of a limb, if it is a pair.
fn at_rest(limb: &Limb, glare: f32) -> Vec<ObjVertex> {
    let mut vertices = Vec::new();
    for solid in &limb.solids {
        let first = vertices.len();
        let color = solid.color.map(|channel| if solid.glows { channel * glare } else { channel });
        for corners @ [a, b, c] in triangles_of(solid.shape) {
            let normal = (b - a).cross(&(c - a)).normalize().into();
            vertices.extend(corners.map(|corner| ObjVertex {
                model: ModelVertex { position: corner.into(), uv: [0.5; 2], normal, color },
                surface: [1.0, 1.0, 0.0, solid.glows.into()],
            }));
        }
        if solid.is_pair {
            let second = vertices.len();
            vertices.extend_from_within(first..);
            mirror(&mut vertices[second..]);
        }
    }
    vertices
}

fn mirror(triangles: &mut [ObjVertex]) {
    // Backwards, they still face outwards.
    triangles.reverse();
    for ObjVertex { model, .. } in triangles {
        model.position[2] *= -1.0;
        model.normal[2] *= -1.0;
    }
}

fn add_posed(vertices: &mut Vec<ObjVertex>, limb: &Limb, rest: &[ObjVertex], pose: &CreaturePose) {
    let sum: Vec3 = rest.iter().map(|vertex| Vec3::from(vertex.model.position)).sum();
    let outwards = sum / rest.len().max(1) as f32 - limb.pivot;
    let other_side = CreaturePose { stride: pose.stride + 0.5, turn: -pose.turn, ..*pose };
    for (pose, is_mirrored) in [(pose, false), (&other_side, true)] {
        if is_mirrored && !limb.is_pair {
            continue;
        }
        let (first, matrix) = (vertices.len(), movement(limb, outwards, pose));
        let (turn, shift) = (glm::mat4_to_mat3(&matrix), matrix.column(3).xyz());
        vertices.extend(rest.iter().map(|&ObjVertex { model, surface }| {
            let position = (turn * Vec3::from(model.position) + shift).into();
            let normal = (turn * Vec3::from(model.normal)).into();
            ObjVertex { model: ModelVertex { position, normal, ..model }, surface }
        }));
        if is_mirrored {
            mirror(&mut vertices[first..]);
        }
    }
}

/// `outwards` is from the limb's pivot to its middle.
fn movement(limb: &Limb, outwards: Vec3, pose: &CreaturePose) -> Mat4 {
    let (ahead, onwards) = ((pose.stride + limb.phase) * TAU).sin_cos();
    let about = |axis: Vec3, share: f32| glm::rotation(limb.swing * share, &axis);
    let turned = match limb.joint {
        Joint::Fixed => Mat4::identity(),
        Joint::Head => {
            glm::rotation(-HEAD_TURN * pose.turn, &Vec3::y()) * about(Vec3::z(), -pose.dip)
        }
        Joint::Leg => {
            // A leg that hangs down swings like a pendulum, and one that sticks out rows.
            let axis = outwards.cross(&Vec3::x()).try_normalize(1e-4).unwrap_or(Vec3::z());
            let lift = LEG_LIFT * limb.pivot.y * pose.pace * onwards.max(0.0);
            glm::translation(&(Vec3::y() * lift)) * about(axis, pose.pace * ahead)
        }
        Joint::Arm => about(Vec3::z(), pose.raise + ARM_SWAY * pose.pace * ahead),
        Joint::Wing => about(Vec3::x(), -limb.pivot.z.signum() * pose.raise),
    };
    glm::translation(&limb.pivot) * turned * glm::translation(&-limb.pivot)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_baked_pose_is_the_nearest_to_itself_and_no_pose_is_out_of_range() {
        for series in Series::ALL {
            let poses = series.poses();
            assert!(poses.iter().map(|pose| series.nearest(pose)).eq(0..poses.len()));
            for it in [-9.0, 9.0, f32::NAN] {
                let wild = CreaturePose { stride: it, pace: it, turn: it, dip: it, raise: it };
                assert!(series.nearest(&wild) < poses.len());
            }
        }
    }
}
