#version 330 core

layout(location = 0) in vec2 in_position;

uniform vec2 u_offset;
uniform vec2 u_scale;

void main() {
    gl_Position = vec4(u_offset + u_scale * in_position, 0, 1);
}
