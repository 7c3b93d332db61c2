//! How a kind of block behaves.

use super::{BlockShape, ItemId, KindId};

#[derive(Clone, Debug, PartialEq)]
pub struct BlockKind {
    pub id: KindId,
    /// The item that places it; air has none.
    pub item: Option<ItemId>,
    pub shape: BlockShape,
    pub is_liquid: bool,
    /// Whether it stops a player.
    pub solid: bool,
    /// Seconds to break by hand; infinite for what cannot be broken.
    pub hardness: f32,
    /// The kind of tool that breaks it faster.
    pub tool: Option<String>,
    /// What breaking it leaves.
    pub drops: Option<ItemId>,
    /// What it sometimes leaves as well, and the chance of that, from 0 to 1.
    pub bonus_drop: Option<(ItemId, f32)>,
}
