#version 330 core
// Models and the cubes of dropped blocks, as the light sees them.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

out vec2 uv;

void main() {
    uv = in_tex_coord;
    gl_Position = m_proj * (m_view * (m_model * vec4(in_position, 1)));
}
