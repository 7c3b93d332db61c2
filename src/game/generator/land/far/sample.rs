//! Fills a tile's cells with ground, sea, trees and buildings.

use super::sketch::{Sketch, kind, span_of};
use super::survey::Survey;
use crate::game::generator::curve::square;
use crate::game::generator::land::definition::Land;
use crate::game::generator::land::patch::{Ground, SIZE, slope_of};
use crate::game::generator::land::plants::{choose_tree, plots};
use crate::game::generator::land::ruins::Ruin;
use crate::game::generator::land::soil;
use crate::game::generator::random::Dice;
use crate::game::generator::trees::{Sapling, Tree};
use crate::voxels::far::{FarCell, FarCells, Paint, Span, TILE_CELLS, TilePos};

/// Cells along each edge whose ground is measured: the ring, and one more for its slopes.
const MEASURED: i32 = TILE_CELLS + 3;
/// Wider cells miss the crags that make ground steep. Each level makes up for it by this share.
const ROUGHNESS_A_LEVEL: f32 = 0.13;
/// Where a cell is much wider than a tree, thinner woods than this are left out.
const THINNEST_WOOD: f32 = 0.2;

pub fn sample(land: &Land, pos: TilePos) -> FarCells {
    let (survey, size) = (Survey::new(land, pos), pos.cell_size());
    let middle = |cell: i32| cell * size + size / 2;
    let measure = |index| survey.ground(middle(index % MEASURED - 1), middle(index / MEASURED - 1));
    let grounds: Vec<_> = (0..MEASURED * MEASURED).map(measure).collect();
    let ground_at = |x: i32, z: i32| &grounds[((z + 1) * MEASURED + x + 1) as usize];
    let roughness = 1.0 + ROUGHNESS_A_LEVEL * f32::from(pos.level - TilePos::FINEST);
    let (seed, [corner_x, corner_z]) = (land.seed.branch("canopy"), pos.origin());

    let mut cells = FarCells::from_fn(pos, |x, z| {
        if land.imported.is_some() && land.is_imported(survey.column(middle(x), middle(z))) {
            return FarCell::default();
        }
        let ground = ground_at(x, z);
        let rise = |to: &Ground| square(to.level - ground.level);
        let slope = (rise(ground_at(x + 1, z)) + rise(ground_at(x, z + 1))).sqrt() / size as f32;
        let soil = soil::on(land, ground, slope * roughness);
        let (ids, depth) = (&land.palette, land.sea_level - ground.height());
        let span = if depth > 0 {
            span_of([0, land.sea_level], Paint::liquid(kind(ids.water), kind(soil.top), depth))
        } else {
            let bare = Paint { under: kind(soil.cliff(ids)), ..Paint::plain(kind(soil.top)) };
            let dice = || seed.dice(corner_x + middle(x), corner_z + middle(z));
            let wood = (!survey.is_exact()).then(|| canopy(land, ground, soil.top, pos, dice()));
            wood.flatten().unwrap_or(span_of([0, ground.height()], bare))
        };
        FarCell { ground: span, above: Span::default() }
    });
    if survey.is_exact() {
        add_trees_and_buildings(land, &survey, &mut cells);
    }
    cells
}

fn canopy(land: &Land, ground: &Ground, top: u8, pos: TilePos, mut dice: Dice) -> Option<Span> {
    // A cell of level 3 is about one plot. Seen at a slant, the trees of a wider one hide its glades.
    let plots = match pos.level {
        ..=3 => 1,
        _ if ground.site.forest < THINNEST_WOOD => 0,
        _ => 2,
    };
    (0..plots).find_map(|_| {
        let (tree, leaves) = choose_tree(land, ground, top, &mut dice)?;
        let leaves = if tree == Tree::Pine { land.palette.pine_leaves } else { leaves };
        let height = ground.height() + tree.canopy_height()? + dice.roll(-1..=1);
        Some(span_of([0, height], Paint::plain(kind(leaves))))
    })
}

fn add_trees_and_buildings(land: &Land, survey: &Survey, cells: &mut FarCells) {
    let (pos, ids) = (cells.pos, &land.palette);
    let ([corner_x, corner_z], ring) = (pos.origin(), pos.cell_size());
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
