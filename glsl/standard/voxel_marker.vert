#version 330 core
// The marker around the block that the player aims at.

layout(location = 0) in vec2 in_tex_coord_0;
layout(location = 1) in vec3 in_position;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

out vec2 uv;

void main() {
    uv = in_tex_coord_0;
    // The unit cube is enlarged a little, so that it does not z-fight with the block.
    vec3 enlarged = mix(vec3(-0.002), vec3(1.002), in_position);
    gl_Position = m_proj * (m_view * (m_model * vec4(enlarged, 1)));
}
