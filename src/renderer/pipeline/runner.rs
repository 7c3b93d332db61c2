//! Runs passes: binds their output, names them for the driver, times them and watches a pixel.

use std::rc::Rc;

use anyhow::Result;
use tracing::trace_span;

use super::{Output, PICTURE, Pass, PassContext, PixelHistory, Timers};
use crate::renderer::gl::PixelRect;
use crate::renderer::shader::pack_pipeline::{SHADOW, WORLD};

/// The passes that draw the world, in the order that they run.
pub type Pipeline = Vec<(Output, Box<dyn Pass>)>;

pub struct PassRunner<'a> {
    pub context: &'a PassContext<'a>,
    /// The part of the picture that is this view's, unless all of it is.
    pub strip: Option<PixelRect>,
    pub timers: &'a mut Timers,
    pub history: Option<&'a mut PixelHistory>,
}

impl PassRunner<'_> {
    pub fn run_all(&mut self, pipeline: &mut Pipeline) -> Result<()> {
        let context = self.context;
        for (output, pass) in pipeline.iter_mut().filter(|(_, pass)| pass.is_wanted(context)) {
            self.run(pass.name(), pass.inputs(), output, || pass.draw(context))?;
        }
        Ok(())
    }

    /// `inputs` have their samples resolved, and `output` is bound, by the time that `draw` runs.
    pub fn run(
        &mut self,
        name: &str,
        inputs: &[&str],
        output: &[&str],
        draw: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let _span = trace_span!("pass", name).entered();
        let PassContext { gl, targets, plan, .. } = self.context;
        let drawn = output.iter().map(|name| targets.get(name)).collect::<Result<Vec<_>>>()?;
        let is_on_screen = !output.contains(&SHADOW);
        let picture = targets.get(PICTURE)?;
        let is_shared = plan.is_picture(WORLD) || drawn.iter().any(|it| Rc::ptr_eq(it, &picture));
        let bind_and_draw = || {
            for input in inputs {
                targets.get(input)?.resolved();
            }
            if !drawn.is_empty() {
                targets.bind(&drawn)?;
            }
            gl.set_scissor(self.strip.filter(|_| is_on_screen && is_shared));
            draw()
        };
        gl.group(name, || self.timers.pass(name, bind_and_draw))?;
        gl.set_scissor(None);
        if let Some(history) = self.history.as_mut().filter(|_| is_on_screen) {
            for (target_name, target) in output.iter().zip(&drawn) {
                history.note(name, target_name, target);
            }
        }
        Ok(())
    }
}
