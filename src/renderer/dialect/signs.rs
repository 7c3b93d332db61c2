//! Looks through a program's code for the signs of each convention.
//!
//! The patterns here are runs of tokens, written as [`Code::count`] takes them.

use rustc_hash::FxHashSet;

use super::conventions::{FaceOrder, FogModel, LayerLayout};
use crate::renderer::glsl::{Code, is_name};

/// Tells the order of faces from the first two entries of the shader's table of normals. The tables
/// of the tutorial and of the shipped files are alike, so both give [`FaceOrder::Shipped`].
pub(super) fn face_order(code: &Code) -> Option<FaceOrder> {
    // The text has no spaces and no plus signs, and spells `ivec3` as `vec3`.
    let tokens = code.tokens().iter().filter(|token| *token != "+");
    let text: String = tokens.map(|token| token.trim_start_matches('i')).collect();
    let has_table_starting_with = |entries: &str| {
        text.contains(&["(", entries].concat()) || text.contains(&["{", entries].concat())
    };
    let starts_along_x = has_table_starting_with("vec3(1,0,0),vec3(-1,0,0)");
    let starts_along_y = has_table_starting_with("vec3(0,1,0),vec3(0,-1,0)");
    match (starts_along_x, starts_along_y) {
        (true, false) => Some(FaceOrder::Manual),
        (false, true) => Some(FaceOrder::Shipped),
        _ => None,
    }
}

/// Tells the layout of the texture array from the coordinates that it is sampled at. Those for a
/// strip of three tiles are cut to a third somewhere on their way to the lookup.
pub(super) fn layer_layout(code: &Code) -> Option<LayerLayout> {
    // Only our own materials give each face a layer of its own.
    if code.contains("face_layers") {
        return Some(LayerLayout::Square);
    }
    let coordinates = code.dependencies_of_calls_on("u_texture_array_0");
    if coordinates.tokens().is_empty() {
        None
    } else if takes_a_third(&coordinates) {
        Some(LayerLayout::Strip)
    } else {
        Some(LayerLayout::Square)
    }
}

/// Returns whether `code` has the number one third, or divides by three or by a name for three.
fn takes_a_third(code: &Code) -> bool {
    let is_one_third =
        |token: &String| token.parse().is_ok_and(|value: f64| (0.33..0.334).contains(&value));
    let mut names_for_three = FxHashSet::default();
    for statement in code.statements() {
        // A macro is defined as `NAME 3`, and a variable as `name = 3`.
        if let [name, value] | [name, _, value] = statement
            && value == "3"
        {
            names_for_three.insert(name);
        }
    }
    let divides_by_name =
        |[operator, name]: &[String; 2]| operator == "/" && names_for_three.contains(name);
    code.tokens().iter().any(is_one_third)
        || code.tokens().array_windows().any(divides_by_name)
        || code.contains_any(&["/ 3", "/ = 3", "/ vec2 ( 3 ,", "/ float ( 3 )"])
}

/// Tells what `u_fog_density` means from how it is used. A distance is subtracted from another or
/// compared with it, whereas a density is multiplied.
pub(super) fn fog_model(code: &Code) -> Option<FogModel> {
    if code.contains("u_fog_end") || code.tokens().array_windows().any(uses_fog_as_distance) {
        Some(FogModel::Start)
    } else if code.contains_any(&["u_fog_density *", "* u_fog_density"]) {
        Some(FogModel::Exp2)
    } else {
        None
    }
}

/// Returns whether four tokens are like `d - u_fog_density )` or `smoothstep ( u_fog_density ,`.
fn uses_fog_as_distance(tokens: &[String; 4]) -> bool {
    let [before, operator, name, after] = tokens;
    if name != "u_fog_density" {
        return false;
    }
    match operator.as_str() {
        // A minus sign subtracts only if a value comes before it. Otherwise it negates.
        "-" => before == ")" || (is_name(before) && before != "return"),
        // In `step` and `smoothstep`, the first argument is a threshold to compare with.
        "(" => before.ends_with("step") && after != ")",
        _ => false,
    }
}

/// Tells whether a `clouds` shader scales everything, from whether it ignores `center`. The
/// manual's listing mentions that uniform only once, to declare it.
pub(super) fn clouds_scale_everything(code: &Code) -> Option<bool> {
    code.contains("cloud_scale").then(|| code.count("center") < 2)
}

/// Tells whether an `item` shader centres its cube, from whether it subtracts a half from
/// positions.
pub(super) fn item_is_centred(code: &Code) -> Option<bool> {
    const SUBTRACTS_HALF: [&str; 4] = ["- 0.5", "- = 0.5", "- vec3 ( 0.5", "- = vec3 ( 0.5"];
    let has_vertex_stage = code.contains("gl_Position");
    has_vertex_stage.then(|| code.dependencies_of("gl_Position").contains_any(&SUBTRACTS_HALF))
}

