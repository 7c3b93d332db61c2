//! One linked program, with the conventions that it expects.

use std::cell::Cell;

use anyhow::{Result, anyhow};
use nalgebra_glm::{self as glm, Mat4, Vec3};

use super::assemble::{Pair, code, unfed_input};
use super::contract::{TextureUnit, UniformBlock, yields_to_option};
use super::diagnostics::{at_mention, explain_compile_log, explain_link_log};
use super::features::IdBits;
use super::origin::Origin;
use super::pack_pipeline::{FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, SHADOW, holds_depth};
use super::{Dialect, Features, Interface, Role};
use crate::renderer::gl::{self, Gl, GlslType, Primitive, Shader, ShaderStage, Texture, Value};
use crate::renderer::scene::PackOption;
use crate::voxels::block::Appearance;

pub struct Program {
    pub(super) linked: gl::LinkedProgram,
    pub(super) pair: Pair,
    interface: Interface,
    features: Features,
    gl: Gl,
    inputs: Vec<ActiveInput>,
    placement: Cell<Placement>,
    /// Uniforms of the contract that the pack has made options of.
    pub(super) overruled: Vec<String>,
}

/// A sampler that the linker kept, and the target that the pack gives it.
pub struct ActiveInput {
    pub sampler: String,
    pub target: String,
    pub unit: u32,
    /// Whether it is a `sampler2DShadow`.
    pub compares: bool,
}

/// How a program is told where a thing is.
#[derive(Clone, Copy)]
pub enum Placement {
    /// By `m_model`, relative to the eye.
    FromEye,
    /// By `m_model`, in a world where the eye is here.
    InWorld { eye: Vec3 },
    /// By `m_view`, which is this for a thing at the eye.
    ByView(Mat4),
}

impl Program {
    /// One of the programs in `glsl/engine/`, which no pack can replace.
    pub fn of_engine(gl: &Gl, interface: Interface) -> Result<Self> {
        let engine = Origin::BuiltIn("engine");
        let mut sources = engine.sources(interface.name)?;
        if sources.iter().all(|source| source.stage != ShaderStage::Vertex) {
            sources.extend(engine.sources(Role::Pass(0).name())?);
        }
        let pair = Pair::in_manual_dialect(sources);
        let mut program =
            Self::compile(gl, interface, &pair).map_err(|messages| anyhow!(messages.join("\n")))?;
        // They read vertices just as the mesher writes them.
        program.features.id_bits = IdBits::Twelve;
        Ok(program)
    }

