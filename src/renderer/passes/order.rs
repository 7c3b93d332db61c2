//! The default list of passes. A new pass goes in here.

use std::rc::Rc;

use anyhow::Result;

use super::block_models::BlockModelPass;
use super::clear::ClearPass;
use super::clouds::{CloudPass, CloudPlace};
use super::culling_lines::CullingLinePass;
use super::exhibit::ExhibitPass;
use super::far_clouds::{CloudRing, FarCloudPass};
use super::far_terrain::{FAR_COLOR, FarTerrainPass, UnderlayPass};
use super::instances::{HandPass, InstancePass};
use super::marker::MarkerPass;
use super::normal_lines::NormalLinePass;
use super::point_lights::PointLightPass;
use super::sky::SkyPass;
use super::terrain::{BlendedTerrainPass, SolidTerrainPass, TerrainStyle};
use crate::renderer::gl::{Gl, TargetFormat};
use crate::renderer::pipeline::{Output, Pipeline, TargetSpec};

/// The picture.
pub const COLOR: &str = "color";
/// The world's depth.
pub const DEPTH: &str = "depth";
/// For what is always in front, such as the hand, which must never sink into a wall.
const FOREGROUND_DEPTH: &str = "foreground_depth";
/// For far terrain's own projection.
const FAR_DEPTH: &str = "far_depth";

const FAR: Output = &[FAR_COLOR, FAR_DEPTH];
const WORLD: Output = &[COLOR, DEPTH];
const FOREGROUND: Output = &[COLOR, FOREGROUND_DEPTH];

pub fn default_pipeline(gl: &Gl) -> Result<Pipeline> {
    let target = |name, format| TargetSpec { name, format, fixed_size: None };
    let style = Rc::new(TerrainStyle::new(gl)?);
    Ok(Pipeline {
        targets: vec![
            target(COLOR, TargetFormat::Rgba8),
            target(DEPTH, TargetFormat::Depth24),
            target(FOREGROUND_DEPTH, TargetFormat::Depth24),
            target(FAR_COLOR, TargetFormat::Rgba8),
            target(FAR_DEPTH, TargetFormat::Depth24),
        ],
        passes: vec![
            (FAR, Box::new(FarTerrainPass::default())),
            (FAR, Box::new(FarCloudPass::new(gl, CloudRing::Outer))),
            (WORLD, Box::new(ClearPass)),
            (WORLD, Box::new(SolidTerrainPass::new(gl, style.clone())?)),
            (WORLD, Box::new(PointLightPass::default())),
            (WORLD, Box::new(BlockModelPass::default())),
            (WORLD, Box::new(InstancePass)),
            (WORLD, Box::new(UnderlayPass::new(gl))),
            // The sky follows all that is solid, so that hidden sky is never shaded.
            (WORLD, Box::new(CloudPass::new(gl, CloudPlace::UnderTerrain))),
            (WORLD, Box::new(SkyPass::new(gl))),
            // From here on it is back to front.
            (WORLD, Box::new(CloudPass::new(gl, CloudPlace::BehindWater))),
            (WORLD, Box::new(FarCloudPass::new(gl, CloudRing::Overhead))),
            (WORLD, Box::new(BlendedTerrainPass(style))),
            (WORLD, Box::new(FarCloudPass::new(gl, CloudRing::Underfoot))),
            (WORLD, Box::new(CloudPass::new(gl, CloudPlace::BeforeWater))),
            (WORLD, Box::new(NormalLinePass::new(gl)?)),
            (WORLD, Box::new(MarkerPass::new(gl)?)),
            (WORLD, Box::new(CullingLinePass::new(gl))),
            (FOREGROUND, Box::new(HandPass)),
            (FOREGROUND, Box::new(ExhibitPass::default())),
        ],
    })
}
