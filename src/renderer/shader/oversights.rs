//! What a pack's author may think has an effect, and has none. No GL here.

use std::path::Path;

use super::assemble::code;
use super::include::IncludedFiles;
use super::origin::{MANIFEST, Origin, STAGES, STANDARD, file_hint, file_names};
use super::{Role, ShaderPack};

pub fn oversights(pack: &ShaderPack) -> Vec<String> {
    let Some(folder) = pack.folder() else { return Vec::new() };
    [unused_files, unshared_edits, unread_inputs]
        .iter()
        .flat_map(|find| find(pack, folder))
        .collect()
}

fn unused_files(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let passes = pack.pipeline().passes.iter().map(|pass| pass.shader.as_str());
    let stems = Role::all().map(|role| -> &str { role.name() }).chain(passes);
    let known =
        Vec::from_iter(stems.flat_map(|stem| STAGES.map(|(_, end)| format!("{stem}.{end}"))));
    let (names, included) = (file_names(folder), pack.included_files());
    let free = Vec::from_iter(known.iter().filter(|name| !names.contains(name)).cloned());
    let is_shader = |name: &str| {
        let ends = [".vert", ".geom", ".frag", ".glsl"];
        !name.starts_with('.') && ends.iter().any(|end| name.to_lowercase().ends_with(end))
    };
    let is_used = |name: &String| known.contains(name) || included.contains(&&*folder.join(name));
    let message = |name: &String| {
        let (path, hint) = (folder.join(name), file_hint(name, &free));
        format!(
            "{}: no program has this name or includes it, so it is not used{hint}",
            path.display()
        )
    };
    names.iter().filter(|name| is_shader(name) && !is_used(name)).map(message).collect()
}

/// A borrowed stage includes `standard`'s files, since the pack's own may only happen to share a name.
fn unshared_edits(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let (own, standard) = (Origin::Folder(folder.to_owned()), Origin::BuiltIn(STANDARD));
    let message = |name: &String| {
        let ((path, bytes), (built_in, usual)) =
            own.read_included(name).ok().zip(standard.read_included(name).ok())?;
        let users =
            pack.sources().filter(|it| it.is_built_in && it.includes.files.contains(&built_in));
        let mut users =
            Vec::from_iter(users.filter_map(|source| source.path.file_name()?.to_str()));
        users.sort();
        users.dedup();
        (bytes != usual && !users.is_empty()).then(|| {
            format!(
                "{}: the borrowed {} still include standard's; add them to the pack to change that",
                path.display(),
                users.join(", ")
            )
        })
    };
    file_names(folder).iter().filter(|name| name.ends_with(".glsl")).filter_map(message).collect()
}

fn unread_inputs(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let is_read = |sampler: &str| {
        let world = pack.pairs.values().filter(|pair| pair.name.is_none());
        world.flat_map(|pair| &pair.sources).any(|source| code([source]).has(sampler))
    };
    let unread = pack.pipeline().inputs.iter().filter(|(sampler, _)| !is_read(sampler));
    let path = folder.join(MANIFEST);
    unread
        .map(|(sampler, _)| {
            format!("{}: no program has the sampler `{sampler}` of [inputs]", path.display())
        })
        .collect()
}
