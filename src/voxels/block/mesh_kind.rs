//! The sort of geometry that the mesher makes for a block.

use super::{Appearance, BlockShape, BlockState, RenderType};

/// The geometry in a block's cell. It follows from the block's render type and its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshKind {
    Empty,
    /// Six faces, which the mesher culls and merges.
    Cube,
    /// A few boxes, which the block's [`BlockShape`] gives.
    Boxes,
    /// An OBJ model. The mesher only lists where it stands, and the renderer draws it.
    Model,
}

impl MeshKind {
    pub fn of(appearance: &Appearance) -> Self {
        if BlockShape::new(appearance, BlockState::default()).is_partial() {
            return Self::Boxes;
        }
        match appearance.render {
            RenderType::None => Self::Empty,
            RenderType::Model => Self::Model,
            RenderType::Opaque
            | RenderType::Cutout
            | RenderType::Translucent
            | RenderType::Liquid => Self::Cube,
        }
    }
}
