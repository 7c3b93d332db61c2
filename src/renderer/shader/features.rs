//! What a program can do, and so how the engine draws with it.
//!
//! A pack may declare each in `pack.toml`. What it leaves out is guessed from what the program reads.

use serde::Deserialize;

use super::code::Code;
use super::contract::{Interface, UniformBlock};
use super::{Dialect, FaceOrder};
use crate::renderer::gl::LinkedProgram;

const SIGNS_OF_SEVEN_BITS: [&str; 3] = ["127", "128", "< < 7"];

/// How much of a `voxel_id` a program holds. For a higher id it is given the stand-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "i64")]
pub enum IdBits {
    Seven,
    Eight,
    /// All that a vertex has, and any id in the `voxel_id` uniform.
    Twelve,
}

impl IdBits {
    /// The program holds the ids below this.
    pub fn limit(self) -> usize {
        match self {
            Self::Seven => 128,
            Self::Eight => 256,
            Self::Twelve => usize::MAX,
        }
    }
}

impl TryFrom<i64> for IdBits {
    type Error = String;

    fn try_from(bits: i64) -> Result<Self, String> {
        match bits {
            7 => Ok(Self::Seven),
            8 => Ok(Self::Eight),
            12 => Ok(Self::Twelve),
            _ => Err(format!("must be 7, 8 or 12, not {bits}")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Features {
    pub id_bits: IdBits,
    /// It fades out by `u_fog_end`, with colour multiplied by alpha, for the sky to go underneath.
    pub fades: bool,
    /// It draws opaque faces whole, so that what is behind them need not be drawn.
    pub occludes: bool,
    /// A sky whose horizon has the colour of `u_sky_horizon`, and not of `bg_color`.
    pub has_horizon: bool,
    /// Clouds that cut their own shapes from one sheet, with colour multiplied by alpha.
    pub shapes_clouds: bool,
    /// Icons that shade the sides of their cubes themselves.
    pub shades_icons: bool,
    /// It can leave out clear texels. This one cannot be declared.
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

impl DeclaredFeatures {
    pub(super) fn complete(
        self,
        linked: &LinkedProgram,
        code: &Code,
        dialect: &Dialect,
        interface: Interface,
    ) -> Features {
        let reads = |name| linked.uniform(name).is_some();
        let blocks = linked.uniform_blocks();
        let materials = blocks.iter().find(|(name, _)| name == "Materials");
        let materials = materials.map(|(_, bytes)| bytes / UniformBlock::MATERIAL_BYTES);
        let has_water_bit = dialect.face_order == FaceOrder::Shipped
            && interface.attributes.iter().any(|(name, _)| *name == "packed_data");

        let tables = [materials, linked.uniform("u_texture_map").map(|map| map.length)];
        let shortest_table = tables.into_iter().flatten().min();
        // Whatever a pack declares, no id may run past the end of a table, or into the water bit.
        let most_bits = match shortest_table {
            Some(256..) if !has_water_bit => IdBits::Eight,
            None if !has_water_bit => IdBits::Twelve,
            _ => IdBits::Seven,
        };
        // Too narrow a guess shows stand-ins and warns. Too wide a one is wrong in silence.
        let guessed_bits = if reads("u_materials") {
            IdBits::Twelve
        } else if SIGNS_OF_SEVEN_BITS.iter().any(|sign| code.has(sign)) {
            IdBits::Seven
        } else if shortest_table.is_some() || code.has("255") {
            IdBits::Eight
        } else {
            IdBits::Seven
        };
        Features {
            id_bits: self.id_bits.unwrap_or(guessed_bits).min(most_bits),
            fades: self.fades.unwrap_or(reads("u_fog_end")),
            occludes: self.occludes.unwrap_or_else(|| !may_cut_away(code)),
            has_horizon: self.has_horizon.unwrap_or(reads("u_sky_horizon")),
            shapes_clouds: self.shapes_clouds.unwrap_or(reads("u_noise")),
            shades_icons: self.shades_icons.unwrap_or(materials.is_some() || reads("u_materials")),
            discards: code.has("discard"),
        }
    }
}

/// Whether it may leave out more of a face than its clear texels, as an X-ray or a cutaway does.
fn may_cut_away(code: &Code) -> bool {
    let tokens: Vec<_> = code.tokens().iter().map(String::as_str).collect();
    ["gl_FragDepth", "gl_ClipDistance", "EmitVertex"].iter().any(|sign| code.has(sign))
        || (0..tokens.len()).any(|at| tokens[at] == "discard" && !ends_in_alpha_test(&tokens[..at]))
}

/// Whether `code` ends with `if (texel.a < 0.5)`, of a texel that is straight from a block's tile.
fn ends_in_alpha_test(code: &[&str]) -> bool {
    let code = code.strip_suffix(&["{"]).unwrap_or(code);
    let [before @ .., "if", "(", texel, ".", "a" | "w", "<", limit, ")"] = code else {
        return false;
    };
    let Some(mention) = before.iter().rposition(|token| token == texel) else { return false };
    let statement = before[mention.saturating_sub(1)..].split(|&token| token == ";").next();
    let Some(["vec4", _, "=", look_up, "(", "u_texture_array_0" | "u_atlas", rest @ .., ")"]) =
        statement
    else {
        return false;
    };
    // The last bracket must be the look-up's own.
    let mut depth = 0;
    let is_one_call = rest.iter().all(|&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth >= 0
    });
    // Either could choose a clear tile for an opaque block.
    let has_choice = rest.contains(&"?") || before[mention..].contains(&"#");
    is_one_call
        && !has_choice
        && ["texture", "textureGrad", "textureLod"].contains(look_up)
        && limit.parse::<f32>().is_ok_and(|limit| limit < 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_alpha_test_is_trusted_to_leave_opaque_faces_whole() {
        let (sampled, test) = ("vec4 t = texture(u_atlas, f(uv));", "if (t.a < 0.5) discard;");
        let cuts = |source: String| may_cut_away(&Code::of([source.as_bytes()]));
        assert!(!cuts(sampled.into()) && !cuts(format!("{sampled} {test}")));
        assert!(!cuts(format!("{sampled} f(); if (t.w < .1) {{ discard; }}")));
        for change in
            ["if (id == 3) t = vec4(0);", "t.w = 0.0;", "t -= fade;", "gl_FragDepth = 1.0;"]
        {
            assert!(cuts(format!("{sampled} {change} {test}")), "{change}");
        }
        for source in [
            "vec4 t = texture(u_atlas, uv) * f(keep);",
            "vec4 t = texture(u_noise, uv);",
            "vec4 t = texture(u_atlas, id == 3 ? glass : uv);",
            "#ifdef XRAY\nvec4 t = vec4(0);\n#else\nvec4 t = texture(u_atlas, uv);\n#endif\n",
        ] {
            assert!(cuts(format!("{source} {test}")), "{source}");
        }
        assert!(cuts(format!("{sampled} if (t.a < 0.5 || id == 3) discard;")));
    }
}
