//! Converts the mesher's quads to the form in which a program reads terrain.

use std::borrow::Cow;

use super::conventions::FaceOrder;
use super::unindexed::UnindexedFaces;
use crate::renderer::gl::Gl;
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::mesh::{Quad, Vertex};

/// Bit 7 of `voxel_id`, within `packed_data`. It tells a shipped shader that a face touches water.
const WATER_BIT: u32 = 128 << Vertex::ID_SHIFT;
/// The three bits of `face_id`, within `packed_data`.
const FACE_BITS: u32 = 0b111 << Vertex::FACE_SHIFT;

/// An opaque key for one way of encoding terrain. Programs with equal keys can share vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VertexFormat {
    pub(super) layout: FaceLayout,
    pub(super) face_order: FaceOrder,
    /// Ids from this one up are replaced with their fallbacks. It is `None` if the program holds
    /// every id that is in use.
    pub(super) id_limit: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FaceLayout {
    /// Each merged quad has four vertices, and is drawn with indices.
    Quads,
    /// Each 1×1 face has six vertices, in the tutorial's order.
    UnitFaces,
    /// Each blended quad has six vertices of floats, as the tutorial's `water` reads them.
    WaterSheets,
}

impl VertexFormat {
    /// The format that the mesher writes.
    pub const NATIVE: Self =
        Self { layout: FaceLayout::Quads, face_order: FaceOrder::Manual, id_limit: None };

    /// Returns whether a quad stays four vertices, so that [`Self::encode`] is all that it needs.
    /// Quads of any other format go through [`Self::upload_unindexed`].
    pub fn is_indexed(self) -> bool {
        self.layout == FaceLayout::Quads
    }

    /// Converts the ids and face numbers of native quads to this format. The quads stay whole.
    pub fn encode<'a>(self, quads: &'a [Quad], registry: &BlockRegistry) -> Cow<'a, [Quad]> {
        if self == Self::NATIVE {
            return Cow::Borrowed(quads);
        }
        let encode_quad = |&quad| self.with_face_order(self.with_narrow_id(quad, registry));
        quads.iter().map(encode_quad).collect()
    }

    /// Uploads native quads in a format that is not indexed. The quads from `first_blended` on are
    /// water and glass. It returns `None` if the driver has no room.
    pub fn upload_unindexed(
        self,
        gl: &Gl,
        quads: &[Quad],
        first_blended: usize,
        registry: &BlockRegistry,
    ) -> Option<UnindexedFaces> {
        if self.layout == FaceLayout::WaterSheets {
            UnindexedFaces::water_sheets(gl, quads, first_blended)
        } else {
            UnindexedFaces::unit_faces(gl, quads, &self.encode(quads, registry))
        }
    }

    /// Replaces an id that this format cannot hold with the block's fallback.
    fn with_narrow_id(self, quad: Quad, registry: &BlockRegistry) -> Quad {
        let id = quad[0].voxel_id();
        if self.id_limit.is_none_or(|limit| usize::from(id) < limit) {
            return quad;
        }
        let fallback = registry.appearance(KindId(id)).fallback.0 as u8;
        quad.map(|vertex| vertex.with_id(fallback))
    }

    /// Renumbers the quad's face, and writes the water bit if this format has one.
    fn with_face_order(self, quad: Quad) -> Quad {
        let mut replaced_bits = FACE_BITS;
        let mut new_bits = self.face_order.face_id(quad[0].face()) << Vertex::FACE_SHIFT;
        if self.face_order.has_water_bit() {
            replaced_bits |= WATER_BIT;
            if quad[0].is_wet() {
                new_bits |= WATER_BIT;
            }
        }
        quad.map(|vertex| Vertex {
            packed_data: (vertex.packed_data & !replaced_bits) | new_bits,
            ..vertex
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns a quad that touches water. Its other fields are filled, so that damage would show.
    fn wet_quad(voxel_id: u32, face_id: u32) -> Quad {
        // These bits are an x of 48, and the fields for ambient occlusion and the diagonal.
        let other_packed_bits = (48 << 26) | 0b111;
        let packed_data = other_packed_bits | (voxel_id << 6) | (face_id << 3);
        let wet_flag = 0x100;
        let light_levels = 0xf3;
        [Vertex { packed_data, light_data: wet_flag | light_levels }; 4]
    }

    #[test]
    fn conversion_gives_the_shipped_layout() {
        let shipped = VertexFormat { face_order: FaceOrder::Shipped, ..VertexFormat::NATIVE };
        let shipped_face_ids = [2, 3, 0, 1, 5, 4];
        for (native_face_id, shipped_face_id) in (0..).zip(shipped_face_ids) {
            let native = [wet_quad(4, native_face_id)];
            let encoded = shipped.encode(&native, &BlockRegistry::built_in());
            let water_bit = 128;
            assert_eq!(*encoded, [wet_quad(water_bit + 4, shipped_face_id)]);
        }
    }
}
