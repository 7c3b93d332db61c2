//! Runs passes. It binds each one's output, labels it for the driver, times it, and records what it
//! does to a watched pixel.

use std::rc::Rc;

use anyhow::Result;
use tracing::trace_span;

use super::pass::{Pass, PassContext};
use super::pixel_history::PixelHistory;
use super::plan::PICTURE;
use super::targets::Output;
use super::timers::Timers;
use crate::renderer::gl::PixelRect;
use crate::renderer::shader::pack_pipeline::{SHADOW, WORLD};

/// One of the passes that draw the world, and the targets that it draws into.
pub struct PipelineStep {
    pub output: Output,
    pub pass: Box<dyn Pass>,
}

pub struct PassRunner<'a> {
    pub context: &'a PassContext<'a>,
    /// The part of the picture that belongs to this view, if the screen is split.
    pub strip: Option<PixelRect>,
    pub timers: &'a mut Timers,
    pub history: Option<&'a mut PixelHistory>,
}

impl PassRunner<'_> {
    pub fn run_all(&mut self, steps: &mut [PipelineStep]) -> Result<()> {
        let context = self.context;
        for PipelineStep { output, pass } in steps {
            if pass.is_wanted(context) {
                self.run(pass.name(), pass.inputs(), output, || pass.draw(context))?;
            }
        }
        Ok(())
    }

    /// Runs one pass. Before `draw` is called, the multisampling of `inputs` is resolved, and the
    /// targets of `output` are bound.
    pub fn run(
        &mut self,
        name: &str,
        inputs: &[&str],
        output: &[&str],
        draw: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let _span = trace_span!("pass", name).entered();
        let PassContext { gl, targets, plan, .. } = self.context;
        let output_targets: Vec<_> =
            output.iter().map(|name| targets.get(name)).collect::<Result<_>>()?;
        // Every target but the shadow map lines up with the screen.
        let is_screen_space = !output.contains(&SHADOW);
        // The views of a split screen share the picture, so each must keep to its own strip.
        let picture = targets.get(PICTURE)?;
        let ends_in_picture = plan.is_picture(WORLD)
            || output_targets.iter().any(|target| Rc::ptr_eq(target, &picture));
        let scissor = if is_screen_space && ends_in_picture { self.strip } else { None };

        let bind_and_draw = || {
            for input in inputs {
                // The call is made only to resolve the input's multisampling.
                targets.get(input)?.resolved();
            }
            if !output_targets.is_empty() {
                targets.bind(&output_targets)?;
            }
            gl.set_scissor(scissor);
            draw()
        };
        gl.group(name, || self.timers.time_pass(name, bind_and_draw))?;
        gl.set_scissor(None);

        if is_screen_space && let Some(history) = &mut self.history {
            for (target_name, target) in output.iter().zip(&output_targets) {
                history.record(name, target_name, target);
            }
        }
        Ok(())
    }
}
