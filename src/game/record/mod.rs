//! What a save holds beside its chunks, as plain data. The rules of play make these records, and
//! `save` stores them, so neither knows of the other. Ids are the world's own; angles are in radians.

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
