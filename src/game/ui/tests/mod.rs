//! Tests of the menus, which are driven by events with no window.

mod inventory;
mod options;
mod screens;
mod setting_entries;

use nalgebra_glm::DVec3;

use super::screens::{OptionsLine, options_lines};
use super::*;
use crate::assets::Font;
use crate::content::Blocks;
use crate::game::record::{SavedColumns, SavedState};
use crate::game::rules::Game;
use crate::game::settings::{Quality, Settings};
use crate::game::world::World;
use crate::renderer::scene::{PackOption, Preset};
use crate::voxels::math::Camera;

const PRESS: Event = Event::Press(Click::Primary);
const RELEASE: Event = Event::Release(Click::Primary);

/// The menus, with made-up data for them to show.
struct Rig {
    menus: Menus,
    font: Font,
    /// The window's size, in pixels.
    size: [u32; 2],
    settings: Settings,
    game: Game,
    worlds: Vec<WorldCard>,
    /// The requests that the menus have made, except for actions, which go straight to the game.
    requests: Vec<Request>,
}

impl Rig {
    fn new(screen: Screen) -> Self {
        let mut menus = Menus::default();
        menus.open(screen);
        Self {
            menus,
            font: Font::new(),
            size: [800, 600],
            settings: Settings::default(),
            game: new_game(&SavedState::default()),
            worlds: (0..30).map(world_card).collect(),
            requests: Vec::new(),
        }
    }

    /// Makes one pass over the top screen, and returns what it drew.
    fn run(&mut self, event: Option<Event>) -> Overlay {
        let mut canvas = Canvas::new(&mut self.font, self.size, self.settings.ui_scale as f32);
        let mut context = MenuContext {
            settings: &mut self.settings,
            game: &self.game,
            last_world: Some("Home"),
            worlds: &self.worlds,
            shader_packs: &["standard".into(), "reference".into()],
            texture_packs: &[String::new(), "bricks.zip".into()],
            qualities: &[quality("standard", "Fast"), quality("cinematic", "Fine")],
            has_far_terrain: true,
            pack_options: &[glow_option()],
            loading_progress: 0.5,
        };
        match self.menus.run(&mut canvas, &mut context, event) {
            Some(Request::Act(action)) => {
                self.game.advance(&mut World::new(Blocks::built_in()), &[action], 0.0);
            }
            Some(request) => self.requests.push(request),
            None => {}
        }
        canvas.finish()
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.menus.track_input(&event);
            self.run(Some(event));
        }
    }

    fn press_keys(&mut self, keys: &[Key]) {
        self.send(keys.iter().copied().map(Event::Key));
    }

    /// Opens the options screen afresh, and presses Down until the named setting has the focus.
    fn focus_setting(&mut self, name: &str) {
        self.menus.replace_all(Screen::Options);
        for line in options_lines(&[]) {
            match line {
                OptionsLine::Heading(_) => {}
                OptionsLine::Setting { entry, .. } if entry.name == name => return,
                _ => self.press_keys(&[Key::Down]),
            }
        }
        panic!("`{name}` has no row");
    }
}

fn new_game(state: &SavedState) -> Game {
    let spawn = Camera::from_degrees(DVec3::zeros(), 0.0, 0.0);
    Game::new(state, &SavedColumns::new(), spawn, Blocks::built_in())
}

fn world_card(index: usize) -> WorldCard {
    WorldCard {
        name: format!("World {index}"),
        path: format!("{index}.db").into(),
        details: Ok("Creative".into()),
        thumbnail: None,
    }
}

fn glow_option() -> PackOption {
    PackOption {
        name: "glow".into(),
        label: "Glow".into(),
        min: 0.0,
        max: 2.0,
        value: 1.0,
        is_switch: false,
        values: Vec::new(),
        is_constant: false,
    }
}

fn quality(pack: &str, name: &str) -> Quality {
    let preset = Preset { name: name.into(), values: vec![("glow".into(), 1.0)] };
    Quality { pack: pack.into(), preset }
}
