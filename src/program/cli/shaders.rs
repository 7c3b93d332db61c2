//! The `marcasite shaders` commands.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Subcommand;

use super::diff;
use super::output::say;
use crate::game::settings::Folders;
use crate::program::context::headless_gl;
use crate::program::installed_packs::{installed_packs, load_pack};
use crate::renderer::shader::{DialectName, ShaderPack, Shaders};

#[derive(Subcommand)]
pub enum ShadersCommand {
    /// List the built-in and installed packs
    List,
    /// Compile and link a pack, and check it against the contract
    Check {
        /// A built-in or installed pack, or a folder
        pack: String,
        /// The pack's conventions, if they are not recognised
        #[arg(long)]
        dialect: Option<DialectName>,
    },
    /// Draw the same views through two packs, and compare them
    Diff(Box<diff::DiffArguments>),
    /// Write a built-in pack out as files to edit
    Export {
        pack: String,
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Write any pack's stages just as the driver gets them, with every #include expanded
        #[arg(long)]
        expanded: bool,
    },
}

pub fn run(command: ShadersCommand) -> Result<ExitCode> {
    match command {
        ShadersCommand::List => {
            for name in ShaderPack::BUILT_IN {
                say!("{name:<10} {}", ShaderPack::load(name, None)?.description())?;
            }
            let installed =
                Folders::find().map(|folders| installed_packs(&folders)).unwrap_or_default();
            for folder in installed {
                let description = match ShaderPack::load(&folder.to_string_lossy(), None) {
                    Ok(pack) => pack.description().to_owned(),
                    Err(error) => format!("cannot be loaded: {error:#}"),
                };
                let name = folder.file_name().unwrap_or_default().display().to_string();
                say!("{name:<10} {}", format!("(installed) {description}").trim_end())?;
            }
        }
        ShadersCommand::Check { pack, dialect } => {
            return check(load_pack(&pack, dialect)?);
        }
        ShadersCommand::Diff(arguments) => return diff::run(&arguments),
        ShadersCommand::Export { pack, folder, expanded: true } => {
            let files = load_pack(&pack, None)?.export_expanded(&folder)?;
            say!("Wrote {} files", files.len())?;
        }
        ShadersCommand::Export { pack, folder, .. } => {
            let files = load_pack(&pack, None)?.export(&folder)?;
            // The hint needs `./` if the folder has a built-in pack's name, since the bare name
            // would select that pack.
            let is_shadowed = ShaderPack::BUILT_IN.iter().any(|name| folder.as_os_str() == *name);
            let prefix = if is_shadowed { "./" } else { "" };
            let folder = folder.display();
            say!(
                "Wrote {} files. Try them with: marcasite --shaders \"{prefix}{folder}\"",
                files.len()
            )?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn check(pack: ShaderPack) -> Result<ExitCode> {
    let shaders = Shaders::compile_leniently(&headless_gl()?, pack)?;
    let name = &shaders.pack().name;
    let verdicts = shaders.check();
    say!("{name}: {} dialect", shaders.pack().dialect().label())?;
    let mut passed = 0;
    let mut failed = Vec::new();
    for verdict in &verdicts {
        let role = verdict.name.as_str();
        if !verdict.problems.is_empty() {
            failed.push(role);
            say!("FAILED   {role}\n{}", verdict.problems.join("\n"))?;
        } else if verdict.is_borrowed {
            // The pack has no program for this role, and borrows the standard pack's.
            say!("absent   {role} (standard's is used)")?;
        } else {
            passed += 1;
            say!("ok       {role}")?;
        }
    }
    say!("{passed} pairs pass, {} fail", failed.len())?;
    anyhow::ensure!(failed.is_empty(), "{name}: {} did not pass the check", failed.join(", "));
    Ok(ExitCode::SUCCESS)
}
