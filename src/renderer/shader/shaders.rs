//! A pack whose programs have been compiled. A *pair* is the shader stages of one program.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Result, anyhow, bail};
use nalgebra_glm::Vec3;

use super::assemble::caster_pair;
use super::check::contract_violations;
use super::lints::lint;
use super::pack::ShaderPack;
use super::program::Program;
use super::role::Role;
use super::tile_extras::{self, TilePrograms};
use crate::assets::{TileExtra, text};
use crate::renderer::gl::Gl;
use crate::renderer::glsl::OPTIONS_FILE;
use crate::renderer::scene::{Frame, PackOption};
use crate::voxels::mesh::RenderQueue;

/// The programs of one pack. A pair that does not compile leaves the last good program in its
/// place.
pub struct Shaders {
    gl: Gl,
    pack: ShaderPack,
    programs: BTreeMap<Role, Program>,
    /// The messages about each pair that did not compile.
    failures: BTreeMap<Role, Vec<String>>,
    /// Every option that the pack declares or borrows, with its current value.
    all_options: Vec<PackOption>,
    /// The options that something depends on. Only these are offered to the player.
    offered_options: Vec<PackOption>,
    /// The extras, such as normal maps or animation, of the textures that the pack is drawing.
    tile_extras: Vec<TileExtra>,
    /// `standard`'s `chunk_cutout`. It is compiled when a pack that cannot draw shaped blocks first
    /// has to draw one.
    fallback_for_shapes: OnceCell<Option<Program>>,
    revision: u64,
}

/// The result of checking one pair.
pub struct PairReport {
    pub name: String,
    /// This flag is set if the whole pair is `standard`'s.
    pub is_borrowed: bool,
    pub problems: Vec<String>,
}

impl Shaders {
    /// Compiles a pack. Unless all of it compiles, this fails with every message.
    pub fn compile(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        let shaders = Self::compile_leniently(gl, pack)?;
        if let Some(errors) = shaders.errors() {
            bail!(errors);
        }
        for warning in shaders.warnings() {
            log::warn!("{warning}");
        }
        Ok(shaders)
    }

    /// Compiles a pack, with `standard`'s program in place of any pair that does not compile.
    /// [`Self::errors`] reports those pairs.
    pub fn compile_leniently(gl: &Gl, pack: ShaderPack) -> Result<Self> {
        warn_of_borrowing(&pack);
        for warning in lint(&pack) {
            log::warn!("{warning}");
        }
        let mut shaders = Self {
            gl: gl.clone(),
            all_options: pack.options.clone(),
            pack,
            programs: BTreeMap::new(),
            failures: BTreeMap::new(),
            offered_options: Vec::new(),
            tile_extras: Vec::new(),
            fallback_for_shapes: OnceCell::new(),
            revision: 0,
        };
        shaders.compile_changed_pairs();
        shaders.apply_options();
        if !shaders.failures.is_empty() {
            shaders.fill_gaps_from_standard()?;
        }
        Ok(shaders)
    }

    /// Switches to a newly read version of the same pack.
    pub(super) fn update(&mut self, pack: ShaderPack) {
        let mut options = pack.options.clone();
        for option in &mut options {
            // A player's setting survives a reload, unless the option itself was edited.
            let is_unedited = self.pack.options.contains(option);
            let current = self.all_options.iter().find(|current| current.name == option.name);
            if is_unedited && let Some(current) = current {
                option.value = current.value;
            }
        }
        self.all_options = options;
        self.pack = pack;
        self.compile_changed_pairs();
        self.apply_options();
    }

    /// Gets ready for textures that have `extras`. If they are new, it logs and returns a warning
    /// about those that the pack will not draw.
    pub fn sync_textures(&mut self, extras: &[TileExtra]) -> Option<String> {
        if self.tile_extras == extras {
            return None;
        }
        self.tile_extras = extras.to_vec();
        self.compile_changed_pairs();
        self.apply_options();

        let programs = TilePrograms {
            chunk: self.terrain_program(RenderQueue::Opaque),
            glass: self.terrain_program(RenderQueue::Translucent),
            liquid: self.terrain_program(RenderQueue::Liquid),
        };
        let ignored = extras.iter().filter(|&&extra| !programs.can_show(extra));
        let labels: Vec<_> = ignored.map(|extra| extra.label()).collect();
        if labels.is_empty() {
            return None;
        }
        let list = labels.join(", ");
        let warning = format!("{} does not draw these of the textures: {list}", self.pack.name);
        log::warn!("{warning}");
        Some(warning)
    }

