//! Ends a view. It copies `color` into the picture if no pass has drawn there, or shows another
//! target in its place.

use anyhow::Result;

use crate::renderer::gl::{Blend, GlslType, State, TargetFormat, Value};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{PICTURE, PassRunner};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::pack_pipeline::{COLOR, FAR_DEPTH, SHADOW, holds_depth};
use crate::renderer::shader::{Interface, Program, Variable};
use crate::renderer::uniforms::ClipPlanes;

const UNIFORMS: &[Variable] = &[
    Variable::new("u_target", GlslType::SAMPLER_2D),
    Variable::new("u_showing", GlslType::INT),
    Variable::new("u_planes", GlslType::VEC2),
];

/// The way in which a target is shown. The discriminant is the value of `u_showing`.
#[derive(Clone, Copy)]
enum DisplayMode {
    Color,
    Grey,
    Depth,
    Shadow,
    /// The target is shown in dim grey, as a background for the marks of [`Self::MarkInvalid`].
    Dimmed,
    /// Pixels that hold NaN or infinity are marked, and the rest of the picture is left alone.
    MarkInvalid,
}

#[derive(Default)]
pub struct TargetViewer {
    /// The program is compiled on first use.
    program: Option<Program>,
}

impl TargetViewer {
    pub fn finish_view(&mut self, runner: &mut PassRunner, quad: &ScreenQuad) -> Result<()> {
        let context = runner.context;
        let viewable = &context.plan.viewable_targets;
        // A request for a target that this frame does not have is ignored.
        let chosen = viewable.iter().find(|name| context.frame.shown_target.as_ref() == Some(name));
        let name = chosen.map_or(COLOR, String::as_str);
        let finds_nans = context.frame.options.view == ViewMode::Nan;

        let format = context.targets.get(name)?.spec().format;
        let mode = if name == SHADOW {
            DisplayMode::Shadow
        } else if format == TargetFormat::Depth24 {
            DisplayMode::Depth
        } else if finds_nans {
            DisplayMode::Dimmed
        } else if format.channels() == 1 {
            DisplayMode::Grey
        } else {
            DisplayMode::Color
        };
        if !context.plan.is_picture(name) {
            self.show(runner, quad, name, mode)?;
        }

        if finds_nans {
            // If no target is chosen, all of them are searched.
            for target in viewable {
                if !holds_depth(target) && chosen.is_none_or(|chosen| chosen == target) {
                    self.show(runner, quad, target, DisplayMode::MarkInvalid)?;
                }
            }
        }
        Ok(())
    }

    fn show(
        &mut self,
        runner: &mut PassRunner,
        quad: &ScreenQuad,
        name: &str,
        mode: DisplayMode,
    ) -> Result<()> {
        let context = runner.context;
        let interface = Interface::full_screen("show_target", UNIFORMS);
        let program = Program::cached_engine(&mut self.program, context.gl, interface)?;
        let planes = if name == FAR_DEPTH {
            context.uniforms.far_planes()
        } else {
            ClipPlanes::NEAR_TERRAIN
        };
        runner.run("show", &[name], &[PICTURE], || {
            context.gl.set_state(&State { blend: Blend::Off, ..State::OVERLAY });
            program.bind();
            program.bind_texture("u_target", context.targets.get(name)?.texture());
            program.set("u_showing", Value::Int(mode as i32));
            program.set("u_planes", Value::Vec2([planes.near, planes.far]));
            quad.draw();
            Ok(())
        })
    }
}
