//! What grows where.

use super::definition::Land;
use super::patch::{Ground, Patch, SIZE, spots};
use super::relief::Site;
use super::soil;
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, add};
use crate::game::generator::curve::{lerp, ramp};
use crate::game::generator::palette::{AIR, Palette};
use crate::game::generator::random::Rng;
use crate::game::generator::trees::{REACH, Sapling, Tree};

/// The world is divided into plots this wide, with at most one tree in each.
const PLOT: i32 = 7;

pub fn grow(land: &Land, patch: &Patch, buffer: &mut BlockBuffer) {
    plant_trees(land, patch, buffer);
    scatter_flowers(land, patch, buffer);
}

/// Each plot whose tree could reach into the square `size` wide at `origin`: where the tree would
/// stand, counted from `origin`, and the plot's dice.
pub fn plots(land: &Land, origin: [i32; 2], size: i32) -> impl Iterator<Item = ([i32; 2], Rng)> {
    let seed = land.seed.branch("trees");
    let [plots_x, plots_z] =
        origin.map(|low| (low - REACH).div_euclid(PLOT)..=(low + size + REACH).div_euclid(PLOT));
    let plots = plots_z.flat_map(move |z| plots_x.clone().map(move |x| [x, z]));
    plots.filter_map(move |plot| {
        let mut dice = seed.dice(plot[0], plot[1]);
        let spot = [0, 1].map(|axis| plot[axis] * PLOT + dice.roll(0..=PLOT - 3) - origin[axis]);
        spot.iter().all(|axis| (-REACH..size + REACH).contains(axis)).then_some((spot, dice))
    })
}

fn plant_trees(land: &Land, patch: &Patch, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    for ([x, z], mut dice) in plots(land, patch.origin, SIZE) {
        let ground = patch.at(x, z);
        if ground.is_bare || ground.is_beside_import {
            continue;
        }
        let root = [x, ground.height(), z];
        let altitude = ground.height() - land.sea_level;
        if altitude < -5 && dice.chance(0.45 * ramp(ground.site.bloom, 0.1, 0.6)) {
            raise_reef(buffer, ids, root, -altitude, &mut dice);
        } else if let Some((tree, leaves)) =
            choose_tree(land, ground, soil::at(land, patch, x, z).top, &mut dice)
        {
            Sapling { buffer, ids, dice, root, leaves }.grow(tree);
        }
    }
}

/// What grows on the block `top`, and what its leaves are.
pub fn choose_tree(land: &Land, ground: &Ground, top: u8, dice: &mut Rng) -> Option<(Tree, u8)> {
    let ids = &land.palette;
    let site = &ground.site;
    let altitude = ground.height() - land.sea_level;
    let tree = if altitude < 1 {
        None
    } else if top == ids.sand {
        choose_on_sand(site, altitude, dice)
    } else if top == ids.grass || top == ids.snowy_grass {
        choose_on_grass(site, altitude as f32, dice)
    } else {
        None
    }?;
    let is_autumn = tree != Tree::Palm && dice.chance(0.85 * ramp(site.species, 0.3, 0.6));
    Some((tree, if is_autumn { ids.autumn_leaves } else { ids.leaves }))
}

/// A stack of rock on the sea bed, now and then with a light on top. It stays under water.
fn raise_reef(buffer: &mut BlockBuffer, ids: &Palette, root: Cell, depth: i32, dice: &mut Rng) {
    let height = dice.roll(2..=(depth - 3).min(8));
    buffer.blob(root, [dice.between(1.8, 3.6), height as f32 + 0.1], ids.water, ids.stone);
    if dice.chance(0.22) {
        buffer.set(add(root, [0, height, 0]), ids.glowstone);
    }
}

fn choose_on_sand(site: &Site, altitude: i32, dice: &mut Rng) -> Option<Tree> {
    if altitude <= 2 {
        dice.chance(0.16 * ramp(site.warmth, 0.1, 0.45)).then_some(Tree::Palm)
    } else {
        (site.is_desert() && dice.chance(0.07)).then_some(Tree::Cactus)
    }
}

fn choose_on_grass(site: &Site, altitude: f32, dice: &mut Rng) -> Option<Tree> {
    let thinning = ramp(altitude - site.tree_line(), 0.0, -22.0);
    if !dice.chance(lerp(0.012, 0.78, site.forest) * thinning) {
        let small = if dice.chance(0.3) { Tree::Boulder } else { Tree::Bush };
        let fits = small == Tree::Boulder || altitude < site.snow_line();
        return (fits && dice.chance(0.018 + 0.05 * site.forest)).then_some(small);
    }
    let chill = altitude / 55.0 - site.warmth * 0.9;
    Some(if dice.chance(ramp(chill, 0.42, 0.72)) {
        Tree::Pine
    } else if dice.chance(lerp(0.06, 0.85, ramp(site.species, -0.25, -0.55))) {
        Tree::Birch
    } else if dice.chance(lerp(0.5, 0.12, site.forest)) {
        Tree::GreatOak
    } else {
        Tree::Oak
    })
}

/// Each is a model with triangles of its own, so they are sparse, and gathered in drifts.
fn scatter_flowers(land: &Land, patch: &Patch, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    let mut dice = land.seed.branch("flowers").dice(patch.origin[0], patch.origin[1]);
    for (x, z) in spots(0) {
        let ground = patch.at(x, z);
        let site = &ground.site;
        let y = ground.height();
        let roll = dice.fraction();
        let flowers = 0.06 * ramp(site.bloom, 0.35, 0.75) * (1.0 - site.forest);
        let tufts = lerp(0.045, 0.015, site.forest) - 0.4 * flowers;
        if roll < flowers + tufts && buffer.get([x, y, z]) == ids.grass {
            let flower =
                if dice.chance(ramp(site.species, -0.5, 0.5)) { ids.poppy } else { ids.buttercup };
            buffer.replace(
                [x, y + 1, z],
                AIR,
                if roll < flowers { flower } else { ids.tall_grass },
            );
        }
    }
}
