//! Child processes that end when the test does.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

/// A child process that is killed when this value is dropped, even if the test panics.
pub struct Process(pub Child);

impl Process {
    /// Sends the process a signal, such as "TERM".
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

/// An Xvfb server that belongs to one test.
pub struct XServer {
    process: Process,
    /// The value of `DISPLAY` that leads to this server.
    pub display: String,
}

impl XServer {
    /// Starts Xvfb with these extra arguments, and waits until it accepts clients.
    pub fn start(arguments: &[&str]) -> Self {
        let mut xvfb = Command::new("Xvfb");
        // With `-displayfd 1`, Xvfb picks a free display and prints its number once it is ready.
        xvfb.args(["-displayfd", "1", "-noreset"]).args(arguments);
        xvfb.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Process(xvfb.spawn().expect("this test needs Xvfb"));

        let stdout = process.0.stdout.as_mut().unwrap();
        let mut number = String::new();
        BufReader::new(stdout).read_line(&mut number).unwrap();
        Self { process, display: format!(":{}", number.trim()) }
    }
}

impl Drop for XServer {
    /// Asks the server to stop, because a killed server would leave its socket behind.
    fn drop(&mut self) {
        self.process.signal("TERM");
        _ = self.process.0.wait();
    }
}
