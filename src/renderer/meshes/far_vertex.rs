//! The vertices of far terrain, coloured from the loaded textures.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

use crate::assets::BlockTextures;
use crate::renderer::gl::Attribute;
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::far::{FarMesh, FarQuad, far_color};
use crate::voxels::math::Face;

/// `docs/shaders.md` has the layout.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FarVertex {
    place: u32,
    top: u32,
    side: u32,
    tint: u32,
}

const LIQUID: u32 = 1;
const EMISSIVE: u32 = 2;
/// The byte for a slope of 0, and what is added for each block of rise a block.
const LEVEL: u8 = 128;
const SLOPE_UNIT: i32 = 24;
/// The byte for a tint of 1.
const UNTINTED: u8 = 128;

impl FarVertex {
    pub const LAYOUT: [Attribute; 4] = [Attribute::Uint; 4];
}

#[derive(Clone, Copy)]
struct KindColors {
    faces: [[u8; 3]; 6],
    is_tinted: bool,
    is_emissive: bool,
}

/// Works out each kind's colours when it is first met.
#[derive(Default)]
pub struct FarColors(Vec<Option<KindColors>>);

/// What colours are made from.
#[derive(Clone, Copy)]
pub struct ColorSource<'a> {
    pub blocks: &'a BlockRegistry,
    pub tiles: &'a BlockTextures,
}

impl FarColors {
    /// Four for each quad, in the mesh's order.
    pub fn vertices(&mut self, mesh: &FarMesh, source: ColorSource) -> Vec<[FarVertex; 4]> {
        let mut vertices = vec![Default::default(); mesh.quads.len()];
        for section in &mesh.sections {
            let solids = section.solid_ranges().map(|(face, range)| (face, range, false));
            for (face, range, is_liquid) in
                solids.chain([(Face::Top, section.liquid.clone(), true)])
            {
                for index in range.map(|index| index as usize) {
                    let quad = &mesh.quads[index];
                    let kinds = [quad.top, quad.under].map(|kind| self.of(kind, source));
                    let shared = if is_liquid {
                        liquid(quad, kinds)
                    } else {
                        solid(quad, face, kinds, mesh)
                    };
                    vertices[index] = corners(quad, face, shared);
                }
            }
        }
        vertices
    }

    #[inline]
    fn of(&mut self, kind: KindId, source: ColorSource) -> KindColors {
        if let Some(color) = far_color(kind) {
            return KindColors { faces: [color; 6], is_tinted: false, is_emissive: false };
        }
        let index = usize::from(kind.0);
        if index >= self.0.len() {
            self.0.resize(index + 1, None);
        }
        *self.0[index].get_or_insert_with(|| {
            let appearance = source.blocks.appearance(kind);
            let faces = source.tiles.mean_colors(appearance.id);
            KindColors { faces, is_tinted: appearance.tint, is_emissive: appearance.emissive }
        })
    }
}

fn word([red, green, blue]: [u8; 3], last: u8) -> u32 {
    u32::from_be_bytes([red, green, blue, last])
}

fn liquid(quad: &FarQuad, [liquid, floor]: [KindColors; 2]) -> FarVertex {
    let [floor, liquid] = [floor, liquid].map(|kind| kind.faces[Face::Top as usize]);
    FarVertex {
        place: LIQUID,
        top: word(floor, quad.share),
        side: word(liquid, LEVEL),
        tint: word([UNTINTED; 3], LEVEL),
    }
}

fn solid(quad: &FarQuad, face: Face, [top, under]: [KindColors; 2], mesh: &FarMesh) -> FarVertex {
    let side = if face == Face::Top { Face::East } else { face } as usize;
    let share = u32::from(quad.share);
    let mix = |i: usize| {
        (u32::from(top.faces[side][i]) * share + u32::from(under.faces[side][i]) * (255 - share))
            / 255
    };
    let side = from_fn(|i| mix(i) as u8);
    let tint = if top.is_tinted {
        mesh.tint_of(quad).map(|part| (part * f32::from(UNTINTED)) as u8).into()
    } else {
        [UNTINTED; 3]
    };
    let [first, east, south, last] = quad.drops.map(i32::from);
    let [slope_x, slope_z] =
        [first + south - east - last, first + east - south - last].map(|twice| {
            (i32::from(LEVEL) + (twice * SLOPE_UNIT / 2) / mesh.pos.cell_size()).clamp(0, 255) as u8
        });
    // A saddle must not pass for level, or a shader would widen it into its neighbours.
    let is_saddle = [slope_x, slope_z] == [LEVEL; 2] && quad.drops != [0; 4];
    let slope_x = slope_x + u8::from(is_saddle);
    let is_emissive =
        if face == Face::Top || share > 127 { top.is_emissive } else { under.is_emissive };
    FarVertex {
        place: if is_emissive { EMISSIVE } else { 0 },
        top: word(if face == Face::Top { top.faces[face as usize] } else { side }, 0),
        side: word(side, slope_x),
        tint: word(tint, slope_z),
    }
}

/// Anticlockwise, as seen from in front.
fn corners(quad: &FarQuad, face: Face, shared: FarVertex) -> [FarVertex; 4] {
    let [u, v] = [1, 2].map(|next| 1usize << ((face.axis() + next) % 3));
    let order = if face.is_positive() { [0, u, u | v, v] } else { [0, v, u | v, u] };
    order.map(|high| {
        let [x, mut y, z] =
            from_fn(|axis| if high >> axis & 1 == 1 { quad.max[axis] } else { quad.min[axis] });
        let mut shade = quad.shade & 15;
        if high & 2 != 0 || face == Face::Top {
            (y, shade) = (quad.max[1] - quad.drops[high & 1 | high >> 1 & 2], quad.shade >> 4);
        }
        let shade = if shared.place == LIQUID { 0 } else { shade * 17 };
        let place = word([x, y, z], (face as u8) << 5 | (high as u8) << 2);
        FarVertex { place: shared.place | place, top: shared.top | u32::from(shade), ..shared }
    })
}
