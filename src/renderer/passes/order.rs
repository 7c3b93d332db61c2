//! The passes that draw the world. A new one goes in here.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;

use super::block_models::BlockModelPass;
use super::clear::ClearPass;
use super::clouds::{CloudPass, CloudPlace};
use super::creatures::CreaturePass;
use super::culling_lines::CullingLinePass;
use super::exhibit::ExhibitPass;
use super::far_clouds::{CloudRing, FarCloudPass};
use super::far_terrain::{FarTerrainPass, FarWaterPass, UnderlayPass};
use super::guides::GuidePass;
use super::instances::{HandPass, InstancePass};
use super::marker::MarkerPass;
use super::normal_lines::NormalLinePass;
use super::opaque_copy::OpaqueCopyPass;
use super::point_lights::PointLightPass;
use super::shadows::ShadowPass;
use super::sky::SkyPass;
use super::terrain::{BlendedTerrainPass, SolidTerrainPass, TerrainStyle};
use super::translucent_models::TranslucentModelPass;
use crate::renderer::gl::Gl;
use crate::renderer::meshes::BlendTurn;
use crate::renderer::pipeline::{FAR_COLOR, FOREGROUND_DEPTH, Output, Pipeline};
use crate::renderer::shader::pack_pipeline::{DEPTH, FAR_DEPTH, SHADOW, WORLD};

const FAR: Output = &[FAR_COLOR, FAR_DEPTH];
const NEAR: Output = &[WORLD, DEPTH];
const FOREGROUND: Output = &[WORLD, FOREGROUND_DEPTH];

pub fn world_passes(gl: &Gl) -> Result<Pipeline> {
    let (style, models) = (Rc::new(TerrainStyle::new(gl)?), Rc::new(RefCell::default()));
    let creatures = Rc::new(RefCell::default());
    Ok(vec![
        (&[SHADOW], Box::new(ShadowPass(Rc::clone(&models), Rc::clone(&creatures)))),
        (FAR, Box::new(FarTerrainPass::default())),
        (FAR, Box::new(FarWaterPass)),
        (FAR, Box::new(FarCloudPass::new(gl, CloudRing::Outer))),
        (NEAR, Box::new(ClearPass)),
        (NEAR, Box::new(SolidTerrainPass::new(gl, style.clone())?)),
        (NEAR, Box::new(PointLightPass::default())),
        (NEAR, Box::new(BlockModelPass(Rc::clone(&models)))),
        (NEAR, Box::new(InstancePass)),
        (NEAR, Box::new(CreaturePass::new(gl, creatures)?)),
        (NEAR, Box::new(UnderlayPass::new(gl))),
        // The sky follows all that is solid, so that hidden sky is never shaded.
        (NEAR, Box::new(CloudPass::new(gl, CloudPlace::UnderTerrain))),
        (NEAR, Box::new(SkyPass::new(gl))),
        // From here on it is back to front.
        (NEAR, Box::new(CloudPass::new(gl, CloudPlace::BehindWater))),
        (NEAR, Box::new(FarCloudPass::new(gl, CloudRing::Overhead))),
        (NEAR, Box::new(TranslucentModelPass::new(BlendTurn::BehindWater, &models))),
        (&[], Box::new(OpaqueCopyPass)),
        (NEAR, Box::new(BlendedTerrainPass(style))),
        (NEAR, Box::new(TranslucentModelPass::new(BlendTurn::BeforeWater, &models))),
        (NEAR, Box::new(FarCloudPass::new(gl, CloudRing::Underfoot))),
        (NEAR, Box::new(CloudPass::new(gl, CloudPlace::BeforeWater))),
        (NEAR, Box::new(NormalLinePass::new(gl)?)),
        (NEAR, Box::new(MarkerPass::new(gl)?)),
        (NEAR, Box::new(GuidePass::new(gl))),
        (NEAR, Box::new(CullingLinePass::new(gl))),
        (FOREGROUND, Box::new(HandPass)),
        (FOREGROUND, Box::new(ExhibitPass::default())),
    ])
}
