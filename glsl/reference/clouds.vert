#version 330 core
// Clouds, as the listing in Pyrite's manual draws them.

// This position is measured in cloud cells, each of which is cloud_scale blocks wide.
layout(location = 0) in vec3 in_position;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform float u_time;
uniform float cloud_scale;
uniform vec3 player_pos;

// The drift is measured in cells a second.
const vec3 DRIFT = vec3(0.1, 0.0, 0.05);

void main() {
    vec3 drifted = in_position + u_time * DRIFT;
    // Defect: the player's position is scaled along with the cells.
    gl_Position = m_proj * m_view * vec4((drifted + player_pos) * cloud_scale, 1.0);
}
