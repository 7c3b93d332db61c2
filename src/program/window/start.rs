//! Opening the window, and the first world in it.

use std::panic;
use std::time::Instant;

use anyhow::{Result, bail};
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Icon, Window, WindowAttributes};

use super::context::GlWindow;
use super::frame::Picture;
use super::pacer::Pacer;
use super::preferences::Preferences;
use super::screenshots::Screenshots;
use super::session::Session;
use super::{App, first_world};
use crate::game::rules::Action;
use crate::game::save::{OpenWorld, WorldLibrary};
use crate::game::settings::Folders;
use crate::game::ui::{Menus, Toasts};
use crate::program::options::SceneOptions;
use crate::renderer::Renderer;
use crate::renderer::assets::{self, BlockTextures, Font, Sprite};

const LIBRARIES: &str = "on Debian or Ubuntu: apt install libxkbcommon-x11-0 libxcursor1 libxi6";
const USUAL_SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);

impl App {
    pub(super) fn start(event_loop: &ActiveEventLoop, options: &SceneOptions) -> Result<Self> {
        let (folders, blocks) = (Folders::find()?, options.load_blocks()?);
        let (library, mut toasts) = (WorldLibrary::new(&folders.worlds), Toasts::default());
        let window = GlWindow::open(event_loop, attributes(event_loop, options))?;
        let mut preferences = Preferences::load(&window.gl, &folders, options, &mut toasts);
        let packs = preferences.open_workbench(&window.gl, options, &mut toasts)?;
        window.set_vsync(preferences.settings.vsync);

        let session = match first_world::asked_for(options, &library, &blocks, &mut toasts)? {
            Some(path) => Session::play(&path, OpenWorld::open(&path, &blocks)?)?,
            None => first_world::backdrop(options, &library, &blocks, &mut toasts)?,
        };
        let mut app = Self {
            renderer: renderer_for(&window, &session, options)?,
            options: options.clone(),
            cards: Vec::new(),
            picture: Picture::new(options),
            pacer: Pacer::new(Instant::now()),
            screenshots: Screenshots::new(folders.screenshots),
            input: Default::default(),
            font: Font::new(),
            menus: Menus::default(),
            outcome: None,
            blocks,
            library,
            session,
            preferences,
            window,
            packs,
            toasts,
        };
        if let Some(camera) = options.camera {
            // On foot, a camera in the air would be the player's death.
            if !app.session.game.is_creative() {
                app.session.act(Action::SwitchMode);
            }
            app.session.game.teleport(camera);
        }
        options.time.into_iter().for_each(|time| app.session.game.set_time(time));
        app.suit_pack_to_scene();
        app.show_session();
        super::x11::claim_unmanaged_focus(app.window.window());
        Ok(app)
    }
}

/// Connects to the window system.
pub fn connect() -> Result<EventLoop<()>> {
    // winit panics, rather than fails, when the system's keyboard library is missing.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let connected = panic::catch_unwind(EventLoop::new);
    panic::set_hook(hook);
    let cause = match connected {
        Ok(Ok(event_loop)) => return Ok(event_loop),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => panic.downcast::<String>().map(|text| *text).unwrap_or_default(),
    };
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let problem = if cfg!(target_os = "linux") && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        "there is no display. Start from a desktop, with DISPLAY or WAYLAND_DISPLAY set".into()
    } else {
        // winit starts its messages with a place in its own source.
        let cause = cause
            .strip_prefix("os error at ")
            .and_then(|rest| rest.split_once(": "))
            .map_or(cause.as_str(), |(_, cause)| cause);
        format!(
            "{}. Check that the display is running, and has its libraries ({LIBRARIES})",
            cause.trim_end_matches('.')
        )
    };
    bail!("cannot open a window: {problem}. `marcasite render --out picture.png` needs no display")
}

fn attributes(event_loop: &ActiveEventLoop, options: &SceneOptions) -> WindowAttributes {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let screen = screen.filter(|screen| screen.width > 0.0).unwrap_or(USUAL_SIZE);
    let fitted =
        LogicalSize::new(USUAL_SIZE.width.min(screen.width), USUAL_SIZE.height.min(screen.height));
    let size =
        options.size.map_or(Size::from(fitted), |size| PhysicalSize::<u32>::from(size).into());
    let icon = assets::sprite(Sprite::Icon);
    let icon = Icon::from_rgba(icon.to_vec(), icon.width(), icon.height()).ok();
    Window::default_attributes()
        .with_title("Marcasite")
        .with_inner_size(size)
        .with_window_icon(icon)
}

pub fn renderer_for(
    window: &GlWindow,
    session: &Session,
    options: &SceneOptions,
) -> Result<Renderer> {
    let blocks = session.world.blocks();
    let tiles = BlockTextures::load(blocks, options.textures.as_deref())?;
    Renderer::new(&window.gl, blocks, tiles, options.filter, window.size().unwrap_or([1, 1]), 1)
}
