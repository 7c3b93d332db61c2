#version 330 core
// The sky, as the listing in Pyrite's manual draws it.

layout(location = 0) in vec2 in_position;

uniform mat4 m_inv_proj;
uniform mat4 m_inv_view;

out vec3 view_dir;

void main() {
    gl_Position = vec4(in_position, 0, 1);
    // The ray passes through this point of the plane that is one unit in front of the eye.
    vec2 on_view_plane = (m_inv_proj * vec4(in_position, -1, 1)).xy;
    view_dir = normalize(mat3(m_inv_view) * vec3(on_view_plane, -1));
}
