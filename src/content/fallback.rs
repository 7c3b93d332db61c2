//! The choice of what a shader draws in place of an id that is too large for it.

use std::cmp::Reverse;

use crate::voxels::block::{Appearance, AppearanceId, BlockId, BlockRegistry, MeshKind};

/// Returns the appearance most like `appearance` among the ids that every shader can hold. If the
/// blocks file names a fallback, `requested` is that name, and it wins.
pub(super) fn choose_fallback(
    appearance: &Appearance,
    requested: Option<&str>,
    registry: &BlockRegistry,
) -> AppearanceId {
    let fits_every_shader = |id: AppearanceId| usize::from(id.0) < BlockId::LIMIT;
    if fits_every_shader(appearance.id) {
        return appearance.id;
    }
    // Arrays compare element by element, so each test here outweighs all the tests below it.
    let likeness = |other: &Appearance| {
        [
            requested == Some(&other.name),
            other.is_item == appearance.is_item,
            MeshKind::of(other) == MeshKind::of(appearance),
            other.render == appearance.render,
            other.model.is_some() && other.model == appearance.model,
            other.tiles == appearance.tiles,
            other.emissive == appearance.emissive,
            // The first tile is the one on the east side.
            other.tiles[0] == appearance.tiles[0],
            other.name == "stone",
        ]
    };
    let air = AppearanceId::default();
    let candidates = registry
        .appearances()
        .take_while(|other| fits_every_shader(other.id))
        .filter(|other| other.id != air);
    // The lowest id wins a tie.
    let best = candidates.max_by_key(|other| (likeness(other), Reverse(other.id)));
    best.map_or(air, |other| other.id)
}
