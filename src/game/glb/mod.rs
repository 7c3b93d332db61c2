//! Blocks as binary glTF 2.0: merged quads, their tiles, and shading in vertex colours.
//!
//! ```text
//! Structure ─ cutting ─▶ a lit World of just that ─ geometry ─▶ a Primitive for each Look ─ document ─▶ bytes
//! ```
//!
//! Both are right-handed with y up, so a block is a metre and no axis changes.

mod cutting;
mod document;
mod geometry;
mod material;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anyhow::{Result, ensure};

use self::document::GlbDocument;
use self::material::Art;
use crate::assets::TileExtra::{EmissionMaps, GlossMaps, HeightMaps, NormalMaps};
use crate::assets::{BlockTextures, Models};
use crate::content::Blocks;
use crate::voxels::world::{ColumnSource, Structure};

/// The file, and how it differs from `structure`. That is a part of `source`, whose light it keeps.
pub fn export(
    structure: &Structure,
    source: &dyn ColumnSource,
    blocks: &Arc<Blocks>,
    tiles: &BlockTextures,
) -> Result<(Vec<u8>, Vec<String>)> {
    let models = Models::load(blocks.art(), |id| Some(tiles.top_tile(id)))?;
    let art = Art { blocks, tiles, models: &models };
    let world = cutting::cut_out(structure, source, blocks)?;
    let primitives = geometry::gather(structure, &world, source, art)?;
    ensure!(!primitives.is_empty(), "the box holds nothing to see");
    let mut document = GlbDocument::default();
    for (look, primitive) in &primitives {
        document.add(&art.material(*look), primitive)?;
    }
    let mut animated =
        Vec::from_iter(primitives.keys().filter_map(|&look| art.animated_name(look)));
    animated.dedup();
    let still = (!animated.is_empty())
        .then(|| format!("these show only their first frame: {}", animated.join(", ")));
    let maps = tiles
        .extras()
        .iter()
        .filter(|it| matches!(it, NormalMaps | GlossMaps | HeightMaps | EmissionMaps));
    let maps = Vec::from_iter(maps.map(|it| it.label())).join(", ");
    let plain = (!maps.is_empty()).then(|| format!("the tiles' maps are left out: {maps}"));
    Ok((document.finish()?, still.into_iter().chain(plain).collect()))
}
