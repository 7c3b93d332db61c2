#version 330 core
// The sky, with the sun, the moon and stars.

#include "heavens.glsl"
#include "dither.glsl"

in vec3 view_ray;

layout(location = 0) out vec4 frag_color;

// The discs of the sun and the moon are drawn at their normal brightness.
const vec2 DISC_GLARE = vec2(1);

void main() {
    vec3 color = sky_color(normalize(view_ray), DISC_GLARE);
    frag_color = vec4(dithered(color), 1);
}
