#version 330 core
// Far terrain, as the light sees it.

// The top three bytes hold x, y and z.
layout(location = 0) in uint far_place;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

void main() {
    uvec3 place_in_tile = (uvec3(far_place) >> uvec3(24, 16, 8)) & 255u;
    gl_Position = m_proj * (m_view * (m_model * vec4(place_in_tile, 1)));
}
