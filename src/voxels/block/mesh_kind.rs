//! The shapes that a block can have.

use super::{Appearance, BlockShape, BlockState, RenderType};

/// What a block puts in its cell. It follows from `render` and `shape` in the blocks file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshKind {
    Empty,
    /// Six faces, which the mesher hides and merges.
    Cube,
    /// A few boxes, which its [`BlockShape`] gives.
    Boxes,
    /// An OBJ model. The mesher only lists where it stands, and the renderer draws it.
    Model,
}

impl MeshKind {
    pub fn of(appearance: &Appearance) -> Self {
        match appearance.render {
            _ if BlockShape::new(appearance, BlockState::default()).is_partial() => Self::Boxes,
            RenderType::None => Self::Empty,
            RenderType::Model => Self::Model,
            RenderType::Opaque
            | RenderType::Cutout
            | RenderType::Translucent
            | RenderType::Liquid => Self::Cube,
        }
    }
}
