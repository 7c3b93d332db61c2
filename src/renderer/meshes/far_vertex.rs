//! The vertices of far terrain, coloured from the loaded textures.

use bytemuck::{Pod, Zeroable};
use nalgebra_glm::{Vec3, lerp};

use crate::renderer::assets::{BlockTextures, MeanColor};
use crate::renderer::gl::Attribute;
use crate::voxels::block::{Blocks, KindId};
use crate::voxels::far::{FarMesh, FarQuad};
use crate::voxels::math::Face;

/// `docs/shaders.md` has the layout.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FarVertex {
    place: u32,
    color: u32,
    tint: u32,
}

const LIQUID: u32 = 1;
const EMISSIVE: u32 = 2;

impl FarVertex {
    pub const LAYOUT: [Attribute; 3] = [Attribute::Uint; 3];
}

#[derive(Clone, Copy)]
struct KindColors {
    /// With no greenness unless the biome tints it.
    faces: [MeanColor; 6],
    is_emissive: bool,
}

/// Works out each kind's colours when it is first met.
#[derive(Default)]
pub struct FarColors(Vec<Option<KindColors>>);

/// What colours are made from.
#[derive(Clone, Copy)]
pub struct ColorSource<'a> {
    pub blocks: &'a Blocks,
    pub tiles: &'a BlockTextures,
}

impl FarColors {
    /// Four for each quad, in the mesh's order.
    pub fn vertices(&mut self, mesh: &FarMesh, source: ColorSource) -> Vec<[FarVertex; 4]> {
        let mut vertices = vec![Default::default(); mesh.quads.len()];
        for section in &mesh.sections {
            let solid = section.solid_ranges().map(|(face, range)| (face, range, false));
            for (face, range, is_liquid) in solid.chain([(Face::Top, section.liquid.clone(), true)])
            {
                for index in range.map(|index| index as usize) {
                    let quad = &mesh.quads[index];
                    let [top, under] =
                        [quad.top, quad.under].map(|kind| self.face(kind, face, source));
                    let shared = if is_liquid {
                        let (color, tint) =
                            (pack(under.0.color), pack(top.0.color) | u32::from(quad.share));
                        FarVertex { place: LIQUID, color, tint }
                    } else {
                        solid_colors(quad, [top, under], mesh)
                    };
                    vertices[index] = corners(quad, face, shared);
                }
            }
        }
        vertices
    }

    /// Its colour, and whether it glows.
    #[inline]
    fn face(&mut self, kind: KindId, face: Face, source: ColorSource) -> (MeanColor, bool) {
        let index = usize::from(kind.0);
        if index >= self.0.len() {
            self.0.resize(index + 1, None);
        }
        let colors = self.0[index].get_or_insert_with(|| {
            let appearance = source.blocks.appearance(kind);
            let tinted = |mean: MeanColor| MeanColor {
                greenness: mean.greenness * f32::from(appearance.tint),
                ..mean
            };
            KindColors {
                faces: source.tiles.mean_colors(appearance.id).map(tinted),
                is_emissive: appearance.emissive,
            }
        });
        (colors.faces[face as usize], colors.is_emissive)
    }
}

fn solid_colors(quad: &FarQuad, [top, under]: [(MeanColor, bool); 2], mesh: &FarMesh) -> FarVertex {
    let share = f32::from(quad.share) / 255.0;
    let greenness = under.0.greenness + (top.0.greenness - under.0.greenness) * share;
    let white = Vec3::repeat(1.0);
    let tint = if greenness > 0.0 { lerp(&white, &mesh.tint_of(quad), greenness) } else { white };
    let is_emissive = if share > 0.5 { top.1 } else { under.1 };
    FarVertex {
        place: if is_emissive { EMISSIVE } else { 0 },
        color: pack(lerp(&under.0.color, &top.0.color, share)),
        tint: pack(tint * (128.0 / 255.0)),
    }
}

/// Into the three high bytes.
fn pack(color: Vec3) -> u32 {
    let [red, green, blue] = [color.x, color.y, color.z].map(|part| (part * 255.0 + 0.5) as u8);
    u32::from_be_bytes([red, green, blue, 0])
}

/// Anticlockwise, as seen from in front.
fn corners(quad: &FarQuad, face: Face, shared: FarVertex) -> [FarVertex; 4] {
    let [u, v] = [1, 2].map(|next| 1u32 << ((face.axis() + next) % 3));
    let order = if face.is_positive() { [0, u, u | v, v] } else { [0, v, u | v, u] };
    order.map(|high| {
        let end = |axis: usize| if high >> axis & 1 == 1 { quad.max[axis] } else { quad.min[axis] };
        let shade = if high & 2 == 0 { quad.shade & 15 } else { quad.shade >> 4 };
        let place =
            u32::from_be_bytes([end(0), end(1), end(2), 0]) | (face as u32) << 5 | high << 2;
        FarVertex {
            place: shared.place | place,
            color: shared.color | u32::from(shade * 17),
            ..shared
        }
    })
}
