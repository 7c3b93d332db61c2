#version 330 core
// The sky, with the sun, the moon and stars.

#include <options>
#include "heavens.glsl"
#include "dither.glsl"

in vec3 view_ray;

layout(location = 0) out vec4 frag_color;

// These factors brighten the discs of the sun and the moon, so that they bloom.
const vec2 DISC_GLARE = u_bloom == 1 ? vec2(3.2, 1.35) : vec2(1);

void main() {
    vec3 color = sky_color(normalize(view_ray), DISC_GLARE);
    frag_color = vec4(dithered(color), 1);
}
