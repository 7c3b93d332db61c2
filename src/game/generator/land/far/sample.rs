//! Fills a tile's cells with ground, sea, trees and buildings.

use std::sync::Arc;

use super::sink::{FarSink, kind, span_of};
use super::tile_ground::{MEASURED, TileGround};
use super::towers;
use crate::game::generator::area::spots_between;
use crate::game::generator::block_buffer::add;
use crate::game::generator::curve::square;
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::heightmap::{Ground, SIZE, slope_of};
use crate::game::generator::land::landmarks::{Landmark, Landmarks};
use crate::game::generator::land::plants::{ChosenTree, Plot, choose_tree, plots};
use crate::game::generator::land::ruins::Ruin;
use crate::game::generator::land::soil;
use crate::game::generator::random::Rng;
use crate::game::generator::trees::{Tree, TreeBuilder};
use crate::voxels::far::{FarBox, FarCell, FarCells, Paint, Span, TilePos};

/// Wider cells miss the crags that make ground steep. To make up for that, each level of detail
/// beyond the finest increases the measured slope by this fraction.
const EXTRA_SLOPE_PER_LEVEL: f32 = 0.13;
/// A forest that is less dense than this gets no canopy.
const MIN_CANOPY_DENSITY: f32 = 0.3;
/// At this level of detail, trees outside forests are drawn as single boxes. Coarser levels leave
/// them out.
const LONE_TREE_LEVEL: u8 = 3;

pub fn sample(land: &Land, landmarks: Option<&Landmarks>, pos: TilePos) -> FarCells {
    let tile_ground = TileGround::new(land, pos);
    let mut cells = terrain_cells(land, &tile_ground, pos);
    let landmarks = match landmarks {
        Some(landmarks) if pos.level <= towers::COARSEST_LEVEL => {
            landmarks.within(land, pos.origin(), pos.size())
        }
        _ => Vec::new(),
    };
    if pos.is_blocky() {
        add_trees_and_buildings(land, &tile_ground, &landmarks, &mut cells);
    }
    for landmark in &landmarks {
        towers::add_tower(&mut cells, landmark);
    }
    cells
}

/// Makes cells of ground and sea. A smooth tile also gets its canopy and its lone trees.
fn terrain_cells(land: &Land, tile_ground: &TileGround, pos: TilePos) -> FarCells {
    let ids = &land.palette;
    let size = pos.cell_size();
    let spot = |cell| tile_ground.spot_of(cell);
    // The measured cells start at −1, in the ring of cells that surrounds the tile.
    let measure = |index| tile_ground.at(spot(index % MEASURED - 1), spot(index / MEASURED - 1));
    let grounds: Vec<_> = (0..MEASURED * MEASURED).map(measure).collect();
    let ground_at = |x: i32, z: i32| &grounds[((z + 1) * MEASURED + x + 1) as usize];
    let slope_factor = 1.0 + EXTRA_SLOPE_PER_LEVEL * f32::from(pos.level - TilePos::FINEST);
    let seed = land.seed.branch("canopy");
    let [corner_x, corner_z] = pos.origin();

    let mut lone_trees = Vec::new();
    let mut cells = FarCells::from_fn(pos, |x, z| {
        // Imported land is left empty. A smooth tile's cell may be only partly imported, so it
        // keeps its generated ground until the imported columns replace that.
        if pos.is_blocky()
            && land.imported.is_some()
            && land.is_imported(tile_ground.column(spot(x), spot(z)))
        {
            return FarCell::default();
        }
        let ground = ground_at(x, z);
        let rise_x = ground_at(x + 1, z).level - ground.level;
        let rise_z = ground_at(x, z + 1).level - ground.level;
        let slope = (square(rise_x) + square(rise_z)).sqrt() / size as f32;
        let soil = soil::choose(land, ground, slope * slope_factor);
        let depth = land.sea_level - ground.height();
        if depth > 0 {
            let sea = Paint::liquid(kind(ids.water), kind(soil.top), depth);
            return FarCell::of(span_of(0..=land.sea_level, sea));
        }
        if !pos.is_blocky() {
            let tree_rng = || seed.rng_at(corner_x + spot(x), corner_z + spot(z));
            if ground.sample.forest >= MIN_CANOPY_DENSITY {
                // Seen at a slant, the trees of a forest hide most of its gaps, so a cell gets two
                // chances of a tree.
                let mut rng = tree_rng();
                for _ in 0..2 {
                    if let Some(tree) = tree_span(land, ground, soil.top, &mut rng) {
                        return FarCell::of(Span { bottom: 0, ..tree });
                    }
                }
            } else if pos.level == LONE_TREE_LEVEL
                // The ring of cells around the tile belongs to its neighbours.
                && FarCells::is_own([x, z])
                && let Some(span) = tree_span(land, ground, soil.top, &mut tree_rng())
            {
                let min = [x * size, z * size];
                // The tree is a box half as wide as its cell.
                lone_trees.push(FarBox { min, max: min.map(|at| at + size / 2), span });
            }
        }
        let paint = Paint { under: kind(soil.cliff(ids)), ..Paint::plain(kind(soil.top)) };
        FarCell::of(span_of(0..=ground.height(), paint))
    });
    cells.boxes.extend(lone_trees);
    cells
}

