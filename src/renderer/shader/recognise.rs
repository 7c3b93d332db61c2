//! Tells from a program's code which conventions it expects.
//!
//! Each is judged apart, since people mix the stages and habits of the dialects.

use rustc_hash::FxHashSet;

use super::code::{Code, is_name};
use super::{Dialect, DialectName, FaceOrder, FogModel, LayerLayout};

/// What the code shows; `None` where it shows nothing.
#[derive(Debug, Default, PartialEq)]
pub struct Evidence {
    face_order: Option<FaceOrder>,
    layers: Option<LayerLayout>,
    fog: Option<FogModel>,
    clouds_scale_everything: Option<bool>,
    item_is_centred: Option<bool>,
    counts_vertices: bool,
    /// It takes a block's id for its layer, and knows of no water bit in it.
    takes_whole_id: bool,
}

/// What a pack's files show between them.
#[derive(Clone, Copy)]
pub struct Family {
    /// The sum of their [`Evidence::lean`].
    pub lean: i32,
    pub is_tutorial: bool,
}

impl Evidence {
    pub fn of(code: &Code) -> Self {
        Self {
            face_order: face_order(code),
            layers: layers(code),
            fog: fog(code),
            // The manual's listing declares `center`, and never reads it.
            clouds_scale_everything: code.has("cloud_scale").then(|| code.count("center") < 2),
            item_is_centred: code.has("gl_Position").then(|| item_is_centred(code)),
            counts_vertices: counts_vertices(code),
            takes_whole_id: layers(code) == Some(LayerLayout::Strip)
                && !["u_texture_map", "127", "128", "< < 7", "> > 7"].iter().any(|it| code.has(it)),
        }
    }

    /// Positive for the shipped dialect, and negative for the manual's.
    pub fn lean(&self) -> i32 {
        let vote = |is_shipped: Option<bool>| is_shipped.map_or(0, |is| if is { 1 } else { -1 });
        2 * vote(self.face_order.map(|order| order == FaceOrder::Shipped))
            + vote(self.layers.map(|layers| layers == LayerLayout::Strip))
            + vote(self.fog.map(|fog| fog == FogModel::Exp2))
            + vote(self.clouds_scale_everything.map(|scales| !scales))
    }

    /// What the code does not show goes by the rest of it, or failing that by its family.
    pub fn dialect(&self, family: Family) -> Dialect {
        let lean = if self.lean() == 0 { family.lean } else { self.lean() };
        let usual = match lean {
            _ if family.is_tutorial && self.face_order != Some(FaceOrder::Manual) => {
                DialectName::Tutorial
            }
            1.. => DialectName::Shipped,
            _ => DialectName::Manual,
        }
        .dialect();
        let face_order = match self.face_order.unwrap_or(usual.face_order) {
            FaceOrder::Shipped if self.takes_whole_id || family.is_tutorial => FaceOrder::Tutorial,
            order => order,
        };
        Dialect {
            face_order,
            unit_faces: self.counts_vertices,
            layers: self.layers.unwrap_or(usual.layers),
            fog: self.fog.unwrap_or(usual.fog),
            clouds_scale_everything: self
                .clouds_scale_everything
                .unwrap_or(usual.clouds_scale_everything),
            item_is_centred: self.item_is_centred.unwrap_or(usual.item_is_centred),
            ..usual
        }
    }
}

/// Whether a `chunk` is the tutorial's. A later one may use the same tricks, but shows its own age.
pub fn is_tutorials(chunk: &Code, has_water_line: bool) -> bool {
    let later = ["u_texture_map", "u_materials", "Materials", "u_fog_end", "u_eye", "light_data"];
    (has_water_line || counts_vertices(chunk))
        && face_order(chunk) != Some(FaceOrder::Manual)
        && !later.iter().any(|name| chunk.has(name))
}

