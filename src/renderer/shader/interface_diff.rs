//! Compares the attributes, uniforms and uniform blocks that the programs of two packs use.

use std::collections::BTreeSet;

use super::check::type_name;
use super::program::Program;

/// The ways in which two packs' programs of one name differ.
pub struct InterfaceDifference {
    pub program: String,
    /// Each pack has a list of the declarations that only its own program has.
    pub only_in: [Vec<String>; 2],
}

/// Compares each program of two packs with the other pack's program of the same name.
pub fn interface_differences(packs: [Vec<&Program>; 2]) -> Vec<InterfaceDifference> {
    let mut names = Vec::new();
    for program in packs.iter().flatten() {
        if !names.contains(&program.name()) {
            names.push(program.name());
        }
    }
    let mut differences = Vec::new();
    for name in names {
        let first = declarations_of(&packs[0], name);
        let second = declarations_of(&packs[1], name);
        if first != second {
            let only_in = [subtract(&first, &second), subtract(&second, &first)];
            differences.push(InterfaceDifference { program: name.to_owned(), only_in });
        }
    }
    differences
}

/// Returns a line for each thing that a program declares and uses, or `None` if `programs` has no
/// program of that name.
fn declarations_of(programs: &[&Program], name: &str) -> Option<BTreeSet<String>> {
    let linked = &programs.iter().find(|program| program.name() == name)?.linked;
    let mut lines = BTreeSet::new();
    for attribute in linked.attributes() {
        lines.insert(format!("in {} {} at {}", attribute.kind, attribute.name, attribute.location));
    }
    for uniform in linked.uniforms() {
        let kind = type_name(uniform.kind, uniform.length);
        lines.insert(format!("uniform {kind} {}", uniform.name));
    }
    for block in linked.active_blocks() {
        lines.insert(format!("block {}", block.name));
    }
    Some(lines)
}

/// Returns the declarations that `own` has and `other` lacks.
fn subtract(own: &Option<BTreeSet<String>>, other: &Option<BTreeSet<String>>) -> Vec<String> {
    match (own, other) {
        (Some(own), Some(other)) => own.difference(other).cloned().collect(),
        (Some(_), None) => vec!["the whole program".to_owned()],
        (None, _) => Vec::new(),
    }
}
