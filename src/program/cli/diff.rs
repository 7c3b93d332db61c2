//! The `marcasite shaders diff` command.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use clap::Args;
use image::RgbaImage;

use super::output::{progress_bar, say, write_file, write_png};
use crate::game::generator::Scene;
use crate::program::compare::{
    DiffReport, Difference, TargetDifference, TargetValues, TestView, ViewResult, standard_views,
};
use crate::program::context::headless_gl;
use crate::program::installed_packs::load_pack;
use crate::program::offscreen::OffscreenSession;
use crate::program::options::SceneOptions;
use crate::renderer::scene::Cull;
use crate::renderer::shader::{Shaders, interface_differences};

const DEFAULT_SIZE: [u32; 2] = [960, 540];
const DEFAULT_RENDER_DISTANCE: u32 = 4;

#[derive(Args)]
pub struct DiffArguments {
    /// A built-in or installed pack, or a folder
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

pub fn run(arguments: &DiffArguments) -> Result<ExitCode> {
    let options = with_defaults(arguments.scene.clone())?;
    let gl = headless_gl()?;
    let compile = |name: &str| Shaders::compile(&gl, load_pack(name, options.dialect)?);
    let mut packs = [compile(&arguments.a)?, compile(&arguments.b)?];
    set_pack_options(&mut packs, &options)?;

    let mut session = OffscreenSession::open(&gl, &options, arguments.saved_only)?;
    for shaders in &mut packs {
        session.fit_to_textures(shaders)?;
    }
    let packs = packs.each_ref();
    let test_views = if options.camera.is_some() {
        vec![TestView::current(&session)]
    } else {
        standard_views(&session, options.time)
    };
    let mut views = Vec::new();
    // Here and below, a list of two holds pack A's item and then pack B's.
    let mut times = [Vec::new(), Vec::new()];
    for view in test_views {
        view.enter(&mut session, &packs, progress_bar(&view.name))?;
        let mut pictures = Vec::new();
        let mut values = Vec::new();
        for (shaders, times) in packs.into_iter().zip(&mut times) {
            pictures.push(view.picture(&mut session, shaders)?);
            values.push(TargetValues::of(&session.renderer.frame_renderer)?);
            times.extend(view.time_passes(&mut session, shaders)?);
        }
        let difference = write_pictures(arguments, &view.name, &pictures)?;
        let targets = TargetDifference::between(&values[0], &values[1], arguments.tolerance);
        for target in targets.iter().filter(|target| target.differs()) {
            session.frame.shown_target = Some(target.name.clone());
            let [picture_a, picture_b] = packs.map(|shaders| session.picture(shaders));
            let stem = format!("targets/{}-{}", view.name, target.name);
            write_pictures(arguments, &stem, &[picture_a?, picture_b?])?;
        }
        session.frame.shown_target = None;
        views.push(ViewResult { name: view.name, difference, targets });
    }

    let report = DiffReport {
        packs: packs.map(|shaders| shaders.pack().name.clone()),
        renderer: gl.driver().renderer.clone(),
        tolerance: arguments.tolerance,
        views,
        interfaces: interface_differences(
            packs.map(|shaders| shaders.programs().map(|(_, program)| program).collect()),
        ),
        times,
    };
    let page = arguments.out.join("index.html");
    write_file(&page, report.to_html()?)?;
    say!("{}\nPictures: {}", report.to_text(), page.display())?;
    Ok(if report.differs() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Applies the preset and the options from the command line. Each needs to exist in only one pack.
fn set_pack_options(packs: &mut [Shaders; 2], options: &SceneOptions) -> Result<()> {
    if let Some(name) = &options.preset {
        let [in_a, in_b] = packs.each_mut().map(|shaders| {
            let values = shaders.pack().preset(name)?.values.clone();
            shaders.set_all(&values)
        });
        // `or` gives an error only if the preset failed in both packs.
        in_a.or(in_b)?;
    }
    for (name, value) in &options.pack_options {
        let [in_a, in_b] = packs.each_mut().map(|shaders| shaders.set_option(name, *value));
        in_a.or(in_b)?;
    }
    if let Some(errors) = packs.iter().find_map(|shaders| shaders.errors()) {
        bail!(errors);
    }
    Ok(())
}

/// Writes the two packs' pictures, and a heat map of how they differ.
fn write_pictures(
    arguments: &DiffArguments,
    stem: &str,
    pictures: &[RgbaImage],
) -> Result<Difference> {
    let difference = Difference::between(&pictures[0], &pictures[1], arguments.tolerance);
    let path = |suffix: &str| arguments.out.join(format!("{stem}-{suffix}.png"));
    write_png(&path("a"), &pictures[0])?;
    write_png(&path("b"), &pictures[1])?;
    write_png(&path("heat"), &difference.heat_map)?;
    Ok(difference)
}

fn with_defaults(mut options: SceneOptions) -> Result<SceneOptions> {
    ensure!(
        options.shaders.is_none(),
        "--shaders has no meaning here: the two packs are the arguments"
    );
    // The showcase is the default, except that a camera selects the world that `render` would draw.
    if options.world.is_none() && options.seed.is_none() && options.camera.is_none() {
        options.scene.get_or_insert(Scene::Showcase);
    }
    // With only frustum culling both packs draw the same triangles, so their times can be compared.
    if options.cull == Cull::All {
        options.cull = Cull::Frustum;
    }
    options.size.get_or_insert(DEFAULT_SIZE);
    options.render_distance.get_or_insert(DEFAULT_RENDER_DISTANCE);
    Ok(options)
}
