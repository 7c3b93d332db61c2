//! Files are put together here byte by byte, so that no fault in the writer can hide one in the reader.

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::import::decode;
use super::*;
use crate::content::Blocks;
use crate::voxels::block::{Block, BlockColor};
use crate::voxels::math::{BlockBox, BlockPos};
use crate::voxels::world::{BlockGrid, Structure};

fn ints(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn chunk(id: &str, parts: &[&[u8]]) -> Vec<u8> {
    let content = parts.concat();
    [id.as_bytes(), &ints(&[content.len() as i32, 0]), &content].concat()
}

fn dictionary(entries: &[(&str, &str)]) -> Vec<u8> {
    let strings = entries.iter().flat_map(|&(key, value)| [key, value]);
    let strings = strings.flat_map(|text| [ints(&[text.len() as i32]), text.into()].concat());
    ints(&[entries.len() as i32]).into_iter().chain(strings).collect()
}

pub fn file(chunks: &[Vec<u8>]) -> Vec<u8> {
    let children = chunks.concat();
    [b"VOX ", &ints(&[150])[..], b"MAIN", &ints(&[0, children.len() as i32]), &children].concat()
}

pub fn model(size: [i32; 3], voxels: &[[u8; 4]]) -> Vec<u8> {
    let list = chunk("XYZI", &[&ints(&[voxels.len() as i32]), voxels.as_flattened()]);
    [chunk("SIZE", &[&ints(&size)]), list].concat()
}

/// `color_of` is given each index, from 1.
pub fn palette(color_of: impl Fn(u8) -> [u8; 3]) -> Vec<u8> {
    let colors = (1..=255).map(color_of).chain([[0; 3]]).flat_map(|[r, g, b]| [r, g, b, 255]);
    chunk("RGBA", &[&Vec::from_iter(colors)])
}

pub fn material(index: i32, properties: &[(&str, &str)]) -> Vec<u8> {
    chunk("MATL", &[&ints(&[index]), &dictionary(properties)])
}

fn transform(number: i32, child: i32, layer: i32, frame: &[(&str, &str)]) -> Vec<u8> {
    chunk("nTRN", &[&ints(&[number, 0, child, -1, layer, 1]), &dictionary(frame)])
}

fn group(number: i32, children: &[i32]) -> Vec<u8> {
    chunk("nGRP", &[&ints(&[number, 0, children.len() as i32]), &ints(children)])
}

fn shape(number: i32, model: i32) -> Vec<u8> {
    chunk("nSHP", &[&ints(&[number, 0, 1, model, 0])])
}

fn read(bytes: &[u8]) -> ImportedModel {
    decode(bytes, &Blocks::built_in()).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    format!("{:#}", decode(bytes, &Blocks::built_in()).err().expect("a refusal"))
}

/// The red of each block, which [`reds`] makes its index.
fn indices(model: &ImportedModel) -> BTreeMap<[i32; 3], u8> {
    model
        .structure
        .blocks()
        .map(|(pos, block)| (pos.into(), block.color.rgba().unwrap()[0]))
        .collect()
}

fn reds() -> Vec<u8> {
    palette(|index| [index, 0, 0])
}

/// A corner, and a voxel along each of x, y and z from it.
fn axes() -> Vec<u8> {
    model([2, 2, 2], &[[0, 0, 0, 1], [1, 0, 0, 2], [0, 1, 0, 3], [0, 0, 1, 4]])
}

/// A bar, turned, moved, and moved again with its group; and the same bar as it is. The nodes are out of order.
fn scene() -> Vec<u8> {
    file(&[
        model([3, 1, 1], &[[0, 0, 0, 1], [1, 0, 0, 2], [2, 0, 0, 3]]),
        shape(9, 0),
        // x becomes y, and y becomes −x.
        transform(7, 9, 0, &[("_r", "17"), ("_t", "10 0 0")]),
        transform(0, 1, -1, &[]),
        group(1, &[2, 4]),
        transform(2, 9, 0, &[]),
        transform(4, 5, 0, &[("_t", "0 0 5")]),
        group(5, &[7]),
        reds(),
        material(2, &[("_type", "_glass"), ("_trans", "0.6")]),
    ])
}

#[test]
fn z_is_up_and_nothing_is_mirrored() {
    let found = indices(&read(&file(&[axes(), reds()])));
    assert_eq!(found, [([0, 0, 1], 1), ([1, 0, 1], 2), ([0, 0, 0], 3), ([0, 1, 1], 4)].into());
}

#[test]
fn every_color_is_exact_and_a_file_with_no_palette_has_the_default() {
    let row = model([255, 1, 1], &Vec::from_iter((1..=255).map(|index| [index - 1, 0, 0, index])));
    let color_of = |index: u8| [index, index.wrapping_mul(37), !index];
    let color_at = |model: &ImportedModel, index: u8| {
        model.structure.get(BlockPos::new(i32::from(index) - 1, 0, 0)).color
    };
    let own = read(&file(&[row.clone(), palette(color_of)]));
    for index in 1..=255 {
        assert_eq!(color_at(&own, index), BlockColor::new(color_of(index), 255));
    }
    assert!(own.structure.blocks().all(|(_, block)| block.kind == Block::STONE.kind));
    let default = read(&file(&[row]));
    for (index, rgb) in
        [(1, [255; 3]), (2, [255, 255, 0xcc]), (216, [0xee, 0, 0]), (255, [0x11; 3])]
    {
        assert_eq!(color_at(&default, index), BlockColor::new(rgb, 255), "{index}");
    }
}

#[test]
fn models_stand_where_their_nodes_put_them() {
    let expected = [
        ([0, 0, 1], 1),
        ([1, 0, 1], 2),
        ([2, 0, 1], 3),
        ([10, 5, 2], 1),
        ([10, 5, 1], 2),
        ([10, 5, 0], 3),
    ];
    assert_eq!(indices(&read(&scene())), expected.into());
}

#[test]
fn materials_old_and_new_choose_the_kind_and_what_is_lost_is_named() {
    let old = |index, kind, weight: f32| {
        chunk("MATT", &[&ints(&[index, kind, weight.to_bits() as i32, 0])])
    };
    let found = read(&file(&[
        model([7, 1, 1], &Vec::from_iter((0..7).map(|x| [x, 0, 0, x + 1]))),
        material(1, &[("_type", "_glass"), ("_alpha", "0.6"), ("_trans", "0.6")]),
        material(2, &[("_type", "_emit"), ("_emit", "0.3")]),
        material(3, &[("_type", "_diffuse"), ("_emit", "1"), ("_trans", "1")]),
        material(4, &[("_type", "_metal"), ("_metal", "0.8")]),
        old(5, 2, 1.0),
        old(6, 3, 0.5),
        material(7, &[("_type", "_emit"), ("_emit", "0")]),
        material(8, &[("_type", "_media")]),
        material(256, &[]),
    ]));
    let blocks =
        found.structure.blocks().map(|(_, it)| (Block::new(it.kind), it.color.rgba().unwrap()[3]));
    let stone = (Block::STONE, 255);
    let glowing = (Block::GLOWSTONE, 255);
    assert_eq!(
        Vec::from_iter(blocks),
        [(Block::GLASS, 102), glowing, stone, stone, (Block::GLASS, 38), glowing, stone]
    );
    assert_eq!(found.warnings, ["its metal is drawn matt"]);
}

#[test]
fn what_is_hidden_or_in_a_later_frame_is_left_out_with_a_warning() {
    let dot = |index| model([1; 3], &[[0, 0, 0, index]]);
    let hidden = chunk("LAYR", &[&ints(&[3]), &dictionary(&[("_hidden", "1")]), &ints(&[-1])]);
    let layered = [
        transform(0, 1, -1, &[]),
        group(1, &[2, 4]),
        transform(2, 3, 0, &[]),
        shape(3, 0),
        transform(4, 5, 3, &[]),
        shape(5, 1),
        hidden,
    ];
    let frames = [
        &ints(&[0, 0, 2, 1])[..],
        &dictionary(&[("_f", "7")]),
        &ints(&[0]),
        &dictionary(&[("_f", "0")]),
    ];
    for (more, warning) in [
        (layered.concat(), "hidden"),
        (chunk("PACK", &[&ints(&[2])]), "first frame"),
        (chunk("nSHP", &frames), "first frame"),
    ] {
        let found = read(&file(&[dot(1), dot(2), reds(), more]));
        assert_eq!(indices(&found), [([0; 3], 1)].into());
        assert!(found.warnings[0].contains(warning), "{:?}", found.warnings);
    }
    assert_eq!(
        indices(&read(&file(&[dot(1), dot(2), reds()]))),
        [([0; 3], 1), ([3, 0, 0], 2)].into()
    );
}

#[test]
fn a_model_higher_than_the_world_is_made_to_fit() {
    let pole = Vec::from_iter((0..=255).map(|z| [0, 0, z, if z == 255 { 9 } else { 1 }]));
    let found = read(&file(&[model([1, 1, 256], &pole), reds()]));
    assert_eq!((found.structure.bounds.size(), indices(&found)[&[0, 239, 0]]), ([1, 240, 1], 9));
    assert!(found.warnings[0].contains("256 voxels high"));
}

#[test]
fn a_model_that_is_made_smaller_keeps_its_skin() {
    let tower = (0..25 * 256).map(|it| [(it % 5) as u8, (it / 5 % 5) as u8, (it / 25) as u8]);
    let is_core = |[x, y, z]: [u8; 3]| x % 4 > 0 && y % 4 > 0 && z % 255 > 0;
    let tower = tower.map(|at| [at[0], at[1], at[2], 1 + u8::from(is_core(at))]);
    let found = indices(&read(&file(&[model([5, 5, 256], &Vec::from_iter(tower)), reds()])));
    assert_eq!(found.len(), 4 * 4 * 240);
    for (&[x, y, z], &index) in &found {
        assert_eq!(index == 2, x % 3 > 0 && z % 3 > 0 && y % 239 > 0, "at {x}, {y}, {z}");
    }
}

#[test]
fn the_version_says_which_of_two_models_in_one_place_is_seen() {
    let dot = |index| model([1; 3], &[[0, 0, 0, index]]);
    let mut bytes = file(&[dot(1), dot(2), reds(), group(0, &[1, 2]), shape(1, 0), shape(2, 1)]);
    assert_eq!(indices(&read(&bytes))[&[0; 3]], 2);
    bytes[4] = 200;
    assert_eq!(indices(&read(&bytes))[&[0; 3]], 1);
}

#[test]
fn a_mixed_material_keeps_its_transparency_and_is_named() {
    for (properties, kind, is_named) in [
        ([("_type", "_blend"), ("_alpha", "0.5"), ("_metal", "0")], Block::GLASS, false),
        ([("_type", "_blend"), ("_alpha", "0.5"), ("_metal", "0.2")], Block::GLASS, true),
        ([("_type", "_blend"), ("_alpha", "0"), ("_emit", "1")], Block::STONE, true),
        ([("_type", "_glass"), ("_alpha", "0.5"), ("_media_type", "_emit")], Block::GLASS, true),
    ] {
        let found = read(&file(&[model([1; 3], &[[0, 0, 0, 1]]), material(1, &properties)]));
        assert_eq!(found.structure.get(BlockPos::default()).kind, kind.kind);
        assert_eq!(found.warnings.concat().contains("mixed"), is_named, "{properties:?}");
    }
}

#[test]
fn damage_and_excess_are_refused_with_their_causes() {
    let full = model(
        [256, 256, 1],
        &Vec::from_iter((0..=u16::MAX).map(|it| [it as u8, (it >> 8) as u8, 0, 1])),
    );
    let doubling = (0..40).map(|number| group(number, &[number + 1; 2]));
    let spread =
        (0..5000).map(|it| transform(2 + it, 1, 0, &[("_t", &format!("{} 0 0", 100 * it))]));
    let spread = [group(0, &Vec::from_iter(2..5002)), shape(1, 0)].into_iter().chain(spread);
    let far = transform(2, 1, 0, &[("_t", "2147483647 0 0")]);
    for (chunks, cause) in [
        (vec![], "no voxels"),
        (vec![chunk("TDCZ", &[])], "Teardown"),
        (vec![chunk("XYZI", &[&ints(&[0])])], "no SIZE"),
        (
            vec![chunk("SIZE", &[&ints(&[1, 1, 1])]), chunk("XYZI", &[&ints(&[i32::MAX])])],
            "XYZI chunk at byte 44",
        ),
        (vec![axes(), transform(0, 0, 0, &[])], "loop"),
        (vec![axes(), transform(0, 5, 0, &[])], "no node 5"),
        (vec![axes(), shape(0, 1)], "no model 1"),
        (vec![axes(), transform(0, 1, 0, &[("_r", "0")]), shape(1, 0)], "`0` is no rotation"),
        (
            vec![axes(), transform(0, 1, 0, &[("_t", "1 2")]), shape(1, 0)],
            "`1 2` is no translation",
        ),
        (vec![full, group(0, &[1; 1025]), shape(1, 0)], "the limit is 67108864"),
        (doubling.chain([axes(), shape(40, 0)]).collect(), "limit of 1048576 models or nodes"),
        (spread.chain([axes()]).collect(), "limit of 4096 chunks"),
        (vec![axes(), group(0, &[1, 2]), shape(1, 0), far], "voxels across"),
    ] {
        let message = refusal(&file(&chunks));
        assert!(message.contains(cause), "{message}");
    }
    assert!(refusal(b"\x89PNG").contains("not a MagicaVoxel file"));
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = scene();
    for length in 4..whole.len() {
        assert!(refusal(&whole[..length]).contains("cut short"), "at {length}");
    }
}

fn structure_of(blocks: &BTreeMap<[i32; 3], Block>) -> Structure {
    let mut chunks = rustc_hash::FxHashMap::default();
    for (&at, &block) in blocks {
        let pos = BlockPos::from(at);
        let grid =
            chunks.entry(pos.chunk()).or_insert_with(|| Arc::new(BlockGrid::uniform(Block::AIR)));
        Arc::make_mut(grid).set(pos.local(), block);
    }
    let bounds =
        blocks.keys().map(|&at| BlockBox::of_size(at.into(), [1; 3])).reduce(BlockBox::union);
    Structure { bounds: bounds.unwrap(), chunks }
}

#[test]
fn colors_past_the_palette_give_way_to_the_nearest_and_plants_are_named() {
    let blocks = Blocks::built_in();
    let grey = |x: i32| BlockColor::new([(x % 254) as u8, (x % 254) as u8, (x / 254) as u8], 255);
    let mut row = BTreeMap::from_iter(
        (0..300).map(|x| ([x, 0, 0], Block { color: grey(x), ..Block::STONE })),
    );
    row.extend([
        ([300, 0, 0], Block::SAND),
        ([301, 0, 0], blocks.kind_id("poppy").unwrap().into()),
    ]);
    let (bytes, warnings) = export(&structure_of(&row), &blocks, |_| [9, 200, 250]).unwrap();
    assert!(warnings[0].contains("46 of 301") && warnings[1].ends_with("poppy"), "{warnings:?}");
    let back = read(&bytes).structure;
    let color_at = |x| back.get(BlockPos::new(x, 0, 0)).color.rgba().unwrap();
    assert!(
        (0..300)
            .all(|x| (0..3).all(|it| color_at(x)[it].abs_diff(grey(x).rgba().unwrap()[it]) <= 1))
    );
    assert_eq!((color_at(300), back.bounds.size()), ([9, 200, 250, 255], [301, 1, 1]));
}

fn any_block() -> impl Strategy<Value = Block> {
    (any::<[u8; 3]>(), 0..3usize, 38..255u8).prop_map(|(rgb, kind, opacity)| {
        let (kind, opacity) =
            [(Block::STONE, 255), (Block::GLOWSTONE, 255), (Block::GLASS, opacity)][kind];
        Block { color: BlockColor::new(rgb, opacity), ..kind }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_change_of_bytes_panics(changes in prop::collection::vec((any::<Index>(), any::<u8>()), 1..6)) {
        let mut bytes = scene();
        // Most of the file is its palette, in which any byte is good.
        let length = bytes.len() - reds().len();
        for (place, byte) in changes {
            bytes[place.index(length)] = byte;
        }
        if let Ok(ImportedModel { structure, .. }) = decode(&bytes, &Blocks::built_in()) {
            prop_assert_eq!(structure.occupied(), Some(structure.bounds));
            prop_assert_eq!(structure.bounds.within_height(), Some(structure.bounds));
        }
    }

    #[test]
    fn an_export_comes_back_block_for_block_from_models_that_fit_the_format(
        blocks in prop::collection::btree_map([-400..400, 0..240, -300..300], any_block(), 1..20),
    ) {
        let structure = structure_of(&blocks);
        let (bytes, warnings) = export(&structure, &Blocks::built_in(), |_| unreachable!()).unwrap();
        prop_assert!(warnings.is_empty());
        let min = structure.bounds.min;
        let back = read(&bytes).structure;
        let moved = back.blocks().map(|(pos, block)| (min.offset(pos.into()).into(), block));
        prop_assert_eq!(&BTreeMap::<[i32; 3], _>::from_iter(moved), &blocks);
        let models = dot_vox::load_bytes(&bytes).unwrap().models;
        prop_assert_eq!(models.iter().map(|it| it.voxels.len()).sum::<usize>(), blocks.len());
        for dot_vox::Model { size, voxels } in models {
            prop_assert!(size.x.max(size.y).max(size.z) <= 256);
            prop_assert!(voxels.iter().all(|it| u32::from(it.x) < size.x && u32::from(it.y) < size.y && u32::from(it.z) < size.z));
        }
    }
}
