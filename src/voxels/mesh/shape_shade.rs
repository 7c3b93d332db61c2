//! Ambient occlusion and smooth light for shaped blocks, and for the cubes beside slabs and stairs.
//!
//! The rule is that of [`shade`](super::shade), applied on a grid of half blocks. A cell of that
//! grid is an *octant*, which is one eighth of a block. A corner is shaded from the four octants
//! that touch it in front of the face. Where there are only whole cubes, both grids give the same
//! result.

use super::padded::{CAPACITY, PaddedChunk, STRIDES};
use super::plane;
use super::shade::{CornerShading, OPAQUE_SAMPLE, UNOCCLUDED, corner_sides};
use crate::voxels::block::Cuboid;
use crate::voxels::math::Face;
use crate::voxels::world::Light;

/// Returns a mask with one bit for each octant of a cell that `cuboids` fill.
///
/// Bits 0, 1 and 2 of an octant's number are set if it is in the high half along x, y and z.
pub(super) fn filled_octants(cuboids: &[Cuboid]) -> u8 {
    let mut mask = 0;
    for octant in 0..8 {
        let lowest_corner = [0, 1, 2].map(|axis| {
            let is_in_high_half = (octant >> axis) & 1 == 1;
            if is_in_high_half { Cuboid::HALF } else { 0 }
        });
        if cuboids.iter().any(|cuboid| contains(cuboid, lowest_corner)) {
            mask |= 1 << octant;
        }
    }
    mask
}

fn contains(cuboid: &Cuboid, point: [u8; 3]) -> bool {
    (0..3).all(|axis| (cuboid.min[axis]..cuboid.max[axis]).contains(&point[axis]))
}

struct Octant {
    /// The light of the cell that the octant is part of.
    light: Light,
    is_opaque: bool,
}

/// The arrays of a padded chunk that are needed to shade faces on the grid of octants.
#[derive(Clone, Copy)]
pub(super) struct OctantShader<'a> {
    pub chunk: &'a PaddedChunk,
    pub samples: &'a [u16; CAPACITY],
    /// The [`filled_octants`] of each cell that holds an opaque slab or stairs.
    pub octants: &'a [u8; CAPACITY],
}

impl OctantShader<'_> {
    /// Shades a rectangle of the block in `cell`. Its edges must lie on the grid of octants.
    pub fn shade_aligned(self, cell: usize, rectangle: Cuboid, face: Face) -> CornerShading {
        let [u, v, depth] = plane::axes(face);
        let to_halves = |sixteenths: u8| i32::from(sixteenths / Cuboid::HALF);
        let min = rectangle.min.map(to_halves);
        let max = rectangle.max.map(to_halves);
        let mut shading = CornerShading::default();
        for corner in 0..4 {
            let [is_high_u, is_high_v] = corner_sides(corner);
            // This is the octant that is directly in front of the rectangle at this corner.
            let mut front = [0; 3];
            front[u] = if is_high_u { max[u] - 1 } else { min[u] };
            front[v] = if is_high_v { max[v] - 1 } else { min[v] };
            front[depth] = if face.is_positive() { min[depth] } else { min[depth] - 1 };
            let outward_u = if is_high_u { 1 } else { -1 };
            let outward_v = if is_high_v { 1 } else { -1 };

            let front_light = self.octant(cell, front).light;
            let mut sun_sum = front_light.sun();
            let mut block_light_sum = front_light.block();
            let mut open_octants = 0;
            for [step_u, step_v] in [[outward_u, 0], [0, outward_v], [outward_u, outward_v]] {
                let mut position = front;
                position[u] += step_u;
                position[v] += step_v;
                let octant = self.octant(cell, position);
                let light = if octant.is_opaque { front_light } else { octant.light };
                sun_sum += light.sun();
                block_light_sum += light.block();
                open_octants += u32::from(!octant.is_opaque);
            }
            shading.set_corner(corner, Light::new(sun_sum / 4, block_light_sum / 4), open_octants);
        }
        shading
    }

    /// Shades any rectangle of the block in `cell`, by interpolating the shading of a whole face.
    ///
    /// A rectangle that is not on the border of its cell gets no ambient occlusion. Otherwise a
    /// pane or a door would be dark all over, from the walls around it.
    pub fn shade_interpolated(self, cell: usize, rectangle: Cuboid, face: Face) -> CornerShading {
        let [u, v, depth] = plane::axes(face);
        let plane = rectangle.plane(face);
        // The whole face is shaded from the layer of octants that is just in front of the plane.
        // `shade_aligned` rounds down, which is right only for a face that points along its axis.
        let mut whole_face = Cuboid::CELL;
        whole_face.min[depth] =
            if face.is_positive() { plane } else { plane.next_multiple_of(Cuboid::HALF) };
        let whole = self.shade_aligned(cell, whole_face, face);
        let suns = [0, 1, 2, 3].map(|corner| u32::from(whole.light_at(corner).sun()));
        let block_lights = [0, 1, 2, 3].map(|corner| u32::from(whole.light_at(corner).block()));
        let occlusions = [0, 1, 2, 3].map(|corner| whole.ambient_occlusion_at(corner));
        let is_on_border = plane.is_multiple_of(Cuboid::UNIT);

        let mut shading = CornerShading::default();
        for corner in 0..4 {
            let [is_high_u, is_high_v] = corner_sides(corner);
            let point = [
                if is_high_u { rectangle.max[u] } else { rectangle.min[u] },
                if is_high_v { rectangle.max[v] } else { rectangle.min[v] },
            ];
            let sun = interpolate(suns, point) as u8;
            let block_light = interpolate(block_lights, point) as u8;
            let occlusion = if is_on_border { interpolate(occlusions, point) } else { UNOCCLUDED };
            shading.set_corner(corner, Light::new(sun, block_light), occlusion);
        }
        shading
    }

    /// Looks up the octant at `position`, which is counted in half blocks from the corner of `cell`
    /// and may lie in a neighbouring cell.
    fn octant(self, mut cell: usize, position: [i32; 3]) -> Octant {
        // This becomes the octant's number within its cell, as `filled_octants` numbers them.
        let mut number = 0;
        for axis in 0..3 {
            let cell_step = position[axis].div_euclid(2) as isize;
            let half = position[axis].rem_euclid(2);
            cell = cell.wrapping_add_signed(cell_step * STRIDES[axis] as isize);
            number |= half << axis;
        }
        Octant {
            light: Light(self.chunk.light[cell]),
            is_opaque: self.samples[cell] == OPAQUE_SAMPLE
                || (self.octants[cell] >> number) & 1 == 1,
        }
    }
}

/// Interpolates bilinearly between the values at the four corners of a whole face, and rounds to
/// the nearest integer. The point is given in sixteenths of a block.
#[inline(always)]
fn interpolate(corners: [u32; 4], [u, v]: [u8; 2]) -> u32 {
    const UNIT: u32 = Cuboid::UNIT as u32;
    let mix = |from: u32, to: u32, sixteenths: u8| {
        from * (UNIT - u32::from(sixteenths)) + to * u32::from(sixteenths)
    };
    let low_edge = mix(corners[0], corners[1], u);
    let high_edge = mix(corners[2], corners[3], u);
    // Each `mix` scales its result by `UNIT`. Adding half of the divisor rounds to the nearest.
    (mix(low_edge, high_edge, v) + UNIT * UNIT / 2) / (UNIT * UNIT)
}
