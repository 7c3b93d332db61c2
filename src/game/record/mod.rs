//! Plain data for everything that a save holds besides its chunks.
//!
//! The game's rules make these records and `save` stores them, so neither module depends on the
//! other. Ids are those of the world's own tables, and angles are in radians.

mod column;
mod entity;
mod limits;
mod state;

pub use column::{
    BlockData, SavedBlockData, SavedColumn, SavedColumns, SavedFurnace, SavedTrickle,
};
pub use entity::{SavedEntity, SavedEntityKind};
pub use limits::{Bounded, MAX_SPREAD, MAX_VITAL};
pub use state::{Difficulty, GameMode, SavedPlayer, SavedProgress, SavedStack, SavedState};
