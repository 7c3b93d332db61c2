#version 330 core

layout(location = 0) in vec2 in_position;

uniform mat4 m_inv_proj, m_inv_view;

out vec3 view_dir;

void main() {
    gl_Position = vec4(in_position, 0, 1);
    vec2 across = (m_inv_proj * vec4(in_position, -1, 1)).xy;
    view_dir = normalize(mat3(m_inv_view) * vec3(across, -1));
}
