//! Merges faces into runs along `u`, and equal runs into rectangles along `v`.
//!
//! Whether a face merges is close to a coin toss, so neither loop branches on it: each writes its
//! result either way, and the comparison only picks the slot.

use std::hint::select_unpredictable;

use super::padded::{CAPACITY, INDEX_MASK, PaddedChunk, STRIDES, boxed};
use super::plane::{self, NEXT_U, NEXT_V, Place};
use super::shade::Corners;
use super::{RenderQueue, Vertex};
use crate::voxels::block::{Blocks, KindId};
use crate::voxels::math::Face;

/// The low byte of a face's `voxel_id`, and above it the flags below.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct FaceMaterial(u16);

impl FaceMaterial {
    const QUEUE_SHIFT: u32 = 8;
    const BLENDED: u16 = 1 << 11;
    const NEVER_MERGED: u16 = 1 << 12;
    const WET: u16 = 1 << 13;

    pub fn id(self) -> u8 {
        self.0 as u8
    }

    /// The index of its [`RenderQueue`].
    pub fn queue(self) -> usize {
        usize::from(self.0 >> Self::QUEUE_SHIFT & 7)
    }

    pub fn is_blended(self) -> bool {
        self.0 & Self::BLENDED != 0
    }

    pub fn is_wet(self) -> bool {
        self.0 & Self::WET != 0
    }
}

/// What each kind adds to a [`FaceMaterial`], as the face's own block and as the one in front of it.
pub(super) struct FaceMaterials {
    own: Box<[u16; KindId::LIMIT]>,
    in_front: Box<[u16; KindId::LIMIT]>,
    /// The high byte of each kind's `voxel_id`.
    high_id: Box<[u8; KindId::LIMIT]>,
}

impl FaceMaterials {
    pub fn new(blocks: &Blocks, merge: bool) -> Self {
        let mut materials = Self { own: boxed(0), in_front: boxed(0), high_id: boxed(0) };
        let flag = |flag: u16, is_set: bool| flag * u16::from(is_set);
        for kind in 0..=blocks.highest_kind().0.max(u8::MAX.into()) {
            let (appearance, index) = (blocks.appearance(KindId(kind)), usize::from(kind));
            let queue = RenderQueue::of(appearance);
            let voxel_id = if index < Vertex::ID_LIMIT { kind } else { appearance.stand_in.0 };
            let [low, high] = voxel_id.to_le_bytes();
            materials.own[index] = u16::from(low)
                | (queue as u16) << FaceMaterial::QUEUE_SHIFT
                | flag(FaceMaterial::BLENDED, queue.is_blended())
                | flag(FaceMaterial::NEVER_MERGED, !merge && !queue.is_blended());
            materials.in_front[index] = flag(FaceMaterial::WET, queue == RenderQueue::Liquid);
            materials.high_id[index] = high;
        }
        materials
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Rectangle {
    pub corners: Corners,
    /// Its lowest face.
    pub place: Place,
    pub material: FaceMaterial,
    pub width: u8,
    pub height: u8,
}

/// The flags that stop merging along `u` and along `v`. Blended quads have an exact drawing order
/// only while upright ones are one block high, and those facing along z one block wide.
const fn merge_stoppers(face: Face) -> [u16; 2] {
    let (any, blended) =
        (FaceMaterial::NEVER_MERGED, FaceMaterial::NEVER_MERGED | FaceMaterial::BLENDED);
    match face.axis() {
        0 => [any, blended],
        1 => [any, any],
        _ => [blended, blended],
    }
}

/// Shades the faces at `places` and joins them into runs. Returns how many it wrote to `runs`.
/// `HAS_HIGH_IDS` is a constant so that the usual chunk, which has none, pays nothing for them.
#[inline(always)]
pub(super) fn join_along_u<const HAS_HIGH_IDS: bool>(
    face: Face,
    places: &[Place],
    chunk: &PaddedChunk,
    samples: &[u16; CAPACITY],
    materials: &FaceMaterials,
    runs: &mut [Rectangle],
) -> usize {
    let [u_stride, v_stride, depth_stride] = plane::strides(face);
    let first_inside: usize = STRIDES.iter().sum();
    let mut count = 0;
    let mut run = Rectangle::default();
    for &place in places {
        let [u, v, depth] = plane::coordinates(place);
        let cell = first_inside + u * u_stride + v * v_stride + depth * depth_stride;
        let front = if face.is_positive() { cell + depth_stride } else { cell - depth_stride };
        let [own, in_front] = [cell & INDEX_MASK, front & INDEX_MASK].map(|index| {
            if HAS_HIGH_IDS {
                usize::from(chunk.kind(index).0) % KindId::LIMIT
            } else {
                usize::from(chunk.ids[index])
            }
        });
        let material = FaceMaterial(materials.own[own] | materials.in_front[in_front]);
        let place =
            if HAS_HIGH_IDS { plane::with_high_id(place, materials.high_id[own]) } else { place };
        let corners = Corners::around(samples, front, u_stride, v_stride);

        let continues = (place == run.place + u32::from(run.width) * NEXT_U)
            & (corners == run.corners)
            & (material == run.material)
            & corners.is_constant_along_u()
            & (material.0 & merge_stoppers(face)[0] == 0);
        let start = select_unpredictable(continues, run.place, place);
        run = Rectangle {
            corners,
            material,
            place: start,
            width: (place - start) as u8 + 1,
            height: 1,
        };
        count += usize::from(!continues);
        runs[count - 1] = run;
    }
    count
}

/// Joins runs in place, and returns how many rectangles are left at the start of the slice.
#[inline(always)]
pub(super) fn join_along_v(face: Face, runs: &mut [Rectangle]) -> usize {
    // For each `u`, the latest rectangle that starts there.
    let mut latest = [0u32; 64];
    let mut count = 0;
    for index in 0..runs.len() {
        let run = runs[index];
        let latest = &mut latest[plane::coordinates(run.place)[0]];
        let below = runs[*latest as usize];
        let continues = (run.place == below.place + u32::from(below.height) * NEXT_V)
            & (run.width == below.width)
            & (run.corners == below.corners)
            & (run.material == below.material)
            & run.corners.is_constant_along_v()
            & (run.material.0 & merge_stoppers(face)[1] == 0);
        runs[count as usize] = run;
        runs[*latest as usize].height += u8::from(continues);
        *latest = select_unpredictable(continues, *latest, count);
        count += u32::from(!continues);
    }
    count as usize
}
