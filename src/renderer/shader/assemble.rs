//! Makes whole *pairs* (the shader stages of one program) out of the files that a pack has, with
//! built-in files for what it lacks.

use std::collections::BTreeMap;

use anyhow::Result;

use super::manifest::Manifest;
use super::origin::{CINEMATIC, Origin, STANDARD, full_screen_vertex_stage};
use super::pack_pipeline::PackPass;
use super::pair::{Pair, unwritten_input};
use super::role::Role;
use crate::renderer::dialect::{
    DialectName, Recogniser, is_unedited_older_stage, stub_out_missing_inputs,
};
use crate::renderer::glsl::{Code, Source};

/// The pairs that draw a pack's world and its interface.
#[derive(Default)]
pub struct Assembly {
    pub pairs: BTreeMap<Role, Pair>,
    /// The names of the pairs and single files that were taken from `standard` although the
    /// manifest did not ask for them.
    pub borrowed: Vec<String>,
}

struct Assembler<'a> {
    /// The pack's own stages for each role that has not been assembled yet.
    own_sources: BTreeMap<Role, Vec<Source>>,
    has_own_chunk: bool,
    manifest: &'a Manifest,
    recogniser: Recogniser,
    assembly: Assembly,
}

/// Completes the stages that a pack has for each role. `declared` is the dialect that the manifest
/// or the command line names.
pub fn assemble(
    own_sources: BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    declared: Option<DialectName>,
) -> Result<Assembly> {
    let mut assembler = Assembler {
        recogniser: recogniser_for(&own_sources, manifest, declared),
        has_own_chunk: own_sources.contains_key(&Role::Chunk),
        own_sources,
        manifest,
        assembly: Assembly::default(),
    };
    assembler.add_core_pairs()?;
    assembler.add_chunk_variants()?;
    assembler.add_water_pair();
    assembler.add_casters()?;
    assembler.add_far_pairs()?;
    let mut assembly = assembler.assembly;
    for pair in assembly.pairs.values_mut() {
        pair.inputs.clone_from(&manifest.pipeline.inputs);
    }
    Ok(assembly)
}

/// Makes the pair of a shadow caster. `cinematic` supplies the stages that `sources` lacks.
pub fn caster_pair(role: Role, sources: &[Source]) -> Result<Pair> {
    let defaults = Origin::BuiltIn(CINEMATIC).sources(role.name())?;
    Ok(Pair::native(with_missing_stages(sources, &defaults)))
}

/// Makes the pair of a pack's pass. The engine supplies the vertex stage, unless the pack has one.
pub fn pass_pair(pass: &PackPass, sources: &[Source]) -> Result<Pair> {
    let sources = with_missing_stages(sources, &full_screen_vertex_stage()?);
    Ok(Pair {
        inputs: pass.inputs.clone(),
        pass_name: Some(pass.name.clone()),
        ..Pair::native(sources)
    })
}

fn recogniser_for(
    own_sources: &BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    declared: Option<DialectName>,
) -> Recogniser {
    let chunk = own_sources.get(&Role::Chunk).map(Vec::as_slice).unwrap_or_default();
    // Two kinds of pair say nothing about the pack's dialect. A `water` pair may be left over from
    // another pack, and shadow casters are always in this engine's own dialect.
    let is_evidence = |role: Role| role != Role::Water && !Role::CASTERS.contains(&role);
    let programs = own_sources
        .iter()
        .filter(|(role, _)| is_evidence(**role))
        .map(|(_, sources)| sources.as_slice());
    Recogniser::new(chunk, programs, &manifest.options, declared, manifest.convention_overrides())
}

