#version 330 core

layout(location = 0) in vec3 in_position;

uniform mat4 m_proj, m_view;
uniform float u_time, cloud_scale;
uniform vec3 player_pos;

void main() {
    vec3 drifted = in_position + u_time * vec3(0.1, 0.0, 0.05);
    // Defect: the player's position is scaled along with the cells.
    gl_Position = m_proj * m_view * vec4((drifted + player_pos) * cloud_scale, 1.0);
}
