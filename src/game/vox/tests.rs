//! Tests of importing and exporting `.vox` files.
//!
//! The files are built here byte by byte, so that a fault in the writer cannot hide a fault in the
//! reader.

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::file::MAGIC;
use super::import::decode;
use super::*;
use crate::content::Blocks;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, Structure};

const _: () = assert!(
    WORLD_HEIGHT == 240,
    "the tests of shrinking expect one model, which is 256 voxels high, to become 240 blocks high"
);

/// The height of the world's top block.
const TOP: i32 = WORLD_HEIGHT - 1;
const NO_LAYER: i32 = -1;
/// The format requires this value in its reserved fields.
const RESERVED: i32 = -1;
/// An empty dictionary is just its count.
const NO_ATTRIBUTES: i32 = 0;

/// The keys and values of a dictionary.
type Entries<'a> = &'a [(&'a str, &'a str)];

fn ints(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// Builds a chunk that has no children, and whose content is all of `parts`.
fn chunk(id: &str, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    let children_size = 0;
    [id.as_bytes(), &ints(&[content.len() as i32, children_size]), &content].concat()
}

fn dictionary(entries: Entries) -> Vec<u8> {
    let mut bytes = ints(&[entries.len() as i32]);
    for (key, value) in entries {
        for text in [key, value] {
            bytes.extend(ints(&[text.len() as i32]));
            bytes.extend(text.as_bytes());
        }
    }
    bytes
}

pub fn file(chunks: &[Vec<u8>]) -> Vec<u8> {
    file_of_version(150, chunks)
}

fn file_of_version(version: i32, chunks: &[Vec<u8>]) -> Vec<u8> {
    let children = chunks.concat();
    let content_size = 0;
    let mut bytes = b"VOX ".to_vec();
    bytes.extend(ints(&[version]));
    bytes.extend(b"MAIN");
    bytes.extend(ints(&[content_size, children.len() as i32]));
    bytes.extend(children);
    bytes
}

/// Builds a model. Each voxel is x, y, z and a palette index.
pub fn model(size: [i32; 3], voxels: &[[u8; 4]]) -> Vec<u8> {
    let size_chunk = chunk("SIZE", &[&ints(&size)]);
    let voxel_chunk = chunk("XYZI", &[&ints(&[voxels.len() as i32]), voxels.as_flattened()]);
    [size_chunk, voxel_chunk].concat()
}

fn one_voxel_model(palette_index: u8) -> Vec<u8> {
    model([1; 3], &[[0, 0, 0, palette_index]])
}

/// Builds a row of voxels along x, whose palette indices count up from 1.
fn row_model(length: u8) -> Vec<u8> {
    let voxels = Vec::from_iter((0..length).map(|x| [x, 0, 0, x + 1]));
    model([length.into(), 1, 1], &voxels)
}

/// Builds a corner voxel, and one neighbour of it along each of x, y and z.
fn axes_model() -> Vec<u8> {
    model([2, 2, 2], &[[0, 0, 0, 1], [1, 0, 0, 2], [0, 1, 0, 3], [0, 0, 1, 4]])
}

/// Builds a palette by calling `color_of` with each index from 1 to 255.
pub fn palette(color_of: impl Fn(u8) -> [u8; 3]) -> Vec<u8> {
    let mut colors = Vec::new();
    for index in 1..=255 {
        colors.extend(color_of(index));
        colors.push(u8::MAX);
    }
    // The last colour has no index.
    colors.extend([0, 0, 0, u8::MAX]);
    chunk("RGBA", &[&colors])
}

/// Builds a palette in which the red of each colour equals its index.
fn red_palette() -> Vec<u8> {
    palette(|index| [index, 0, 0])
}

pub fn material(index: i32, properties: Entries) -> Vec<u8> {
    chunk("MATL", &[&ints(&[index]), &dictionary(properties)])
}

fn legacy_material(index: i32, material_type: i32, weight: f32) -> Vec<u8> {
    let property_bits = 0;
    chunk("MATT", &[&ints(&[index, material_type]), &weight.to_le_bytes(), &ints(&[property_bits])])
}

fn transform(id: i32, child: i32, frame: Entries) -> Vec<u8> {
    transform_in_layer(0, id, child, frame)
}

fn transform_in_layer(layer: i32, id: i32, child: i32, frame: Entries) -> Vec<u8> {
    let frame_count = 1;
    let header = ints(&[id, NO_ATTRIBUTES, child, RESERVED, layer, frame_count]);
    chunk("nTRN", &[&header, &dictionary(frame)])
}

/// Builds node 0, whose child is node 1.
fn root() -> Vec<u8> {
    transform_in_layer(NO_LAYER, 0, 1, &[])
}

fn group(id: i32, children: &[i32]) -> Vec<u8> {
    chunk("nGRP", &[&ints(&[id, NO_ATTRIBUTES, children.len() as i32]), &ints(children)])
}

fn shape(id: i32, model_index: i32) -> Vec<u8> {
    let frame_count = 1;
    chunk("nSHP", &[&ints(&[id, NO_ATTRIBUTES, frame_count, model_index, NO_ATTRIBUTES])])
}

/// Builds a file that shows one bar twice. One copy is not transformed. The other is turned, moved,
/// and moved again with its group. The nodes are listed out of order.
fn two_bars_file() -> Vec<u8> {
    file(&[
        row_model(3),
        shape(9, 0),
        // Rotation 17 takes x to y, and y to −x.
        transform(7, 9, &[("_r", "17"), ("_t", "10 0 0")]),
        root(),
        group(1, &[2, 4]),
        transform(2, 9, &[]),
        transform(4, 5, &[("_t", "0 0 5")]),
        group(5, &[7]),
        red_palette(),
        material(2, &[("_type", "_glass"), ("_trans", "0.6")]),
    ])
}

fn read(bytes: &[u8]) -> ImportedModel {
    decode(bytes, &Blocks::built_in()).unwrap()
}

#[track_caller]
fn assert_refused(bytes: &[u8], cause: &str) {
    let error = decode(bytes, &Blocks::built_in()).err().expect("the file should be refused");
    let message = format!("{error:#}");
    assert!(message.contains(cause), "a file of {} bytes gave: {message}", bytes.len());
}

/// Returns the palette index of the block at each position, for a file that has [`red_palette`].
fn palette_indices(model: &ImportedModel) -> BTreeMap<[i32; 3], u8> {
    let mut indices = BTreeMap::new();
    for (pos, block) in model.structure.blocks() {
        let [red, ..] = block.color.rgba().unwrap();
        indices.insert(pos.into(), red);
    }
    indices
}

fn block_in_row(model: &ImportedModel, x: i32) -> Block {
    model.structure.get(BlockPos::new(x, 0, 0))
}

#[test]
fn z_is_up_and_nothing_is_mirrored() {
    let imported = read(&file(&[axes_model(), red_palette()]));
    // Each pair is a position in the world, and the palette index of the voxel that is there.
    let expected = BTreeMap::from([([0, 0, 1], 1), ([1, 0, 1], 2), ([0, 0, 0], 3), ([0, 1, 1], 4)]);
    assert_eq!(palette_indices(&imported), expected);
}

#[test]
fn every_color_is_exact() {
    let color_of = |index: u8| [index, index.wrapping_mul(37), 255 - index];
    let imported = read(&file(&[row_model(255), palette(color_of)]));
    for index in 1..=255 {
        let block = block_in_row(&imported, i32::from(index) - 1);
        assert_eq!(block.color, BlockColor::new(color_of(index), 255));
    }
    assert!(imported.structure.blocks().all(|(_, block)| block.kind == Block::STONE.kind));
}

#[test]
fn a_file_with_no_palette_has_the_default_palette() {
    let imported = read(&file(&[row_model(255)]));
    let color_of = |index: i32| block_in_row(&imported, index - 1).color;
    assert_eq!(color_of(1), BlockColor::new([255; 3], 255));
    assert_eq!(color_of(2), BlockColor::new([255, 255, 0xcc], 255));
    assert_eq!(color_of(216), BlockColor::new([0xee, 0, 0], 255));
    assert_eq!(color_of(255), BlockColor::new([0x11; 3], 255));
}

#[test]
fn models_stand_where_their_nodes_put_them() {
    let expected = BTreeMap::from([
        // This bar is not transformed.
        ([0, 0, 1], 1),
        ([1, 0, 1], 2),
        ([2, 0, 1], 3),
        // This bar is turned and moved.
        ([10, 5, 2], 1),
        ([10, 5, 1], 2),
        ([10, 5, 0], 3),
    ]);
    assert_eq!(palette_indices(&read(&two_bars_file())), expected);
}

#[test]
fn old_and_new_materials_choose_the_kind_of_block_and_losses_are_reported() {
    const LEGACY_GLASS: i32 = 2;
    const LEGACY_EMISSIVE: i32 = 3;
    let imported = read(&file(&[
        row_model(7),
        material(1, &[("_type", "_glass"), ("_alpha", "0.6"), ("_trans", "0.6")]),
        material(2, &[("_type", "_emit"), ("_emit", "0.3")]),
        material(3, &[("_type", "_diffuse"), ("_emit", "1"), ("_trans", "1")]),
        material(4, &[("_type", "_metal"), ("_metal", "0.8")]),
        legacy_material(5, LEGACY_GLASS, 1.0),
        legacy_material(6, LEGACY_EMISSIVE, 0.5),
        material(7, &[("_type", "_emit"), ("_emit", "0")]),
        // No voxel uses the last two materials, so they cause no warning.
        material(8, &[("_type", "_media")]),
        material(256, &[]),
    ]));
    let mut kinds = Vec::new();
    let mut opacities = Vec::new();
    for (_, block) in imported.structure.blocks() {
        let [.., opacity] = block.color.rgba().unwrap();
        kinds.push(block.kind);
        opacities.push(opacity);
    }
    let glass = Block::GLASS.kind;
    let glowstone = Block::GLOWSTONE.kind;
    let stone = Block::STONE.kind;
    assert_eq!(kinds, [glass, glowstone, stone, stone, glass, glowstone, stone]);
    // A transparency of 0.6 gives 102. Perfectly clear glass gets the least opacity, which is 38.
    assert_eq!(opacities, [102, 255, 255, 255, 38, 255, 255]);
    assert_eq!(imported.warnings, ["its metal is drawn matt"]);
}

/// Checks that adding `chunks` to a file of two models leaves only the first model, and `warning`.
#[track_caller]
fn assert_second_model_is_left_out(chunks: &[Vec<u8>], warning: &str) {
    let bytes = file(&[one_voxel_model(1), one_voxel_model(2), red_palette(), chunks.concat()]);
    let imported = read(&bytes);
    assert_eq!(palette_indices(&imported), BTreeMap::from([([0; 3], 1)]));
    assert!(imported.warnings[0].contains(warning), "{:?}", imported.warnings);
}

#[test]
fn a_hidden_layer_is_left_out_with_a_warning() {
    let hidden_layer = 3;
    let attributes = dictionary(&[("_hidden", "1")]);
    let chunks = [
        root(),
        group(1, &[2, 4]),
        transform(2, 3, &[]),
        shape(3, 0),
        transform_in_layer(hidden_layer, 4, 5, &[]),
        shape(5, 1),
        chunk("LAYR", &[&ints(&[hidden_layer]), &attributes, &ints(&[RESERVED])]),
    ];
    assert_second_model_is_left_out(&chunks, "hidden");
}

#[test]
fn later_frames_are_left_out_with_a_warning() {
    let frame_count = 2;
    let legacy_animation = chunk("PACK", &[&ints(&[frame_count])]);
    assert_second_model_is_left_out(&[legacy_animation], "first frame");

    let frame = |model_index, time| [ints(&[model_index]), dictionary(&[("_f", time)])].concat();
    let header = ints(&[0, NO_ATTRIBUTES, frame_count]);
    let animated_shape = chunk("nSHP", &[&header, &frame(1, "7"), &frame(0, "0")]);
    assert_second_model_is_left_out(&[animated_shape], "first frame");
}

#[test]
fn models_with_no_scene_graph_stand_side_by_side() {
    let imported = read(&file(&[one_voxel_model(1), one_voxel_model(2), red_palette()]));
    assert_eq!(palette_indices(&imported), BTreeMap::from([([0; 3], 1), ([3, 0, 0], 2)]));
}

#[test]
fn a_model_higher_than_the_world_is_made_to_fit() {
    let tip_index = 9;
    let mut pole = Vec::from_iter((0..255).map(|z| [0, 0, z, 1]));
    pole.push([0, 0, 255, tip_index]);
    let imported = read(&file(&[model([1, 1, 256], &pole), red_palette()]));
    assert_eq!(imported.structure.bounds.size(), [1, WORLD_HEIGHT, 1]);
    assert_eq!(palette_indices(&imported)[&[0, TOP, 0]], tip_index);
    assert!(imported.warnings[0].contains("256 voxels high"));
}

#[test]
fn a_model_that_is_made_smaller_keeps_its_skin() {
    const SKIN: u8 = 1;
    const CORE: u8 = 2;
    let mut tower = Vec::new();
    for z in 0..=255 {
        for y in 0..5 {
            for x in 0..5 {
                let is_core = (1..4).contains(&x) && (1..4).contains(&y) && (1..255).contains(&z);
                tower.push([x, y, z, if is_core { CORE } else { SKIN }]);
            }
        }
    }
    let imported = read(&file(&[model([5, 5, 256], &tower), red_palette()]));
    let indices = palette_indices(&imported);
    // Shrinking by 240 / 256 also turns the width of 5 into 4.
    assert_eq!(indices.len(), 4 * 4 * WORLD_HEIGHT as usize);
    for ([x, y, z], index) in indices {
        let is_core = (1..3).contains(&x) && (1..3).contains(&z) && (1..TOP).contains(&y);
        assert_eq!(index == CORE, is_core, "at {x}, {y}, {z}");
    }
}

#[test]
fn the_version_says_which_of_two_models_in_one_place_is_seen() {
    let chunks = [
        one_voxel_model(1),
        one_voxel_model(2),
        red_palette(),
        group(0, &[1, 2]),
        shape(1, 0),
        shape(2, 1),
    ];
    let visible_index = |version| {
        let imported = read(&file_of_version(version, &chunks));
        palette_indices(&imported)[&[0; 3]]
    };
    assert_eq!(visible_index(150), 2);
    assert_eq!(visible_index(200), 1);
}

#[test]
fn a_mixed_material_keeps_its_transparency_and_is_reported() {
    struct Case {
        properties: Entries<'static>,
        block: Block,
        is_reported: bool,
    }
    let cases = [
        Case {
            properties: &[("_type", "_blend"), ("_alpha", "0.5"), ("_metal", "0")],
            block: Block::GLASS,
            is_reported: false,
        },
        Case {
            properties: &[("_type", "_blend"), ("_alpha", "0.5"), ("_metal", "0.2")],
            block: Block::GLASS,
            is_reported: true,
        },
        Case {
            properties: &[("_type", "_blend"), ("_alpha", "0"), ("_emit", "1")],
            block: Block::STONE,
            is_reported: true,
        },
        Case {
            properties: &[("_type", "_glass"), ("_alpha", "0.5"), ("_media_type", "_emit")],
            block: Block::GLASS,
            is_reported: true,
        },
    ];
    for Case { properties, block, is_reported } in cases {
        let imported = read(&file(&[one_voxel_model(1), material(1, properties)]));
        assert_eq!(block_in_row(&imported, 0).kind, block.kind);
        assert_eq!(imported.warnings.concat().contains("mixed"), is_reported, "{properties:?}");
    }
}

#[test]
fn damaged_chunks_are_refused_with_their_causes() {
    assert_refused(b"\x89PNG", "not a MagicaVoxel file");
    assert_refused(&file(&[]), "no voxels");
    assert_refused(&file(&[chunk("TDCZ", &[])]), "Teardown");
    assert_refused(&file(&[chunk("XYZI", &[&ints(&[0])])]), "no SIZE");

    let size = chunk("SIZE", &[&ints(&[1, 1, 1])]);
    let missing_voxels = chunk("XYZI", &[&ints(&[i32::MAX])]);
    // The XYZI chunk follows the file's 20 bytes of headers, and a SIZE chunk of 24 bytes.
    assert_refused(&file(&[size, missing_voxels]), "XYZI chunk at byte 44");
}

#[test]
fn a_damaged_scene_graph_is_refused_with_its_cause() {
    assert_refused(&file(&[axes_model(), transform(0, 0, &[])]), "loop");
    assert_refused(&file(&[axes_model(), transform(0, 5, &[])]), "no node 5");
    assert_refused(&file(&[axes_model(), shape(0, 1)]), "no model 1");

    let file_with_frame = |frame| file(&[axes_model(), transform(0, 1, frame), shape(1, 0)]);
    assert_refused(&file_with_frame(&[("_r", "0")]), "`0` is no rotation");
    assert_refused(&file_with_frame(&[("_t", "1 2")]), "`1 2` is no translation");
}

#[test]
fn a_scene_of_too_many_voxels_is_refused() {
    let mut voxels = Vec::new();
    for y in 0..=255 {
        for x in 0..=255 {
            voxels.push([x, y, 0, 1]);
        }
    }
    // The limit allows 1,024 copies of this sheet.
    let sheet = model([256, 256, 1], &voxels);
    assert_refused(&file(&[sheet, group(0, &[1; 1025]), shape(1, 0)]), "the limit is 67108864");
}

#[test]
fn a_scene_of_too_many_nodes_is_refused() {
    // Each group holds the next group twice, so every level doubles the scene.
    let mut chunks = Vec::from_iter((0..40).map(|id| group(id, &[id + 1, id + 1])));
    chunks.extend([axes_model(), shape(40, 0)]);
    assert_refused(&file(&chunks), "limit of 1048576 models or nodes");
}

#[test]
fn a_scene_that_lies_in_too_many_chunks_is_refused() {
    let transform_ids = Vec::from_iter(2..5002);
    let mut chunks = vec![group(0, &transform_ids), shape(1, 0)];
    for (index, id) in transform_ids.into_iter().enumerate() {
        let translation = format!("{} 0 0", 100 * index);
        chunks.push(transform(id, 1, &[("_t", &translation)]));
    }
    chunks.push(axes_model());
    assert_refused(&file(&chunks), "limit of 4096 chunks");
}

#[test]
fn a_scene_that_is_too_wide_is_refused() {
    let far_away = transform(2, 1, &[("_t", "2147483647 0 0")]);
    assert_refused(
        &file(&[axes_model(), group(0, &[1, 2]), shape(1, 0), far_away]),
        "voxels across",
    );
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = two_bars_file();
    for length in MAGIC.len()..whole.len() {
        assert_refused(&whole[..length], "cut short");
    }
}

fn structure_of(blocks: &BTreeMap<[i32; 3], Block>) -> Structure {
    let mut chunks = rustc_hash::FxHashMap::default();
    for (&position, &block) in blocks {
        let pos = BlockPos::from(position);
        let grid =
            chunks.entry(pos.chunk()).or_insert_with(|| Arc::new(BlockGrid::uniform(Block::AIR)));
        Arc::make_mut(grid).set(pos.local(), block);
    }
    let boxes = blocks.keys().map(|&position| BlockBox::of_size(position.into(), [1; 3]));
    Structure { bounds: boxes.reduce(BlockBox::union).unwrap(), chunks }
}

#[test]
fn colors_beyond_the_palette_become_the_nearest_and_plants_are_reported() {
    // The row holds 300 different colours, then sand with no colour of its own, and then a plant.
    let blocks = Blocks::built_in();
    let color_at = |x: i32| [(x % 254) as u8, (x % 254) as u8, (x / 254) as u8];
    let mut row = BTreeMap::new();
    for x in 0..300 {
        row.insert([x, 0, 0], Block { color: BlockColor::new(color_at(x), 255), ..Block::STONE });
    }
    row.insert([300, 0, 0], Block::SAND);
    row.insert([301, 0, 0], blocks.kind_id("poppy").unwrap().into());
    let tile_color = [9, 200, 250];

    let ExportedFile { bytes, warnings } =
        export(&structure_of(&row), &blocks, |_| tile_color).unwrap();
    // The file needs 301 colours, of which a palette holds 255.
    assert!(warnings[0].contains("46 of 301"), "{warnings:?}");
    assert!(warnings[1].ends_with("poppy"), "{warnings:?}");

    let imported = read(&bytes);
    for x in 0..300 {
        let color = block_in_row(&imported, x).color.rgba().unwrap();
        for (actual, expected) in color.into_iter().zip(color_at(x)) {
            assert!(actual.abs_diff(expected) <= 1, "at {x}");
        }
    }
    assert_eq!(block_in_row(&imported, 300).color, BlockColor::new(tile_color, 255));
    assert_eq!(imported.structure.bounds.size(), [301, 1, 1]);
}

/// Generates a block that a `.vox` file can hold exactly. Imported glass has an opacity of at
/// least 38, so no clearer glass is generated.
fn any_block() -> impl Strategy<Value = Block> {
    (any::<[u8; 3]>(), 0..3usize, 38..255u8).prop_map(|(rgb, choice, opacity)| match choice {
        0 => Block { color: BlockColor::new(rgb, 255), ..Block::STONE },
        1 => Block { color: BlockColor::new(rgb, 255), ..Block::GLOWSTONE },
        _ => Block { color: BlockColor::new(rgb, opacity), ..Block::GLASS },
    })
}

fn any_scattered_blocks() -> impl Strategy<Value = BTreeMap<[i32; 3], Block>> {
    let position = [-400..400, 0..WORLD_HEIGHT, -300..300];
    prop::collection::btree_map(position, any_block(), 1..20)
}

/// Generates [`two_bars_file`] with a few of its bytes overwritten.
fn any_damaged_file() -> impl Strategy<Value = Vec<u8>> {
    let changes = prop::collection::vec((any::<Index>(), any::<u8>()), 1..6);
    changes.prop_map(|changes| {
        let mut bytes = two_bars_file();
        // The end of the file is mostly its palette, in which any byte is valid.
        let length = bytes.len() - red_palette().len();
        for (position, byte) in changes {
            bytes[position.index(length)] = byte;
        }
        bytes
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(15),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_change_of_bytes_panics(bytes in any_damaged_file()) {
        if let Ok(ImportedModel { structure, .. }) = decode(&bytes, &Blocks::built_in()) {
            prop_assert_eq!(structure.occupied(), Some(structure.bounds));
            prop_assert_eq!(structure.bounds.within_height(), Some(structure.bounds));
        }
    }

    #[test]
    fn an_export_comes_back_block_for_block_from_models_that_fit_the_format(
        blocks in any_scattered_blocks(),
    ) {
        let structure = structure_of(&blocks);
        let exported = export(&structure, &Blocks::built_in(), |_| unreachable!()).unwrap();
        prop_assert!(exported.warnings.is_empty());

        // An import starts at the origin, so the blocks are moved back to where they were.
        let mut imported_blocks = BTreeMap::<[i32; 3], Block>::new();
        for (pos, block) in read(&exported.bytes).structure.blocks() {
            imported_blocks.insert(structure.bounds.min.offset(pos.into()).into(), block);
        }
        prop_assert_eq!(&imported_blocks, &blocks);

        let models = dot_vox::load_bytes(&exported.bytes).unwrap().models;
        let voxel_count: usize = models.iter().map(|model| model.voxels.len()).sum();
        prop_assert_eq!(voxel_count, blocks.len());
        for dot_vox::Model { size, voxels } in models {
            prop_assert!(size.x.max(size.y).max(size.z) <= 256);
            for voxel in voxels {
                prop_assert!(u32::from(voxel.x) < size.x);
                prop_assert!(u32::from(voxel.y) < size.y);
                prop_assert!(u32::from(voxel.z) < size.z);
            }
        }
    }
}
