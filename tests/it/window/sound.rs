//! Tests of the game's sound, on a PulseAudio server of the test's own that has no sound card.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use super::desktop::Desktop;
use crate::support::{Outcome, Process};

const SMALL: &str = "--seed 7 --size 320x240 --render-distance 1 --far-distance 0";
const NO_SOUND: &str = "Playing without sound: ";

impl Desktop {
    /// Prepares to run one of PulseAudio's programs, isolated from the machine's own sound server,
    /// settings and D-Bus.
    fn pulse_command(&self, program: &str, arguments: &str) -> Command {
        let mut command = self.client(program, arguments);
        for variable in ["HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH"] {
            command.env(variable, self.home.path("server"));
        }
        for variable in ["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"] {
            command.env(variable, format!("unix:path={}", self.home.path("no-bus").display()));
        }
        command.env_remove("PULSE_STATE_PATH").env_remove("PULSE_COOKIE").stderr(Stdio::null());
        command
    }

    /// Starts a sound server whose only output discards its samples, and waits until it answers.
    fn start_sound_server(&self) -> Process {
        fs::create_dir_all(self.home.path("server")).unwrap();
        let arguments = "-n --daemonize=no --use-pid-file=no --exit-idle-time=-1 --disable-shm \
            --realtime=no --high-priority=no --load=module-null-sink";
        let mut pulseaudio = self.pulse_command("pulseaudio", arguments);
        let socket = self.home.path("pulse");
        pulseaudio.arg(format!("--load=module-native-protocol-unix socket={}", socket.display()));
        let server = Process(pulseaudio.spawn().expect("the sound tests need pulseaudio"));
        self.wait_until("the sound server", || {
            Outcome::of(&mut self.pulse_command("pactl", "info")).status == Some(0)
        });
        server
    }

    /// Records the server's output, and repeats `action` until the recording holds a sound.
    fn wait_for_sound(&self, description: &str, action: impl Fn()) {
        let mut parec =
            self.pulse_command("parec", "-d null.monitor --format=s16le --latency-msec=50");
        parec.stdout(File::create(self.home.path("recording")).unwrap());
        let _recorder = Process(parec.spawn().unwrap());
        self.wait_until(description, || {
            action();
            is_audible(&self.home.read("recording"))
        });
    }
}

/// Returns whether any sample of a 16-bit little-endian recording is louder than near silence.
fn is_audible(recording: &[u8]) -> bool {
    const THRESHOLD: u16 = 200;
    let (samples, _) = recording.as_chunks::<2>();
    samples.iter().any(|&bytes| i16::from_le_bytes(bytes).unsigned_abs() > THRESHOLD)
}

#[test]
fn menus_and_play_are_heard_and_a_lost_server_is_reported_once_and_found_again() {
    let mut desktop = Desktop::new();
    let server = desktop.start_sound_server();
    let doctor = desktop.home.run("doctor");
    doctor.assert_success().assert_prints(&["Sound output     null, through "]);

    // With ambience and music off, any sound must come from what the test does.
    desktop.home.write("settings.toml", "ambience_volume = 0\nmusic_volume = 0\n");
    desktop.play(SMALL);
    // The player looks straight down, so that a block is within reach.
    desktop.xdotool("mousemove_relative 0 1500");
    desktop.wait_for_sound("blocks being broken and placed", || desktop.xdotool("click 3 click 1"));
    desktop.assert_not_logged(NO_SOUND);

    drop(server);
    desktop.wait_for_log("Playing without sound: the sound server has gone away");
    desktop.press_to_reach("Escape", "pause");
    let server = desktop.start_sound_server();
    desktop.wait_for_sound("the menu's clicks", || desktop.xdotool("key Escape"));

    // A server that hangs must not stop the game from drawing or from quitting.
    server.signal("STOP");
    desktop.xdotool("key F2");
    desktop.wait_for_screenshot(1);
    desktop.quit();
    assert_eq!(desktop.count_in_log(NO_SOUND), 1, "{}", desktop.log());
}

#[test]
fn with_no_server_the_game_says_so_once_and_names_a_bad_file() {
    let mut desktop = Desktop::new();
    let doctor = desktop.home.run("doctor");
    doctor.assert_success().assert_prints(&["none: no PulseAudio or PipeWire server"]);
    desktop.home.write("sounds/click.wav", "not a sound");
    let doctor = desktop.home.run("doctor");
    doctor.assert_failure().assert_prints(&["click.wav: it is not a whole WAV"]);

    // The camera is high up, where the wind is loudest.
    desktop.play(&format!("{SMALL} --camera 0,200,0,0,0"));
    desktop.wait_for_log("click.wav: it is not a whole WAV");
    desktop.wait_for_log("Playing without sound: no PulseAudio or PipeWire server answers");

    let _server = desktop.start_sound_server();
    desktop.wait_for_sound("the wind", || {});
    desktop.quit();
    assert_eq!(desktop.count_in_log(NO_SOUND), 1, "{}", desktop.log());
}
