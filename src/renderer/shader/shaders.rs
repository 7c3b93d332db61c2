//! A pack, compiled.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Result, anyhow, bail};

use super::assemble::caster_pair;
use super::check::breaches;
use super::oversights::oversights;
use super::source::OPTIONS;
use super::{Program, Role, ShaderPack, tile_extras};
use crate::assets::TileExtra;
use crate::assets::text;
use crate::renderer::gl::Gl;
use crate::renderer::scene::{Frame, PackOption};

/// A program for every role. One that does not compile leaves the last good one in its place.
pub struct Shaders {
    gl: Gl,
    pub(super) pack: ShaderPack,
    pub(super) programs: BTreeMap<Role, Program>,
    pub(super) failures: BTreeMap<Role, Vec<String>>,
    /// All that the pack declares or borrows, as they are set now.
    values: Vec<PackOption>,
    /// Those of them that anything depends on.
    options: Vec<PackOption>,
    /// What the textures that it draws have.
    extras: Vec<TileExtra>,
    /// `standard`'s `chunk_cutout`, once a pack that cannot draw shapes has met some.
    lent_for_shapes: OnceCell<Option<Program>>,
    revision: u64,
}

pub struct Verdict {
    pub name: String,
    /// Whether the whole pair is `standard`'s.
    pub is_borrowed: bool,
    pub problems: Vec<String>,
}

impl Shaders {
    /// Fails, with every message, unless the whole pack compiles.
    pub fn compile(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        let shaders = Self::compile_leniently(gl, pack)?;
        if let Some(errors) = shaders.errors() {
            bail!(errors);
        }
        shaders.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        Ok(shaders)
    }

