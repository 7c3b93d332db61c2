#version 330 core
// The sky, which covers the whole screen.

layout(location = 0) in vec2 in_position;

uniform mat4 m_inv_proj;
uniform mat4 m_inv_view;

// This is the direction from the eye. It is left unnormalised, so that it interpolates exactly.
out vec3 view_ray;

void main() {
    view_ray = mat3(m_inv_view) * (m_inv_proj * vec4(in_position, 1, 1)).xyz;
    gl_Position = vec4(in_position, 0, 1);
}
