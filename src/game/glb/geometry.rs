//! Builds the triangles of a box of blocks, grouped by material.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use bytemuck::{Pod, Zeroable};
use image::{Rgba, RgbaImage};
use nalgebra_glm::{Vec3, lerp};

use super::material::{BlockAssets, MaterialKey, linear_rgb};
use crate::assets::{ModelTransform, srgb_to_linear};
use crate::game::world::World;
use crate::voxels::block::{AppearanceId, BlockColor, KindId, TileFrame};
use crate::voxels::math::{CHUNK_SIZE, ChunkPos};
use crate::voxels::mesh::{BlockInstance, Vertex};
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{ColumnSource, Light, Structure};

/// The most vertices that an export may have. They make a file of about 770 MB.
const MAX_VERTICES: usize = 1 << 24;
/// The fraction of linear light that is left at each level of ambient occlusion. The values match
/// the `standard` shader pack.
const OCCLUSION_FACTORS: [f32; 4] = [0.19, 0.325, 0.55, 1.0];
const BLOCK_LIGHT_COLOR: Vec3 = Vec3::new(1.0, 0.78, 0.5);
/// The brightness of a surface that no light reaches.
const MIN_BRIGHTNESS: f32 = 0.03;
const WHITE: Vec3 = Vec3::new(1.0, 1.0, 1.0);
/// The two triangles of a quad.
const QUAD_INDICES: [u32; 6] = [0, 1, 2, 0, 2, 3];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct GlbVertex {
    /// The position is measured from the lowest corner of the box.
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    /// The colour is linear RGBA.
    pub color: [u16; 4],
}

#[derive(Default)]
pub struct GlbPrimitive {
    pub vertices: Vec<GlbVertex>,
    pub indices: Vec<u32>,
}

#[derive(Clone, Copy)]
struct QuadCorner {
    vertex: Vertex,
    /// The position within the chunk.
    position: Vec3,
}

/// The foliage tint at the four vertical edges of a chunk.
#[derive(Default)]
struct ChunkTint {
    north_west: Vec3,
    north_east: Vec3,
    south_west: Vec3,
    south_east: Vec3,
}

struct PrimitiveBuilder<'a> {
    assets: BlockAssets<'a>,
    primitives: BTreeMap<MaterialKey, GlbPrimitive>,
    vertex_count: usize,
    /// The origin of the current chunk, measured from the lowest corner of the box.
    chunk_origin: Vec3,
    chunk_tint: ChunkTint,
}

/// Meshes `world`, which must hold only `structure`. `source` gives the tint of the foliage.
pub fn build_primitives(
    structure: &Structure,
    world: &World,
    source: &dyn ColumnSource,
    assets: BlockAssets,
) -> Result<BTreeMap<MaterialKey, GlbPrimitive>> {
    let mut mesher = ColumnBuilder::new(world.registry().clone());
    let mut builder = PrimitiveBuilder {
        assets,
        primitives: BTreeMap::new(),
        vertex_count: 0,
        chunk_origin: Vec3::zeros(),
        chunk_tint: ChunkTint::default(),
    };
    for pos in structure.chunk_positions() {
        let mesh = mesher.build_chunk(pos, world).mesh;
        builder.chunk_origin = (pos.origin().corner() - structure.bounds.min.corner()).cast();
        builder.chunk_tint = ChunkTint::new(source, pos);
        for (index, quad) in mesh.quads.iter().enumerate() {
            let vertices = quad.unpack();
            // A quad with no entry in `colors` has no colour of its own.
            let color = mesh.colors.get(index).copied().unwrap_or_default();
            let corners = vertices.map(|vertex| QuadCorner {
                vertex,
                position: vertex.position().map(f32::from).into(),
            });
            builder.add_quad(corners, TileFrame::plain(vertices[0].face()), color)?;
        }
        for quad in &mesh.shapes.quads {
            let corners = quad.vertices().map(|corner| QuadCorner {
                vertex: corner.vertex,
                position: corner.position().into(),
            });
            builder.add_quad(corners, quad.frame, BlockColor::NONE)?;
        }
        for instance in mesh.instances.iter() {
            builder.add_model(instance)?;
        }
    }
    Ok(builder.primitives)
}

impl ChunkTint {
    fn new(source: &dyn ColumnSource, chunk: ChunkPos) -> Self {
        let tint_at = |x: i32, z: i32| {
            let corner = ChunkPos::new(chunk.x + x, 0, chunk.z + z).origin();
            Vec3::from(source.foliage_tint(corner.x, corner.z))
        };
        Self {
            north_west: tint_at(0, 0),
            north_east: tint_at(1, 0),
            south_west: tint_at(0, 1),
            south_east: tint_at(1, 1),
        }
    }

    /// Returns the linear tint at a position within the chunk.
    fn at(&self, position: Vec3) -> Vec3 {
        let fraction = position / CHUNK_SIZE as f32;
        let north = lerp(&self.north_west, &self.north_east, fraction.x);
        let south = lerp(&self.south_west, &self.south_east, fraction.x);
        lerp(&north, &south, fraction.z).map(srgb_to_linear)
    }
}

