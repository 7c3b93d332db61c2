//! Builds the vertices of far terrain, with colours taken from the loaded textures.

use std::array::from_fn;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::assets::BlockTextures;
use crate::renderer::gl::Attribute;
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::far::{FarMesh, FarQuad, far_color};
use crate::voxels::math::{Face, WORLD_HEIGHT};

const _: () = assert!(WORLD_HEIGHT <= u8::MAX as i32, "`far_place` has eight bits for a height");

/// The four attributes of a `far` program. Their fields are listed from the high bit down.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct FarVertex {
    /// The fields are `x:8 y:8 z:8 face_id:3 high_end:3 emissive:1 liquid:1`.
    place: u32,
    /// The fields are `red:8 green:8 blue:8 shade:8`. A liquid has its floor's colour and its
    /// depth.
    top: u32,
    /// The fields are `red:8 green:8 blue:8 slope_x:8`. A liquid has its own colour.
    side: u32,
    /// The fields are `red:8 green:8 blue:8 slope_z:8`.
    tint: u32,
}

impl FarVertex {
    pub const LAYOUT: [Attribute; 4] = [Attribute::Uint; 4];
}

const LIQUID_FLAG: u32 = 1;
const EMISSIVE_FLAG: u32 = 2;
const HIGH_END_SHIFT: u8 = 2;
const FACE_SHIFT: u8 = 5;

// `high_end` has a bit for each axis. It is set in a corner that is at the quad's high end.
const HIGH_X: u8 = 1;
const HIGH_Y: u8 = 2;
const HIGH_Z: u8 = 4;

/// The byte that stands for a slope of 0.
const LEVEL_SLOPE: u8 = 128;
/// The amount that a rise of one block in each block adds to a slope's byte.
const SLOPE_UNIT: i32 = 24;
/// The byte that stands for a tint of 1.
const UNTINTED: u8 = 128;
/// Multiplying a four-bit shade by this spreads it over the range of a byte.
const SHADE_SCALE: u8 = 17;

#[derive(Clone, Copy)]
struct KindColors {
    /// The mean colour of each face's tile.
    faces: [[u8; 3]; 6],
    is_tinted: bool,
    is_emissive: bool,
}

/// A cache of the colours of each kind of block, which are computed when the kind is first met.
#[derive(Default)]
pub struct FarColors(Vec<Option<KindColors>>);

/// The data that the colours of far terrain are computed from.
#[derive(Clone, Copy)]
pub struct ColorSource<'a> {
    pub registry: &'a BlockRegistry,
    pub tiles: &'a BlockTextures,
}

impl FarColors {
    /// Returns four vertices for each quad, in the mesh's order.
    pub fn vertices(&mut self, mesh: &FarMesh, source: ColorSource) -> Vec<[FarVertex; 4]> {
        let indices = |range: Range<u32>| range.start as usize..range.end as usize;
        let mut vertices = vec![Default::default(); mesh.quads.len()];
        for section in &mesh.sections {
            for face_range in section.solid_face_ranges() {
                let face = face_range.face;
                for index in indices(face_range.quads) {
                    let quad = &mesh.quads[index];
                    let top = self.colors_of(quad.top, source);
                    let under = self.colors_of(quad.under, source);
                    vertices[index] =
                        corners(quad, face, solid_fields(quad, face, top, under, mesh));
                }
            }
            for index in indices(section.liquid.clone()) {
                let quad = &mesh.quads[index];
                let liquid = self.colors_of(quad.top, source);
                let floor = self.colors_of(quad.under, source);
                vertices[index] = corners(quad, Face::Top, liquid_fields(quad, liquid, floor));
            }
        }
        vertices
    }

    #[inline]
    fn colors_of(&mut self, kind: KindId, source: ColorSource) -> KindColors {
        if let Some(color) = far_color(kind) {
            return KindColors { faces: [color; 6], is_tinted: false, is_emissive: false };
        }
        let index = usize::from(kind.0);
        if index >= self.0.len() {
            self.0.resize(index + 1, None);
        }
        *self.0[index].get_or_insert_with(|| {
            let appearance = source.registry.appearance(kind);
            let faces = source.tiles.mean_colors(appearance.id);
            KindColors { faces, is_tinted: appearance.tint, is_emissive: appearance.emissive }
        })
    }
}

/// Packs a colour or a position into the three high bytes of a word.
fn pack_word(high_bytes: [u8; 3], low_byte: u8) -> u32 {
    u32::from_be_bytes([high_bytes[0], high_bytes[1], high_bytes[2], low_byte])
}

/// Returns the fields that the four corners of a liquid's surface share.
fn liquid_fields(quad: &FarQuad, liquid: KindColors, floor: KindColors) -> FarVertex {
    // A liquid's quad keeps its depth in the field `top_share`.
    let depth = quad.top_share;
    FarVertex {
        place: LIQUID_FLAG,
        top: pack_word(floor.faces[Face::Top as usize], depth),
        side: pack_word(liquid.faces[Face::Top as usize], LEVEL_SLOPE),
        tint: pack_word([UNTINTED; 3], LEVEL_SLOPE),
    }
}

