//! The layer of clouds.

use std::cell::OnceCell;
use std::ops::Range;

use ::noise::{NoiseFn, OpenSimplex};
use nalgebra_glm::{self as glm, DVec2, vec3};

use super::scene::Scene;
use crate::renderer::gl::{Attribute, Blend, DepthTest, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::shader::Role;

const HEIGHT: f64 = 200.0;
/// Blocks across a cell.
const SCALE: f64 = 25.0;
/// Cells across the pattern. The sheet holds it twice each way, and moves a whole pattern at a time.
const PATTERN: usize = 192;

pub struct Clouds {
    gl: Gl,
    /// One unbroken quad, for shaders that shape their own clouds from `u_noise`.
    whole: VertexArray,
    /// Pyrite's kind: only the cells that hold cloud, and how many vertices that is.
    cells: OnceCell<(VertexArray, usize)>,
}

impl Clouds {
    pub fn new(gl: &Gl) -> Self {
        let whole = VertexArray::new(
            gl,
            &rectangle(0..2 * PATTERN, 0..2 * PATTERN),
            &[Attribute::Floats(3)],
        );
        Self { gl: gl.clone(), whole, cells: OnceCell::new() }
    }

    pub fn is_above_eye(scene: &Scene) -> bool {
        scene.camera().eye.y < HEIGHT
    }

    /// Whether they can go in underneath faded terrain, which takes premultiplied colour.
    pub fn go_underneath(scene: &Scene) -> bool {
        scene.fade_end.is_some()
            && Self::is_above_eye(scene)
            && scene.shaders.program(Role::Clouds).uses("u_noise")
    }

    pub fn draw(&self, scene: &Scene) {
        let program = scene.begin(Role::Clouds);
        let is_shaped_by_shader = program.uses("u_noise");
        scene.gl.set_state(&if Self::go_underneath(scene) {
            State {
                depth_test: DepthTest::At(scene.backdrop_depth()),
                blend: Blend::Under,
                ..State::BLENDED
            }
        } else {
            State {
                blend: if is_shaped_by_shader { Blend::Premultiplied } else { Blend::Alpha },
                ..State::BLENDED
            }
        });

        // The sheet's middle as seen from the eye, which keeps it fixed in the world.
        let (eye, period) = (scene.camera().eye, PATTERN as f64 * SCALE);
        let mut middle = eye.xz().map(|at| (at / period).round() * period - at);
        if program.dialect().clouds_scale_everything {
            // That shader adds a drift without end, which must be wound back a pattern at a time.
            let drift = DVec2::new(0.1, 0.05) * f64::from(scene.wrapped_time());
            let cells = middle / SCALE;
            middle =
                cells - (cells + drift).map(|at| (at / PATTERN as f64).round() * PATTERN as f64);
            middle.add_scalar_mut(-(PATTERN as f64));
        }
        let raised = scene.view * glm::translation(&vec3(0.0, (HEIGHT - eye.y) as f32, 0.0));
        program.set("m_view", Value::Mat4(&raised));
        program.set("player_pos", Value::Vec3(vec3(middle.x, 0.0, middle.y).cast()));
        program.set("center", Value::Int(PATTERN as i32));
        program.set("cloud_scale", Value::Float(SCALE as f32));

        if is_shaped_by_shader {
            self.whole.draw(Primitive::Triangles, 0..6);
        } else {
            let (cells, count) = self.cells.get_or_init(|| {
                let vertices = cloudy_cells();
                (VertexArray::new(&self.gl, &vertices, &[Attribute::Floats(3)]), vertices.len())
            });
            cells.draw(Primitive::Triangles, 0..*count);
        }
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
