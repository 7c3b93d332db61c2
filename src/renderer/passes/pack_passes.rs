//! The full-screen passes that a pack declares.

use anyhow::Result;

use crate::renderer::gl::{Blend, State};
use crate::renderer::meshes::ScreenQuad;
use crate::renderer::pipeline::{PassRunner, PlannedPass};
use crate::renderer::shader::pack_pipeline::COLOR;

pub fn run_pack_passes(runner: &mut PassRunner, quad: &ScreenQuad) -> Result<()> {
    let context = runner.context;
    for PlannedPass { role, output, color, earlier } in &context.plan.passes {
        let program = context.shaders.program(*role);
        if let Some(earlier) = earlier {
            context.targets.swap(output, earlier)?;
        }
        let rename = |target| match earlier {
            Some(earlier) if target == output => earlier.as_str(),
            _ if target == COLOR => color,
            _ => target,
        };
        let inputs =
            Vec::from_iter(program.inputs().iter().map(|input| rename(input.target.as_str())));
        runner.run(program.name(), &inputs, &[output], || {
            // Whatever it discards is then black, and not left over from some other pass or frame.
            if !program.features().occludes {
                context.gl.clear(Some([0.0; 4]));
            }
            context.gl.set_state(&State { blend: Blend::Off, ..State::OVERLAY });
            context.begin_over(program, output, rename);
            quad.draw();
            Ok(())
        })?;
    }
    Ok(())
}
