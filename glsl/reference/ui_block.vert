#version 330 core

layout(location = 0) in vec2 in_position;
layout(location = 1) in vec2 in_tex_coord;

uniform vec2 u_offset;
uniform vec2 u_scale;

out vec2 uv;

void main() {
    uv = in_tex_coord;
    gl_Position = vec4(u_offset + u_scale * in_position, 0, 1);
}