impl Assembler<'_> {
    fn add_core_pairs(&mut self) -> Result<()> {
        for role in Role::CORE {
            let standard = standard_sources(role)?;
            let Some(own) = self.own_sources.remove(&role) else {
                self.assembly.borrowed.push(role.name().to_owned());
                self.assembly.pairs.insert(role, Pair::native(standard));
                continue;
            };
            let sources = with_missing_stages(&own, &standard);
            let added_stages = &sources[own.len()..];
            for name in added_stages.iter().filter_map(|source| source.path.file_name()) {
                self.assembly.borrowed.push(name.display().to_string());
            }
            self.add_own_pair(role, sources);
        }
        Ok(())
    }

    fn add_chunk_variants(&mut self) -> Result<()> {
        let chunk = self.assembly.pairs[&Role::Chunk].sources.clone();
        let standard_chunk = standard_sources(Role::Chunk)?;
        // A `chunk` that fades as standard's does and never discards is taken to be a copy of it,
        // made for opaque blocks alone. Any other is taken to draw leaves and water itself.
        let chunk_code = Code::from_sources(&chunk);
        let is_opaque_only = chunk_code.contains("u_fog_end") && !chunk_code.contains("discard");

        for role in Role::CHUNK_VARIANTS {
            let standard = standard_sources(role)?;
            let whole_standard = with_missing_stages(&standard, &standard_chunk);
            if let Some(own) = self.own_sources.remove(&role) {
                let with_chunk = with_missing_stages(&own, &chunk);
                if stages_fit(&with_chunk) {
                    self.add_own_pair(role, with_chunk);
                } else if !is_opaque_only && are_unedited(&own, &standard) {
                    // This is an export of `standard`, with another pack's `chunk` dropped in.
                    log::warn!(
                        "{}: does not fit this pack's chunk.vert, so `chunk` draws those blocks",
                        own[0].path.display()
                    );
                } else {
                    let with_standard = with_missing_stages(&own, &whole_standard);
                    let best = if stages_fit(&with_standard) { with_standard } else { with_chunk };
                    self.add_own_pair(role, best);
                }
                continue;
            }
            // With no `borrow` key, a pack's own `chunk` gets the variants only if it needs them.
            let is_wanted =
                !self.has_own_chunk || self.manifest.borrows(role).unwrap_or(is_opaque_only);
            if is_wanted && !standard.is_empty() {
                let with_chunk = with_missing_stages(&standard, &chunk);
                self.borrow_chunk_variant(role, with_chunk, whole_standard);
            }
        }
        Ok(())
    }

    /// Borrows a variant from `standard`. `with_chunk` is that variant with any missing stage taken
    /// from the pack's `chunk`, and `whole_standard` is the variant with none of the pack's files.
    fn borrow_chunk_variant(
        &mut self,
        role: Role,
        with_chunk: Vec<Source>,
        whole_standard: Vec<Source>,
    ) {
        let is_unasked = self.manifest.borrows(role).is_none();
        if is_unasked && self.has_own_chunk {
            self.assembly.borrowed.push(role.name().to_owned());
        }
        // An edit to the pack's vertex stage should move its leaves and water too.
        let sources =
            if is_unasked && stages_fit(&with_chunk) { with_chunk } else { whole_standard };
        self.assembly.pairs.insert(role, Pair::native(sources));
    }

    fn add_water_pair(&mut self) {
        if let Some(own) = self.own_sources.remove(&Role::Water)
            && self.recogniser.accepts_water_pair(&own)
        {
            self.add_own_pair(Role::Water, own);
        }
    }

    fn add_casters(&mut self) -> Result<()> {
        for role in Role::CASTERS {
            let own = self.own_sources.remove(&role).unwrap_or_default();
            if self.manifest.pipeline.shadows.is_some() {
                self.assembly.pairs.insert(role, caster_pair(role, &own)?);
            } else if let Some(source) = own.first() {
                log::warn!("{}: not used, as the pack has no [shadows]", source.path.display());
            }
        }
        Ok(())
    }

    fn add_far_pairs(&mut self) -> Result<()> {
        let has_far_terrain = self.has_far_terrain();
        let has_own_clouds = !self.assembly.pairs[&Role::Clouds].is_built_in();
        for role in Role::FAR {
            let own = self.own_sources.remove(&role).unwrap_or_default();
            let is_asked_for = !own.is_empty() || self.manifest.borrows(role) == Some(true);
            if !has_far_terrain {
                if is_asked_for {
                    log::warn!("`{}` is not used, as the pack has no `far`", role.name());
                }
                continue;
            }
            if !is_asked_for {
                // Borrowed far clouds would replace the pack's own clouds.
                if role == Role::FarClouds && has_own_clouds {
                    continue;
                }
                self.assembly.borrowed.push(role.name().to_owned());
            }
            let sources = with_missing_stages(&own, &standard_sources(role)?);
            self.assembly.pairs.insert(role, Pair::native(sources));
        }
        Ok(())
    }

    /// Returns whether the pack has `far`, asks to borrow it, or only lays passes over `standard`'s
    /// terrain. No other pack gets far terrain, since that would change how it looks.
    fn has_far_terrain(&self) -> bool {
        let borrows_far = self.manifest.borrows(Role::Far).unwrap_or_else(|| {
            let has_passes = !self.manifest.pipeline.passes.is_empty();
            has_passes && self.assembly.pairs[&Role::Chunk].is_built_in()
        });
        borrows_far || self.own_sources.contains_key(&Role::Far)
    }

    /// Adds a pair that has some of the pack's own code, and so has the pack's conventions.
    fn add_own_pair(&mut self, role: Role, sources: Vec<Source>) {
        let dialect = self.recogniser.dialect_of(&sources);
        let features = self.manifest.keys.features;
        self.assembly.pairs.insert(role, Pair { dialect, features, ..Pair::native(sources) });
    }
}

fn standard_sources(role: Role) -> Result<Vec<Source>> {
    Origin::BuiltIn(STANDARD).sources(role.name())
}

/// Returns whether each of `own` is still as some release of `standard` had it.
fn are_unedited(own: &[Source], standard: &[Source]) -> bool {
    let is_current = |source: &Source| standard.iter().any(|stage| stage.bytes == source.bytes);
    own.iter().all(|source| is_current(source) || is_unedited_older_stage(source))
}

/// Returns whether the earlier stages write every input that the fragment stage reads.
fn stages_fit(sources: &[Source]) -> bool {
    unwritten_input(sources).is_none()
}

/// Returns `own`, followed by each of `defaults` whose stage `own` lacks.
fn with_missing_stages(own: &[Source], defaults: &[Source]) -> Vec<Source> {
    let mut sources = own.to_vec();
    for default in defaults {
        if own.iter().all(|source| source.stage != default.stage) {
            sources.push(default.clone());
        }
    }
    stub_out_missing_inputs(&mut sources);
    sources
}
