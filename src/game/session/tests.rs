//! Tests of how a session starts, and of what it saves after a panic.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use super::*;
use crate::content::Blocks;
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::record::{GameMode, SavedColumns, SavedState};
use crate::game::save::{OpenWorld, StoredWorld, WorldLibrary};

#[test]
fn after_a_panic_the_game_is_saved_unless_it_was_half_changed() {
    let folder = tempfile::tempdir().unwrap();
    let blocks = Blocks::built_in();
    let spec = GeneratorSpec::new(Scene::Terrain, "7");
    let library = WorldLibrary::new(folder.path());
    let path = library.create("w", &spec, GameMode::Creative, &blocks).unwrap();
    let saved_time = || StoredWorld::open(&path, &blocks).unwrap().state().time;
    // Each session was last saved at time 1, and has since moved on to time 2.
    let open_session = || {
        let save = OpenWorld::open(&path, &blocks).unwrap();
        let mut session = PlaySession::play(&path, save).unwrap();
        session.game.set_time(1.0);
        session.start_save(None);
        session.game.set_time(2.0);
        session
    };

    // The words "but for" appear only in the message which says that the last seconds were lost.
    let mut consistent = open_session();
    assert!(!consistent.close_after_panic().contains("but for"));
    assert_eq!(saved_time(), 2.0);

    let mut half_changed = open_session();
    // Unlike `panic!`, `resume_unwind` prints nothing.
    let panicking_change = || half_changed.track_change(|_| resume_unwind(Box::new(())));
    catch_unwind(AssertUnwindSafe(panicking_change)).unwrap_err();
    assert!(half_changed.close_after_panic().contains("but for"));
    assert_eq!(saved_time(), 1.0);
}

#[test]
fn a_new_player_sees_the_floating_rock_from_the_air_only_if_they_can_fly() {
    let spec = GeneratorSpec::new(Scene::FloatingRock, "7");
    let blocks = Blocks::built_in();
    let generator = Arc::new(Generator::new(&spec, &blocks).unwrap());
    let distance_from_middle = |mode| {
        let state = SavedState { mode, ..SavedState::default() };
        let columns = SavedColumns::new();
        let source = generator.clone();
        let session =
            PlaySession::new(&spec, &state, &columns, source, generator.clone(), blocks.clone());
        session.unwrap().gaze().eye.xz().norm()
    };
    assert!(distance_from_middle(GameMode::Creative) > 100.0);
    assert!(distance_from_middle(GameMode::Survival) < 30.0);
}
