//! Finds the things in a pack that its author may think have an effect, but that have none.

use std::path::Path;

use super::origin::{
    MANIFEST, Origin, STAGES, STANDARD, file_name_hint, sorted_file_names, stage_file_name,
};
use super::pack::ShaderPack;
use super::role::Role;
use crate::renderer::dialect::is_unedited_older_include;
use crate::renderer::glsl::IncludedFiles;

/// Returns a warning for each file, edit or input that has no effect. A built-in pack has none.
pub fn lint(pack: &ShaderPack) -> Vec<String> {
    let Some(folder) = pack.folder() else { return Vec::new() };
    let mut warnings = unused_files(pack, folder);
    warnings.extend(edits_that_borrowed_stages_miss(pack, folder));
    warnings.extend(unread_inputs(pack, folder));
    warnings
}

fn unused_files(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let mut programs: Vec<&str> = Role::all().map(Role::name).collect();
    programs.extend(pack.pipeline().passes.iter().map(|pass| pass.shader.as_str()));
    let mut stage_names = Vec::new();
    for program in programs {
        stage_names.extend(STAGES.map(|stage| stage_file_name(program, stage)));
    }
    let present_names = sorted_file_names(folder);
    let absent_stage_names: Vec<_> =
        stage_names.iter().filter(|name| !present_names.contains(name)).cloned().collect();
    let included = pack.included_files();

    let mut warnings = Vec::new();
    for name in &present_names {
        let path = folder.join(name);
        let is_used = stage_names.contains(name) || included.contains(&path.as_path());
        if looks_like_shader(name) && !is_used {
            let hint = file_name_hint(name, &absent_stage_names);
            warnings.push(format!(
                "{}: no program has this name or includes it, so it is not used{hint}",
                path.display()
            ));
        }
    }
    warnings
}

fn looks_like_shader(file_name: &str) -> bool {
    const EXTENSIONS: [&str; 4] = [".vert", ".geom", ".frag", ".glsl"];
    let lowercase = file_name.to_lowercase();
    let is_hidden = file_name.starts_with('.');
    !is_hidden && EXTENSIONS.iter().any(|extension| lowercase.ends_with(extension))
}

/// Finds edited copies of `standard`'s `.glsl` files that some borrowed stages ignore. A borrowed
/// stage always includes `standard`'s own files, since a pack's file of the same name may be
/// unrelated.
fn edits_that_borrowed_stages_miss(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let mut warnings = Vec::new();
    for name in sorted_file_names(folder).iter().filter(|name| name.ends_with(".glsl")) {
        let Ok(own) = Origin::Folder(folder.to_owned()).read_included(name) else { continue };
        let Ok(standard) = Origin::BuiltIn(STANDARD).read_included(name) else { continue };
        let mut includers: Vec<_> = pack
            .sources()
            .filter(|source| source.is_built_in && source.includes.files.contains(&standard.path))
            .filter_map(|source| source.path.file_name()?.to_str())
            .collect();
        includers.sort();
        includers.dedup();
        let is_edited = own.bytes != standard.bytes && !is_unedited_older_include(&own.bytes);
        if is_edited && !includers.is_empty() {
            warnings.push(format!(
                "{}: the borrowed {} still include standard's; add them to the pack to change that",
                own.path.display(),
                includers.join(", ")
            ));
        }
    }
    warnings
}

/// Finds the samplers of `[inputs]` that no program of the world mentions.
fn unread_inputs(pack: &ShaderPack, folder: &Path) -> Vec<String> {
    let manifest = folder.join(MANIFEST);
    let mut warnings = Vec::new();
    for sampler in pack.pipeline().inputs.iter().map(|input| &input.sampler) {
        let mut world_pairs = pack.pairs.values().filter(|pair| pair.pass_name.is_none());
        if !world_pairs.any(|pair| pair.code().contains(sampler)) {
            let path = manifest.display();
            warnings.push(format!("{path}: no program has the sampler `{sampler}` of [inputs]"));
        }
    }
    warnings
}
