//! Ends a view: puts `color` into the picture if no pass has, or shows another target in its place.

use anyhow::Result;

use crate::renderer::gl::{Blend, GlslType, State, TargetFormat, Value};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{PICTURE, PassRunner};
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::pack_pipeline::{COLOR, FAR_DEPTH, SHADOW, holds_depth};
use crate::renderer::shader::{Interface, Program, Role};
use crate::voxels::math::{FAR_PLANE, NEAR_PLANE};

/// `u_showing`.
#[derive(Clone, Copy)]
enum Showing {
    Color,
    Grey,
    Depth,
    Shadow,
    Dimmed,
    /// Marks NaN and infinity, and leaves the rest.
    Invalid,
}

/// Its program is compiled when first needed.
#[derive(Default)]
pub struct TargetViewer(Option<Program>);

impl TargetViewer {
    pub fn finish(&mut self, runner: &mut PassRunner, quad: &ScreenQuad) -> Result<()> {
        let (context, plan) = (runner.context, runner.context.plan);
        let chosen = context
            .frame
            .shown_target
            .as_deref()
            .filter(|name| plan.visible.iter().any(|it| it == name));
        let (name, finds_invalid) =
            (chosen.unwrap_or(COLOR), context.frame.options.view == ViewMode::Nan);
        let showing = match context.targets.get(name)?.spec().format {
            _ if name == SHADOW => Showing::Shadow,
            TargetFormat::Depth24 => Showing::Depth,
            _ if finds_invalid => Showing::Dimmed,
            format if format.channels() == 1 => Showing::Grey,
            _ => Showing::Color,
        };
        if !plan.is_picture(name) {
            self.show(runner, quad, name, showing)?;
        }
        let is_searched = |target: &&String| {
            finds_invalid && !holds_depth(target) && chosen.is_none_or(|it| it == *target)
        };
        for target in plan.visible.iter().filter(is_searched) {
            self.show(runner, quad, target, Showing::Invalid)?;
        }
        Ok(())
    }

    fn show(
        &mut self,
        runner: &mut PassRunner,
        quad: &ScreenQuad,
        name: &str,
        showing: Showing,
    ) -> Result<()> {
        let context = runner.context;
        let own = &[
            ("u_target", GlslType::SAMPLER_2D),
            ("u_showing", GlslType::INT),
            ("u_planes", GlslType::VEC2),
        ];
        let interface =
            Interface { name: "show_target", shared: &[], own, ..Role::Sky.interface() };
        let program = Program::of_engine_once(&mut self.0, context.gl, interface)?;
        let planes =
            if name == FAR_DEPTH { context.uniforms.far_planes() } else { [NEAR_PLANE, FAR_PLANE] };
        runner.run("show", &[name], &[PICTURE], || {
            context.gl.set_state(&State { blend: Blend::Off, ..State::OVERLAY });
            program.bind();
            program.bind_input("u_target", context.targets.get(name)?.texture());
            program.set("u_showing", Value::Int(showing as i32));
            program.set("u_planes", Value::Vec2(planes));
            quad.draw();
            Ok(())
        })
    }
}
