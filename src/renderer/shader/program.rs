//! One linked program, with the adapter for its dialect.

use std::cell::Cell;

use anyhow::{Result, anyhow};
use nalgebra_glm::{Mat4, Vec3};

use super::contract::{Interface, is_overridable};
use super::features::Features;
use super::link::{
    ActiveInput, LinkResult, active_inputs, assign_texture_units, bind_uniform_blocks, link,
};
use super::origin::{ENGINE, Origin, full_screen_vertex_stage};
use super::pair::Pair;
use super::role::Role;
use crate::renderer::dialect::{Adapter, Geometry, Placement};
use crate::renderer::gl::{Gl, LinkedProgram, ShaderStage, Texture, Value};
use crate::renderer::scene::PackOption;
use crate::voxels::block::Appearance;

pub struct Program {
    gl: Gl,
    pub(super) linked: LinkedProgram,
    pub(super) pair: Pair,
    interface: Interface,
    adapter: Adapter,
    features: Features,
    inputs: Vec<ActiveInput>,
    /// The way to place objects in the view that the program was last given.
    placement: Cell<Placement>,
    /// The uniforms that the engine would set, but that the pack has taken over as options.
    overridden_uniforms: Vec<String>,
}

impl Program {
    /// Compiles one of the programs in `glsl/engine/`, which no pack can replace. A program with no
    /// vertex stage of its own covers the screen.
    pub fn engine(gl: &Gl, interface: Interface) -> Result<Self> {
        let mut sources = Origin::BuiltIn(ENGINE).sources(interface.name)?;
        if sources.iter().all(|source| source.stage != ShaderStage::Vertex) {
            sources.extend(full_screen_vertex_stage()?);
        }
        let mut program = Self::compile(gl, interface, &Pair::native(sources))
            .map_err(|messages| anyhow!(messages.join("\n")))?;
        // The engine's programs read vertices just as the mesher writes them.
        program.adapter.keep_all_ids();
        Ok(program)
    }

    /// Returns the engine program in `cache`, and compiles it first if `cache` is empty. So a
    /// picture that has no use for the program never pays for compiling it.
    pub fn cached_engine<'a>(
        cache: &'a mut Option<Self>,
        gl: &Gl,
        interface: Interface,
    ) -> Result<&'a Self> {
        match cache {
            Some(program) => Ok(program),
            None => Ok(cache.insert(Self::engine(gl, interface)?)),
        }
    }

    pub(super) fn compile(gl: &Gl, interface: Interface, pair: &Pair) -> LinkResult<Self> {
        let linked = link(gl, interface, pair)?;
        linked.bind();
        let inputs = active_inputs(&linked, interface, pair)?;
        assign_texture_units(&linked, interface, &inputs);
        bind_uniform_blocks(&linked, pair)?;
        let code = pair.code();
        let detected = pair.features.detect(&linked, &code);
        Ok(Self {
            gl: gl.clone(),
            adapter: Adapter::new(pair.dialect, geometry_of(interface), &linked, detected.id_signs),
            features: detected.features,
            linked,
            pair: pair.clone(),
            interface,
            inputs,
            placement: Cell::default(),
            overridden_uniforms: Vec::new(),
        })
    }

    pub fn name(&self) -> &str {
        self.pair.pass_name.as_deref().unwrap_or(self.interface.name)
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.interface.name == role.name()
    }

    /// Returns whether the program has the attributes of `chunk`, and with them its uniforms.
    pub fn has_packed_vertices(&self) -> bool {
        self.interface.has_packed_vertices()
    }

    pub(in crate::renderer) fn adapter(&self) -> &Adapter {
        &self.adapter
    }

    pub fn features(&self) -> Features {
        self.features
    }

    pub fn inputs(&self) -> &[ActiveInput] {
        &self.inputs
    }

    /// Returns whether the program reads this uniform.
    pub fn uses(&self, uniform: &str) -> bool {
        self.linked.uniform(uniform).is_some()
    }

    pub fn bind(&self) {
        self.linked.bind();
    }

    /// Binds `texture` for a sampler among the interface's extra uniforms.
    pub fn bind_texture(&self, sampler: &str, texture: &Texture) {
        if let Some(unit) = self.interface.unit_of_extra_sampler(sampler) {
            texture.bind(unit as u32);
            // `None` removes any shadow sampler that an earlier program left on this unit.
            self.gl.bind_sampler(unit as u32, None);
        }
    }

    /// Sets a uniform, if the program has it. This and the other setters need the program to be
    /// bound.
    pub fn set(&self, name: &str, value: Value) {
        // The command `shaders check` trusts the interface to list every uniform that is set.
        debug_assert!(self.interface.uniform(name).is_some(), "{name} in {}", self.interface.name);
        if !self.overridden_uniforms.iter().any(|overridden| overridden == name) {
            self.linked.set(name, value);
        }
    }

    /// Sets `voxel_id` to the appearance's id, or to its fallback if the program cannot hold that.
    pub fn set_voxel_id(&self, appearance: &Appearance) {
        let id = appearance.voxel_id(self.adapter.id_limit());
        self.set("voxel_id", Value::Int(id.into()));
    }

    pub(in crate::renderer) fn set_placement(&self, placement: Placement) {
        self.placement.set(placement);
    }

    /// Puts what is drawn next at `offset` from the eye.
    pub fn place_at(&self, offset: Vec3) {
        let placement = self.placement.get();
        self.set(placement.uniform(), Value::Mat4(&placement.matrix_at(offset)));
    }

    /// Applies `local` to what is drawn next, and then puts it at `offset` from the eye. A
    /// placement may round `offset` to whole blocks, so any smaller move belongs in `local`.
    pub fn place_transformed(&self, offset: Vec3, local: &Mat4) {
        let placement = self.placement.get();
        self.set(placement.uniform(), Value::Mat4(&(placement.matrix_at(offset) * local)));
    }

    /// Sets the uniform of each option that the program reads. It binds the program to do so.
    pub(super) fn set_options(&mut self, options: &[PackOption]) {
        let names = options.iter().map(|option| &option.name);
        self.overridden_uniforms = names.filter(|name| is_overridable(name)).cloned().collect();
        for option in options {
            if self.linked.uniform(&option.name).is_none_or(|uniform| uniform.kind.is_sampler()) {
                continue;
            }
            self.bind();
            // Only the call that fits the uniform's type takes effect.
            self.linked.set(&option.name, Value::Float(option.value));
            self.linked.set(&option.name, Value::Int(option.value.round() as i32));
        }
    }
}

fn geometry_of(interface: Interface) -> Geometry {
    match Role::named(interface.name) {
        Some(Role::Water) => Geometry::Water,
        Some(Role::Clouds) => Geometry::Clouds,
        _ if interface.has_packed_vertices() => Geometry::Terrain,
        _ => Geometry::Other,
    }
}
