//! Draws the shapes of the HUD and the menus, with no depth test. It uses a pack's programs
//! `ui_color`, `ui_text` and `ui_block`.

use std::ops::Range;
use std::sync::{Arc, Weak};

use anyhow::Result;
use image::RgbaImage;
use rustc_hash::FxHashMap;

use super::block_icon::{TILE_INSET, block_icon};
use super::geometry::cube::{CORNER_UVS, QUAD_TRIANGLES};
use super::gl::{
    Attribute, Gl, PixelRect, Primitive, Sampling, State, Texture, Value, VertexArray,
};
use super::pipeline::Resources;
use super::scene::{Color, Overlay, Rect, UiShape};
use super::shader::{Program, Role, Shaders, TextureUnit};
use crate::assets::{self, Font, Sprite};
use crate::voxels::block::{Appearance, AppearanceId, RenderType};

const WHITE: Color = [1.0; 4];
/// A picture that is no taller than this is taken to be pixel art, and is not smoothed.
const MAX_PIXEL_ART_HEIGHT: u32 = 64;

/// The paint that a run of vertices is drawn with.
#[derive(Clone, Copy, PartialEq)]
enum Brush {
    Color(Color),
    Text(Color),
    /// `index` is an index into [`OverlayRenderer::pictures`].
    Picture {
        index: usize,
        tint: Color,
    },
    Tile(AppearanceId),
}

/// The corners of a quad. They start at the bottom left, and go counter-clockwise on the screen.
type QuadCorners = [[f32; 2]; 4];

pub struct OverlayRenderer {
    gl: Gl,
    quads: VertexArray,
    glyph_atlas: Option<GlyphAtlas>,
    pictures: Vec<UploadedPicture>,
    sprites: FxHashMap<Sprite, Arc<RgbaImage>>,
}

struct GlyphAtlas {
    texture: Texture,
    /// The revision of the font that the texture was copied from.
    font_revision: u64,
}

struct UploadedPicture {
    /// The texture is dropped once nobody else holds this image.
    image: Weak<RgbaImage>,
    texture: Texture,
}

/// An overlay that has been turned into vertices.
struct OverlayMesh {
    screen_size: [f32; 2],
    /// Each vertex has a position in clip space, followed by its texture coordinates.
    vertices: Vec<[f32; 4]>,
    runs: Vec<Run>,
    /// The clip that applies to the next quad.
    clip: Option<Rect>,
    /// This flag is set if the pack's `ui_block` does not shade the sides of its cubes itself.
    adds_icon_shading: bool,
}

/// Vertices that can share a draw call.
struct Run {
    vertices: Range<usize>,
    brush: Brush,
    clip: Option<Rect>,
}

impl OverlayRenderer {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            quads: VertexArray::new::<f32>(gl, &[], &[Attribute::Floats(2); 2]),
            glyph_atlas: None,
            pictures: Vec::new(),
            sprites: FxHashMap::default(),
        }
    }

    pub fn draw(
        &mut self,
        overlay: &Overlay,
        font: &Font,
        shaders: &Shaders,
        resources: &Resources,
        screen_size: [u32; 2],
    ) -> Result<()> {
        self.sync_glyph_atlas(font)?;
        self.pictures.retain(|picture| picture.image.strong_count() > 0);
        let mut mesh = OverlayMesh {
            screen_size: screen_size.map(|side| side as f32),
            vertices: Vec::new(),
            runs: Vec::new(),
            clip: None,
            adds_icon_shading: !shaders.program(Role::UiBlock).features().shades_icons,
        };
        for shape in &overlay.shapes {
            self.add_shape(&mut mesh, shape, font, resources)?;
        }
        self.submit(&mesh, shaders, resources);
        Ok(())
    }

    /// Uploads the font's atlas again if glyphs have been added to it.
    fn sync_glyph_atlas(&mut self, font: &Font) -> Result<()> {
        if self.glyph_atlas.as_ref().is_none_or(|atlas| atlas.font_revision != font.revision()) {
            let texture = Texture::from_image(&self.gl, font.atlas(), Sampling::Clamped)?;
            self.glyph_atlas = Some(GlyphAtlas { texture, font_revision: font.revision() });
        }
        Ok(())
    }

    fn add_shape(
        &mut self,
        mesh: &mut OverlayMesh,
        shape: &UiShape,
        font: &Font,
        resources: &Resources,
    ) -> Result<()> {
        match *shape {
            UiShape::Rect { rect, color } => {
                mesh.add_quad(Brush::Color(color), corners_of(rect), CORNER_UVS);
            }
            UiShape::Glyph { rect, texels, color } => {
                let atlas_width = font.atlas().width() as f32;
                let atlas_height = font.atlas().height() as f32;
                let uvs = corners_of(texels).map(|[x, y]| [x / atlas_width, y / atlas_height]);
                mesh.add_quad(Brush::Text(color), corners_of(rect), uvs);
            }
            UiShape::Sprite { rect, sprite, part, color } => {
                let load = || Arc::new(assets::sprite(sprite));
                let image = self.sprites.entry(sprite).or_insert_with(load).clone();
                let brush = Brush::Picture { index: self.picture_index(&image)?, tint: color };
                mesh.add_quad(brush, corners_of(rect), corners_of(part));
            }
            UiShape::Picture { rect, ref image } => {
                let brush = Brush::Picture { index: self.picture_index(image)?, tint: WHITE };
                mesh.add_quad(brush, corners_of(rect), CORNER_UVS);
            }
            UiShape::Icon { rect, appearance } => {
                mesh.add_icon(rect, appearance, resources.blocks.appearance(appearance));
            }
            UiShape::Clip(clip) => mesh.clip = clip,
        }
        Ok(())
    }

    /// Returns the index of `image` in [`Self::pictures`], and uploads the image if it is new.
    fn picture_index(&mut self, image: &Arc<RgbaImage>) -> Result<usize> {
        let holds_image = |picture: &UploadedPicture| picture.image.as_ptr() == Arc::as_ptr(image);
        if let Some(index) = self.pictures.iter().position(holds_image) {
            return Ok(index);
        }
        let is_pixel_art = image.height() <= MAX_PIXEL_ART_HEIGHT;
        let sampling = if is_pixel_art { Sampling::Nearest } else { Sampling::Clamped };
        let texture = Texture::from_image(&self.gl, image, sampling)?;
        self.pictures.push(UploadedPicture { image: Arc::downgrade(image), texture });
        Ok(self.pictures.len() - 1)
    }

    fn submit(&self, mesh: &OverlayMesh, shaders: &Shaders, resources: &Resources) {
        self.quads.vertices().replace(&mesh.vertices);
        self.gl.set_state(&State::OVERLAY);
        for run in &mesh.runs {
            self.bind_brush(run.brush, shaders, resources);
            self.gl.set_scissor(run.clip.map(|clip| mesh.scissor_for(clip)));
            self.quads.draw(Primitive::Triangles, run.vertices.clone());
        }
        self.gl.set_scissor(None);
    }

    fn bind_brush(&self, brush: Brush, shaders: &Shaders, resources: &Resources) {
        let program = shaders.program(match brush {
            Brush::Color(_) => Role::UiColor,
            Brush::Text(_) | Brush::Picture { .. } => Role::UiText,
            Brush::Tile(_) => Role::UiBlock,
        });
        program.bind();
        // The vertices are already in clip space. The scissor does the clipping, since the shaders
        // of Pyrite's manual have no `u_clip`.
        program.set("u_offset", Value::Vec2([0.0; 2]));
        program.set("u_scale", Value::Vec2([1.0; 2]));
        program.set("u_clip", Value::Vec4([-1.0, -1.0, 1.0, 1.0]));
        match brush {
            Brush::Color(color) => program.set("u_color", Value::Vec4(color)),
            Brush::Text(color) => {
                if let Some(atlas) = &self.glyph_atlas {
                    bind_tinted(program, &atlas.texture, color);
                }
            }
            Brush::Picture { index, tint } => {
                bind_tinted(program, &self.pictures[index].texture, tint)
            }
            Brush::Tile(id) => {
                resources.textures.bind_for(program);
                program.set_voxel_id(resources.blocks.appearance(id));
            }
        }
    }
}

