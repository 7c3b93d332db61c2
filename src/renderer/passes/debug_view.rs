//! The settings that near and far terrain share for drawing the debug views.

use crate::renderer::gl::{DepthTest, GlslType, State, Value};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::{Interface, Program, Role, Variable};

/// The state for the wireframe's lines, which are drawn over faces that are already there.
pub const WIREFRAME: State =
    State { depth_test: DepthTest::Nudged, write_depth: false, wireframe: true, ..State::SOLID };

const UNIFORMS: &[Variable] =
    &[Variable::new("u_view", GlslType::INT), Variable::new("u_opacity", GlslType::FLOAT)];

/// The value of `u_view` that asks for the wireframe's lines. No [`ViewMode`] has this number.
const WIREFRAME_LINES_VIEW: i32 = -1;

/// The thing that a debug program shows.
#[derive(Clone, Copy)]
pub enum DebugOutput {
    /// The faces are coloured as this view asks.
    Faces(ViewMode),
    WireframeLines,
}

/// Returns the interface of the debug program that is called `name`, and draws in place of `role`.
pub fn debug_interface(name: &'static str, role: Role) -> Interface {
    Interface { name, extra_uniforms: UNIFORMS, ..role.interface() }
}

/// Tells the bound debug program what to show.
pub fn set_debug_uniforms(program: &Program, output: DebugOutput, opacity: f32) {
    let view = match output {
        DebugOutput::Faces(mode) => mode as i32,
        DebugOutput::WireframeLines => WIREFRAME_LINES_VIEW,
    };
    program.set("u_view", Value::Int(view));
    program.set("u_opacity", Value::Float(opacity));
}
