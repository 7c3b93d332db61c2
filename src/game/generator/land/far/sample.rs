//! Fills a tile's cells with ground, sea, trees and buildings.

use std::sync::Arc;

use super::sketch::{Sketch, kind, span_of};
use super::survey::{MEASURED, Survey};
use super::towers;
use crate::game::generator::curve::square;
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::landmarks::{Landmark, Landmarks};
use crate::game::generator::land::patch::{Ground, SIZE, slope_of};
use crate::game::generator::land::plants::{choose_tree, plots};
use crate::game::generator::land::ruins::Ruin;
use crate::game::generator::land::soil;
use crate::game::generator::random::Rng;
use crate::game::generator::trees::{Sapling, Tree};
use crate::voxels::far::{FarBox, FarCell, FarCells, Paint, Span, TilePos};

/// Wider cells miss the crags that make ground steep. Each level makes up for it by this share.
const ROUGHNESS_A_LEVEL: f32 = 0.13;
/// Woods thinner than this have no canopy. Their trees stand alone, up to the next level.
const THINNEST_WOOD: f32 = 0.3;
const LONE_TREE_LEVEL: u8 = 3;

pub fn sample(land: &Land, landmarks: Option<&Landmarks>, pos: TilePos) -> FarCells {
    let survey = Survey::new(land, pos);
    let size = pos.cell_size();
    let spot = |cell| survey.spot_of(cell);
    let measure = |index| survey.ground(spot(index % MEASURED - 1), spot(index / MEASURED - 1));
    let grounds: Vec<_> = (0..MEASURED * MEASURED).map(measure).collect();
    let ground_at = |x: i32, z: i32| &grounds[((z + 1) * MEASURED + x + 1) as usize];
    let roughness = 1.0 + ROUGHNESS_A_LEVEL * f32::from(pos.level - TilePos::FINEST);
    let seed = land.seed.branch("canopy");
    let [corner_x, corner_z] = pos.origin();

    let mut lone_trees = Vec::new();
    let mut cells = FarCells::from_fn(pos, |x, z| {
        // A wider cell may be only partly imported, so it keeps some ground until that takes it over.
        if pos.is_blocky()
            && land.imported.is_some()
            && land.is_imported(survey.column(spot(x), spot(z)))
        {
            return FarCell::default();
        }
        let ground = ground_at(x, z);
        let rise = |to: &Ground| square(to.level - ground.level);
        let slope = (rise(ground_at(x + 1, z)) + rise(ground_at(x, z + 1))).sqrt() / size as f32;
        let soil = soil::on(land, ground, slope * roughness);
        let ids = &land.palette;
        let depth = land.sea_level - ground.height();
        if depth > 0 {
            return FarCell::of(span_of(
                [0, land.sea_level],
                Paint::liquid(kind(ids.water), kind(soil.top), depth),
            ));
        }
        let is_wood = ground.site.forest >= THINNEST_WOOD;
        if !pos.is_blocky() && (is_wood || pos.level == LONE_TREE_LEVEL) {
            let mut dice = seed.dice(corner_x + spot(x), corner_z + spot(z));
            // Seen at a slant, the trees of a wood hide most of its glades.
            match (0..=u8::from(is_wood)).find_map(|_| crown(land, ground, soil.top, &mut dice)) {
                Some(crown) if is_wood => return FarCell::of(Span { bottom: 0, ..crown }),
                Some(crown) => lone_trees.push(([x, z], crown)),
                None => {}
            }
        }
        let bare = Paint { under: kind(soil.cliff(ids)), ..Paint::plain(kind(soil.top)) };
        FarCell::of(span_of([0, ground.height()], bare))
    });
    for (cell, span) in lone_trees.into_iter().filter(|(cell, _)| FarCells::is_own(*cell)) {
        let min = cell.map(|at| at * size);
        cells.boxes.push(FarBox { min, max: min.map(|at| at + size / 2), span });
    }
    let landmarks = landmarks.filter(|_| pos.level <= towers::COARSEST_LEVEL);
    let landmarks = landmarks.map_or(Vec::new(), |it| it.within(land, pos.origin(), pos.size()));
    if pos.is_blocky() {
        add_trees_and_buildings(land, &survey, &landmarks, &mut cells);
    }
    for landmark in &landmarks {
        towers::add_tower(&mut cells, landmark);
    }
    cells
}

/// The tree that a plot here might have, from the ground up.
fn crown(land: &Land, ground: &Ground, top: u8, dice: &mut Rng) -> Option<Span> {
    let (tree, leaves) = choose_tree(land, ground, top, dice)?;
    let leaves = if tree == Tree::Pine { land.palette.pine_leaves } else { leaves };
    let height = ground.height() + tree.canopy_height()? + dice.roll(-3..=2);
    Some(span_of([ground.height(), height], Paint::plain(kind(leaves))))
}

fn add_trees_and_buildings(
    land: &Land,
    survey: &Survey,
    landmarks: &[Arc<Landmark>],
    cells: &mut FarCells,
) {
    let pos = cells.pos;
    let ids = &land.palette;
    let [corner_x, corner_z] = pos.origin();
    let ring = pos.cell_size();
    let corners = || (0..pos.size()).step_by(SIZE as usize);
    let plan = |[x, z]: [i32; 2]| {
        let ground_at = |dx, dz| survey.ground(x + dx, z + dz);
        let mut ruin = Ruin::plan(land, [corner_x + x, corner_z + z], ground_at)?;
        (ruin.middle[0], ruin.middle[2]) = (ruin.middle[0] + x, ruin.middle[2] + z);
        (!land.is_imported(survey.column(x, z))).then_some(ruin)
    };
    let ruins: Vec<_> =
        corners().flat_map(|z| corners().map(move |x| [x, z])).filter_map(plan).collect();

    let mut sketch = Sketch { cells, ids };
    for (spot, mut dice) in plots(land, [corner_x - ring, corner_z - ring], pos.size() + 2 * ring) {
        let spot @ [x, z] = spot.map(|at| at - ring);
        let ground = survey.ground(x, z);
        if ground.height() <= land.sea_level
            || ground.is_beside_import
            || land.is_imported(survey.column(x, z))
            || ruins.iter().any(|ruin| ruin.clears(spot))
            || landmarks.iter().any(|landmark| landmark.clears([corner_x + x, corner_z + z]))
        {
            continue;
        }
        let top =
            soil::on(land, &ground, slope_of(|dx, dz| survey.ground(x + dx, z + dz).level)).top;
        if let Some((tree, leaves)) = choose_tree(land, &ground, top, &mut dice) {
            Sapling { buffer: &mut sketch, ids, dice, root: [x, ground.height(), z], leaves }
                .grow(tree);
        }
    }
    for ruin in ruins {
        ruin.draw(ids, &mut sketch);
    }
}
