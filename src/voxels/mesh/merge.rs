//! Merges faces into runs along `u`, and equal runs into rectangles along `v`.
//!
//! Whether a face merges is close to a coin toss, so neither loop branches on it: each writes its
//! result either way, and the comparison only picks the slot.

use std::hint::select_unpredictable;

use super::TerrainPass;
use super::padded::{CAPACITY, INDEX_MASK, PaddedChunk, STRIDES};
use super::plane::{self, NEXT_U, NEXT_V, Place};
use super::shade::Corners;
use crate::voxels::block::{BlockId, Blocks};
use crate::voxels::math::Face;

/// A face's block id in the low byte, and above it the flags below.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct FaceMaterial(u16);

impl FaceMaterial {
    const PASS_SHIFT: u32 = 8;
    const BLENDED: u16 = 1 << 11;
    const NEVER_MERGED: u16 = 1 << 12;
    const WET: u16 = 1 << 13;

    pub fn id(self) -> u8 {
        self.0 as u8
    }

    /// The index of its [`TerrainPass`].
    pub fn pass(self) -> usize {
        usize::from(self.0 >> Self::PASS_SHIFT & 7)
    }

    pub fn is_blended(self) -> bool {
        self.0 & Self::BLENDED != 0
    }

    pub fn is_wet(self) -> bool {
        self.0 & Self::WET != 0
    }
}

/// What each id adds to a [`FaceMaterial`], as the face's own block and as the one in front of it.
pub(super) struct FaceMaterials {
    own: [u16; 256],
    in_front: [u16; 256],
}

impl FaceMaterials {
    pub fn new(blocks: &Blocks, merge: bool) -> Self {
        let pass = |id: usize| TerrainPass::of(blocks.get(BlockId(id as u8)));
        let flag = |flag: u16, is_set: bool| flag * u16::from(is_set);
        Self {
            own: std::array::from_fn(|id| {
                id as u16
                    | (pass(id) as u16) << FaceMaterial::PASS_SHIFT
                    | flag(FaceMaterial::BLENDED, pass(id).is_blended())
                    | flag(FaceMaterial::NEVER_MERGED, !merge && !pass(id).is_blended())
            }),
            in_front: std::array::from_fn(|id| {
                flag(FaceMaterial::WET, pass(id) == TerrainPass::Liquid)
            }),
        }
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
#[inline(always)]
pub(super) fn join_along_u(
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
        let id = |index: usize| usize::from(chunk.ids[index & INDEX_MASK]);
        let material = FaceMaterial(materials.own[id(cell)] | materials.in_front[id(front)]);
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
