//! Compiles and links a *pair* (the shader stages of one program), and connects its samplers and
//! uniform blocks to the engine's.
//!
//! A failure here is a list of messages for the pack's author, each with a file and a line.

use super::contract::{Interface, TextureUnit, UniformBlock};
use super::pack_pipeline::{
    FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, SHADOW, TargetInput, holds_depth,
};
use super::pair::{Pair, unwritten_input};
use super::role::Role;
use crate::renderer::gl::{
    Gl, GlslType, LinkedProgram, Primitive, Shader, ShaderStage, Texture, Value,
};
use crate::renderer::glsl::{explain_compile_log, explain_link_log, message_at_mention};

pub type LinkResult<T> = Result<T, Vec<String>>;

/// A sampler that the linker kept, and the target that the pack gives it.
pub struct ActiveInput {
    pub sampler: String,
    pub target: String,
    pub unit: u32,
    /// This flag is set for a `sampler2DShadow`, which compares depths instead of returning them.
    pub is_shadow_sampler: bool,
}

pub fn link(gl: &Gl, interface: Interface, pair: &Pair) -> LinkResult<LinkedProgram> {
    let shaders = compile_stages(gl, pair)?;
    // GLSL forbids reading an input that no stage writes, but some versions of Mesa link such a
    // program and draw rubbish.
    if let Some(input) = unwritten_input(&pair.sources) {
        let log = format!("error: `{input}` is read, but no earlier stage has it as an output");
        return Err(explain_link_log(&pair.sources, &log));
    }
    let name = pair.pass_name.as_deref().unwrap_or(interface.name);
    let attributes = interface.attributes.iter().map(|attribute| attribute.name);
    let linked = LinkedProgram::link(gl, name, shaders, attributes)
        .map_err(|log| explain_link_log(&pair.sources, &log))?;
    check_geometry_stage(&linked, interface, pair)?;
    Ok(linked)
}

/// Compiles every stage even if one fails, so that one run shows every mistake.
fn compile_stages(gl: &Gl, pair: &Pair) -> LinkResult<Vec<Shader>> {
    let mut shaders = Vec::new();
    let mut messages = Vec::new();
    for source in &pair.sources {
        match Shader::compile(gl, source.stage, &source.bytes) {
            Ok(shader) => shaders.push(shader),
            Err(log) => messages.extend(explain_compile_log(source, &log)),
        }
    }
    if messages.is_empty() { Ok(shaders) } else { Err(messages) }
}

/// Checks that a geometry stage, if there is one, takes the primitives that the engine draws.
fn check_geometry_stage(
    linked: &LinkedProgram,
    interface: Interface,
    pair: &Pair,
) -> LinkResult<()> {
    let geometry = pair.sources.iter().find(|source| source.stage == ShaderStage::Geometry);
    let Some(geometry) = geometry else { return Ok(()) };
    let draws_lines = interface.name == Role::Quad.name();
    if linked.geometry_takes(if draws_lines { Primitive::Lines } else { Primitive::Triangles }) {
        return Ok(());
    }
    let name = if draws_lines { "lines" } else { "triangles" };
    let message = format!("error: the engine draws {name} here, so it needs `layout({name}) in;`");
    Err(vec![message_at_mention([geometry], "layout", &message)])
}

/// Returns those of the pair's inputs that the program really samples, each with a texture unit.
pub fn active_inputs(
    linked: &LinkedProgram,
    interface: Interface,
    pair: &Pair,
) -> LinkResult<Vec<ActiveInput>> {
    let mut inputs = Vec::new();
    for (index, TargetInput { sampler, target }) in pair.inputs.iter().enumerate() {
        let Some(uniform) = linked.uniform(sampler) else { continue };
        let kind = uniform.kind;
        let is_shadow_sampler = kind == GlslType::SAMPLER_2D_SHADOW;
        let suits_target =
            kind == GlslType::SAMPLER_2D || (is_shadow_sampler && holds_depth(target));
        if uniform.length != 1 || !suits_target {
            let problem =
                format!("`{sampler}` is {kind}, but `{target}` is read through one sampler2D");
            return Err(error_at(pair, sampler, &problem));
        }
        if !is_ready_for(target, interface) {
            let program = interface.name;
            let problem =
                format!("`{sampler}` reads `{target}`, which is not ready while `{program}` draws");
            return Err(error_at(pair, sampler, &problem));
        }
        inputs.push(ActiveInput {
            sampler: sampler.clone(),
            target: target.clone(),
            unit: (TextureUnit::FIRST_EXTRA + index) as u32,
            is_shadow_sampler,
        });
    }
    Ok(inputs)
}

