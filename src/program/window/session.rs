//! One world: behind the title screen, or being played and saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::content::Blocks;
use crate::game::editor::{BoxTools, EditCommand, EditedWorld, Gaze};
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::record::{SavedColumns, SavedState};
use crate::game::rules::{Action, Game, Riches};
use crate::game::save::{OpenWorld, Snapshot, StoredWorld};
use crate::game::settings::Settings;
use crate::game::world::World;
use crate::renderer::scene::RenderScene;
use crate::voxels::block::Block;
use crate::voxels::far::{FarSource, FarStreamer};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, Camera, ColumnPos, WORLD_HEIGHT};
use crate::voxels::stream::Streamer;

const AUTOSAVE: Duration = Duration::from_secs(2);
/// Play starts once this many chunks around the player are ready.
const READY_DISTANCE: u32 = 2;
/// Radians a second. It turns left, so that what the player faced comes out from behind the menu.
const TITLE_TURN: f64 = -0.025;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Loaded {
    Part,
    NearLand,
    /// Far terrain too, if there is any.
    All,
}

pub struct PlaySession {
    pub game: Game,
    pub world: World,
    pub tools: BoxTools,
    pub streamer: Streamer,
    pub far_streamer: FarStreamer,
    pub spec: GeneratorSpec,
    /// `None` for a world that has only been looked at.
    pub path: Option<PathBuf>,
    generator: Arc<Generator>,
    /// Where the player was when the game was last told of the land around.
    surveyed: Option<ColumnPos>,
    /// `Some` while it is being played.
    save: Option<OpenWorld>,
    /// What the file holds, once the writer has caught up.
    saved: SavedState,
    last_save: Instant,
    /// How much had loaded when this visit's picture for the list of worlds was taken.
    pub pictured: Loaded,
    /// Seconds that the title screen has shown it for.
    title_seconds: f64,
    /// Set while the game or a save is half done. After a panic, it shows that one stayed so.
    is_mid_change: bool,
}

impl PlaySession {
    fn new(
        spec: &GeneratorSpec,
        (state, columns): (&SavedState, &SavedColumns),
        source: Arc<dyn FarSource>,
        generator: Arc<Generator>,
        blocks: Arc<Blocks>,
    ) -> Result<Self> {
        let mut game = Game::new(state, columns, generator.spawn(), blocks.clone());
        if state.player.is_none()
            && game.is_creative()
            && let Some(arrival) = generator.arrival()
        {
            game.teleport(arrival);
        }
        Ok(Self {
            game,
            streamer: Streamer::new(source.clone(), blocks.registry())?,
            far_streamer: FarStreamer::new(source, blocks.registry())?,
            world: World::new(blocks),
            tools: BoxTools::default(),
            spec: spec.clone(),
            path: None,
            generator,
            surveyed: None,
            save: None,
            saved: state.clone(),
            last_save: Instant::now(),
            pictured: Loaded::Part,
            title_seconds: 0.0,
            is_mid_change: false,
        })
    }

    /// A new creative world, to look at. Nothing is written.
    pub fn preview(spec: &GeneratorSpec, blocks: &Arc<Blocks>) -> Result<Self> {
        let generator = Arc::new(Generator::new(spec, blocks)?);
        Self::new(
            spec,
            (&SavedState::default(), &SavedColumns::new()),
            generator.clone(),
            generator,
            blocks.clone(),
        )
    }

    /// A saved world, to look at. It is neither locked nor written.
    pub fn view(path: &Path, stored: &StoredWorld) -> Result<Self> {
        let (source, generator) = (stored.source()?, stored.generator()?);
        let session = Self::new(
            stored.spec(),
            (stored.state(), stored.column_records()),
            source,
            generator,
            stored.blocks(),
        )?;
        Ok(Self { path: Some(path.into()), ..session })
    }

    pub fn play(path: &Path, save: OpenWorld) -> Result<Self> {
        let session = Self::view(path, save.stored())?;
        Ok(Self { save: Some(save), ..session })
    }

    /// Whether what is loaded is just what `save` holds, so that play can start without loading
    /// it again. Any play elsewhere would have moved the time in its state.
    pub fn mirrors(&self, path: &Path, save: &StoredWorld) -> bool {
        self.path.as_deref() == Some(path)
            && (&self.spec, &self.saved) == (save.spec(), save.state())
            && self.world.blocks().id_tables() == save.blocks().id_tables()
    }

    /// See [`Self::mirrors`].
    pub fn resume(&mut self, save: OpenWorld) {
        self.save = Some(save);
    }

    pub fn is_playing(&self) -> bool {
        self.save.is_some()
    }

