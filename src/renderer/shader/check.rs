//! Holds compiled programs against the contract, and against each other.

use std::collections::BTreeSet;

use super::assemble::{Pair, code};
use super::contract::{uniform_length, yields_to_option};
use super::diagnostics::at_mention;
use super::{Program, Role, ShaderPack};
use crate::assets::text;
use crate::renderer::gl::{ActiveVariable, GlslType};
use crate::renderer::scene::PackOption;

/// What would make a program that has linked draw wrongly.
pub(super) fn breaches(role: Role, program: &Program, pack: &ShaderPack) -> Vec<String> {
    let mut uniforms: Vec<_> = program.linked.uniforms().collect();
    uniforms.retain(|uniform| program.inputs().iter().all(|input| input.sampler != uniform.name));
    uniforms.sort_by_key(|uniform| &uniform.name);
    let attributes = program.linked.attributes();
    let of_attributes = attributes.iter().map(|it| (&it.name, attribute_problem(role, it)));
    let of_uniforms = uniforms
        .into_iter()
        .map(|it| (&it.name, uniform_problem(role, program, it, &pack.options)));
    let explain = |(name, problem): (&String, Option<String>)| {
        Some(at_mention(program.pair.sources.iter(), name, &format!("error: {}", problem?)))
    };
    of_attributes
        .chain(of_uniforms)
        .chain(stray_inputs(&program.pair))
        .filter_map(explain)
        .collect()
}

/// Those that a pass is given, and never mentions.
fn stray_inputs(pair: &Pair) -> impl Iterator<Item = (&String, Option<String>)> {
    pair.inputs.iter().map(|(sampler, _)| {
        let pass = pair.name.as_ref().filter(|_| !code(&pair.sources).has(sampler));
        (
            sampler,
            pass.map(|pass| {
                format!("pass `{pass}` has the input `{sampler}`, but no such sampler")
            }),
        )
    })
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

fn uniform_problem(
    role: Role,
    program: &Program,
    uniform: &ActiveVariable,
    options: &[PackOption],
) -> Option<String> {
    let ActiveVariable { name, kind, length, .. } = uniform;
    let is_integer = |kind: GlslType| matches!(kind, GlslType::INT | GlslType::BOOL);
    let is_option = options.iter().any(|option| option.name == *name);
    let in_contract = role.interface().uniforms().find(|(known, _)| known == name);
    if let Some((_, set)) = in_contract.filter(|_| !(is_option && yields_to_option(name))) {
        let filled = uniform_length(name);
        // GL sets a bool and an int with the same call.
        let fits = *kind == set || (filled == 1 && is_integer(*kind) && is_integer(set));
        let wrong = !fits || *length > filled;
        let (declared, set) = (spelled(*kind, *length), spelled(set, filled));
        return wrong
            .then(|| format!("uniform `{name}` is {declared}, but the engine sets it as {set}"));
    }
    if is_option {
        let fits = *length == 1 && (*kind == GlslType::FLOAT || is_integer(*kind));
        return (!fits).then(|| {
            format!("uniform `{name}` is {kind}, but an option must be float, int or bool")
        });
    }
    let hint = match likely_meant(role, program, uniform, options) {
        Some(known) => format!("; did you mean `{known}`?"),
        None if kind.is_sampler() && matches!(role, Role::Pass(_)) => {
            "; it is missing from the pass's `inputs`".to_owned()
        }
        None => String::new(),
    };
    Some(format!("the engine never sets uniform `{name}` in {}{hint}", program.name()))
}

/// A name of the same type that the program does not use yet, and is spelt or worded alike.
fn likely_meant<'a>(
    role: Role,
    program: &'a Program,
    ActiveVariable { name, kind, .. }: &ActiveVariable,
    options: &'a [PackOption],
) -> Option<&'a str> {
    let is_number = matches!(*kind, GlslType::FLOAT | GlslType::INT | GlslType::BOOL);
    let contract = role.interface().uniforms().filter(|(_, known)| known == kind);
    let options = options.iter().filter(|option| is_number && !option.is_constant);
    let inputs = program.pair.inputs.iter().filter(|_| kind.is_sampler());
    let names =
        contract.map(|(name, _)| -> &str { name }).chain(options.map(|option| &*option.name));
    let free = Vec::from_iter(
        names.chain(inputs.map(|(sampler, _)| &**sampler)).filter(|it| !program.uses(it)),
    );
    let (own, bare_names) = (bare(name), Vec::from_iter(free.iter().map(|name| bare(name))));
    // Short words differ in few letters, whatever they mean.
    let is_close =
        |known: &&str| 5 * strsim::osa_distance(&own, known) <= known.len().max(own.len());
    let nearest = text::nearest(&own, bare_names.iter().map(String::as_str).filter(is_close))?;
    free.into_iter().find(|known| bare(known) == nearest)
}

/// Without what conventions add, so that `uProjectionMatrix` and `m_proj` are both `proj`.
fn bare(name: &str) -> String {
    let has_prefix = |rest: &&str| rest.starts_with(|c: char| c == '_' || c.is_ascii_uppercase());
    let name = name.strip_prefix(['u', 'm', 'i']).filter(has_prefix).unwrap_or(name).to_lowercase();
    name.replace("matrix", "").replace("projection", "proj").replace('_', "")
}

fn spelled(kind: GlslType, length: usize) -> String {
    if length > 1 { format!("{kind}[{length}]") } else { kind.to_string() }
}

/// What only the first pack's program has, and what only the second's has.
pub struct InterfaceDifference {
    pub program: String,
    pub only_in: [Vec<String>; 2],
}

/// Programs are matched by name.
pub fn interface_differences(packs: [Vec<&Program>; 2]) -> Vec<InterfaceDifference> {
    let mut names = Vec::new();
    for name in packs.iter().flatten().map(|program| program.name()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let difference = |name: &str| {
        let [a, b] = packs
            .each_ref()
            .map(|all| all.iter().find(|it| it.name() == name).map(|it| interface(it)));
        let only =
            |own: &Option<BTreeSet<String>>, other: &Option<BTreeSet<String>>| match (own, other) {
                (Some(own), Some(other)) => own.difference(other).cloned().collect(),
                (Some(_), None) => vec!["the whole program".to_owned()],
                (None, _) => Vec::new(),
            };
        let only_in = [only(&a, &b), only(&b, &a)];
        (a != b).then(|| InterfaceDifference { program: name.to_owned(), only_in })
    };
    names.into_iter().filter_map(difference).collect()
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
