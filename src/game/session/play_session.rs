//! The state of a play session, how one is opened, and how it advances from frame to frame.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;

use crate::content::Blocks;
use crate::game::editor::{BoxTools, EditCommand, EditedWorld, Gaze};
use crate::game::generator::{Generator, GeneratorSpec, Scene};
use crate::game::record::{SavedColumns, SavedState};
use crate::game::rules::{Action, Game, LandResources};
use crate::game::save::{OpenWorld, StoredWorld};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::far::{FarSource, FarStreamer};
use crate::voxels::math::{BlockPos, Camera, ColumnPos};
use crate::voxels::stream::Streamer;

/// The stages in which the land around the player loads, in order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum LoadStage {
    Incomplete,
    /// Everything within the render distance has loaded.
    NearLand,
    /// The far terrain has loaded too, if there is any.
    Everything,
}

/// One open world. It is either being played and saved, or only shown behind the title screen.
pub struct PlaySession {
    pub game: Game,
    pub world: World,
    pub tools: BoxTools,
    pub streamer: Streamer,
    pub far_streamer: FarStreamer,
    pub spec: GeneratorSpec,
    /// The world's save file, or `None` for a new world that has only been looked at.
    pub path: Option<PathBuf>,
    /// The stage that loading had reached when this visit's thumbnail was last taken.
    pub thumbnail_stage: LoadStage,
    generator: Arc<Generator>,
    /// The column that the player was in when the game was last told of the nearby landmarks.
    surveyed_column: Option<ColumnPos>,
    /// The open save file, which the session has only while the world is being played.
    pub(super) save: Option<OpenWorld>,
    /// The state that the save file holds, once its writer thread has caught up.
    pub(super) saved_state: SavedState,
    pub(super) last_save: Instant,
    /// The time for which the title screen has shown this world.
    pub(super) title_seconds: f64,
    /// This flag is set while the game is being changed or saved. If it is still set after a panic,
    /// the game may be inconsistent.
    pub(super) is_mid_change: bool,
}

