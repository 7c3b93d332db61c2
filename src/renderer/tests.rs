//! The renderer on its own, with a list of passes that is not the default.

use std::cell::Cell;
use std::rc::Rc;

use anyhow::Result;
use nalgebra_glm::{DVec3, Mat4};

use super::gl::{PixelRect, State, TargetFormat, Value};
use super::input::{Frame, Lighting, RenderOptions};
use super::passes::default_pipeline;
use super::pipeline::{Pass, PassContext, Pipeline, TargetSpec};
use super::shader::{DialectName, Interface, Program, Role, ShaderPack, Shaders};
use super::visibility::{ViewSpec, Visibility, VisibleTerrain};
use super::*;
use crate::program::context::headless_gl;
use crate::voxels::beam::TracedRange;
use crate::voxels::block::Block;
use crate::voxels::math::{Camera, Viewpoint};
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::World;

const MAP_SIZE: u32 = 64;

type Pixels = Vec<(u32, u32)>;

/// Draws the land from straight above, a pixel to a block, much as a shadow map would be drawn.
struct MapPass {
    visibility: Visibility,
    program: Program,
    /// Its triangles, and which pixels the land covers.
    result: Rc<Cell<(usize, Pixels)>>,
}

impl Pass for MapPass {
    fn terrain_program(&self) -> Option<&Program> {
        Some(&self.program)
    }

    fn name(&self) -> &'static str {
        "map"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let (above, half) =
            (Camera::from_degrees(DVec3::y() * 100.0, -90.0, -90.0), MAP_SIZE as f32 / 2.0);
        let projection = Mat4::new_orthographic(-half, half, -half, half, 0.0, 200.0);
        let viewpoint = Viewpoint { eye: above.eye, view: above.view(), projection };
        let area = PixelRect { x: 0, y: 0, width: MAP_SIZE, height: MAP_SIZE };
        let spec = ViewSpec {
            viewpoint,
            frozen: None,
            area,
            options: RenderOptions::default(),
            shader_revision: 0,
            occludes: true,
        };
        let stats = self.visibility.update(
            context.terrain.store,
            spec,
            TracedRange { reach: f32::INFINITY, loaded: f32::INFINITY },
        );

        context.gl.clear(Some([0.0; 4]));
        let begin = |state: State| {
            context.gl.set_state(&state);
            self.program.bind();
            self.program.set("m_proj", Value::Mat4(&viewpoint.projection));
            self.program.set("m_view", Value::Mat4(&viewpoint.view));
            &self.program
        };
        let terrain = VisibleTerrain { visibility: &self.visibility, ..context.terrain };
        let test_only = State { write_color: false, write_depth: false, ..State::SOLID };
        terrain.draw_solid(|_| begin(State::SOLID), || begin(test_only));

        let map = context.targets.get("map")?.read();
        let covered =
            map.enumerate_pixels().filter(|(.., pixel)| pixel[0] > 0).map(|(x, y, _)| (x, y));
        self.result.set((stats.triangles, covered.collect()));
        Ok(())
    }
}

#[test]
fn an_added_pass_has_its_own_target_and_view_and_leaves_the_eyes_alone() {
    let gl = headless_gl().unwrap();
    // One block ahead of the eye, and one behind it.
    let is_set = |pos: crate::voxels::math::BlockPos| {
        [(10, 20, 0), (-20, 20, 5)].contains(&(pos.x, pos.y, pos.z))
    };
    let world = World::around_origin(|pos| if is_set(pos) { Block::STONE } else { Block::AIR });
    // This pack reads vertices in another format than the map's program does.
    let pack = ShaderPack::load("reference", Some(DialectName::Shipped)).unwrap();
    let shaders = Shaders::compile(&gl, pack).unwrap();
    let frame = Frame::new(Camera::from_degrees(DVec3::new(0.5, 21.5, 0.5), 0.0, 0.0), 0.0, 2);
    let lighting = Lighting { is_eye_in_liquid: false, sunlight_at_eye: 1.0, point_lights: &[] };
    let draw = |pipeline: Pipeline| {
        let mut renderer =
            FrameRenderer::with_pipeline(&gl, world.blocks(), RendererSetup::default(), pipeline)
                .unwrap();
        renderer.resize([160, 90], 4).unwrap();
        let mut builder = ColumnBuilder::new(world.blocks().clone());
        for column in world.column_positions() {
            renderer.store.insert(builder.finished_chunk(column.chunk(0), &world));
        }
        let mut stats = FrameStats::default();
        for _ in 0..3 {
            stats = renderer.draw(&frame, lighting, &[&shaders], &mut Timers::default()).unwrap();
        }
        gl.check().unwrap();
        (renderer.screenshot(), stats.triangles, stats.chunks_culled)
    };

    let (mut with_map, result) = (default_pipeline(&gl).unwrap(), Rc::default());
    for (name, format) in [("map", TargetFormat::Rgba8), ("map_depth", TargetFormat::Depth24)] {
        with_map.targets.push(TargetSpec { name, format, fixed_size: Some([MAP_SIZE; 2]) });
    }
    let program =
        Program::of_engine(&gl, Interface { name: "debug_view", ..Role::Chunk.interface() })
            .unwrap();
    let pass = MapPass { visibility: Visibility::new(&gl), program, result: Rc::clone(&result) };
    with_map.passes.insert(2, (&["map", "map_depth"], Box::new(pass)));

    let plain = draw(default_pipeline(&gl).unwrap());
    assert!(draw(with_map) == plain && plain.2 == 1, "the eye sees one of the two");
    let (triangles, covered) = result.take();
    assert_eq!(covered, [(42, 32), (12, 37)]);
    assert!(triangles < 2 * 12, "facings that point away are skipped: {triangles}");
}
