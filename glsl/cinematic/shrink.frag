#version 330 core

#include "blur.glsl"

uniform sampler2D u_larger;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(four_around(u_larger, uv, 1.0), 1);
}