/// Whether it tells a face's corners apart by counting in sixes, and not in the fours of a quad.
fn counts_vertices(code: &Code) -> bool {
    let tokens = code.tokens();
    let sixes = tokens.windows(3).filter_map(|it| match it {
        [name, equals, six] if six == "6" && equals == "=" => Some(name.as_str()),
        [define, name, six] if six == "6" && define == "define" => Some(name.as_str()),
        _ => None,
    });
    let divides_by = |six: &str| ["%", "/"].iter().any(|sign| code.has(&format!("{sign} {six}")));
    code.has("gl_VertexID")
        && !["gl_VertexID % 4", "gl_VertexID & 3"].iter().any(|piece| code.has(piece))
        && (sixes.chain(["6"]).any(divides_by)
            || code.has("gl_VertexID ) , 6")
            || code.has("gl_VertexID , 6"))
}

/// By the first two entries of a table of normals.
fn face_order(code: &Code) -> Option<FaceOrder> {
    let tokens = code.tokens().iter().filter(|token| *token != "+");
    let text: String = tokens.map(|token| token.trim_start_matches('i')).collect();
    let starts_with =
        |entries: &str| ["(", "{"].iter().any(|open| text.contains(&format!("{open}{entries}")));
    match [starts_with("vec3(1,0,0),vec3(-1,0,0)"), starts_with("vec3(0,1,0),vec3(0,-1,0)")] {
        [true, false] => Some(FaceOrder::Manual),
        [false, true] => Some(FaceOrder::Shipped),
        _ => None,
    }
}

/// A strip's coordinates are cut to a third somewhere on their way to the lookup.
fn layers(code: &Code) -> Option<LayerLayout> {
    if code.has("face_layers") {
        return Some(LayerLayout::Square);
    }
    let place = code.feeding_calls_on("u_texture_array_0");
    let is_third =
        |token: &String| token.parse().is_ok_and(|value: f64| (0.33..0.334).contains(&value));
    let threes: FxHashSet<_> = place
        .tokens()
        .split(|token| token == ";")
        .filter_map(|statement| match statement {
            [name, three] | [name, _, three] if three == "3" => Some(name),
            _ => None,
        })
        .collect();
    let has_thirds = place.tokens().iter().any(is_third)
        || place.tokens().windows(2).any(|pair| pair[0] == "/" && threes.contains(&pair[1]))
        || ["/ 3", "/ = 3", "/ vec2 ( 3 ,", "/ float ( 3 )"].iter().any(|piece| place.has(piece));
    let layout = if has_thirds { LayerLayout::Strip } else { LayerLayout::Square };
    (!place.tokens().is_empty()).then_some(layout)
}

/// A distance is subtracted from or compared with another; a density is multiplied.
fn fog(code: &Code) -> Option<FogModel> {
    let is_distance = |tokens: &[String]| {
        let [first, second, name, next] = [0, 1, 2, 3].map(|at| tokens[at].as_str());
        name == "u_fog_density"
            && match second {
                "-" => first == ")" || is_name(first) && first != "return",
                "(" => first.ends_with("step") && next != ")",
                _ => false,
            }
    };
    if code.has("u_fog_end") || code.tokens().windows(4).any(is_distance) {
        return Some(FogModel::Start);
    }
    (code.has("u_fog_density *") || code.has("* u_fog_density")).then_some(FogModel::Exp2)
}

