//! The HUD and menus: shapes, through the three `ui_*` pairs, with depth testing off.

use std::ops::Range;
use std::sync::{Arc, Weak};

use anyhow::Result;
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::block_icon::{IconFace, block_icon};
use super::gl::{
    Attribute, Gl, PixelRect, Primitive, Sampling, State, Texture, Value, VertexArray,
};
use super::meshes::cube::{CORNER_UVS, QUAD_TRIANGLES};
use super::pipeline::Resources;
use super::scene::{Color, Overlay, Rect, UiShape};
use super::shader::{Role, Shaders, TextureUnit};
use crate::assets::{self, Font, Sprite};
use crate::voxels::block::{AppearanceId, RenderType};

/// What a run of vertices is drawn with.
#[derive(Clone, Copy, PartialEq)]
enum Brush {
    Color(Color),
    Text(Color),
    /// An index into [`OverlayRenderer::pictures`].
    Picture(usize, Color),
    Tile(AppearanceId),
}

/// From the bottom left, counter-clockwise on screen.
type QuadCorners = [[f32; 2]; 4];

pub struct OverlayRenderer {
    gl: Gl,
    quads: VertexArray,
    /// With the revision of the font that it was copied from.
    glyphs: Option<(u64, Texture)>,
    pictures: Vec<(Weak<RgbaImage>, Texture)>,
    sprites: FxHashMap<Sprite, Arc<RgbaImage>>,
}

/// An overlay turned into vertices, and runs of them that share a brush and a clip.
struct Batches {
    size: [f32; 2],
    vertices: Vec<[f32; 4]>,
    runs: Vec<(Range<usize>, Brush, Option<Rect>)>,
    clip: Option<Rect>,
}

impl OverlayRenderer {
    pub fn new(gl: &Gl) -> Self {
        let quads = VertexArray::new::<f32>(gl, &[], &[Attribute::Floats(2); 2]);
        Self {
            gl: gl.clone(),
            quads,
            glyphs: None,
            pictures: Vec::new(),
            sprites: FxHashMap::default(),
        }
    }

    pub fn draw(
        &mut self,
        list: &Overlay,
        font: &Font,
        shaders: &Shaders,
        resources: &Resources,
        size: [u32; 2],
    ) -> Result<()> {
        if self.glyphs.as_ref().is_none_or(|(revision, _)| *revision != font.revision()) {
            self.glyphs = Some((
                font.revision(),
                Texture::from_image(&self.gl, font.atlas(), Sampling::Clamped)?,
            ));
        }
        self.pictures.retain(|(image, _)| image.strong_count() > 0);
        let mut batches = Batches {
            size: size.map(|side| side as f32),
            vertices: Vec::new(),
            runs: Vec::new(),
            clip: None,
        };
        let atlas = [font.atlas().width() as f32, font.atlas().height() as f32];
        // Pyrite's shaders know nothing of faces, so their cubes are shaded from outside.
        let needs_shading = !shaders.program(Role::UiBlock).features().shades_icons;
        for shape in &list.shapes {
            match shape {
                &UiShape::Rect { rect, color } => {
                    batches.push(Brush::Color(color), corners(rect), CORNER_UVS)
                }
                &UiShape::Glyph { rect, texels, color } => {
                    batches.push(
                        Brush::Text(color),
                        corners(rect),
                        corners(texels).map(|[u, v]| [u / atlas[0], v / atlas[1]]),
                    );
                }
                &UiShape::Sprite { rect, sprite, part, color } => {
                    let image = self
                        .sprites
                        .entry(sprite)
                        .or_insert_with(|| assets::sprite(sprite).into())
                        .clone();
                    batches.push(
                        Brush::Picture(self.picture(&image)?, color),
                        corners(rect),
                        corners(part),
                    );
                }
                UiShape::Picture { rect, image } => batches.push(
                    Brush::Picture(self.picture(image)?, [1.0; 4]),
                    corners(*rect),
                    CORNER_UVS,
                ),
                &UiShape::Icon { rect, appearance: id } => {
                    let appearance = resources.blocks.appearance(id);
                    if appearance.model.is_some() || appearance.is_item {
                        batches.push(Brush::Tile(id), corners(rect), tile_uvs());
                    } else {
                        let is_opaque = appearance.render == RenderType::Opaque;
                        let faces = block_icon(appearance);
                        batches.push_block(rect, id, &faces, needs_shading && is_opaque);
                    }
                }
                &UiShape::Clip(clip) => batches.clip = clip,
            }
        }
        self.submit(batches, shaders, resources);
        Ok(())
    }

