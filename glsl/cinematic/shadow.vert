#version 330 core
// Terrain, as the light sees it. It does not sway, so that shadows hold still.

#include "shape.glsl"

layout(location = 0) in uint packed_data;

uniform mat4 m_proj, m_view, m_model;

void main() {
    gl_Position = m_proj * (m_view * (m_model * vec4(place_in_chunk(packed_data), 1)));
}
