//! Tests that draw pictures on a real GL context. Every frame is also checked for GL errors.
//!
//! `rig` opens a scene and takes pictures of it, `scenes` builds what is in the scene, and `pixels`
//! measures the pictures. Every other module holds tests.
//!
//! A *pack* is a shader pack, such as `standard` or `cinematic`. A *probe* is a small pack that a
//! test writes in order to see which values the shaders are given.

mod cinematic;
mod colors;
mod creatures;
mod culling;
mod far_land;
mod far_views;
mod high_ids;
mod inspection;
mod lights;
mod looks;
mod materials;
mod models;
mod packs;
mod passes;
mod pixels;
mod rig;
mod scenes;
mod shadows;
mod shapes;
mod tile_maps;
mod world;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use nalgebra_glm::{DVec3, Vec3};
use tempfile::TempDir;

use self::pixels::*;
use self::rig::*;
use self::scenes::*;
use crate::content::Blocks;
use crate::game::generator::Scene;
use crate::program::options::SceneOptions;
use crate::renderer::scene::{Cull, Layer, ModelInstance, ViewMode};
use crate::voxels::block::Block;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
