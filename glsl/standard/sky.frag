#version 330 core

#include "heavens.glsl"
#include "dither.glsl"

in vec3 view_ray;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = vec4(dithered(sky_color(normalize(view_ray), vec2(1))), 1);
}
