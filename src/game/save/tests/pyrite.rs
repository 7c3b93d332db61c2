//! Tests of reading and importing Pyrite's saves.

use super::super::chunks::pack;
use super::super::database::with_suffix;
use super::*;
use crate::voxels::math::WORLD_HEIGHT;
use crate::voxels::world::Light;

/// Returns the path of a real Pyrite save, if the shared folder is present.
pub fn valley() -> Option<PathBuf> {
    crate::skip::shared("pyrite-valley/world.db")
}

/// Writes a save as older versions of Pyrite did, with no light. It has one column of stone, 20
/// blocks high.
pub fn old_save(sandbox: &Sandbox) -> PathBuf {
    let path = sandbox.root.path().join("old save.db");
    let connection = Connection::open(&path).unwrap();
    let schema = r#"
        PRAGMA journal_mode = WAL;
        CREATE TABLE chunks (x INTEGER, y INTEGER, z INTEGER, data BLOB, PRIMARY KEY (x, y, z));
        CREATE TABLE player_data (id INTEGER PRIMARY KEY, data TEXT);
        INSERT INTO player_data VALUES (1, '{"inventory": [4, 3], "counts": [7, 0]}');"#;
    connection.execute_batch(schema).unwrap();
    // Pyrite's id for stone is 4.
    let stone = Grid::from_rows(|y, _| [if y < 20 { 4 } else { 0 }; CHUNK_SIZE]);
    let chunk = pack(&BlockGrid::of_low_ids(stone)).unwrap();
    connection.execute("INSERT INTO chunks VALUES (15, 0, 15, ?1)", [chunk]).unwrap();
    path
}

fn entities(world: &StoredWorld) -> impl Iterator<Item = &SavedEntity> {
    world.column_records().values().flat_map(|column| &column.entities)
}

fn import(sandbox: &Sandbox, path: &Path) -> StoredWorld {
    let before = folder_contents(path);
    let imported = sandbox.library.import(path, None, &Blocks::built_in()).unwrap();
    assert!(folder_contents(path) == before, "the original's folder changed");
    read(&imported).unwrap()
}

#[test]
fn a_copy_is_found_again_until_the_original_changes() {
    let sandbox = Sandbox::new();
    let blocks = Blocks::built_in();
    let original = old_save(&sandbox);
    let copy_of = || sandbox.library.find_or_import(&original, &blocks).unwrap();
    sandbox.played_world();
    let copy = copy_of();
    assert_eq!(copy.candidates, 0);
    play(&copy.path).unwrap().submit(snapshot(1, &[EDITED]));
    sandbox.library.rename(&copy.path, "mine now").unwrap();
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
    let sandbox = Sandbox::new();
    let original = read(&path).unwrap();
    let copy = import(&sandbox, &path);
    let source = copy.source().unwrap();
    for (pos, column) in original.stored_columns().unwrap() {
        assert!(source.column(pos).unwrap() == column.blocks, "{pos:?}");
    }
    assert_eq!(sandbox.library.list().unwrap()[0].name, "valley");
    assert_eq!(copy.spec().seed, "38");

    let SavedState { mode, time, player, .. } = copy.state().clone();
    let player = player.unwrap();
    assert_eq!(mode, GameMode::Creative);
    assert_eq!(time, 40.0);
    assert_eq!(player.health, 17.0);
    assert_eq!(player.hotbar_index, 2);
    assert_eq!(player.eye.map(|axis| axis as f32), [720.5, 39.6, 718.5]);
    assert_eq!(player.yaw, std::f32::consts::FRAC_PI_2);
    let stacks = || player.inventory.iter().flatten();
    assert_eq!(Vec::from_iter(stacks().map(|stack| stack.id.0)), [9, 12, 13, 33, 34]);
    assert_eq!(Vec::from_iter(stacks().map(|stack| stack.count)), [64, 5, 17, 4, 1]);
    let items: Vec<_> = entities(&copy).map(|entity| entity.kind.clone()).collect();
    assert_eq!(items, [SavedEntityKind::DroppedItem { id: ItemId(4), count: 1, wear: 0 }]);
}

/// Returns the height of the highest natural ground block at each x and z of some columns.
fn ground_heights(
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
        let is_ground = |x: usize, y: usize, z: usize| {
            ids.contains(&grids[y / CHUNK_SIZE].low_ids().get(LocalPos::new(x, y % CHUNK_SIZE, z)))
        };
        for x in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                let top = (0..WORLD_HEIGHT).rfind(|&y| is_ground(x, y as usize, z)).unwrap_or(0);
                heights.insert([origin.x + x as i32, origin.z + z as i32], top);
            }
        }
    }
    heights
}

#[test]
fn new_land_meets_the_valley_with_no_wall() {
    let Some(path) = valley() else { return };
    let world = import(&Sandbox::new(), &path);
    let saved = world.chunks.columns();
    let heights = ground_heights(&world, ColumnPos::new(15, 15).square(5));
    let is_saved = |[x, z]: [i32; 2]| saved.contains(&BlockPos::new(x, 0, z).column());
    let mut steps = Vec::new();
    for (&[x, z], height) in &heights {
        for neighbour in [[x + 1, z], [x, z + 1]] {
            if is_saved([x, z]) != is_saved(neighbour) {
                steps.push(height.abs_diff(heights[&neighbour]));
            }
        }
    }
    steps.sort_unstable();
    // The saved land's outline is 36 column sides long, and each side has 48 blocks.
    assert_eq!(steps.len(), 36 * 48);
    // At least 98% of the steps across the outline are no more than one block high.
    // The few larger steps are at the mouths of Pyrite's own caves.
    assert!(steps[steps.len() * 98 / 100] <= 1, "{:?}", &steps[steps.len() * 9 / 10..]);
}

