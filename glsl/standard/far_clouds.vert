#version 330 core
// One ring of one layer's sheet.

layout(location = 0) in vec3 in_position; // a level direction, then 0 on the inner edge and 1 on the outer

uniform mat4 m_proj, m_view;
uniform vec2 u_cloud_ring;
uniform float u_cloud_height;

out vec3 position; // as seen from the eye

void main() {
    position = vec3(in_position.xy * (in_position.z < 0.5 ? u_cloud_ring.x : u_cloud_ring.y), u_cloud_height).xzy;
    gl_Position = m_proj * (m_view * vec4(position, 1));
}
