//! The vertices of a single block, as each dialect's `item` program reads them.

use bytemuck::{Pod, Zeroable};

use super::conventions::FaceOrder;
use crate::renderer::geometry::ItemFace;
use crate::renderer::geometry::cube::QUAD_TRIANGLES;
use crate::renderer::gl::{Attribute, Gl, VertexArray};

/// An opaque key for one way of encoding the faces of a block.
#[derive(Clone, Copy)]
pub struct ItemFormat(pub(super) FaceOrder);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ItemVertex {
    position: [f32; 3],
    uv: [f32; 2],
    face_id: f32,
}

impl ItemVertex {
    const LAYOUT: [Attribute; 3] =
        [Attribute::Floats(3), Attribute::Floats(2), Attribute::Floats(1)];
}

impl ItemFormat {
    pub const ALL: [Self; 3] =
        [Self(FaceOrder::Manual), Self(FaceOrder::Shipped), Self(FaceOrder::Tutorial)];

    /// Returns the format's index in [`Self::ALL`].
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Uploads two unindexed triangles for each face.
    pub fn upload(self, gl: &Gl, faces: &[ItemFace]) -> VertexArray {
        let vertices: Vec<_> = faces.iter().flat_map(|&face| self.triangles(face)).collect();
        VertexArray::new(gl, &vertices, &ItemVertex::LAYOUT)
    }

    fn triangles(self, side: ItemFace) -> [ItemVertex; 6] {
        let order = self.0;
        // Only the manual's dialect has a tile for each of a block's four sides.
        let side = if order == FaceOrder::Manual { side } else { side.with_one_side_tile() };
        // Every shader picks the tile by the whole part of `face_id`. If the side shows another
        // face's tile, the fraction holds its own id plus one, in eighths. Our shaders take the
        // normal from that.
        let eighths = if side.tile == side.face { 0 } else { order.face_id(side.face) + 1 };
        let face_id = order.face_id(side.tile) as f32 + eighths as f32 / 8.0;
        QUAD_TRIANGLES.map(|corner| ItemVertex {
            position: side.corners[corner].into(),
            uv: side.uvs[corner],
            face_id,
        })
    }
}
