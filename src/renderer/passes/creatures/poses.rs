//! Bakes every pose of a species into vertices.
//!
//! A pack's `obj` program has no skinning, so poses are baked in advance. The body, the head, the
//! legs and the arms each have their own series of poses. A creature is one pose from each series,
//! and all four are drawn in a single call.

use std::f32::consts::TAU;
use std::ops::Range;

use nalgebra_glm::{self as glm, Mat4, Vec3};

use super::solids::triangles_of;
use crate::assets::ModelVertex;
use crate::content::{Joint, Limb, Species};
use crate::renderer::meshes::ObjVertex;
use crate::renderer::scene::CreaturePose;

/// The number of poses in one cycle of the legs.
const STRIDE_STEPS: usize = 32;
/// The walk is baked at this many speeds, besides standing still. Faster legs swing wider.
const PACE_STEPS: usize = 3;
const WALK_POSES: usize = PACE_STEPS * STRIDE_STEPS;
/// The number of poses, besides the one at rest, for each way in which a head or an arm can move.
const BEND_STEPS: usize = 16;
/// A head can turn this many radians to either side.
const MAX_HEAD_TURN: f32 = 0.75;
/// In a walk, an arm moves through this fraction of its full swing.
const ARM_SWAY: f32 = 0.14;
/// As a leg comes forwards, it is lifted by this fraction of the height of its pivot.
const LEG_LIFT: f32 = 0.16;

/// A group of limbs that are posed together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BodyPart {
    Body,
    Head,
    Legs,
    Arms,
}

impl BodyPart {
    const ALL: [Self; 4] = [Self::Body, Self::Head, Self::Legs, Self::Arms];

    fn of(joint: Joint) -> Self {
        match joint {
            Joint::Fixed => Self::Body,
            Joint::Head => Self::Head,
            Joint::Leg => Self::Legs,
            Joint::Arm | Joint::Wing => Self::Arms,
        }
    }

    /// Returns the series of poses that are baked for this part.
    fn poses(self) -> Vec<CreaturePose> {
        let rest = CreaturePose::default();
        let bend = |step: usize| step as f32 / BEND_STEPS as f32;
        // A turn runs from −1 to 1. A dip lowers the head, and a raise lifts the arms.
        let turns =
            (0..=2 * BEND_STEPS).map(|step| CreaturePose { turn: bend(step) - 1.0, ..rest });
        let dips = (1..=BEND_STEPS).map(|step| CreaturePose { dip: bend(step), ..rest });
        let raises = (1..=BEND_STEPS).map(|step| CreaturePose { raise: bend(step), ..rest });
        let walks = (0..WALK_POSES).map(|index| CreaturePose {
            pace: (index / STRIDE_STEPS + 1) as f32 / PACE_STEPS as f32,
            stride: (index % STRIDE_STEPS) as f32 / STRIDE_STEPS as f32,
            ..rest
        });
        match self {
            Self::Body => vec![rest],
            Self::Head => turns.chain(dips).collect(),
            Self::Legs => [rest].into_iter().chain(walks).collect(),
            Self::Arms => [rest].into_iter().chain(walks).chain(raises).collect(),
        }
    }

    /// Returns the index in [`Self::poses`] of the pose that is most like `pose`.
    fn nearest_pose(self, pose: &CreaturePose) -> usize {
        // A head's dips follow its turns, and an arm's raises follow its walking poses. A dip or a
        // raise that rounds to step 0 is ignored, and the turn or the walk is used instead.
        match self {
            Self::Body => 0,
            Self::Head => match nearest_step(pose.dip, BEND_STEPS) {
                // A turn, which runs from −1 to 1, is mapped to the range from 0 to 1.
                0 => nearest_step((pose.turn + 1.0) / 2.0, 2 * BEND_STEPS),
                dip => 2 * BEND_STEPS + dip,
            },
            Self::Legs => nearest_walk_pose(pose),
            Self::Arms => match nearest_step(pose.raise, BEND_STEPS) {
                0 => nearest_walk_pose(pose),
                raise => WALK_POSES + raise,
            },
        }
    }
}

