//! Makes whole pairs of the files that a pack has, with `standard`'s for what it lacks.

use std::collections::BTreeMap;

use anyhow::Result;

use super::code::Code;
use super::features::DeclaredFeatures;
use super::manifest::Manifest;
use super::older_exports::{do_without_later_inputs, is_released_stage};
use super::origin::{CINEMATIC, Origin, STANDARD};
use super::pack_pipeline::{PackPass, TargetInput};
use super::recognise::{Evidence, Family, is_tutorials};
use super::source::Source;
use super::{Dialect, DialectName, Role};
use crate::renderer::gl::ShaderStage;

/// The stages of one program: a vertex and a fragment shader, and at times a geometry shader.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub sources: Vec<Source>,
    pub dialect: Dialect,
    pub features: DeclaredFeatures,
    /// The targets that it may read.
    pub inputs: Vec<TargetInput>,
    /// The pass's, if it is one.
    pub name: Option<String>,
}

impl Pair {
    pub fn in_manual_dialect(sources: Vec<Source>) -> Self {
        Self {
            sources,
            dialect: DialectName::Manual.dialect(),
            features: DeclaredFeatures::default(),
            inputs: Vec::new(),
            name: None,
        }
    }
}

/// The pairs, and the names of the pairs and files that are `standard`'s.
pub fn assemble(
    mut own: BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    declared: Option<DialectName>,
) -> Result<(BTreeMap<Role, Pair>, Vec<String>)> {
    let standard = Origin::BuiltIn(STANDARD);
    let standard_chunk = standard.sources(Role::Chunk.name())?;
    let family = family_of(&own, manifest, declared);
    let own_pair = |sources: Vec<Source>| {
        let recognised = || Evidence::of(&code(&sources)).dialect(family);
        let dialect = manifest.adjust(declared.map_or_else(recognised, DialectName::dialect));
        Pair { dialect, features: manifest.keys.features, ..Pair::in_manual_dialect(sources) }
    };
    let has_own_chunk = own.contains_key(&Role::Chunk);
    let (mut pairs, mut borrowed) = (BTreeMap::new(), Vec::new());

    for role in Role::CORE {
        let Some(sources) = own.remove(&role) else {
            borrowed.push(role.name().to_owned());
            pairs.insert(role, Pair::in_manual_dialect(standard.sources(role.name())?));
            continue;
        };
        let count = sources.len();
        let sources = completed(&sources, &standard.sources(role.name())?);
        let names = sources[count..].iter().filter_map(|source| source.path.file_name());
        borrowed.extend(names.map(|name| name.display().to_string()));
        pairs.insert(role, own_pair(sources));
    }

    // A `chunk` that fades as standard's does and never discards is a copy of it, made for opaque
    // blocks alone. Any other is taken to draw leaves and water itself.
    let chunk = pairs[&Role::Chunk].sources.clone();
    let chunk_code = code(&chunk);
    let is_opaque_only = chunk_code.has("u_fog_end") && !chunk_code.has("discard");
    for role in Role::CHUNK_VARIANTS {
        let standards = standard.sources(role.name())?;
        let whole_standard = completed(&standards, &standard_chunk);
        let pair = if let Some(sources) = own.remove(&role) {
            // An export of `standard` with another pack's `chunk` dropped in still has these files.
            let is_standards = |own: &Source| standards.iter().any(|s| s.bytes == own.bytes);
            let is_unedited = sources.iter().all(|own| is_standards(own) || is_released_stage(own));
            if is_unedited && !is_opaque_only && !fit(&completed(&sources, &chunk)) {
                log::warn!(
                    "{}: does not fit this pack's chunk.vert, so `chunk` draws those blocks",
                    sources[0].path.display()
                );
                continue;
            }
            let choices = [&chunk, &whole_standard].map(|others| completed(&sources, others));
            let sources = choices.iter().find(|choice| fit(choice)).unwrap_or(&choices[0]).clone();
            own_pair(sources)
        } else if !standards.is_empty()
            && (!has_own_chunk || manifest.borrows(role).unwrap_or(is_opaque_only))
        {
            let is_unasked = manifest.borrows(role).is_none();
            if is_unasked && has_own_chunk {
                borrowed.push(role.name().to_owned());
            }
            // An edit to the pack's vertex stage should move its leaves and water too.
            let edited =
                Some(completed(&standards, &chunk)).filter(|edited| is_unasked && fit(edited));
            Pair::in_manual_dialect(edited.unwrap_or(whole_standard))
        } else {
            continue;
        };
        pairs.insert(role, pair);
    }

    if let Some(sources) = own.remove(&Role::Water) {
        if sources.len() > 1 && is_tutorials_water(&sources, family, has_own_chunk) {
            pairs.insert(Role::Water, own_pair(sources));
        } else {
            let path = sources[0].path.display();
            log::warn!("{path}: not used; only the tutorial dialect has `water`, with both stages");
        }
    }
    add_casters(&mut own, manifest, &mut pairs)?;
    add_far_pairs(own, manifest, &mut pairs, &mut borrowed)?;
    for pair in pairs.values_mut() {
        pair.inputs.clone_from(&manifest.pipeline.inputs);
    }
    Ok((pairs, borrowed))
}