    pub fn pack(&self) -> &ShaderPack {
        &self.pack
    }

    /// Returns a number that changes whenever what these shaders draw might change. No two packs
    /// ever have the same one.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Returns the program for `role`. A role that has no program of its own is drawn by `chunk`.
    pub fn program(&self, role: Role) -> &Program {
        self.own_program(role).unwrap_or_else(|| &self.programs[&Role::Chunk])
    }

    /// Returns the program for `role`, without falling back to `chunk`.
    pub fn own_program(&self, role: Role) -> Option<&Program> {
        self.programs.get(&role)
    }

    pub fn programs(&self) -> impl Iterator<Item = (Role, &Program)> {
        self.programs.iter().map(|(&role, program)| (role, program))
    }

    /// Returns the program that draws the faces of `queue`.
    pub fn terrain_program(&self, queue: RenderQueue) -> &Program {
        self.program(match queue {
            RenderQueue::Opaque => Role::Chunk,
            RenderQueue::Animated => Role::ChunkAnimated,
            RenderQueue::Cutout => Role::ChunkCutout,
            RenderQueue::Translucent => Role::ChunkTranslucent,
            RenderQueue::Liquid if self.programs.contains_key(&Role::Water) => Role::Water,
            RenderQueue::Liquid => Role::ChunkLiquid,
        })
    }

    /// Returns the program for the shaped blocks whose own program does not read shapes. It gets
    /// them as whole faces with masks, so it must discard clear texels. If the pack's program for
    /// cutouts cannot, then `standard`'s is used.
    pub fn program_for_masks(&self) -> &Program {
        let own = self.program(Role::ChunkCutout);
        if own.features().discards || own.adapter().reads_shapes() {
            return own;
        }
        let fallback = self.fallback_for_shapes.get_or_init(|| {
            log::warn!(
                "{}: `{}` neither reads `u_shaped` nor discards, so standard draws slabs, doors and other shapes",
                self.pack.name,
                own.name()
            );
            let standard = ShaderPack::load(ShaderPack::STANDARD, None).ok()?;
            let pair = &standard.pairs[&Role::ChunkCutout];
            Program::compile(&self.gl, Role::ChunkCutout.interface(), pair).ok()
        });
        fallback.as_ref().unwrap_or(own)
    }

    /// Returns `bg_color` as the pack expects it. It is one colour for all of the pack's programs,
    /// so it follows the dialect of the terrain. `daylight` is the colour before the sun scales it.
    pub fn adapt_background(&self, background: Vec3, daylight: Vec3) -> Vec3 {
        self.pack.dialect_of(Role::Chunk).adapt_background(background, daylight)
    }

