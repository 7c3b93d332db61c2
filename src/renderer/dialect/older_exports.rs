//! Keeps packs working that were exported from an earlier release's `standard`.

use crate::renderer::gl::ShaderStage;
use crate::renderer::glsl::{Code, Source};

/// An input that `standard`'s fragment stages read, but that its first released vertex stages did
/// not write.
struct NewerInput {
    name: &'static str,
    /// The input's declaration, exactly as the built-in files spell it.
    declaration: &'static str,
    /// The constant that replaces the declaration where no stage writes the input.
    stub: &'static str,
}

const NEWER_INPUTS: [NewerInput; 2] = [
    NewerInput {
        name: "face_v",
        declaration: "in float face_v;",
        stub: "const float face_v = 0.0;",
    },
    NewerInput {
        name: "foliage",
        declaration: "centroid in float foliage;",
        stub: "const float foliage = 0.0;",
    },
];

/// The FNV-1a hashes of the stages of `standard`'s optional pairs, as earlier releases exported
/// them. A stage is hashed after its includes have been expanded.
const RELEASED_STAGE_HASHES: &[u64] = &[
    // These are from version 0.1.0.
    0xbf496b7f590a4bb9, // chunk_cutout.frag
    0xdc5bbceec2fd8ada, // chunk_lights.frag
    0x4ff9628ce33fc578, // chunk_lights.vert
    0xe6e41665b375db5b, // chunk_liquid.frag
    0xbc31ca761d4bf973, // chunk_translucent.frag
    // These are from version 0.1.1.
    0xf5c9a056df05bd12, // chunk_cutout.frag
    0x8bfabff5a42b7f14, // chunk_lights.frag
    0x30274bdcdf9bbc36, // chunk_lights.vert
    0x9ff778926e1db7ba, // chunk_liquid.frag
    0x1a457bc03a783b88, // chunk_translucent.frag
];

/// The FNV-1a hashes of `standard`'s `.glsl` files, as earlier releases exported them.
const RELEASED_INCLUDE_HASHES: &[u64] = &[
    0x54ad2ba883ec516a, // cloud_light.glsl
    0xc5bd92f58d8f8454, // daylight.glsl
    0x7d9d0756c1fe9bfe, // dither.glsl
    0xda3b03f2dbba2c85, // emission.glsl
    0x059244d87a5c5283, // far_air.glsl
    0x704f5199efcd009b, // far_terrain.glsl
    0xe156962a0676862f, // haze.glsl
    0xf00cc2ddd206848d, // heavens.glsl
    0xf7b2be5fb9d1be11, // horizon.glsl
    0xf1479f96df0e250f, // lamps.glsl
    0xf3094b664d8437c8, // materials.glsl
    0xa2440183c24d320b, // plants.glsl
    0x281c1283238b7a17, // relief.glsl
    0xdaffc547b733bdf0, // shape.glsl
    0xef30b56823d451a7, // terrain.glsl
    0x5679ecbd20248a47, // tile.glsl
    0x391aa0afc224b2a3, // waves.glsl
];

/// Returns whether `source` is a stage of an optional pair, just as an earlier release exported it.
pub fn is_unedited_older_stage(source: &Source) -> bool {
    RELEASED_STAGE_HASHES.contains(&fnv1a(&source.bytes))
}

/// Returns whether `bytes` are one of `standard`'s `.glsl` files, just as an earlier release
/// exported it.
pub fn is_unedited_older_include(bytes: &[u8]) -> bool {
    RELEASED_INCLUDE_HASHES.contains(&fnv1a(bytes))
}

/// Gives a built-in fragment stage a constant in place of each newer input that the stage before it
/// does not write. A pack's own files are never changed.
pub fn stub_out_missing_inputs(sources: &mut [Source]) {
    let find_stage = |stage| sources.iter().find(|source| source.stage == stage);
    let Some(previous) = find_stage(ShaderStage::Geometry).or(find_stage(ShaderStage::Vertex))
    else {
        return;
    };
    let previous_code = Code::from_bytes(&previous.bytes);
    let is_built_in_fragment =
        |source: &&mut Source| source.is_built_in && source.stage == ShaderStage::Fragment;
    let Some(fragment) = sources.iter_mut().find(is_built_in_fragment) else { return };
    for input in NEWER_INPUTS {
        if previous_code.outputs().all(|output| output != input.name) {
            let text = String::from_utf8_lossy(&fragment.bytes);
            fragment.bytes = text.replace(input.declaration, input.stub).into_bytes();
        }
    }
}

fn fnv1a(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    hash
}
