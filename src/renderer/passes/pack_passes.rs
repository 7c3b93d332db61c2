//! Runs the full-screen passes that a pack declares.

use anyhow::Result;

use crate::renderer::gl::{Blend, State};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{PassRunner, PlannedPass};
use crate::renderer::shader::pack_pipeline::COLOR;

pub fn run_pack_passes(runner: &mut PassRunner, quad: &ScreenQuad) -> Result<()> {
    let context = runner.context;
    for pass in &context.plan.passes {
        let program = context.shaders.program(pass.role);
        // A pass that reads its own output needs two targets, which change places in each frame.
        if let Some(previous) = &pass.previous_output {
            context.targets.swap(&pass.output, previous)?;
        }
        let inputs: Vec<_> =
            program.inputs().iter().map(|input| target_holding(pass, &input.target)).collect();
        runner.run(program.name(), &inputs, &[&pass.output], || {
            // A pixel that the pass discards must be black, and not left over from another pass.
            // A program counts as occluding only if it draws every pixel that it covers.
            let may_discard = !program.features().occludes;
            if may_discard {
                context.gl.clear(Some([0.0; 4]));
            }
            context.gl.set_state(&State { blend: Blend::Off, ..State::OVERLAY });
            context.begin_into(program, &pass.output, |input| target_holding(pass, input));
            quad.draw();
            Ok(())
        })?;
    }
    Ok(())
}

/// Returns the target that holds what the pack calls `input`, at the time when `pass` runs.
fn target_holding<'a>(pass: &'a PlannedPass, input: &'a str) -> &'a str {
    match &pass.previous_output {
        Some(previous) if input == pass.output => previous,
        _ if input == COLOR => &pass.color,
        _ => input,
    }
}