impl PlaySession {
    pub(super) fn new(
        spec: &GeneratorSpec,
        state: &SavedState,
        columns: &SavedColumns,
        source: Arc<dyn FarSource>,
        generator: Arc<Generator>,
        blocks: Arc<Blocks>,
    ) -> Result<Self> {
        let mut game = Game::new(state, columns, generator.spawn(), blocks.clone());
        // Some scenes have a viewpoint in the air for a new player, who needs to be able to fly.
        if state.player.is_none()
            && game.is_creative()
            && let Some(arrival) = generator.flying_spawn()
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
            thumbnail_stage: LoadStage::Incomplete,
            generator,
            surveyed_column: None,
            save: None,
            saved_state: state.clone(),
            last_save: Instant::now(),
            title_seconds: 0.0,
            is_mid_change: false,
        })
    }

    /// Opens a new creative world, only to look at. Nothing is written.
    pub fn preview(spec: &GeneratorSpec, blocks: &Arc<Blocks>) -> Result<Self> {
        let generator = Arc::new(Generator::new(spec, blocks)?);
        let source = generator.clone();
        let state = SavedState::default();
        Self::new(spec, &state, &SavedColumns::new(), source, generator, blocks.clone())
    }

    /// Opens a saved world, only to look at. Its file is neither locked nor written.
    pub fn view(path: &Path, stored: &StoredWorld) -> Result<Self> {
        let mut session = Self::new(
            stored.spec(),
            stored.state(),
            stored.column_records(),
            stored.source()?,
            stored.generator()?,
            stored.blocks(),
        )?;
        session.path = Some(path.to_owned());
        Ok(session)
    }

    /// Opens a saved world to play in.
    pub fn play(path: &Path, save: OpenWorld) -> Result<Self> {
        let mut session = Self::view(path, save.stored())?;
        session.start_playing(save);
        Ok(session)
    }

    /// Returns whether this session already holds exactly the world in `stored`, so that play can
    /// start without loading it again. Any play elsewhere would have changed the time in its state.
    pub fn is_same_world(&self, path: &Path, stored: &StoredWorld) -> bool {
        self.path.as_deref() == Some(path)
            && self.spec == *stored.spec()
            && self.saved_state == *stored.state()
            && self.world.blocks().id_tables() == stored.blocks().id_tables()
    }

    /// Starts to play in a world that was only being shown. [`Self::is_same_world`] must be true.
    pub fn start_playing(&mut self, save: OpenWorld) {
        self.save = Some(save);
    }

    pub fn is_playing(&self) -> bool {
        self.save.is_some()
    }

    /// Returns whether the player has never been in this world before.
    pub fn is_first_visit(&self) -> bool {
        self.saved_state.player.is_none()
    }

    /// Resets the thumbnail's stage and the title screen's clock. It must be called when play or
    /// the title screen starts.
    pub fn begin_visit(&mut self) {
        self.thumbnail_stage = LoadStage::Incomplete;
        self.title_seconds = 0.0;
    }

    /// Puts the player and the sun where the command line asks for them.
    pub fn start_at(&mut self, camera: Option<Camera>, time: Option<f64>) {
        if let Some(camera) = camera {
            // In survival, a camera in the air would make the player fall to their death.
            if !self.game.is_creative() {
                self.act(Action::SwitchMode);
            }
            self.game.teleport(camera);
        }
        if let Some(time) = time {
            self.game.set_time(time);
        }
    }

    /// Passes an action to the game at once, without letting any time pass.
    pub fn act(&mut self, action: Action) {
        self.track_change(|session| session.game.advance(&mut session.world, &[action], 0.0));
    }

    /// Passes a command to the box tools.
    pub fn edit(&mut self, command: EditCommand) {
        self.tools.handle(command, self.gaze(), &self.world);
    }

    /// Returns the block that the item in the player's hand places, if it places one.
    pub fn held_block(&self) -> Option<Block> {
        let stack = self.game.inventory().held()?;
        let kind = self.game.blocks().item(stack.id).places?;
        Some(kind.into())
    }

    /// Returns where the player's eye is and which way it looks, without any view bobbing.
    pub fn gaze(&self) -> Gaze {
        // The field of view does not matter to the gaze.
        let camera = self.game.steady_camera(0.0);
        Gaze { eye: camera.eye, direction: camera.forward().cast() }
    }

    /// Lets one frame's time pass. The box tools go on working while the game is paused.
    pub fn advance(&mut self, seconds: f64, is_paused: bool) {
        let _span = tracing::trace_span!("game").entered();
        if !self.is_playing() {
            self.title_seconds += seconds;
            return;
        }
        let tools_span = tracing::trace_span!("box tools").entered();
        self.run_tools(|tools, edited| tools.advance(edited, seconds));
        tools_span.exit();
        self.survey_landmarks();
        if !is_paused {
            self.track_change(|session| session.game.advance(&mut session.world, &[], seconds));
        }
    }

    /// Lets the box tools change the world, and tells the game of each chunk that they change.
    pub(super) fn run_tools(&mut self, run: impl FnOnce(&mut BoxTools, &mut EditedWorld)) {
        self.track_change(|session| {
            let game = &mut session.game;
            let mut edited = EditedWorld {
                world: &mut session.world,
                source: session.streamer.source(),
                on_change: &mut |world, chunk, old| game.sync_chunk(world, chunk, old),
            };
            run(&mut session.tools, &mut edited);
        });
    }

    /// Runs `change` with `is_mid_change` set, so that a panic in it leaves the flag set.
    pub(super) fn track_change(&mut self, change: impl FnOnce(&mut Self)) {
        self.is_mid_change = true;
        change(self);
        self.is_mid_change = false;
    }

    /// Tells the game which landmarks (the towers that hold loot) are near, each time that the
    /// player enters another column.
    fn survey_landmarks(&mut self) {
        let eye = self.gaze().eye;
        let column = BlockPos::containing(eye).column();
        let is_due = match self.surveyed_column {
            None => true,
            // Creative mode needs no updates, because it never points the player to a landmark.
            Some(surveyed) => surveyed != column && !self.game.is_creative(),
        };
        if is_due {
            self.surveyed_column = Some(column);
            self.game
                .set_surroundings(land_resources(&self.spec), self.generator.landmarks_near(eye));
        }
    }
}

/// Returns what there is to find in a world's land, which decides the goals that it offers.
fn land_resources(spec: &GeneratorSpec) -> LandResources {
    // A world that is made from an imported model has no generated land.
    if spec.model.is_some() {
        return LandResources::Barren;
    }
    match spec.scene {
        Scene::Terrain if spec.has_ores_and_landmarks() => LandResources::OresAndLandmarks,
        Scene::Terrain => LandResources::Woods,
        Scene::FloatingRock | Scene::Showcase => LandResources::Barren,
    }
}