/// Chooses a tree that could grow here, and returns it as leaves from the ground to its top.
fn tree_span(land: &Land, ground: &Ground, top: u8, rng: &mut Rng) -> Option<Span> {
    let ChosenTree { tree, leaves } = choose_tree(land, ground, top, rng)?;
    let leaves = if tree == Tree::Pine { land.palette.pine_leaves } else { leaves };
    let tree_top = ground.height() + tree.canopy_height()? + rng.roll(-3..=2);
    Some(span_of(ground.height()..=tree_top, Paint::plain(kind(leaves))))
}

/// Plans the ruins of a tile's columns. Their positions count from the tile's corner.
fn plan_ruins(land: &Land, tile_ground: &TileGround, pos: TilePos) -> Vec<Ruin> {
    let [corner_x, corner_z] = pos.origin();
    let last_column = (pos.size() - 1) / SIZE;
    let mut ruins = Vec::new();
    for column in spots_between([0; 2], [last_column; 2]) {
        let [x, z] = column.map(|axis| axis * SIZE);
        let ground_at = |dx, dz| tile_ground.at(x + dx, z + dz);
        if let Some(mut ruin) = Ruin::plan(land, [corner_x + x, corner_z + z], ground_at)
            && !land.is_imported(tile_ground.column(x, z))
        {
            ruin.middle = add(ruin.middle, [x, 0, z]);
            ruins.push(ruin);
        }
    }
    ruins
}

/// Draws the same trees and ruins that the tile's real columns have.
fn add_trees_and_buildings(
    land: &Land,
    tile_ground: &TileGround,
    landmarks: &[Arc<Landmark>],
    cells: &mut FarCells,
) {
    let pos = cells.pos;
    let ids = &land.palette;
    let ruins = plan_ruins(land, tile_ground, pos);
    let mut sink = FarSink { cells, ids };

    // Trees are also drawn into the ring of cells around the tile.
    let ring_width = pos.cell_size();
    let ring_corner = pos.origin().map(|at| at - ring_width);
    for Plot { spot, mut rng } in plots(land, ring_corner, pos.size() + 2 * ring_width) {
        // The plot's spot counts from the ring's corner, and these from the tile's corner.
        let [x, z] = spot.map(|at| at - ring_width);
        let ground = tile_ground.at(x, z);
        if ground.height() <= land.sea_level
            || ground.is_beside_import
            || land.is_imported(tile_ground.column(x, z))
            || ruins.iter().any(|ruin| ruin.clearing().contains([x, z]))
            || landmarks.iter().any(|landmark| landmark.clearing(pos.origin()).contains([x, z]))
        {
            continue;
        }
        let slope = slope_of(|dx, dz| tile_ground.at(x + dx, z + dz).level);
        let top = soil::choose(land, &ground, slope).top;
        if let Some(ChosenTree { tree, leaves }) = choose_tree(land, &ground, top, &mut rng) {
            let root = [x, ground.height(), z];
            TreeBuilder { buffer: &mut sink, ids, rng, root, leaves }.grow(tree);
        }
    }
    for ruin in ruins {
        ruin.draw(ids, &mut sink);
    }
}
