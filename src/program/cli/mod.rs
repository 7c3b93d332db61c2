//! The command line, which is parsed here and passed to the module of its subcommand.

mod bench;
mod diff;
mod doctor;
mod export;
mod mesh;
mod output;
mod profile;
mod render;
mod shaders;
mod world;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::program::options::{SceneOptions, SettingFlags};
use crate::program::{crash_log, terminal, window};

/// The exit status that Rust itself uses after a panic.
const PANIC_STATUS: u8 = 101;

const EXAMPLES: &str = "Examples:
  marcasite                                      play
  marcasite --seed 7 --render-distance 12        fly through a new world
  marcasite --shaders Pyrite/src/shaders         play through Pyrite's own shaders
  marcasite render --seed 7 --time 150 --out sunset.png
  marcasite shaders diff standard reference --out report
  marcasite world import valley.db --name Valley

MARCASITE_HOME replaces the usual folders for saves, settings and screenshots.";

/// A voxel engine and game on OpenGL 3.3. With no command, it opens the window and plays.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    scene: SceneOptions,
    #[command(flatten)]
    profile: profile::ProfileOption,
}

#[derive(Subcommand)]
enum Command {
    /// Draw one finished frame to a PNG file; needs no display
    Render(Box<render::RenderArguments>),
    /// Print each stored chunk's faces and quads as CSV
    Mesh(mesh::MeshArguments),
    /// List, check, compare and export shader packs
    #[command(subcommand)]
    Shaders(shaders::ShadersCommand),
    /// Measure this machine: generation, light, meshing, edits and a fixed flight
    Bench(bench::BenchArguments),
    /// Print the GL driver, its limits and the folders in use, for a bug report
    Doctor,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// List, check, import and export saved worlds
    #[command(subcommand)]
    World(world::WorldCommand),
}

/// Runs the `marcasite` command with this process's arguments.
///
/// The status is 0 when done, 1 for bad input or a failed check, 2 for wrong usage, and 101 after
/// a panic, for which it installs a hook that writes a log.
pub fn run_command_line() -> ExitCode {
    terminal::attach();
    let matches = definition().try_get_matches().unwrap_or_else(|error| exit_with(&error));
    let cli = Cli::from_arg_matches(&matches)
        .unwrap_or_else(|error| exit_with(&error.format(&mut definition())));
    let setting_flags = SettingFlags::new(matches);
    start_logging();
    crash_log::start();
    match panic::catch_unwind(AssertUnwindSafe(|| run(cli, &setting_flags))) {
        Ok(Ok(status)) => status,
        // A reader such as `head` may close the pipe early, which is not a failure.
        Ok(Err(error)) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            report_error(&format!("{error:#}"));
            ExitCode::FAILURE
        }
        Err(payload) => {
            // After a panic in the window, the payload says whether the world was saved.
            let rescue = payload.downcast_ref::<window::Rescue>();
            let world_status = rescue.map_or("", |rescue| &rescue.message);
            report_error(&format!("{world_status}{}", crash_log::apology()));
            ExitCode::from(PANIC_STATUS)
        }
    }
}

/// Returns the definition of the whole command line, including the flag of every setting.
pub fn definition() -> clap::Command {
    SettingFlags::add_to(Cli::command())
}

/// Prints a usage error and exits. clap treats `--help` and `--version` as errors of this kind.
fn exit_with(error: &clap::Error) -> ! {
    terminal::alert_if_absent(&error.to_string());
    error.exit()
}

fn report_error(message: &str) {
    log::error!("{message}");
    terminal::alert_if_absent(message);
}

fn run(cli: Cli, setting_flags: &SettingFlags) -> Result<ExitCode> {
    match cli.command {
        None => cli.profile.around(|| window::play(&cli.scene, setting_flags))?,
        Some(Command::Render(arguments)) => render::run(&arguments)?,
        Some(Command::Mesh(arguments)) => mesh::run(arguments)?,
        Some(Command::Shaders(command)) => return shaders::run(command),
        Some(Command::Bench(arguments)) => bench::run(arguments)?,
        Some(Command::Doctor) => doctor::run()?,
        Some(Command::Completions { shell }) => print_completions(shell)?,
        Some(Command::World(command)) => world::run(command)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    // The script is built in memory, because the generator panics if its output is a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut definition(), "marcasite", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(())
}

fn start_logging() {
    let filter = env_logger::Env::default().filter_or("MARCASITE_LOG", "marcasite=info");
    let mut logger = env_logger::Builder::from_env(filter);
    logger.format(|out, record| match record.level() {
        log::Level::Error => writeln!(out, "error: {}", record.args()),
        log::Level::Warn => writeln!(out, "warning: {}", record.args()),
        _ => writeln!(out, "{}", record.args()),
    });
    // An embedding program may have set a logger of its own.
    logger.try_init().ok();
}
