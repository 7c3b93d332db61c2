//! An X server of a test's own, with the game running on it.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage};
use rusqlite::Connection;
use rusqlite::types::FromSql;
use serde_json::Value;

use crate::support::Sandbox;

pub const SCREEN: [u32; 2] = [1000, 700];
/// Only ever reached by a failure; passing never depends on the machine's speed.
pub const PATIENCE: Duration = Duration::from_secs(180);

/// Each window draws flat out in software, so several at once only slow each other down.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// Ends with the test, however that ends.
pub struct Process(pub Child);

impl Process {
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    game: Option<Process>,
    server: Process,
    pub display: String,
    pub home: Sandbox,
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    pub fn new() -> Self {
        Self::with_home(Sandbox::new())
    }

    pub fn with_home(home: Sandbox) -> Self {
        let turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let screen = format!("{}x{}x24", SCREEN[0], SCREEN[1]);
        let mut xvfb = Command::new("Xvfb");
        // `-r` stops keys repeating, as they would if xdotool were held up before letting one go.
        xvfb.args(["-displayfd", "1", "-r", "-noreset", "-nocursor", "-screen", "0", &screen]);
        let xvfb =
            xvfb.arg("-fbdir").arg(home.path("")).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Process(xvfb.spawn().expect("the window tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        Self { game: None, server, display: format!(":{}", number.trim()), home, _turn: turn }
    }

    /// The window opens at the top left of the screen.
    pub fn launch(&mut self, arguments: &str) {
        self.start(
            self.home.command().args(arguments.split_whitespace()).env("MARCASITE_GL_DEBUG", "1"),
        );
    }

    /// Runs any command as the game.
    pub fn start(&mut self, game: &mut Command) {
        game.env("DISPLAY", &self.display)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env("MARCASITE_LOG", "marcasite=debug")
            .stderr(File::create(self.home.path("log")).unwrap());
        self.game = Some(Process(game.spawn().unwrap()));
    }

    /// A program of this desktop. `words` is split at spaces.
    pub fn client(&self, program: &str, words: &str) -> Command {
        let mut client = Command::new(program);
        client.args(words.split_whitespace()).env("DISPLAY", &self.display);
        client.env("PULSE_SERVER", self.home.path("pulse"));
        client
    }

    pub fn xdotool(&self, commands: &str) {
        let status = self.client("xdotool", commands).status();
        assert!(status.expect("the window tests need xdotool").success(), "xdotool {commands}");
    }

    pub fn signal(&self, name: &str) {
        self.game.as_ref().unwrap().signal(name);
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.home.path("log")).unwrap_or_default()
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, mut found: impl FnMut() -> Option<T>) -> T {
        let started = Instant::now();
        while started.elapsed() < PATIENCE {
            match found() {
                Some(value) => return value,
                None => std::thread::sleep(Duration::from_millis(40)),
            }
        }
        let picture = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{what}.png"));
        self.picture(SCREEN).save(&picture).unwrap();
        panic!("gave up waiting for {what}; see {}\n{}", picture.display(), self.log());
    }

    #[track_caller]
    pub fn wait_for_screen(&self, name: &str) {
        self.wait_for(name, || {
            let log = self.log();
            (log.lines().rev().find_map(|line| line.strip_prefix("screen: "))? == name)
                .then_some(())
        });
    }

    #[track_caller]
    pub fn quit(&mut self) {
        self.signal("TERM");
        assert!(self.wait_for_exit().success(), "{}", self.log());
    }

    pub fn has_ended(&mut self) -> bool {
        self.game.as_mut().unwrap().0.try_wait().unwrap().is_some()
    }

    #[track_caller]
    pub fn wait_for_log(&self, words: &str) {
        self.wait_for(words, || self.log().contains(words).then_some(()));
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let mut game = self.game.take().unwrap();
        self.wait_for("the game to end", || game.0.try_wait().unwrap())
    }

    /// The top left of the screen, from the XWD file that the server draws into.
    pub fn picture(&self, [width, height]: [u32; 2]) -> RgbImage {
        let file = fs::read(self.home.path("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - (SCREEN[0] * SCREEN[1] * 4) as usize..];
        RgbImage::from_fn(width, height, |x, y| {
            let at = (y * SCREEN[0] + x) as usize * 4;
            Rgb([pixels[at + 2], pixels[at + 1], pixels[at]])
        })
    }

    pub fn worlds(&self) -> Vec<PathBuf> {
        let files = fs::read_dir(self.home.path("worlds")).into_iter().flatten();
        let paths = files.map(|file| file.unwrap().path());
        paths.filter(|path| path.extension().is_some_and(|end| end == "marcasite")).collect()
    }

    /// The only world's file. Using it waits for a write of the game's to end.
    pub fn database(&self) -> Option<Connection> {
        let save = Connection::open(self.worlds().first()?).unwrap();
        save.busy_timeout(PATIENCE).unwrap();
        Some(save)
    }

    fn meta<T: FromSql>(&self, key: &str) -> Option<T> {
        let query = "SELECT value FROM meta WHERE key = ?1";
        self.database()?.query_row(query, [key], |row| row.get(0)).ok()
    }

    /// The thumbnail is saved once all the land in view has loaded and the fog has drawn back.
    pub fn wait_for_land(&self) {
        self.wait_for("the land", || self.meta::<Vec<u8>>("thumbnail"));
    }

    /// An entry of the only world's `meta` table.
    pub fn saved(&self, key: &str) -> Option<Value> {
        let text: String = self.meta(key)?;
        serde_json::from_str(&text).ok()
    }

    /// Waits for the autosave to hold a player for whom `holds` is true.
    #[track_caller]
    pub fn wait_for_player(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        let player = || Some(self.saved("state")?["player"].take());
        self.wait_for(what, || player().filter(|player| !player.is_null() && holds(player)))
    }
}

impl Drop for Desktop {
    /// Asked rather than killed, the server removes its socket.
    fn drop(&mut self) {
        self.game = None;
        self.server.signal("TERM");
        _ = self.server.0.wait();
    }
}
