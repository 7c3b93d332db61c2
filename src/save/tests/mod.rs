use super::*;
use crate::block::Blocks;
#[test]
fn the_valley_is_read_with_its_light() {
    let shared = std::env::var("MARCASITE_SHARED").unwrap_or("../shared".into());
    let path = std::path::Path::new(&shared).join("pyrite-valley/world.db");
    if !path.exists() {
        return eprintln!("skipped: {} is absent", path.display());
    }
    let world = StoredWorld::open(&path, &Blocks::built_in()).unwrap();
    assert_eq!(world.chunk_positions().len(), 66);
    assert!(world.stored_columns().unwrap().iter().all(|(_, column)| column.light.is_some()));
    assert_eq!(world.state().time, 40.0);
}
