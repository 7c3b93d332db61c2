#version 330 core
// This pass blurs an image of the bright light, and halves its size.

#include "blur.glsl"

uniform sampler2D u_larger;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(four_around(u_larger, uv, 1.0), 1);
}
