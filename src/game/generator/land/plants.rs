//! Decides where trees, reefs and flowers grow.

use super::definition::Land;
use super::heightmap::{Ground, Heightmap, SIZE, spots};
use super::soil;
use super::terrain::TerrainSample;
use crate::game::generator::area::spots_between;
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, Ellipsoid, add};
use crate::game::generator::curve::{lerp, ramp};
use crate::game::generator::palette::{AIR, Palette};
use crate::game::generator::random::Rng;
use crate::game::generator::trees::{REACH, Tree, TreeBuilder};

/// The world is divided into plots this wide, with at most one tree in each.
const PLOT: i32 = 7;

pub fn grow(land: &Land, heightmap: &Heightmap, buffer: &mut BlockBuffer) {
    plant_trees(land, heightmap, buffer);
    scatter_flowers(land, heightmap, buffer);
}

/// The place in one plot where a tree may grow.
pub struct Plot {
    pub spot: [i32; 2],
    pub rng: Rng,
}

/// Returns each plot whose tree could reach into the area `size` blocks wide that starts at
/// `origin`. The plots' spots count from `origin`.
pub fn plots(land: &Land, origin: [i32; 2], size: i32) -> impl Iterator<Item = Plot> {
    let seed = land.seed.branch("trees");
    let first_plot = origin.map(|low| (low - REACH).div_euclid(PLOT));
    let last_plot = origin.map(|low| (low + size + REACH).div_euclid(PLOT));
    let in_reach = -REACH..size + REACH;
    spots_between(first_plot, last_plot).filter_map(move |[plot_x, plot_z]| {
        let mut rng = seed.rng_at(plot_x, plot_z);
        // A tree avoids the last two blocks of its plot, which keeps neighbouring trunks apart.
        let x = plot_x * PLOT + rng.roll(0..=PLOT - 3) - origin[0];
        let z = plot_z * PLOT + rng.roll(0..=PLOT - 3) - origin[1];
        let is_in_reach = in_reach.contains(&x) && in_reach.contains(&z);
        is_in_reach.then_some(Plot { spot: [x, z], rng })
    })
}

fn plant_trees(land: &Land, heightmap: &Heightmap, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    for Plot { spot: [x, z], mut rng } in plots(land, heightmap.origin, SIZE) {
        let ground = heightmap.at(x, z);
        if ground.is_bare || ground.is_beside_import {
            continue;
        }
        let root = [x, ground.height(), z];
        let altitude = ground.height() - land.sea_level;
        // A plot under deep enough water may get a reef in place of a tree.
        if altitude < -5 && rng.chance(0.45 * ramp(ground.sample.flower_noise, 0.1, 0.6)) {
            build_reef(buffer, ids, root, -altitude, &mut rng);
            continue;
        }
        let top = soil::at(land, heightmap, x, z).top;
        if let Some(ChosenTree { tree, leaves }) = choose_tree(land, ground, top, &mut rng) {
            TreeBuilder { buffer, ids, rng, root, leaves }.grow(tree);
        }
    }
}

pub struct ChosenTree {
    pub tree: Tree,
    pub leaves: u8,
}

/// Chooses the tree, if any, that grows on ground whose highest block is `top`.
pub fn choose_tree(land: &Land, ground: &Ground, top: u8, rng: &mut Rng) -> Option<ChosenTree> {
    let ids = &land.palette;
    let sample = &ground.sample;
    let altitude = ground.height() - land.sea_level;
    if altitude < 1 {
        return None;
    }
    let tree = if top == ids.sand {
        choose_on_sand(sample, altitude, rng)?
    } else if top == ids.grass || top == ids.snowy_grass {
        choose_on_grass(sample, altitude as f32, rng)?
    } else {
        return None;
    };
    let is_autumn = tree != Tree::Palm && rng.chance(0.85 * ramp(sample.species, 0.3, 0.6));
    let leaves = if is_autumn { ids.autumn_leaves } else { ids.leaves };
    Some(ChosenTree { tree, leaves })
}

/// Builds a stack of rock on the sea bed, sometimes with a light on top. It stays under water.
fn build_reef(buffer: &mut BlockBuffer, ids: &Palette, root: Cell, depth: i32, rng: &mut Rng) {
    let height = rng.roll(2..=(depth - 3).min(8));
    let radius = rng.between(1.8, 3.6);
    let reef = Ellipsoid { centre: root, radius, half_height: height as f32 + 0.1 };
    buffer.replace_in(reef, ids.water, ids.stone);
    if rng.chance(0.22) {
        buffer.set(add(root, [0, height, 0]), ids.glowstone);
    }
}

fn choose_on_sand(sample: &TerrainSample, altitude: i32, rng: &mut Rng) -> Option<Tree> {
    if altitude <= 2 {
        rng.chance(0.16 * ramp(sample.temperature, 0.1, 0.45)).then_some(Tree::Palm)
    } else if sample.is_desert() && rng.chance(0.07) {
        Some(Tree::Cactus)
    } else {
        None
    }
}

fn choose_on_grass(sample: &TerrainSample, altitude: f32, rng: &mut Rng) -> Option<Tree> {
    // Trees thin out towards the tree line.
    let thinning = ramp(altitude - sample.tree_line(), 0.0, -22.0);
    if !rng.chance(lerp(0.012, 0.78, sample.forest) * thinning) {
        // A plot with no tree may get a boulder or a bush, but no bush grows in snow.
        let small = if rng.chance(0.3) { Tree::Boulder } else { Tree::Bush };
        if small == Tree::Bush && altitude >= sample.snow_line() {
            return None;
        }
        return rng.chance(0.018 + 0.05 * sample.forest).then_some(small);
    }
    // Pines take over where the land is high or cold.
    let chill = altitude / 55.0 - sample.temperature * 0.9;
    Some(if rng.chance(ramp(chill, 0.42, 0.72)) {
        Tree::Pine
    } else if rng.chance(lerp(0.06, 0.85, ramp(sample.species, -0.25, -0.55))) {
        Tree::Birch
    } else if rng.chance(lerp(0.5, 0.12, sample.forest)) {
        Tree::GreatOak
    } else {
        Tree::Oak
    })
}

/// Places flowers and tall grass. Each is a model with triangles of its own, so they are kept
/// sparse and gathered in patches.
fn scatter_flowers(land: &Land, heightmap: &Heightmap, buffer: &mut BlockBuffer) {
    let ids = &land.palette;
    let mut rng = land.seed.branch("flowers").rng_at(heightmap.origin[0], heightmap.origin[1]);
    for [x, z] in spots(0) {
        let ground = heightmap.at(x, z);
        let sample = &ground.sample;
        let y = ground.height();
        let roll = rng.fraction();
        let flower_chance = 0.06 * ramp(sample.flower_noise, 0.35, 0.75) * (1.0 - sample.forest);
        let grass_chance = lerp(0.045, 0.015, sample.forest) - 0.4 * flower_chance;
        if roll < flower_chance + grass_chance && buffer.get([x, y, z]) == ids.grass {
            let flower =
                if rng.chance(ramp(sample.species, -0.5, 0.5)) { ids.poppy } else { ids.buttercup };
            let plant = if roll < flower_chance { flower } else { ids.tall_grass };
            buffer.replace([x, y + 1, z], AIR, plant);
        }
    }
}