    /// The same, kept in `slot`, so that a picture with no use for it never pays for compiling it.
    pub fn of_engine_once<'a>(
        slot: &'a mut Option<Self>,
        gl: &Gl,
        interface: Interface,
    ) -> Result<&'a Self> {
        Ok(match slot {
            Some(program) => program,
            None => slot.insert(Self::of_engine(gl, interface)?),
        })
    }

    /// Every stage is compiled even if one fails, so that one run shows every mistake.
    pub(super) fn compile(gl: &Gl, interface: Interface, pair: &Pair) -> Result<Self, Vec<String>> {
        let (mut shaders, mut messages) = (Vec::new(), Vec::new());
        for source in &pair.sources {
            match Shader::compile(gl, source.stage, &source.bytes) {
                Ok(shader) => shaders.push(shader),
                Err(log) => messages.extend(explain_compile_log(source, &log)),
            }
        }
        if !messages.is_empty() {
            return Err(messages);
        }
        // GLSL forbids this, but some versions of Mesa link it and draw rubbish.
        if let Some(input) = unfed_input(&pair.sources) {
            let log = format!("error: `{input}` is read, but no earlier stage has it as an output");
            return Err(explain_link_log(&pair.sources, &log));
        }
        let attributes = interface.attributes.iter().map(|&(name, _)| name);
        let linked = gl::LinkedProgram::link(
            gl,
            pair.name.as_deref().unwrap_or(interface.name),
            shaders,
            attributes,
        )
        .map_err(|log| explain_link_log(&pair.sources, &log))?;
        if let Some(geometry) =
            pair.sources.iter().find(|source| source.stage == ShaderStage::Geometry)
        {
            let (primitive, name) = if interface.name == Role::Quad.name() {
                (Primitive::Lines, "lines")
            } else {
                (Primitive::Triangles, "triangles")
            };
            if !linked.geometry_takes(primitive) {
                let message = format!(
                    "error: the engine draws {name} here, so it needs `layout({name}) in;`"
                );
                return Err(vec![at_mention([geometry].into_iter(), "layout", &message)]);
            }
        }
        linked.bind();
        let inputs = active_inputs(&linked, pair, interface)?;
        assign_texture_units(&linked, interface, &inputs);
        for (index, (name, size)) in (0..).zip(linked.uniform_blocks()) {
            // Reading a block with no buffer, or past its end, is undefined and can crash a driver.
            let Some(&(_, block, _)) =
                UniformBlock::ALL.iter().find(|known| known.0 == name && size <= known.2)
            else {
                let known = UniformBlock::ALL
                    .map(|(name, _, bytes)| format!("{name} ({bytes} bytes)"))
                    .join(" and ");
                let message = format!(
                    "error: the engine does not fill the block `{name}` of {size} bytes, only {known}"
                );
                return Err(vec![at_mention(pair.sources.iter(), &name, &message)]);
            };
            linked.set_block_binding(index, block as u32);
        }
        let features =
            pair.features.complete(&linked, &code(&pair.sources), &pair.dialect, interface);
        Ok(Self {
            linked,
            pair: pair.clone(),
            interface,
            features,
            gl: gl.clone(),
            inputs,
            placement: Cell::new(Placement::FromEye),
            overruled: Vec::new(),
        })
    }

    pub fn dialect(&self) -> &Dialect {
        &self.pair.dialect
    }

    /// Whether the program reads this uniform.
    pub fn uses(&self, name: &str) -> bool {
        self.linked.uniform(name).is_some()
    }

    pub fn features(&self) -> Features {
        self.features
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.interface.name == role.name()
    }

    /// Gives `texture` to a sampler among the interface's `own`.
    pub fn bind_input(&self, sampler: &str, texture: &Texture) {
        if let Some(unit) = own_unit(self.interface, sampler) {
            texture.bind(unit as u32);
            self.gl.bind_sampler(unit as u32, None);
        }
    }

    pub fn inputs(&self) -> &[ActiveInput] {
        &self.inputs
    }

    pub fn name(&self) -> &str {
        self.pair.name.as_deref().unwrap_or(self.interface.name)
    }

    pub fn reads_terrain(&self) -> bool {
        self.interface.attributes == Role::Chunk.interface().attributes
    }

    /// Whether it places the corners of shaped blocks itself.
    pub fn reads_shapes(&self) -> bool {
        self.uses("u_shaped") && !self.dialect().unit_faces
    }

    pub fn bind(&self) {
        self.linked.bind();
    }

    /// Sets a uniform of the bound program, if it has it.
    pub fn set(&self, name: &str, value: Value) {
        // `shaders check` trusts the contract to list all that is set.
        debug_assert!(
            self.interface.uniforms().any(|(known, _)| known == name),
            "{name} in {}",
            self.interface.name
        );
        if !self.overruled.iter().any(|option| option == name) {
            self.linked.set(name, value);
        }
    }

    pub fn set_placement(&self, placement: Placement) {
        self.placement.set(placement);
    }

    /// Moves what is drawn next to `offset` from the eye.
    pub fn place_at(&self, offset: Vec3) {
        let (name, matrix) = self.placing(offset);
        self.set(name, Value::Mat4(&matrix));
    }

    /// The same, once `within` has moved or scaled it by less than a block.
    pub fn place_with(&self, offset: Vec3, within: &Mat4) {
        let (name, matrix) = self.placing(offset);
        self.set(name, Value::Mat4(&(matrix * within)));
    }

    fn placing(&self, offset: Vec3) -> (&'static str, Mat4) {
        match self.placement.get() {
            Placement::FromEye => ("m_model", glm::translation(&offset)),
            // Rounded to the chunk's corner, so that neighbours meet exactly.
            Placement::InWorld { eye } => {
                ("m_model", glm::translation(&glm::round(&(eye + offset))))
            }
            Placement::ByView(view) => ("m_view", glm::translate(&view, &offset)),
        }
    }

    /// Sets `voxel_id` to the appearance's id, or to its stand-in if the program cannot hold that.
    pub fn set_voxel_id(&self, appearance: &Appearance) {
        self.set("voxel_id", Value::Int(appearance.voxel_id(self.features.id_bits.limit()).into()));
    }

    pub(super) fn set_options(&mut self, options: &[PackOption]) {
        let names = options.iter().map(|option| &option.name);
        self.overruled = names.filter(|name| yields_to_option(name)).cloned().collect();
        options.iter().for_each(|option| self.set_option(option));
    }

    fn set_option(&self, option: &PackOption) {
        if self.linked.uniform(&option.name).is_none_or(|uniform| uniform.kind.is_sampler()) {
            return;
        }
        self.bind();
        // Only the one that fits the uniform's type takes effect.
        self.linked.set(&option.name, Value::Float(option.value));
        self.linked.set(&option.name, Value::Int(option.value.round() as i32));
    }
}

