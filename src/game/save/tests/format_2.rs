//! States, high ids, entities and block data.

use super::*;
use crate::game::record::{BlockData, SavedBlockData};

#[test]
fn kinds_and_states_come_back_whole() {
    let home = Home::new();
    let blocks = Blocks::parse("[blocks.far]\nid = 9000", "f").unwrap();
    let path = home.create("a").unwrap();
    let far = blocks.kind_id("far").unwrap();
    // They need one, two, three and four planes.
    let samples = [
        Block::STONE,
        Block::new(far),
        Block { state: 5, ..Block::STONE },
        Block { state: 0xab00, ..Block::new(far) },
    ];
    let chunks = [0, 1, 2, 3].map(|level| {
        let mut grid = chunk_at_turn(1);
        grid.set(LocalPos::new(47, 47, 47), samples[level]);
        (ITEM_COLUMN.chunk(level), Arc::new(grid))
    });
    OpenWorld::open(&path, &blocks)
        .unwrap()
        .submit(Snapshot { chunks: chunks.to_vec(), ..snapshot(1, &[]) });

    // Without its blocks file, too.
    let world = read(&path).unwrap();
    for (pos, grid) in chunks {
        assert!(stored_chunk(&world, pos) == *grid, "{pos:?}");
    }
    assert_eq!(world.blocks().kind_id("far"), Some(far));
}

#[test]
fn a_column_is_replaced_whole_and_others_are_left_alone() {
    let home = Home::new();
    let path = home.played();
    let slots = vec![None, Some(SavedStack { id: ItemId(35), count: 7, wear: 0 })];
    let chest = SavedBlockData { position: [50, 9, 0], data: BlockData::Container { slots } };
    let other =
        (ColumnPos::new(1, 0), SavedColumn { block_data: vec![chest], ..Default::default() });
    let save = |columns| play(&path).unwrap().submit(Snapshot { columns, ..snapshot(4, &[]) });

    save([other.clone()].into());
    let mut both = columns_at_turn(3);
    both.extend([other.clone()]);
    assert_eq!(*read(&path).unwrap().column_records(), both);
    save([(ITEM_COLUMN, SavedColumn::default())].into());
    assert_eq!(*read(&path).unwrap().column_records(), [other].into());
}

#[test]
fn a_damaged_record_is_named_and_kept_while_the_rest_plays() {
    let chest = |position: &str| {
        format!(r#"{{"position": {position}, "data": {{"container": {{"slots": []}}}}}}"#)
    };
    let holding = |blocks: &[String]| format!(r#"'{{"block_data": [{}]}}'"#, blocks.join(","));
    for (data, cause) in [
        ("substr(data, 1, 30)".to_owned(), "EOF"),
        ("x'00ff'".into(), "not text"),
        ("replace(data, 'dropped_item', 'dragon')".into(), "dragon"),
        ("replace(data, 'entities', 'entitles')".into(), "entitles"),
        ("replace(data, '70.0', '7e10')".into(), "a coordinate is 7e10"),
        ("replace(data, ':9,', ':900,')".into(), "id 900"),
        (holding(&[chest("[0, 9, 0]")]), "block 0,9,0 is not in it"),
        (holding(&[chest("[0, 9, -1]"), chest("[0, 9, -1]")]), "twice"),
    ] {
        let home = Home::new();
        let path = home.played();
        run_sql(&path, &format!("UPDATE columns SET data = {data}"));
        let first_row = || {
            let query = "SELECT hex(data) FROM columns ORDER BY rowid";
            Connection::open(&path)
                .unwrap()
                .query_row(query, [], |row| row.get::<_, String>(0))
                .unwrap()
        };
        let damaged = first_row();

        let world = play(&path).unwrap();
        let source = world.stored().source().unwrap();
        let message = refusal(source.column(ITEM_COLUMN));
        for words in [path.to_str().unwrap(), "the record of column 0,-1 is damaged", cause] {
            assert_says(&message, words);
        }
        source.column(EDITED.column()).unwrap();
        // A flying player can still throw things into the gap.
        world.submit(snapshot(4, &[]));
        world.flush().unwrap();
        assert_eq!(first_row(), damaged);
        assert_eq!(*read(&path).unwrap().column_records(), columns_at_turn(4));
        assert_eq!(check(&path).unwrap().damaged_records.len(), 1);
    }
}
