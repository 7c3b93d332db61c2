//! Ambient occlusion and smooth light near slabs and stairs, and on every shaped block.
//!
//! It is the rule of `shade`, on a grid of half blocks: a corner takes in the four eighths of cells
//! that lie in front of it. Among whole cubes the two give the same.

use std::array::from_fn;

use super::padded::{CAPACITY, PaddedChunk, STRIDES};
use super::plane;
use super::shade::{Corners, OPAQUE_SAMPLE};
use crate::voxels::block::Cuboid;
use crate::voxels::math::Face;
use crate::voxels::world::Light;

/// A bit for each eighth of a cell that `cuboids` fill. Bit n of its number is set in the high half along axis n.
pub(super) fn octants_of(cuboids: &[Cuboid]) -> u8 {
    let is_filled = |octant: &u8| {
        let low = |axis: usize| (octant >> axis & 1) * Cuboid::HALF;
        cuboids
            .iter()
            .any(|it| (0..3).all(|axis| (it.min[axis]..it.max[axis]).contains(&low(axis))))
    };
    (0..8).filter(is_filled).map(|octant| 1 << octant).sum()
}

#[derive(Clone, Copy)]
pub(super) struct FineShading<'a> {
    pub chunk: &'a PaddedChunk,
    pub samples: &'a [u16; CAPACITY],
    /// Indexed like those.
    pub octants: &'a [u8; CAPACITY],
}

impl FineShading<'_> {
    /// Of a rectangle of the cell at `index`, whose edges are at halves of it.
    pub fn on_grid(self, index: usize, rectangle: Cuboid, face: Face) -> Corners {
        let [u, v, depth] = plane::axes(face);
        let [min, max] =
            [rectangle.min, rectangle.max].map(|it| it.map(|at| i32::from(at / Cuboid::HALF)));
        let mut corners = Corners { light: 0, ambient_occlusion: 0 };
        for corner in 0..4 {
            let (mut own, mut steps) = (min, [0; 3]);
            own[depth] -= i32::from(!face.is_positive());
            for (bit, axis) in [(1, u), (2, v)] {
                (own[axis], steps[axis]) =
                    if corner & bit == 0 { (min[axis], -1) } else { (max[axis] - 1, 1) };
            }
            let own_light = self.octant(index, own).0;
            let (mut sun, mut block, mut open) = (own_light.sun(), own_light.block(), 0);
            for moved in [&[u][..], &[v], &[u, v]] {
                let at = from_fn(|axis| own[axis] + i32::from(moved.contains(&axis)) * steps[axis]);
                let (light, is_filled) = self.octant(index, at);
                let light = if is_filled { own_light } else { light };
                (sun, block) = (sun + light.sun(), block + light.block());
                open += u32::from(!is_filled);
            }
            corners.light |= u32::from(Light::new(sun / 4, block / 4).0) << (8 * corner);
            corners.ambient_occlusion |= open << (2 * corner);
        }
        corners
    }

    /// Of any rectangle, from the shading at the corners of its cell. One that is inside the cell has no
    /// ambient occlusion, or a pane or a door would be dark all over.
    pub fn interpolated(self, index: usize, rectangle: Cuboid, face: Face) -> Corners {
        let ([u, v, depth], plane) = (plane::axes(face), rectangle.plane(face));
        let mut whole = Cuboid::CELL;
        whole.min[depth] =
            if face.is_positive() { plane } else { plane.next_multiple_of(Cuboid::HALF) };
        let outer = self.on_grid(index, whole, face);
        let mut corners = Corners { light: 0, ambient_occlusion: 0 };
        for corner in 0..4 {
            let [across, along] = [(1, u), (2, v)].map(|(bit, axis)| {
                u32::from(if corner & bit == 0 { rectangle.min } else { rectangle.max }[axis])
            });
            let mixed = |all: u32, stride: u32, mask: u32| {
                let [a, b, c, d] = from_fn(|at| all >> (stride * at as u32) & mask);
                let [low, high] = [(a, b), (c, d)].map(|(a, b)| a * (16 - across) + b * across);
                (low * (16 - along) + high * along + 128) / 256
            };
            let light = mixed(outer.light >> 4, 8, 15) << 4 | mixed(outer.light, 8, 15);
            let is_outside = plane.is_multiple_of(Cuboid::UNIT);
            let open = if is_outside { mixed(outer.ambient_occlusion, 2, 3) } else { 3 };
            corners.light |= light << (8 * corner);
            corners.ambient_occlusion |= open << (2 * corner);
        }
        corners
    }

    /// The light in an eighth of a cell, and whether it is filled. `at` is in halves, from the cell at `index`.
    fn octant(self, mut index: usize, at: [i32; 3]) -> (Light, bool) {
        let mut bit = 0;
        for axis in 0..3 {
            index = index.wrapping_add_signed((at[axis] >> 1) as isize * STRIDES[axis] as isize);
            bit |= (at[axis] & 1) << axis;
        }
        let is_filled = self.samples[index] == OPAQUE_SAMPLE || self.octants[index] >> bit & 1 == 1;
        (Light(self.chunk.light[index]), is_filled)
    }
}