    fn picture(&mut self, image: &Arc<RgbaImage>) -> Result<usize> {
        if let Some(known) =
            self.pictures.iter().position(|(known, _)| known.as_ptr() == Arc::as_ptr(image))
        {
            return Ok(known);
        }
        // Small pictures are pixel art.
        let sampling = if image.height() <= 64 { Sampling::Nearest } else { Sampling::Clamped };
        self.pictures
            .push((Arc::downgrade(image), Texture::from_image(&self.gl, image, sampling)?));
        Ok(self.pictures.len() - 1)
    }

    fn submit(&self, batches: Batches, shaders: &Shaders, resources: &Resources) {
        self.quads.vertices().replace(&batches.vertices);
        self.gl.set_state(&State::OVERLAY);
        for (range, brush, clip) in batches.runs {
            let program = shaders.program(match brush {
                Brush::Color(_) => Role::UiColor,
                Brush::Text(_) | Brush::Picture(..) => Role::UiText,
                Brush::Tile(_) => Role::UiBlock,
            });
            program.bind();
            program.set("u_offset", Value::Vec2([0.0; 2]));
            program.set("u_scale", Value::Vec2([1.0; 2]));
            // The scissor clips instead, since the manual's shaders have no `u_clip`.
            program.set("u_clip", Value::Vec4([-1.0, -1.0, 1.0, 1.0]));
            let textured = |texture: &Texture, color: Color| {
                texture.bind(TextureUnit::Texture0 as u32);
                program.set("u_color", Value::Vec4(color));
                program.set("u_alpha", Value::Float(1.0));
            };
            match brush {
                Brush::Color(color) => program.set("u_color", Value::Vec4(color)),
                Brush::Text(color) => {
                    if let Some((_, glyphs)) = &self.glyphs {
                        textured(glyphs, color);
                    }
                }
                Brush::Picture(index, color) => textured(&self.pictures[index].1, color),
                Brush::Tile(id) => {
                    resources.textures.bind_for(program);
                    program.set_voxel_id(resources.blocks.appearance(id));
                }
            }
            self.gl.set_scissor(clip.map(|clip| PixelRect {
                x: clip.x as i32,
                y: (batches.size[1] - clip.bottom()) as i32,
                width: clip.width as u32,
                height: clip.height as u32,
            }));
            self.quads.draw(Primitive::Triangles, range);
        }
        self.gl.set_scissor(None);
    }
}

impl Batches {
    fn push(&mut self, brush: Brush, corners: QuadCorners, uvs: QuadCorners) {
        let (start, [width, height]) = (self.vertices.len(), self.size);
        self.vertices.extend(QUAD_TRIANGLES.map(|corner| {
            let ([x, y], [u, v]) = (corners[corner], uvs[corner]);
            [2.0 * x / width - 1.0, 1.0 - 2.0 * y / height, u, v]
        }));
        match self.runs.last_mut() {
            Some((range, last, clip)) if *last == brush && *clip == self.clip => {
                range.end = self.vertices.len()
            }
            _ => self.runs.push((start..self.vertices.len(), brush, self.clip)),
        }
    }

    fn push_block(&mut self, rect: Rect, id: AppearanceId, faces: &[IconFace], add_shading: bool) {
        for face in faces {
            let corners =
                face.corners.map(|[x, y]| [rect.x + x * rect.width, rect.y + y * rect.height]);
            self.push(Brush::Tile(id), corners, face.uvs);
            if add_shading && face.shade > 0.0 {
                self.push(Brush::Color([0.0, 0.0, 0.0, face.shade]), corners, CORNER_UVS);
            }
        }
    }
}

fn corners(rect: Rect) -> QuadCorners {
    CORNER_UVS.map(|[u, v]| [rect.x + u * rect.width, rect.y + v * rect.height])
}

/// Drawn in a little from the tile's edge, so that rounding never picks the next tile.
fn tile_uvs() -> QuadCorners {
    corners(Rect::UNIT.inset(0.001, 0.001))
}
