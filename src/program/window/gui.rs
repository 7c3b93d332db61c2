//! The menus, the HUD and the messages over a frame.

use anyhow::{Result, anyhow};

use super::graphics::Graphics;
use super::preferences::Preferences;
use super::screenshots::Screenshots;
use super::session::PlaySession;
use crate::assets::Font;
use crate::game::editor::EditNews;
use crate::game::rules::GameNews;
use crate::game::settings::{Bindings, Command, Settings};
use crate::game::ui::{
    self, Canvas, DebugInfo, Event, FrameTimes, Key, MenuContext, Menus, Overlay, Problem, Request,
    Screen, Toasts, WorldCard,
};
use crate::program::flag_values::spelling;
use crate::renderer::shader::PackSwitcher;
use crate::renderer::{FrameStats, SkippedTriangles};
use crate::voxels::block::KindId;
use crate::voxels::math::BlockPos;

pub struct Gui {
    pub menus: Menus,
    pub toasts: Toasts,
    pub shows_statistics: bool,
    pub hides_hud: bool,
    /// Set when a shader reloads while another window has focus, so that its author sees the result.
    pub hides_pause: bool,
    pub wants_screenshot: bool,
    screenshots: Screenshots,
    font: Font,
    frame_times: FrameTimes,
    /// To be shown once loading has ended.
    hint: Option<String>,
    shader_errors: Option<String>,
    last_screen: Option<&'static str>,
}

/// The other parts that the screens show. They change only the settings.
pub struct GuiContext<'a> {
    pub session: &'a PlaySession,
    pub graphics: &'a mut Graphics,
    pub preferences: &'a mut Preferences,
    pub worlds: &'a [WorldCard],
}

impl Gui {
    pub fn new(toasts: Toasts, screenshots: Screenshots) -> Self {
        Self {
            menus: Menus::default(),
            toasts,
            shows_statistics: false,
            hides_hud: false,
            hides_pause: false,
            wants_screenshot: false,
            screenshots,
            font: Font::new(),
            frame_times: FrameTimes::default(),
            hint: None,
            shader_errors: None,
            last_screen: None,
        }
    }

    pub fn is_loading(&self) -> bool {
        self.menus.top() == Some(&Screen::Loading)
    }

    pub fn is_asking_about_save(&self) -> bool {
        matches!(self.menus.top(), Some(Screen::SaveFailed { .. }))
    }

    /// Whether `event` worked a control of the screen that was `before`. Typing does not count.
    pub fn has_clicked(&self, before: &Screen, event: &Event) -> bool {
        let works_controls = matches!(
            event,
            Event::Release(_) | Event::Bind(_) | Event::Key(Key::Enter | Key::Escape)
        );
        // Screens that do not pause remember drags, and their slots have clicked already.
        works_controls && before.pauses() && self.menus.top() != Some(before)
    }

