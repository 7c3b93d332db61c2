#version 330 core

layout(location = 0) in uint far_place;

uniform mat4 m_proj, m_view, m_model;

void main() {
    gl_Position = m_proj * (m_view * (m_model * vec4(uvec3(far_place) >> uvec3(24, 16, 8) & 255u, 1)));
}