#[test]
fn new_land_climbs_gently_from_a_low_edge_and_takes_pyrites_sea() {
    let sandbox = Sandbox::new();
    let world = read(&old_save(&sandbox)).unwrap();
    let heights = ground_heights(&world, (15..=16).map(|x| ColumnPos::new(x, 15)));
    // The saved column spans 720 to 767 along x and z, so new land starts at x = 768.
    for z in 720..768 {
        assert!((767..775).all(|x| heights[&[x, z]].abs_diff(heights[&[x - 1, z]]) <= 1));
    }
    let source = world.source().unwrap();
    let mut water_tops = Vec::new();
    for x in 0..60 {
        let lowest_chunk = &source.column(ColumnPos::new(x, 0)).unwrap()[0];
        let is_water = |&y: &usize| lowest_chunk.get(LocalPos::new(0, y, 0)) == Block::WATER;
        water_tops.extend((0..CHUNK_SIZE).rfind(is_water));
    }
    water_tops.dedup();
    // Wherever there is sea, its surface is at Pyrite's sea level.
    assert_eq!(water_tops, [6]);
}

#[test]
fn an_old_save_without_light_or_a_position_imports() {
    let sandbox = Sandbox::new();
    let path = old_save(&sandbox);
    let (_, column) = read(&path).unwrap().stored_columns().unwrap().remove(0);
    assert!(column.light.is_none());
    let world = import(&sandbox, &path);
    assert_eq!(sandbox.library.list().unwrap()[0].name, "old save");
    let player = world.state().player.as_ref().unwrap();
    assert_eq!(player.eye, [720.5, 21.6, 720.5]);
    assert_eq!(player.health, 20.0);
    assert_eq!(
        player.inventory[..2],
        [Some(SavedStack { id: ItemId(4), count: 7, wear: 0 }), None]
    );
    assert_eq!(block_at(&*world.source().unwrap(), BlockPos::new(720, 48, 720)), Block::AIR);
}

#[test]
fn a_write_ahead_log_is_honoured_and_left_as_it_is() {
    let sandbox = Sandbox::new();
    let path = old_save(&sandbox);
    let running = Connection::open(&path).unwrap();
    let changes = r#"
        UPDATE player_data SET data = '{"time_played": 99, "health": -3}';
        CREATE TABLE world_meta (id INTEGER PRIMARY KEY, world_name, seed, game_mode);
        INSERT INTO world_meta VALUES (1, 'logged', -5, 1);
        CREATE TABLE dropped_items (id INTEGER PRIMARY KEY, voxel_id, px, py, pz, vx, vy, vz);
        INSERT INTO dropped_items VALUES (1, 33, 1, 2, 3, 0, -0.004, 0);"#;
    running.execute_batch(changes).unwrap();
    // Copying the files while the connection is open gives what a crash would leave.
    let crashed = sandbox.root.path().join("crashed.db");
    for suffix in ["", "-wal"] {
        fs::copy(with_suffix(&path, suffix), with_suffix(&crashed, suffix)).unwrap();
    }
    drop(running);

    let world = import(&sandbox, &crashed);
    assert_eq!(world.state().time, 99.0);
    assert_eq!(world.state().mode, GameMode::Survival);
    assert_eq!(entities(&world).next().unwrap().velocity, [0.0, -4.0, 0.0]);
    assert_eq!(world.spec().seed, "-5");
}

#[test]
fn the_crafting_grid_is_kept_and_its_preview_is_not() {
    let sandbox = Sandbox::new();
    let path = old_save(&sandbox);
    // The last of these 41 slots is the preview.
    let slots = format!("{:?}", [1; 41]);
    let player = format!(r#"{{"inventory": {slots}, "counts": {slots}}}"#);
    run_sql(&path, &format!("UPDATE player_data SET data = '{player}'"));
    let player = import(&sandbox, &path).state().player.clone().unwrap();
    assert_eq!(player.inventory.iter().flatten().count(), 40);
}

#[test]
fn each_format_is_refused_where_only_the_other_will_do() {
    let sandbox = Sandbox::new();
    let native = sandbox.played_world();
    let foreign = old_save(&sandbox);
    assert!(!is_foreign(&native).unwrap());
    assert!(is_foreign(&foreign).unwrap());
    let before = folder_contents(&foreign);
    assert_says(&error_message(play(&foreign)), "not a Marcasite world");
    assert!(folder_contents(&foreign) == before);
    let message = error_message(sandbox.library.import(&native, None, &Blocks::built_in()));
    assert_says(&message, "not a Pyrite save");
}

#[test]
fn a_block_of_a_modified_pyrite_stays_a_placeholder_though_its_id_is_now_built_in() {
    let sandbox = Sandbox::new();
    let path = old_save(&sandbox);
    let id = Blocks::built_in().kind_id("reliquary").unwrap();
    let chunk = pack(&BlockGrid::uniform(Block::new(id))).unwrap();
    Connection::open(&path).unwrap().execute("UPDATE chunks SET data = ?1", [chunk]).unwrap();
    let blocks = import(&sandbox, &path).blocks();
    assert_eq!(blocks.appearance(id).tiles, ["unknown"; 6]);
    let moved_id = blocks.kind_id("reliquary").unwrap();
    assert!(moved_id != id && moved_id.0 < 128);

    // The player can still define the block in a blocks file.
    let file = Blocks::parse(&format!("[blocks.marble]\nid = {}", id.0), "f").unwrap();
    let copy = sandbox.library.list().unwrap().remove(0).path;
    assert_eq!(StoredWorld::open(&copy, &file).unwrap().blocks().kind_id("marble"), Some(id));
}
