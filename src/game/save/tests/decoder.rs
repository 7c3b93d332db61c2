//! Seeded properties of format 2's decoder: what is written reads back, and whatever else it is
//! given is either refused or sound.

use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::super::chunks::{pack, unpack_blocks};
use super::super::columns::parse;
use super::super::known_ids::KnownIds;
use super::*;
use crate::game::record::{BlockData, Bounded, MAX_SPREAD, SavedBlockData, SavedTrickle};
use crate::voxels::block::BlockColor;
use crate::voxels::block::KindId;
use crate::voxels::math::CHUNK_VOLUME;

const WIDE_IDS: [u16; 4] = [128, 256, 9000, 16_383];

fn known() -> KnownIds {
    KnownIds::of(&WIDE_IDS.map(|id| (id, String::new())))
}

fn any_id() -> impl Strategy<Value = u16> {
    prop_oneof![3 => 1..128u16, 1 => prop::sample::select(&WIDE_IDS)]
}

fn any_grid() -> impl Strategy<Value = BlockGrid> {
    let state = prop_oneof![4 => Just(0), 1 => 0..256u16, 1 => any::<u16>()];
    let color = any::<([u8; 3], u8)>().prop_map(|(rgb, opacity)| BlockColor::new(rgb, opacity));
    let color = prop_oneof![4 => Just(BlockColor::NONE), 1 => color];
    let edit = (prop::array::uniform3(0..48usize), any_id(), state, color);
    (any::<u32>(), vec(edit, 0..5)).prop_map(|(turn, edits)| {
        let mut grid = chunk_at_turn(turn);
        for ([x, y, z], id, state, color) in edits {
            grid.set(LocalPos::new(x, y, z), Block { kind: KindId(id), state, color });
        }
        grid
    })
}

/// For [`ITEM_COLUMN`]. Its numbers are short in decimal, so that they read back to the last bit.
fn any_column() -> impl Strategy<Value = SavedColumn> {
    let numbers =
        |limit: i32| prop::array::uniform3((-limit..limit).prop_map(|n| f64::from(n) / 64.0));
    let entity = (numbers(i32::MAX), numbers(64_000), -7.0..7.0f32, any_id(), any::<u32>())
        .prop_map(|(position, velocity, yaw, id, count)| {
            let kind = SavedEntityKind::DroppedItem { id: ItemId(id), count, wear: 0 };
            SavedEntity { position, velocity, yaw, kind }
        });
    let place = || [0..48, 0..240, -48..0];
    let stack = (any_id(), any::<u8>()).prop_map(|(id, count)| SavedStack {
        id: ItemId(id),
        count,
        wear: 0,
    });
    let chests = btree_map(place(), vec(prop::option::of(stack), 0..4), 0..3);
    let trickle =
        (place(), 0..=MAX_SPREAD).prop_map(|(into, spread)| SavedTrickle { into, spread });
    (vec(entity, 0..3), chests, vec(trickle, 0..3)).prop_map(|(entities, chests, trickles)| {
        let chest =
            |(position, slots)| SavedBlockData { position, data: BlockData::Container { slots } };
        SavedColumn { entities, block_data: chests.into_iter().map(chest).collect(), trickles }
    })
}

/// Each puts `bytes` in place of a few others.
fn any_splices(
    bytes: impl Strategy<Value = Vec<u8>>,
) -> impl Strategy<Value = Vec<(Index, usize, Vec<u8>)>> {
    vec((any::<Index>(), prop_oneof![9 => 0..4usize, 1 => Just(usize::MAX)], bytes), 1..3)
}

fn spliced(mut bytes: Vec<u8>, splices: Vec<(Index, usize, Vec<u8>)>) -> Vec<u8> {
    for (at, removed, added) in splices {
        let start = at.index(bytes.len() + 1);
        bytes.splice(start..start.saturating_add(removed).min(bytes.len()), added);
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
    fn sound_zlib_is_a_chunk_only_as_whole_planes_of_known_ids(
        planes in 0..11usize,
        extra in prop_oneof![2 => Just(0), 1 => 1..CHUNK_VOLUME],
        cell in 0..CHUNK_VOLUME,
        id in prop_oneof![any_id(), any::<u16>()],
    ) {
        let mut cells = vec![0; 11 * CHUNK_VOLUME];
        [cells[cell], cells[CHUNK_VOLUME + cell]] = id.to_le_bytes();
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&cells[..planes * CHUNK_VOLUME + extra]).unwrap();
        let stored = if planes > 1 { id } else { id % 256 };
        let is_known = stored < 128 || WIDE_IDS.contains(&stored);
        let read = unpack_blocks(&encoder.finish().unwrap(), &known());
        prop_assert_eq!(read.is_ok(), (1..=8).contains(&planes) && extra == 0 && is_known);
        if let Ok(grid) = read {
            let place = LocalPos::new(cell % 48, cell / 2304, cell / 48 % 48);
            prop_assert_eq!(grid.get(place), Block::new(KindId(stored)));
        }
    }

    #[test]
    fn any_record_reads_back_and_an_edited_one_is_refused_or_within_its_limits(
        column in any_column(),
        splices in any_splices(r#"[0-9]{0,3}|e[0-9]{1,3}|[-.,:"\[\]{}]|null"#.prop_map(String::into_bytes)),
    ) {
        let text = serde_json::to_string(&column).unwrap();
        prop_assert_eq!(parse(&text, ITEM_COLUMN, &known()).unwrap(), column);
        let edited = String::from_utf8(spliced(text.into_bytes(), splices)).unwrap();
        if let Ok(read) = parse(&edited, ITEM_COLUMN, &known()) {
            prop_assert_eq!(&read.within_limits(), &read);
            prop_assert!(read.item_ids().all(|id| id.0 < 128 || WIDE_IDS.contains(&id.0)));
            let chests = read.block_data.iter().map(|block| block.position);
            for [x, y, z] in chests.chain(read.trickles.iter().map(|trickle| trickle.into)) {
                prop_assert!((0..48).contains(&x) && (0..240).contains(&y) && (-48..0).contains(&z));
            }
        }
    }
}
