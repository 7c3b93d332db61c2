//! Property tests of format 2's decoder. Whatever is written must read back, and any other input
//! must be either refused or valid.

use std::ops::Range;

use proptest::array::uniform3;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::super::chunks::{pack, unpack_blocks};
use super::super::columns::parse;
use super::super::known_ids::KnownIds;
use super::*;
use crate::game::record::{BlockData, Bounded, MAX_SPREAD, SavedBlockData, SavedTrickle};
use crate::voxels::block::{BlockColor, KindId};
use crate::voxels::math::{CHUNK_VOLUME, WORLD_HEIGHT};

/// The ids that the tests' table holds, besides those below 128 that are always allowed.
const WIDE_IDS: [u16; 4] = [128, 256, 9000, 16_383];
/// A pattern for the pieces of JSON that are spliced into a record.
const JSON_FRAGMENT: &str = r#"[0-9]{0,3}|e[0-9]{1,3}|[-.,:"\[\]{}]|null"#;

fn known() -> KnownIds {
    KnownIds::of(&WIDE_IDS.map(|id| (id, String::new())))
}

fn is_known(id: u16) -> bool {
    id < 128 || WIDE_IDS.contains(&id)
}

fn any_id() -> impl Strategy<Value = u16> {
    // The number before each `=>` is the relative weight of that choice.
    prop_oneof![3 => 1..128u16, 1 => prop::sample::select(&WIDE_IDS)]
}

fn any_block() -> impl Strategy<Value = Block> {
    let state = prop_oneof![4 => Just(0), 1 => 0..256u16, 1 => any::<u16>()];
    let color = any::<([u8; 3], u8)>().prop_map(|(rgb, opacity)| BlockColor::new(rgb, opacity));
    let color = prop_oneof![4 => Just(BlockColor::NONE), 1 => color];
    (any_id(), state, color).prop_map(|(id, state, color)| Block { kind: KindId(id), state, color })
}

fn any_grid() -> impl Strategy<Value = BlockGrid> {
    let edits = vec((uniform3(0..CHUNK_SIZE), any_block()), 0..5);
    (any::<u32>(), edits).prop_map(|(revision, edits)| {
        let mut grid = chunk_of_revision(revision);
        for ([x, y, z], block) in edits {
            grid.set(LocalPos::new(x, y, z), block);
        }
        grid
    })
}

/// Generates vectors of 64ths. Such numbers are short in decimal, so they read back to the last
/// bit.
fn any_vector(max_64ths: i32) -> impl Strategy<Value = [f64; 3]> {
    uniform3((-max_64ths..max_64ths).prop_map(|count| f64::from(count) / 64.0))
}

prop_compose! {
    fn any_dropped_item()(
        position in any_vector(i32::MAX),
        velocity in any_vector(64_000),
        yaw in -7.0..7.0f32,
        id in any_id(),
        count in any::<u32>(),
    ) -> SavedEntity {
        let kind = SavedEntityKind::DroppedItem { id: ItemId(id), count, wear: 0 };
        SavedEntity { position, velocity, yaw, kind }
    }
}

fn any_stack() -> impl Strategy<Value = SavedStack> {
    (any_id(), any::<u8>()).prop_map(|(id, count)| SavedStack { id: ItemId(id), count, wear: 0 })
}

/// Returns the ranges of x, y and z within [`ITEM_COLUMN`].
fn column_ranges() -> [Range<i32>; 3] {
    [0..48, 0..WORLD_HEIGHT, -48..0]
}

fn any_trickle() -> impl Strategy<Value = SavedTrickle> {
    (column_ranges(), 0..=MAX_SPREAD).prop_map(|(into, spread)| SavedTrickle { into, spread })
}

prop_compose! {
    /// Generates a record for [`ITEM_COLUMN`].
    fn any_column()(
        entities in vec(any_dropped_item(), 0..3),
        chests in btree_map(column_ranges(), vec(prop::option::of(any_stack()), 0..4), 0..3),
        trickles in vec(any_trickle(), 0..3),
    ) -> SavedColumn {
        let mut block_data = Vec::new();
        for (position, slots) in chests {
            block_data.push(SavedBlockData { position, data: BlockData::Container { slots } });
        }
        SavedColumn { entities, block_data, trickles }
    }
}

