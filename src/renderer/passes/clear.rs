//! Clears the picture and its depth.

use anyhow::Result;

use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::ViewMode;

const TRANSPARENT_BLACK: [f32; 4] = [0.0; 4];
/// The debug views have no sky, so they show this colour behind the terrain.
const DEBUG_BACKGROUND: [f32; 4] = [0.07, 0.09, 0.14, 0.0];

pub struct ClearPass;

impl Pass for ClearPass {
    fn name(&self) -> &'static str {
        "clear"
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let view = context.frame.options.view;
        // The overdraw view adds up its colours, so it must start from black too.
        let starts_black = view.is_shaded() || view == ViewMode::Overdraw;
        context.gl.clear(Some(if starts_black { TRANSPARENT_BLACK } else { DEBUG_BACKGROUND }));
        Ok(())
    }
}
