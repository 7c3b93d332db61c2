//! All that is known of one pixel. The names of the fields are those of `render --pixel`.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};

use crate::renderer::shader::pack_pipeline::{COLOR, WORLD};

#[derive(Clone, Debug, Serialize)]
pub struct PixelReport {
    /// From the top left.
    pub pixel: [u32; 2],
    pub pack: String,
    #[serde(flatten)]
    pub surface: PixelSurface,
    /// What is seen through it, if it is water or glass.
    pub behind: Option<PixelSurface>,
    /// As in the picture.
    pub rgba: [u8; 4],
    pub targets: BTreeMap<String, Channels>,
    /// Each pass that changed it, in order.
    pub history: Vec<PassResult>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct PixelSurface {
    pub program: String,
    pub block: Option<String>,
    pub position: Option<[i32; 3]>,
    pub face: Option<&'static str>,
    /// From the eye, in blocks.
    pub distance: Option<f32>,
    /// These three are of the nearest corner.
    pub sun: Option<u8>,
    pub block_light: Option<u8>,
    pub ao: Option<u8>,
    /// The corners of its quad.
    pub vertices: Vec<VertexWords>,
}

/// Both words as the program gets them, and their fields.
#[derive(Clone, Debug, Serialize)]
pub struct VertexWords {
    pub packed_data: u32,
    pub light_data: u32,
    pub x: u8,
    pub y: u8,
    pub z: u8,
    pub voxel_id: u16,
    pub face_id: u32,
    pub ao_id: u8,
    pub flip_id: u8,
    pub sun: u8,
    pub block_light: u8,
    pub wet: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct PassResult {
    pub pass: String,
    pub target: String,
    pub value: Channels,
}

#[derive(Clone, Debug)]
pub struct Channels(pub Vec<f32>);

/// JSON has no NaN or infinity, so those are text.
impl Serialize for Channels {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Channel {
            Finite(f32),
            Other(String),
        }
        let channel = |&it: &f32| {
            if it.is_finite() { Channel::Finite(it) } else { Channel::Other(it.to_string()) }
        };
        to.collect_seq(self.0.iter().map(channel))
    }
}

impl fmt::Display for Channels {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // Nearly all of a depth buffer's range is in its later digits.
        let digits = if self.0.len() == 1 { 6 } else { 3 };
        out.write_str(&Vec::from_iter(self.0.iter().map(|it| format!("{it:.digits$}"))).join("  "))
    }
}

impl fmt::Display for PixelSurface {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.block.as_deref().unwrap_or("No block"))?;
        if let Some([x, y, z]) = self.position {
            write!(out, " at {x}, {y}, {z}")?;
        }
        self.face.map_or(Ok(()), |face| write!(out, ", {face} face"))?;
        write!(out, ", by `{}`", self.program)?;
        if let Some((sun, block)) = self.sun.zip(self.block_light) {
            write!(out, "; sun {sun}, block light {block}")?;
        }
        self.ao.map_or(Ok(()), |ao| write!(out, ", AO {ao}"))
    }
}

impl PixelReport {
    /// For a panel on the screen.
    pub fn lines(&self) -> Vec<String> {
        let ([x, y], [red, green, blue, _]) = (self.pixel, self.rgba);
        let mut lines =
            vec![format!("Pixel {x}, {y} is {red} {green} {blue}"), self.surface.to_string()];
        lines.extend(self.surface.vertices.iter().map(|it| {
            let VertexWords { packed_data, light_data, x, y, z, voxel_id, face_id, ao_id, flip_id, .. } = it;
            format!(
                "    {packed_data:08x} {light_data:08x}: {x} {y} {z}, id {voxel_id}, face {face_id}, \
                 AO {ao_id}, flip {flip_id}, light {} {}",
                it.sun, it.block_light
            )
        }));
        lines.extend(self.behind.iter().map(|behind| format!("Behind it: {behind}")));
        // What a pass leaves in a target of the pack's own is listed with the targets.
        let is_listed = |it: &PassResult| {
            self.targets.contains_key(&it.target) && ![COLOR, WORLD].contains(&&*it.target)
        };
        lines.extend(
            self.history
                .iter()
                .filter(|it| !is_listed(it))
                .map(|it| format!("After {}: {}", it.pass, it.value)),
        );
        lines.extend(self.targets.iter().map(|(name, value)| format!("Target {name}: {value}")));
        lines
    }
}
