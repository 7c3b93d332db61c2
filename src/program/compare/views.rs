//! The fixed views of `shaders diff`, which between them use every program.

use anyhow::Result;
use image::RgbaImage;
use nalgebra_glm::{self as glm, DVec3, Vec3};

use crate::content::{Blocks, ItemId};
use crate::game::ui::{self, Canvas, Rect, TextStyle};
use crate::program::offscreen::OffscreenSession;
use crate::renderer::Timers;
use crate::renderer::scene::{Marker, ModelInstance, PassTime, RenderScene};
use crate::renderer::shader::Shaders;
use crate::voxels::block::Cuboid;
use crate::voxels::math::{BlockPos, Camera, Viewpoint};
use crate::voxels::world::Light;

// These times of day are in seconds from noon.
const MORNING: f64 = -70.0;
const SUNSET: f64 = 150.0;
const NIGHT: f64 = 200.0;

/// The things that a view shows besides the world.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extras {
    None,
    /// The view has dropped and held items, the outline of an aimed block, icons and text.
    Play,
    /// Culling is frozen at the view's camera, and the picture is taken from behind that.
    Frozen,
}

pub struct TestView {
    pub name: String,
    camera: Camera,
    time: f64,
    extras: Extras,
}

/// Lists the fixed views. If `time` is given, it replaces the time of day of each.
pub fn standard_views(session: &OffscreenSession, time: Option<f64>) -> Vec<TestView> {
    let home = session.frame.camera;
    let view = |name: &str, camera: Camera, usual_time: f64, extras| {
        let camera = Camera { fov: home.fov, ..camera };
        TestView { name: name.to_owned(), camera, time: time.unwrap_or(usual_time), extras }
    };
    // This closure makes a camera six blocks above the session's own, with angles in degrees.
    let looking =
        |yaw: f32, pitch: f32| Camera::from_degrees(home.eye + DVec3::y() * 6.0, yaw, pitch);
    let mut test_views = vec![
        view("day", home, MORNING, Extras::None),
        view("sunset", looking(90.0, 10.0), SUNSET, Extras::None),
        view("night", looking(270.0, 12.0), NIGHT, Extras::None),
        view("play", home, MORNING, Extras::Play),
        view("culling", home, MORNING, Extras::Frozen),
    ];
    for named in session.source().generator.named_views() {
        test_views.push(view(named.name, named.camera, MORNING, Extras::None));
    }
    test_views
}

impl TestView {
    /// Makes a view of the session's own camera and time.
    pub fn current(session: &OffscreenSession) -> Self {
        Self {
            name: "camera".to_owned(),
            camera: session.frame.camera,
            time: session.frame.time,
            extras: Extras::None,
        }
    }

    /// Sets the session's camera and time to this view, and loads what it sees.
    pub fn enter(
        &self,
        session: &mut OffscreenSession,
        packs: &[&Shaders],
        progress: impl FnMut(f32),
    ) -> Result<()> {
        session.frame.camera = self.camera;
        session.frame.time = self.time;
        session.frame.scene = RenderScene::default();
        session.load(packs, progress)?;
        let viewpoint = Viewpoint::of(&self.camera, session.size());
        session.frame.frozen_culling = (self.extras == Extras::Frozen).then_some(viewpoint);
        match self.extras {
            Extras::Play => {
                session.frame.scene = play_scene(&self.camera, &session.source().blocks)
            }
            Extras::Frozen => {
                // The camera moves right, back and up, to see what the frozen culling leaves out.
                let step_back =
                    self.camera.right() * 10.0 - self.camera.forward() * 24.0 + Vec3::y() * 9.0;
                session.frame.camera.eye += step_back.cast();
            }
            Extras::None => {}
        }
        Ok(())
    }

    pub fn picture(&self, session: &mut OffscreenSession, shaders: &Shaders) -> Result<RgbaImage> {
        // Effects that blend in earlier frames must not carry anything over from another view.
        session.renderer.frame_renderer.reset_history();
        session.draw(shaders)?;
        self.draw_overlay(session, shaders)?;
        session.screenshot()
    }

