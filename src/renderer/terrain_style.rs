//! The program and state for each pass over the terrain: the pack's, or a debug view's.

use anyhow::Result;

use super::ViewMode;
use super::scene::Scene;
use super::terrain::Terrain;
use crate::renderer::gl::{Blend, DepthTest, Gl, State, Value};
use crate::renderer::shader::{Program, Role};
use crate::voxels::mesh::TerrainPass;

/// `u_view` for the wireframe's lines; the other values are [`ViewMode`]'s.
const WIREFRAME_LINES: i32 = -1;

pub struct TerrainStyle {
    debug: Program,
    query_box: Program,
    normal_lines: Program,
}

pub fn role_of(pass: TerrainPass) -> Role {
    match pass {
        TerrainPass::Opaque => Role::Chunk,
        TerrainPass::Animated => Role::ChunkAnimated,
        TerrainPass::Cutout => Role::ChunkCutout,
        TerrainPass::Translucent => Role::ChunkTranslucent,
        TerrainPass::Liquid => Role::ChunkLiquid,
    }
}

impl TerrainStyle {
    pub fn new(gl: &Gl) -> Result<Self> {
        Ok(Self {
            debug: Program::of_engine(gl, Role::DebugView)?,
            query_box: Program::of_engine(gl, Role::QueryBox)?,
            normal_lines: Program::of_engine(gl, Role::NormalLines)?,
        })
    }

    pub fn draw_solid(&self, scene: &Scene, terrain: &Terrain) {
        terrain.draw_solid(scene, &self.query_box, |pass| self.begin(scene, pass, State::SOLID));
        if scene.frame.look.view == ViewMode::Wireframe {
            // The faces stay, plain and dark, so that lines behind them do not show through.
            scene.gl.set_state(&State {
                wireframe: true,
                depth_test: DepthTest::Nudged,
                write_depth: false,
                ..State::SOLID
            });
            terrain.redraw_solid(self.begin_debug(scene, WIREFRAME_LINES, 1.0));
        }
    }

    pub fn draw_blended(&self, scene: &Scene, terrain: &Terrain) {
        terrain.draw_blended(|pass| {
            let cull_back_faces = scene.frame.look.view.is_shaded()
                && !scene.shaders.program(role_of(pass)).dialect().water_from_below;
            self.begin(scene, pass, State { cull_back_faces, ..State::BLENDED })
        });
    }

    pub fn draw_normal_lines(&self, scene: &Scene, terrain: &Terrain) {
        scene.gl.set_state(&State::BLENDED);
        scene.feed(&self.normal_lines, Role::NormalLines);
        terrain.redraw_solid(&self.normal_lines);
    }

    fn begin<'a>(&'a self, scene: &Scene<'a>, pass: TerrainPass, state: State) -> &'a Program {
        let (view, is_solid) = (scene.frame.look.view, TerrainPass::SOLID.contains(&pass));
        let (state, mode) = match view {
            ViewMode::Overdraw => (State { blend: Blend::Add, ..state }, view as i32),
            ViewMode::Wireframe if !is_solid => {
                (State { wireframe: true, ..state }, WIREFRAME_LINES)
            }
            _ => (state, view as i32),
        };
        let opacity = match view {
            ViewMode::Overdraw => 0.0,
            _ if is_solid => 1.0,
            _ => 0.5,
        };
        scene.gl.set_state(&state);
        if view.is_shaded() {
            scene.begin(role_of(pass))
        } else {
            self.begin_debug(scene, mode, opacity)
        }
    }

    fn begin_debug(&self, scene: &Scene, mode: i32, opacity: f32) -> &Program {
        scene.feed(&self.debug, Role::DebugView);
        self.debug.set("u_view", Value::Int(mode));
        self.debug.set("u_opacity", Value::Float(opacity));
        &self.debug
    }
}
