//! Reading and importing Pyrite's saves.

use super::super::chunks::pack;
use super::super::database::beside;
use super::*;
use crate::voxels::math::{CHUNK_SIZE, WORLD_HEIGHT};
use crate::voxels::world::Light;

/// The real save in the shared folder.
pub fn valley() -> Option<PathBuf> {
    crate::skip::shared("pyrite-valley/world.db")
}

/// A save as older versions of Pyrite wrote it, with no light: one column of stone, 20 high.
pub fn old_save(home: &Home) -> PathBuf {
    let path = home.root.path().join("old save.db");
    let connection = Connection::open(&path).unwrap();
    let schema = r#"
        PRAGMA journal_mode = WAL;
        CREATE TABLE chunks (x INTEGER, y INTEGER, z INTEGER, data BLOB, PRIMARY KEY (x, y, z));
        CREATE TABLE player_data (id INTEGER PRIMARY KEY, data TEXT);
        INSERT INTO player_data VALUES (1, '{"inventory": [4, 3], "counts": [7, 0]}');"#;
    connection.execute_batch(schema).unwrap();
    let stone = Grid::from_rows(|y, _| [if y < 20 { 4 } else { 0 }; CHUNK_SIZE]);
    connection
        .execute(
            "INSERT INTO chunks VALUES (15, 0, 15, ?1)",
            [pack(&BlockGrid::of_low_ids(stone)).unwrap()],
        )
        .unwrap();
    path
}

fn entities(world: &StoredWorld) -> impl Iterator<Item = &SavedEntity> {
    world.column_records().values().flat_map(|column| &column.entities)
}

fn import(home: &Home, path: &Path) -> StoredWorld {
    let before = folder_of(path);
    let imported = home.library.import(path, None, &Blocks::built_in()).unwrap();
    assert!(folder_of(path) == before, "the original's folder changed");
    read(&imported).unwrap()
}

#[test]
fn a_copy_is_found_again_until_the_original_changes() {
    let home = Home::new();
    let blocks = Blocks::built_in();
    let original = old_save(&home);
    let copy_of = || home.library.copy_of(&original, &blocks).unwrap();
    home.played();
    let copy = copy_of();
    assert_eq!(copy.candidates, 0);
    play(&copy.path).unwrap().submit(snapshot(1, &[EDITED]));
    home.library.rename(&copy.path, "mine now").unwrap();
    assert_eq!(copy_of().path, copy.path);

    run_sql(&original, "UPDATE chunks SET x = 16");
    assert_eq!(copy_of().candidates, 0);
    run_sql(&original, "UPDATE chunks SET x = 15; UPDATE player_data SET data = '{}'");
    assert_eq!(copy_of().candidates, 0);
}

#[test]
fn the_valley_is_read_with_its_light() {
    let Some(path) = valley() else { return };
    let world = read(&path).unwrap();
    assert_eq!(world.chunk_positions().len(), 66);
    let columns = BTreeMap::from_iter(world.stored_columns().unwrap());
    assert!(columns.values().all(|column| column.light.is_some()));
    let at_the_hut = columns[&ColumnPos::new(15, 15)].light.as_ref().unwrap();
    let inside = Light(at_the_hut[0].get(LocalPos::new(0, 39, 0)));
    assert_eq!(inside.block(), 9, "the glowstone lights it");
    assert_eq!(at_the_hut[4].uniform_value(), Some(Light::SKY.0));
}

