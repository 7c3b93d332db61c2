#version 330 core
// Leaves and other blocks with holes, as the light sees them.

#include "terrain.glsl"

out vec3 uv;

void main() {
    Corner corner = unpack_corner();
    uv = corner.uv;
    gl_Position = m_proj * (m_view * vec4(corner.position, 1));
}
