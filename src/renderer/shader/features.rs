//! The features of a program, which decide how the engine draws with it.
//!
//! A pack may declare each feature in `pack.toml`. One that it leaves out is guessed from the code.

use serde::Deserialize;

use super::contract::UniformBlock;
use crate::renderer::dialect::{IdBits, IdSigns};
use crate::renderer::gl::LinkedProgram;
use crate::renderer::glsl::{Code, stays_within_brackets};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Features {
    /// The program fades out by `u_fog_end`, and premultiplies its colour by alpha. So the sky can
    /// be blended in underneath.
    pub fades: bool,
    /// The program draws opaque faces whole, so whatever is behind them can be culled.
    pub occludes: bool,
    /// The program draws a sky whose horizon has the colour of `u_sky_horizon`, not of `bg_color`.
    pub has_horizon: bool,
    /// The program cuts its own clouds out of one unbroken sheet, and premultiplies their colour.
    pub shapes_clouds: bool,
    /// The program shades the sides of its icons' cubes itself.
    pub shades_icons: bool,
    /// The program can discard clear texels. A pack cannot declare this feature.
    pub discards: bool,
}

/// The table `[features]` of `pack.toml`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DeclaredFeatures {
    id_bits: Option<IdBits>,
    fades: Option<bool>,
    occludes: Option<bool>,
    has_horizon: Option<bool>,
    shapes_clouds: Option<bool>,
    shades_icons: Option<bool>,
}

/// The results of examining a linked program.
pub struct Detected<'a> {
    pub features: Features,
    /// The program's adapter works out the width of its ids from these.
    pub id_signs: IdSigns<'a>,
}

impl DeclaredFeatures {
    /// Fills in the features that were not declared, from what a program reads and does.
    pub(super) fn detect<'a>(self, linked: &LinkedProgram, code: &'a Code) -> Detected<'a> {
        let reads = |name| linked.uniform(name).is_some();
        let material_count = material_count(linked);
        let reads_materials = material_count.is_some() || reads("u_materials");
        let features = Features {
            fades: self.fades.unwrap_or(reads("u_fog_end")),
            occludes: self.occludes.unwrap_or_else(|| !may_cut_away(code)),
            has_horizon: self.has_horizon.unwrap_or(reads("u_sky_horizon")),
            shapes_clouds: self.shapes_clouds.unwrap_or(reads("u_noise")),
            shades_icons: self.shades_icons.unwrap_or(reads_materials),
            discards: code.contains("discard"),
        };
        let texture_map_length = linked.uniform("u_texture_map").map(|map| map.length);
        let id_signs = IdSigns {
            declared: self.id_bits,
            code,
            shortest_table: [material_count, texture_map_length].into_iter().flatten().min(),
            reads_material_table: reads("u_materials"),
        };
        Detected { features, id_signs }
    }
}

/// Returns the number of entries in the program's `Materials` block, if it has that block.
fn material_count(linked: &LinkedProgram) -> Option<usize> {
    let blocks = linked.active_blocks();
    let block = blocks.iter().find(|block| block.name == UniformBlock::Materials.name())?;
    Some(block.bytes / UniformBlock::BYTES_PER_MATERIAL)
}

/// Returns whether a program may leave out more of a face than its clear texels, as an X-ray or a
/// cutaway does.
fn may_cut_away(code: &Code) -> bool {
    // Writing depth, clipping, or emitting vertices from a geometry stage can each remove a face.
    if code.contains_any(&["gl_FragDepth", "gl_ClipDistance", "EmitVertex"]) {
        return true;
    }
    let tokens: Vec<_> = code.tokens().iter().map(String::as_str).collect();
    let mut discards = (0..tokens.len()).filter(|&index| tokens[index] == "discard");
    discards.any(|index| !ends_in_alpha_test(&tokens[..index]))
}

/// Returns whether `tokens` end with a test like `if (texel.a < 0.5)`, on a texel that comes
/// straight from a block's tile.
fn ends_in_alpha_test(tokens: &[&str]) -> bool {
    let tokens = tokens.strip_suffix(&["{"]).unwrap_or(tokens);
    let Some((before, test)) = tokens.split_last_chunk() else { return false };
    let ["if", "(", texel, ".", "a" | "w", "<", threshold, ")"] = test else { return false };
    let keeps_opaque_texels = threshold.parse::<f32>().is_ok_and(|threshold| threshold < 1.0);

    // The texel must not have been touched since its declaration. So its last mention must be that
    // declaration, which starts one token earlier, at the type.
    let Some(last_mention) = before.iter().rposition(|token| token == texel) else { return false };
    let from_declaration = &before[last_mention.saturating_sub(1)..];
    let declaration = from_declaration.split(|&token| token == ";").next().unwrap_or_default();
    // A directive could choose another declaration, which gives an opaque block a clear texel.
    let has_directive = before[last_mention..].contains(&"#");
    keeps_opaque_texels && !has_directive && is_plain_tile_lookup(declaration)
}

/// Returns whether `statement` is like `vec4 texel = texture(u_atlas, uv)`.
fn is_plain_tile_lookup(statement: &[&str]) -> bool {
    let ["vec4", _name, "=", function, "(", sampler, arguments @ .., ")"] = statement else {
        return false;
    };
    // If the last bracket closes something else, the lookup is only a part of the value.
    let is_one_call = stays_within_brackets(arguments);
    // A conditional could choose a clear tile for an opaque block.
    let has_conditional = arguments.contains(&"?");
    ["texture", "textureGrad", "textureLod"].contains(function)
        && ["u_texture_array_0", "u_atlas"].contains(sampler)
        && is_one_call
        && !has_conditional
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOOKUP: &str = "vec4 t = texture(u_atlas, f(uv));";
    const ALPHA_TEST: &str = "if (t.a < 0.5) discard;";

    fn cuts_away(source: &str) -> bool {
        may_cut_away(&Code::from_bytes(source.as_bytes()))
    }

    #[test]
    fn only_a_plain_alpha_test_is_trusted_to_leave_opaque_faces_whole() {
        assert!(!cuts_away(LOOKUP));
        assert!(!cuts_away(&format!("{LOOKUP} {ALPHA_TEST}")));
        assert!(!cuts_away(&format!("{LOOKUP} f(); if (t.w < .1) {{ discard; }}")));
        for change in
            ["if (id == 3) t = vec4(0);", "t.w = 0.0;", "t -= fade;", "gl_FragDepth = 1.0;"]
        {
            assert!(cuts_away(&format!("{LOOKUP} {change} {ALPHA_TEST}")), "{change}");
        }
        for other_lookup in [
            "vec4 t = texture(u_atlas, uv) * f(keep);",
            "vec4 t = texture(u_noise, uv);",
            "vec4 t = texture(u_atlas, id == 3 ? glass : uv);",
            "#ifdef XRAY\nvec4 t = vec4(0);\n#else\nvec4 t = texture(u_atlas, uv);\n#endif\n",
        ] {
            assert!(cuts_away(&format!("{other_lookup} {ALPHA_TEST}")), "{other_lookup}");
        }
        assert!(cuts_away(&format!("{LOOKUP} if (t.a < 0.5 || id == 3) discard;")));
    }
}
