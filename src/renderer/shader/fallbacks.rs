//! Tells the user which blocks a pack cannot draw as themselves.

use super::{Role, Shaders};
use crate::voxels::block::{Appearance, BlockRegistry, RenderType};
use crate::voxels::mesh::Vertex;

const NAMES_SHOWN: usize = 5;

/// `None` if the pack holds every id of `blocks`.
pub fn fallback_warning(shaders: &Shaders, blocks: &BlockRegistry) -> Option<String> {
    let limit = |role| shaders.program(role).features().id_bits.limit();
    let item_limit = limit(Role::Item).min(limit(Role::UiBlock));
    let block_limit = Role::terrain().map(limit).fold(item_limit.min(Vertex::ID_LIMIT), usize::min);
    let is_replaced = |appearance: &&Appearance| {
        let is_in_terrain = !appearance.is_item && appearance.model.is_none();
        let limit = if is_in_terrain { block_limit } else { item_limit };
        usize::from(appearance.id.0) >= limit && appearance.render != RenderType::None
    };
    let replaced: Vec<_> = blocks.appearances().filter(is_replaced).collect();
    if replaced.is_empty() {
        return None;
    }
    let describe =
        |own: &&Appearance| format!("`{}` as `{}`", own.name, blocks.appearance(own.fallback).name);
    let mut names: Vec<_> = replaced.iter().take(NAMES_SHOWN).map(describe).collect();
    if replaced.len() > NAMES_SHOWN {
        names.push(format!("and {} more", replaced.len() - NAMES_SHOWN));
    }
    Some(format!(
        "{}: its shaders hold ids below {block_limit}, so they draw stand-ins: {}",
        shaders.pack().name,
        names.join(", ")
    ))
}
