//! Checks a compiled program against the *contract*, which lists the attributes and uniforms that
//! the engine feeds to it.

use super::contract::{Variable, is_overridable, uniform_length};
use super::program::Program;
use super::role::Role;
use crate::assets::text;
use crate::renderer::gl::{ActiveVariable, GlslType};
use crate::renderer::glsl::message_at_mention;
use crate::renderer::scene::PackOption;

/// Two names are alike if at most one letter in this many differs.
const LETTERS_PER_TYPO: usize = 5;

/// Returns a message for each mistake that would make `program` draw wrongly, although it has
/// linked. `options` are those of its pack.
pub fn contract_violations(role: Role, program: &Program, options: &[PackOption]) -> Vec<String> {
    let mut messages = Vec::new();
    let mut report = |name: &str, problem: String| {
        let message = format!("error: {problem}");
        messages.push(message_at_mention(&program.pair.sources, name, &message));
    };

    for attribute in program.linked.attributes() {
        if let Some(problem) = attribute_problem(role, &attribute) {
            report(&attribute.name, problem);
        }
    }

    let is_input = |name: &str| program.inputs().iter().any(|input| input.sampler == name);
    let mut uniforms: Vec<_> = program.linked.uniforms().collect();
    uniforms.retain(|uniform| !is_input(&uniform.name));
    uniforms.sort_by_key(|uniform| &uniform.name);
    for uniform in uniforms {
        if let Some(problem) = uniform_problem(role, program, uniform, options) {
            report(&uniform.name, problem);
        }
    }

    if let Some(pass) = &program.pair.pass_name {
        let code = program.pair.code();
        for sampler in program.pair.inputs.iter().map(|input| &input.sampler) {
            if !code.contains(sampler) {
                let problem =
                    format!("pass `{pass}` has the input `{sampler}`, but no such sampler");
                report(sampler, problem);
            }
        }
    }
    messages
}

fn attribute_problem(role: Role, attribute: &ActiveVariable) -> Option<String> {
    let ActiveVariable { name, kind, location, .. } = attribute;
    let contract = role.interface().attributes;
    if let Some(usual) = contract.iter().position(|known| known.name == name)
        && usual != *location as usize
    {
        return Some(format!(
            "attribute `{name}` is at location {location}, but the engine feeds it at location {usual}"
        ));
    }
    match contract.get(*location as usize) {
        None => Some(format!(
            "attribute `{name}` is at location {location}, where the engine feeds nothing"
        )),
        Some(Variable { kind: fed, .. }) if fed != kind => Some(format!(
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
    let is_option = options.iter().any(|option| option.name == *name);
    let is_overridden = is_option && is_overridable(name);
    if !is_overridden && let Some(expected) = role.interface().uniform(name) {
        return type_mismatch(uniform, expected);
    }
    if is_option {
        let fits = *length == 1 && is_number(*kind);
        return (!fits).then(|| {
            format!("uniform `{name}` is {kind}, but an option must be float, int or bool")
        });
    }
    let hint = match similar_name(role, program, uniform, options) {
        Some(known) => format!("; did you mean `{known}`?"),
        None if kind.is_sampler() && role.is_pass() => {
            "; it is missing from the pass's `inputs`".to_owned()
        }
        None => String::new(),
    };
    Some(format!("the engine never sets uniform `{name}` in {}{hint}", program.name()))
}

/// Returns a message if the engine cannot fill `uniform` by setting it as `expected`.
fn type_mismatch(uniform: &ActiveVariable, expected: &Variable) -> Option<String> {
    let name = &uniform.name;
    let filled_length = uniform_length(name);
    // GL sets a bool and an int with the same call.
    let are_both_integers = is_integer(uniform.kind) && is_integer(expected.kind);
    let kinds_match = uniform.kind == expected.kind || (filled_length == 1 && are_both_integers);
    if kinds_match && uniform.length <= filled_length {
        return None;
    }
    let declared = type_name(uniform.kind, uniform.length);
    let set = type_name(expected.kind, filled_length);
    Some(format!("uniform `{name}` is {declared}, but the engine sets it as {set}"))
}

/// Returns the name that an unknown `uniform` was probably meant to have. That is a name which the
/// engine could set, which the program does not use yet, and which is spelled or worded alike.
fn similar_name<'a>(
    role: Role,
    program: &'a Program,
    uniform: &ActiveVariable,
    options: &'a [PackOption],
) -> Option<&'a str> {
    let mut candidates = Vec::<&str>::new();
    for known in role.interface().uniforms().filter(|known| known.kind == uniform.kind) {
        candidates.push(known.name);
    }
    if is_number(uniform.kind) {
        let uniform_options = options.iter().filter(|option| !option.is_constant);
        candidates.extend(uniform_options.map(|option| option.name.as_str()));
    }
    if uniform.kind.is_sampler() {
        candidates.extend(program.pair.inputs.iter().map(|input| input.sampler.as_str()));
    }
    candidates.retain(|name| !program.uses(name));

    let stem = name_stem(&uniform.name);
    let mut close_stems: Vec<_> = candidates.iter().map(|name| name_stem(name)).collect();
    // Short words differ in few letters whatever they mean, so the allowance grows with length.
    // `osa_distance` counts the letters that must be added, dropped, changed or swapped.
    close_stems.retain(|other| {
        LETTERS_PER_TYPO * strsim::osa_distance(&stem, other) <= other.len().max(stem.len())
    });
    let nearest = text::nearest(&stem, close_stems.iter().map(String::as_str))?;
    candidates.into_iter().find(|name| name_stem(name) == nearest)
}

/// Strips what naming conventions add, so that `uProjectionMatrix` and `m_proj` are both `proj`.
fn name_stem(name: &str) -> String {
    let starts_word = |letter: char| letter == '_' || letter.is_ascii_uppercase();
    // Conventions prefix a name with `u` for a uniform, `m` for a matrix, or `i` for an input.
    let unprefixed = match name.strip_prefix(['u', 'm', 'i']) {
        Some(rest) if rest.starts_with(starts_word) => rest,
        _ => name,
    };
    unprefixed.to_lowercase().replace("matrix", "").replace("projection", "proj").replace('_', "")
}

fn is_integer(kind: GlslType) -> bool {
    matches!(kind, GlslType::INT | GlslType::BOOL)
}

fn is_number(kind: GlslType) -> bool {
    kind == GlslType::FLOAT || is_integer(kind)
}

/// Spells a type as GLSL does, with its length if it is an array.
pub fn type_name(kind: GlslType, length: usize) -> String {
    if length > 1 { format!("{kind}[{length}]") } else { kind.to_string() }
}
