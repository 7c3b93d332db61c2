//! Keeps packs working that were made from an earlier release's `standard`.

use super::code::Code;
use super::source::Source;
use crate::renderer::gl::ShaderStage;

/// What `standard`'s fragment stages read and its first vertex stages did not write: the input, its
/// declaration, and what stands in for that.
const LATER_INPUTS: [(&str, &str, &str); 2] = [
    ("face_v", "in float face_v;", "const float face_v = 0.0;"),
    ("foliage", "centroid in float foliage;", "const float foliage = 0.0;"),
];

/// FNV-1a of the stages of the optional pairs, as the first release exported them.
const RELEASED_STAGES: [u64; 5] = [
    0xbf496b7f590a4bb9, // chunk_cutout.frag
    0xdc5bbceec2fd8ada, // chunk_lights.frag
    0x4ff9628ce33fc578, // chunk_lights.vert
    0xe6e41665b375db5b, // chunk_liquid.frag
    0xbc31ca761d4bf973, // chunk_translucent.frag
];

pub fn is_released_stage(source: &Source) -> bool {
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    RELEASED_STAGES.contains(&source.bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Makes a built-in fragment stage do without the later inputs that the stage before it lacks.
/// A pack's own files are never changed.
pub fn do_without_later_inputs(sources: &mut [Source]) {
    let of_stage = |stage| sources.iter().find(|source| source.stage == stage);
    let Some(before) = of_stage(ShaderStage::Geometry).or(of_stage(ShaderStage::Vertex)) else {
        return;
    };
    let before = Code::of([&before.bytes[..]]);
    let is_ours =
        |source: &&mut Source| source.is_built_in && source.stage == ShaderStage::Fragment;
    let Some(fragment) = sources.iter_mut().find(is_ours) else { return };
    for (input, declaration, fallback) in LATER_INPUTS {
        if before.outputs().all(|output| output != input) {
            let text = String::from_utf8_lossy(&fragment.bytes).replace(declaration, fallback);
            fragment.bytes = text.into_bytes();
        }
    }
}
