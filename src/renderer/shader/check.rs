//! Holds compiled programs against the contract, and against each other.

use std::collections::BTreeSet;

use super::contract::uniform_length;
use super::diagnostics::at_mention;
use super::{Program, Role, Shaders};
use crate::renderer::gl::{ActiveVariable, GlslType};
use crate::renderer::input::PackOption;
use crate::voxels::text;

pub struct Verdict {
    pub role: Role,
    /// Whether the whole pair is `standard`'s.
    pub is_borrowed: bool,
    pub problems: Vec<String>,
}

/// A verdict on each pair of the pack.
pub fn check(shaders: &Shaders) -> Vec<Verdict> {
    let pack = &shaders.pack;
    let is_borrowed = |role: Role| pack.borrowed.iter().any(|name| name == role.name());
    let verdict = |&role: &Role| {
        let breaches = || breaches(role, shaders.program(role), &pack.options);
        let problems = shaders.failures.get(&role).cloned().unwrap_or_else(breaches);
        Verdict { role, is_borrowed: is_borrowed(role), problems }
    };
    let has_own_files =
        |role: &&Role| Role::CORE.contains(role) || !pack.is_wholly_borrowed(**role);
    pack.pairs.keys().filter(has_own_files).map(verdict).collect()
}

fn breaches(role: Role, program: &Program, options: &[PackOption]) -> Vec<String> {
    let mut uniforms: Vec<_> = program.linked.uniforms().collect();
    uniforms.sort_by_key(|uniform| &uniform.name);
    let attributes = program.linked.attributes();
    let of_attributes =
        attributes.iter().map(|attribute| (attribute, attribute_problem(role, attribute)));
    let of_uniforms =
        uniforms.into_iter().map(|uniform| (uniform, uniform_problem(role, uniform, options)));
    let explain = |(variable, problem): (&ActiveVariable, Option<String>)| {
        Some(at_mention(
            program.pair.sources.iter(),
            &variable.name,
            &format!("error: {}", problem?),
        ))
    };
    of_attributes.chain(of_uniforms).filter_map(explain).collect()
}

fn attribute_problem(role: Role, attribute: &ActiveVariable) -> Option<String> {
    let ActiveVariable { name, kind, location, .. } = attribute;
    let contract = role.interface().attributes;
    let usual_location = contract.iter().position(|(usual, _)| usual == name);
    if let Some(usual) = usual_location.filter(|&usual| usual != *location as usize) {
        return Some(format!(
            "attribute `{name}` is at location {location}, but the engine feeds it at location {usual}"
        ));
    }
    match contract.get(*location as usize) {
        None => Some(format!(
            "attribute `{name}` is at location {location}, where the engine feeds nothing"
        )),
        Some((_, fed)) if fed != kind => Some(format!(
            "attribute `{name}` is {kind}, but the engine feeds {fed} at location {location}"
        )),
        Some(_) => None,
    }
}

fn uniform_problem(role: Role, uniform: &ActiveVariable, options: &[PackOption]) -> Option<String> {
    let ActiveVariable { name, kind, length, .. } = uniform;
    let is_integer = |kind: GlslType| matches!(kind, GlslType::INT | GlslType::BOOL);
    if let Some((_, set)) = role.interface().uniforms().find(|(known, _)| known == name) {
        let filled = uniform_length(name);
        // GL sets a bool and an int with the same call.
        let fits = *kind == set || (filled == 1 && is_integer(*kind) && is_integer(set));
        let wrong = !fits || *length > filled;
        let (declared, set) = (spelled(*kind, *length), spelled(set, filled));
        return wrong
            .then(|| format!("uniform `{name}` is {declared}, but the engine sets it as {set}"));
    }
    if options.iter().any(|option| option.name == *name) {
        let fits = *length == 1 && (*kind == GlslType::FLOAT || is_integer(*kind));
        return (!fits).then(|| {
            format!("uniform `{name}` is {kind}, but an option must be float, int or bool")
        });
    }
    let known: Vec<&str> = role
        .interface()
        .uniforms()
        .map(|(name, _)| name as _)
        .chain(options.iter().map(|o| &*o.name))
        .collect();
    let closest = || known.iter().copied().min_by_key(|known| strsim::levenshtein(name, known));
    let nearest = text::nearest(name, known.iter().copied()).or_else(closest)?;
    Some(format!(
        "the engine never sets uniform `{name}` in {}; the nearest known name is `{nearest}`",
        role.name()
    ))
}

fn spelled(kind: GlslType, length: usize) -> String {
    if length > 1 { format!("{kind}[{length}]") } else { kind.to_string() }
}

/// What only the first pack's program has, and what only the second's has.
pub struct InterfaceDifference {
    pub role: Role,
    pub only_in: [Vec<String>; 2],
}

pub fn interface_differences(packs: [&Shaders; 2]) -> Vec<InterfaceDifference> {
    let difference = |role: Role| {
        let [a, b] = packs.map(|shaders| shaders.own_program(role).map(interface));
        let only =
            |own: &Option<BTreeSet<String>>, other: &Option<BTreeSet<String>>| match (own, other) {
                (Some(own), Some(other)) => own.difference(other).cloned().collect(),
                (Some(_), None) => vec!["the whole program".to_owned()],
                (None, _) => Vec::new(),
            };
        (a != b).then(|| InterfaceDifference { role, only_in: [only(&a, &b), only(&b, &a)] })
    };
    Role::all().filter_map(difference).collect()
}

fn interface(program: &Program) -> BTreeSet<String> {
    let linked = &program.linked;
    let attributes = linked
        .attributes()
        .into_iter()
        .map(|a| format!("in {} {} at {}", a.kind, a.name, a.location));
    let uniforms =
        linked.uniforms().map(|u| format!("uniform {} {}", spelled(u.kind, u.length), u.name));
    let blocks = linked.uniform_blocks().into_iter().map(|(name, _)| format!("block {name}"));
    attributes.chain(uniforms).chain(blocks).collect()
}
