#version 330 core
// This pass builds the bloom back up. It enlarges a smaller, blurrier image, and adds it to the
// image that has the same size as its output.

#include "blur.glsl"

uniform sampler2D u_smaller;
uniform sampler2D u_same;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(1.15 * four_around(u_smaller, uv, 0.75) + four_around(u_same, uv, 0.6), 1);
}
