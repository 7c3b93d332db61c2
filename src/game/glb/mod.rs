//! Exports blocks as binary glTF 2.0. Quads are merged, tiles become textures, and light is baked
//! into vertex colours.
//!
//! ```text
//! Structure ─ cut_out ─▶ a lit World ─ geometry ─▶ primitives ─ document ─▶ bytes
//! ```
//!
//! glTF and the world are both right-handed with y up, so no axis changes. A block is one metre.

mod cut_out;
mod document;
mod geometry;
mod material;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anyhow::{Result, ensure};

use self::document::GlbDocument;
use self::material::BlockAssets;
use crate::assets::{BlockTextures, Models, TileExtra};
use crate::content::Blocks;
use crate::game::vox::ExportedFile;
use crate::voxels::world::{ColumnSource, Structure};

/// Encodes `structure`, which must be a part of `source`. The blocks keep the light that they have
/// in `source`.
pub fn export(
    structure: &Structure,
    source: &dyn ColumnSource,
    blocks: &Arc<Blocks>,
    tiles: &BlockTextures,
) -> Result<ExportedFile> {
    let models = Models::load(blocks.art(), |id| Some(tiles.top_tile(id)))?;
    let assets = BlockAssets { blocks, tiles, models: &models };
    let world = cut_out::cut_out(structure, source, blocks)?;
    let primitives = geometry::build_primitives(structure, &world, source, assets)?;
    ensure!(!primitives.is_empty(), "the box holds nothing to see");

    let mut document = GlbDocument::default();
    let mut animated_names = Vec::new();
    for (&key, primitive) in &primitives {
        document.add_primitive(primitive, &assets.material(key))?;
        animated_names.extend(assets.name_if_animated(key));
    }

    let mut warnings = Vec::new();
    if !animated_names.is_empty() {
        animated_names.dedup();
        warnings.push(format!("these show only their first frame: {}", animated_names.join(", ")));
    }
    let maps = labels_of_maps(tiles);
    if !maps.is_empty() {
        warnings.push(format!("the tiles' maps are left out: {}", maps.join(", ")));
    }
    Ok(ExportedFile { bytes: document.finish()?, warnings })
}

/// Returns the label of each kind of material map that the tiles have. No such map is exported.
fn labels_of_maps(tiles: &BlockTextures) -> Vec<&'static str> {
    use TileExtra::{EmissionMaps, GlossMaps, HeightMaps, NormalMaps};

    let mut labels = Vec::new();
    for extra in tiles.extras().iter() {
        if matches!(extra, NormalMaps | GlossMaps | HeightMaps | EmissionMaps) {
            labels.push(extra.label());
        }
    }
    labels
}