/// Returns whether `target` has been filled by the time that a program with `interface` draws.
fn is_ready_for(target: &str, interface: Interface) -> bool {
    // A program with no role is one of the pack's passes, whose inputs were checked when the
    // manifest was read.
    let Some(role) = Role::named(interface.name) else { return true };
    // The programs of the HUD and the menus are given no targets at all.
    if matches!(role, Role::UiBlock | Role::UiColor | Role::UiText) {
        return false;
    }
    match target {
        SHADOW => !Role::CASTERS.contains(&role),
        // These targets are filled just before water and glass are drawn.
        OPAQUE_COLOR | OPAQUE_DEPTH | FAR_DEPTH => {
            matches!(role, Role::ChunkLiquid | Role::ChunkTranslucent | Role::Water)
        }
        _ => true,
    }
}

/// Points each sampler of the bound program at its texture unit.
///
/// Samplers of two types on one unit would make every draw call fail. So the samplers that the
/// engine does not feed get an empty unit for each type.
pub fn assign_texture_units(linked: &LinkedProgram, interface: Interface, inputs: &[ActiveInput]) {
    let mut unfed_kinds = Vec::new();
    for sampler in linked.uniforms().filter(|uniform| uniform.kind.is_sampler()) {
        let unit = if let Some(unit) = fed_unit(&sampler.name, interface, inputs) {
            unit
        } else if let Some(index) = unfed_kinds.iter().position(|&kind| kind == sampler.kind) {
            TextureUnit::COUNT + index
        } else {
            unfed_kinds.push(sampler.kind);
            TextureUnit::COUNT + unfed_kinds.len() - 1
        };
        // No sampler may read the unit that the engine keeps for uploading textures.
        let unit = unit.min(Texture::UPLOAD_UNIT as usize - 1);
        linked.set(&sampler.name, Value::Ints(&vec![unit as i32; sampler.length]));
    }
}

/// Returns the unit that holds a sampler's texture, or `None` if the engine feeds it no texture.
fn fed_unit(sampler: &str, interface: Interface, inputs: &[ActiveInput]) -> Option<usize> {
    if let Some(unit) = TextureUnit::of_sampler(sampler) {
        return Some(unit as usize);
    }
    if let Some(unit) = interface.unit_of_extra_sampler(sampler) {
        return Some(unit);
    }
    let input = inputs.iter().find(|input| input.sampler == sampler)?;
    Some(input.unit as usize)
}

/// Gives each uniform block its binding point. Reading a block that has no buffer, or reading past
/// the buffer's end, is undefined and can crash a driver. So an unknown or oversized block is an
/// error.
pub fn bind_uniform_blocks(linked: &LinkedProgram, pair: &Pair) -> LinkResult<()> {
    for (index, declared) in linked.active_blocks().into_iter().enumerate() {
        let name = declared.name;
        let size = declared.bytes;
        let fits = |block: &UniformBlock| block.name() == name && size <= block.bytes();
        let Some(block) = UniformBlock::ALL.into_iter().find(fits) else {
            let describe =
                |block: UniformBlock| format!("{} ({} bytes)", block.name(), block.bytes());
            let known = UniformBlock::ALL.map(describe).join(" and ");
            let problem = format!(
                "the engine does not fill the block `{name}` of {size} bytes, only {known}"
            );
            return Err(error_at(pair, &name, &problem));
        };
        linked.set_block_binding(index as u32, block as u32);
    }
    Ok(())
}

/// Makes an error that points at the first mention of `name`.
fn error_at(pair: &Pair, name: &str, problem: &str) -> Vec<String> {
    vec![message_at_mention(&pair.sources, name, &format!("error: {problem}"))]
}
