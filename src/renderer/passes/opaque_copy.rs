//! Copies the opaque world, so that water and glass can read it while they are drawn over it.

use anyhow::Result;

use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::pack_pipeline::{DEPTH, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, WORLD};

pub struct OpaqueCopyPass;

impl Pass for OpaqueCopyPass {
    fn name(&self) -> &'static str {
        "opaque copy"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        [OPAQUE_COLOR, OPAQUE_DEPTH, FAR_DEPTH].iter().any(|target| context.plan.reads(target))
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        copy_if_read(context, WORLD, OPAQUE_COLOR)?;
        copy_if_read(context, DEPTH, OPAQUE_DEPTH)?;
        // Nothing draws into the far depth any more, so it needs only its multisampling resolved.
        if context.plan.reads(FAR_DEPTH) {
            context.targets.get(FAR_DEPTH)?.resolved();
        }
        Ok(())
    }
}

fn copy_if_read(context: &PassContext, original: &str, copy: &str) -> Result<()> {
    if context.plan.reads(copy) {
        let source = context.targets.get(original)?;
        let destination = context.targets.get(copy)?;
        source.copy_into(&destination);
    }
    Ok(())
}
