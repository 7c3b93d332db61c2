//! Exports are read back with another crate's parser and validator.

use gltf_json::validation::Validate;
use serde_json::Value;

use super::geometry::GlbVertex;
use super::*;
use crate::assets::TextureLimits;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos, ColumnPos};
use crate::voxels::world::{BlockGrid, ColumnBlocks, empty_column};

struct Built(fn(BlockPos) -> Block);

impl ColumnSource for Built {
    fn column(&self, pos: ColumnPos) -> Result<ColumnBlocks> {
        let mut column = empty_column();
        let origin = pos.chunk(0).origin();
        column[0] =
            Arc::new(BlockGrid::from_fn(|at| self.0(origin.offset(at.map(|it| it as i32)))));
        Ok(column)
    }
}

struct Exported {
    json: Value,
    buffer: Vec<u8>,
}

impl Exported {
    fn of(block_at: fn(BlockPos) -> Block, [one, other]: [[i32; 3]; 2]) -> Self {
        let source = Built(block_at);
        let blocks = Blocks::built_in();
        let bounds = BlockBox::between(one.into(), other.into());
        let chunks =
            bounds.chunks().map(|pos| (pos, source.column(pos.column()).unwrap()[0].clone()));
        let tiles = BlockTextures::load(
            blocks.art(),
            None,
            None,
            None,
            TextureLimits { layers: 256, driver: "" },
        )
        .unwrap();
        let (bytes, _) =
            export(&Structure { bounds, chunks: chunks.collect() }, &source, &blocks, &tiles)
                .unwrap();
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
        assert_eq!((&bytes[..4], word(8), word(12) % 4), (&b"glTF"[..], bytes.len(), 0));
        let (text, rest) = bytes[20..].split_at(word(12));
        let root = gltf_json::Root::from_slice(text).unwrap();
        root.validate(&root, gltf_json::Path::new, &mut |path, error| {
            panic!("{}: {error}", path())
        });
        Self { json: serde_json::from_slice(text).unwrap(), buffer: rest[8..].to_vec() }
    }

    fn entry(&self, list: &str, index: &Value) -> &Value {
        &self.json[list][index.as_u64().unwrap() as usize]
    }

    fn bytes_of(&self, owner: &Value) -> &[u8] {
        let view = self.entry("bufferViews", &owner["bufferView"]);
        let [start, length] =
            ["byteOffset", "byteLength"].map(|key| view[key].as_u64().unwrap() as usize);
        &self.buffer[start..start + length]
    }

    /// The material called `name`, and the vertices that have it.
    fn part(&self, name: &str) -> (&Value, Vec<GlbVertex>) {
        let mut primitives = self.json["meshes"][0]["primitives"].as_array().unwrap().iter();
        let primitive = primitives
            .find(|it| self.entry("materials", &it["material"])["name"] == name)
            .expect(name);
        let bytes = self.bytes_of(self.entry("accessors", &primitive["attributes"]["POSITION"]));
        (self.entry("materials", &primitive["material"]), bytemuck::pod_collect_to_vec(bytes))
    }
}

#[test]
fn a_box_cut_from_the_ground_is_six_lit_quads_that_repeat_their_tile() {
    let exported = Exported::of(
        |pos| if pos.y < 30 { Block::DIRT } else { Block::AIR },
        [[-9, 20, 3], [-3, 40, 7]],
    );
    let (material, vertices) = exported.part("dirt");
    assert_eq!(vertices.len(), 24);
    assert!(vertices.iter().all(|it| it.color == [u16::MAX; 4]));
    assert_eq!(exported.json["accessors"][0]["max"], serde_json::json!([7.0, 10.0, 5.0]));
    let top = Vec::from_iter(vertices.iter().filter(|it| it.normal[1] == 1.0));
    assert_eq!([0, 1].map(|axis| (top[0].uv[axis] - top[2].uv[axis]).abs()), [7.0, 5.0]);
    let texture =
        exported.entry("textures", &material["pbrMetallicRoughness"]["baseColorTexture"]["index"]);
    let png =
        image::load_from_memory(exported.bytes_of(exported.entry("images", &texture["source"])))
            .unwrap();
    assert!(
        png.into_rgba8()
            == image::load_from_memory(include_bytes!("../../../assets/tiles/dirt.png"))
                .unwrap()
                .into_rgba8()
    );
}

#[test]
fn vertex_colors_hold_the_light_of_the_whole_world_and_its_corners() {
    // A closed cave, with a lamp that is outside the box.
    let cave = |BlockPos { x, y, z }| match (x, y, z) {
        (0, 10, 5) => Block::GLOWSTONE,
        (0..30, 10..14, 0..10) => Block::AIR,
        _ => Block::DIRT,
    };
    let (_, vertices) = Exported::of(cave, [[2, 8, -2], [28, 15, 12]]).part("dirt");
    let floor = |x: f32, z: f32| {
        let on_floor = vertices.iter().filter(|it| it.normal[1] == 1.0 && it.position[1] == 2.0);
        let gap = |it: &&GlbVertex| {
            ((it.position[0] + 2.0 - x).abs() + (it.position[2] - 2.0 - z).abs()) as u32
        };
        on_floor.min_by_key(gap).unwrap().color
    };
    let near = floor(4.0, 5.0);
    let far = floor(24.0, 5.0);
    let by_the_wall = floor(24.0, 0.0);
    assert!(near[0] > 8 * far[0] && near[0] > near[2], "{near:?} {far:?}");
    assert!(by_the_wall[0] < far[0] / 2, "{by_the_wall:?} {far:?}");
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
    let exported = Exported::of(row, [[0; 3], [6, 0, 0]]);
    let (glass, vertices) = exported.part("colored_glass");
    let opacity = glass["pbrMetallicRoughness"]["baseColorFactor"][3].as_f64().unwrap();
    assert_eq!(((opacity * 100.0).round(), &glass["alphaMode"]), (20.0, &"BLEND".into()));
    let top = vertices.iter().find(|it| it.normal[1] == 1.0).unwrap();
    assert_eq!(top.color.map(|it| it / 655), [100, 0, 50, 100]);
    assert_eq!(
        exported.part("colored_glowstone").0["emissiveFactor"],
        serde_json::json!([0.0, 1.0, 0.0])
    );
    assert_eq!(exported.part("leaves").0["alphaMode"], "MASK");
    let (_, poppy) = exported.part("poppy");
    assert!(poppy.len() > 12 && poppy.iter().all(|it| (5.5..7.5).contains(&it.position[0])));
}

#[test]
fn a_slab_is_half_a_metre_high_and_shows_half_of_its_tile_on_each_side() {
    let slab = |pos| match pos == BlockPos::new(1, 1, 1) {
        true => Blocks::built_in().own_kind("plank_slab").unwrap().into(),
        false => Block::AIR,
    };
    let exported = Exported::of(slab, [[1; 3]; 2]);
    assert_eq!(exported.json["accessors"][0]["max"], serde_json::json!([1.0, 0.5, 1.0]));
    let (_, vertices) = exported.part("plank_slab");
    let side = Vec::from_iter(vertices.iter().filter(|it| it.normal[0] == 1.0));
    assert_eq!(vertices.len(), 24);
    assert_eq!([0, 1].map(|axis| (side[0].uv[axis] - side[2].uv[axis]).abs()), [1.0, 0.5]);
}