    pub fn is_first_visit(&self) -> bool {
        self.saved.player.is_none()
    }

    pub fn act(&mut self, action: Action) {
        self.change(|session| session.game.advance(&mut session.world, &[action], 0.0));
    }

    pub fn edit(&mut self, command: EditCommand) {
        self.tools.obey(command, self.gaze(), &self.world);
    }

    pub fn gaze(&self) -> Gaze {
        let camera = self.game.camera(0.0, false);
        Gaze { eye: camera.eye, direction: camera.forward().cast() }
    }

    /// Only in `first_person` are the hand, the marker and the box tools shown.
    pub fn scene(&self, first_person: bool) -> RenderScene {
        let mut scene = self.game.scene(&self.world, first_person);
        if first_person && self.game.is_creative() {
            scene.guides = self.tools.guides(self.gaze(), &self.world);
        }
        scene
    }

    fn run_tools(&mut self, run: impl FnOnce(&mut BoxTools, &mut EditedWorld)) {
        self.change(|Self { tools, world, streamer, game, .. }| {
            let on_change =
                &mut |world: &World, chunk, old: &_| game.follow_chunk(world, chunk, old);
            run(tools, &mut EditedWorld { world, source: streamer.source(), on_change });
        });
    }

    fn change(&mut self, change: impl FnOnce(&mut Self)) {
        self.is_mid_change = true;
        change(self);
        self.is_mid_change = false;
    }

    /// Puts the player and the sun where the command line asks.
    pub fn start_at(&mut self, camera: Option<Camera>, time: Option<f64>) {
        if let Some(camera) = camera {
            // On foot, a camera in the air would be the player's death.
            if !self.game.is_creative() {
                self.act(Action::SwitchMode);
            }
            self.game.teleport(camera);
        }
        if let Some(time) = time {
            self.game.set_time(time);
        }
    }

    pub fn start_loading(&mut self, settings: &Settings) {
        self.streamer.start(&self.world, self.camera(settings).eye, settings.render_distance);
    }

    /// Call when play or the title screen starts.
    pub fn begin_visit(&mut self) {
        (self.pictured, self.title_seconds) = (Loaded::Part, 0.0);
    }

    pub fn advance(&mut self, seconds: f64, is_paused: bool) {
        let _span = tracing::trace_span!("game").entered();
        if !self.is_playing() {
            self.title_seconds += seconds;
            return;
        }
        tracing::trace_span!("box tools")
            .in_scope(|| self.run_tools(|tools, edited| tools.work(edited, seconds)));
        self.survey();
        if !is_paused {
            self.change(|session| session.game.advance(&mut session.world, &[], seconds));
        }
    }

    fn survey(&mut self) {
        let eye = self.gaze().eye;
        let here = BlockPos::containing(eye).column();
        // Fast flight crosses many columns a second, and needs no signpost.
        if self.surveyed.is_none_or(|last| last != here && !self.game.is_creative()) {
            self.surveyed = Some(here);
            let riches = match self.spec.scene {
                _ if self.spec.model.is_some() => Riches::Barren,
                Scene::Terrain if self.spec.has_finds() => Riches::OresAndLandmarks,
                Scene::Terrain => Riches::Woods,
                Scene::FloatingRock | Scene::Showcase => Riches::Barren,
            };
            self.game.survey(riches, self.generator.landmarks_near(eye));
        }
    }

    /// Behind the title screen the sun moves on, though the game's own time stands still.
    pub fn shown_time(&self) -> f64 {
        self.game.time() + self.title_seconds
    }

    pub fn camera(&self, settings: &Settings) -> Camera {
        let fov = settings.field_of_view.to_radians() as f32;
        if self.is_playing() {
            self.game.camera(fov, settings.view_bobbing)
        } else {
            self.title_camera(fov)
        }
    }

    pub fn loaded(&self) -> Loaded {
        match (self.streamer.progress() == 1.0, self.far_streamer.is_at_rest()) {
            (false, _) => Loaded::Part,
            (true, false) => Loaded::NearLand,
            (true, true) => Loaded::All,
        }
    }

    /// From 0 to 1, when there is enough of the world to start playing.
    pub fn readiness(&self, render_distance: u32) -> f32 {
        let needed = render_distance.min(READY_DISTANCE) as f32 * CHUNK_SIZE as f32;
        (self.streamer.complete_radius(self.game.camera(0.0, false).eye) / needed).min(1.0)
    }

