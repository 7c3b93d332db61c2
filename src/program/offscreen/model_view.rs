//! How a world that is a model is shown: whole, well lit, and with no weather in front of it.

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

/// Sunlight gets only 15 blocks in under a roof, which at a model's scale is no way at all.
const LEAST_SUN: u8 = 10;
/// Of the render distance. Past it, land begins to fade.
const CLEAR_SHARE: f64 = 0.8;

/// The world of `columns`, with daylight in every part. Sky is put beside them, from which it gets under.
pub fn lit(columns: Vec<(ColumnPos, Column)>, blocks: &Arc<Blocks>) -> World {
    let beside = BTreeSet::from_iter(columns.iter().flat_map(|(pos, _)| pos.three_by_three()));
    let sky = beside.into_iter().map(|pos| (pos, Column { blocks: empty_column(), light: None }));
    // The later of two in one place wins.
    let mut world = World::of_columns(blocks.clone(), sky.chain(columns).collect());
    let raised = |light: u8| Light::new(Light(light).sun().max(LEAST_SUN), Light(light).block()).0;
    for pos in Vec::from_iter(world.column_positions()) {
        let light = world.column(pos).and_then(|column| column.light.clone());
        let brighter =
            |grid: Arc<Grid>| Arc::new(Grid::from_rows(|y, z| grid.row(y, z).map(raised)));
        world.set_column_light(pos, light.map(|grids| grids.map(brighter)));
    }
    world
}

/// Moves the camera to where the model fills a picture of this size. One that would then reach past
/// the longest view is made smaller.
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
    let framed = |model: &Structure, site: ModelSite| {
        framing(model.blocks().map(|(pos, _)| pos).chain([site.perch.into()]), fov, aspect)
    };
    frame.camera = framed(&model, *site);
    let longest = CLEAR_SHARE * f64::from(MAX_RENDER_DISTANCE) * CHUNK_SIZE as f64;
    // With a little to spare, since a smaller model's blocks stick out more.
    let times = (1.02 * depth_of(*site, &frame.camera) / longest).ceil() as i32;
    if times > 1 {
        log::warn!(
            "at this --fov and --size the model reaches past the longest view, so each block drawn stands for {times} × {times} × {times}"
        );
        let model = model.shrunk(1, times);
        *site = ModelSite::of(&model);
        *columns = columns_of(&model);
        frame.camera = framed(&model, *site);
    }
    if depth_of(*site, &frame.camera) > CLEAR_SHARE * f64::from(frame.view_radius()) {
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

/// Turns off any fixed fog, and makes shadows reach the model, in a pack with options of these names.
pub fn suit_pack(shaders: &mut Shaders, site: ModelSite, camera: &Camera) -> Result<()> {
    let depth = depth_of(site, camera) as f32;
    let values = shaders.options().iter().filter_map(|option| {
        let largest = option.values.iter().copied().reduce(f32::max);
        let value = match option.name.as_str() {
            "u_fog" if option.is_switch => 0.0,
            "u_shadow_resolution" => largest?,
            // The last of the distance is where they fade.
            "u_shadow_distance" => option
                .values
                .iter()
                .copied()
                .filter(|&it| it > 1.2 * depth)
                .reduce(f32::min)
                .or(largest)?,
            _ => return None,
        };
        Some((option.name.clone(), value))
    });
    shaders.set_all(&Vec::from_iter(values))
}

/// How far from the eye the model's farthest corner is.
fn depth_of(site: ModelSite, camera: &Camera) -> f64 {
    let far_corner = site.bounds().max.corner().add_scalar(1.0);
    camera.eye.abs().sup(&(camera.eye - far_corner).abs()).norm()
}
