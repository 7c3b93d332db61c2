//! The triangles of a box of blocks, by material.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use bytemuck::{Pod, Zeroable};
use nalgebra_glm::{Vec3, lerp};

use super::material::{Art, Look};
use crate::assets::{Stance, linear};
use crate::game::world::World;
use crate::voxels::block::{AppearanceId, BlockColor, KindId, TileFrame};
use crate::voxels::math::{CHUNK_SIZE, ChunkPos};
use crate::voxels::mesh::{BlockInstance, Vertex};
use crate::voxels::stream::ColumnBuilder;
use crate::voxels::world::{ColumnSource, Light, Structure};

/// About 770 MB of file.
const MAX_VERTICES: usize = 1 << 24;
/// What ambient occlusion leaves of linear light, as in `standard`.
const OPENNESS: [f32; 4] = [0.19, 0.325, 0.55, 1.0];
const BLOCK_LIGHT: Vec3 = Vec3::new(1.0, 0.78, 0.5);
const DARKNESS: f32 = 0.03;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct GlbVertex {
    /// From the lowest corner of the box.
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    /// Linear.
    pub color: [u16; 4],
}

#[derive(Default)]
pub struct GlbPrimitive {
    pub vertices: Vec<GlbVertex>,
    pub indices: Vec<u32>,
}

struct Gatherer<'a> {
    art: Art<'a>,
    primitives: BTreeMap<Look, GlbPrimitive>,
    vertex_count: usize,
    /// These two are of the chunk at hand; the tint is at its corners, x first.
    origin: Vec3,
    tint: [Vec3; 4],
}

/// `world` holds just `structure`.
pub fn gather(
    structure: &Structure,
    world: &World,
    source: &dyn ColumnSource,
    art: Art,
) -> Result<BTreeMap<Look, GlbPrimitive>> {
    let mut builder = ColumnBuilder::new(world.registry().clone());
    let mut gatherer = Gatherer {
        art,
        primitives: BTreeMap::new(),
        vertex_count: 0,
        origin: Vec3::zeros(),
        tint: [Vec3::zeros(); 4],
    };
    for pos in structure.chunk_positions() {
        let mesh = builder.finished_chunk(pos, world).mesh;
        gatherer.origin = (pos.origin().corner() - structure.bounds.min.corner()).cast();
        gatherer.tint = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, z)| {
            let corner = ChunkPos::new(pos.x + x, 0, pos.z + z).origin();
            source.foliage_tint(corner.x, corner.z).into()
        });
        for (index, quad) in mesh.quads.iter().enumerate() {
            let quad = quad.unpack();
            let color = mesh.colors.get(index).copied().unwrap_or_default();
            let corners = quad.map(|vertex| (vertex, vertex.position().map(f32::from)));
            gatherer.add_quad(corners, TileFrame::plain(quad[0].face()), color)?;
        }
        for quad in &mesh.shapes.quads {
            let corners = quad.vertices().map(|it| (it.vertex, it.position()));
            gatherer.add_quad(corners, quad.frame, BlockColor::NONE)?;
        }
        mesh.instances.iter().try_for_each(|instance| gatherer.add_model(instance))?;
    }
    Ok(gatherer.primitives)
}

impl Gatherer<'_> {
    /// Each vertex comes with its place in the chunk.
    fn add_quad(
        &mut self,
        corners: [(Vertex, [f32; 3]); 4],
        frame: TileFrame,
        color: BlockColor,
    ) -> Result<()> {
        let id = AppearanceId::from(KindId(corners[0].0.voxel_id()));
        let face = corners[0].0.face();
        let Art { blocks, tiles, .. } = self.art;
        let block = blocks.appearance(id);
        let normal = face.normal();
        // Shaders tint each green texel. A vertex can do that only for a tile that is green all over.
        let is_green = |tile: &image::RgbaImage| {
            let middle = tile.rows().nth(tile.height() as usize / 2).into_iter().flatten();
            middle.filter(|texel| texel[3] > 0).all(|texel| texel[1] > texel[0])
        };
        let is_tinted =
            block.tint && color == BlockColor::NONE && is_green(tiles.face_tile(id, frame.tile));
        let span = f32::from(tiles.layout(id).span);
        let own = color.rgba().map_or(Vec3::repeat(1.0), |[rgb @ .., _]| {
            rgb.map(|it| linear(f32::from(it) / 255.0)).into()
        });
        let vertices = corners.map(|(vertex, place)| {
            let local = Vec3::from(place);
            let mut shade =
                brightness(vertex.light()) * OPENNESS[usize::from(vertex.ambient_occlusion())];
            if is_tinted {
                let [a, b, c, d] = &self.tint;
                let share = local / CHUNK_SIZE as f32;
                shade.component_mul_assign(
                    &lerp(&lerp(a, b, share.x), &lerp(c, d, share.x), share.z).map(linear),
                );
            }
            GlbVertex {
                position: (self.origin + local).into(),
                normal: normal.into(),
                uv: [frame.across, frame.down].map(|way| local.dot(&way.normal()) / span),
                color: packed(shade.component_mul(&own)),
            }
        });
        self.add(self.art.look_of(id, frame.tile, color), 4, vertices, [0, 1, 2, 0, 2, 3])
    }

    fn add_model(&mut self, instance: &BlockInstance) -> Result<()> {
        let block = self.art.blocks.appearance(instance.kind);
        let Some(model) = self.art.models.get(block.id) else { return Ok(()) };
        let stance = Stance::new(block, instance.state, instance.pos);
        let origin = self.origin;
        let light = if block.emissive { Vec3::repeat(1.0) } else { brightness(instance.light) };
        for (index, part) in
            model.parts.iter().enumerate().filter(|(_, part)| !part.vertices.is_empty())
        {
            let vertices = model.vertices[part.vertices.clone()].iter().map(|vertex| {
                let color = if part.finish.texture.is_some() { [1.0; 3] } else { vertex.color };
                let normal = (stance.turn * Vec3::from(vertex.normal)).try_normalize(1e-6);
                GlbVertex {
                    position: (origin + stance.place(vertex.position.into())).into(),
                    normal: normal.unwrap_or(Vec3::y()).into(),
                    uv: vertex.uv,
                    color: packed(Vec3::from(color.map(linear)).component_mul(&light)),
                }
            });
            let count = part.vertices.len();
            self.add(Look::Part(block.id, index), count, vertices, 0..count as u32)?;
        }
        Ok(())
    }

    /// `indices` count from the first of the `count` vertices.
    fn add(
        &mut self,
        look: Look,
        count: usize,
        vertices: impl IntoIterator<Item = GlbVertex>,
        indices: impl IntoIterator<Item = u32>,
    ) -> Result<()> {
        self.vertex_count += count;
        ensure!(
            self.vertex_count <= MAX_VERTICES,
            "the box passes the limit of {MAX_VERTICES} vertices"
        );
        let primitive = self.primitives.entry(look).or_default();
        let first = primitive.vertices.len() as u32;
        primitive.vertices.extend(vertices);
        primitive.indices.extend(indices.into_iter().map(|index| first + index));
        Ok(())
    }
}

/// Linear, at noon.
fn brightness(light: Light) -> Vec3 {
    let [sun, block] = [light.sun(), light.block()]
        .map(|level| (f32::from(level) / f32::from(Light::MAX)).powi(2));
    (BLOCK_LIGHT * block).sup(&Vec3::repeat(sun.max(DARKNESS)))
}

fn packed(color: Vec3) -> [u16; 4] {
    [color.x, color.y, color.z, 1.0].map(|channel| (channel * f32::from(u16::MAX)).round() as u16)
}
