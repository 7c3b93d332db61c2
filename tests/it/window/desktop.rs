//! An X server that belongs to one test, with the game running on it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage, RgbaImage};
use serde_json::Value;

use super::player::Player;
use crate::support::{Process, Sandbox, SaveFile, TIMEOUT, XServer};

const SCREEN_WIDTH: u32 = 1000;
const SCREEN_HEIGHT: u32 = 700;
const POLL_INTERVAL: Duration = Duration::from_millis(40);

/// This lock lets only one desktop exist at a time. Each window draws in software as fast as it
/// can, so several at once would only slow each other down.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// An X server, a home folder, and the game if it is running.
///
/// The fields are dropped in order, so the game ends before its server and its folder are removed.
pub struct Desktop {
    game: Option<Process>,
    server: XServer,
    pub home: Sandbox,
    _lock: MutexGuard<'static, ()>,
}

// These methods start and stop programs.
impl Desktop {
    pub fn new() -> Self {
        Self::with_home(Sandbox::new())
    }

    pub fn with_home(home: Sandbox) -> Self {
        // A test that failed while it held the lock leaves nothing behind that matters.
        let lock = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let screen = format!("{SCREEN_WIDTH}x{SCREEN_HEIGHT}x24");
        let folder = home.root().to_str().unwrap();
        // `-r` turns key repeat off, or a key would repeat if xdotool were slow to release it.
        // `-fbdir` makes the server keep its screen in a file in that folder.
        let server =
            XServer::start(&["-r", "-nocursor", "-screen", "0", &screen, "-fbdir", folder]);
        Self { game: None, server, home, _lock: lock }
    }

    /// Returns the value of `DISPLAY` that leads to this desktop.
    pub fn display(&self) -> &str {
        &self.server.display
    }

    /// Starts the game. Its window opens at the top left of the screen.
    pub fn launch(&mut self, arguments: &str) {
        let mut game = self.home.command(arguments);
        game.env("MARCASITE_GL_DEBUG", "1");
        self.launch_command(game);
    }

    /// Starts the game in a world, and waits until play has begun.
    #[track_caller]
    pub fn play(&mut self, arguments: &str) {
        self.launch(arguments);
        self.wait_for_screen("play");
    }

    /// Starts any command in the role of the game. Its stderr becomes the log.
    pub fn launch_command(&mut self, mut game: Command) {
        game.env("DISPLAY", self.display())
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env("MARCASITE_LOG", "marcasite=debug")
            .stderr(File::create(self.home.path("log")).unwrap());
        self.game = Some(Process(game.spawn().unwrap()));
    }

    /// Prepares to run another program on this desktop. `arguments` is split at whitespace.
    pub fn client(&self, program: &str, arguments: &str) -> Command {
        let mut client = Command::new(program);
        client.args(arguments.split_whitespace());
        client.env("DISPLAY", self.display()).env("PULSE_SERVER", self.home.path("pulse"));
        client
    }

    /// Sends the game a signal, such as "TERM".
    pub fn signal(&self, name: &str) {
        self.game.as_ref().unwrap().signal(name);
    }

    /// Asks the game to quit, and asserts that it exits successfully.
    #[track_caller]
    pub fn quit(&mut self) {
        self.signal("TERM");
        assert!(self.wait_for_exit().success(), "{}", self.log());
    }

    pub fn has_exited(&mut self) -> bool {
        let Process(game) = self.game.as_mut().unwrap();
        game.try_wait().unwrap().is_some()
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let mut game = self.game.take().unwrap();
        self.wait_for("the game to end", || game.0.try_wait().unwrap())
    }
}

// These methods send input.
impl Desktop {
    /// Runs a chain of xdotool commands, such as "mousemove 10 20 click 1". Mouse button 1 is the
    /// left one, button 3 is the right one, and button 5 turns the wheel down by one notch.
    pub fn xdotool(&self, commands: &str) {
        let status = self.client("xdotool", commands).status();
        assert!(status.expect("the window tests need xdotool").success(), "xdotool {commands}");
    }

    /// Presses each of `keys` in turn, and waits for the game to show `screen`.
    #[track_caller]
    pub fn press_to_reach(&self, keys: &str, screen: &str) {
        self.xdotool(&format!("key {keys}"));
        self.wait_for_screen(screen);
    }

    pub fn left_click(&self, [x, y]: [u32; 2]) {
        self.xdotool(&format!("mousemove {x} {y} click 1"));
    }

    pub fn right_click(&self, [x, y]: [u32; 2]) {
        self.xdotool(&format!("mousemove {x} {y} click 3"));
    }
}

// These methods watch the game's log and its picture.
impl Desktop {
    /// Calls `poll` until it returns a value. On a timeout it saves a picture of the screen and
    /// panics with `description`.
    #[track_caller]
    pub fn wait_for<T>(&self, description: &str, mut poll: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        while start.elapsed() < TIMEOUT {
            if let Some(value) = poll() {
                return value;
            }
            std::thread::sleep(POLL_INTERVAL);
        }
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{description}.png"));
        self.capture_screen().save(&path).unwrap();
        panic!("gave up waiting for {description}; see {}\n{}", path.display(), self.log());
    }

