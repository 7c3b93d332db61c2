//! Chooses what a shader draws for an id that it cannot hold.

use std::cmp::Reverse;

use crate::voxels::block::{Appearance, AppearanceId, BlockId, BlockRegistry, MeshKind};

/// `chosen` is the name that the blocks file gives. Without one, it is the closest likeness among
/// the ids that every shader holds.
pub(super) fn fallback_for(
    appearance: &Appearance,
    chosen: Option<&str>,
    registry: &BlockRegistry,
) -> AppearanceId {
    if usize::from(appearance.id.0) < BlockId::LIMIT {
        return appearance.id;
    }
    // Earlier entries count for more.
    let likeness = |other: &Appearance| {
        [
            chosen == Some(&other.name),
            other.is_item == appearance.is_item,
            MeshKind::of(other) == MeshKind::of(appearance),
            other.render == appearance.render,
            other.model.is_some() && other.model == appearance.model,
            other.tiles == appearance.tiles,
            other.emissive == appearance.emissive,
            other.tiles[0] == appearance.tiles[0],
            other.name == "stone",
        ]
    };
    let narrow = registry
        .appearances()
        .take_while(|other| usize::from(other.id.0) < BlockId::LIMIT)
        .filter(|other| other.id != AppearanceId::default());
    let best = narrow.max_by_key(|other| (likeness(other), Reverse(other.id)));
    best.map_or(AppearanceId::default(), |other| other.id)
}
