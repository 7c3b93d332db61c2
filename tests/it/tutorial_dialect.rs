//! Shaders that expect what the engine of Pyrite's ancestor gives them.

use crate::support::{Sandbox, share_alike};

const POND: &str =
    "--scene showcase --camera -12,65,16,-140,-25 --size 240x135 --render-distance 1";

/// It draws how far the corner that `gl_VertexID` implies is from the vertex's true one.
const VERTEX: &str = "#version 330 core
layout(location = 0) in uint packed_data;
uniform mat4 m_proj, m_view, m_model;
out vec2 implied, found;
out float height;
flat out uint id;
// The corner of each vertex in turn, for even faces and odd ones, plain and flipped.
const int WALLS[24] = int[](0,1,2,0,2,3, 0,2,1,0,3,2, 3,0,1,3,1,2, 3,1,0,3,2,1);
const int LEVEL[24] = int[](0,3,2,0,2,1, 0,2,3,0,1,2, 1,0,3,1,3,2, 1,3,0,1,2,3);
void main() {
    vec3 at = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    int face = int(packed_data >> 3 & 7u), turn = gl_VertexID % 6 + 6 * (face & 1) + 12 * int(packed_data & 1u);
    int corner = face < 2 ? LEVEL[turn] : WALLS[turn];
    implied = vec2(corner == 1 || corner == 2, corner > 1);
    found = face < 2 ? at.xz : face < 4 ? at.yz : at.yx;
    id = packed_data >> 6 & 255u;
    height = (m_model * vec4(at, 1)).y;
    gl_Position = m_proj * m_view * m_model * vec4(at, 1);
}";
const FRAGMENT: &str = "#version 330 core
uniform float water_line;
in vec2 implied, found;
in float height;
flat in uint id;
out vec4 c;
void main() {
    vec2 error = abs(fract(found - implied + 0.5) - 0.5);
    c = vec4(error.x + error.y > 0.02 || id > 127u, 0.5, height < water_line, 1);
}";
const WATER_VERTEX: &str = "#version 330 core
layout(location = 0) in vec2 in_tex_coord;
layout(location = 1) in vec3 in_position;
uniform mat4 m_proj, m_view;
uniform int water_area;
uniform float water_line;
void main() {
    vec2 level = (in_position.xz - 0.33) * water_area;
    gl_Position = m_proj * m_view * vec4(level.x, in_position.y + water_line, level.y, 1);
}";
const WHITE: &str = "#version 330 core\nout vec4 c;\nvoid main() { c = vec4(1); }";

fn with_chunk() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine/chunk.vert", VERTEX);
    sandbox.write("mine/chunk.frag", FRAGMENT);
    sandbox.write("mine/obj.frag", "#version 330 core\nvoid main() { discard; }");
    sandbox
}

#[test]
fn each_unit_face_has_six_vertices_in_the_order_that_is_expected() {
    let sandbox = with_chunk();
    sandbox.run("shaders check mine", &[]).expect(0).says(&["mine: tutorial dialect"]);
    let flags = format!("{POND} --layers terrain,water --shaders mine --stats s.json");
    let wrong = |rest: &str| {
        let picture = sandbox.render(&format!("{flags} {rest}"), &[]);
        (
            picture.pixels().filter(|pixel| pixel[0] > 0).count(),
            sandbox.json("s.json")["triangles"].as_u64().unwrap(),
        )
    };
    let (as_tutorial, as_shipped) = (wrong(""), wrong("--dialect shipped"));
    assert!(as_tutorial.0 == 0 && as_shipped.0 > 10_000, "{as_tutorial:?} and {as_shipped:?}");
    assert!(as_tutorial.1 > 2 * as_shipped.1, "every triangle is counted");
    assert_eq!(wrong("--dialect tutorial --cull none").0, 0);
}

#[test]
fn the_water_line_is_at_the_sea() {
    let sandbox = with_chunk();
    let blue = |camera: &str| {
        sandbox.render(&format!("--scene showcase --size 9x9 --render-distance 2 --layers terrain --shaders mine --camera {camera},0,-90"), &[])[(4, 4)][2]
    };
    assert_eq!(["10.5,80,20.5", "60.5,80,0.5", "60.5,55,0.5"].map(blue), [0, 255, 255]);
}

#[test]
fn the_water_pair_covers_just_what_water_does() {
    let sandbox = with_chunk();
    sandbox.write("mine/water.vert", WATER_VERTEX);
    sandbox.write("mine/water.frag", WHITE);
    sandbox.run("shaders check mine", &[]).expect(0).says(&["ok       water"]);
    let by_pair = sandbox.render(&format!("{POND} --layers terrain,water --shaders mine"), &[]);
    let sandbox = with_chunk();
    sandbox.write("mine/chunk_liquid.frag", WHITE);
    let by_chunk = sandbox.render(&format!("{POND} --layers terrain,water --shaders mine"), &[]);
    assert!(by_pair.pixels().filter(|pixel| pixel[1] == 255).count() > 5000);
    assert!(share_alike(&by_pair, &by_chunk, 1) > 0.998);
}