/// Rounds a value from 0 to 1 to a whole step from 0 to `steps`. Any other value is clamped.
fn nearest_step(value: f32, steps: usize) -> usize {
    ((value * steps as f32 + 0.5) as usize).min(steps)
}

/// Returns an index into a series that starts with the pose at rest, followed by the walking poses.
fn nearest_walk_pose(pose: &CreaturePose) -> usize {
    let stride = nearest_step(pose.stride, STRIDE_STEPS) % STRIDE_STEPS;
    match nearest_step(pose.pace, PACE_STEPS) {
        0 => 0,
        pace => 1 + (pace - 1) * STRIDE_STEPS + stride,
    }
}

/// An index of where each pose of a species is among its vertices.
pub struct BakedPoses {
    series: [PoseSeries; BodyPart::ALL.len()],
    /// No vertex is farther than this from the point between the feet.
    pub radius: f32,
}

/// The poses of one part of the body. They follow one another, and all have the same length.
#[derive(Clone, Copy)]
struct PoseSeries {
    part: BodyPart,
    first_vertex: u32,
    vertices_per_pose: u32,
}

impl BakedPoses {
    /// Fills `vertices`, which must be empty, with every pose of `species`. The colours of the
    /// solids that glow are multiplied by `glow_scale`.
    pub fn bake(species: &Species, glow_scale: f32, vertices: &mut Vec<ObjVertex>) -> Self {
        let series = BodyPart::ALL.map(|part| {
            let limbs: Vec<_> =
                species.limbs.iter().filter(|limb| BodyPart::of(limb.joint) == part).collect();
            let at_rest: Vec<_> = limbs.iter().map(|limb| limb_at_rest(limb, glow_scale)).collect();
            let poses = part.poses();
            let first_vertex = vertices.len();
            for pose in &poses {
                for (limb, rest) in limbs.iter().zip(&at_rest) {
                    add_posed_limb(vertices, limb, rest, pose);
                }
            }
            let vertices_per_pose = ((vertices.len() - first_vertex) / poses.len()) as u32;
            PoseSeries { part, first_vertex: first_vertex as u32, vertices_per_pose }
        });
        let distances = vertices.iter().map(|vertex| Vec3::from(vertex.model.position).norm());
        Self { series, radius: distances.fold(0.0, f32::max) }
    }

    /// Returns the ranges of vertices that together show `pose`.
    pub fn vertex_ranges(&self, pose: &CreaturePose) -> impl Iterator<Item = Range<u32>> {
        self.series.into_iter().filter(|series| series.vertices_per_pose > 0).map(|series| {
            let index = series.part.nearest_pose(pose) as u32;
            let start = series.first_vertex + index * series.vertices_per_pose;
            start..start + series.vertices_per_pose
        })
    }
}

/// Returns the triangles of a limb at rest. If the limb is a pair, these are of one side only.
fn limb_at_rest(limb: &Limb, glow_scale: f32) -> Vec<ObjVertex> {
    let mut vertices = Vec::new();
    for solid in &limb.solids {
        let start = vertices.len();
        let brightness = if solid.glows { glow_scale } else { 1.0 };
        let color = solid.color.map(|channel| channel * brightness);
        for [a, b, c] in triangles_of(solid.shape) {
            let normal = (b - a).cross(&(c - a)).normalize().into();
            for corner in [a, b, c] {
                let model = ModelVertex { position: corner.into(), uv: [0.5; 2], normal, color };
                vertices.push(ObjVertex::lit_by_uniform(model, solid.glows.into()));
            }
        }
        if solid.is_pair {
            let copy_start = vertices.len();
            vertices.extend_from_within(start..);
            mirror(&mut vertices[copy_start..]);
        }
    }
    vertices
}

