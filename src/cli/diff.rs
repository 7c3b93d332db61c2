//! `marcasite shaders diff`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Args;

use super::output::{progress_bar, say, write_file, write_png};
use crate::compare::{Difference, Pose, Report, ViewResult, standard_poses};
use crate::gl::Gl;
use crate::headless::Studio;
use crate::options::SceneOptions;
use crate::render::{Cull, PassTimes};
use crate::shader::{Pack, Shaders, interface_differences};
use crate::terrain::Scene;

const DEFAULT_SIZE: [u32; 2] = [960, 540];
const DEFAULT_RENDER_DISTANCE: u32 = 4;

#[derive(Args)]
pub struct Arguments {
    /// A built-in name or a folder
    a: String,
    /// The pack to compare it with
    b: String,
    /// The folder for the pictures and index.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How far apart a channel may be, out of 255, before its pixel differs
    #[arg(long, default_value_t = 1)]
    tolerance: u8,
    /// Draw only the world's stored chunks, with their stored light
    #[arg(long, requires = "world")]
    saved_only: bool,
    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let options = with_defaults(arguments.scene.clone())?;
    let gl = Gl::headless()?;
    let compile = |name: &str| Shaders::compile(&gl, Pack::load(name, options.dialect)?);
    let mut packs = [compile(&arguments.a)?, compile(&arguments.b)?];
    for (name, value) in &options.pack_options {
        // An option need only belong to one of them.
        let [in_a, in_b] = packs.each_mut().map(|shaders| shaders.set_option(name, *value));
        in_a.or(in_b)?;
    }
    let packs = packs.each_ref();

    let mut studio = Studio::open(&gl, &options, arguments.saved_only)?;
    let poses = if options.camera.is_some() {
        vec![Pose::current(&studio)]
    } else {
        standard_poses(&studio, options.time)
    };
    let (mut views, mut times) = (Vec::new(), <[PassTimes; 2]>::default());
    for pose in poses {
        pose.enter(&mut studio, &packs, progress_bar(&pose.name))?;
        let mut pictures = Vec::new();
        for (shaders, times) in packs.into_iter().zip(&mut times) {
            pictures.push(pose.picture(&mut studio, shaders)?);
            times.extend(pose.time_passes(&mut studio, shaders)?);
        }
        let difference = Difference::between(&pictures[0], &pictures[1], arguments.tolerance);
        for (suffix, picture) in
            [("a", &pictures[0]), ("b", &pictures[1]), ("heat", &difference.heat_map)]
        {
            write_png(&arguments.out.join(format!("{}-{suffix}.png", pose.name)), picture)?;
        }
        views.push(ViewResult { name: pose.name, difference });
    }

    let report = Report {
        packs: packs.map(|shaders| shaders.pack().name.clone()),
        renderer: gl.driver().renderer.clone(),
        tolerance: arguments.tolerance,
        views,
        interfaces: interface_differences(packs),
        times,
    };
    let page = arguments.out.join("index.html");
    write_file(&page, report.to_html()?)?;
    say!("{}\nPictures: {}", report.to_text(), page.display())?;
    Ok(if report.differs() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn with_defaults(mut options: SceneOptions) -> Result<SceneOptions> {
    ensure!(
        options.shaders.is_none(),
        "--shaders has no meaning here: the two packs are the arguments"
    );
    // With a camera, the world is the one that `render` would draw from it.
    if options.world.is_none() && options.seed.is_none() && options.camera.is_none() {
        options.scene.get_or_insert(Scene::Showcase);
    }
    // Both packs then draw the same triangles, so that their times compare.
    if options.cull == Cull::All {
        options.cull = Cull::Frustum;
    }
    options.size.get_or_insert(DEFAULT_SIZE);
    options.render_distance.get_or_insert(DEFAULT_RENDER_DISTANCE);
    Ok(options)
}
