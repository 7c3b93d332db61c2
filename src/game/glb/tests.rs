//! Tests that read each export back with the parser and validator of the gltf-json crate.

use gltf_json::validation::Validate;
use serde_json::{Value, json};

use super::geometry::GlbVertex;
use super::*;
use crate::assets::TextureLimits;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, empty_column};

/// A world whose lowest layer of chunks is filled by a function.
struct TestWorld {
    block_at: fn(BlockPos) -> Block,
}

impl ColumnSource for TestWorld {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        let origin = pos.chunk(0).origin();
        let grid = BlockGrid::from_fn(|[x, y, z]| {
            (self.block_at)(origin.offset([x as i32, y as i32, z as i32]))
        });
        let mut column = empty_column();
        column[0] = Arc::new(grid);
        Ok(column)
    }
}

/// An exported file, split into its two chunks.
struct ParsedGlb {
    json: Value,
    buffer: Vec<u8>,
}

/// Exports the box between two corners of the world that `block_at` describes.
fn export_box(block_at: fn(BlockPos) -> Block, min: [i32; 3], max: [i32; 3]) -> ParsedGlb {
    let source = TestWorld { block_at };
    let bounds = BlockBox::between(min.into(), max.into());
    let mut structure = Structure { bounds, chunks: Default::default() };
    for pos in bounds.chunks() {
        let column = source.column(pos.column()).unwrap();
        structure.chunks.insert(pos, column[0].clone());
    }
    let blocks = Blocks::built_in();
    let limits = TextureLimits { layers: 256, driver: "" };
    let tiles = BlockTextures::load(blocks.art(), None, None, None, limits).unwrap();
    let exported = export(&structure, &source, &blocks, &tiles).unwrap();
    ParsedGlb::parse(&exported.bytes)
}

impl ParsedGlb {
    /// Parses a file, and checks that it is valid glTF.
    fn parse(bytes: &[u8]) -> Self {
        let read_length = |offset: usize| {
            u32::from_le_bytes(bytes[offset..offset + 4].try_into().unwrap()) as usize
        };
        // The file's header takes 12 bytes, and ends with the file's length. Each chunk's header
        // takes 8, and starts with the chunk's length. So the JSON starts at byte 20.
        let file_length = read_length(8);
        let json_length = read_length(12);
        assert_eq!(&bytes[..4], b"glTF");
        assert_eq!(file_length, bytes.len());
        assert_eq!(json_length % 4, 0);
        let (text, binary_chunk) = bytes[20..].split_at(json_length);
        let root = gltf_json::Root::from_slice(text).unwrap();
        root.validate(&root, gltf_json::Path::new, &mut |path, error| {
            panic!("{}: {error}", path())
        });
        Self { json: serde_json::from_slice(text).unwrap(), buffer: binary_chunk[8..].to_vec() }
    }

    /// Returns an element of one of the top-level arrays.
    fn element(&self, list_name: &str, index: &Value) -> &Value {
        &self.json[list_name][index.as_u64().unwrap() as usize]
    }

    /// Returns the bytes of an accessor or an image.
    fn bytes_of(&self, owner: &Value) -> &[u8] {
        let view = self.element("bufferViews", &owner["bufferView"]);
        let start = view["byteOffset"].as_u64().unwrap() as usize;
        let length = view["byteLength"].as_u64().unwrap() as usize;
        &self.buffer[start..start + length]
    }

    fn primitive(&self, material_name: &str) -> &Value {
        for primitive in self.json["meshes"][0]["primitives"].as_array().unwrap() {
            if self.element("materials", &primitive["material"])["name"] == material_name {
                return primitive;
            }
        }
        panic!("no material is called {material_name}");
    }

    fn material(&self, name: &str) -> &Value {
        self.element("materials", &self.primitive(name)["material"])
    }

    fn vertices(&self, material_name: &str) -> Vec<GlbVertex> {
        let attributes = &self.primitive(material_name)["attributes"];
        let accessor = self.element("accessors", &attributes["POSITION"]);
        bytemuck::pod_collect_to_vec(self.bytes_of(accessor))
    }

    /// Returns the vertices of a material whose normals point along the positive `axis`.
    fn vertices_facing(&self, material_name: &str, axis: usize) -> Vec<GlbVertex> {
        let mut vertices = self.vertices(material_name);
        vertices.retain(|vertex| vertex.normal[axis] == 1.0);
        vertices
    }

    /// Returns the highest corner of the first primitive's bounding box.
    fn max_position(&self) -> &Value {
        &self.json["accessors"][0]["max"]
    }
}

const X_AXIS: usize = 0;
const Y_AXIS: usize = 1;

/// Returns how many times a quad repeats its tile, across and down.
fn tile_repeats(quad: &[GlbVertex]) -> [f32; 2] {
    // Vertices 0 and 2 are opposite corners.
    [0, 1].map(|axis| (quad[0].uv[axis] - quad[2].uv[axis]).abs())
}

