//! Clears the picture and its depth.

use anyhow::Result;

use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::ViewMode;

/// What is behind the terrain in the debug views.
const SLATE: [f32; 4] = [0.07, 0.09, 0.14, 0.0];

pub struct ClearPass;

impl Pass for ClearPass {
    fn name(&self) -> &'static str {
        "clear"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let view = context.frame.options.view;
        let is_plain = view.is_shaded() || view == ViewMode::Overdraw;
        context.gl.clear(Some(if is_plain { [0.0; 4] } else { SLATE }));
        Ok(())
    }
}
