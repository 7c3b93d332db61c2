//! Makes whole pairs of the files that a pack has, with `standard`'s for what it lacks.

use std::collections::BTreeMap;

use anyhow::Result;

use super::code::Code;
use super::features::DeclaredFeatures;
use super::manifest::Manifest;
use super::older_exports::{do_without_later_inputs, is_released_stage};
use super::origin::{Origin, STANDARD, Source};
use super::recognise::Evidence;
use super::{Dialect, DialectName, Role};
use crate::renderer::gl::ShaderStage;

/// The stages of one program: a vertex and a fragment shader, and at times a geometry shader.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub sources: Vec<Source>,
    pub dialect: Dialect,
    pub features: DeclaredFeatures,
}

impl Pair {
    pub fn in_manual_dialect(sources: Vec<Source>) -> Self {
        Self {
            sources,
            dialect: DialectName::Manual.dialect(),
            features: DeclaredFeatures::default(),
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
    let packs_lean = own.values().map(|sources| Evidence::of(&code(sources)).lean()).sum();
    let own_pair = |sources: Vec<Source>| {
        let recognised = || Evidence::of(&code(&sources)).dialect(packs_lean);
        let dialect = manifest.adjust(declared.map_or_else(recognised, DialectName::dialect));
        Pair { sources, dialect, features: manifest.features }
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

    add_far_pairs(own, manifest, &mut pairs, &mut borrowed)?;
    Ok((pairs, borrowed))
}

/// Only a pack that has `far`, or asks for it, gets any: older ones must draw as they did.
fn add_far_pairs(
    mut own: BTreeMap<Role, Vec<Source>>,
    manifest: &Manifest,
    pairs: &mut BTreeMap<Role, Pair>,
    borrowed: &mut Vec<String>,
) -> Result<()> {
    let is_asked = |role| manifest.borrows(role) == Some(true);
    let has_far = own.contains_key(&Role::Far) || is_asked(Role::Far);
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
