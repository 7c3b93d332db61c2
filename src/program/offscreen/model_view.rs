//! How a world that is a model is shown: whole, well lit, and with no weather in front of it.

use std::sync::Arc;

use anyhow::Result;

use crate::game::generator::{ModelSite, framing};
use crate::renderer::input::Frame;
use crate::renderer::shader::Shaders;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::world::{Grid, Light, Structure, World};

/// Sunlight gets only 15 blocks in under a roof, which at a model's scale is no way at all.
const LEAST_SUN: u8 = 10;
/// Of the render distance. Past it, land begins to fade.
const CLEAR_SHARE: f64 = 0.8;

/// Lets daylight into every part of `world`.
pub fn brighten(world: &mut World) {
    let raised = |light: u8| Light::new(Light(light).sun().max(LEAST_SUN), Light(light).block()).0;
    for pos in Vec::from_iter(world.column_positions()) {
        let light = world.column(pos).and_then(|column| column.light.clone());
        let brighter =
            |grid: Arc<Grid>| Arc::new(Grid::from_rows(|y, z| grid.row(y, z).map(raised)));
        world.set_column_light(pos, light.map(|grids| grids.map(brighter)));
    }
}

/// Moves the camera to where the model fills a picture of this size.
pub fn frame_whole(frame: &mut Frame, site: ModelSite, world: &World, [width, height]: [u32; 2]) {
    let chunks = world.column_positions().flat_map(ColumnPos::chunks);
    let chunks = chunks.filter_map(|pos| Some((pos, world.chunk(pos)?.clone()))).collect();
    let model = Structure { bounds: site.bounds(), chunks };
    let blocks = model.blocks().map(|(pos, _)| pos).chain([BlockPos::from(site.perch)]);
    frame.camera = framing(blocks, frame.camera.fov, f64::from(width) / f64::from(height));
    if depth_of(site, &frame.camera) > CLEAR_SHARE * f64::from(frame.view_radius()) {
        log::warn!("the far side of the model fades out; try a wider --fov, or a --camera");
    }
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