/// Returns whether a shader tells a face's corners apart by counting `gl_VertexID` in sixes, rather
/// than in the fours of an indexed quad.
pub(super) fn counts_vertices_in_sixes(code: &Code) -> bool {
    if !code.contains("gl_VertexID") || code.contains_any(&["gl_VertexID % 4", "gl_VertexID & 3"]) {
        return false;
    }
    let mut spellings_of_six = vec!["6"];
    for [first, second, value] in code.tokens().array_windows() {
        // A variable is defined as `name = 6`, and a macro as `define NAME 6`.
        if value == "6" && second == "=" {
            spellings_of_six.push(first);
        } else if value == "6" && first == "define" {
            spellings_of_six.push(second);
        }
    }
    let divides_by = |six: &str| code.contains_any(&[&format!("% {six}"), &format!("/ {six}")]);
    // These are the ends of `mod(float(gl_VertexID), 6)` and of `mod(gl_VertexID, 6)`.
    let calls_mod = code.contains_any(&["gl_VertexID ) , 6", "gl_VertexID , 6"]);
    calls_mod || spellings_of_six.into_iter().any(divides_by)
}

/// Returns whether a shader could cope with the water bit in `voxel_id`, because it masks that bit
/// or looks the id up in `u_texture_map`.
pub(super) fn handles_water_bit(code: &Code) -> bool {
    code.contains_any(&["u_texture_map", "127", "128", "< < 7", "> > 7"])
}

/// Returns whether a `chunk` is the tutorial's. A newer shader may use the tutorial's tricks too,
/// but it also reads something that the tutorial never had. `has_water_line` says that the shader
/// reads the height of the sea from the uniform `water_line`.
pub(super) fn is_tutorial_chunk(chunk: &Code, has_water_line: bool) -> bool {
    const NEWER_NAMES: [&str; 6] =
        ["u_texture_map", "u_materials", "Materials", "u_fog_end", "u_eye", "light_data"];
    (has_water_line || counts_vertices_in_sixes(chunk))
        && face_order(chunk) != Some(FaceOrder::Manual)
        && !chunk.contains_any(&NEWER_NAMES)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(source: &str) -> Code {
        Code::from_bytes(source.as_bytes())
    }

    #[test]
    fn the_table_of_normals_gives_the_face_order_however_it_is_spelled() {
        let along_y = "n = vec3[6](vec3(.0,+1.0f, 0), /* é */ vec3(0,-1,0),";
        assert_eq!(face_order(&code(along_y)), Some(FaceOrder::Shipped));
        let along_x = "n = ivec3[](\r\n ivec3(1, 0, 0), // up\r\n ivec3(-1., 0, 0),";
        assert_eq!(face_order(&code(along_x)), Some(FaceOrder::Manual));
        let in_comment = "void main() {} /* (vec3(1,0,0), vec3(-1,0,0) never closed";
        assert_eq!(face_order(&code(in_comment)), None);
    }

    #[test]
    fn only_a_third_that_reaches_the_lookup_means_a_strip() {
        let lookup = "c = texture(u_texture_array_0, vec3(p, 0)) * shade / 3.0;";
        let layout_after = |setup: &str| layer_layout(&code(&format!("{setup} {lookup}")));
        for strip in [
            "p.x = uv.x/3.;",
            "p.x /= 3;",
            "q = uv * vec2(.3333, 1); p = q;",
            "p = uv / vec2(3, 1);",
            "const float TILES = 3.0; p.x = uv.x / TILES;",
            "#define TILES 3.0\nvoid main() { p.x = uv.x / TILES;",
            "vec2 tile(vec2 at) { at.y = 1; return vec2(at.x / 3.0, at.y); } void main() { p = tile(uv);",
            "if (face == 2) p.x = uv.x * (1.0 / 3.0);",
        ] {
            assert_eq!(layout_after(strip), Some(LayerLayout::Strip), "{strip}");
        }
        for square in [
            "shade = ao / 3.0; p = uv;",
            "float grey(vec3 c) { return (c.r + c.g + c.b) / 3.0; } void main() { p = uv;",
            "x = ao / 3.0; p = uv.x;",
            "p = uv / 32.0; // uv.x / 3.0\n",
            "const uint SHIFT = 3u; p = vec2(data >> SHIFT & 3u);",
        ] {
            assert_eq!(layout_after(square), Some(LayerLayout::Square), "{square}");
        }
        let no_lookup = "uniform sampler2DArray u_texture_array_0; x = 1 / 3;";
        assert_eq!(layer_layout(&code(no_lookup)), None);
    }

    #[test]
    fn fog_is_a_distance_or_a_density() {
        for density in ["f = exp2(-u_fog_density*d*d);", "f = 1.0 - u_fog_density * d * d;"] {
            assert_eq!(fog_model(&code(density)), Some(FogModel::Exp2), "{density}");
        }
        for distance in [
            "f = (d - u_fog_density) / 50.0;",
            "f = (length(p) - u_fog_density * 0.5) / 50.0;",
            "f = smoothstep(u_fog_density, u_fog_density * 2.0, d);",
        ] {
            assert_eq!(fog_model(&code(distance)), Some(FogModel::Start), "{distance}");
        }
        assert_eq!(fog_model(&code("uniform float u_fog_density;")), None);
    }
}
