//! Tests that play the game without a window. The helpers that they share are in [`rig`].

mod building;
mod conservation;
mod creature_rig;
mod creatures;
mod entities;
mod goals;
mod inventory;
mod large_models;
mod movement;
mod obtainable_items;
mod playthrough;
mod population;
mod rig;
mod shapes;
mod stations;
mod survival;

use std::collections::BTreeMap;

use nalgebra_glm::DVec3;

use self::rig::*;
use super::*;
use crate::content::{Blocks, ItemId};
use crate::game::record::{GameMode, SavedColumn, SavedColumns, SavedEntityKind, SavedState};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::BlockPos;
