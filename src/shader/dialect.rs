//! The two sets of conventions that Pyrite's GLSL exists in, and how to tell them apart.

use clap::ValueEnum;
use serde::Deserialize;

use crate::math::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum DialectName {
    /// The listings in Pyrite's manual
    Manual,
    /// The files in Pyrite's src/shaders
    Shipped,
}

/// What `face_id` and `voxel_id` mean in a packed vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FaceOrder {
    /// +X −X +Y −Y +Z −Z.
    Manual,
    /// +Y −Y +X −X −Z +Z, and bit 7 of `voxel_id` says that the face touches water.
    Shipped,
}

impl FaceOrder {
    pub const ALL: [Self; 2] = [Self::Manual, Self::Shipped];

    pub fn face_id(self, face: Face) -> u32 {
        match self {
            Self::Manual => face as u32,
            Self::Shipped => [2, 3, 0, 1, 5, 4][face as usize],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LayerLayout {
    /// One tile in each layer.
    Square,
    /// Top, side and bottom, side by side in one layer.
    Strip,
}

/// What `u_fog_density` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FogModel {
    /// The distance at which fog starts.
    Start,
    /// k in 1 − 2^(−k·d²).
    Exp2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub name: DialectName,
    pub face_order: FaceOrder,
    pub layers: LayerLayout,
    pub fog: FogModel,
    /// What the `item` shader subtracts from each coordinate of its 0..1 cube.
    pub item_centring: f32,
    pub water_from_below: bool,
    /// Whether `clouds` scales `player_pos` and heights too, instead of subtracting `center`.
    pub clouds_scale_everything: bool,
}

impl DialectName {
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Manual => Dialect {
                name: self,
                face_order: FaceOrder::Manual,
                layers: LayerLayout::Square,
                fog: FogModel::Start,
                item_centring: 0.0,
                water_from_below: true,
                clouds_scale_everything: true,
            },
            Self::Shipped => Dialect {
                name: self,
                face_order: FaceOrder::Shipped,
                layers: LayerLayout::Strip,
                fog: FogModel::Exp2,
                item_centring: 0.5,
                water_from_below: false,
                clouds_scale_everything: false,
            },
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::Shipped => "shipped",
        }
    }

    /// The dialect that the code of `sources` points to, if it points anywhere.
    pub(super) fn recognise<'a>(sources: impl IntoIterator<Item = &'a [u8]>) -> Option<Self> {
        let votes: i32 = sources.into_iter().map(|source| votes_for_shipped(&tokens(source))).sum();
        (votes != 0).then_some(if votes > 0 { Self::Shipped } else { Self::Manual })
    }
}

/// Each convention shows in a telltale piece of arithmetic. Negative votes are for the manual.
fn votes_for_shipped(tokens: &[String]) -> i32 {
    let code = format!(" {} ", tokens.join(" "));
    let has = |piece: &str| code.contains(&format!(" {piece} "));
    let any = |pieces: &[&str]| pieces.iter().any(|piece| has(piece));
    let vote = |shipped: bool, manual: bool| i32::from(shipped) - i32::from(manual);

    let faces = vote(
        has("( vec3 ( 0 , 1 , 0 ) , vec3 ( 0 , - 1 , 0 )"),
        has("( vec3 ( 1 , 0 , 0 ) , vec3 ( - 1 , 0 , 0 )"),
    );
    let thirds = has("/ 3");
    let layers = if has("u_texture_array_0") { vote(thirds, !thirds) } else { 0 };
    let multiplies = any(&["u_fog_density *", "* u_fog_density"]);
    let fog = vote(multiplies, !multiplies && any(&["- u_fog_density", "( u_fog_density ,"]));
    let clouds = if has("cloud_scale") {
        vote(any(&["- = center", "- center"]), !has("player_pos . xz"))
    } else {
        0
    };
    2 * faces + layers + fog + clouds
}

/// Words, numbers and punctuation without comments. Numbers are respelled, so `3.0f` is `3`.
fn tokens(source: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(source);
    let mut rest = text.trim_start();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let past = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
        let word = |also: char| {
            rest.find(|c: char| !c.is_ascii_alphanumeric() && c != also).unwrap_or(rest.len())
        };
        let length = if rest.starts_with("//") {
            past("\n")
        } else if rest.starts_with("/*") {
            past("*/")
        } else if first.is_ascii_digit() {
            let number = &rest[..word('.')];
            let value = number.trim_end_matches(['u', 'U', 'f', 'F']).parse::<f64>();
            tokens.push(value.map_or(number.to_owned(), |value| value.to_string()));
            number.len()
        } else {
            let length = word('_').max(first.len_utf8());
            tokens.push(rest[..length].to_owned());
            length
        };
        rest = rest[length..].trim_start();
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_decides_and_comments_do_not() {
        let recognise = |source: &str| DialectName::recognise([source.as_bytes()]);
        let (manual, shipped) = (Some(DialectName::Manual), Some(DialectName::Shipped));
        assert_eq!(recognise("n = vec3[6](vec3(0.,1.0f, 0), /* é */ vec3(0,-1,0),"), shipped);
        assert_eq!(recognise("n = vec3[](\r\n vec3(1, 0, 0), // up\r\n vec3(-1., 0, 0),"), manual);
        assert_eq!(recognise("texture(u_texture_array_0, vec3(uv.x/3., uv.y, 0))"), shipped);
        assert_eq!(recognise("texture(u_texture_array_0, p / 32.0) // uv.x / 3.0"), manual);
        assert_eq!(recognise("exp2(-u_fog_density*d*d)"), shipped);
        assert_eq!(recognise("(d - u_fog_density) / 50.0"), manual);
        assert_eq!(recognise("void main() {} /* u_fog_density * never closed"), None);
    }
}
