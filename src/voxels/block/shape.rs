//! The shapes that a block can have.

use super::{Appearance, RenderType};

/// What a block puts in its cell. It follows from `render` in the blocks file, so a new shape starts
/// as a [`RenderType`]; the compiler then lists each place that must know of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockShape {
    Empty,
    /// Six faces, which the mesher hides and merges.
    Cube,
    /// An OBJ model. The mesher only lists where it stands, and the renderer draws it.
    Model,
}

impl BlockShape {
    pub(super) fn of(appearance: &Appearance) -> Self {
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
