//! Draws the layer of clouds through a pack's `clouds` program.

use std::cell::OnceCell;
use std::ops::Range;

use ::noise::{NoiseFn, OpenSimplex};
use anyhow::Result;
use nalgebra_glm::{self as glm, DVec3};

use super::far_clouds::{CLOUD_HEIGHT, FarCloudPass};
use crate::renderer::dialect::CloudSheet;
use crate::renderer::gl::{Attribute, Blend, DepthTest, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::{Program, Role};

/// The width of a cell of the sheet, in blocks.
const CELL_SIZE: f64 = 25.0;
/// The width of the pattern of clouds, in cells. The sheet holds the pattern twice each way, and
/// follows the eye by moving a whole pattern at a time.
const PATTERN_CELLS: usize = 192;

const NOISE_SEED: u32 = 25;
const NOISE_FREQUENCY: f64 = 0.17;
/// A cell holds cloud if its noise is above this.
const CLOUD_THRESHOLD: f64 = 0.13;

/// A point in the order of passes at which clouds can be drawn. Each frame uses just one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CloudPhase {
    /// The clouds are blended in underneath faded terrain, before the sky is blended in under both.
    UnderTerrain,
    BehindWater,
    /// The eye is above the clouds, so they cover any water.
    InFrontOfWater,
}

impl CloudPhase {
    fn of(context: &PassContext) -> Self {
        // Only premultiplied colour can be blended in underneath. A shader that shapes its own
        // clouds outputs such colour.
        let is_premultiplied = context.shaders.program(Role::Clouds).features().shapes_clouds;
        if context.frame.camera.eye.y >= CLOUD_HEIGHT {
            Self::InFrontOfWater
        } else if context.uniforms.fade_end.is_some() && is_premultiplied {
            Self::UnderTerrain
        } else {
            Self::BehindWater
        }
    }
}

pub struct CloudPass {
    phase: CloudPhase,
    /// This mesh is one unbroken quad, for shaders that shape their own clouds from `u_noise`.
    whole_sheet: CloudMesh,
    /// Pyrite's shaders expect only the cells that hold cloud. This mesh is built on first use.
    cloudy_cells: OnceCell<CloudMesh>,
}

struct CloudMesh {
    vertices: VertexArray,
    vertex_count: usize,
}

impl CloudMesh {
    fn new(gl: &Gl, positions: &[[f32; 3]]) -> Self {
        let vertices = VertexArray::new(gl, positions, &[Attribute::Floats(3)]);
        Self { vertices, vertex_count: positions.len() }
    }
}

impl CloudPass {
    pub fn new(gl: &Gl, phase: CloudPhase) -> Self {
        let whole_sheet =
            CloudMesh::new(gl, &rectangle(0..2 * PATTERN_CELLS, 0..2 * PATTERN_CELLS));
        Self { phase, whole_sheet, cloudy_cells: OnceCell::new() }
    }

    fn state(&self, context: &PassContext, program: &Program) -> State {
        if self.phase == CloudPhase::UnderTerrain {
            let depth_test = DepthTest::At(context.uniforms.backdrop_depth());
            State { depth_test, blend: Blend::Under, ..State::BLENDED }
        } else if program.features().shapes_clouds {
            State { blend: Blend::Premultiplied, ..State::BLENDED }
        } else {
            State::BLENDED
        }
    }
}

impl Pass for CloudPass {
    fn name(&self) -> &'static str {
        "clouds"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Clouds)
            && !FarCloudPass::replaces_clouds(context)
            && CloudPhase::of(context) == self.phase
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let program = context.begin(Role::Clouds);
        context.gl.set_state(&self.state(context, program));

        let viewpoint = &context.uniforms.viewpoint;
        let uniforms = program.adapter().cloud_uniforms(&CloudSheet {
            centre: sheet_centre(viewpoint.eye),
            cell_size: CELL_SIZE,
            pattern_cells: PATTERN_CELLS as f64,
            time: context.uniforms.wrapped_time(),
        });
        let shifted_view = viewpoint.view * glm::translation(&uniforms.view_shift.cast());
        program.set("m_view", Value::Mat4(&shifted_view));
        program.set("player_pos", Value::Vec3(uniforms.player_pos.cast()));
        program.set("center", Value::Int(PATTERN_CELLS as i32));
        program.set("cloud_scale", Value::Float(CELL_SIZE as f32));

        let mesh = if program.features().shapes_clouds {
            &self.whole_sheet
        } else {
            self.cloudy_cells.get_or_init(|| CloudMesh::new(context.gl, &cloudy_cells()))
        };
        mesh.vertices.draw(Primitive::Triangles, 0..mesh.vertex_count);
        Ok(())
    }
}

/// Returns the centre of the sheet, relative to `eye`. It lies on the nearest whole multiple of the
/// pattern, which keeps the clouds fixed in the world.
fn sheet_centre(eye: DVec3) -> DVec3 {
    let period = PATTERN_CELLS as f64 * CELL_SIZE;
    let to_nearest_period = |coordinate: f64| (coordinate / period).round() * period - coordinate;
    DVec3::new(to_nearest_period(eye.x), CLOUD_HEIGHT - eye.y, to_nearest_period(eye.z))
}

/// Returns two level triangles that cover these cells.
fn rectangle(xs: Range<usize>, zs: Range<usize>) -> [[f32; 3]; 6] {
    let corner = |x: usize, z: usize| [x as f32, 0.0, z as f32];
    let north_west = corner(xs.start, zs.start);
    let north_east = corner(xs.end, zs.start);
    let south_east = corner(xs.end, zs.end);
    let south_west = corner(xs.start, zs.end);
    [north_west, north_east, south_east, north_west, south_east, south_west]
}

/// Returns the triangles of the cells that hold cloud. Each run of them along x is one rectangle.
fn cloudy_cells() -> Vec<[f32; 3]> {
    let noise = OpenSimplex::new(NOISE_SEED);
    let is_cloudy = |x: usize, z: usize| {
        noise.get([x as f64 * NOISE_FREQUENCY, z as f64 * NOISE_FREQUENCY]) > CLOUD_THRESHOLD
    };
    let mut vertices = Vec::new();
    for z in 0..PATTERN_CELLS {
        let pattern_row: Vec<bool> = (0..PATTERN_CELLS).map(|x| is_cloudy(x, z)).collect();
        let mut x = 0;
        for run in pattern_row.repeat(2).chunk_by(|a, b| a == b) {
            let has_cloud = run[0];
            if has_cloud {
                // The sheet holds the pattern twice along z, so each run appears in two rows.
                for row in [z, z + PATTERN_CELLS] {
                    vertices.extend(rectangle(x..x + run.len(), row..row + 1));
                }
            }
            x += run.len();
        }
    }
    vertices
}
