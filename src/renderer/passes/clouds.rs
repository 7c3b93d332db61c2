//! The layer of clouds.

use std::cell::OnceCell;
use std::ops::Range;

use ::noise::{NoiseFn, OpenSimplex};
use anyhow::Result;
use nalgebra_glm::{self as glm, DVec2, vec3};

use super::far_clouds::{FarCloudPass, HEIGHT};
use crate::renderer::gl::{Attribute, Blend, DepthTest, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::{DialectName, Role};

/// Blocks across a cell.
const SCALE: f64 = 25.0;
/// Cells across the pattern. The sheet holds it twice each way, and moves a whole pattern at a time.
const PATTERN: usize = 192;

/// Where in the frame clouds go. Each frame has them in just one of these places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CloudPlace {
    /// Blended in underneath faded terrain, which must happen before the sky is.
    UnderTerrain,
    BehindWater,
    /// For an eye above the clouds.
    BeforeWater,
}

impl CloudPlace {
    fn of(context: &PassContext) -> Self {
        // Only premultiplied colour can go in underneath.
        let is_premultiplied = context.shaders.program(Role::Clouds).features().shapes_clouds;
        if context.frame.camera.eye.y >= HEIGHT {
            Self::BeforeWater
        } else if context.uniforms.fade_end.is_some() && is_premultiplied {
            Self::UnderTerrain
        } else {
            Self::BehindWater
        }
    }
}

pub struct CloudPass {
    place: CloudPlace,
    /// One unbroken quad, for shaders that shape their own clouds from `u_noise`.
    whole: VertexArray,
    /// Pyrite's kind: only the cells that hold cloud, and how many vertices that is.
    cells: OnceCell<(VertexArray, usize)>,
}

impl CloudPass {
    pub fn new(gl: &Gl, place: CloudPlace) -> Self {
        let whole = VertexArray::new(
            gl,
            &rectangle(0..2 * PATTERN, 0..2 * PATTERN),
            &[Attribute::Floats(3)],
        );
        Self { place, whole, cells: OnceCell::new() }
    }
}

impl Pass for CloudPass {
    fn name(&self) -> &'static str {
        "clouds"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Clouds)
            && !FarCloudPass::replaces_clouds(context)
            && CloudPlace::of(context) == self.place
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let (program, uniforms) = (context.begin(Role::Clouds), &context.uniforms);
        let is_shaped_by_shader = program.features().shapes_clouds;
        context.gl.set_state(&match self.place {
            CloudPlace::UnderTerrain => State {
                depth_test: DepthTest::At(uniforms.backdrop_depth()),
                blend: Blend::Under,
                ..State::BLENDED
            },
            _ if is_shaped_by_shader => State { blend: Blend::Premultiplied, ..State::BLENDED },
            _ => State::BLENDED,
        });

        // The sheet's middle as seen from the eye, which keeps it fixed in the world.
        let (eye, period) = (uniforms.viewpoint.eye, PATTERN as f64 * SCALE);
        let mut middle = eye.xz().map(|at| (at / period).round() * period - at);
        if program.dialect().clouds_scale_everything {
            // That shader adds a drift without end, which must be wound back a pattern at a time.
            let drift = DVec2::new(0.1, 0.05) * f64::from(uniforms.wrapped_time());
            let cells = middle / SCALE;
            middle =
                cells - (cells + drift).map(|at| (at / PATTERN as f64).round() * PATTERN as f64);
            middle.add_scalar_mut(-(PATTERN as f64));
        }
        let mut shift = vec3(0.0, HEIGHT - eye.y, 0.0);
        if program.dialect().name == DialectName::Tutorial && !program.uses("player_pos") {
            // That shader leaves the sheet's middle at `center`.
            shift += vec3(middle.x - PATTERN as f64, 0.0, middle.y - PATTERN as f64);
        }
        let raised = uniforms.viewpoint.view * glm::translation(&shift.cast());
        program.set("m_view", Value::Mat4(&raised));
        program.set("player_pos", Value::Vec3(vec3(middle.x, 0.0, middle.y).cast()));
        program.set("center", Value::Int(PATTERN as i32));
        program.set("cloud_scale", Value::Float(SCALE as f32));

        if is_shaped_by_shader {
            self.whole.draw(Primitive::Triangles, 0..6);
        } else {
            let (cells, count) = self.cells.get_or_init(|| {
                let vertices = cloudy_cells();
                (VertexArray::new(context.gl, &vertices, &[Attribute::Floats(3)]), vertices.len())
            });
            cells.draw(Primitive::Triangles, 0..*count);
        }
        Ok(())
    }
}

fn rectangle(xs: Range<usize>, zs: Range<usize>) -> [[f32; 3]; 6] {
    let (x, z) = ([xs.start, xs.end], [zs.start, zs.end]);
    [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)].map(|(i, j)| [x[i] as f32, 0.0, z[j] as f32])
}

/// Each run of cloudy cells along x is one rectangle.
fn cloudy_cells() -> Vec<[f32; 3]> {
    let noise = OpenSimplex::new(25);
    let mut vertices = Vec::new();
    for z in 0..PATTERN {
        let row: Vec<bool> =
            (0..PATTERN).map(|x| noise.get([x, z].map(|at| at as f64 * 0.17)) > 0.13).collect();
        let mut x = 0;
        for run in row.repeat(2).chunk_by(|a, b| a == b) {
            if run[0] {
                vertices.extend(
                    [z, z + PATTERN]
                        .into_iter()
                        .flat_map(|z| rectangle(x..x + run.len(), z..z + 1)),
                );
            }
            x += run.len();
        }
    }
    vertices
}