#[test]
fn importing_the_valley_keeps_every_block_and_the_player() {
    let Some(path) = valley() else { return };
    let home = Home::new();
    let original = read(&path).unwrap();
    let copy = import(&home, &path);
    let source = copy.source().unwrap();
    for (pos, column) in original.stored_columns().unwrap() {
        assert!(source.column(pos).unwrap() == column.blocks, "{pos:?}");
    }
    assert_eq!(
        (home.library.list().unwrap()[0].name.as_str(), copy.spec().seed.as_str()),
        ("valley", "38")
    );

    let SavedState { mode, time, player, .. } = copy.state().clone();
    let player = player.unwrap();
    assert_eq!((mode, time), (GameMode::Creative, 40.0));
    assert_eq!((player.health, player.hotbar_index), (17.0, 2));
    assert_eq!(player.eye.map(|axis| axis as f32), [720.5, 39.6, 718.5]);
    assert_eq!(player.yaw, std::f32::consts::FRAC_PI_2);
    let held: Vec<_> =
        player.inventory.iter().flatten().map(|held| (held.id.0, held.count)).collect();
    assert_eq!(held, [(9, 64), (12, 5), (13, 17), (33, 4), (34, 1)]);
    let items: Vec<_> = entities(&copy).map(|entity| entity.kind.clone()).collect();
    assert_eq!(items, [SavedEntityKind::DroppedItem { id: ItemId(4), count: 1, wear: 0 }]);
}

/// The height of the highest sand, grass, dirt, stone, snow or gravel at each spot of some columns.
fn ground(
    world: &StoredWorld,
    columns: impl Iterator<Item = ColumnPos>,
) -> BTreeMap<[i32; 2], i32> {
    let source = world.source().unwrap();
    let blocks = world.blocks();
    let names = ["sand", "grass", "dirt", "stone", "snow", "gravel", "sandstone", "snowy_grass"];
    let ids = names.map(|name| blocks.id(name).unwrap().0);
    let mut heights = BTreeMap::new();
    for pos in columns {
        let grids = source.column(pos).unwrap();
        let origin = pos.chunk(0).origin();
        for (x, z) in (0..48).flat_map(|x| (0..48).map(move |z| (x, z))) {
            let id =
                |y: i32| grids[y as usize / 48].low().get(LocalPos::new(x, y as usize % 48, z));
            let top = (0..WORLD_HEIGHT).rfind(|&y| ids.contains(&id(y))).unwrap_or(0);
            heights.insert([origin.x + x as i32, origin.z + z as i32], top);
        }
    }
    heights
}

#[test]
fn new_land_meets_the_valley_with_no_wall() {
    let Some(path) = valley() else { return };
    let world = import(&Home::new(), &path);
    let saved = world.chunks.columns();
    let area = (10..=20).flat_map(|x| (10..=20).map(move |z| ColumnPos::new(x, z)));
    let heights = ground(&world, area);
    let is_saved = |[x, z]: [i32; 2]| saved.contains(&BlockPos::new(x, 0, z).column());
    let mut steps = Vec::new();
    for (&[x, z], height) in &heights {
        for beside in [[x + 1, z], [x, z + 1]] {
            if is_saved([x, z]) != is_saved(beside) {
                steps.push(height.abs_diff(heights[&beside]));
            }
        }
    }
    steps.sort_unstable();
    assert_eq!(steps.len(), 36 * 48);
    // The few larger steps are at the mouths of Pyrite's own caves.
    assert!(steps[steps.len() * 98 / 100] <= 1, "{:?}", &steps[steps.len() * 9 / 10..]);
}

#[test]
fn new_land_climbs_gently_from_a_low_edge_and_takes_pyrites_sea() {
    let home = Home::new();
    let world = read(&old_save(&home)).unwrap();
    let heights = ground(&world, (15..=16).map(|x| ColumnPos::new(x, 15)));
    for z in 720..768 {
        assert!((767..775).all(|x| heights[&[x, z]].abs_diff(heights[&[x - 1, z]]) <= 1));
    }
    let source = world.source().unwrap();
    let water_tops = (0..60).filter_map(|x| {
        let lowest = source.column(ColumnPos::new(x, 0)).unwrap()[0].clone();
        (0..48).rfind(|&y| lowest.get(LocalPos::new(0, y, 0)) == Block::WATER)
    });
    let mut water_tops: Vec<_> = water_tops.collect();
    water_tops.dedup();
    assert_eq!(water_tops, [6]);
}