fn item_is_centred(code: &Code) -> bool {
    let position = code.feeding("gl_Position");
    let halves = ["- 0.5", "- = 0.5", "- vec3 ( 0.5", "- = vec3 ( 0.5"];
    halves.iter().any(|piece| position.has(piece))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHIPPED: Family = Family { lean: 9, is_tutorial: false };

    fn evidence(source: &str) -> Evidence {
        Evidence::of(&Code::of([source.as_bytes()]))
    }

    #[test]
    fn the_table_of_normals_gives_the_face_order_however_it_is_spelled() {
        for (source, order) in [
            ("n = vec3[6](vec3(.0,+1.0f, 0), /* é */ vec3(0,-1,0),", Some(FaceOrder::Shipped)),
            (
                "n = ivec3[](\r\n ivec3(1, 0, 0), // up\r\n ivec3(-1., 0, 0),",
                Some(FaceOrder::Manual),
            ),
            ("void main() {} /* (vec3(1,0,0), vec3(-1,0,0) never closed", None),
        ] {
            assert_eq!(evidence(source).face_order, order, "{source}");
        }
    }

    #[test]
    fn only_a_third_that_reaches_the_lookup_means_a_strip() {
        let layers = |before: &str| {
            evidence(&format!("{before} c = texture(u_texture_array_0, vec3(p, 0)) * shade / 3.0;"))
                .layers
        };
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
            assert_eq!(layers(strip), Some(LayerLayout::Strip), "{strip}");
        }
        for square in [
            "shade = ao / 3.0; p = uv;",
            "float grey(vec3 c) { return (c.r + c.g + c.b) / 3.0; } void main() { p = uv;",
            "x = ao / 3.0; p = uv.x;",
            "p = uv / 32.0; // uv.x / 3.0\n",
            "const uint SHIFT = 3u; p = vec2(data >> SHIFT & 3u);",
        ] {
            assert_eq!(layers(square), Some(LayerLayout::Square), "{square}");
        }
        assert_eq!(evidence("uniform sampler2DArray u_texture_array_0; x = 1 / 3;").layers, None);
    }

    #[test]
    fn counting_in_sixes_asks_for_unit_faces_but_is_the_tutorial_only_in_old_code() {
        for (source, unit_faces, tutorial) in [
            ("n = gl_VertexID % 6;", true, true),
            ("int id = gl_VertexID; n = id % 6;", true, true),
            ("const int K = 6; n = gl_VertexID % K;", true, true),
            ("n = gl_VertexID % 6; m = texelFetch(u_materials, 0);", true, false),
            ("n = gl_VertexID & 3; f = face % 6;", false, false),
            ("seed = gl_VertexID; id = data >> 6;", false, false),
        ] {
            let code = Code::of([source.as_bytes()]);
            let dialect = Evidence::of(&code)
                .dialect(Family { lean: 0, is_tutorial: is_tutorials(&code, false) });
            assert_eq!(
                (dialect.unit_faces, dialect.world_space),
                (unit_faces, tutorial),
                "{source}"
            );
        }
    }

    #[test]
    fn fog_is_a_distance_or_a_density() {
        for (source, fog) in [
            ("f = exp2(-u_fog_density*d*d);", Some(FogModel::Exp2)),
            ("f = 1.0 - u_fog_density * d * d;", Some(FogModel::Exp2)),
            ("f = (d - u_fog_density) / 50.0;", Some(FogModel::Start)),
            ("f = (length(p) - u_fog_density * 0.5) / 50.0;", Some(FogModel::Start)),
            ("f = smoothstep(u_fog_density, u_fog_density * 2.0, d);", Some(FogModel::Start)),
            ("uniform float u_fog_density;", None),
        ] {
            assert_eq!(evidence(source).fog, fog, "{source}");
        }
    }

    #[test]
    fn conventions_of_both_dialects_can_meet_in_one_program() {
        let clouds = evidence("p = (at + player_pos) * cloud_scale; f = exp2(-u_fog_density * d);")
            .dialect(SHIPPED);
        assert_eq!((clouds.clouds_scale_everything, clouds.fog), (true, FogModel::Exp2));
        let is_centred = |source| evidence(source).dialect(SHIPPED).item_is_centred;
        assert!(is_centred("p = at - vec3(.5); gl_Position = m * vec4(p, 1);"));
        assert!(!is_centred("shade = sun - 0.5; gl_Position = m * vec4(at, 1);"));
    }
}
