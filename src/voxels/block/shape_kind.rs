//! The shapes that a block can have.

use serde::Deserialize;

/// The way in which a block fills its cell. It also decides what the block's state means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ShapeKind {
    #[default]
    Cube,
    Slab,
    Stairs,
    Fence,
    Pane,
    Ladder,
    Door,
    Bed,
    /// A cube that lies along the axis that it is placed on.
    Log,
    /// A cube that turns its south face towards whoever places it.
    Facing,
    /// A model that stands on the floor, or leans out from a wall.
    Torch,
}
