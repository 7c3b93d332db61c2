//! Builds the JSON and the single binary buffer of a `.glb` file.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::mem::offset_of;

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};
use nalgebra_glm::Vec3;
use serde_json::{Value, json};

use super::geometry::{GlbPrimitive, GlbVertex};
use super::material::{GlbMaterial, GlbTexture};

const GLTF_VERSION: usize = 2;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;
/// Chunks and buffer views must start at a multiple of this many bytes.
const ALIGNMENT: usize = 4;

// glTF refers to the following by their numbers in OpenGL.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const NEAREST: u32 = 9728;
const NEAREST_MIPMAP_LINEAR: u32 = 9986;
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A glTF document that holds one mesh, with a primitive for each material.
#[derive(Default)]
pub struct GlbDocument {
    /// The arrays at the top level of the JSON, by name. glTF forbids an empty array, so each is
    /// created with its first element.
    lists: BTreeMap<&'static str, Vec<Value>>,
    primitives: Vec<Value>,
    buffer: Vec<u8>,
    /// The index of each image that has been added, by the image's address in memory.
    image_indices: BTreeMap<*const RgbaImage, usize>,
}

impl GlbDocument {
    pub fn add_primitive(
        &mut self,
        primitive: &GlbPrimitive,
        material: &GlbMaterial,
    ) -> Result<()> {
        let attributes = self.add_vertices(&primitive.vertices, material);
        let indices = self.add_indices(&primitive.indices);
        let material = self.add_material(material)?;
        self.primitives
            .push(json!({ "attributes": attributes, "indices": indices, "material": material }));
        Ok(())
    }

