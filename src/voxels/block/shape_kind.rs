//! What `shape` in the blocks file can be.

use serde::Deserialize;

/// How a block fills its cell, and so what its state means.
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
    /// A cube that turns its south face to whoever places it.
    Facing,
    /// A model that stands, or leans from a wall.
    Torch,
}
