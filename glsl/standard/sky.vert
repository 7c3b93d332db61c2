#version 330 core

layout(location = 0) in vec2 in_position;

uniform mat4 m_inv_proj, m_inv_view;

out vec3 view_ray; // not normalised, so that it interpolates exactly

void main() {
    view_ray = mat3(m_inv_view) * (m_inv_proj * vec4(in_position, 1, 1)).xyz;
    gl_Position = vec4(in_position, 0, 1);
}