    /// Returns the bytes of the file: a header, a chunk of JSON, and a binary chunk.
    pub fn finish(self) -> Result<Vec<u8>> {
        let generator = concat!("Marcasite ", env!("CARGO_PKG_VERSION"));
        let root = json!({
            "asset": { "version": "2.0", "generator": generator },
            "scene": 0,
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "name": "blocks", "mesh": 0 }],
            "meshes": [{ "name": "blocks", "primitives": self.primitives }],
            "buffers": [{ "byteLength": self.buffer.len() }],
        });
        let mut text = serde_json::to_vec(&merge_objects(root, json!(self.lists)))?;
        text.resize(text.len().next_multiple_of(ALIGNMENT), b' ');

        let length = FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + text.len() + self.buffer.len();
        let encoded_length = encode_u32(length)?;
        let mut bytes = Vec::with_capacity(length);
        bytes.extend(b"glTF");
        bytes.extend(encode_u32(GLTF_VERSION)?);
        bytes.extend(encoded_length);

        bytes.extend(encode_u32(text.len())?);
        bytes.extend(b"JSON");
        bytes.extend(&text);

        bytes.extend(encode_u32(self.buffer.len())?);
        bytes.extend(b"BIN\0");
        bytes.extend(&self.buffer);
        Ok(bytes)
    }

    /// Adds interleaved vertices, and returns an object that maps each attribute to its accessor.
    fn add_vertices(&mut self, vertices: &[GlbVertex], material: &GlbMaterial) -> Value {
        let layout = json!({ "target": ARRAY_BUFFER, "byteStride": size_of::<GlbVertex>() });
        let view = self.add_view(bytemuck::cast_slice(vertices), layout);
        let mut attributes = json!({});
        let mut add_attribute = |name: &str, offset: usize, format: Value| {
            let accessor = json!({
                "bufferView": view,
                "byteOffset": offset,
                "count": vertices.len(),
                "componentType": FLOAT,
            });
            attributes[name] = self.push("accessors", merge_objects(accessor, format)).into();
        };
        let color_format =
            json!({ "type": "VEC4", "componentType": UNSIGNED_SHORT, "normalized": true });
        add_attribute("POSITION", offset_of!(GlbVertex, position), position_format(vertices));
        add_attribute("NORMAL", offset_of!(GlbVertex, normal), json!({ "type": "VEC3" }));
        add_attribute("COLOR_0", offset_of!(GlbVertex, color), color_format);
        if material.texture.is_some() || material.emission_map.is_some() {
            add_attribute("TEXCOORD_0", offset_of!(GlbVertex, uv), json!({ "type": "VEC2" }));
        }
        attributes
    }

    /// Adds the indices of a primitive, and returns the index of their accessor.
    fn add_indices(&mut self, indices: &[u32]) -> usize {
        let layout = json!({ "target": ELEMENT_ARRAY_BUFFER });
        let view = self.add_view(bytemuck::cast_slice(indices), layout);
        let accessor = json!({
            "bufferView": view,
            "count": indices.len(),
            "componentType": UNSIGNED_INT,
            "type": "SCALAR",
        });
        self.push("accessors", accessor)
    }

    fn add_material(&mut self, material: &GlbMaterial) -> Result<usize> {
        let mut value = json!({
            "name": material.name,
            "pbrMetallicRoughness": { "baseColorFactor": material.color, "metallicFactor": 0 },
            "emissiveFactor": material.emission,
            "alphaMode": material.alpha_mode,
            "doubleSided": material.is_two_sided,
        });
        if let Some(texture) = material.texture {
            value["pbrMetallicRoughness"]["baseColorTexture"] = self.add_texture(texture)?;
        }
        if let Some(texture) = material.emission_map {
            value["emissiveTexture"] = self.add_texture(texture)?;
        }
        Ok(self.push("materials", value))
    }

    /// Adds a texture, and returns the object by which a material refers to it.
    fn add_texture(&mut self, texture: GlbTexture) -> Result<Value> {
        let source = self.add_image(texture.image)?;
        // A merged quad repeats its tile, which is why the tiles are not packed into an atlas.
        let wrap = if texture.is_clamped { CLAMP_TO_EDGE } else { REPEAT };
        let sampler = json!({
            "magFilter": NEAREST,
            "minFilter": NEAREST_MIPMAP_LINEAR,
            "wrapS": wrap,
            "wrapT": wrap,
        });
        let sampler = self.push("samplers", sampler);
        let index = self.push("textures", json!({ "source": source, "sampler": sampler }));
        Ok(json!({ "index": index }))
    }

    /// Adds an image as a PNG, unless it has been added already, and returns its index.
    fn add_image(&mut self, image: &RgbaImage) -> Result<usize> {
        let address = std::ptr::from_ref(image);
        if let Some(&index) = self.image_indices.get(&address) {
            return Ok(index);
        }
        let mut png = Cursor::new(Vec::new());
        image.write_to(&mut png, ImageFormat::Png)?;
        let view = self.add_view(png.get_ref(), json!({}));
        let index = self.push("images", json!({ "bufferView": view, "mimeType": "image/png" }));
        self.image_indices.insert(address, index);
        Ok(index)
    }

    /// Appends `bytes` to the buffer, and returns the index of a buffer view that covers them.
    fn add_view(&mut self, bytes: &[u8], layout: Value) -> usize {
        let view =
            json!({ "buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len() });
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(ALIGNMENT), 0);
        self.push("bufferViews", merge_objects(view, layout))
    }

    /// Appends `value` to a top-level array, and returns the index that it has there.
    fn push(&mut self, list_name: &'static str, value: Value) -> usize {
        let list = self.lists.entry(list_name).or_default();
        list.push(value);
        list.len() - 1
    }
}

/// Returns the type of the positions and their bounding box, which glTF requires.
fn position_format(vertices: &[GlbVertex]) -> Value {
    let positions = vertices.iter().map(|vertex| Vec3::from(vertex.position));
    // `inf` and `sup` take the minimum and the maximum of each component.
    let min = positions.clone().reduce(|min, position| min.inf(&position));
    let max = positions.reduce(|max, position| max.sup(&position));
    json!({ "type": "VEC3", "min": min.map(<[f32; 3]>::from), "max": max.map(<[f32; 3]>::from) })
}

fn encode_u32(number: usize) -> Result<[u8; 4]> {
    let number = u32::try_from(number).context("the file would pass glTF's limit of 4 GiB")?;
    Ok(number.to_le_bytes())
}

/// Merges two JSON objects. Where both have a key, the value in `overrides` is kept.
fn merge_objects(mut base: Value, overrides: Value) -> Value {
    if let Value::Object(fields) = &mut base
        && let Value::Object(overrides) = overrides
    {
        fields.extend(overrides);
    }
    base
}
