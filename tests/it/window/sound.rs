//! The game on a PulseAudio server of the test's own, which has no sound card.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use super::desktop::{Desktop, Process};
use crate::support::Outcome;

const SMALL: &str = "--seed 7 --size 320x240 --render-distance 1 --far-distance 0";
const NO_SOUND: &str = "Playing without sound: ";

impl Desktop {
    /// One of PulseAudio's programs, kept from the machine's own server, settings and buses.
    fn pulse(&self, program: &str, words: &str) -> Command {
        let mut command = self.client(program, words);
        for name in ["HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH"] {
            command.env(name, self.home.path("server"));
        }
        for name in ["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"] {
            command.env(name, format!("unix:path={}", self.home.path("no-bus").display()));
        }
        command.env_remove("PULSE_STATE_PATH").env_remove("PULSE_COOKIE").stderr(Stdio::null());
        command
    }

    fn start_sound_server(&self) -> Process {
        fs::create_dir_all(self.home.path("server")).unwrap();
        let words = "-n --daemonize=no --use-pid-file=no --exit-idle-time=-1 --disable-shm \
                     --realtime=no --high-priority=no --load=module-null-sink";
        let socket = self.home.path("pulse");
        let socket = format!("--load=module-native-protocol-unix socket={}", socket.display());
        let server = self.pulse("pulseaudio", words).arg(socket).spawn();
        let server = Process(server.expect("the sound tests need pulseaudio"));
        let answers = || Outcome::of(&mut self.pulse("pactl", "info")).status == Some(0);
        self.wait_for("the sound server", || answers().then_some(()));
        server
    }

    /// Does `act` again and again, until the server plays something.
    fn wait_for_sound(&self, what: &str, act: impl Fn()) {
        let tape = self.home.path("tape");
        let mut record = self.pulse("parec", "-d null.monitor --format=s16le --latency-msec=50");
        let _recorder = Process(record.stdout(File::create(&tape).unwrap()).spawn().unwrap());
        self.wait_for(what, || {
            act();
            let bytes = fs::read(&tape).unwrap();
            let mut samples = bytes.chunks_exact(2).map(|it| i16::from_le_bytes([it[0], it[1]]));
            samples.any(|sample| sample.unsigned_abs() > 200).then_some(())
        });
    }
}

#[test]
fn menus_and_play_are_heard_and_a_lost_server_is_told_of_once_and_found_again() {
    let mut desktop = Desktop::new();
    let server = desktop.start_sound_server();
    desktop.home.run("doctor", &[]).expect(0).says(&["Sound output     null, through "]);
    desktop.home.write("settings.toml", "ambience_volume = 0\nmusic_volume = 0\n");
    desktop.launch(SMALL);
    desktop.wait_for_screen("play");
    desktop.xdotool("mousemove_relative 0 1500");
    desktop.wait_for_sound("blocks being broken and placed", || desktop.xdotool("click 3 click 1"));
    assert!(!desktop.log().contains(NO_SOUND));

    drop(server);
    desktop.wait_for_log("Playing without sound: the sound server has gone away");
    desktop.xdotool("key Escape");
    desktop.wait_for_screen("pause");
    let server = desktop.start_sound_server();
    desktop.wait_for_sound("the menu's clicks", || desktop.xdotool("key Escape"));

    // A server that hangs must hold up neither the frames nor the end.
    server.signal("STOP");
    desktop.xdotool("key F2");
    desktop.wait_for("a frame", || {
        image::open(desktop.home.path("screenshots/marcasite-0001.png")).ok()
    });
    desktop.quit();
    assert_eq!(desktop.log().matches(NO_SOUND).count(), 1, "{}", desktop.log());
}

#[test]
fn with_no_server_the_game_says_so_once_and_names_a_bad_file() {
    let mut desktop = Desktop::new();
    desktop.home.run("doctor", &[]).expect(0).says(&["none: no PulseAudio or PipeWire server"]);
    desktop.home.write("sounds/click.wav", "not a sound");
    desktop.home.run("doctor", &[]).expect(1).says(&["click.wav: it is not a whole WAV"]);
    desktop.launch(&format!("{SMALL} --camera 0,200,0,0,0"));
    desktop.wait_for_screen("play");
    desktop.wait_for_log("click.wav: it is not a whole WAV");
    desktop.wait_for_log("Playing without sound: no PulseAudio or PipeWire server answers");

    let _server = desktop.start_sound_server();
    desktop.wait_for_sound("the wind", || {});
    desktop.quit();
    assert_eq!(desktop.log().matches(NO_SOUND).count(), 1, "{}", desktop.log());
}