/// An edit that replaces some bytes with others.
#[derive(Debug)]
struct Splice {
    start: Index,
    /// The number of bytes to remove. `usize::MAX` removes all the rest.
    removed: usize,
    added: Vec<u8>,
}

fn any_splices(added: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<Splice>> {
    let removed = prop_oneof![9 => 0..4usize, 1 => Just(usize::MAX)];
    let splice = (any::<Index>(), removed, added).prop_map(|(start, removed, added)| Splice {
        start,
        removed,
        added,
    });
    vec(splice, 1..3)
}

fn spliced(mut bytes: Vec<u8>, splices: Vec<Splice>) -> Vec<u8> {
    for splice in splices {
        let start = splice.start.index(bytes.len() + 1);
        let end = start.saturating_add(splice.removed).min(bytes.len());
        bytes.splice(start..end, splice.added);
    }
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        cases: 500,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_chunk_reads_back_and_damage_never_gives_another(
        grid in any_grid(),
        splices in any_splices(vec(any::<u8>(), 0..4)),
    ) {
        let packed = pack(&grid).unwrap();
        prop_assert!(unpack_blocks(&packed, &known()).unwrap() == grid);
        if let Ok(read) = unpack_blocks(&spliced(packed, splices), &known()) {
            prop_assert!(read == grid);
        }
    }

    #[test]
    fn valid_zlib_is_a_chunk_only_as_whole_planes_of_known_ids(
        planes in 0..11usize,
        extra in prop_oneof![2 => Just(0), 1 => 1..CHUNK_VOLUME],
        cell in 0..CHUNK_VOLUME,
        id in prop_oneof![any_id(), any::<u16>()],
    ) {
        // The first plane holds the low byte of each id, and the second holds the high byte.
        let mut cells = vec![0; 11 * CHUNK_VOLUME];
        let [low_byte, high_byte] = id.to_le_bytes();
        cells[cell] = low_byte;
        cells[CHUNK_VOLUME + cell] = high_byte;
        let packed = zlib(&cells[..planes * CHUNK_VOLUME + extra]);
        let stored = if planes > 1 { id } else { low_byte.into() };
        let read = unpack_blocks(&packed, &known());
        // A chunk has at most eight planes.
        prop_assert_eq!(read.is_ok(), (1..=8).contains(&planes) && extra == 0 && is_known(stored));
        if let Ok(grid) = read {
            // Within a plane, x changes fastest, then z, and then y.
            let row = cell / CHUNK_SIZE;
            let place = LocalPos::new(cell % CHUNK_SIZE, row / CHUNK_SIZE, row % CHUNK_SIZE);
            prop_assert_eq!(grid.get(place), Block::new(KindId(stored)));
        }
    }

    #[test]
    fn any_record_reads_back_and_an_edited_one_is_refused_or_within_its_limits(
        column in any_column(),
        splices in any_splices(JSON_FRAGMENT.prop_map(String::into_bytes)),
    ) {
        let text = serde_json::to_string(&column).unwrap();
        prop_assert_eq!(parse(&text, ITEM_COLUMN, &known()).unwrap(), column);
        let edited = String::from_utf8(spliced(text.into_bytes(), splices)).unwrap();
        if let Ok(read) = parse(&edited, ITEM_COLUMN, &known()) {
            prop_assert_eq!(&read.within_limits(), &read);
            prop_assert!(read.item_ids().all(|id| is_known(id.0)));
            let [xs, ys, zs] = column_ranges();
            let chests = read.block_data.iter().map(|block| block.position);
            for [x, y, z] in chests.chain(read.trickles.iter().map(|trickle| trickle.into)) {
                prop_assert!(xs.contains(&x) && ys.contains(&y) && zs.contains(&z));
            }
        }
    }
}
