//! Copies the opaque world, for water to read while it is drawn over it.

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

    fn draw(&mut self, PassContext { plan, targets, .. }: &PassContext) -> Result<()> {
        for (from, to) in [(WORLD, OPAQUE_COLOR), (DEPTH, OPAQUE_DEPTH)] {
            if plan.reads(to) {
                targets.get(from)?.copy_into(&*targets.get(to)?);
            }
        }
        if plan.reads(FAR_DEPTH) {
            targets.get(FAR_DEPTH)?.resolved();
        }
        Ok(())
    }
}
