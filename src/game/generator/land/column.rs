//! Runs the steps that make a column.

use super::caves::Caves;
use super::definition::Land;
use super::patch::Patch;
use super::{border_blend, far, plants, ruins, soil};
use crate::game::generator::ImportedLand;
use crate::game::generator::block_buffer::BlockBuffer;
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Seed;
use crate::voxels::far::{FarCells, TilePos};
use crate::voxels::math::ColumnPos;
use crate::voxels::world::{ColumnBlocks, empty_column};

/// Room above the highest ground for the tallest tree.
pub const HEADROOM: i32 = 22;

pub struct LandGenerator {
    pub(super) land: Land,
    pub(super) caves: Caves,
}

impl LandGenerator {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        Self { land: Land::new(seed, palette, imported), caves: Caves::new(seed) }
    }

    pub fn column(&self, pos: ColumnPos) -> ColumnBlocks {
        if self.land.is_imported(pos) {
            return empty_column();
        }
        self.draw(pos).grids(ColumnPos::new(0, 0))
    }

    pub(super) fn draw(&self, pos: ColumnPos) -> BlockBuffer {
        let land = &self.land;
        let mut patch = Patch::measure(land, pos);
        if let Some(imported) = &land.imported {
            border_blend::blend_towards(imported, &land.palette, &mut patch);
        }
        let mut buffer = BlockBuffer::column(patch.highest().max(land.sea_level) + HEADROOM);
        soil::lay(land, &patch, &mut buffer);
        self.caves.dig(land, &mut patch, &mut buffer);
        ruins::build(land, &mut patch, &mut buffer);
        plants::grow(land, &patch, &mut buffer);
        buffer
    }

    pub fn far_cells(&self, pos: TilePos) -> FarCells {
        far::sample(&self.land, pos)
    }

    pub fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.land.relief.climate([x.into(), z.into()]).tint()
    }
}