    /// Turns slowly where the player is, out in the open if they were underground.
    fn title_camera(&self, fov: f32) -> Camera {
        let mut camera = self.game.camera(fov, false);
        let BlockPos { x, z, .. } = BlockPos::containing(camera.eye);
        let is_taken =
            |y| self.world.block(BlockPos { x, y, z }).is_some_and(|block| block != Block::AIR);
        let top = (0..WORLD_HEIGHT).rfind(|&y| is_taken(y)).unwrap_or(0);
        camera.eye.y = camera.eye.y.max(f64::from(top) + 6.0);
        camera.yaw += (self.title_seconds * TITLE_TURN % std::f64::consts::TAU) as f32;
        camera.pitch = -0.12;
        camera
    }

    pub fn autosave(&mut self) {
        if self.last_save.elapsed() >= AUTOSAVE {
            self.submit(None);
        }
    }

    /// Hands blocks, entities and the player to the writer together, so that they stay in step.
    pub fn submit(&mut self, thumbnail: Option<Vec<u8>>) {
        self.change(|session| session.hand_to_writer(thumbnail));
    }

    fn hand_to_writer(&mut self, thumbnail: Option<Vec<u8>>) {
        let _span = tracing::trace_span!("save").entered();
        self.last_save = Instant::now();
        let Some(save) = &self.save else { return };
        let (chunks, state) = (self.world.take_unsaved(), self.game.saved());
        let columns = self.game.take_unsaved_columns();
        if !chunks.is_empty() || !columns.is_empty() || state != self.saved || thumbnail.is_some() {
            self.saved = state.clone();
            save.submit(Snapshot { chunks, columns, state, thumbnail });
        }
    }

    /// Why saving is failing at present.
    pub fn problem(&self) -> Option<String> {
        self.save.as_ref()?.problem()
    }

    /// Saves and unlocks the world. After a failure it is still being played, with nothing lost.
    pub fn close(&mut self) -> Result<()> {
        self.run_tools(BoxTools::finish);
        self.game.mark_creatures_unsaved();
        self.submit(None);
        self.save.as_ref().map_or(Ok(()), OpenWorld::flush)?;
        self.save = None;
        Ok(())
    }

    /// [`Self::close`], after a panic. Returns what to tell the player.
    pub fn rescue(&mut self) -> String {
        // A block may be gone and its item not yet dropped, so only the last whole save will do.
        let is_whole = !self.is_mid_change;
        if is_whole {
            self.submit(None);
        }
        match self.save.take().map(|save| save.flush()) {
            None => String::new(),
            Some(Ok(())) if is_whole => "Your world is saved. ".into(),
            Some(Ok(())) => "Your world is saved, but for the last two seconds. ".into(),
            Some(Err(error)) => format!("The latest changes were not saved: {error:#}. "),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    use super::*;
    use crate::game::record::GameMode;
    use crate::game::save::WorldLibrary;

    #[test]
    fn after_a_panic_the_game_is_saved_unless_it_was_half_changed() {
        let (folder, blocks) = (tempfile::tempdir().unwrap(), Blocks::built_in());
        let spec = GeneratorSpec::new(Scene::Terrain, "7");
        let library = WorldLibrary::new(folder.path());
        let path = library.create("w", &spec, GameMode::Creative, &blocks).unwrap();
        let time_after = |breaks_mid_change: bool| {
            let save = OpenWorld::open(&path, &blocks).unwrap();
            let mut session = PlaySession::play(&path, save).unwrap();
            session.game.set_time(1.0);
            session.submit(None);
            session.game.set_time(2.0);
            if breaks_mid_change {
                let change = || session.change(|_| resume_unwind(Box::new(())));
                catch_unwind(AssertUnwindSafe(change)).unwrap_err();
            }
            assert_eq!(session.rescue().contains("but for"), breaks_mid_change);
            StoredWorld::open(&path, &blocks).unwrap().state().time
        };
        assert_eq!([time_after(false), time_after(true)], [2.0, 1.0]);
    }

    #[test]
    fn a_new_player_sees_the_floating_rock_from_the_air_only_if_they_can_fly() {
        let (spec, blocks) = (GeneratorSpec::new(Scene::FloatingRock, "7"), Blocks::built_in());
        let generator = Arc::new(Generator::new(&spec, &blocks).unwrap());
        let from_middle = |mode| {
            let state = SavedState { mode, ..SavedState::default() };
            let session = PlaySession::new(
                &spec,
                (&state, &SavedColumns::new()),
                generator.clone(),
                generator.clone(),
                blocks.clone(),
            )
            .unwrap();
            session.game.camera(1.0, false).eye.xz().norm()
        };
        assert!(from_middle(GameMode::Creative) > 100.0);
        assert!(from_middle(GameMode::Survival) < 30.0);
    }
}