    /// The name of what is on top, if that has changed since the last call.
    pub fn take_new_screen(&mut self) -> Option<&'static str> {
        let screen = self.menus.top().map_or("play", Screen::name);
        let before = self.last_screen.replace(screen);
        (before != Some(screen)).then_some(screen)
    }

    /// Starts on the loading screen if the world is being played, and otherwise on the title.
    pub fn begin_visit(&mut self, session: &PlaySession, keys: &Bindings) {
        self.menus.reset(Some(if session.is_playing() { Screen::Loading } else { Screen::Title }));
        self.hint = session.is_first_visit().then(|| first_steps(keys, session.game.is_creative()));
    }

    /// The changes of screen that no click asks for.
    pub fn follow_game(&mut self, session: &mut PlaySession, settings: &Settings, has_focus: bool) {
        for news in session.tools.take_news() {
            match news {
                EditNews::Done(text) => {
                    log::debug!("edit: {text}");
                    self.toasts.tell("edit", text);
                }
                EditNews::Warning(warning) => self.toasts.warn(&warning),
            }
        }
        for news in session.game.take_news() {
            match news {
                GameNews::Reached(goal) => self.toasts.tell("goal", format!("✓ {}", goal.title)),
                GameNews::AllReached => {
                    self.toasts.tell("all goals", "That was the last goal. The land is yours.")
                }
                GameNews::Remark(text) => self.toasts.tell("remark", text),
            }
        }
        if session.game.take_fell_off() {
            self.toasts.tell("fell", "You fell off the world, and are back on firm ground");
            self.menus.open(Screen::Loading);
        }
        if self.is_loading() && session.readiness(settings.render_distance) == 1.0 {
            self.menus.back();
            if let Some(hint) = self.hint.take() {
                self.toasts.tell("hint", hint);
            }
        }
        match self.menus.top() {
            None | Some(Screen::Inventory(_)) if session.game.vitals().is_dead() => {
                self.menus.reset(Some(Screen::Death));
            }
            None if session.game.is_at_station() => {
                self.menus.open(Screen::Inventory(Default::default()));
            }
            None if !has_focus => self.menus.open(Screen::Pause),
            _ => {}
        }
    }

    /// Ages the messages, and adds any about screenshots and reloaded shaders.
    pub fn poll_notifications(&mut self, packs: &mut PackSwitcher, has_focus: bool, seconds: f64) {
        self.frame_times.push(seconds);
        self.menus.pass_time(seconds);
        if !self.is_loading() {
            self.toasts.age(seconds.min(0.5));
        }
        for screenshot in self.screenshots.finished() {
            match screenshot {
                Ok(path) => self.toasts.tell("screenshot", format!("Saved {}", path.display())),
                Err(error) => self.toasts.warn(&error),
            }
        }
        let (reloaded, errors) = (packs.reload_changed(), packs.errors());
        for warning in packs.take_warnings() {
            self.toasts.warn(&anyhow!(warning));
        }
        self.hides_pause |= reloaded && !has_focus;
        match &errors {
            Some(new) if errors != self.shader_errors => log::warn!("{new}"),
            None if reloaded => self.toasts.tell("pack", "Shaders reloaded"),
            _ => {}
        }
        self.shader_errors = errors;
    }

    /// Lays out the top screen, and lets it act on `event`.
    pub fn run_menus(
        &mut self,
        parts: &mut GuiContext,
        event: Option<Event>,
    ) -> (Overlay, Option<Request>) {
        let GuiContext { session, graphics, preferences, worlds } = parts;
        let card = worlds.iter().find(|card| Some(&card.path) == session.path.as_ref());
        let mut canvas =
            Canvas::new(&mut self.font, graphics.size(), preferences.settings.ui_scale as f32);
        let qualities = preferences.qualities(graphics.packs.current());
        let mut context = MenuContext {
            qualities: &qualities,
            progress: session.readiness(preferences.settings.render_distance),
            game: &session.game,
            last_world: card.map(|card| card.name.as_str()),
            worlds,
            packs: &preferences.packs,
            texture_packs: &preferences.textures.offered,
            has_far_terrain: graphics.packs.current().far_obstacle().is_none(),
            pack_options: graphics.packs.current().options(),
            settings: &mut preferences.settings,
        };
        let request = self.menus.run(&mut canvas, &mut context, event);
        (canvas.finish(), request)
    }

    pub fn draw(&mut self, parts: &mut GuiContext, stats: FrameStats, frame_ms: f32) -> Result<()> {
        let _span = tracing::trace_span!("interface").entered();
        let mut overlay = self.hud(parts, stats, frame_ms);
        if !(self.hides_pause && self.menus.top() == Some(&Screen::Pause)) {
            overlay.shapes.append(&mut self.run_menus(parts, None).0.shapes);
        }
        parts.graphics.draw_overlay(&overlay, &self.font)?;
        // Messages come after, so that they are not in the screenshot.
        if std::mem::take(&mut self.wants_screenshot) {
            self.screenshots.save(parts.graphics.screenshot());
        }
        let messages = self.messages(parts);
        parts.graphics.draw_overlay(&messages, &self.font)
    }

    fn hud(&mut self, parts: &GuiContext, stats: FrameStats, frame_ms: f32) -> Overlay {
        let GuiContext { session, graphics, preferences, .. } = parts;
        let mut canvas =
            Canvas::new(&mut self.font, graphics.size(), preferences.settings.ui_scale as f32);
        if self.menus.top().is_none() && !self.hides_hud {
            ui::hud(&mut canvas, &session.game);
            if session.game.is_creative() {
                let (tools, keys) = (&session.tools, &preferences.settings.keys);
                let selected = tools.selected(session.gaze(), &session.world);
                ui::tool_panel(
                    &mut canvas,
                    keys,
                    selected,
                    tools.is_marking(),
                    tools.clipboard_size(),
                );
            } else if !self.shows_statistics {
                ui::goal_card(&mut canvas, &session.game, &preferences.settings.keys);
            }
        }
        let pack = &graphics.packs.current().pack().name;
        if let Some(left) = graphics.packs.pinned() {
            ui::split_labels(&mut canvas, [&left.pack().name, pack]);
        }
        if self.shows_statistics {
            let frozen = if graphics.is_culling_frozen() { "; culling frozen" } else { "" };
            let camera = session.camera(&preferences.settings);
            let name_of = |kind: KindId| session.game.blocks().appearance(kind).name.as_str();
            let SkippedTriangles { out_of_view, unreached, hidden, averted } = stats.skipped;
            let info = DebugInfo {
                frame_ms,
                frame_times: &self.frame_times,
                time: session.shown_time(),
                target: session.game.target(&session.world).map(|(pos, kind)| (pos, name_of(kind))),
                skipped: [out_of_view, unreached, hidden, averted],
                queries: stats.queries,
                conditional_triangles: stats.conditional_triangles,
                camera,
                light: session.world.light(BlockPos::containing(camera.eye)),
                chunks_drawn: stats.chunks_drawn,
                chunks_culled: stats.chunks_culled,
                chunks_occluded: stats.chunks_occluded,
                triangles: stats.triangles,
                far_triangles: stats.far_triangles,
                far_tiles: stats.far_tiles,
                draw_calls: stats.draw_calls,
                pass_times: &graphics.workbench.pass_times,
                gl_renderer: &graphics.window.gl.driver().renderer,
                note: format!("Shaders: {pack}; view: {}{frozen}", spelling(graphics.options.view)),
            };
            ui::debug_overlay(&mut canvas, &info);
        }
        if let Some(report) = &graphics.workbench.pixel {
            ui::pixel_panel(&mut canvas, &report.lines());
        }
        canvas.finish()
    }

    fn messages(&mut self, parts: &GuiContext) -> Overlay {
        let GuiContext { session, graphics, preferences, .. } = parts;
        let save_problem = session.problem().filter(|_| !self.is_asking_about_save());
        let mut problems = Vec::new();
        if let Some(details) = &save_problem {
            problems.push(Problem { title: "The world is not being saved; still trying", details });
        }
        if let Some(details) = &self.shader_errors {
            problems.push(Problem {
                title: "A shader does not compile; the last good one is in use",
                details,
            });
        }
        let editing = session.tools.progress().map(|done| ("Editing", done));
        let work =
            editing.or(session.streamer.baking_progress().map(|done| ("Baking light", done)));
        let work = work
            .filter(|_| !self.hides_hud)
            .map(|(what, done)| format!("{what}: {:.0}%", done * 100.0));
        let mut canvas =
            Canvas::new(&mut self.font, graphics.size(), preferences.settings.ui_scale as f32);
        self.toasts.draw(&mut canvas, &problems, work.as_deref());
        canvas.finish()
    }
}

fn first_steps(keys: &Bindings, is_creative: bool) -> String {
    let key = |command| keys.button(command).label();
    let moves = [Command::Forward, Command::Left, Command::Back, Command::Right].map(key).join(" ");
    let (up, down, fast) = (key(Command::Jump), key(Command::Sneak), key(Command::Sprint));
    let (inventory, switch) = (key(Command::Inventory), key(Command::SwitchMode));
    if is_creative {
        format!(
            "{moves} to fly; hold {fast} to speed up\n{up} to rise, {down} to sink\n\
             {inventory} for every block, {switch} to walk\n{} to select a box, {} for structures\n\
             Esc for the menu and all the controls",
            key(Command::MarkCorner),
            key(Command::Structures)
        )
    } else {
        format!(
            "{moves} to walk, {up} to jump\n{inventory} to craft, {switch} to fly\n\
             Esc for the goals and all the controls"
        )
    }
}
