//! Saves the session: every few seconds, when it closes, and after a panic.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::play_session::PlaySession;
use crate::game::editor::BoxTools;
use crate::game::save::Snapshot;

const AUTOSAVE_INTERVAL: Duration = Duration::from_secs(2);

impl PlaySession {
    /// Starts a save if one is due.
    pub fn autosave(&mut self) {
        if self.last_save.elapsed() >= AUTOSAVE_INTERVAL {
            self.start_save(None);
        }
    }

    /// Hands whatever has changed to the thread that writes the save, with a new thumbnail if one
    /// is given. Blocks, entities and the player go together, so that they stay consistent.
    pub fn start_save(&mut self, thumbnail_png: Option<Vec<u8>>) {
        self.track_change(|session| session.submit_snapshot(thumbnail_png));
    }

    fn submit_snapshot(&mut self, thumbnail: Option<Vec<u8>>) {
        let _span = tracing::trace_span!("save").entered();
        self.last_save = Instant::now();
        let Some(save) = &self.save else { return };
        let chunks = self.world.take_unsaved();
        let state = self.game.saved();
        let columns = self.game.take_unsaved_columns();
        let has_changes = !chunks.is_empty() || !columns.is_empty() || state != self.saved_state;
        if has_changes || thumbnail.is_some() {
            self.saved_state = state.clone();
            save.submit(Snapshot { chunks, columns, state, thumbnail });
        }
    }

    /// Returns the reason why saving is failing at present, if it is.
    pub fn save_problem(&self) -> Option<String> {
        self.save.as_ref()?.problem()
    }

    /// Saves the world and unlocks its file. After a failure the world is still being played, and
    /// nothing is lost.
    pub fn close(&mut self) -> Result<()> {
        self.run_tools(BoxTools::finish);
        self.game.mark_creatures_unsaved();
        self.start_save(None);
        if let Some(save) = &self.save {
            save.flush()?;
        }
        self.save = None;
        Ok(())
    }

    /// Saves as much as is safe after a panic, and returns what to tell the player.
    pub fn close_after_panic(&mut self) -> String {
        // A half-made change cannot be saved, since a block may be gone before its item is dropped.
        let is_consistent = !self.is_mid_change;
        if is_consistent {
            self.start_save(None);
        }
        let Some(save) = self.save.take() else { return String::new() };
        match save.flush() {
            Ok(()) if is_consistent => "Your world is saved. ".to_owned(),
            Ok(()) => "Your world is saved, but for the last two seconds. ".to_owned(),
            Err(error) => format!("The latest changes were not saved: {error:#}. "),
        }
    }
}