fn active_inputs(
    linked: &gl::LinkedProgram,
    pair: &Pair,
    interface: Interface,
) -> Result<Vec<ActiveInput>, Vec<String>> {
    let mut inputs = Vec::new();
    for (unit, (sampler, target)) in (TextureUnit::FIRST_OWN as u32..).zip(&pair.inputs) {
        let Some(uniform) = linked.uniform(sampler) else { continue };
        let (kind, compares) = (uniform.kind, uniform.kind == GlslType::SAMPLER_2D_SHADOW);
        let fits = uniform.length == 1
            && (kind == GlslType::SAMPLER_2D || compares && holds_depth(target));
        let problem = if !fits {
            format!("`{sampler}` is {kind}, but `{target}` is read through one sampler2D")
        } else if !is_ready_for(target, interface) {
            format!(
                "`{sampler}` reads `{target}`, which is not ready while `{}` draws",
                interface.name
            )
        } else {
            inputs.push(ActiveInput {
                sampler: sampler.clone(),
                target: target.clone(),
                unit,
                compares,
            });
            continue;
        };
        return Err(vec![at_mention(pair.sources.iter(), sampler, &format!("error: {problem}"))]);
    }
    Ok(inputs)
}

fn is_ready_for(target: &str, interface: Interface) -> bool {
    let Some(role) = Role::named(interface.name) else { return true };
    match target {
        _ if matches!(role, Role::UiBlock | Role::UiColor | Role::UiText) => false,
        SHADOW => !Role::CASTERS.contains(&role),
        OPAQUE_COLOR | OPAQUE_DEPTH | FAR_DEPTH => {
            matches!(role, Role::ChunkLiquid | Role::ChunkTranslucent | Role::Water)
        }
        _ => true,
    }
}

fn own_unit(interface: Interface, sampler: &str) -> Option<usize> {
    let samplers = interface.own.iter().filter(|(_, kind)| kind.is_sampler());
    let mut units = samplers.zip(TextureUnit::FIRST_OWN..TextureUnit::COUNT);
    units.find(|((name, _), _)| *name == sampler).map(|(_, unit)| unit)
}

/// Samplers of two types on one unit would make every draw call fail, so those that the engine does
/// not feed get an empty unit for each type.
fn assign_texture_units(linked: &gl::LinkedProgram, interface: Interface, inputs: &[ActiveInput]) {
    let mut stray_kinds = Vec::new();
    for sampler in linked.uniforms().filter(|uniform| uniform.kind.is_sampler()) {
        let known = TextureUnit::SAMPLERS.iter().find(|(name, _)| *name == sampler.name);
        let fed = known.map(|&(_, unit)| unit as usize).or(own_unit(interface, &sampler.name));
        let input = inputs.iter().find(|input| input.sampler == sampler.name);
        let unit = fed.or(input.map(|input| input.unit as usize)).unwrap_or_else(|| {
            if !stray_kinds.contains(&sampler.kind) {
                stray_kinds.push(sampler.kind);
            }
            TextureUnit::COUNT
                + stray_kinds.iter().take_while(|&&kind| kind != sampler.kind).count()
        });
        let unit = unit.min(Texture::UPLOAD_UNIT as usize - 1);
        linked.set(&sampler.name, Value::Ints(&vec![unit as i32; sampler.length]));
    }
}
