#version 330 core
// Near clouds. The mesh is one flat sheet, out of which the fragment stage cuts their shapes.

// This position is measured in cloud cells, each of which is cloud_scale blocks wide.
layout(location = 0) in vec3 in_position;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform float cloud_scale;
uniform float u_time;
uniform vec3 player_pos;
uniform vec3 u_eye;

// This position is relative to the eye.
out vec3 position;
// These are coordinates in the noise texture.
out vec2 place;

const float CLOUD_HEIGHT = 200.0;
// This is the drift that Pyrite's manual gives, in cells a second.
const vec3 DRIFT = vec3(0.1, 0, 0.05);
// To keep the drifting sheet overhead, the engine moves it back through player_pos, 192 cells at a
// time. The noise repeats three times in that distance, so the move cannot be seen.
const float CELLS_PER_NOISE_TILE = 64.0;

void main() {
    vec3 on_sheet = (in_position + u_time * DRIFT + player_pos) * cloud_scale;
    gl_Position = m_proj * (m_view * vec4(on_sheet, 1));
    position = vec3(on_sheet.x, CLOUD_HEIGHT - u_eye.y, on_sheet.z);
    place = in_position.xz / CELLS_PER_NOISE_TILE;
}