    /// Calls `condition` until it returns true, and fails as [`Self::wait_for`] does.
    #[track_caller]
    pub fn wait_until(&self, description: &str, mut condition: impl FnMut() -> bool) {
        self.wait_for(description, || if condition() { Some(()) } else { None });
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.home.path("log")).unwrap_or_default()
    }

    /// Counts the occurrences of `text` in the log.
    pub fn count_in_log(&self, text: &str) -> usize {
        self.log().matches(text).count()
    }

    #[track_caller]
    pub fn assert_logged(&self, text: &str) {
        let log = self.log();
        assert!(log.contains(text), "no {text:?} in:\n{log}");
    }

    #[track_caller]
    pub fn assert_not_logged(&self, text: &str) {
        let log = self.log();
        assert!(!log.contains(text), "there is {text:?} in:\n{log}");
    }

    #[track_caller]
    pub fn wait_for_log(&self, text: &str) {
        self.wait_until(text, || self.log().contains(text));
    }

    /// Waits for the game to show a screen, such as "title", "play" or "pause".
    #[track_caller]
    pub fn wait_for_screen(&self, name: &str) {
        self.wait_until(name, || self.current_screen().as_deref() == Some(name));
    }

    /// Returns the name of the screen that the game shows. The game logs each change of screen.
    fn current_screen(&self) -> Option<String> {
        let log = self.log();
        let name = log.lines().rev().find_map(|line| line.strip_prefix("screen: "))?;
        Some(name.to_owned())
    }

    pub fn capture_screen(&self) -> RgbImage {
        self.capture([SCREEN_WIDTH, SCREEN_HEIGHT])
    }

    /// Returns the top left part of the screen, which is where the window is.
    pub fn capture(&self, [width, height]: [u32; 2]) -> RgbImage {
        const BYTES_PER_PIXEL: usize = 4;
        // The server's file is in XWD format. It ends with the pixels, in blue, green, red order.
        let file = self.home.read("Xvfb_screen0");
        let header_bytes = file.len() - (SCREEN_WIDTH * SCREEN_HEIGHT) as usize * BYTES_PER_PIXEL;
        let (pixels, _) = file[header_bytes..].as_chunks::<BYTES_PER_PIXEL>();
        RgbImage::from_fn(width, height, |x, y| {
            let [blue, green, red, _] = pixels[(y * SCREEN_WIDTH + x) as usize];
            Rgb([red, green, blue])
        })
    }

    /// Waits for the game to write its screenshot with this number, and returns the picture.
    #[track_caller]
    pub fn wait_for_screenshot(&self, number: u32) -> RgbaImage {
        let path = self.screenshot_path(number);
        self.wait_for("the screenshot", || image::open(&path).ok()).into_rgba8()
    }

    /// Returns the path of a screenshot. The game gives each one the first free number, from 1.
    pub fn screenshot_path(&self, number: u32) -> PathBuf {
        self.home.path(&format!("screenshots/marcasite-{number:04}.png"))
    }
}

// These methods watch what the game saves. A method that takes no `world` expects the home to hold
// only one.
impl Desktop {
    pub fn world_files(&self) -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(self.home.path("worlds")) else { return Vec::new() };
        let paths = entries.map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension() == Some("marcasite".as_ref())).collect()
    }

    /// Opens the world's file, or returns `None` if the game has not created it yet.
    pub fn save_file(&self) -> Option<SaveFile> {
        Some(SaveFile::open(self.world_files().first()?))
    }

    /// Returns an entry of the world's `meta` table.
    pub fn saved_meta(&self, key: &str) -> Value {
        self.save_file().unwrap().meta(key).unwrap()
    }

    pub fn saved_player(&self) -> Player {
        Player(self.save_file().unwrap().player().unwrap())
    }

    /// Waits until all the land in view has loaded and the fog has receded, which is when the game
    /// saves the world's thumbnail.
    #[track_caller]
    pub fn wait_for_land(&self) {
        self.wait_for("the land", || self.save_file()?.meta_bytes("thumbnail"));
    }

    /// Waits for the first save that has a player, and returns that player.
    #[track_caller]
    pub fn wait_for_any_player(&self) -> Player {
        self.wait_for_player("the first save", |_| true)
    }

    /// Waits for an autosave whose player meets `condition`, and returns that player.
    #[track_caller]
    pub fn wait_for_player(
        &self,
        description: &str,
        condition: impl Fn(&Player) -> bool,
    ) -> Player {
        self.wait_for(description, || player_if(&self.save_file()?, &condition))
    }

    /// Waits for an autosave of `world`, a path within the home, whose player meets `condition`.
    #[track_caller]
    pub fn wait_for_player_in(
        &self,
        world: &str,
        description: &str,
        condition: impl Fn(&Player) -> bool,
    ) {
        let path = self.home.path(world);
        self.wait_for(description, || player_if(&SaveFile::open(&path), &condition));
    }
}

/// Returns the saved player if there is one and it meets `condition`.
fn player_if(save: &SaveFile, condition: impl Fn(&Player) -> bool) -> Option<Player> {
    let player = Player(save.player()?);
    if condition(&player) { Some(player) } else { None }
}