/// Returns the fields that the four corners of a quad of land share. `top` holds the colours of the
/// block at the surface, and `under` those of the blocks below it.
fn solid_fields(
    quad: &FarQuad,
    face: Face,
    top: KindColors,
    under: KindColors,
    mesh: &FarMesh,
) -> FarVertex {
    let is_top_face = face == Face::Top;
    // A sloping top stands for steps, so it needs a colour for their sides too.
    let side_face = if is_top_face { Face::East } else { face };
    let side_color =
        mix(top.faces[side_face as usize], under.faces[side_face as usize], quad.top_share);
    let top_color = if is_top_face { top.faces[face as usize] } else { side_color };
    let tint = if top.is_tinted {
        mesh.tint_of(quad).map(|channel| (channel * f32::from(UNTINTED)) as u8).into()
    } else {
        [UNTINTED; 3]
    };
    let is_mostly_top = is_top_face || quad.top_share > u8::MAX / 2;
    let is_emissive = if is_mostly_top { top.is_emissive } else { under.is_emissive };
    let [slope_x, slope_z] = slope_bytes(quad, mesh.pos.cell_size());
    FarVertex {
        place: if is_emissive { EMISSIVE_FLAG } else { 0 },
        top: pack_word(top_color, 0),
        side: pack_word(side_color, slope_x),
        tint: pack_word(tint, slope_z),
    }
}

/// Mixes two colours. `first_share` is the weight of the first, out of 255.
fn mix(first: [u8; 3], second: [u8; 3], first_share: u8) -> [u8; 3] {
    let share = u32::from(first_share);
    from_fn(|channel| {
        let sum = u32::from(first[channel]) * share + u32::from(second[channel]) * (255 - share);
        (sum / 255) as u8
    })
}

/// Encodes the mean slope of a quad's top, along x and along z.
fn slope_bytes(quad: &FarQuad, cell_size: i32) -> [u8; 2] {
    let [north_west, north_east, south_west, south_east] = quad.drops.map(i32::from);
    // The argument is the sum of the rises along the quad's two edges in one direction.
    let encode = |two_rises: i32| {
        let slope = (two_rises * SLOPE_UNIT / 2) / cell_size;
        (i32::from(LEVEL_SLOPE) + slope).clamp(0, 255) as u8
    };
    // A drop is how far a corner lies below the quad's top. So the land rises towards the side
    // whose drops are smaller.
    let slope_x = encode(north_west + south_west - north_east - south_east);
    let slope_z = encode(north_west + north_east - south_west - south_east);
    // A saddle has a mean slope of 0, though its corners differ in height. It must not be encoded
    // as level, or a shader would widen it into its neighbours.
    let is_saddle = slope_x == LEVEL_SLOPE && slope_z == LEVEL_SLOPE && quad.drops != [0; 4];
    [slope_x + u8::from(is_saddle), slope_z]
}

/// Returns a quad's corners, counter-clockwise as seen from in front. `shared` holds the fields
/// that are the same in all four.
fn corners(quad: &FarQuad, face: Face, shared: FarVertex) -> [FarVertex; 4] {
    // These are the bits of `high_end` for the two axes that the face lies along.
    let u: u8 = 1 << ((face.axis() + 1) % 3);
    let v: u8 = 1 << ((face.axis() + 2) % 3);
    let high_ends = if face.is_positive() { [0, u, u | v, v] } else { [0, v, u | v, u] };
    // The low four bits of `shade` are for the lower edge, and the high four for the upper edge.
    let lower_shade = quad.shade & 0xf;
    let upper_shade = quad.shade >> 4;
    high_ends.map(|high_end| {
        let is_high_x = high_end & HIGH_X != 0;
        let is_high_z = high_end & HIGH_Z != 0;
        let is_upper = high_end & HIGH_Y != 0 || face == Face::Top;
        // The drops are in the order north-west, north-east, south-west, south-east.
        let drop = quad.drops[usize::from(is_high_x) + 2 * usize::from(is_high_z)];
        let x = if is_high_x { quad.max[0] } else { quad.min[0] };
        let y = if is_upper { quad.max[1] - drop } else { quad.min[1] };
        let z = if is_high_z { quad.max[2] } else { quad.min[2] };
        let place =
            pack_word([x, y, z], ((face as u8) << FACE_SHIFT) | (high_end << HIGH_END_SHIFT));

        // A liquid has its depth in the byte that would hold the shade.
        let shade = if is_upper { upper_shade } else { lower_shade };
        let shade_byte = if shared.place == LIQUID_FLAG { 0 } else { shade * SHADE_SCALE };
        FarVertex { place: shared.place | place, top: shared.top | u32::from(shade_byte), ..shared }
    })
}