    /// Returns the reason that the pack draws no far terrain, or `None` if it does draw it.
    pub fn why_no_far_terrain(&self) -> Option<&'static str> {
        if self.own_program(Role::Far).is_none() || self.own_program(Role::FarLiquid).is_none() {
            Some("it has no `far` pair")
        } else if !self.program(Role::Chunk).features().fades {
            Some("its `chunk` does not fade out by `u_fog_end`")
        } else {
            None
        }
    }

    /// Returns how far the pack draws far terrain in `frame`, in blocks. It is 0 if there is none.
    pub fn far_distance(&self, frame: &Frame) -> u32 {
        let is_beyond_near_terrain = frame.far_distance as f32 > frame.view_radius();
        if is_beyond_near_terrain && self.why_no_far_terrain().is_none() {
            frame.far_distance
        } else {
            0
        }
    }

    pub fn needs_baked_light(&self) -> bool {
        self.pack.manifest.keys.baked_light
    }

    /// Returns the messages about the pairs that did not compile, or `None` if all did.
    pub fn errors(&self) -> Option<String> {
        let messages = without_repeats(self.failures.values().flatten().cloned());
        (!messages.is_empty()).then(|| messages.join("\n"))
    }

    /// Checks each pair's attributes and uniforms against those that the engine feeds. An optional
    /// pair that was borrowed whole and compiled is left out.
    pub fn check(&self) -> Vec<PairReport> {
        let pack = &self.pack;
        let mut reports = Vec::new();
        for &role in pack.pairs.keys() {
            let problems = match self.failures.get(&role) {
                Some(messages) => messages.clone(),
                None if Role::CORE.contains(&role) || !pack.is_wholly_borrowed(role) => {
                    contract_violations(role, self.program(role), &pack.options)
                }
                None => continue,
            };
            reports.push(PairReport {
                name: pack.program_name(role).to_owned(),
                is_borrowed: pack.borrowed.iter().any(|name| name == role.name()),
                problems,
            });
        }
        reports
    }

    /// Returns what [`Self::check`] finds in those of a folder's own pairs that do compile.
    pub fn warnings(&self) -> Vec<String> {
        let mut problems = Vec::new();
        for (&role, pair) in &self.pack.pairs {
            if !pair.is_built_in() && !self.failures.contains_key(&role) {
                problems.extend(contract_violations(role, self.program(role), &self.pack.options));
            }
        }
        without_repeats(problems.iter().map(|problem| problem.replacen("error: ", "", 1)))
    }

    /// Returns the options that the player can change, with their current values.
    pub fn options(&self) -> &[PackOption] {
        &self.offered_options
    }

    pub fn set_option(&mut self, name: &str, value: f32) -> Result<()> {
        self.set_all(&[(name.to_owned(), value)])
    }

    /// Sets options by name. It fails if any of them cannot be set, or if they stop the pack from
    /// compiling.
    pub fn set_all(&mut self, values: &[(String, f32)]) -> Result<()> {
        let was_broken = !self.failures.is_empty();
        let refusals = self.set_options(values.iter().map(|(name, value)| (name.as_str(), *value)));
        if let Some(refusal) = refusals.into_iter().next() {
            return Err(refusal);
        }
        if !was_broken && let Some(errors) = self.errors() {
            bail!(errors);
        }
        Ok(())
    }

    /// Sets those options that it can, and returns an error for each of the others. Whatever
    /// depends on the options is compiled just once.
    pub fn set_options<'a>(
        &mut self,
        values: impl IntoIterator<Item = (&'a str, f32)>,
    ) -> Vec<anyhow::Error> {
        let before = self.all_options.clone();
        let mut errors = Vec::new();
        for (name, value) in values {
            if let Err(error) = self.store_option(name, value) {
                errors.push(error);
            }
        }
        let mut old_and_new = before.iter().zip(&self.all_options);
        if old_and_new.any(|(old, new)| new.is_constant && old != new) {
            self.compile_changed_pairs();
        }
        self.apply_options();
        errors
    }

    fn store_option(&mut self, name: &str, value: f32) -> Result<()> {
        let offered: Vec<_> =
            self.offered_options.iter().map(|option| option.name.as_str()).collect();
        if offered.contains(&name)
            && let Some(option) = self.all_options.iter_mut().find(|option| option.name == name)
        {
            option.check(value).map_err(|cause| anyhow!("{}: {cause}", self.pack.name))?;
            option.value = value;
            return Ok(());
        }
        let known = if offered.is_empty() { "none".to_owned() } else { offered.join(", ") };
        let hint = text::suggestion(name, offered);
        bail!("{} has no option `{name}` (it has {known}){hint}", self.pack.name)
    }

    /// Decides which options to offer, gives their values to the programs, and starts a new
    /// revision.
    fn apply_options(&mut self) {
        static NEXT_REVISION: AtomicU64 = AtomicU64::new(0);
        self.revision = NEXT_REVISION.fetch_add(1, Ordering::Relaxed);
        // Changing a constant can bring back code that is now compiled out, with its uniforms. So a
        // pack that has constants offers all of its own options.
        let included_files = self.pack.included_files();
        let has_constants = included_files.iter().any(|path| path.as_os_str() == OPTIONS_FILE);
        let is_offered = |option: &&PackOption| {
            (has_constants && self.pack.manifest.declares_option(&option.name))
                || self.depends_on(&option.name)
        };
        self.offered_options = self.all_options.iter().filter(is_offered).cloned().collect();
        for program in self.programs.values_mut() {
            program.set_options(&self.offered_options);
        }
    }

    /// Returns whether the pipeline, a preset or a program refers to an option.
    fn depends_on(&self, option_name: &str) -> bool {
        let mut preset_values = self.pack.presets().iter().flat_map(|preset| &preset.values);
        self.pack.pipeline().depends_on(option_name)
            || preset_values.any(|(name, _)| name == option_name)
            || self.programs.values().any(|program| program.uses(option_name))
    }

    /// Compiles each pair that differs from the one that its current program was made from.
    fn compile_changed_pairs(&mut self) {
        self.failures.clear();
        let switches = tile_extras::switches_for(&self.tile_extras, &self.pack.pairs[&Role::Chunk]);
        for (&role, pair) in &self.pack.pairs {
            let mut pair = pair.clone();
            for source in &mut pair.sources {
                source.set_constants(&self.all_options);
                tile_extras::switch_on(source, &switches);
            }
            if self.programs.get(&role).is_some_and(|program| program.pair == pair) {
                continue;
            }
            match Program::compile(&self.gl, role.interface(), &pair) {
                Ok(program) => {
                    self.programs.insert(role, program);
                }
                Err(messages) => {
                    self.failures.insert(role, messages);
                }
            }
        }
        self.replace_broken_casters();
        self.drop_stale_programs();
    }

    /// Puts the built-in program in place of each shadow caster that has never compiled. Other
    /// roles can fall back to `chunk`, but `chunk` cannot read the vertices of every caster.
    fn replace_broken_casters(&mut self) {
        for role in Role::CASTERS {
            if self.failures.contains_key(&role)
                && !self.programs.contains_key(&role)
                && let Ok(pair) = caster_pair(role, &[])
                && let Ok(program) = Program::compile(&self.gl, role.interface(), &pair)
            {
                self.programs.insert(role, program);
            }
        }
    }

    /// Drops the programs that no longer have a place in the pack.
    fn drop_stale_programs(&mut self) {
        let is_chunk_broken = self.failures.contains_key(&Role::Chunk);
        self.programs.retain(|&role, program| match self.pack.pairs.get(&role) {
            // A pass's last good program is of no use once the pipeline around it has changed.
            Some(pair) if role.is_pass() => {
                pair.pass_name == program.pair.pass_name && pair.inputs == program.pair.inputs
            }
            Some(_) => true,
            // While an older `chunk` is still drawing, the optional pairs that went with it stay.
            None => is_chunk_broken && Role::optional().any(|optional| optional == role),
        });
    }

    /// Compiles `standard`'s program for each role that has failed and has no program at all.
    fn fill_gaps_from_standard(&mut self) -> Result<()> {
        for (role, pair) in ShaderPack::load(ShaderPack::STANDARD, None)?.pairs {
            // `standard`'s `chunk` draws only opaque blocks, so its variants must come with it.
            let deciding_role =
                if Role::CHUNK_VARIANTS.contains(&role) { Role::Chunk } else { role };
            if self.failures.contains_key(&deciding_role) && !self.programs.contains_key(&role) {
                let program = Program::compile(&self.gl, role.interface(), &pair)
                    .map_err(|messages| anyhow!(messages.join("\n")))?;
                self.programs.insert(role, program);
            }
        }
        Ok(())
    }
}

/// Warns of the files that a folder lacks, unless the folder has only passes and so lacks them all.
fn warn_of_borrowing(pack: &ShaderPack) {
    let has_own_world_pair =
        pack.pairs.iter().any(|(role, pair)| !role.is_pass() && !pair.is_built_in());
    if has_own_world_pair && !pack.borrowed.is_empty() {
        log::warn!("{} has no {}; using standard's", pack.name, pack.borrowed.join(", "));
    }
}

/// Drops repeated messages. The variants of `chunk` share its stages, and so repeat its mistakes.
fn without_repeats(messages: impl Iterator<Item = String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for message in messages {
        if !distinct.contains(&message) {
            distinct.push(message);
        }
    }
    distinct
}