fn family_of(
    own: &BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    declared: Option<DialectName>,
) -> Family {
    let chunk = code(own.get(&Role::Chunk).into_iter().flatten());
    let has_water_line = chunk.declares_uniform("water_line")
        && manifest.options.iter().all(|option| option.name != "water_line");
    let looks_so = is_tutorials(&chunk, has_water_line);
    let world =
        own.iter().filter(|(role, _)| **role != Role::Water && !Role::CASTERS.contains(role));
    Family {
        lean: world.map(|(_, sources)| Evidence::of(&code(sources)).lean()).sum(),
        is_tutorial: declared.map_or(looks_so, |name| name == DialectName::Tutorial),
    }
}

/// Beside a `chunk` of another dialect, it is taken to be left over.
fn is_tutorials_water(sources: &[Source], family: Family, has_own_chunk: bool) -> bool {
    family.is_tutorial || !has_own_chunk && code(sources).declares_uniform("water_area")
}

fn add_casters(
    own: &mut BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    pairs: &mut BTreeMap<Role, Pair>,
) -> Result<()> {
    for role in Role::CASTERS {
        let sources = own.remove(&role).unwrap_or_default();
        if manifest.pipeline.shadows.is_some() {
            pairs.insert(role, caster_pair(role, &sources)?);
        } else if let Some(source) = sources.first() {
            log::warn!("{}: not used, as the pack has no [shadows]", source.path.display());
        }
    }
    Ok(())
}

/// Only a pack that has `far`, asks for it, or lays passes over `standard`'s terrain gets any: older
/// ones must draw as they did.
fn add_far_pairs(
    mut own: BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    pairs: &mut BTreeMap<Role, Pair>,
    borrowed: &mut Vec<String>,
) -> Result<()> {
    let is_asked = |role| manifest.borrows(role) == Some(true);
    let is_over_standard = !manifest.pipeline.passes.is_empty()
        && manifest.borrows(Role::Far).is_none()
        && pairs[&Role::Chunk].sources.iter().all(|source| source.is_built_in);
    let has_far = own.contains_key(&Role::Far) || is_asked(Role::Far) || is_over_standard;
    let has_own_clouds = pairs[&Role::Clouds].sources.iter().any(|source| !source.is_built_in);
    for role in Role::FAR {
        let sources = own.remove(&role).unwrap_or_default();
        let is_wanted = !sources.is_empty() || is_asked(role);
        if !has_far {
            if is_wanted {
                log::warn!("`{}` is not used, as the pack has no `far`", role.name());
            }
        } else if is_wanted || role != Role::FarClouds || !has_own_clouds {
            borrowed.extend((!is_wanted).then(|| role.name().to_owned()));
            let standards = Origin::BuiltIn(STANDARD).sources(role.name())?;
            pairs.insert(role, Pair::in_manual_dialect(completed(&sources, &standards)));
        }
    }
    Ok(())
}

/// `cinematic` supplies the stages that `sources` lacks.
pub fn caster_pair(role: Role, sources: &[Source]) -> Result<Pair> {
    let usual = Origin::BuiltIn(CINEMATIC).sources(role.name())?;
    Ok(Pair::in_manual_dialect(completed(sources, &usual)))
}

/// The engine supplies the vertex stage, unless the pack has its own.
pub fn pass_pair(pass: &PackPass, sources: &[Source]) -> Result<Pair> {
    let sources = completed(sources, &Origin::BuiltIn("engine").sources(Role::Pass(0).name())?);
    let (inputs, name) = (pass.inputs.clone(), Some(pass.name.clone()));
    Ok(Pair { inputs, name, ..Pair::in_manual_dialect(sources) })
}

pub fn code<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Code {
    Code::of(sources.into_iter().map(|source| &source.bytes[..]))
}

/// An input of the fragment stage that nothing feeds.
pub fn unfed_input(sources: &[Source]) -> Option<String> {
    let [earlier, fragment] = [false, true].map(|is_fragment| {
        code(sources.iter().filter(|source| (source.stage == ShaderStage::Fragment) == is_fragment))
    });
    fragment.input_missing_from(&earlier).map(str::to_owned)
}

fn fit(sources: &[Source]) -> bool {
    unfed_input(sources).is_none()
}

/// `own`, and after them those of `others` whose stage they lack.
fn completed(own: &[Source], others: &[Source]) -> Vec<Source> {
    let is_missing = |other: &&Source| own.iter().all(|source| source.stage != other.stage);
    let mut sources: Vec<_> = own.iter().chain(others.iter().filter(is_missing)).cloned().collect();
    do_without_later_inputs(&mut sources);
    sources
}