    /// `standard` stands in for any pair that does not compile; see [`Self::errors`].
    pub fn compile_leniently(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        let is_only_passes = pack
            .pairs
            .keys()
            .all(|&role| matches!(role, Role::Pass(_)) || pack.is_wholly_borrowed(role));
        if pack.folder().is_some() && !pack.borrowed.is_empty() && !is_only_passes {
            log::warn!("{} has no {}; using standard's", pack.name, pack.borrowed.join(", "));
        }
        for message in oversights(&pack) {
            log::warn!("{message}");
        }
        let (programs, failures, values, options) = Default::default();
        let mut shaders = Self {
            gl: gl.clone(),
            pack: pack.clone(),
            programs,
            failures,
            values,
            options,
            extras: Vec::new(),
            lent_for_shapes: OnceCell::new(),
            revision: 0,
        };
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

    /// Takes the pack as its files are now.
    pub(super) fn update(&mut self, pack: ShaderPack) {
        // A player's setting survives a reload, unless the option itself was edited.
        let carried = |option: &PackOption| {
            let current = self.values.iter().find(|current| current.name == option.name);
            current.filter(|_| self.pack.options.contains(option)).unwrap_or(option).clone()
        };
        self.values = pack.options.iter().map(carried).collect();
        self.pack = pack;
        self.compile_changed();
        self.apply_options();
    }

    /// Compiles the pairs that differ from the programs in use.
    fn compile_changed(&mut self) {
        let pack = &self.pack;
        self.failures.clear();
        let macros = tile_extras::macros_for(&self.extras, &pack.pairs[&Role::Chunk]);
        for (&role, pair) in &pack.pairs {
            let mut pair = pair.clone();
            pair.sources.iter_mut().for_each(|source| source.set_constants(&self.values));
            pair.sources.iter_mut().for_each(|source| tile_extras::switch_on(source, &macros));
            if self.programs.get(&role).is_none_or(|program| program.pair != pair) {
                match Program::compile(&self.gl, role.interface(), &pair) {
                    Ok(program) => _ = self.programs.insert(role, program),
                    Err(messages) => _ = self.failures.insert(role, messages),
                }
            }
        }
        // `chunk`, which stands in for other pairs, cannot draw a caster's vertices.
        for role in Role::CASTERS.into_iter().filter(|role| self.failures.contains_key(role)) {
            if let (Entry::Vacant(place), Ok(pair)) =
                (self.programs.entry(role), caster_pair(role, &[]))
                && let Ok(program) = Program::compile(&self.gl, role.interface(), &pair)
            {
                place.insert(program);
            }
        }
        // The last good program is of no use once the pipeline around it has changed.
        let has_good_chunk = !self.failures.contains_key(&Role::Chunk);
        self.programs.retain(|role, program| match pack.pairs.get(role) {
            Some(pair) if matches!(role, Role::Pass(_)) => {
                (&pair.name, &pair.inputs) == (&program.pair.name, &program.pair.inputs)
            }
            Some(_) => true,
            None => !has_good_chunk && Role::optional().any(|optional| optional == *role),
        });
    }

    /// Gets ready for textures that have `extras`. If that is a change, what it will not draw of
    /// them is logged and returned.
    pub fn follow_textures(&mut self, extras: &[TileExtra]) -> Option<String> {
        if self.extras == extras {
            return None;
        }
        self.extras = extras.to_vec();
        self.compile_changed();
        self.apply_options();
        let liquid = self.own_program(Role::Water).unwrap_or(self.program(Role::ChunkLiquid));
        let programs = [self.program(Role::Chunk), self.program(Role::ChunkTranslucent), liquid];
        let is_drawn = |extra| tile_extras::is_drawn(extra, programs);
        let ignored = extras.iter().filter(|&&extra| !is_drawn(extra));
        let ignored = Vec::from_iter(ignored.map(|extra| extra.label())).join(", ");
        let warning = format!("{} does not draw these of the textures: {ignored}", self.pack.name);
        (!ignored.is_empty()).then_some(warning).inspect(|warning| log::warn!("{warning}"))
    }

    /// A verdict on each pair of the pack.
    pub fn check(&self) -> Vec<Verdict> {
        let pack = &self.pack;
        let verdict = |&role: &Role| {
            let breaches = || breaches(role, self.program(role), pack);
            Verdict {
                name: pack.name_of(role).to_owned(),
                is_borrowed: pack.borrowed.iter().any(|name| name == role.name()),
                problems: self.failures.get(&role).cloned().unwrap_or_else(breaches),
            }
        };
        let is_listed = |role: &&Role| {
            Role::CORE.contains(role)
                || !pack.is_wholly_borrowed(**role)
                || self.failures.contains_key(role)
        };
        pack.pairs.keys().filter(is_listed).map(verdict).collect()
    }

    /// What [`Self::check`] finds in the programs that do compile.
    pub fn warnings(&self) -> Vec<String> {
        let is_own =
            |role: &&Role| self.pack.folder().is_some() && !self.pack.is_wholly_borrowed(**role);
        let roles =
            self.pack.pairs.keys().filter(is_own).filter(|it| !self.failures.contains_key(it));
        let problems = roles.flat_map(|&role| breaches(role, self.program(role), &self.pack));
        distinct(problems.map(|problem| problem.replacen("error: ", "", 1)))
    }

    pub fn pack(&self) -> &ShaderPack {
        &self.pack
    }

    /// A render type with no pair of its own is drawn by `chunk`.
    pub fn program(&self, role: Role) -> &Program {
        self.own_program(role).unwrap_or_else(|| &self.programs[&Role::Chunk])
    }

    /// For the shaped blocks that their own render type's program does not read. They are given to it
    /// as masks, whose clear texels it must drop; if it cannot, `standard` draws them.
    pub fn program_for_masks(&self) -> &Program {
        let own = self.program(Role::ChunkCutout);
        if own.features().discards || own.reads_shapes() {
            return own;
        }
        let lend = || {
            log::warn!(
                "{}: `{}` neither reads `u_shaped` nor discards, so standard draws slabs, doors and other shapes",
                self.pack.name,
                own.name()
            );
            let pairs = ShaderPack::load(ShaderPack::STANDARD, None).ok()?.pairs;
            Program::compile(&self.gl, Role::ChunkCutout.interface(), &pairs[&Role::ChunkCutout])
                .ok()
        };
        self.lent_for_shapes.get_or_init(lend).as_ref().unwrap_or(own)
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

    pub fn programs(&self) -> impl Iterator<Item = (Role, &Program)> {
        self.programs.iter().map(|(&role, program)| (role, program))
    }

    /// Why some pairs did not compile.
    pub fn errors(&self) -> Option<String> {
        let messages = distinct(self.failures.values().flatten().cloned());
        (!messages.is_empty()).then(|| messages.join("\n"))
    }

    pub fn needs_baked_light(&self) -> bool {
        self.pack.manifest.keys.baked_light
    }

    /// Changes whenever what these shaders draw might, and is never the same for two packs.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn options(&self) -> &[PackOption] {
        &self.options
    }

    pub fn set_option(&mut self, name: &str, value: f32) -> Result<()> {
        self.set_all(&[(name.to_owned(), value)])
    }

    /// Fails if any cannot be set, or if the pack then does not compile.
    pub fn set_all(&mut self, values: &[(String, f32)]) -> Result<()> {
        let had_failed = !self.failures.is_empty();
        let refused = self.set_options(values.iter().map(|(name, value)| (name.as_str(), *value)));
        let broken = self.errors().filter(|_| !had_failed).map(anyhow::Error::msg);
        refused.into_iter().chain(broken).next().map_or(Ok(()), Err)
    }

    /// Sets those that it can, compiles what depends on them once, and says why not of the rest.
    pub fn set_options<'a>(
        &mut self,
        values: impl IntoIterator<Item = (&'a str, f32)>,
    ) -> Vec<anyhow::Error> {
        let before = self.values.clone();
        let errors =
            values.into_iter().filter_map(|(name, value)| self.store(name, value).err()).collect();
        if before.iter().zip(&self.values).any(|(old, new)| new.is_constant && old != new) {
            self.compile_changed();
        }
        self.apply_options();
        errors
    }

    fn store(&mut self, name: &str, value: f32) -> Result<()> {
        let names = || self.options.iter().map(|option| option.name.as_str());
        let is_offered = names().any(|offered| offered == name);
        let Some(option) = self.values.iter_mut().find(|it| is_offered && it.name == name) else {
            let known = if self.options.is_empty() {
                "none".to_owned()
            } else {
                names().collect::<Vec<_>>().join(", ")
            };
            let hint = text::suggestion(name, names());
            bail!("{} has no option `{name}` (it has {known}){hint}", self.pack.name);
        };
        option.check(value).map_err(|cause| anyhow!("{}: {cause}", self.pack.name))?;
        option.value = value;
        Ok(())
    }

    fn apply_options(&mut self) {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        self.revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
        // What a constant leaves out today may be back tomorrow, with its uniforms.
        let has_constants = self.pack.included_files().iter().any(|it| it.as_os_str() == OPTIONS);
        let is_used = |option: &&PackOption| {
            has_constants && self.pack.manifest.options.iter().any(|own| own.name == option.name)
                || self.pack.pipeline().options().any(|name| *name == option.name)
                || self
                    .pack
                    .presets()
                    .iter()
                    .flat_map(|it| &it.values)
                    .any(|it| it.0 == option.name)
                || self.programs.values().any(|program| program.uses(&option.name))
        };
        self.options = self.values.iter().filter(is_used).cloned().collect();
        for program in self.programs.values_mut() {
            program.set_options(&self.options);
        }
    }
}

/// Variants share stages with `chunk`, and so repeat its mistakes.
fn distinct(messages: impl Iterator<Item = String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for message in messages {
        if !distinct.contains(&message) {
            distinct.push(message);
        }
    }
    distinct
}
