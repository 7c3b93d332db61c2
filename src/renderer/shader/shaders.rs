//! A pack, compiled.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Result, bail, ensure};

use super::origin::unused_files;
use super::{Program, Role, ShaderPack};
use crate::renderer::gl::Gl;
use crate::renderer::input::{Frame, PackOption};
use crate::voxels::text;

/// A program for every role. One that does not compile leaves the last good one in its place.
pub struct Shaders {
    gl: Gl,
    pub(super) pack: ShaderPack,
    pub(super) programs: BTreeMap<Role, Program>,
    pub(super) failures: BTreeMap<Role, Vec<String>>,
    options: Vec<PackOption>,
    revision: u64,
}

impl Shaders {
    /// Fails, with every message, unless the whole pack compiles.
    pub fn compile(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        let shaders = Self::compile_leniently(gl, pack)?;
        if let Some(errors) = shaders.errors() {
            bail!(errors);
        }
        Ok(shaders)
    }

    /// `standard` stands in for any pair that does not compile; see [`Self::errors`].
    pub fn compile_leniently(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        if pack.folder().is_some() && !pack.borrowed.is_empty() {
            log::warn!("{} has no {}; using standard's", pack.name, pack.borrowed.join(", "));
        }
        for message in pack.folder().map(unused_files).unwrap_or_default() {
            log::warn!("{message}");
        }
        let (programs, failures, options) = Default::default();
        let mut shaders =
            Self { gl: gl.clone(), pack: pack.clone(), programs, failures, options, revision: 0 };
        shaders.update(pack);
        if !shaders.failures.is_empty() {
            let needs_variants = shaders.failures.contains_key(&Role::Chunk);
            for (role, pair) in ShaderPack::load(ShaderPack::STANDARD, None)?.pairs {
                let is_needed = if Role::CHUNK_VARIANTS.contains(&role) {
                    needs_variants
                } else {
                    shaders.failures.contains_key(&role)
                };
                if is_needed && !shaders.programs.contains_key(&role) {
                    let program = Program::compile(gl, role.interface(), &pair)
                        .map_err(|messages| messages.join("\n"));
                    shaders.programs.insert(role, program.map_err(anyhow::Error::msg)?);
                }
            }
        }
        Ok(shaders)
    }

    /// Compiles the pairs of `pack` that differ from the programs in use.
    pub(super) fn update(&mut self, pack: ShaderPack) {
        self.failures.clear();
        for (&role, pair) in &pack.pairs {
            if self.programs.get(&role).is_none_or(|program| program.pair != *pair) {
                match Program::compile(&self.gl, role.interface(), pair) {
                    Ok(program) => _ = self.programs.insert(role, program),
                    Err(messages) => _ = self.failures.insert(role, messages),
                }
            }
        }
        if !self.failures.contains_key(&Role::Chunk) {
            self.programs.retain(|role, _| pack.pairs.contains_key(role));
        }
        // A player's setting survives a reload, unless the option itself was edited.
        let carried = |option: &PackOption| {
            let current = self.options.iter().find(|current| current.name == option.name);
            current.filter(|_| self.pack.options.contains(option)).unwrap_or(option).clone()
        };
        let is_used =
            |option: &&PackOption| self.programs.values().any(|program| program.uses(&option.name));
        self.options = pack.options.iter().filter(is_used).map(carried).collect();
        self.pack = pack;
        self.apply_options();
    }

    pub fn pack(&self) -> &ShaderPack {
        &self.pack
    }

    /// A render type with no pair of its own is drawn by `chunk`.
    pub fn program(&self, role: Role) -> &Program {
        self.own_program(role).unwrap_or_else(|| &self.programs[&Role::Chunk])
    }

    /// Why it draws no far terrain, unless it does.
    pub fn far_obstacle(&self) -> Option<&'static str> {
        if self.own_program(Role::Far).and(self.own_program(Role::FarLiquid)).is_none() {
            Some("it has no `far` pair")
        } else {
            let fades = self.program(Role::Chunk).features().fades;
            (!fades).then_some("its `chunk` does not fade out by `u_fog_end`")
        }
    }

    /// How far it draws far terrain in `frame`, in blocks; 0 for not at all.
    pub fn far_distance(&self, frame: &Frame) -> u32 {
        let is_drawn =
            frame.far_distance as f32 > frame.view_radius() && self.far_obstacle().is_none();
        if is_drawn { frame.far_distance } else { 0 }
    }

    pub fn own_program(&self, role: Role) -> Option<&Program> {
        self.programs.get(&role)
    }

    /// Why some pairs did not compile.
    pub fn errors(&self) -> Option<String> {
        let mut messages: Vec<&str> = Vec::new();
        for message in self.failures.values().flatten() {
            // Variants share stages with `chunk`, and so repeat its mistakes.
            if !messages.contains(&message.as_str()) {
                messages.push(message);
            }
        }
        (!messages.is_empty()).then(|| messages.join("\n"))
    }

    pub fn needs_baked_light(&self) -> bool {
        self.pack.manifest.baked_light
    }

    /// Changes whenever what these shaders draw might, and is never the same for two packs.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn options(&self) -> &[PackOption] {
        &self.options
    }

    pub fn set_option(&mut self, name: &str, value: f32) -> Result<()> {
        let Some(option) = self.options.iter_mut().find(|option| option.name == name) else {
            let names = || self.options.iter().map(|option| option.name.as_str());
            let known = if self.options.is_empty() {
                "none".to_owned()
            } else {
                names().collect::<Vec<_>>().join(", ")
            };
            bail!(
                "{} has no option `{name}` (it has {known}){}",
                self.pack.name,
                text::suggestion(name, names())
            );
        };
        let (min, max) = (option.min, option.max);
        ensure!(
            (min..=max).contains(&value),
            "{}: option `{name}` runs from {min} to {max}",
            self.pack.name
        );
        option.value = value;
        self.apply_options();
        Ok(())
    }

    fn apply_options(&mut self) {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        self.revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
        for program in self.programs.values() {
            for option in &self.options {
                program.set_option(option);
            }
        }
    }
}
