//! The forms in which programs read terrain vertices, and converting between them.

use std::borrow::Cow;

use crate::renderer::shader::{FaceOrder, Program, Role};
use crate::voxels::block::{BlockRegistry, KindId};
use crate::voxels::mesh::{Quad, Vertex};

const WATER_BIT: u32 = 128 << Vertex::ID_SHIFT;
const FACE_BITS: u32 = 7 << Vertex::FACE_SHIFT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FaceLayout {
    /// Merged, and indexed.
    Quads,
    /// Six vertices for each 1×1 face, in the tutorial's order.
    UnitFaces,
    /// Six vertices of floats for each blended quad, as the tutorial's `water` reads them.
    WaterSheets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct VertexFormat {
    pub(super) layout: FaceLayout,
    face_order: FaceOrder,
    /// Ids from here up give way to their stand-ins; `None` if the program holds all that there are.
    id_limit: Option<usize>,
}

impl VertexFormat {
    /// As the mesher writes them.
    pub const MESHED: Self =
        Self { layout: FaceLayout::Quads, face_order: FaceOrder::Manual, id_limit: None };

    /// While ids are low, programs of any width share one format, and so one copy of the vertices.
    pub(super) fn of(program: &Program, highest_kind: KindId) -> Self {
        if program.has_role(Role::Water) {
            return Self { layout: FaceLayout::WaterSheets, ..Self::MESHED };
        }
        let layout =
            if program.dialect().unit_faces { FaceLayout::UnitFaces } else { FaceLayout::Quads };
        let limit = program.features().id_bits.limit();
        let id_limit = (limit <= highest_kind.0.into()).then_some(limit);
        Self { layout, face_order: program.dialect().face_order, id_limit }
    }

    /// From [`Self::MESHED`] to this format's ids and faces. The quads stay whole.
    pub fn encode<'a>(self, quads: &'a [Quad], blocks: &BlockRegistry) -> Cow<'a, [Quad]> {
        if self == Self::MESHED {
            return quads.into();
        }
        let encode = |&(mut quad): &Quad| {
            let id = quad[0].voxel_id();
            if self.id_limit.is_some_and(|limit| usize::from(id) >= limit) {
                let fallback = blocks.appearance(KindId(id)).fallback.0 as u8;
                quad = quad.map(|vertex| vertex.with_id(fallback));
            }
            in_order(quad, self.face_order)
        };
        quads.iter().map(encode).collect()
    }
}

fn in_order(quad: Quad, order: FaceOrder) -> Quad {
    let has_water_bit = order == FaceOrder::Shipped;
    let water = if has_water_bit && quad[0].is_wet() { WATER_BIT } else { 0 };
    let replaced = if has_water_bit { WATER_BIT | FACE_BITS } else { FACE_BITS };
    let bits = order.face_id(quad[0].face()) << Vertex::FACE_SHIFT | water;
    quad.map(|vertex| Vertex { packed_data: vertex.packed_data & !replaced | bits, ..vertex })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conversion_gives_the_shipped_layout() {
        let shipped = VertexFormat { face_order: FaceOrder::Shipped, ..VertexFormat::MESHED };
        for (manual_face, shipped_face) in [(0, 2), (1, 3), (2, 0), (3, 1), (4, 5), (5, 4)] {
            let vertex = |id: u32, face: u32| Vertex {
                packed_data: 48 << 26 | id << 6 | face << 3 | 7,
                light_data: 0x1f3,
            };
            let manual = [[vertex(4, manual_face); 4]];
            let quads = shipped.encode(&manual, &BlockRegistry::built_in());
            assert_eq!(*quads, [[vertex(128 + 4, shipped_face); 4]]);
        }
    }
}