impl OverlayMesh {
    /// Adds a quad whose `corners` are in pixels.
    fn add_quad(&mut self, brush: Brush, corners: QuadCorners, uvs: QuadCorners) {
        let [width, height] = self.screen_size;
        let start = self.vertices.len();
        self.vertices.extend(QUAD_TRIANGLES.map(|corner| {
            let [x, y] = corners[corner];
            let [u, v] = uvs[corner];
            // Clip space runs from −1 to 1, and its y grows upwards.
            [2.0 * x / width - 1.0, 1.0 - 2.0 * y / height, u, v]
        }));
        let end = self.vertices.len();
        match self.runs.last_mut() {
            Some(last) if last.brush == brush && last.clip == self.clip => last.vertices.end = end,
            _ => self.runs.push(Run { vertices: start..end, brush, clip: self.clip }),
        }
    }

    /// Adds the icon of a block or an item. An item or a model is shown as one flat tile.
    fn add_icon(&mut self, rect: Rect, id: AppearanceId, appearance: &Appearance) {
        if appearance.model.is_some() || appearance.is_item {
            let uvs = corners_of(Rect::UNIT.inset(TILE_INSET, TILE_INSET));
            self.add_quad(Brush::Tile(id), corners_of(rect), uvs);
            return;
        }
        // Shading is a black quad over a face, so it would also darken any clear texels.
        let adds_shading = self.adds_icon_shading && appearance.render == RenderType::Opaque;
        for face in block_icon(appearance) {
            let corners = face.corners.map(|corner| point_in(rect, corner));
            self.add_quad(Brush::Tile(id), corners, face.uvs);
            if adds_shading && face.shade > 0.0 {
                self.add_quad(Brush::Color([0.0, 0.0, 0.0, face.shade]), corners, CORNER_UVS);
            }
        }
    }

    /// Converts a clip to GL's window coordinates, in which y grows upwards.
    fn scissor_for(&self, clip: Rect) -> PixelRect {
        PixelRect {
            x: clip.x as i32,
            y: (self.screen_size[1] - clip.bottom()) as i32,
            width: clip.width as u32,
            height: clip.height as u32,
        }
    }
}

/// Gives the bound `ui_text` program a texture, and a colour to multiply it by.
fn bind_tinted(program: &Program, texture: &Texture, tint: Color) {
    texture.bind(TextureUnit::Texture0 as u32);
    program.set("u_color", Value::Vec4(tint));
    program.set("u_alpha", Value::Float(1.0));
}

fn corners_of(rect: Rect) -> QuadCorners {
    CORNER_UVS.map(|corner| point_in(rect, corner))
}

/// Returns the point that lies these fractions of the way across and down `rect`.
fn point_in(rect: Rect, fractions: [f32; 2]) -> [f32; 2] {
    let [across, down] = fractions;
    [rect.x + across * rect.width, rect.y + down * rect.height]
}
