#version 330 core
// One layer's sheet, as wide as the ring that is wanted of it.

layout(location = 0) in vec2 in_position;

uniform mat4 m_proj, m_view;
uniform vec2 u_cloud_ring;
uniform float u_cloud_height;

out vec3 position; // as seen from the eye

void main() {
    position = vec3(in_position * (u_cloud_ring.y + 1.0), u_cloud_height).xzy;
    gl_Position = m_proj * (m_view * vec4(position, 1));
}
