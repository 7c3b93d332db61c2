//! One linked program, with the conventions that it expects.

use anyhow::{Result, anyhow};
use nalgebra_glm::Vec3;

use super::assemble::{Pair, code, unfed_input};
use super::contract::{TextureUnit, UniformBlock};
use super::diagnostics::{at_mention, explain_compile_log, explain_link_log};
use super::features::IdBits;
use super::origin::Origin;
use super::{Dialect, Features, Interface, Role};
use crate::renderer::gl::{self, Gl, Primitive, Shader, ShaderStage, Texture, Value};
use crate::renderer::input::PackOption;
use crate::voxels::block::Appearance;

pub struct Program {
    pub(super) linked: gl::LinkedProgram,
    pub(super) pair: Pair,
    interface: Interface,
    features: Features,
}

impl Program {
    /// One of the programs in `glsl/engine/`, which no pack can replace.
    pub fn of_engine(gl: &Gl, interface: Interface) -> Result<Self> {
        let pair = Pair::in_manual_dialect(Origin::BuiltIn("engine").sources(interface.name)?);
        let mut program =
            Self::compile(gl, interface, &pair).map_err(|messages| anyhow!(messages.join("\n")))?;
        // They read vertices just as the mesher writes them.
        program.features.id_bits = IdBits::Twelve;
        Ok(program)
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
        let linked = gl::LinkedProgram::link(gl, shaders, attributes)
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
        assign_texture_units(&linked, interface);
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
        Ok(Self { linked, pair: pair.clone(), interface, features })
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
        }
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
        self.linked.set(name, value);
    }

    /// Sets `m_model` to move things by `offset`.
    pub fn place_at(&self, offset: Vec3) {
        self.set("m_model", Value::Mat4(&nalgebra_glm::translation(&offset)));
    }

    /// Sets `voxel_id` to the appearance's id, or to its stand-in if the program cannot hold that.
    pub fn set_voxel_id(&self, appearance: &Appearance) {
        self.set("voxel_id", Value::Int(appearance.voxel_id(self.features.id_bits.limit()).into()));
    }

    pub(super) fn set_option(&self, option: &PackOption) {
        if self.linked.uniform(&option.name).is_none_or(|uniform| uniform.kind.is_sampler()) {
            return;
        }
        self.bind();
        // Only the one that fits the uniform's type takes effect.
        self.linked.set(&option.name, Value::Float(option.value));
        self.linked.set(&option.name, Value::Int(option.value.round() as i32));
    }
}

fn own_unit(interface: Interface, sampler: &str) -> Option<usize> {
    let samplers = interface.own.iter().filter(|(_, kind)| kind.is_sampler());
    let mut units = samplers.zip(TextureUnit::FIRST_OWN..TextureUnit::COUNT);
    units.find(|((name, _), _)| *name == sampler).map(|(_, unit)| unit)
}

/// Samplers of two types on one unit would make every draw call fail, so those that the engine does
/// not feed get an empty unit for each type. GL 3.3 has 48 units, and 36 types.
fn assign_texture_units(linked: &gl::LinkedProgram, interface: Interface) {
    let mut stray_kinds = Vec::new();
    for sampler in linked.uniforms().filter(|uniform| uniform.kind.is_sampler()) {
        let known = TextureUnit::SAMPLERS.iter().find(|(name, _)| *name == sampler.name);
        let fed = known.map(|&(_, unit)| unit as usize).or(own_unit(interface, &sampler.name));
        let unit = fed.unwrap_or_else(|| {
            if !stray_kinds.contains(&sampler.kind) {
                stray_kinds.push(sampler.kind);
            }
            TextureUnit::COUNT
                + stray_kinds.iter().take_while(|&&kind| kind != sampler.kind).count()
        });
        linked.set(&sampler.name, Value::Ints(&vec![unit as i32; sampler.length]));
    }
}
