#version 330 core
// Far clouds. Each layer is a flat sheet, which is drawn as several rings around the eye.

// x and y are a horizontal direction. z is 0 on the ring's inner edge, and 1 on its outer edge.
layout(location = 0) in vec3 in_position;

uniform mat4 m_proj;
uniform mat4 m_view;
// These are the ring's inner and outer radius.
uniform vec2 u_cloud_ring;
// This is the height of the layer above the eye.
uniform float u_cloud_height;

// This position is relative to the eye.
out vec3 position;

void main() {
    float radius = in_position.z < 0.5 ? u_cloud_ring.x : u_cloud_ring.y;
    vec2 horizontal = in_position.xy * radius;
    position = vec3(horizontal.x, u_cloud_height, horizontal.y);
    gl_Position = m_proj * (m_view * vec4(position, 1));
}
