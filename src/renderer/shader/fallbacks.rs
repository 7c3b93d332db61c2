//! Tells the user which blocks a pack draws as their fallbacks, because their ids are too high.

use super::role::Role;
use super::shaders::Shaders;
use crate::voxels::block::{BlockRegistry, RenderType};
use crate::voxels::mesh::Vertex;

const MAX_NAMES_SHOWN: usize = 5;

/// Returns the warning, or `None` if the pack can hold every id in `registry`.
pub fn fallback_warning(shaders: &Shaders, registry: &BlockRegistry) -> Option<String> {
    let limit_of = |role| shaders.program(role).adapter().id_limit();
    let item_limit = limit_of(Role::Item).min(limit_of(Role::UiBlock));
    let terrain_limit = Role::terrain().map(limit_of).fold(Vertex::ID_LIMIT, usize::min);
    let block_limit = terrain_limit.min(item_limit);

    let mut replacements = Vec::new();
    for appearance in registry.appearances() {
        let is_in_terrain = !appearance.is_item && appearance.model.is_none();
        let limit = if is_in_terrain { block_limit } else { item_limit };
        if usize::from(appearance.id.0) >= limit && appearance.render != RenderType::None {
            let fallback = registry.appearance(appearance.fallback);
            replacements.push(format!("`{}` as `{}`", appearance.name, fallback.name));
        }
    }
    if replacements.is_empty() {
        return None;
    }
    if replacements.len() > MAX_NAMES_SHOWN {
        let unshown = replacements.len() - MAX_NAMES_SHOWN;
        replacements.truncate(MAX_NAMES_SHOWN);
        replacements.push(format!("and {unshown} more"));
    }
    Some(format!(
        "{}: its shaders hold ids below {block_limit}, so they draw stand-ins: {}",
        shaders.pack().name,
        replacements.join(", ")
    ))
}
