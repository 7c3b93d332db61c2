#version 330 core
// Opaque terrain, as the light sees it. It does not sway in the wind, so that shadows hold still.

#include "shape.glsl"

layout(location = 0) in uint packed_data;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

void main() {
    gl_Position = m_proj * (m_view * (m_model * vec4(place_in_chunk(packed_data), 1)));
}
