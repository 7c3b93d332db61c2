//! A world saved by the real Pyrite, against what Pyrite made of it.

use std::fs;
use std::path::{Path, PathBuf};

use image::RgbaImage;

use crate::support::{Sandbox, colour_count, csv_rows, share_alike, shared, skipped};

struct View {
    name: String,
    /// Every flag that draws this view, but for the shaders and the size.
    flags: String,
    pyrite_triangles: u64,
}

struct Valley {
    folder: PathBuf,
    sandbox: Sandbox,
}

impl Valley {
    fn find() -> Option<Self> {
        Some(Self { folder: shared("pyrite-valley")?, sandbox: Sandbox::new() })
    }

    fn table(&self, name: &str) -> Vec<Vec<String>> {
        csv_rows(&fs::read_to_string(self.folder.join(name)).unwrap())
    }

    fn views(&self) -> Vec<View> {
        let view = |row: Vec<String>| View {
            flags: format!(
                "--render-distance 4 --fov 50 --layers sky,terrain,water --camera {} --time {}",
                row[1..6].join(","),
                row[6]
            ),
            pyrite_triangles: row[7].parse().unwrap(),
            name: row[0].clone(),
        };
        let views: Vec<_> = self.table("views.csv").into_iter().map(view).collect();
        assert_eq!(views.len(), 8);
        views
    }

    fn render(&self, view: &View, flags: &str, paths: &[&Path]) -> RgbaImage {
        let world = self.folder.join("world.db");
        let paths = [paths, &["--world".as_ref(), &world]].concat();
        self.sandbox.render(&format!("--saved-only {} {flags}", view.flags), &paths)
    }
}

#[test]
fn every_chunk_has_pyrites_faces_in_about_as_few_quads() {
    let Some(valley) = Valley::find() else { return };
    let output =
        valley.sandbox.run("mesh --world", &[&valley.folder.join("world.db")]).expect(0).stdout;
    assert!(output.starts_with("x,y,z,unit_faces,quads\n"));
    let (ours, pyrites) = (csv_rows(&output), valley.table("chunks.csv"));
    let faces =
        |rows: &[Vec<String>]| rows.iter().map(|row| row[..4].join(",")).collect::<Vec<_>>();
    let quads =
        |rows: &[Vec<String>]| rows.iter().map(|row| row[4].parse::<u32>().unwrap()).sum::<u32>();
    assert_eq!(faces(&ours), faces(&pyrites));
    assert!(quads(&ours) * 100 <= quads(&pyrites) * 102, "{} quads", quads(&ours));
}

#[test]
fn the_eight_views_draw_in_every_debug_view() {
    let Some(valley) = Valley::find() else { return };
    for view in valley.views() {
        let modes = ["shaded", "wireframe", "normals", "ao", "sunlight", "blocklight", "overdraw"];
        let pictures =
            modes.map(|mode| valley.render(&view, &format!("--size 160x90 --view {mode}"), &[]));
        for (index, picture) in pictures.iter().enumerate() {
            // Only the hut has any block light.
            let is_blank = modes[index] == "blocklight" && !view.name.starts_with("hut");
            assert!(is_blank || colour_count(picture) > 2, "{} in {}", view.name, modes[index]);
            assert!(!pictures[..index].contains(picture), "{} in {}", view.name, modes[index]);
        }
    }
}

#[test]
fn culling_leaves_a_third_of_pyrites_triangles_and_the_same_picture() {
    let Some(valley) = Valley::find() else { return };
    let (mut ours, mut pyrites, mut occluded) = (0, 0, 0);
    for view in valley.views() {
        let culled = valley.render(&view, "--size 1280x720 --stats stats.json", &[]);
        let stats = valley.sandbox.json("stats.json");
        ours += stats["triangles"].as_u64().unwrap();
        occluded += stats["chunks_occluded"].as_u64().unwrap();
        pyrites += view.pyrite_triangles;
        assert_eq!(
            share_alike(&culled, &valley.render(&view, "--size 1280x720 --cull none", &[]), 0),
            1.0,
            "{}",
            view.name
        );
    }
    assert!(ours * 3 <= pyrites && occluded > 0, "{ours} triangles, {occluded} chunks occluded");
}

#[test]
fn pyrites_shipped_shaders_draw_pyrites_frames() {
    let Some(shaders) = std::env::var_os("PYRITE_SHADERS") else {
        return skipped("PYRITE_SHADERS is not set");
    };
    let Some(valley) = Valley::find() else { return };
    let (shaders, strip) =
        (fs::canonicalize(shaders).unwrap(), valley.folder.join("test-strip.png"));
    valley
        .sandbox
        .run("shaders check", &[&shaders])
        .expect(0)
        .says(&["shipped dialect", "10 pairs pass"]);
    for view in valley.views() {
        let ours = valley.render(
            &view,
            "--size 640x360 --filter nearest --shaders",
            &[&shaders, "--textures".as_ref(), &strip],
        );
        let pyrites =
            image::open(valley.folder.join(&view.name).with_extension("png")).unwrap().into_rgba8();
        let alike = share_alike(&ours, &pyrites, 8);
        println!("{}: {:.2}%", view.name, 100.0 * alike);
        assert!(alike >= 0.985, "{}", view.name);
    }
}

#[test]
fn in_motion_too_it_submits_a_third_of_what_pyrite_does_at_rest() {
    let Some(valley) = Valley::find() else { return };
    let (mut ours, mut pyrites) = (0, 0);
    for view in valley.views() {
        let moving = "--size 640x360 --frames 3 --move 0.03,0,0.03,0.25";
        let culled = valley.render(&view, &format!("{moving} --stats stats.json"), &[]);
        ours += valley.sandbox.json("stats.json")["triangles"].as_u64().unwrap();
        pyrites += view.pyrite_triangles;
        let whole = valley.render(&view, &format!("{moving} --cull none"), &[]);
        assert_eq!(share_alike(&culled, &whole, 0), 1.0, "{}", view.name);
    }
    assert!(ours * 3 <= pyrites, "{ours} triangles");
}