impl PrimitiveBuilder<'_> {
    fn add_quad(
        &mut self,
        corners: [QuadCorner; 4],
        frame: TileFrame,
        color: BlockColor,
    ) -> Result<()> {
        let first_vertex = corners[0].vertex;
        let id = AppearanceId::from(KindId(first_vertex.voxel_id()));
        let normal = first_vertex.face().normal();
        let BlockAssets { blocks, tiles, .. } = self.assets;
        // Shaders tint only the green texels of a tile. A vertex colour tints every texel, so the
        // tint is applied only to a tile that is green all over.
        let is_tinted = blocks.appearance(id).tint
            && color == BlockColor::NONE
            && is_green(tiles.face_tile(id, frame.tile));
        // A tile may stretch across several blocks.
        let span = f32::from(tiles.layout(id).span);
        let block_color = match color.rgba() {
            Some([red, green, blue, _]) => linear_rgb([red, green, blue]).into(),
            None => WHITE,
        };
        let vertices = corners.map(|QuadCorner { vertex, position }| {
            let occlusion = OCCLUSION_FACTORS[usize::from(vertex.ambient_occlusion())];
            let mut shade = brightness(vertex.light()) * occlusion;
            if is_tinted {
                shade.component_mul_assign(&self.chunk_tint.at(position));
            }
            // The position is projected on to the directions in which the tile runs.
            let u = position.dot(&frame.across.normal()) / span;
            let v = position.dot(&frame.down.normal()) / span;
            GlbVertex {
                position: (self.chunk_origin + position).into(),
                normal: normal.into(),
                uv: [u, v],
                color: pack_color(shade.component_mul(&block_color)),
            }
        });
        let key = self.assets.material_key(id, frame.tile, color);
        self.add_triangles(key, vertices.into_iter(), QUAD_INDICES)
    }

    fn add_model(&mut self, instance: &BlockInstance) -> Result<()> {
        let block = self.assets.blocks.appearance(instance.kind);
        let Some(model) = self.assets.models.get(block.id) else { return Ok(()) };
        let transform = ModelTransform::new(block, instance.state, instance.pos);
        let chunk_origin = self.chunk_origin;
        let light = if block.emissive { WHITE } else { brightness(instance.light) };
        for (part_index, part) in model.parts.iter().enumerate() {
            if part.vertices.is_empty() {
                continue;
            }
            let vertices = model.vertices[part.vertices.clone()].iter().map(|vertex| {
                // A texture replaces the vertex's colour, so that colour becomes white.
                let color = if part.material.texture.is_some() { [1.0; 3] } else { vertex.color };
                let normal = (transform.rotation * Vec3::from(vertex.normal)).try_normalize(1e-6);
                GlbVertex {
                    position: (chunk_origin + transform.apply(vertex.position.into())).into(),
                    normal: normal.unwrap_or(Vec3::y()).into(),
                    uv: vertex.uv,
                    color: pack_color(Vec3::from(color.map(srgb_to_linear)).component_mul(&light)),
                }
            });
            let indices = 0..part.vertices.len() as u32;
            let key = MaterialKey::ModelPart { id: block.id, part_index };
            self.add_triangles(key, vertices, indices)?;
        }
        Ok(())
    }

    /// Adds triangles to the primitive of one material. `indices` count from the first of
    /// `vertices`.
    fn add_triangles(
        &mut self,
        key: MaterialKey,
        vertices: impl ExactSizeIterator<Item = GlbVertex>,
        indices: impl IntoIterator<Item = u32>,
    ) -> Result<()> {
        self.vertex_count += vertices.len();
        ensure!(
            self.vertex_count <= MAX_VERTICES,
            "the box passes the limit of {MAX_VERTICES} vertices"
        );
        let primitive = self.primitives.entry(key).or_default();
        let first = primitive.vertices.len() as u32;
        primitive.vertices.extend(vertices);
        primitive.indices.extend(indices.into_iter().map(|index| first + index));
        Ok(())
    }
}

/// Returns whether every visible texel in the middle row of `tile` has more green than red.
fn is_green(tile: &RgbaImage) -> bool {
    let Some(mut middle_row) = tile.rows().nth(tile.height() as usize / 2) else { return true };
    middle_row.all(|&Rgba([red, green, _, alpha])| alpha == 0 || green > red)
}

/// Returns the linear colour of `light` at noon.
fn brightness(light: Light) -> Vec3 {
    let intensity = |level: u8| (f32::from(level) / f32::from(Light::MAX)).powi(2);
    let sunlight = Vec3::repeat(intensity(light.sun()).max(MIN_BRIGHTNESS));
    let block_light = BLOCK_LIGHT_COLOR * intensity(light.block());
    // Each channel takes the brighter of the two lights.
    block_light.sup(&sunlight)
}

fn pack_color(color: Vec3) -> [u16; 4] {
    [color.x, color.y, color.z, 1.0].map(|channel| (channel * f32::from(u16::MAX)).round() as u16)
}
