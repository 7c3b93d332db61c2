//! Runs the steps that make a column.

use nalgebra_glm::DVec3;

use super::caves::Caves;
use super::definition::Land;
use super::landmarks::{Landmark, Landmarks};
use super::patch::{Patch, SIZE};
use super::{border_blend, far, plants, ruins, soil};
use crate::game::generator::ImportedLand;
use crate::game::generator::block_buffer::{BlockBuffer, Cell};
use crate::game::generator::ores::Bed;
use crate::game::generator::palette::{Finds, Palette};
use crate::game::generator::random::Seed;
use crate::voxels::far::{FarCells, TilePos};
use crate::voxels::math::{BlockPos, ColumnPos, MAX_COORDINATE};
use crate::voxels::world::{ColumnBlocks, empty_column};

/// Room above the highest ground for the tallest tree.
pub const HEADROOM: i32 = 22;
/// Marcasite lies no higher than this.
const DEEP: i32 = 20;
/// Blocks within which a landmark counts as near.
const NEAR: i32 = 2500;

pub struct LandGenerator {
    pub(super) land: Land,
    pub(super) caves: Caves,
    /// From version 2 on.
    finds: Option<(Finds, Landmarks)>,
}

impl LandGenerator {
    pub fn new(seed: Seed, palette: Palette, imported: Option<ImportedLand>) -> Self {
        Self { land: Land::new(seed, palette, imported), caves: Caves::new(seed), finds: None }
    }

    /// Adds ores, and landmarks around a new player's home.
    pub fn add_finds(&mut self, finds: Finds, home: Cell, ahead: [i32; 2]) {
        self.finds = Some((finds, Landmarks::new(home, ahead)));
    }

    fn landmarks(&self) -> Option<&Landmarks> {
        self.finds.as_ref().map(|(_, landmarks)| landmarks)
    }

    pub fn reliquaries_near(&self, at: DVec3) -> Vec<BlockPos> {
        let origin = [at.x, at.z].map(|at| at.clamp(-MAX_COORDINATE, MAX_COORDINATE) as i32 - NEAR);
        let found = self.landmarks().map(|it| it.within(&self.land, origin, 2 * NEAR));
        let mut found: Vec<_> = found.iter().flatten().map(|it| it.reliquary()).collect();
        let distance = |pos: &BlockPos| (pos.centre() - at).xz().norm();
        found.retain(|pos| distance(pos) <= NEAR.into());
        found.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        found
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
        let landmark = self.landmarks().and_then(|it| it.within(land, patch.origin, SIZE).pop());
        let highest = patch.highest();
        let tip = landmark.as_ref().map_or(0, |it| it.middle[1] + it.tower.height);
        let mut buffer = BlockBuffer::column((highest.max(land.sea_level) + HEADROOM).max(tip + 1));
        soil::lay(land, &patch, &mut buffer);
        self.caves.dig(land, &mut patch, &mut buffer);
        ruins::build(land, &mut patch, &mut buffer);
        if landmark.is_some() {
            Landmark::clear_trees(&mut patch);
        }
        plants::grow(land, &patch, &mut buffer);
        if let Some((finds, _)) = &self.finds {
            if let Some(landmark) = landmark {
                landmark.build(land, finds.reliquary, &patch, &mut buffer);
            }
            let bounds = [[0, 1, 0], [SIZE - 1, highest, SIZE - 1]];
            let ground = |x, z| patch.at(x, z).height();
            let bed = Bed { bounds, ground, deep: DEEP, stone: land.palette.stone };
            bed.lay_veins(finds, land.seed.branch("ores").dice(pos.x, pos.z), &mut buffer);
        }
        buffer
    }

    pub fn far_cells(&self, pos: TilePos) -> FarCells {
        far::sample(&self.land, self.landmarks(), pos)
    }

    pub fn foliage_tint(&self, x: i32, z: i32) -> [f32; 3] {
        self.land.relief.climate([x.into(), z.into()]).tint()
    }
}
