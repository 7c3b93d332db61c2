//! Draws the solid parts of model blocks, such as plants, torches, signs and trees.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;

use super::model_batches::ModelBatches;
use crate::renderer::meshes::TWO_SIDED;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::Role;

pub struct BlockModelPass {
    pub batches: Rc<RefCell<ModelBatches>>,
}

impl Pass for BlockModelPass {
    fn name(&self) -> &'static str {
        "props"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Terrain)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        // The program is bound only if there is something to draw.
        let mut bound = None;
        self.batches.borrow_mut().for_each_in_view(context, |batch| {
            let program = *bound.get_or_insert_with(|| {
                context.gl.set_state(&TWO_SIDED);
                context.begin(Role::Obj)
            });
            batch.set_uniforms(context, program);
            batch.buffer.draw_solid(program);
        });
        Ok(())
    }
}