#[test]
fn a_box_cut_from_the_ground_is_six_lit_quads_that_repeat_their_tile() {
    let ground = |pos: BlockPos| if pos.y < 30 { Block::DIRT } else { Block::AIR };
    let glb = export_box(ground, [-9, 20, 3], [-3, 40, 7]);
    let vertices = glb.vertices("dirt");
    assert_eq!(vertices.len(), 24);
    assert!(vertices.iter().all(|vertex| vertex.color == [u16::MAX; 4]));
    assert_eq!(*glb.max_position(), json!([7.0, 10.0, 5.0]));
    assert_eq!(tile_repeats(&glb.vertices_facing("dirt", Y_AXIS)), [7.0, 5.0]);

    let texture_index = &glb.material("dirt")["pbrMetallicRoughness"]["baseColorTexture"]["index"];
    let texture = glb.element("textures", texture_index);
    let exported_png = glb.bytes_of(glb.element("images", &texture["source"]));
    let original_png = include_bytes!("../../../assets/tiles/dirt.png");
    let decode = |png: &[u8]| image::load_from_memory(png).unwrap().into_rgba8();
    assert!(decode(exported_png) == decode(original_png));
}

#[test]
fn vertex_colors_hold_the_light_of_the_whole_world_and_ambient_occlusion() {
    // The cave is closed, and its only lamp is outside the exported box.
    let cave = |BlockPos { x, y, z }| match (x, y, z) {
        (0, 10, 5) => Block::GLOWSTONE,
        (0..30, 10..14, 0..10) => Block::AIR,
        _ => Block::DIRT,
    };
    let glb = export_box(cave, [2, 8, -2], [28, 15, 12]);
    let mut floor = glb.vertices_facing("dirt", Y_AXIS);
    // The cave's floor is at y = 10, which is 2 above the bottom of the box.
    floor.retain(|vertex| vertex.position[Y_AXIS] == 2.0);
    let floor_color_near = |world_x: f32, world_z: f32| {
        let distance = |vertex: &GlbVertex| {
            // Positions are measured from the corner of the box, which is at x = 2 and z = −2.
            let [x, _, z] = vertex.position;
            ((x + 2.0 - world_x).abs() + (z - 2.0 - world_z).abs()) as u32
        };
        floor.iter().copied().min_by_key(distance).unwrap().color
    };
    let [near_red, _, near_blue, _] = floor_color_near(4.0, 5.0);
    let [far_red, ..] = floor_color_near(24.0, 5.0);
    let [red_by_wall, ..] = floor_color_near(24.0, 0.0);
    assert!(near_red > 8 * far_red, "the lamp should light the floor: {near_red}, {far_red}");
    assert!(near_red > near_blue, "the light should be warm: {near_red}, {near_blue}");
    assert!(red_by_wall < far_red / 2, "a corner should be darker: {red_by_wall}, {far_red}");
}

#[test]
fn colors_glass_lamps_and_plants_each_get_their_own_material() {
    let row = |pos: BlockPos| match [pos.x, pos.y, pos.z] {
        [0, 0, 0] => Block { color: BlockColor::new([255, 0, 188], 51), ..Block::GLASS },
        [2, 0, 0] => Block { color: BlockColor::new([0, 255, 0], 255), ..Block::GLOWSTONE },
        [4, 0, 0] => Block::LEAVES,
        [6, 0, 0] => Blocks::built_in().kind_id("poppy").unwrap().into(),
        _ => Block::AIR,
    };
    let glb = export_box(row, [0, 0, 0], [6, 0, 0]);

    let glass = glb.material("colored_glass");
    let opacity = glass["pbrMetallicRoughness"]["baseColorFactor"][3].as_f64().unwrap();
    assert_eq!((opacity * 100.0).round(), 20.0);
    assert_eq!(glass["alphaMode"], "BLEND");
    // The sRGB value 188 is half of full brightness in linear light.
    let top_color = glb.vertices_facing("colored_glass", Y_AXIS)[0].color;
    let percentages = top_color.map(|channel| channel / (u16::MAX / 100));
    assert_eq!(percentages, [100, 0, 50, 100]);

    assert_eq!(glb.material("colored_glowstone")["emissiveFactor"], json!([0.0, 1.0, 0.0]));
    assert_eq!(glb.material("leaves")["alphaMode"], "MASK");

    let poppy = glb.vertices("poppy");
    assert!(poppy.len() > 12);
    assert!(poppy.iter().all(|vertex| (5.5..7.5).contains(&vertex.position[X_AXIS])));
}

#[test]
fn a_slab_is_half_a_metre_high_and_shows_half_of_its_tile_on_each_side() {
    let lone_slab = |pos: BlockPos| match [pos.x, pos.y, pos.z] {
        [1, 1, 1] => Blocks::built_in().built_in_kind("plank_slab").unwrap().into(),
        _ => Block::AIR,
    };
    let glb = export_box(lone_slab, [1, 1, 1], [1, 1, 1]);
    assert_eq!(*glb.max_position(), json!([1.0, 0.5, 1.0]));
    assert_eq!(glb.vertices("plank_slab").len(), 24);
    assert_eq!(tile_repeats(&glb.vertices_facing("plank_slab", X_AXIS)), [1.0, 0.5]);
}
