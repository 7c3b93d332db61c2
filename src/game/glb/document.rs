//! The JSON and the one buffer of a `.glb` file.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::mem::offset_of;

use anyhow::{Context, Result};
use image::{ImageFormat, RgbaImage};
use nalgebra_glm::Vec3;
use serde_json::{Value, json};

use super::geometry::{GlbPrimitive, GlbVertex};
use super::material::{GlbMaterial, GlbTexture};

// glTF names these by their numbers in OpenGL.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const NEAREST: u32 = 9728;
const NEAREST_MIPMAP_LINEAR: u32 = 9986;
const REPEAT: u32 = 10497;
const CLAMP_TO_EDGE: u32 = 33071;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// One mesh, with a primitive for each material.
#[derive(Default)]
pub struct GlbDocument {
    /// The arrays at the top of the JSON. glTF allows none of them to be empty.
    lists: BTreeMap<&'static str, Vec<Value>>,
    primitives: Vec<Value>,
    buffer: Vec<u8>,
    /// The index of each image, by where it is in memory.
    images: BTreeMap<*const RgbaImage, usize>,
}

impl GlbDocument {
    pub fn add(
        &mut self,
        material: &GlbMaterial,
        GlbPrimitive { vertices, indices }: &GlbPrimitive,
    ) -> Result<()> {
        let layout = json!({ "target": ARRAY_BUFFER, "byteStride": size_of::<GlbVertex>() });
        let view = self.add_view(bytemuck::cast_slice(vertices), layout);
        let count = vertices.len();
        let positions = || vertices.iter().map(|vertex| Vec3::from(vertex.position));
        let [min, max] = [Vec3::inf, Vec3::sup]
            .map(|pick| positions().reduce(|a, b| pick(&a, &b)).map(<[f32; 3]>::from));
        let mut accessors = vec![
            (
                "POSITION",
                offset_of!(GlbVertex, position),
                json!({ "type": "VEC3", "min": min, "max": max }),
            ),
            ("NORMAL", offset_of!(GlbVertex, normal), json!({ "type": "VEC3" })),
            (
                "COLOR_0",
                offset_of!(GlbVertex, color),
                json!({ "type": "VEC4", "componentType": UNSIGNED_SHORT, "normalized": true }),
            ),
        ];
        if material.texture.or(material.emission_map).is_some() {
            accessors.push(("TEXCOORD_0", offset_of!(GlbVertex, uv), json!({ "type": "VEC2" })));
        }
        let mut attributes = json!({});
        for (name, offset, own) in accessors {
            let shared = json!({ "bufferView": view, "byteOffset": offset, "count": count, "componentType": FLOAT });
            attributes[name] = self.push("accessors", merged(shared, own)).into();
        }
        let view =
            self.add_view(bytemuck::cast_slice(indices), json!({ "target": ELEMENT_ARRAY_BUFFER }));
        let accessor = json!({ "bufferView": view, "count": indices.len(), "componentType": UNSIGNED_INT, "type": "SCALAR" });
        let indices = self.push("accessors", accessor);
        let material = self.add_material(material)?;
        self.primitives
            .push(json!({ "attributes": attributes, "indices": indices, "material": material }));
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        let whole = json!({
            "asset": { "version": "2.0", "generator": concat!("Marcasite ", env!("CARGO_PKG_VERSION")) },
            "scene": 0,
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "name": "blocks", "mesh": 0 }],
            "meshes": [{ "name": "blocks", "primitives": self.primitives }],
            "buffers": [{ "byteLength": self.buffer.len() }],
        });
        let mut text = serde_json::to_vec(&merged(whole, json!(self.lists)))?;
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| {
            u32::try_from(number)
                .map(u32::to_le_bytes)
                .context("the file would pass glTF's limit of 4 GiB")
        };
        // A header of three words, and two more before each chunk.
        let length = word(28 + text.len() + self.buffer.len())?;
        let parts: [&[u8]; _] = [
            b"glTF",
            &word(2)?,
            &length,
            &word(text.len())?,
            b"JSON",
            &text,
            &word(self.buffer.len())?,
            b"BIN\0",
            &self.buffer,
        ];
        Ok(parts.concat())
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

    fn add_texture(&mut self, GlbTexture { image, is_clamped }: GlbTexture) -> Result<Value> {
        let source = match self.images.get(&std::ptr::from_ref(image)) {
            Some(&source) => source,
            None => {
                let mut png = Cursor::new(Vec::new());
                image.write_to(&mut png, ImageFormat::Png)?;
                let view = self.add_view(png.get_ref(), json!({}));
                self.push("images", json!({ "bufferView": view, "mimeType": "image/png" }))
            }
        };
        self.images.insert(image, source);
        // A merged quad repeats its tile, which is why there is no atlas.
        let wrap = if is_clamped { CLAMP_TO_EDGE } else { REPEAT };
        let sampler = json!({ "magFilter": NEAREST, "minFilter": NEAREST_MIPMAP_LINEAR, "wrapS": wrap, "wrapT": wrap });
        let sampler = self.push("samplers", sampler);
        Ok(
            json!({ "index": self.push("textures", json!({ "source": source, "sampler": sampler })) }),
        )
    }

    fn add_view(&mut self, bytes: &[u8], more: Value) -> usize {
        let view =
            json!({ "buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len() });
        self.buffer.extend(bytes);
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        self.push("bufferViews", merged(view, more))
    }

    /// Returns its index.
    fn push(&mut self, list: &'static str, value: Value) -> usize {
        let list = self.lists.entry(list).or_default();
        list.push(value);
        list.len() - 1
    }
}

/// Both are objects, and `more` wins.
fn merged(mut base: Value, more: Value) -> Value {
    if let (Some(base), Value::Object(more)) = (base.as_object_mut(), more) {
        base.extend(more);
    }
    base
}
