//! The report on one pixel. The names of its fields are the JSON keys of `render --pixel`.

use std::collections::BTreeMap;
use std::fmt;

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use crate::renderer::shader::pack_pipeline::{COLOR, WORLD};

#[derive(Clone, Debug, Serialize)]
pub struct PixelReport {
    /// The pixel is counted from the top left.
    pub pixel: [u32; 2],
    pub pack: String,
    #[serde(flatten)]
    pub surface: PixelSurface,
    /// The surface that is seen through the first one, if that is water or glass.
    pub behind: Option<PixelSurface>,
    /// The pixel's colour in the finished picture.
    pub rgba: [u8; 4],
    /// The pixel's value in each target that can be shown.
    pub targets: BTreeMap<String, Channels>,
    /// The result of each pass that changed the pixel, in order.
    pub history: Vec<PassResult>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct PixelSurface {
    pub program: String,
    pub block: Option<String>,
    pub position: Option<[i32; 3]>,
    pub face: Option<&'static str>,
    /// The distance from the eye, in blocks.
    pub distance: Option<f32>,
    // For a quad, the light levels and the ambient occlusion are those of its nearest corner.
    pub sun: Option<u8>,
    pub block_light: Option<u8>,
    pub ao: Option<u8>,
    /// The corners of the surface's quad.
    pub vertices: Vec<VertexWords>,
}

/// The two words of a vertex as the program gets them, and the fields that are packed in those.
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

/// The value of one texel.
#[derive(Clone, Debug)]
pub struct Channels(pub Vec<f32>);

/// JSON has no NaN or infinity, so those are written as strings.
impl Serialize for Channels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sequence = serializer.serialize_seq(Some(self.0.len()))?;
        for channel in &self.0 {
            if channel.is_finite() {
                sequence.serialize_element(channel)?;
            } else {
                sequence.serialize_element(&channel.to_string())?;
            }
        }
        sequence.end()
    }
}

impl fmt::Display for Channels {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // A single channel may be a depth, and nearly all of a depth's range is in its later
        // digits.
        let digits = if self.0.len() == 1 { 6 } else { 3 };
        let channels: Vec<_> = self.0.iter().map(|channel| format!("{channel:.digits$}")).collect();
        out.write_str(&channels.join("  "))
    }
}

impl fmt::Display for PixelSurface {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.block.as_deref().unwrap_or("No block"))?;
        if let Some([x, y, z]) = self.position {
            write!(out, " at {x}, {y}, {z}")?;
        }
        if let Some(face) = self.face {
            write!(out, ", {face} face")?;
        }
        write!(out, ", by `{}`", self.program)?;
        if let Some(sun) = self.sun
            && let Some(block_light) = self.block_light
        {
            write!(out, "; sun {sun}, block light {block_light}")?;
        }
        if let Some(ao) = self.ao {
            write!(out, ", AO {ao}")?;
        }
        Ok(())
    }
}

impl fmt::Display for VertexWords {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:08x} {:08x}: ", self.packed_data, self.light_data)?;
        write!(out, "{} {} {}, ", self.x, self.y, self.z)?;
        write!(out, "id {}, face {}, ", self.voxel_id, self.face_id)?;
        write!(out, "AO {}, flip {}, ", self.ao_id, self.flip_id)?;
        write!(out, "light {} {}", self.sun, self.block_light)
    }
}

impl PixelReport {
    /// Returns the report as lines of text, for a panel on the screen.
    pub fn lines(&self) -> Vec<String> {
        let [x, y] = self.pixel;
        let [red, green, blue, _] = self.rgba;
        let mut lines = vec![format!("Pixel {x}, {y} is {red} {green} {blue}")];
        lines.push(self.surface.to_string());
        for vertex in &self.surface.vertices {
            lines.push(format!("    {vertex}"));
        }
        if let Some(behind) = &self.behind {
            lines.push(format!("Behind it: {behind}"));
        }
        for PassResult { pass, target, value } in &self.history {
            // A value that a pass leaves in one of the pack's own targets is listed with the
            // targets.
            let is_pack_target =
                self.targets.contains_key(target) && target != COLOR && target != WORLD;
            if !is_pack_target {
                lines.push(format!("After {pass}: {value}"));
            }
        }
        for (name, value) in &self.targets {
            lines.push(format!("Target {name}: {value}"));
        }
        lines
    }
}