    /// Times each pass of this view. Call it after [`Self::picture`], so that no pass is charged
    /// with the driver's work of compiling its program.
    pub fn time_passes(
        &self,
        session: &mut OffscreenSession,
        shaders: &Shaders,
    ) -> Result<Vec<PassTime>> {
        let mut timers = Timers::blocking(session.gl());
        session.draw_world(&[shaders], &mut timers)?;
        if self.extras == Extras::Play {
            timers.time_pass("ui", || self.draw_overlay(session, shaders))?;
        }
        Ok(timers.pass_times().unwrap_or_default())
    }

    fn draw_overlay(&self, session: &mut OffscreenSession, shaders: &Shaders) -> Result<()> {
        if self.extras != Extras::Play {
            return Ok(());
        }
        session.draw_ui(shaders, |canvas, game| {
            ui::hud(canvas, game);
            icons(canvas, game.blocks());
            let line = canvas.screen().inset(16.0, 16.0).cut_top(32.0);
            canvas.text(
                line,
                "The quick brown fox mines 64 blocks",
                TextStyle::new(22.0, [1.0; 4]).shadowed(),
            );
        })
    }
}

/// Puts a row of dropped items in front of the camera, a block in the hand, and the outline of a
/// block that is being broken.
fn play_scene(camera: &Camera, blocks: &Blocks) -> RenderScene {
    const ITEM_YAW: f32 = 0.6;
    const DROPPED_SIZE: f32 = 0.4;
    const DROPPED_SPACING: f32 = 0.65;
    const HELD_SIZE: f32 = 0.3;
    let instance = |id: ItemId, position: DVec3, size: f32| {
        let transform = glm::rotation(ITEM_YAW, &Vec3::y()) * glm::scaling(&Vec3::repeat(size));
        ModelInstance {
            appearance: blocks.item(id).appearance,
            position,
            transform,
            light: Light::SKY,
        }
    };
    // The row is three blocks ahead and a little below the eye. Its slots run from -2 to 2.
    let slot_position = |slot: i32| {
        let right = slot as f32 * DROPPED_SPACING;
        camera.eye + (camera.forward() * 3.0 + camera.right() * right - Vec3::y() * 0.6).cast()
    };
    // The hand's position is relative to the camera: to the right, below and ahead.
    let hand_position = DVec3::new(0.7, -0.45, -0.9);
    let ids = ["grass", "wood", "leaves", "stick", "wooden_pickaxe"]
        .into_iter()
        .filter_map(|name| blocks.item_id(name));
    RenderScene {
        creatures: Vec::new(),
        instances: ids
            .zip(-2..)
            .map(|(id, slot)| instance(id, slot_position(slot), DROPPED_SIZE))
            .collect(),
        held: blocks.item_id("glowstone").map(|id| instance(id, hand_position, HELD_SIZE)),
        guides: Vec::new(),
        exhibit: None,
        marker: Some(Marker {
            outline: Cuboid::CELL.into(),
            block: BlockPos::containing(camera.eye + camera.forward().cast() * 5.0),
            progress: 0.6,
        }),
    }
}

/// Draws two rows of item icons on a panel.
fn icons(canvas: &mut Canvas, blocks: &Blocks) {
    const SLOT: f32 = 36.0;
    const ACROSS: usize = 18;
    let mut screen = canvas.screen();
    let panel = screen.cut_top(2.0 * SLOT + 120.0).centred(ACROSS as f32 * SLOT, 2.0 * SLOT);
    canvas.fill(panel, [0.1, 0.12, 0.16, 0.8]);
    for (index, item) in blocks.items().take(2 * ACROSS).enumerate() {
        let x = panel.x + (index % ACROSS) as f32 * SLOT;
        let y = panel.y + (index / ACROSS) as f32 * SLOT;
        canvas.icon(Rect::new(x, y, SLOT, SLOT).inset(3.0, 3.0), item.appearance);
    }
}
