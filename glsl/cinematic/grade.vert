#version 330 core
// The exposure is the same for every pixel, so it is looked up here.

#include <options>

layout(location = 0) in vec2 in_position;

uniform sampler2D u_adapted;

out vec2 uv;
flat out float exposure;

void main() {
    uv = 0.5 + 0.5 * in_position;
    exposure = u_adaptation == 1 ? exp2(texelFetch(u_adapted, ivec2(0), 0).r) : 1.0;
    gl_Position = vec4(in_position, 0, 1);
}
