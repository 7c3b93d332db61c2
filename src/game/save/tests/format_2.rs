//! Tests of what format 2 adds: block states, high ids, entities and block data.

use super::*;
use crate::game::record::{BlockData, SavedBlockData};

#[test]
fn kinds_and_states_come_back_whole() {
    let sandbox = Sandbox::new();
    let blocks = Blocks::parse("[blocks.far]\nid = 9000", "f").unwrap();
    let path = sandbox.create("a").unwrap();
    let far = blocks.kind_id("far").unwrap();
    // These blocks need one, two, three and four planes.
    let samples = [
        Block::STONE,
        Block::new(far),
        Block { state: 5, ..Block::STONE },
        Block { state: 0xab00, ..Block::new(far) },
    ];
    let chunks = [0, 1, 2, 3].map(|level| {
        let mut grid = chunk_of_revision(1);
        grid.set(LocalPos::new(47, 47, 47), samples[level]);
        (ITEM_COLUMN.chunk(level), Arc::new(grid))
    });
    let world = OpenWorld::open(&path, &blocks).unwrap();
    world.submit(Snapshot { chunks: chunks.to_vec(), ..snapshot(1, &[]) });
    drop(world);

    // The world is read back without its blocks file.
    let world = read(&path).unwrap();
    for (pos, grid) in chunks {
        assert!(stored_chunk(&world, pos) == *grid, "{pos:?}");
    }
    assert_eq!(world.blocks().kind_id("far"), Some(far));
}

#[test]
fn a_column_is_replaced_whole_and_others_are_left_alone() {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let slots = vec![None, Some(SavedStack { id: ItemId(35), count: 7, wear: 0 })];
    let chest = SavedBlockData { position: [50, 9, 0], data: BlockData::Container { slots } };
    let chest_column = SavedColumn { block_data: vec![chest], ..Default::default() };
    let only_chest = SavedColumns::from([(ColumnPos::new(1, 0), chest_column)]);
    let save = |columns| play(&path).unwrap().submit(Snapshot { columns, ..snapshot(4, &[]) });

    save(only_chest.clone());
    let mut both = columns_of_revision(3);
    both.extend(only_chest.clone());
    assert_eq!(*read(&path).unwrap().column_records(), both);
    save(SavedColumns::from([(ITEM_COLUMN, SavedColumn::default())]));
    assert_eq!(*read(&path).unwrap().column_records(), only_chest);
}

#[test]
fn a_damaged_record_is_named_and_kept_while_the_rest_plays() {
    let chest = |position: &str| {
        format!(r#"{{"position": {position}, "data": {{"container": {{"slots": []}}}}}}"#)
    };
    let holding = |blocks: &[String]| format!(r#"'{{"block_data": [{}]}}'"#, blocks.join(","));
    // The edited values come from `columns_of_revision`: 70.0 is the item's y, and 9 is its id.
    assert_bad_record_is_kept("substr(data, 1, 30)", "EOF");
    assert_bad_record_is_kept("x'00ff'", "not text");
    assert_bad_record_is_kept("replace(data, 'dropped_item', 'dragon')", "dragon");
    assert_bad_record_is_kept("replace(data, 'entities', 'entitles')", "entitles");
    assert_bad_record_is_kept("replace(data, '70.0', '7e10')", "a coordinate is 7e10");
    assert_bad_record_is_kept("replace(data, ':9,', ':900,')", "id 900");
    assert_bad_record_is_kept(&holding(&[chest("[0, 9, 0]")]), "block 0,9,0 is not in it");
    assert_bad_record_is_kept(&holding(&[chest("[0, 9, -1]"), chest("[0, 9, -1]")]), "twice");
}

/// Replaces a record with the SQL expression `data`. Asserts that only its column fails, because of
/// `cause`, and that saving leaves the record alone.
#[track_caller]
fn assert_bad_record_is_kept(data: &str, cause: &str) {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    run_sql(&path, &format!("UPDATE columns SET data = {data}"));
    let first_row = || -> String {
        let query = "SELECT hex(data) FROM columns ORDER BY rowid";
        Connection::open(&path).unwrap().query_row(query, [], |row| row.get(0)).unwrap()
    };
    let damaged = first_row();

    let world = play(&path).unwrap();
    let source = world.stored().source().unwrap();
    let message = error_message(source.column(ITEM_COLUMN));
    for words in [path.to_str().unwrap(), "the record of column 0,-1 is damaged", cause] {
        assert_says(&message, words);
    }
    source.column(EDITED.column()).unwrap();
    // A flying player can still drop items into the missing column, which gives it a new record.
    world.submit(snapshot(4, &[]));
    world.flush().unwrap();
    assert_eq!(first_row(), damaged);
    assert_eq!(*read(&path).unwrap().column_records(), columns_of_revision(4));
    assert_eq!(check(&path).unwrap().damaged_records.len(), 1);
}
