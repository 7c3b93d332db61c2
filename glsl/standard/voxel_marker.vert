#version 330 core
// The block aimed at.

layout(location = 0) in vec2 in_tex_coord_0;
layout(location = 1) in vec3 in_position;

uniform mat4 m_proj, m_view, m_model;

out vec2 uv;

void main() {
    uv = in_tex_coord_0;
    vec3 swollen = mix(vec3(-0.002), vec3(1.002), in_position);
    gl_Position = m_proj * (m_view * (m_model * vec4(swollen, 1)));
}