#[test]
fn an_old_save_without_light_or_a_position_imports() {
    let home = Home::new();
    let path = old_save(&home);
    assert!(read(&path).unwrap().stored_columns().unwrap()[0].1.light.is_none());
    let world = import(&home, &path);
    assert_eq!(home.library.list().unwrap()[0].name, "old save");
    let player = world.state().player.as_ref().unwrap();
    assert_eq!((player.eye, player.health), ([720.5, 21.6, 720.5], 20.0));
    assert_eq!(
        player.inventory[..2],
        [Some(SavedStack { id: ItemId(4), count: 7, wear: 0 }), None]
    );
    assert_eq!(block_at(&*world.source().unwrap(), BlockPos::new(720, 48, 720)), Block::AIR);
}

#[test]
fn a_write_ahead_log_is_honoured_and_left_as_it_is() {
    let home = Home::new();
    let path = old_save(&home);
    let running = Connection::open(&path).unwrap();
    let changes = r#"
        UPDATE player_data SET data = '{"time_played": 99, "health": -3}';
        CREATE TABLE world_meta (id INTEGER PRIMARY KEY, world_name, seed, game_mode);
        INSERT INTO world_meta VALUES (1, 'logged', -5, 1);
        CREATE TABLE dropped_items (id INTEGER PRIMARY KEY, voxel_id, px, py, pz, vx, vy, vz);
        INSERT INTO dropped_items VALUES (1, 33, 1, 2, 3, 0, -0.004, 0);"#;
    running.execute_batch(changes).unwrap();
    let crashed = home.root.path().join("crashed.db");
    for suffix in ["", "-wal"] {
        fs::copy(beside(&path, suffix), beside(&crashed, suffix)).unwrap();
    }
    drop(running);

    let world = import(&home, &crashed);
    assert_eq!((world.state().time, world.state().mode), (99.0, GameMode::Survival));
    assert_eq!(entities(&world).next().unwrap().velocity, [0.0, -4.0, 0.0]);
    assert_eq!(world.spec().seed, "-5");
}

#[test]
fn the_crafting_grid_is_kept_and_its_preview_is_not() {
    let home = Home::new();
    let path = old_save(&home);
    let slots = format!("{:?}", [1; 41]);
    let player = format!(r#"{{"inventory": {slots}, "counts": {slots}}}"#);
    run_sql(&path, &format!("UPDATE player_data SET data = '{player}'"));
    let player = import(&home, &path).state().player.clone().unwrap();
    assert_eq!(player.inventory.iter().flatten().count(), 40);
}

#[test]
fn each_format_is_refused_where_only_the_other_will_do() {
    let home = Home::new();
    let ours = home.played();
    let theirs = old_save(&home);
    assert_eq!((is_foreign(&ours).unwrap(), is_foreign(&theirs).unwrap()), (false, true));
    let before = folder_of(&theirs);
    assert_says(&refusal(play(&theirs)), "not a Marcasite world");
    assert!(folder_of(&theirs) == before);
    assert_says(
        &refusal(home.library.import(&ours, None, &Blocks::built_in())),
        "not a Pyrite save",
    );
}

#[test]
fn a_block_of_a_modified_pyrite_stays_a_placeholder_though_its_id_is_now_built_in() {
    let home = Home::new();
    let path = old_save(&home);
    let id = Blocks::built_in().kind_id("reliquary").unwrap();
    let chunk = pack(&BlockGrid::uniform(Block::new(id))).unwrap();
    Connection::open(&path).unwrap().execute("UPDATE chunks SET data = ?1", [chunk]).unwrap();
    let blocks = import(&home, &path).blocks();
    assert_eq!(blocks.appearance(id).tiles, ["unknown"; 6]);
    assert!(blocks.kind_id("reliquary").is_some_and(|ours| ours != id && ours.0 < 128));

    // Its owner can still say what it is.
    let file = Blocks::parse(&format!("[blocks.marble]\nid = {}", id.0), "f").unwrap();
    let copy = home.library.list().unwrap().remove(0).path;
    assert_eq!(StoredWorld::open(&copy, &file).unwrap().blocks().kind_id("marble"), Some(id));
}
