//! Compares Marcasite's meshes and frames with Pyrite's own, for a world that Pyrite saved.

use std::fs;
use std::path::{Path, PathBuf};

use image::RgbaImage;

use crate::support::{Sandbox, colour_count, integer, matching_fraction, shared, skipped};

/// One of the views that Pyrite drew.
struct View {
    name: String,
    /// The flags that draw this view, apart from the shaders and the size.
    flags: String,
    /// The number of triangles that Pyrite submitted for this view.
    pyrite_triangles: u64,
}

/// The shared folder that holds the world and Pyrite's results, and a sandbox to work in.
struct Valley {
    folder: PathBuf,
    sandbox: Sandbox,
}

impl Valley {
    /// Returns `None` if the shared folder is absent, in which case the test is skipped.
    fn find() -> Option<Self> {
        Some(Self { folder: shared("pyrite-valley")?, sandbox: Sandbox::new() })
    }

    fn read_text(&self, name: &str) -> String {
        fs::read_to_string(self.folder.join(name)).unwrap()
    }

    fn views(&self) -> Vec<View> {
        let mut views = Vec::new();
        for row in csv_rows(&self.read_text("views.csv")) {
            let [name, x, y, z, yaw, pitch, time, triangles, ..] = row[..] else {
                panic!("a row of views.csv is too short: {row:?}");
            };
            views.push(View {
                name: name.to_owned(),
                flags: format!(
                    "--render-distance 4 --fov 50 --layers sky,terrain,water \
                     --camera {x},{y},{z},{yaw},{pitch} --time {time}"
                ),
                pyrite_triangles: triangles.parse().unwrap(),
            });
        }
        assert_eq!(views.len(), 8);
        views
    }

    fn render(&self, view: &View, flags: &str) -> RgbaImage {
        self.render_with(view, flags, &[])
    }

    /// Draws a view with further arguments, which may contain spaces.
    fn render_with(&self, view: &View, flags: &str, last_arguments: &[&Path]) -> RgbaImage {
        let world = self.folder.join("world.db");
        let mut last_arguments = last_arguments.to_vec();
        last_arguments.extend([Path::new("--world"), &world]);
        self.sandbox.render_with(&format!("--saved-only {} {flags}", view.flags), &last_arguments)
    }

    /// Draws a view with and without culling, and asserts that the pictures are identical. Returns
    /// the statistics of the frame with culling.
    fn assert_culling_changes_nothing(&self, view: &View, flags: &str) -> serde_json::Value {
        let culled = self.render(view, &format!("{flags} --stats stats.json"));
        let unculled = self.render(view, &format!("{flags} --cull none"));
        assert_eq!(matching_fraction(&culled, &unculled, 0), 1.0, "{}", view.name);
        self.sandbox.read_json("stats.json")
    }
}

/// Splits a CSV file into rows of fields, and leaves out its header.
fn csv_rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().skip(1).map(|line| line.split(',').collect()).collect()
}

/// A summary of a table in the format that the `mesh` command prints.
struct MeshTable {
    /// The position and the number of unit faces of each chunk, as text.
    faces_by_chunk: Vec<String>,
    total_quads: u32,
}

impl MeshTable {
    fn parse(csv: &str) -> Self {
        let mut table = Self { faces_by_chunk: Vec::new(), total_quads: 0 };
        for row in csv_rows(csv) {
            let [x, y, z, unit_faces, quads, ..] = row[..] else {
                panic!("a row of the mesh table is too short: {row:?}");
            };
            table.faces_by_chunk.push(format!("{x},{y},{z}: {unit_faces}"));
            table.total_quads += quads.parse::<u32>().unwrap();
        }
        table
    }
}

#[test]
fn every_chunk_has_pyrites_faces_in_at_most_two_percent_more_quads() {
    let Some(valley) = Valley::find() else { return };
    let world = valley.folder.join("world.db");
    let output = valley.sandbox.run_with("mesh --world", world).assert_success().stdout;
    assert!(output.starts_with("x,y,z,unit_faces,quads\n"));

    let actual = MeshTable::parse(&output);
    let pyrite = MeshTable::parse(&valley.read_text("chunks.csv"));
    assert_eq!(actual.faces_by_chunk, pyrite.faces_by_chunk);
    assert!(actual.total_quads * 100 <= pyrite.total_quads * 102, "{} quads", actual.total_quads);
}

#[test]
fn the_eight_views_draw_in_every_debug_view() {
    let Some(valley) = Valley::find() else { return };
    for view in valley.views() {
        let mut earlier_pictures = Vec::new();
        for mode in ["shaded", "wireframe", "normals", "ao", "sunlight", "blocklight", "overdraw"] {
            let picture = valley.render(&view, &format!("--size 160x90 --view {mode}"));
            // Only the hut has any block light.
            let may_be_blank = mode == "blocklight" && !view.name.starts_with("hut");
            assert!(may_be_blank || colour_count(&picture) > 2, "{} in {mode}", view.name);
            assert!(!earlier_pictures.contains(&picture), "{} in {mode}", view.name);
            earlier_pictures.push(picture);
        }
    }
}

#[test]
fn culling_leaves_a_third_of_pyrites_triangles_and_the_same_picture() {
    let Some(valley) = Valley::find() else { return };
    let mut triangles = 0;
    let mut pyrite_triangles = 0;
    let mut chunks_occluded = 0;
    for view in valley.views() {
        let stats = valley.assert_culling_changes_nothing(&view, "--size 1280x720");
        triangles += integer(&stats["triangles"]);
        chunks_occluded += integer(&stats["chunks_occluded"]);
        pyrite_triangles += view.pyrite_triangles;
    }
    assert!(triangles * 3 <= pyrite_triangles, "{triangles} triangles");
    assert!(chunks_occluded > 0);
}

#[test]
fn a_moving_camera_also_submits_a_third_of_what_pyrite_does_at_rest() {
    let Some(valley) = Valley::find() else { return };
    let moving = "--size 640x360 --frames 3 --move 0.03,0,0.03,0.25";
    let mut triangles = 0;
    let mut pyrite_triangles = 0;
    for view in valley.views() {
        let stats = valley.assert_culling_changes_nothing(&view, moving);
        triangles += integer(&stats["triangles"]);
        pyrite_triangles += view.pyrite_triangles;
    }
    assert!(triangles * 3 <= pyrite_triangles, "{triangles} triangles");
}

#[test]
fn pyrites_shipped_shaders_draw_pyrites_frames() {
    let Some(shaders) = std::env::var_os("PYRITE_SHADERS") else {
        skipped("PYRITE_SHADERS is not set");
        return;
    };
    let Some(valley) = Valley::find() else { return };
    let shaders = fs::canonicalize(shaders).unwrap();
    let check = valley.sandbox.run_with("shaders check", &shaders);
    check.assert_success().assert_prints(&["shipped dialect", "10 pairs pass"]);

    let strip = valley.folder.join("test-strip.png");
    let path_arguments = [Path::new("--shaders"), &shaders, Path::new("--textures"), &strip];
    for view in valley.views() {
        let picture = valley.render_with(&view, "--size 640x360 --filter nearest", &path_arguments);
        let pyrite_path = valley.folder.join(&view.name).with_extension("png");
        let pyrite_picture = image::open(pyrite_path).unwrap().into_rgba8();
        let matching = matching_fraction(&picture, &pyrite_picture, 8);
        println!("{}: {:.2}%", view.name, 100.0 * matching);
        assert!(matching >= 0.985, "{}", view.name);
    }
}
