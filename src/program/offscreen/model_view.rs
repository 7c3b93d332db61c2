//! Shows a world that is an imported voxel model: whole, well lit, and with no fog in front of it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::Result;

use crate::content::Blocks;
use crate::game::generator::{ModelSite, framing};
use crate::game::world::World;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Shaders;
use crate::voxels::math::{CHUNK_SIZE, Camera, ColumnPos};
use crate::voxels::stream::MAX_RENDER_DISTANCE;
use crate::voxels::world::{Column, Grid, Light, Structure, empty_column};

/// Every cell gets at least this much sunlight. Sunlight spreads only 15 blocks under a roof, which
/// would leave most of a large model's underside black.
const MIN_SUNLIGHT: u8 = 10;
/// Land begins to fade out past this fraction of the render distance.
const CLEAR_FRACTION: f64 = 0.8;
/// A model's depth is multiplied by this margin before it is shrunk to fit, because a shrunken
/// model's coarser blocks stick out more.
const SHRINK_MARGIN: f64 = 1.02;
/// Shadows fade out towards the end of their distance, so it must be this many times the distance
/// to the model's farthest corner.
const SHADOW_DISTANCE_MARGIN: f32 = 1.2;

/// Makes a world of `columns`, with daylight in every part.
pub fn lit(columns: Vec<(ColumnPos, Column)>, blocks: &Arc<Blocks>) -> World {
    // Empty columns go all round the model, so that sunlight can reach under it from the sides.
    let surroundings =
        BTreeSet::from_iter(columns.iter().flat_map(|(pos, _)| pos.three_by_three()));
    let empty =
        surroundings.into_iter().map(|pos| (pos, Column { blocks: empty_column(), light: None }));
    // The model's own columns come last, so they replace the empty ones at their positions.
    let mut world = World::of_columns(blocks.clone(), empty.chain(columns).collect());
    // The positions are collected first, because the loop changes the world.
    for pos in Vec::from_iter(world.column_positions()) {
        let light = world.column(pos).and_then(|column| column.light.clone());
        world.set_column_light(pos, light.map(|grids| grids.map(with_min_sunlight)));
    }
    world
}

fn with_min_sunlight(grid: Arc<Grid>) -> Arc<Grid> {
    let raise = |packed: u8| {
        let light = Light(packed);
        let Light(raised) = Light::new(light.sun().max(MIN_SUNLIGHT), light.block());
        raised
    };
    Arc::new(Grid::from_rows(|y, z| grid.row(y, z).map(raise)))
}

/// Moves the camera to where the model fills a picture of the given size. If the model would then
/// reach past the longest render distance, it is shrunk, which changes `site` and `columns`.
pub fn frame_whole(
    frame: &mut Frame,
    site: &mut ModelSite,
    columns: &mut Vec<(ColumnPos, Column)>,
    [width, height]: [u32; 2],
) {
    let chunks = columns.iter().flat_map(|(pos, column)| pos.chunks().zip(column.blocks.clone()));
    let model = Structure { bounds: site.bounds(), chunks: chunks.collect() };
    let fov = frame.camera.fov;
    let aspect = f64::from(width) / f64::from(height);
    // The camera takes in every block of the model, and the block that a new player stands on.
    let camera_for = |model: &Structure, site: ModelSite| {
        let positions = model.blocks().map(|(pos, _)| pos);
        framing(positions.chain([site.perch.into()]), fov, aspect)
    };
    frame.camera = camera_for(&model, *site);
    let longest_view = CLEAR_FRACTION * f64::from(MAX_RENDER_DISTANCE) * CHUNK_SIZE as f64;
    // Dividing the model's size by this whole number brings its far corner within that view.
    let factor = (SHRINK_MARGIN * depth_of(*site, &frame.camera) / longest_view).ceil() as i32;
    if factor > 1 {
        log::warn!(
            "at this --fov and --size the model reaches past the longest view, so each block drawn stands for {factor} × {factor} × {factor}"
        );
        // The model is scaled by the fraction 1 / `factor`.
        let model = model.shrunk(1, factor);
        *site = ModelSite::of(&model);
        *columns = columns_of(&model);
        frame.camera = camera_for(&model, *site);
    }
    if depth_of(*site, &frame.camera) > CLEAR_FRACTION * f64::from(frame.view_radius()) {
        log::warn!("the far side of the model fades out; try a longer --render-distance");
    }
}

fn columns_of(model: &Structure) -> Vec<(ColumnPos, Column)> {
    let mut columns = BTreeMap::new();
    for (pos, grid) in &model.chunks {
        let Some(level) = pos.level() else { continue };
        columns.entry(pos.column()).or_insert_with(empty_column)[level] = grid.clone();
    }
    columns.into_iter().map(|(pos, blocks)| (pos, Column { blocks, light: None })).collect()
}

/// Turns off any fixed fog, and makes shadows reach the whole model, if the pack has the options
/// that the built-in packs use for these.
pub fn adjust_pack_options(shaders: &mut Shaders, site: ModelSite, camera: &Camera) -> Result<()> {
    let needed_distance = SHADOW_DISTANCE_MARGIN * depth_of(site, camera) as f32;
    let values = shaders.options().iter().filter_map(|option| {
        let choices = || option.values.iter().copied();
        let largest = choices().reduce(f32::max);
        let value = match option.name.as_str() {
            // Fog is switched off, and shadows get the finest resolution. Their distance is the
            // shortest that covers the model, or else the longest on offer.
            "u_fog" if option.is_switch => 0.0,
            "u_shadow_resolution" => largest?,
            "u_shadow_distance" => {
                let long_enough = choices().filter(|&distance| distance > needed_distance);
                long_enough.reduce(f32::min).or(largest)?
            }
            _ => return None,
        };
        Some((option.name.clone(), value))
    });
    shaders.set_all(&Vec::from_iter(values))
}

/// Returns the distance from the camera to the model's farthest corner. The model's box starts at
/// the origin.
fn depth_of(site: ModelSite, camera: &Camera) -> f64 {
    let far_corner = site.bounds().max.corner().add_scalar(1.0);
    // Along each axis, `sup` picks the larger of the distances to the two sides of the box.
    let to_origin = camera.eye.abs();
    let to_far_corner = (camera.eye - far_corner).abs();
    to_origin.sup(&to_far_corner).norm()
}