/// Reflects triangles from one side of the body to the other.
fn mirror(triangles: &mut [ObjVertex]) {
    // A reflection turns triangles inside out, so their vertices are reversed to undo that.
    triangles.reverse();
    for ObjVertex { model, .. } in triangles {
        // A creature faces +X, so its sides lie along z.
        model.position[2] *= -1.0;
        model.normal[2] *= -1.0;
    }
}

/// Adds a limb in `pose`. A pair also gets its mirror image, half a stride out of phase.
fn add_posed_limb(
    vertices: &mut Vec<ObjVertex>,
    limb: &Limb,
    rest: &[ObjVertex],
    pose: &CreaturePose,
) {
    let sum: Vec3 = rest.iter().map(|vertex| Vec3::from(vertex.model.position)).sum();
    let centre = sum / rest.len().max(1) as f32;
    let pivot_to_centre = centre - limb.pivot;
    add_transformed(vertices, rest, &limb_transform(limb, pivot_to_centre, pose));
    if limb.is_pair {
        // Mirroring reverses a turn, so the turn is negated first.
        let other_side = CreaturePose { stride: pose.stride + 0.5, turn: -pose.turn, ..*pose };
        let start = vertices.len();
        add_transformed(vertices, rest, &limb_transform(limb, pivot_to_centre, &other_side));
        mirror(&mut vertices[start..]);
    }
}

fn add_transformed(vertices: &mut Vec<ObjVertex>, rest: &[ObjVertex], transform: &Mat4) {
    let rotation = glm::mat4_to_mat3(transform);
    let translation = transform.column(3).xyz();
    vertices.extend(rest.iter().map(|vertex| {
        let position = (rotation * Vec3::from(vertex.model.position) + translation).into();
        let normal = (rotation * Vec3::from(vertex.model.normal)).into();
        ObjVertex { model: ModelVertex { position, normal, ..vertex.model }, ..*vertex }
    }));
}

/// Returns the matrix that moves a limb from rest into `pose`. A creature faces +X.
fn limb_transform(limb: &Limb, pivot_to_centre: Vec3, pose: &CreaturePose) -> Mat4 {
    let cycle_angle = (pose.stride + limb.phase) * TAU;
    let (forward_reach, forward_speed) = cycle_angle.sin_cos();
    let swing_about = |axis: Vec3, fraction: f32| glm::rotation(limb.swing * fraction, &axis);
    let about_pivot = match limb.joint {
        Joint::Fixed => Mat4::identity(),
        Joint::Head => {
            glm::rotation(-MAX_HEAD_TURN * pose.turn, &Vec3::y())
                * swing_about(Vec3::z(), -pose.dip)
        }
        Joint::Leg => {
            // A leg that hangs down swings like a pendulum, and one that sticks out rows like an
            // oar.
            let axis = pivot_to_centre.cross(&Vec3::x()).try_normalize(1e-4).unwrap_or(Vec3::z());
            let lift = LEG_LIFT * limb.pivot.y * pose.pace * forward_speed.max(0.0);
            glm::translation(&(Vec3::y() * lift)) * swing_about(axis, pose.pace * forward_reach)
        }
        Joint::Arm => swing_about(Vec3::z(), pose.raise + ARM_SWAY * pose.pace * forward_reach),
        // The sign of the pivot's z tells which side the wing is on, so that either side rises.
        Joint::Wing => swing_about(Vec3::x(), -limb.pivot.z.signum() * pose.raise),
    };
    glm::translation(&limb.pivot) * about_pivot * glm::translation(&-limb.pivot)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_baked_pose_is_the_nearest_to_itself_and_no_pose_is_out_of_range() {
        for part in BodyPart::ALL {
            let poses = part.poses();
            for (index, pose) in poses.iter().enumerate() {
                assert_eq!(part.nearest_pose(pose), index);
            }
            for wild in [-9.0, 9.0, f32::NAN] {
                let pose =
                    CreaturePose { stride: wild, pace: wild, turn: wild, dip: wild, raise: wild };
                assert!(part.nearest_pose(&pose) < poses.len());
            }
        }
    }
}
