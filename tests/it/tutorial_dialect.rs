//! Tests of shaders written for the tutorial engine, from which Pyrite descends.
//!
//! That engine draws each 1 × 1 face as six unindexed vertices. Its shaders work out which corner
//! of the face a vertex is from `gl_VertexID % 6`.

use image::Rgba;

use crate::support::{Sandbox, integer, matching_fraction};

const POND: &str = "--scene showcase --camera -12,65,16,-140,-25 --size 240x135 \
    --render-distance 1 --layers terrain,water";

/// This stage passes on both the corner that `gl_VertexID` implies and the vertex's real position.
const CHUNK_VERTEX: &str = "#version 330 core
layout(location = 0) in uint packed_data;
uniform mat4 m_proj, m_view, m_model;
out vec2 implied_corner, position_on_face;
out float height;
flat out uint voxel_id;

// These tables give the corner of each of a face's six vertices. Their four groups are for an even
// face, an odd face, a flipped even face and a flipped odd face.
const int SIDE_CORNERS[24] = int[](0,1,2,0,2,3, 0,2,1,0,3,2, 3,0,1,3,1,2, 3,1,0,3,2,1);
const int TOP_AND_BOTTOM_CORNERS[24] = int[](0,3,2,0,2,1, 0,2,3,0,1,2, 1,0,3,1,3,2, 1,3,0,1,2,3);

void main() {
    // From the high bit down, the fields are x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1.
    vec3 position = vec3((uvec3(packed_data) >> uvec3(26, 20, 14)) & 63u);
    voxel_id = (packed_data >> 6) & 255u;
    int face_id = int((packed_data >> 3) & 7u);
    int flip_id = int(packed_data & 1u);

    int index = gl_VertexID % 6 + 6 * (face_id % 2) + 12 * flip_id;
    int corner = face_id < 2 ? TOP_AND_BOTTOM_CORNERS[index] : SIDE_CORNERS[index];
    implied_corner = vec2(corner == 1 || corner == 2, corner > 1);
    if (face_id < 2) {
        position_on_face = position.xz;
    } else if (face_id < 4) {
        position_on_face = position.yz;
    } else {
        position_on_face = position.yx;
    }

    height = (m_model * vec4(position, 1)).y;
    gl_Position = m_proj * m_view * m_model * vec4(position, 1);
}";

/// This stage sets red where the vertices are not what the tutorial engine would supply, and sets
/// blue below the water line.
const CHUNK_FRAGMENT: &str = "#version 330 core
uniform float water_line;
in vec2 implied_corner, position_on_face;
in float height;
flat in uint voxel_id;
out vec4 color;

void main() {
    // If the corners are in the right order, the two values differ by a whole number of blocks.
    vec2 error = abs(fract(position_on_face - implied_corner + 0.5) - 0.5);
    bool is_wrong = error.x + error.y > 0.02 || voxel_id > 127u;
    color = vec4(is_wrong, 0.5, height < water_line, 1);
}";

const WATER_VERTEX: &str = "#version 330 core
layout(location = 0) in vec2 in_tex_coord;
layout(location = 1) in vec3 in_position;
uniform mat4 m_proj, m_view;
uniform int water_area;
uniform float water_line;

void main() {
    // The tutorial's own water shader applies this offset and scale.
    vec2 xz = (in_position.xz - 0.33) * water_area;
    gl_Position = m_proj * m_view * vec4(xz[0], in_position.y + water_line, xz[1], 1);
}";

const WHITE_FRAGMENT: &str = "#version 330 core\nout vec4 color;\nvoid main() { color = vec4(1); }";

/// Returns a sandbox with the pack `mine`, which has the chunk pair above and draws no models.
fn sandbox_with_tutorial_pack() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine/chunk.vert", CHUNK_VERTEX);
    sandbox.write("mine/chunk.frag", CHUNK_FRAGMENT);
    sandbox.write("mine/obj.frag", "#version 330 core\nvoid main() { discard; }");
    sandbox
}

/// Measurements of one picture of the pond.
#[derive(Debug)]
struct PondFrame {
    wrong_pixels: usize,
    triangles: u64,
}

fn draw_pond(sandbox: &Sandbox, flags: &str) -> PondFrame {
    let picture = sandbox.render(&format!("{POND} --shaders mine --stats stats.json {flags}"));
    PondFrame {
        wrong_pixels: picture.pixels().filter(|&&Rgba([red, ..])| red > 0).count(),
        triangles: integer(&sandbox.read_json("stats.json")["triangles"]),
    }
}

#[test]
fn each_unit_face_has_six_vertices_in_the_order_that_is_expected() {
    let sandbox = sandbox_with_tutorial_pack();
    sandbox.run("shaders check mine").assert_success().assert_prints(&["mine: tutorial dialect"]);
    let as_tutorial = draw_pond(&sandbox, "");
    let as_shipped = draw_pond(&sandbox, "--dialect shipped");
    assert_eq!(as_tutorial.wrong_pixels, 0);
    assert!(as_shipped.wrong_pixels > 10_000, "{as_shipped:?}");
    assert!(as_tutorial.triangles > 2 * as_shipped.triangles, "every triangle is counted");
    assert_eq!(draw_pond(&sandbox, "--dialect tutorial --cull none").wrong_pixels, 0);
}

#[test]
fn the_water_line_is_at_sea_level() {
    let sandbox = sandbox_with_tutorial_pack();
    let flags = "--scene showcase --size 9x9 --render-distance 2 --layers terrain --shaders mine";
    let blue_straight_below = |eye: &str| {
        let picture = sandbox.render(&format!("{flags} --camera {eye},0,-90"));
        let Rgba([_, _, blue, _]) = picture[(4, 4)];
        blue
    };
    assert_eq!(blue_straight_below("10.5,80,20.5"), 0, "the island");
    assert_eq!(blue_straight_below("60.5,80,0.5"), 255, "the sea floor, seen from the air");
    assert_eq!(blue_straight_below("60.5,55,0.5"), 255, "the sea floor, seen from the water");
}

#[test]
fn the_water_pair_covers_just_what_water_does() {
    let flags = format!("{POND} --shaders mine");

    let sandbox = sandbox_with_tutorial_pack();
    sandbox.write("mine/water.vert", WATER_VERTEX);
    sandbox.write("mine/water.frag", WHITE_FRAGMENT);
    sandbox.run("shaders check mine").assert_success().assert_prints(&["ok       water"]);
    let with_water_pair = sandbox.render(&flags);

    let sandbox = sandbox_with_tutorial_pack();
    sandbox.write("mine/chunk_liquid.frag", WHITE_FRAGMENT);
    let with_chunk_liquid = sandbox.render(&flags);

    // Terrain is drawn with half green, so only the white water has full green.
    let water_pixels = with_water_pair.pixels().filter(|&&Rgba([_, green, ..])| green == 255);
    assert!(water_pixels.count() > 5000);
    assert!(matching_fraction(&with_water_pair, &with_chunk_liquid, 1) > 0.998);
}
