#version 330 core

#include "dither.glsl"

uniform int u_far_level;
uniform vec2 u_far_start, u_far_end, u_far_dither;

centroid in vec4 shown; // the colour, and the level distance from the eye
centroid in vec3 grain; // in the cubes that mottle it

layout(location = 0) out vec4 frag_color;

void main() {
    // A tile trades pixels with the one that it replaces, and with near land.
    float chance = pixel_chance();
    if (chance < u_far_dither.x || chance >= u_far_dither.y || shown.a < mix(u_far_start.x, u_far_start.y, chance)) discard;
    // The mottling stands in for textures and single steps. Haze leaves less of it at each level.
    vec3 cube = fract(floor(grain) * vec3(0.1031, 0.3571, 0.1973));
    float mottle = fract(dot(cube, cube.yzx + 1.3) * 61.7) - 0.5;
    frag_color = vec4(shown.rgb * (1.0 + mottle * max(0.2 - 0.04 * abs(float(u_far_level) - 2.5), 0.0)), 1) * (1.0 - smoothstep(u_far_end.x, u_far_end.y, shown.a));
}
