//! The list of the passes that draw the world. A new pass is added here.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;

use super::block_models::BlockModelPass;
use super::clear::ClearPass;
use super::clouds::{CloudPass, CloudPhase};
use super::creatures::{CreatureModels, CreaturePass};
use super::culling_lines::CullingLinePass;
use super::exhibit::ExhibitPass;
use super::far_clouds::{CloudRegion, FarCloudPass};
use super::far_terrain::{FarTerrainPass, FarWaterPass, UnderlayPass};
use super::guides::GuidePass;
use super::instances::{HandPass, InstancePass};
use super::marker::MarkerPass;
use super::model_batches::ModelBatches;
use super::normal_lines::NormalLinePass;
use super::opaque_copy::OpaqueCopyPass;
use super::point_lights::PointLightPass;
use super::shadows::ShadowPass;
use super::sky::SkyPass;
use super::terrain::{BlendedTerrainPass, SolidTerrainPass, TerrainStyle};
use super::translucent_models::TranslucentModelPass;
use crate::renderer::gl::Gl;
use crate::renderer::meshes::BlendPhase;
use crate::renderer::pipeline::{FAR_COLOR, FOREGROUND_DEPTH, Output, Pass, PipelineStep};
use crate::renderer::shader::pack_pipeline::{DEPTH, FAR_DEPTH, SHADOW, WORLD};

const SHADOW_MAP: Output = &[SHADOW];
const FAR: Output = &[FAR_COLOR, FAR_DEPTH];
const NEAR: Output = &[WORLD, DEPTH];
const FOREGROUND: Output = &[WORLD, FOREGROUND_DEPTH];
const NO_OUTPUT: Output = &[];

/// Makes the passes, in the order that they run.
pub fn world_passes(gl: &Gl) -> Result<Vec<PipelineStep>> {
    let style = Rc::new(TerrainStyle::new(gl)?);
    let batches = Rc::new(RefCell::new(ModelBatches::default()));
    let creatures = Rc::new(RefCell::new(CreatureModels::default()));
    Ok(vec![
        step(SHADOW_MAP, ShadowPass { batches: batches.clone(), creatures: creatures.clone() }),
        step(FAR, FarTerrainPass::default()),
        step(FAR, FarWaterPass),
        step(FAR, FarCloudPass::new(gl, CloudRegion::Outer)),
        step(NEAR, ClearPass),
        step(NEAR, SolidTerrainPass::new(gl, style.clone())?),
        step(NEAR, PointLightPass::default()),
        step(NEAR, BlockModelPass { batches: batches.clone() }),
        step(NEAR, InstancePass),
        step(NEAR, CreaturePass::new(gl, creatures)?),
        step(NEAR, UnderlayPass::new(gl)),
        // The sky follows all that is solid, so that hidden sky is never shaded.
        step(NEAR, CloudPass::new(gl, CloudPhase::UnderTerrain)),
        step(NEAR, SkyPass::new(gl)),
        // The passes from here on blend, so they run from back to front.
        step(NEAR, CloudPass::new(gl, CloudPhase::BehindWater)),
        step(NEAR, FarCloudPass::new(gl, CloudRegion::Overhead)),
        step(NEAR, TranslucentModelPass::new(BlendPhase::BehindWater, batches.clone())),
        step(NO_OUTPUT, OpaqueCopyPass),
        step(NEAR, BlendedTerrainPass { style }),
        step(NEAR, TranslucentModelPass::new(BlendPhase::InFrontOfWater, batches)),
        step(NEAR, FarCloudPass::new(gl, CloudRegion::Underfoot)),
        step(NEAR, CloudPass::new(gl, CloudPhase::InFrontOfWater)),
        step(NEAR, NormalLinePass::new(gl)?),
        step(NEAR, MarkerPass::new(gl)?),
        step(NEAR, GuidePass::new(gl)),
        step(NEAR, CullingLinePass::new(gl)),
        step(FOREGROUND, HandPass),
        step(FOREGROUND, ExhibitPass::default()),
    ])
}

fn step(output: Output, pass: impl Pass + 'static) -> PipelineStep {
    PipelineStep { output, pass: Box::new(pass) }
}
